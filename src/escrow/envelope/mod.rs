//! The layers around a deposit's files: signatures, parts, encryption and tar.
//!
//! From the outside in, [`signature`] verifies each part, [`parts`] joins them, [`decrypt`] opens
//! the OpenPGP message, and [`archive`] walks the tar in it. Each layer is a stream that reads
//! from the one before, so plaintext is neither held whole nor written to disk.

pub(crate) mod algorithms;
pub(crate) mod archive;
mod curves;
pub(crate) mod decrypt;
mod file_findings;
#[cfg(any(test, fuzzing))]
pub(super) mod fuzzing;
mod metered;
pub(crate) mod parts;
mod self_signatures;
pub(crate) mod signature;
pub(crate) mod validity;

use crate::report::Rule;
pub(crate) use metered::Metered;

/// The size of the buffer between two layers.
const BUFFER_SIZE: usize = 64 << 10;

/// The rules of this folder, by the file that checks them.
pub(crate) static CATALOGUE: &[&[&Rule]] = &[
    algorithms::RULES,
    archive::RULES,
    archive::members::RULES,
    archive::xml_member::RULES,
    decrypt::outer::RULES,
    decrypt::recipients::RULES,
    decrypt::halt::RULES,
    decrypt::encrypted::RULES,
    decrypt::armor::RULES,
    decrypt::RULES,
    parts::RULES,
    signature::RULES,
    signature::file::RULES,
    signature::verify::RULES,
    signature::signer::RULES,
    signature::method::RULES,
];
