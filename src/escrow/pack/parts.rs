//! Splits the message into signed parts, which get their names only when all are complete.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use sequoia_openpgp::Packet;
use sequoia_openpgp::crypto::KeyPair;
use sequoia_openpgp::crypto::hash::Context;
use sequoia_openpgp::crypto::mpi::PublicKey;
use sequoia_openpgp::packet::signature::SignatureBuilder;
use sequoia_openpgp::serialize::Serialize;
use sequoia_openpgp::types::{Curve, HashAlgorithm, SignatureType};
use tempfile::{NamedTempFile, TempPath};

use crate::escrow::deposit::name::with_part;
use crate::support::outfile::draft;
use crate::support::words::number;

/// A part and its signature, under hidden names.
pub(super) type Draft = [TempPath; 2];

pub(super) struct Splitter<'a> {
    folder: &'a Path,
    part_size: u64,
    most_parts: u64,
    signer: KeyPair,
    /// The part being written, its hash, and the bytes that it still has room for.
    open: Option<(BufWriter<NamedTempFile>, Context, u64)>,
    done: Vec<Draft>,
}

impl<'a> Splitter<'a> {
    pub fn new(folder: &'a Path, part_size: Option<u64>, signer: KeyPair, most_parts: u64) -> Self {
        Self {
            folder,
            part_size: part_size.unwrap_or(u64::MAX),
            most_parts,
            signer,
            open: None,
            done: Vec::new(),
        }
    }

    pub fn finish(mut self) -> io::Result<Vec<Draft>> {
        self.close().map(|()| self.done)
    }

    /// A curve needs a digest at least as long as itself.
    fn digest(&self) -> HashAlgorithm {
        match self.signer.public().mpis() {
            PublicKey::ECDSA {
                curve: Curve::NistP384 | Curve::NistP521,
                ..
            } => HashAlgorithm::SHA512,
            _ => HashAlgorithm::SHA256,
        }
    }

    fn close(&mut self) -> io::Result<()> {
        let Some((part, hash, _)) = self.open.take() else {
            return Ok(());
        };
        let signature = SignatureBuilder::new(SignatureType::Binary)
            .sign_hash(&mut self.signer, hash)
            .map_err(io::Error::other)?;
        let (part, mut signature_file) = (part.into_inner()?, draft(self.folder)?);
        Packet::from(signature)
            .serialize(&mut signature_file)
            .map_err(io::Error::other)?;
        part.as_file().sync_all()?;
        signature_file.as_file().sync_all()?;
        self.done
            .push([part.into_temp_path(), signature_file.into_temp_path()]);
        Ok(())
    }
}

impl Write for Splitter<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Some((part, hash, room)) = &mut self.open else {
            if bytes.is_empty() {
                return Ok(0);
            }
            if self.done.len() as u64 == self.most_parts {
                return Err(io::Error::other(format!(
                    "it would have more than {} parts (limit parts); use a larger --split",
                    number(self.most_parts)
                )));
            }
            let hash = self
                .digest()
                .context()
                .map_err(io::Error::other)?
                .for_signature(4);
            self.open = Some((
                BufWriter::with_capacity(1 << 16, draft(self.folder)?),
                hash,
                self.part_size,
            ));
            return self.write(bytes);
        };
        let bytes = &bytes[..bytes
            .len()
            .min(usize::try_from(*room).unwrap_or(usize::MAX))];
        part.write_all(bytes)?;
        hash.update(bytes);
        *room -= bytes.len() as u64;
        if *room == 0 {
            self.close()?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Removes the `old` files and names the new ones. Part S1 comes last, so that a set which
/// was interrupted even here lacks its start, and cannot pass for whole.
pub(super) fn publish(
    drafts: Vec<Draft>,
    folder: &Path,
    stem: &str,
    old: &[PathBuf],
) -> io::Result<Vec<PathBuf>> {
    old.iter().try_for_each(fs::remove_file)?;
    let mut written: Vec<PathBuf> = Vec::new();
    for (index, [part, signature]) in drafts.into_iter().enumerate().rev() {
        for (file, extension) in [(signature, "sig"), (part, "ryde")] {
            let path = folder.join(format!("{}.{extension}", with_part(stem, index as u64 + 1)));
            if let Err(error) = file.persist_noclobber(&path) {
                written.iter().try_for_each(fs::remove_file)?;
                return Err(error.error);
            }
            written.push(path);
        }
    }
    written.reverse();
    Ok(written)
}
