//! Opens the deposits that arrive in a folder, for the case that looks for its objects in them.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::time::SystemTime;

use crate::Error;
use crate::epp::probe::deposits::{FolderFault, ObjectName, Opener, Searched, WatchedFolder};
use crate::escrow::Options;
use crate::escrow::deposit::Deposit;
use crate::escrow::search::{Kind, Searcher, Wanted, sealed_deposits};
use crate::support::limits::Limits;

pub(crate) struct DepositOpener {
    /// They say where a key's passphrase comes from.
    pub options: Options,
}

struct Folder {
    path: PathBuf,
    searcher: Searcher,
    /// The files of each deposit, as they were when it was last seen.
    seen: HashMap<String, Vec<FileState>>,
}

/// What shows that a file has changed.
#[derive(PartialEq)]
struct FileState {
    path: PathBuf,
    size: u64,
    modified: Option<SystemTime>,
}

impl Opener for DepositOpener {
    fn watch(
        &self,
        folder: &Path,
        secret_key: &Path,
        limits: Limits,
    ) -> Result<Box<dyn WatchedFolder>, Error> {
        fs::read_dir(folder).map_err(|error| Error::file(folder, error))?;
        let options = Options {
            secret_keys: vec![secret_key.to_owned()],
            limits,
            ..self.options.clone()
        };
        Ok(Box::new(Folder {
            path: folder.to_owned(),
            searcher: Searcher::new(&options)?,
            seen: HashMap::new(),
        }))
    }
}

impl WatchedFolder for Folder {
    fn skip_present(&mut self) -> Result<(), FolderFault> {
        self.changed_deposits().map(drop)
    }

    fn look(
        &mut self,
        wanted: &[ObjectName],
        cancelled: &AtomicBool,
    ) -> Result<Vec<Searched>, FolderFault> {
        let mut searched = Vec::new();
        for deposit in self.changed_deposits()? {
            let found = self.search(&deposit, wanted, cancelled);
            self.searcher
                .check_gnupg()
                .map_err(|error| FolderFault::KeyUnusable(error.to_string()))?;
            searched.push(Searched {
                deposit: deposit.subject,
                found,
            });
        }
        Ok(searched)
    }
}

impl Folder {
    /// A deposit that is still arriving changes, and so is returned again until it is whole.
    fn changed_deposits(&mut self) -> Result<Vec<Deposit>, FolderFault> {
        let mut deposits = sealed_deposits(&self.path)
            .map_err(|error| FolderFault::Unreadable(Error::file(&self.path, error).to_string()))?;
        deposits.retain(|deposit| {
            let files = deposit.form.files().into_iter().filter_map(FileState::of);
            let files: Vec<FileState> = files.collect();
            let has_changed = self.seen.get(&deposit.subject) != Some(&files);
            self.seen.insert(deposit.subject.clone(), files);
            has_changed
        });
        Ok(deposits)
    }

    fn search(
        &self,
        deposit: &Deposit,
        objects: &[ObjectName],
        cancelled: &AtomicBool,
    ) -> Result<Vec<ObjectName>, String> {
        let mut wanted: Vec<Wanted<'_>> = objects.iter().map(wanted).collect();
        self.searcher.search(deposit, &mut wanted, cancelled)?;
        let found = objects.iter().zip(wanted).filter(|(_, it)| it.is_found);
        Ok(found.map(|(object, _)| object.clone()).collect())
    }
}

impl FileState {
    fn of(path: &Path) -> Option<Self> {
        let metadata = fs::metadata(path).ok()?;
        Some(Self {
            path: path.to_owned(),
            size: metadata.len(),
            modified: metadata.modified().ok(),
        })
    }
}

fn wanted(object: &ObjectName) -> Wanted<'_> {
    let of_kind = |kind, key| Wanted {
        kind,
        key,
        is_found: false,
    };
    match object {
        ObjectName::Domain(name) => of_kind(Kind::Domain, name),
        ObjectName::Host(name) => of_kind(Kind::Host, name),
        ObjectName::Contact(id) => of_kind(Kind::Contact, id),
    }
}
