//! The layers around a deposit's files: signatures, parts, encryption and tar.

pub(crate) mod algorithms;
pub(crate) mod archive;
mod cipher;
mod curves;
pub(crate) mod decrypt;
mod framing;

mod metered;
pub(crate) mod parts;
mod session;
pub(crate) mod signature;
mod text;
pub(crate) mod validity;

use crate::report::Rule;
pub(crate) use metered::Metered;

/// The rules of this folder, by the file that checks them.
pub(crate) static CATALOGUE: &[&[&Rule]] = &[
    algorithms::RULES,
    archive::RULES,
    decrypt::RULES,
    parts::RULES,
    signature::RULES,
];
