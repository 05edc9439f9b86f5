//! Searches an agent's archive, which may hold millions of files.
//!
//! With a window, the files before it are only listed. They are not opened, and not even looked up.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ffi::OsString;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use chrono::NaiveDate;

use super::grouping::join_across_folders;
use super::tld::a_label;
use super::window::{Period, Window};
use super::{Deposit, discover, uploads};
use crate::Error;

/// A folder at the top of a file system that only root can read. It would fail every run.
const LOST_AND_FOUND: &str = "lost+found";

/// What a search of folders has found.
#[derive(Default)]
pub(crate) struct Archive {
    /// Those in the window, or all of them if there is none.
    pub deposits: Vec<Deposit>,
    /// The files in the window that have the name of an upload in progress.
    pub unfinished: Vec<PathBuf>,
    /// The folders that could not be listed, each with the cause.
    pub unreadable: BTreeMap<PathBuf, String>,
    pub earlier: Earlier,
}

/// The files that are dated before the window, by their TLD.
#[derive(Default)]
pub(crate) struct Earlier {
    by_tld: HashMap<String, Vec<ListedFile>>,
}

struct ListedFile {
    date: NaiveDate,
    /// Shared by the files of one folder, to save memory.
    folder: Arc<Path>,
    name: OsString,
}

/// A folder as the user would spell it, and as it really is.
struct Folder {
    path: PathBuf,
    canonical: PathBuf,
}

/// Searches `roots` and all folders below them.
pub(crate) fn search(roots: &[PathBuf], window: Option<Window>) -> Result<Archive, Error> {
    let mut archive = Archive::default();
    // Links and overlapping roots may lead to a folder again.
    let mut searched: HashSet<PathBuf> = HashSet::new();
    for root in roots {
        let canonical = root
            .canonicalize()
            .map_err(|error| Error::file(root, error))?;
        if !canonical.is_dir() {
            archive.add_named_file(root, window)?;
            continue;
        }
        let path = root.clone();
        let mut pending = vec![Folder { path, canonical }];
        while let Some(folder) = pending.pop() {
            if !searched.insert(folder.canonical.clone()) {
                continue;
            }
            match archive.add_folder(&folder, window) {
                Ok(below) => pending.extend(below.into_iter().rev()),
                Err(error) => {
                    archive.unreadable.insert(folder.path, error.to_string());
                }
            }
        }
    }
    archive.deposits = join_across_folders(discover::distinct(archive.deposits));
    archive.earlier.sort();
    Ok(archive)
}

impl Archive {
    /// Adds the deposit of a file that the user has named, as a shell's wildcard does.
    fn add_named_file(&mut self, path: &Path, window: Option<Window>) -> Result<(), Error> {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        match window.map_or(Period::Within, |window| window.period_of(&name, path)) {
            Period::Within if uploads::is_unfinished(path) => self.unfinished.push(path.to_owned()),
            Period::Within => self.deposits.push(discover::deposit_of_file(path)?),
            Period::Before(date) => {
                let folder: Arc<Path> = path.parent().unwrap_or(path).into();
                for file in discover::deposit_of_file(path)?.form.files() {
                    let name = file.file_name().unwrap_or_default().to_owned();
                    self.earlier.add(date, &folder, name);
                }
            }
            Period::Outside => {}
        }
        Ok(())
    }

    /// Adds the files of one folder, and returns the folders in it, by name.
    fn add_folder(&mut self, folder: &Folder, window: Option<Window>) -> io::Result<Vec<Folder>> {
        let shared_path: Arc<Path> = folder.path.as_path().into();
        let mut files: Vec<PathBuf> = Vec::new();
        let mut below: Vec<Folder> = Vec::new();
        for entry in fs::read_dir(&folder.path)? {
            let entry = entry?;
            let name = entry.file_name();
            let path = entry.path();
            // The listing tells the type, so only a link needs a look at the file itself.
            let file_type = entry.file_type()?;
            if file_type.is_dir() && name == LOST_AND_FOUND {
                continue;
            }
            if file_type.is_dir() {
                let canonical = folder.canonical.join(&name);
                below.push(Folder { path, canonical });
                continue;
            }
            if file_type.is_symlink() && path.is_dir() {
                let canonical = path.canonicalize()?;
                below.push(Folder { path, canonical });
                continue;
            }
            let text = name.to_string_lossy();
            match window.map_or(Period::Within, |window| window.period_of(&text, &path)) {
                Period::Before(date) => self.earlier.add(date, &shared_path, name),
                Period::Within if uploads::is_unfinished(&path) => self.unfinished.push(path),
                Period::Within => files.push(path),
                Period::Outside => {}
            }
        }
        files.sort();
        self.deposits.extend(discover::among(&files));
        below.sort_by(|one, other| one.path.cmp(&other.path));
        Ok(below)
    }
}

impl Earlier {
    /// The deposits of a TLD, a day at a time, from the day before the window backwards.
    pub fn days_backwards(&self, tld: &str) -> impl Iterator<Item = Vec<Deposit>> {
        let files = self.by_tld.get(tld).map_or(&[][..], Vec::as_slice);
        let days = files.chunk_by(|one, other| one.date == other.date);
        days.rev().map(deposits_among)
    }

    fn add(&mut self, date: NaiveDate, folder: &Arc<Path>, name: OsString) {
        let text = name.to_string_lossy();
        let tld = text.split('_').next().unwrap_or_default();
        // Nearly every name starts with an A-label that is known already, which spares the conversion.
        let files = match self.by_tld.get_mut(tld) {
            Some(files) => files,
            None => {
                let Some(tld) = a_label(tld) else { return };
                self.by_tld.entry(tld).or_default()
            }
        };
        let folder = Arc::clone(folder);
        files.push(ListedFile { date, folder, name });
    }

    fn sort(&mut self) {
        for files in self.by_tld.values_mut() {
            files.sort_by_key(|file| file.date);
        }
    }
}

fn deposits_among(files: &[ListedFile]) -> Vec<Deposit> {
    let mut by_folder: BTreeMap<&Path, Vec<PathBuf>> = BTreeMap::new();
    for file in files {
        let paths = by_folder.entry(&file.folder).or_default();
        paths.push(file.folder.join(&file.name));
    }
    let mut deposits: Vec<Deposit> = Vec::new();
    for mut paths in by_folder.into_values() {
        paths.sort();
        paths.dedup();
        deposits.extend(discover::among(&paths));
    }
    let mut deposits = join_across_folders(deposits);
    for deposit in &mut deposits {
        deposit.is_before_window = true;
    }
    deposits
}
