//! Keeps a tar's members in a hidden folder until the message has proved whole.
//!
//! From their first byte, files and new folders are for their owner alone.

use std::fmt::Display;
use std::fs::{self, DirBuilder, File};
use std::io::{self, BufRead, Write};
use std::path::{Component, Path, PathBuf};

use super::Unpacking;
use super::hidden::HiddenFolder;
use crate::Error;

#[cfg(unix)]
const FILE_MODE: u32 = 0o600;

/// The members written so far. Unless they are published, dropping this leaves no trace of them.
pub(super) struct Staging<'a> {
    unpacking: &'a Unpacking,
    /// It is made for the first member, inside the output folder, so that renaming works.
    hidden: Option<HiddenFolder>,
    /// The members' paths below either folder.
    members: Vec<PathBuf>,
    /// The folders made outside the hidden one, each after its parent.
    new_folders: Vec<PathBuf>,
}

impl<'a> Staging<'a> {
    pub fn new(unpacking: &'a Unpacking) -> Self {
        Self {
            unpacking,
            hidden: None,
            members: Vec::new(),
            new_folders: Vec::new(),
        }
    }

    /// Writes a member. The outer error is the deposit's, and the inner one is the disk's.
    pub fn add(&mut self, name: &str, data: &mut dyn BufRead) -> io::Result<Result<(), Error>> {
        let target = self.unpacking.out.join(name);
        let mut file = match self.create(name) {
            Ok(file) => file,
            Err(error) => return Ok(Err(error)),
        };
        loop {
            let bytes = data.fill_buf()?;
            if bytes.is_empty() {
                // Some file systems tell of a full disk only here.
                return Ok(file.sync_all().map_err(|error| not_written(&target, error)));
            }
            if let Err(error) = file.write_all(bytes) {
                return Ok(Err(not_written(&target, error)));
            }
            let length = bytes.len();
            data.consume(length);
        }
    }

    /// Moves all members to their places, or none.
    pub fn publish(mut self) -> Result<Vec<PathBuf>, Error> {
        let members = std::mem::take(&mut self.members);
        // The folder may have changed while the deposit was read.
        for member in &members {
            self.check_place(member)?;
        }
        let mut written: Vec<PathBuf> = Vec::new();
        for member in &members {
            let target = self.unpacking.out.join(member);
            if let Err(error) = self.move_out(member, &target) {
                for path in written {
                    let _ = fs::remove_file(path);
                }
                return Err(not_written(&target, error));
            }
            written.push(target);
        }
        Ok(written)
    }

    fn create(&mut self, name: &str) -> Result<File, Error> {
        let out = &self.unpacking.out;
        // The walk has refused the paths that lead out, so this drops only the steps named ".".
        let member: PathBuf = Path::new(name)
            .components()
            .filter(|step| matches!(step, Component::Normal(_)))
            .collect();
        self.check_place(&member)?;
        let hidden = self
            .hidden_folder()
            .map_err(|error| not_written(out, error))?;
        let file = create_private(&hidden.join(&member)).map_err(|error| {
            let target = out.join(&member);
            match error.kind() {
                // Only the deposit's own members are in the hidden folder.
                io::ErrorKind::AlreadyExists | io::ErrorKind::NotADirectory => {
                    not_written(&target, "this path clashes with that of another member")
                }
                _ => not_written(&target, error),
            }
        })?;
        self.members.push(member);
        Ok(file)
    }

    /// Refuses a place that is taken, or that is reached through a link.
    fn check_place(&self, member: &Path) -> Result<(), Error> {
        let mut path = self.unpacking.out.clone();
        let mut steps = member.components().peekable();
        while let Some(step) = steps.next() {
            path.push(step);
            let Ok(found) = fs::symlink_metadata(&path) else {
                break;
            };
            let is_last = steps.peek().is_none();
            if !is_last && !found.is_dir() {
                let cause = "is a file or a link, and the deposit needs a folder there";
                return Err(Error::file(&path, cause));
            }
            if is_last && found.is_dir() {
                let cause = "is a folder, and the deposit has a file of that name";
                return Err(Error::file(&path, cause));
            }
            if is_last && !self.unpacking.force {
                let cause = "exists already; replace it with --force, or choose another --out";
                return Err(Error::file(&path, cause));
            }
        }
        Ok(())
    }

    fn hidden_folder(&mut self) -> io::Result<PathBuf> {
        if let Some(hidden) = &self.hidden {
            return Ok(hidden.path().to_owned());
        }
        let out = &self.unpacking.out;
        self.make_folder(out)?;
        let hidden = self.hidden.insert(HiddenFolder::new(out)?);
        Ok(hidden.path().to_owned())
    }

    /// A link that stands at `target` is replaced, and not followed.
    fn move_out(&mut self, member: &Path, target: &Path) -> io::Result<()> {
        if let Some(folder) = target.parent() {
            self.make_folder(folder)?;
        }
        fs::rename(self.hidden_folder()?.join(member), target)
    }

    fn make_folder(&mut self, folder: &Path) -> io::Result<()> {
        let missing: Vec<&Path> = folder
            .ancestors()
            .take_while(|ancestor| !ancestor.exists())
            .collect();
        self.new_folders
            .extend(missing.into_iter().rev().map(Path::to_owned));
        make_private_folder(folder)
    }
}

impl Drop for Staging<'_> {
    fn drop(&mut self) {
        self.hidden = None;
        // A folder that holds a published file is not empty, and stays.
        for folder in self.new_folders.iter().rev() {
            let _ = fs::remove_dir(folder);
        }
    }
}

fn create_private(path: &Path) -> io::Result<File> {
    if let Some(folder) = path.parent() {
        make_private_folder(folder)?;
    }
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, FILE_MODE);
    options.write(true).create_new(true).open(path)
}

fn make_private_folder(path: &Path) -> io::Result<()> {
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, super::hidden::FOLDER_MODE);
    builder.recursive(true).create(path)
}

fn not_written(path: &Path, cause: impl Display) -> Error {
    Error::file(path, format!("the deposit was not unpacked: {cause}"))
}
