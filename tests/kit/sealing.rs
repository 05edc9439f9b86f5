//! Makes each layer of a deposit by itself, with the demo keys, so that a test can change one.

use std::io::Write;

use sequoia_openpgp::cert::Cert;
use sequoia_openpgp::parse::Parse;
use sequoia_openpgp::policy::StandardPolicy;
use sequoia_openpgp::serialize::stream::{Encryptor, LiteralWriter, Message, Signer};

use crate::kit::{Desk, NAME};

/// Copies the sound CSV deposit, manifest and files, into `folder`.
pub fn write_csv_deposit(desk: &Desk, folder: &str) {
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/testdata/csv")).unwrap() {
        let file = file.unwrap();
        desk.write(
            &format!("{folder}/{}", file.file_name().display()),
            std::fs::read(file.path()).unwrap(),
        );
    }
}

/// An archive of regular files.
pub fn tar(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for (name, bytes) in members {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.len() as u64);
        builder.append_data(&mut header, name, *bytes).unwrap();
    }
    builder.into_inner().unwrap()
}

/// A literal data packet, named as the sound deposit's tar.
pub fn literal(tar: &[u8]) -> Vec<u8> {
    through(tar, |out| {
        LiteralWriter::new(out)
            .filename(format!("{NAME}.tar"))
            .unwrap()
            .build()
            .unwrap()
    })
}

/// `bytes` as a ZLIB stream.
pub fn zlib(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// The packet around a ZLIB stream (RFC 4880 §5.6).
pub fn compressed(zlib: &[u8]) -> Vec<u8> {
    [
        &[0xc8, 0xff][..],
        &(zlib.len() as u32 + 1).to_be_bytes(),
        &[2],
        zlib,
    ]
    .concat()
}

/// `packets`, encrypted to the agent.
pub fn encrypted(packets: &[u8]) -> Vec<u8> {
    let agent = Cert::from_bytes(include_bytes!("../../keys/demo-agent.public.asc")).unwrap();
    let policy = StandardPolicy::new();
    let mut out = Vec::new();
    let keys = agent
        .keys()
        .with_policy(&policy, None)
        .for_storage_encryption();
    let mut message = Encryptor::for_recipients(Message::new(&mut out), keys)
        .build()
        .unwrap();
    message.write_all(packets).unwrap();
    message.finalize().unwrap();
    out
}

/// The registry's detached signature of a part.
pub fn signature(part: &[u8]) -> Vec<u8> {
    let registry = Cert::from_bytes(include_bytes!("../../keys/demo-registry.secret.asc")).unwrap();
    let key = registry
        .primary_key()
        .key()
        .clone()
        .parts_into_secret()
        .unwrap()
        .into_keypair()
        .unwrap();
    through(part, |out| {
        Signer::new(out, key).unwrap().detached().build().unwrap()
    })
}

/// `bytes` after one layer of OpenPGP.
fn through(bytes: &[u8], layer: impl for<'a> FnOnce(Message<'a>) -> Message<'a>) -> Vec<u8> {
    let mut out = Vec::new();
    let mut message = layer(Message::new(&mut out));
    message.write_all(bytes).unwrap();
    message.finalize().unwrap();
    out
}
