//! Streams files into one OpenPGP message: a tar, ZIP, and AES-256 with an integrity packet.
//!
//! These are what every reader of RFC 4880 has, whatever the recipient's key prefers.

use std::fs;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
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
const BUFFER_SIZE: usize = 256 << 10;
/// Only its owner may read an extracted file.
const MEMBER_MODE: u32 = 0o600;

/// A file to archive, as it was when it was validated.
pub(super) struct Member {
    name: String,
    path: PathBuf,
    state: FileState,
}

/// What shows that a file has changed.
#[derive(PartialEq)]
struct FileState {
    size: u64,
    modified: SystemTime,
}

impl FileState {
    fn of(path: &Path) -> io::Result<Self> {
        let metadata = fs::metadata(path)?;
        Ok(Self {
            size: metadata.len(),
            modified: metadata.modified()?,
        })
    }
}

impl Member {
    /// `validated` is when the validation began.
    pub fn new(
        name: String,
        path: PathBuf,
        validated: SystemTime,
    ) -> std::result::Result<Self, Error> {
        let state = FileState::of(&path).map_err(|error| Error::file(&path, error))?;
        if (validated..SystemTime::now()).contains(&state.modified) {
            return Err(Error::file(&path, "changed while it was being checked"));
        }
        Ok(Self { name, path, state })
    }

    fn header(&self) -> tar::Header {
        let modified = self.state.modified.duration_since(UNIX_EPOCH);
        let mut header = tar::Header::new_gnu();
        header.set_entry_type(tar::EntryType::Regular);
        header.set_size(self.state.size);
        header.set_mode(MEMBER_MODE);
        header.set_uid(0);
        header.set_gid(0);
        header.set_mtime(modified.unwrap_or_default().as_secs());
        header
    }
}

/// Writes the message to `out`. The file inside it is named `stem.tar`.
pub(super) fn write(
    stem: &str,
    members: &[Member],
    recipients: &[PublicKey],
    out: &mut (dyn Write + Send + Sync),
    progress: &Progress,
) -> Result<()> {
    let key = SessionKey::new(CIPHER.key_size()?)?;
    let mut message = Message::new(out);
    for recipient in recipients {
        Packet::from(encrypt_session_key(&key, recipient)?).serialize(&mut message)?;
    }
    let message = Encryptor::with_session_key(message, CIPHER, key)?.build()?;
    let message = Compressor::new(message)
        .algo(CompressionAlgorithm::Zip)
        .build()?;
    let mut message = LiteralWriter::new(message)
        .filename(format!("{stem}.tar"))?
        .date(SystemTime::now())?
        .build()?;
    write_tar(members, &mut message, progress)?;
    message.finalize()
}

fn write_tar(members: &[Member], out: impl Write, progress: &Progress) -> io::Result<()> {
    let mut archive = tar::Builder::new(BufWriter::with_capacity(BUFFER_SIZE, out));
    for member in members {
        let data = Joined::new(vec![&member.path], progress).take(member.state.size);
        archive.append_data(&mut member.header(), &member.name, data)?;
        if FileState::of(&member.path)? != member.state {
            let message = format!("{} changed after it was checked", member.path.display());
            return Err(io::Error::other(message));
        }
    }
    archive.into_inner()?.flush()
}

/// The session key for one recipient. Sequoia's Rust backend lacks ElGamal, so that is done here.
fn encrypt_session_key(key: &SessionKey, recipient: &PublicKey) -> Result<PKESK3> {
    let mpi::PublicKey::ElGamal { p, g, y } = recipient.mpis() else {
        return PKESK3::for_recipient(CIPHER, key, recipient);
    };
    let modulus_size = p.value().len();
    let m = BigUint::from_bytes_be(&pad(key, modulus_size)?);
    let p = BigUint::from_bytes_be(p.value());
    let g = BigUint::from_bytes_be(g.value());
    let y = BigUint::from_bytes_be(y.value());
    let k = random_exponent(&p, modulus_size)?;
    let e = g.modpow(&k, &p);
    let c = y.modpow(&k, &p) * m % &p;
    let ciphertext = Ciphertext::ElGamal {
        e: MPI::new(&e.to_bytes_be()),
        c: MPI::new(&c.to_bytes_be()),
    };
    PKESK3::new(Some(recipient.keyid()), recipient.pk_algo(), ciphertext)
}

/// The cipher, the key and a checksum (RFC 4880 §5.1), padded to `size` bytes (§13.1.1).
fn pad(key: &SessionKey, size: usize) -> Result<Vec<u8>> {
    const START: &[u8] = &[0, 2];
    const SEPARATOR: &[u8] = &[0];
    const MIN_PADDING: usize = 8;

    let checksum = key
        .iter()
        .fold(0u16, |sum, byte| sum.wrapping_add((*byte).into()));
    let payload = [&[CIPHER.into()], &key[..], &checksum.to_be_bytes()].concat();
    let room = size.saturating_sub(START.len() + SEPARATOR.len() + payload.len());
    if room < MIN_PADDING {
        return Err(io::Error::other("the ElGamal key is too small").into());
    }
    // No byte of the padding may be zero.
    let mut padding = vec![0; room];
    for byte in padding.chunks_mut(1) {
        while byte[0] == 0 {
            random(&mut *byte)?;
        }
    }
    Ok([START, &padding, SEPARATOR, &payload].concat())
}

/// A number from 1 to `p - 2`. It has the full length of the modulus, because a short exponent is
/// unsafe in the groups of some keys.
fn random_exponent(p: &BigUint, modulus_size: usize) -> Result<BigUint> {
    /// With this many bytes to spare, the remainder has no bias to speak of.
    const SPARE_BYTES: usize = 16;

    let mut bytes = vec![0; modulus_size + SPARE_BYTES];
    random(&mut bytes)?;
    Ok(BigUint::from_bytes_be(&bytes) % (p - 2u8) + 1u8)
}
