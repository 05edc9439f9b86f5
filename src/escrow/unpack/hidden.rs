//! The hidden folder that holds a run's unfinished files, and the removal of a killed run's.
//!
//! A run locks its folder before it writes a file there. The system drops the lock when the run
//! ends in any way. So a folder that has files and no lock was left behind.

use std::fs::{self, File};
use std::io;
use std::path::Path;

use tempfile::TempDir;

const PREFIX: &str = ".rdecheck-";
const SUFFIX: &str = ".unfinished";

/// Only its owner may enter a folder that `unpack` makes.
#[cfg(unix)]
pub(super) const FOLDER_MODE: u32 = 0o700;

/// Dropping it removes the folder with all that is in it.
pub(super) struct HiddenFolder {
    folder: TempDir,
    /// `None` on a file system that cannot lock a folder. No other run can lock it there either.
    _lock: Option<File>,
}

impl HiddenFolder {
    pub fn new(out: &Path) -> io::Result<Self> {
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(FOLDER_MODE));
        let folder = builder.prefix(PREFIX).suffix(SUFFIX).tempdir_in(out)?;
        Ok(Self {
            _lock: lock(folder.path()),
            folder,
        })
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }
}

/// Removes the hidden folders that killed runs have left in `out`. One that cannot be removed,
/// such as another user's, does not stop this run.
pub(super) fn remove_abandoned(out: &Path) {
    for entry in fs::read_dir(out).into_iter().flatten().flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        let is_hidden_folder = name.starts_with(PREFIX)
            && name.ends_with(SUFFIX)
            && entry.file_type().is_ok_and(|kind| kind.is_dir());
        let folder = entry.path();
        // An empty folder may be that of a run which is about to lock it.
        if is_hidden_folder
            && has_files(&folder)
            && let Some(_lock) = lock(&folder)
        {
            match fs::remove_dir_all(&folder) {
                Ok(()) => tracing::info!(?folder, "removed the files of a killed run"),
                Err(error) => {
                    tracing::warn!(?folder, %error, "cannot remove the files of a killed run")
                }
            }
        }
    }
}

fn has_files(folder: &Path) -> bool {
    fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_some())
}

/// The lock lasts until the result is dropped.
fn lock(folder: &Path) -> Option<File> {
    let handle = File::open(folder).ok()?;
    handle.try_lock().ok()?;
    Some(handle)
}
