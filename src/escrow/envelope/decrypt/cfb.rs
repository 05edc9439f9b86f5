//! Decrypts in CFB mode (RFC 4880 §13.9), on the threads of the pool.
//!
//! A block of plaintext depends only on its own ciphertext and on that of the block before. So any
//! piece can be decrypted alone, which matters for a slow cipher such as 3DES.

use std::io::{self, BufRead, Cursor, Read};

use blowfish::Blowfish;
use cast5::Cast5;
use cast5::cipher::inout::InOutBuf;
use cast5::cipher::{BlockEncrypt, KeyInit};
use openssl::cipher::{Cipher, CipherRef};
use openssl::cipher_ctx::CipherCtx;
use sequoia_openpgp::Result;
use sequoia_openpgp::crypto::SessionKey;
use sequoia_openpgp::crypto::symmetric::{BlockCipherMode, Decryptor, UnpaddingMode};
use sequoia_openpgp::parse::Cookie;
use sequoia_openpgp::parse::buffered_reader::Memory;
use sequoia_openpgp::types::SymmetricAlgorithm;

use crate::support::filling::{Rest, fill};
use crate::support::parallel;

/// How much ciphertext is read at a time. Both sizes are multiples of every block size.
const CHUNK_SIZE: usize = 256 << 10;
/// With a slow cipher, this much is worth a thread of its own.
const PIECE_SIZE: usize = 16 << 10;

/// The plaintext of a stream of ciphertext.
pub(super) struct CfbReader<R> {
    input: R,
    key: Key,
    /// It ends with the last block that was decrypted, or at first with the initialisation vector.
    ciphertext: Vec<u8>,
    plain: Cursor<Vec<u8>>,
    rest: Rest,
}

/// A cipher with its key.
struct Key {
    algorithm: SymmetricAlgorithm,
    bytes: SessionKey,
    block_size: usize,
    /// OpenSSL's code for the cipher, which is the fastest where there is one.
    openssl: Option<&'static CipherRef>,
}

impl<R: Read> CfbReader<R> {
    /// `iv` has the length of a block.
    pub fn new(
        input: R,
        algorithm: SymmetricAlgorithm,
        key: &SessionKey,
        iv: &[u8],
    ) -> Result<Self> {
        if key.len() != algorithm.key_size()? {
            return Err(io::Error::other("the session key has the wrong length").into());
        }
        // A system's OpenSSL may be built or configured to refuse a cipher.
        let openssl = ecb_mode(algorithm).filter(|cipher| start(cipher, key).is_ok());
        Ok(Self {
            input,
            key: Key {
                algorithm,
                bytes: key.clone(),
                block_size: algorithm.block_size()?,
                openssl,
            },
            ciphertext: iv.to_vec(),
            plain: Cursor::default(),
            rest: Rest::MayFollow,
        })
    }

    fn decrypt_chunk(&mut self) {
        let block_size = self.key.block_size;
        let ciphertext = &mut self.ciphertext;
        ciphertext.drain(..ciphertext.len() - block_size);
        self.rest = fill(ciphertext, block_size + CHUNK_SIZE, &mut self.input);

        self.plain.set_position(0);
        let plain = self.plain.get_mut();
        plain.resize(ciphertext.len() - block_size, 0);
        if let Err(error) = self.key.decrypt(ciphertext, plain) {
            plain.clear();
            self.rest = Rest::Error(io::Error::other(error));
        }
    }
}

impl<R: Read> Read for CfbReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.plain.fill_buf()?.is_empty() {
            match &self.rest {
                Rest::MayFollow => self.decrypt_chunk(),
                Rest::Nothing => break,
                Rest::Error(error) => return Err(io::Error::new(error.kind(), error.to_string())),
            }
        }
        self.plain.read(buffer)
    }
}

impl Key {
    /// `ciphertext` is the block before the piece, and then the piece, which is as long as `plain`.
    fn decrypt(&self, ciphertext: &[u8], plain: &mut [u8]) -> Result<()> {
        if self.is_fast() || plain.len() < 2 * PIECE_SIZE {
            return self.decrypt_here(ciphertext, plain);
        }
        let middle = plain.len() / PIECE_SIZE / 2 * PIECE_SIZE;
        let (first, second) = plain.split_at_mut(middle);
        let (first, second) = parallel::both(
            || self.decrypt(&ciphertext[..self.block_size + middle], first),
            || self.decrypt(&ciphertext[middle..], second),
        );
        first.and(second)
    }

    /// Processors have instructions for AES.
    fn is_fast(&self) -> bool {
        use SymmetricAlgorithm::{AES128, AES192, AES256};
        matches!(self.algorithm, AES128 | AES192 | AES256)
    }

    #[allow(deprecated, reason = "ICANN lists Blowfish and CAST5")]
    fn decrypt_here(&self, ciphertext: &[u8], plain: &mut [u8]) -> Result<()> {
        let (iv, piece) = ciphertext.split_at(self.block_size);
        // The libraries' own CFB modes take one block at a time, and ECB takes many.
        let blocks = &ciphertext[..piece.len().next_multiple_of(self.block_size)];
        let key_stream = match (self.openssl, self.algorithm) {
            (Some(cipher), _) => encrypt_by_openssl(cipher, &self.bytes, blocks)?,
            (None, SymmetricAlgorithm::CAST5) => encrypt::<Cast5>(&self.bytes, blocks)?,
            // Sequoia's Rust backend gets Blowfish wrong.
            (None, SymmetricAlgorithm::Blowfish) => encrypt::<Blowfish>(&self.bytes, blocks)?,
            (None, _) => return self.decrypt_by_sequoia(iv, piece, plain),
        };
        for ((plain, byte), mask) in plain.iter_mut().zip(piece).zip(&key_stream) {
            *plain = byte ^ mask;
        }
        Ok(())
    }

    fn decrypt_by_sequoia(&self, iv: &[u8], piece: &[u8], plain: &mut [u8]) -> Result<()> {
        let mut decryptor = Decryptor::new(
            self.algorithm,
            BlockCipherMode::CFB,
            UnpaddingMode::None,
            &self.bytes,
            Some(iv),
            Memory::with_cookie(piece, Cookie::default()),
        )?;
        Ok(decryptor.read_exact(plain)?)
    }
}

/// Encrypts whole blocks in ECB mode.
fn encrypt<C: BlockEncrypt + KeyInit>(key: &[u8], blocks: &[u8]) -> io::Result<Vec<u8>> {
    let cipher = C::new_from_slice(key).map_err(|error| io::Error::other(error.to_string()))?;
    let mut encrypted = blocks.to_vec();
    let (whole_blocks, _) = InOutBuf::from(&mut encrypted[..]).into_chunks();
    cipher.encrypt_blocks_inout(whole_blocks);
    Ok(encrypted)
}

fn encrypt_by_openssl(cipher: &CipherRef, key: &[u8], blocks: &[u8]) -> Result<Vec<u8>> {
    let mut encrypted = Vec::new();
    start(cipher, key)?.cipher_update_vec(blocks, &mut encrypted)?;
    Ok(encrypted)
}

/// The ciphers that every OpenSSL has without its legacy provider.
#[allow(deprecated, reason = "ICANN lists 3DES")]
fn ecb_mode(algorithm: SymmetricAlgorithm) -> Option<&'static CipherRef> {
    Some(match algorithm {
        SymmetricAlgorithm::AES128 => Cipher::aes_128_ecb(),
        SymmetricAlgorithm::AES192 => Cipher::aes_192_ecb(),
        SymmetricAlgorithm::AES256 => Cipher::aes_256_ecb(),
        SymmetricAlgorithm::TripleDES => Cipher::des_ede3(),
        _ => return None,
    })
}

/// A context that encrypts whole blocks.
fn start(cipher: &CipherRef, key: &[u8]) -> Result<CipherCtx> {
    let mut context = CipherCtx::new()?;
    context.encrypt_init(Some(cipher), Some(key), None)?;
    context.set_padding(false);
    Ok(context)
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use sequoia_openpgp::crypto::symmetric::{Encryptor, PaddingMode};

    use super::*;

    #[test]
    #[allow(deprecated)]
    fn every_length_decrypts_across_chunks_and_pieces() {
        use SymmetricAlgorithm::{AES192, CAST5, TripleDES, Twofish};
        let text: Vec<u8> = (0..2 * CHUNK_SIZE).map(|at| (at % 251) as u8).collect();
        for algorithm in [AES192, TripleDES, CAST5, Twofish] {
            let key = SessionKey::from(&text[7..7 + algorithm.key_size().unwrap()]);
            let iv = &text[90..90 + algorithm.block_size().unwrap()];
            let mut ciphertext = Vec::new();
            let mode = BlockCipherMode::CFB;
            let padding = PaddingMode::None;
            let mut encryptor =
                Encryptor::new(algorithm, mode, padding, &key, Some(iv), &mut ciphertext).unwrap();
            encryptor.write_all(&text).unwrap();
            drop(encryptor);
            for length in [0, 5, CHUNK_SIZE, CHUNK_SIZE + 3 * PIECE_SIZE + 3] {
                let mut reader =
                    CfbReader::new(&ciphertext[..length], algorithm, &key, iv).unwrap();
                let mut plain = Vec::new();
                let read = parallel::on_pool(2, || reader.read_to_end(&mut plain));
                assert_eq!(read.unwrap().unwrap(), length);
                assert!(plain == text[..length], "{algorithm} {length}");
            }
        }
    }
}
