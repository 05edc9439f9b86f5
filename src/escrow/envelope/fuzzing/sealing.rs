//! Builds the sound layers around a fuzzer's input, and the seeds.

use std::io::Write;
use std::sync::LazyLock;

use sequoia_openpgp::crypto::{KeyPair, SessionKey};
use sequoia_openpgp::packet::pkesk::PKESK3;
use sequoia_openpgp::serialize::SerializeInto;
use sequoia_openpgp::serialize::stream::{
    Armorer, Compressor, Encryptor, LiteralWriter, Message, Recipient, Signer,
};
use sequoia_openpgp::types::{AEADAlgorithm, CompressionAlgorithm, SymmetricAlgorithm};
use sequoia_openpgp::{Packet, Result};

use super::{COMPRESSED, CONTENT, ENCRYPTED, MESSAGE, OPTIONS, SIGNATURE, TAR};
use crate::escrow::config::keys::{PublicKey, Secret};

/// Every message has the same session key, which is encrypted only once.
pub(super) fn encrypted(packets: &[u8]) -> Vec<u8> {
    const CIPHER: SymmetricAlgorithm = SymmetricAlgorithm::AES128;
    static SESSION_KEY: LazyLock<SessionKey> = LazyLock::new(|| vec![7; 16].into());
    static RECIPIENT: LazyLock<Vec<u8>> = LazyLock::new(|| {
        let packet = PKESK3::for_recipient(CIPHER, &SESSION_KEY, encryption_key());
        let packet = Packet::from(packet.expect("the key can encrypt"));
        packet.to_vec().expect("a packet can be written")
    });
    let data = through(packets, |out| {
        Encryptor::with_session_key(out, CIPHER, SESSION_KEY.clone())?.build()
    });
    [&RECIPIENT[..], &data].concat()
}

pub(super) fn compressed(packets: &[u8], algorithm: CompressionAlgorithm) -> Vec<u8> {
    through(packets, |out| Compressor::new(out).algo(algorithm).build())
}

/// `bytes` after one layer of OpenPGP.
fn through(
    bytes: &[u8],
    layer: impl for<'a> FnOnce(Message<'a>) -> Result<Message<'a>>,
) -> Vec<u8> {
    let mut out = Vec::new();
    let mut message = layer(Message::new(&mut out)).expect("the layer is supported");
    message.write_all(bytes).expect("memory can be written");
    message.finalize().expect("memory can be written");
    out
}

fn encryption_key() -> &'static PublicKey {
    let subkey = OPTIONS.public_keys[0].keys().subkeys().next();
    subkey.expect("there is one").key().role_as_unspecified()
}

fn signing_key() -> KeyPair {
    let Secret::Unlocked(key) = &OPTIONS.secret_keys.usable[0] else {
        unreachable!("the key comes from a file");
    };
    key.clone().into_keypair().expect("it has no passphrase")
}

/// Small sound inputs for each layer.
pub(crate) fn seeds() -> Vec<Vec<u8>> {
    let mut seeds = Vec::new();
    let mut add = |layer: u8, bytes: &[u8]| seeds.push([&[layer], bytes].concat());
    for message in message_seeds() {
        add(MESSAGE, &message);
    }
    let signature = through(CONTENT, |out| {
        Signer::new(out, signing_key())?.detached().build()
    });
    add(SIGNATURE, &signature);
    add(
        SIGNATURE,
        &through(&signature, |out| Armorer::new(out).build()),
    );

    let file = literal(CONTENT);
    let signed = through(CONTENT, |out| {
        LiteralWriter::new(Signer::new(out, signing_key())?.build()?).build()
    });
    for packets in [&file, &signed, &literal(&tar_seed("a.xml"))] {
        add(ENCRYPTED, packets);
        add(COMPRESSED, packets);
    }
    for algorithm in [
        CompressionAlgorithm::Zip,
        CompressionAlgorithm::Zlib,
        CompressionAlgorithm::BZip2,
    ] {
        add(ENCRYPTED, &compressed(&file, algorithm));
    }
    add(TAR, &tar_seed("a.xml"));
    add(TAR, &tar_seed(&format!("{}/a.csv", "long".repeat(30))));
    seeds
}

fn message_seeds() -> Vec<Vec<u8>> {
    let encrypt = |cipher, mode: Option<AEADAlgorithm>| {
        through(&literal(CONTENT), |out| {
            let key = encryption_key();
            let recipient = Recipient::new(None, key.key_handle(), key);
            let encryptor = Encryptor::for_recipients(out, [recipient]).symmetric_algo(cipher);
            match mode {
                Some(mode) => encryptor.aead_algo(mode).build(),
                None => encryptor.build(),
            }
        })
    };
    let usual = encrypted(&literal(CONTENT));
    vec![
        through(&usual, |out| Armorer::new(out).build()),
        usual,
        encrypt(SymmetricAlgorithm::Twofish, None),
        encrypt(SymmetricAlgorithm::AES256, Some(AEADAlgorithm::OCB)),
    ]
}

fn literal(file: &[u8]) -> Vec<u8> {
    through(file, |out| {
        LiteralWriter::new(out).filename("a.tar")?.build()
    })
}

fn tar_seed(name: &str) -> Vec<u8> {
    let mut header = tar::Header::new_gnu();
    header.set_size(CONTENT.len() as u64);
    let mut builder = tar::Builder::new(Vec::new());
    builder
        .append_data(&mut header, name, CONTENT)
        .expect("the name is sound");
    builder.into_inner().expect("memory can be written")
}
