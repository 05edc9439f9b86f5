//! The fuzz target for the envelope.
//!
//! A changed byte of ciphertext only ever fails the integrity check. So the input's first byte
//! chooses a layer, and the target builds the layers outside it soundly.

mod sealing;

use std::fs;
use std::io::{self, Read};
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::LazyLock;

use sequoia_openpgp::types::CompressionAlgorithm;

pub(crate) use self::sealing::seeds;
use self::sealing::{compressed, encrypted};
use super::archive::{Listing, Walk, stays_inside};
use super::{decrypt, signature};
use crate::escrow::config::Options;
use crate::escrow::config::setup::{EnvelopeOptions, Setup};
use crate::escrow::deposit::Part;
use crate::report::{Coverage, Findings};

// The first byte of an input says what the rest is. After any other byte, the rest is a tar.
/// A `.ryde` file.
const MESSAGE: u8 = b'M';
/// A `.sig` file.
const SIGNATURE: u8 = b'S';
/// The packets inside the encryption.
const ENCRYPTED: u8 = b'E';
/// The packets inside the compression.
const COMPRESSED: u8 = b'C';
const TAR: u8 = b'T';

/// What the seeds of whole messages hold, and what those of signatures sign.
const CONTENT: &[u8] = b"<deposit/>";
const TAR_BLOCK_SIZE: usize = 512;

/// One key is both the registry's and the agent's. Curve25519 is far faster than RSA.
static OPTIONS: LazyLock<EnvelopeOptions> = LazyLock::new(|| {
    let key = Path::new(env!("CARGO_MANIFEST_DIR")).join("fuzz/curve25519.secret.asc");
    let mut options = Options {
        public_keys: vec![key.clone()],
        secret_keys: vec![key],
        ..Options::default()
    };
    // A low limit keeps a decompression bomb from slowing the fuzzer.
    options.limits.expanded_size = 1 << 20;
    Setup::load(&options).expect("the key is sound").envelope
});

/// Takes a byte that names a layer, and that layer's bytes.
pub fn envelope(bytes: &[u8]) {
    match bytes {
        [] => {}
        [MESSAGE, message @ ..] => check_message(message),
        [SIGNATURE, signature @ ..] => check_signature(signature),
        [ENCRYPTED, packets @ ..] => drop(open(&encrypted(packets))),
        [COMPRESSED, packets @ ..] => {
            open(&encrypted(&compressed(packets, CompressionAlgorithm::Zip)));
        }
        [_, tar @ ..] => drop(untar(&mut &with_right_checksums(tar)[..])),
    }
}

/// The fuzzer cannot encrypt, so a message that passes its integrity check must hold what its seed held.
fn check_message(message: &[u8]) {
    assert!(open(message).is_none_or(|file| file == CONTENT));
}

/// The fuzzer cannot sign, so no signature may hold for other data than the seeds'.
fn check_signature(signature: &[u8]) {
    if verifies(signature, CONTENT) {
        assert!(!verifies(signature, b"other data"));
    }
}

/// The file in a message, if that opens and passes an integrity check.
fn open(message: &[u8]) -> Option<Vec<u8>> {
    let part = tempfile::NamedTempFile::new().expect("there is a temporary folder");
    fs::write(&part, message).expect("it can be written");
    let mut findings = Findings::new(10);
    let mut file = Vec::new();
    let coverage = decrypt::open(
        vec![part.path()],
        &OPTIONS,
        &mut findings,
        &mut |_, data| {
            // The layer that fails reports the error.
            let _ = data.read_to_end(&mut file);
            ControlFlow::Continue(())
        },
    );
    untar(&mut &file[..]);
    let is_unprotected = findings.any(|rule| rule.code == "RDE_NO_INTEGRITY_PROTECTION");
    (coverage == Coverage::Done && !is_unprotected).then_some(file)
}

fn verifies(signature: &[u8], data: &[u8]) -> bool {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let write = |name: &str, bytes: &[u8]| {
        let path = folder.path().join(name);
        fs::write(&path, bytes).expect("it can be written");
        Some(path)
    };
    let part = Part {
        number: Some(1),
        data: write("a.ryde", data),
        signature: write("a.sig", signature),
    };
    let mut findings = Findings::new(10);
    let coverage = signature::check(&[part], &OPTIONS, &mut findings);
    coverage == Coverage::Done && !signature::has_failed(&findings)
}

/// Reads every member. None may have a path that leads out.
fn untar(tar: &mut dyn Read) -> Listing {
    let walk = Walk {
        file: "a.tar",
        xml: Some("a.xml"),
        limits: &OPTIONS.limits,
        findings: &mut Findings::new(10),
    };
    walk.run(tar, &mut |name, _, data| {
        assert!(stays_inside(name), "{name}");
        io::copy(data, &mut io::sink())?;
        Ok(ControlFlow::Continue(()))
    })
}

/// Without this, almost any change to a header would end at its checksum.
fn with_right_checksums(tar: &[u8]) -> Vec<u8> {
    let mut tar = tar.to_vec();
    for block in tar.chunks_exact_mut(TAR_BLOCK_SIZE) {
        let mut header = tar::Header::from_byte_slice(block).clone();
        if header.cksum().is_ok() {
            header.set_cksum();
            block.copy_from_slice(header.as_bytes());
        }
    }
    tar
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_seed_is_read_to_its_end() {
        for seed in seeds() {
            let (layer, bytes) = seed.split_first().unwrap();
            let is_sound = match *layer {
                MESSAGE => open(bytes).is_some(),
                SIGNATURE => verifies(bytes, CONTENT),
                ENCRYPTED => open(&encrypted(bytes)).is_some(),
                COMPRESSED => {
                    open(&encrypted(&compressed(bytes, CompressionAlgorithm::Zip))).is_some()
                }
                _ => untar(&mut &with_right_checksums(bytes)[..]).whole,
            };
            assert!(is_sound, "{}", seed.escape_ascii());
        }
    }
}
