//! Splits the message into signed parts, which get their names only when all are complete.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use sequoia_openpgp::Packet;
use sequoia_openpgp::crypto::Signer;
use sequoia_openpgp::crypto::hash::Context;
use sequoia_openpgp::crypto::mpi::PublicKey;
use sequoia_openpgp::packet::signature::SignatureBuilder;
use sequoia_openpgp::serialize::Serialize;
use sequoia_openpgp::types::{Curve, HashAlgorithm, SignatureType};
use tempfile::{NamedTempFile, TempPath};

use super::signer::PartSigner;
use crate::escrow::deposit::name::with_part;
use crate::support::outfile::draft;
use crate::support::words::number;

const BUFFER_SIZE: usize = 64 << 10;
/// The version of the signatures, which is that of RFC 4880.
const SIGNATURE_VERSION: u8 = 4;

/// A complete part and its signature, still under hidden names.
pub(super) struct Draft {
    part: TempPath,
    signature: TempPath,
}

/// A writer that starts a new part whenever one is full, and signs each as it is written.
pub(super) struct Splitter<'a> {
    folder: &'a Path,
    part_size: u64,
    max_parts: u64,
    signer: PartSigner,
    current: Option<OpenPart>,
    done: Vec<Draft>,
}

/// The part that is being written.
struct OpenPart {
    file: BufWriter<NamedTempFile>,
    hash: Context,
    /// How many more bytes it takes.
    room: u64,
}

impl<'a> Splitter<'a> {
    pub fn new(
        folder: &'a Path,
        part_size: Option<u64>,
        signer: PartSigner,
        max_parts: u64,
    ) -> Self {
        Self {
            folder,
            part_size: part_size.unwrap_or(u64::MAX),
            max_parts,
            signer,
            current: None,
            done: Vec::new(),
        }
    }

    pub fn finish(mut self) -> io::Result<Vec<Draft>> {
        self.close_part()?;
        Ok(self.done)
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

    fn open_part(&self) -> io::Result<OpenPart> {
        if self.done.len() as u64 == self.max_parts {
            let limit = number(self.max_parts);
            return Err(io::Error::other(format!(
                "it would have more than {limit} parts (limit parts); use a larger --split"
            )));
        }
        let hash = self.digest().context().map_err(io::Error::other)?;
        Ok(OpenPart {
            file: BufWriter::with_capacity(BUFFER_SIZE, draft(self.folder)?),
            hash: hash.for_signature(SIGNATURE_VERSION),
            room: self.part_size,
        })
    }

    /// Signs the current part, if there is one, and writes both files through to the disk.
    fn close_part(&mut self) -> io::Result<()> {
        let Some(part) = self.current.take() else {
            return Ok(());
        };
        let signature = SignatureBuilder::new(SignatureType::Binary)
            .sign_hash(&mut self.signer, part.hash)
            .map_err(io::Error::other)?;
        let part_file = part.file.into_inner()?;
        let mut signature_file = draft(self.folder)?;
        Packet::from(signature)
            .serialize(&mut signature_file)
            .map_err(io::Error::other)?;
        part_file.as_file().sync_all()?;
        signature_file.as_file().sync_all()?;
        self.done.push(Draft {
            part: part_file.into_temp_path(),
            signature: signature_file.into_temp_path(),
        });
        Ok(())
    }
}

impl Write for Splitter<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if bytes.is_empty() {
            return Ok(0);
        }
        let part = match &mut self.current {
            Some(part) => part,
            None => self.current.insert(self.open_part()?),
        };
        let length = part.room.min(bytes.len() as u64) as usize;
        part.file.write_all(&bytes[..length])?;
        part.hash.update(&bytes[..length]);
        part.room -= length as u64;
        if part.room == 0 {
            self.close_part()?;
        }
        Ok(length)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Removes the `old` files and names the new ones. Part S1 is named last. So if this is
/// interrupted, the set lacks its start and cannot pass for a whole deposit.
pub(super) fn publish(
    drafts: Vec<Draft>,
    folder: &Path,
    stem: &str,
    old: &[PathBuf],
) -> io::Result<Vec<PathBuf>> {
    old.iter().try_for_each(fs::remove_file)?;
    let mut written: Vec<PathBuf> = Vec::new();
    for (index, Draft { part, signature }) in drafts.into_iter().enumerate().rev() {
        let stem = with_part(stem, index as u64 + 1);
        for (file, extension) in [(signature, "sig"), (part, "ryde")] {
            let path = folder.join(format!("{stem}.{extension}"));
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
