//! Turns the body of each kind of encrypted packet into its plaintext, as a stream.
//!
//! Sequoia knows neither tag 9 nor GnuPG's tag 20, so all kinds are put together here.

use std::io::{self, Read};

use sequoia_openpgp::Result;

use sequoia_openpgp::crypto::{SessionKey, aead};
use sequoia_openpgp::packet::seip::SEIP2;
use sequoia_openpgp::parse::Cookie;
use sequoia_openpgp::parse::buffered_reader::{BufferedReader, Generic};
use sequoia_openpgp::types::{AEADAlgorithm, SymmetricAlgorithm};
use sha1::{Digest, Sha1};

use super::cfb::CfbReader;

pub(super) type Stream<'a> = Box<dyn Read + Send + Sync + 'a>;

/// The header of the integrity packet (MDC), which ends the plaintext (RFC 4880 §5.14).
const MDC_HEADER: [u8; 2] = [0xd3, 0x14];
/// That header and a SHA-1 digest.
const MDC_SIZE: usize = 22;
/// The plaintext starts with a random block, and then repeats that block's last two bytes.
const REPEATED_BYTES: usize = 2;

/// The first byte of an OCB packet: tag 20, in the new format.
const OCB_PACKET: u8 = 0xc0 | 20;
const OCB_VERSION: u8 = 1;
/// A chunk has `64 << exponent` bytes and is held whole. This allows the 128 MiB that old releases
/// of GnuPG write.
const MAX_CHUNK_EXPONENT: u8 = 21;

/// Tag 18, version 1 (RFC 4880 §5.13). The stream ends in an error unless its MDC is right.
pub(super) fn protected<'a>(
    body: Stream<'a>,
    cipher: SymmetricAlgorithm,
    key: &SessionKey,
) -> Result<Stream<'a>> {
    let mut plain = cfb(body, cipher, key, &vec![0; cipher.block_size()?])?;
    let mut prefix = vec![0; cipher.block_size()? + REPEATED_BYTES];
    plain.read_exact(&mut prefix)?;
    Ok(Box::new(MdcChecker {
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
    let cipher = packet.symmetric_algo();
    let mode = packet.aead();
    let chunk_size = usize::try_from(packet.chunk_size())?;
    let schedule = aead::SEIPv2Schedule::new(key, cipher, mode, chunk_size, packet.salt())?;
    Ok(Box::new(aead::Decryptor::new(
        cipher,
        mode,
        chunk_size,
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
    let block_size = cipher.block_size()?;
    let mut prefix = vec![0; block_size + REPEATED_BYTES];
    body.read_exact(&mut prefix)?;
    let mut plain_prefix = Vec::new();
    let zero_iv = vec![0; block_size];
    cfb(Box::new(&prefix[..]), cipher, key, &zero_iv)?.read_to_end(&mut plain_prefix)?;
    if !matches!(plain_prefix[..], [.., a, b, c, d] if a == c && b == d) {
        return Err(malformed("the start of the encrypted data is not valid"));
    }
    cfb(body, cipher, key, &prefix[REPEATED_BYTES..])
}

/// Tag 20, LibrePGP's OCB packet: a header, a nonce, then authenticated chunks.
pub(super) fn ocb<'a>(mut body: Stream<'a>, key: &SessionKey) -> Result<Stream<'a>> {
    let mut header = [0; 4];
    body.read_exact(&mut header)?;
    let [OCB_VERSION, cipher, mode, exponent @ 0..=MAX_CHUNK_EXPONENT] = header else {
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
        64 << exponent,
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
    Ok(Box::new(CfbReader::new(body, cipher, key, iv)?))
}

fn buffered(stream: Stream<'_>) -> Generic<Stream<'_>, Cookie> {
    Generic::with_cookie(stream, None, Cookie::default())
}

fn malformed(message: &str) -> sequoia_openpgp::anyhow::Error {
    io::Error::other(message.to_owned()).into()
}

/// A reader that holds the integrity packet back, and checks it once all before it has been read.
struct MdcChecker<'a> {
    plain: Generic<Stream<'a>, Cookie>,
    hash: Sha1,
}

impl Read for MdcChecker<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let ahead = self.plain.data(buffer.len() + MDC_SIZE)?;
        let length = ahead.len().saturating_sub(MDC_SIZE).min(buffer.len());
        if length == 0 && !buffer.is_empty() {
            let digest = self.hash.clone().chain_update(MDC_HEADER).finalize();
            return match ahead.strip_prefix(&MDC_HEADER) {
                Some(stated) if *stated == digest[..] => Ok(0),
                _ => Err(io::Error::other("it fails its integrity check")),
            };
        }
        buffer[..length].copy_from_slice(&ahead[..length]);
        self.hash.update(&buffer[..length]);
        self.plain.consume(length);
        Ok(length)
    }
}

/// Gives each chunk of an OCB packet its nonce and its associated data.
struct OcbSchedule {
    key: SessionKey,
    header: [u8; 4],
    nonce: Vec<u8>,
}

/// Sequoia's work on one chunk. It takes the key, the nonce and the associated data.
type Step<'a, T> = &'a mut dyn FnMut(&SessionKey, &[u8], &[u8]) -> Result<T>;

impl OcbSchedule {
    fn step<T>(&self, index: u64, tail: &[u8], step: Step<'_, T>) -> Result<T> {
        let mut nonce = self.nonce.clone();
        for (byte, counter) in nonce.iter_mut().rev().zip(index.to_le_bytes()) {
            *byte ^= counter;
        }
        let associated = [&[OCB_PACKET][..], &self.header, &index.to_be_bytes(), tail].concat();
        step(&self.key, &nonce, &associated)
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
