//! What the EPP side needs to know of a registry's escrow deposits. The bridge supplies it.

use std::fmt;
use std::path::Path;
use std::sync::atomic::AtomicBool;

use crate::Error;
use crate::support::limits::Limits;

/// An object of the registry, by its name or id.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum ObjectName {
    Domain(String),
    Host(String),
    Contact(String),
}

/// Something that can open sealed deposits.
pub(crate) trait Opener: Send + Sync {
    /// Loads the key, which is a file, a folder or `gnupg:ID`.
    fn watch(
        &self,
        folder: &Path,
        secret_key: &Path,
        limits: Limits,
    ) -> Result<Box<dyn WatchedFolder>, Error>;
}

/// A folder in which deposits arrive.
pub(crate) trait WatchedFolder: Send {
    /// Passes over the deposits that are there now, for as long as their files stay the same.
    fn skip_present(&mut self) -> Result<(), FolderFault>;

    /// Searches each deposit that is new, or whose files have changed since the last look.
    fn look(
        &mut self,
        wanted: &[ObjectName],
        cancelled: &AtomicBool,
    ) -> Result<Vec<Searched>, FolderFault>;
}

/// What the search of one deposit came to.
pub(crate) struct Searched {
    /// The deposit's name.
    pub deposit: String,
    /// The wanted objects that it holds, or why it could not be read to its end.
    pub found: Result<Vec<ObjectName>, String>,
}

pub(crate) enum FolderFault {
    /// The folder cannot be listed.
    Unreadable(String),
    /// The user's key cannot be used, which says nothing about the registry.
    KeyUnusable(String),
}

impl fmt::Display for ObjectName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Domain(name) => write!(f, "domain {name}"),
            Self::Host(name) => write!(f, "host {name}"),
            Self::Contact(id) => write!(f, "contact {id}"),
        }
    }
}
