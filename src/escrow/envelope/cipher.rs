//! Turns the body of each kind of encrypted packet into its plaintext, as a stream.
//!
//! Sequoia knows neither tag 9 nor GnuPG's tag 20, and its Rust backend gets Blowfish wrong, so
//! all kinds are put together here from its primitives.

use std::io::{self, Read};

use blowfish::Blowfish;
use cfb_mode::BufDecryptor;
use cfb_mode::cipher::KeyIvInit;
use sequoia_openpgp::Result;
use sequoia_openpgp::crypto::symmetric::{self, BlockCipherMode, UnpaddingMode};
use sequoia_openpgp::crypto::{SessionKey, aead};
use sequoia_openpgp::packet::seip::SEIP2;
use sequoia_openpgp::parse::Cookie;
use sequoia_openpgp::parse::buffered_reader::{BufferedReader, Generic};
use sequoia_openpgp::types::{AEADAlgorithm, SymmetricAlgorithm};
use sha1::{Digest, Sha1};

pub(super) type Stream<'a> = Box<dyn Read + Send + Sync + 'a>;

/// The MDC packet: its two-byte header and a SHA-1 digest.
const TRAILER: usize = 22;

/// Tag 18, version 1 (RFC 4880 §5.13). The stream ends in an error unless its MDC is right.
pub(super) fn protected<'a>(
    body: Stream<'a>,
    cipher: SymmetricAlgorithm,
    key: &SessionKey,
) -> Result<Stream<'a>> {
    let mut plain = cfb(body, cipher, key, &vec![0; cipher.block_size()?])?;
    let mut prefix = vec![0; cipher.block_size()? + 2];
    plain.read_exact(&mut prefix)?;
    Ok(Box::new(Checked {
        plain: buffered(plain),
        hash: Sha1::new_with_prefix(prefix),
    }))
}

/// Tag 18, version 2 (RFC 9580 §5.13.2).
pub(super) fn authenticated<'a>(
    body: Stream<'a>,
    packet: &SEIP2,
    key: &SessionKey,
) -> Result<Stream<'a>> {
    let (cipher, mode, chunk) = (
        packet.symmetric_algo(),
        packet.aead(),
        usize::try_from(packet.chunk_size())?,
    );
    let schedule = aead::SEIPv2Schedule::new(key, cipher, mode, chunk, packet.salt())?;
    Ok(Box::new(aead::Decryptor::new(
        cipher,
        mode,
        chunk,
        schedule,
        Box::new(buffered(body)),
    )?))
}

/// Tag 9, without integrity protection (RFC 4880 §5.7): after a random prefix, CFB starts afresh.
pub(super) fn unprotected<'a>(
    mut body: Stream<'a>,
    cipher: SymmetricAlgorithm,
    key: &SessionKey,
) -> Result<Stream<'a>> {
    let (mut prefix, mut plain) = (vec![0; cipher.block_size()? + 2], Vec::new());
    body.read_exact(&mut prefix)?;
    cfb(
        Box::new(&prefix[..]),
        cipher,
        key,
        &vec![0; cipher.block_size()?],
    )?
    .read_to_end(&mut plain)?;
    if !matches!(plain[..], [.., a, b, c, d] if (a, b) == (c, d)) {
        return Err(malformed("the encrypted data does not start as it must"));
    }
    cfb(body, cipher, key, &prefix[2..])
}

/// Tag 20, LibrePGP's OCB packet: a header, a nonce, then authenticated chunks.
pub(super) fn ocb<'a>(mut body: Stream<'a>, key: &SessionKey) -> Result<Stream<'a>> {
    let mut header = [0; 4];
    body.read_exact(&mut header)?;
    // Chunks are held whole, so take none beyond the 128 MiB that GnuPG once wrote.
    let [1, cipher, mode, chunk @ 0..=21] = header else {
        return Err(malformed("the OCB packet's header is not understood"));
    };
    let mode = AEADAlgorithm::from(mode);
    let mut nonce = vec![0; mode.nonce_size()?];
    body.read_exact(&mut nonce)?;
    let schedule = OcbSchedule {
        key: key.clone(),
        header,
        nonce,
    };
    Ok(Box::new(aead::Decryptor::new(
        cipher.into(),
        mode,
        64 << chunk,
        schedule,
        Box::new(buffered(body)),
    )?))
}

fn cfb<'a>(
    body: Stream<'a>,
    cipher: SymmetricAlgorithm,
    key: &SessionKey,
    iv: &[u8],
) -> Result<Stream<'a>> {
    #[allow(deprecated, reason = "ICANN lists it")]
    if cipher == SymmetricAlgorithm::Blowfish {
        let mode = BufDecryptor::new_from_slices(key, iv)
            .map_err(|_| malformed("the session key has the wrong length"))?;
        return Ok(Box::new(BlowfishCfb { body, mode }));
    }
    Ok(Box::new(symmetric::Decryptor::new(
        cipher,
        BlockCipherMode::CFB,
        UnpaddingMode::None,
        key,
        Some(iv),
        buffered(body),
    )?))
}

fn buffered(stream: Stream<'_>) -> Generic<Stream<'_>, Cookie> {
    Generic::with_cookie(stream, None, Cookie::default())
}

fn malformed(message: &str) -> sequoia_openpgp::anyhow::Error {
    io::Error::other(message.to_owned()).into()
}

struct BlowfishCfb<'a> {
    body: Stream<'a>,
    mode: BufDecryptor<Blowfish>,
}

impl Read for BlowfishCfb<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.body.read(buffer)?;
        self.mode.decrypt(&mut buffer[..length]);
        Ok(length)
    }
}

/// Holds the trailer back, and compares it once all before it has been read.
struct Checked<'a> {
    plain: Generic<Stream<'a>, Cookie>,
    hash: Sha1,
}

impl Read for Checked<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let ahead = self.plain.data(buffer.len() + TRAILER)?;
        let length = ahead.len().saturating_sub(TRAILER).min(buffer.len());
        if length == 0 && !buffer.is_empty() {
            let digest = self.hash.clone().chain_update([0xd3, 0x14]).finalize();
            return match ahead {
                [0xd3, 0x14, stated @ ..] if *stated == digest[..] => Ok(0),
                _ => Err(io::Error::other("it fails its integrity check")),
            };
        }
        buffer[..length].copy_from_slice(&ahead[..length]);
        self.hash.update(&buffer[..length]);
        self.plain.consume(length);
        Ok(length)
    }
}

struct OcbSchedule {
    key: SessionKey,
    header: [u8; 4],
    nonce: Vec<u8>,
}

type Step<'a, T> = &'a mut dyn FnMut(&SessionKey, &[u8], &[u8]) -> Result<T>;

impl OcbSchedule {
    fn step<T>(&self, index: u64, tail: &[u8], step: Step<'_, T>) -> Result<T> {
        let mut nonce = self.nonce.clone();
        nonce
            .iter_mut()
            .rev()
            .zip(index.to_le_bytes())
            .for_each(|(byte, counter)| *byte ^= counter);
        step(
            &self.key,
            &nonce,
            &[&[0xc0 | 20][..], &self.header, &index.to_be_bytes(), tail].concat(),
        )
    }
}

impl<T> aead::Schedule<T> for OcbSchedule {
    fn chunk(&self, index: u64, step: Step<'_, T>) -> Result<T> {
        self.step(index, &[], step)
    }

    fn finalizer(&self, index: u64, length: u64, step: Step<'_, T>) -> Result<T> {
        self.step(index, &length.to_be_bytes(), step)
    }
}
