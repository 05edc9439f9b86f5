//! The files that the sandbox writes for a client: a configuration and two certificates.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::client_config::FIRST_WORDS;
use super::server::{CA_FILE, CLIENT_FILE, Certificates};
use crate::Error;
use crate::support::outfile;

const CONFIG_FILE: &str = "epp.toml";

/// Refuses a folder in which `write` would replace a file that no sandbox wrote.
pub(crate) fn check_folder(folder: &Path) -> Result<(), Error> {
    let config = std::fs::read(folder.join(CONFIG_FILE));
    if config.is_ok_and(|bytes| bytes.starts_with(FIRST_WORDS.as_bytes())) {
        return Ok(());
    }
    for name in [CONFIG_FILE, CA_FILE, CLIENT_FILE] {
        let file = folder.join(name);
        if file.exists() {
            let reason = "is not a sandbox's, and would be replaced; name another folder";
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
    let write_file = |name: &str, bytes: &[u8]| {
        let file = folder.join(name);
        write_private(&file, bytes).map_err(|error| Error::file(&file, error))
    };
    write_file(CA_FILE, &certificates.ca_pem)?;
    write_file(CLIENT_FILE, &certificates.client_pem)?;
    write_file(CONFIG_FILE, config.as_bytes())?;
    Ok(folder.join(CONFIG_FILE))
}

/// Writes a file that only its owner can read, and that appears only once it is complete.
fn write_private(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut draft = tempfile::NamedTempFile::new_in(outfile::folder_of(path))?;
    draft.write_all(bytes)?;
    draft.persist(path)?;
    Ok(())
}
