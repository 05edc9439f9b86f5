//! Streams files into one OpenPGP message: a tar, ZIP, and AES-256 with an integrity packet.
//!
//! These are what every reader of RFC 4880 has, whatever the recipient's key prefers.

use std::fs;
use std::io::{self, BufWriter, Read, Write};
use std::path::PathBuf;
use std::time::{SystemTime, UNIX_EPOCH};

use num_bigint_dig::BigUint;
use sequoia_openpgp::crypto::mpi::{self, Ciphertext, MPI};
use sequoia_openpgp::crypto::{SessionKey, random};
use sequoia_openpgp::packet::pkesk::PKESK3;
use sequoia_openpgp::serialize::Serialize;
use sequoia_openpgp::serialize::stream::{Compressor, Encryptor, LiteralWriter, Message};
use sequoia_openpgp::types::{CompressionAlgorithm, SymmetricAlgorithm};
use sequoia_openpgp::{Packet, Result};

use crate::Error;
use crate::escrow::config::keys::PublicKey;
use crate::escrow::envelope::parts::Joined;
use crate::support::progress::Progress;

const CIPHER: SymmetricAlgorithm = SymmetricAlgorithm::AES256;

/// A file to archive, as it was when it was validated.
pub(super) struct Member {
    name: String,
    path: PathBuf,
    stamp: (u64, SystemTime),
}

impl Member {
    /// `validated` is when the validation began.
    pub fn new(
        name: String,
        path: PathBuf,
        validated: SystemTime,
    ) -> std::result::Result<Self, Error> {
        match stamp(&path) {
            Ok((_, modified)) if (validated..SystemTime::now()).contains(&modified) => {
                Err(Error::file(&path, "changed while it was being checked"))
            }
            Ok(stamp) => Ok(Self { name, path, stamp }),
            Err(error) => Err(Error::file(&path, error)),
        }
    }
}

pub(super) fn write(
    stem: &str,
    members: &[Member],
    recipients: &[PublicKey],
    out: &mut (dyn Write + Send + Sync),
    progress: &Progress,
) -> Result<()> {
    let (mut message, key) = (Message::new(out), SessionKey::new(CIPHER.key_size()?)?);
    for recipient in recipients {
        Packet::from(wrap(&key, recipient)?).serialize(&mut message)?;
    }
    let message = Encryptor::with_session_key(message, CIPHER, key)?.build()?;
    let message = Compressor::new(message)
        .algo(CompressionAlgorithm::Zip)
        .build()?;
    let mut message = LiteralWriter::new(message)
        .filename(format!("{stem}.tar"))?
        .date(SystemTime::now())?
        .build()?;
    let mut archive = tar::Builder::new(BufWriter::with_capacity(1 << 18, &mut message));
    for member in members {
        let ((size, modified), mut header) = (member.stamp, tar::Header::new_gnu());
        header.set_entry_type(tar::EntryType::Regular);
        header.set_size(size);
        header.set_mode(0o600);
        header.set_uid(0);
        header.set_gid(0);
        header.set_mtime(
            modified
                .duration_since(UNIX_EPOCH)
                .map_or(0, |since| since.as_secs()),
        );
        archive.append_data(
            &mut header,
            &member.name,
            Joined::new(vec![&member.path], progress).take(size),
        )?;
        if stamp(&member.path)? != member.stamp {
            return Err(io::Error::other(format!(
                "{} changed after it was checked",
                member.path.display()
            ))
            .into());
        }
    }
    archive.into_inner()?.flush()?;
    message.finalize()
}

fn stamp(path: &PathBuf) -> io::Result<(u64, SystemTime)> {
    fs::metadata(path).and_then(|metadata| Ok((metadata.len(), metadata.modified()?)))
}

/// The session key for one recipient. ElGamal, which Sequoia's Rust backend lacks, follows
/// RFC 4880 §5.1 and §13.1.1.
fn wrap(key: &SessionKey, recipient: &PublicKey) -> Result<PKESK3> {
    let mpi::PublicKey::ElGamal { p, g, y } = recipient.mpis() else {
        return PKESK3::for_recipient(CIPHER, key, recipient);
    };
    let checksum = key
        .iter()
        .fold(0u16, |sum, byte| sum.wrapping_add((*byte).into()));
    let payload = [&[CIPHER.into()], &key[..], &checksum.to_be_bytes()].concat();
    let length = p.value().len();
    let mut padding = vec![
        0;
        length
            .checked_sub(payload.len() + 3)
            .filter(|room| *room >= 8)
            .ok_or_else(|| io::Error::other("the ElGamal key is too small"))?
    ];
    for byte in padding.chunks_mut(1) {
        while byte[0] == 0 {
            random(&mut *byte)?;
        }
    }
    // The exponent has the full length of the modulus: a short one is unsafe with some keys' groups.
    let mut noise = vec![0; length + 16];
    random(&mut noise)?;
    let [p, g, y] = [p, g, y].map(|number| BigUint::from_bytes_be(number.value()));
    let (k, m) = (
        BigUint::from_bytes_be(&noise) % (&p - 2u8) + 1u8,
        BigUint::from_bytes_be(&[&[2], &padding[..], &[0], &payload].concat()),
    );
    let [e, c] =
        [g.modpow(&k, &p), y.modpow(&k, &p) * m % &p].map(|number| MPI::new(&number.to_bytes_be()));
    PKESK3::new(
        Some(recipient.keyid()),
        recipient.pk_algo(),
        Ciphertext::ElGamal { e, c },
    )
}
