//! The files that the sandbox writes for a client: its configuration and the certificates.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::client_config::FIRST_WORDS;
use super::server::{CA_FILE, CLIENT_FILE, Certificates, client_file};
use crate::Error;
use crate::support::outfile;

const CONFIG_FILE: &str = "epp.toml";

/// Refuses a folder in which `write` would replace a file that no sandbox wrote.
pub(crate) fn check_folder(folder: &Path) -> Result<(), Error> {
    check_files(folder, &[CONFIG_FILE, CA_FILE, CLIENT_FILE], FIRST_WORDS)
}

/// Refuses a folder that has one of `names`, unless its configuration starts with `first_words`.
pub(super) fn check_files(folder: &Path, names: &[&str], first_words: &str) -> Result<(), Error> {
    let config = std::fs::read(folder.join(CONFIG_FILE));
    if config.is_ok_and(|bytes| bytes.starts_with(first_words.as_bytes())) {
        return Ok(());
    }
    for name in names {
        let file = folder.join(name);
        if file.exists() {
            let reason =
                "was not written by a sandbox, and would be overwritten; choose another folder";
            return Err(Error::file(&file, reason));
        }
    }
    Ok(())
}

/// Writes the files, and returns the path of the configuration.
pub(super) fn write(
    folder: &Path,
    config: &str,
    certificates: &Certificates,
) -> Result<PathBuf, Error> {
    std::fs::create_dir_all(folder).map_err(|error| Error::file(folder, error))?;
    write_file(folder, CA_FILE, &certificates.ca_pem)?;
    for (index, pem) in certificates.client_pems.iter().enumerate() {
        write_file(folder, &client_file(index), pem)?;
    }
    write_file(folder, CONFIG_FILE, config.as_bytes())?;
    Ok(folder.join(CONFIG_FILE))
}

pub(super) fn write_file(folder: &Path, name: &str, bytes: &[u8]) -> Result<(), Error> {
    let file = folder.join(name);
    write_private(&file, bytes).map_err(|error| Error::file(&file, error))
}

/// Writes a file that only its owner can read, and that appears only once it is complete.
fn write_private(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut draft = tempfile::NamedTempFile::new_in(outfile::folder_of(path))?;
    draft.write_all(bytes)?;
    draft.persist(path)?;
    Ok(())
}
