//! Files that appear whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use crate::Error;

/// A hidden file in `folder`, to be renamed once it is complete. It is removed if it never is.
pub(crate) fn draft(folder: &Path) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    // The umask decides who may read it, as for any other file.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    builder
        .prefix(".rdecheck-")
        .suffix(".unfinished")
        .tempfile_in(folder)
}

/// Writes a file, replacing any old one in one step.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let written = match fs::symlink_metadata(path) {
        // A device, a pipe or a link is written through, and not replaced.
        Ok(metadata) if !metadata.is_file() => fs::write(path, bytes),
        _ => draft(folder_of(path)).and_then(|mut file| {
            file.write_all(bytes)?;
            file.persist(path)?;
            Ok(())
        }),
    };
    written.map_err(|error| not_written(path, &error))
}

/// Writes a file that must never be replaced. Returns false if it is there already.
///
/// Of two processes that try at once, one succeeds. Even after a power cut, the file is whole or absent.
pub(crate) fn write_new(path: &Path, bytes: &[u8]) -> Result<bool, Error> {
    let written = draft(folder_of(path)).and_then(|mut file| {
        file.write_all(bytes)?;
        file.as_file().sync_all()?;
        file.persist_noclobber(path)?;
        Ok(())
    });
    match written {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => Ok(false),
        Err(error) => Err(not_written(path, &error)),
    }
}

fn not_written(path: &Path, error: &io::Error) -> Error {
    // The tempfile crate adds the draft's hidden name, which would only confuse.
    let message = error.to_string();
    let cause = message.split(" at path ").next().unwrap_or_default();
    Error::file(path, cause)
}

/// The folder that holds a file. It is `.` for a bare name.
pub(crate) fn folder_of(file: &Path) -> &Path {
    file.parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}
