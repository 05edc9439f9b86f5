//! The one error type: the tool could not run. Faulty input is a finding, never an error.

use std::fmt::{self, Display};
use std::path::Path;

/// Why a check could not run at all: a bad option, an unreadable key, no deposit found.
#[derive(Debug, Clone)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// Where the cause of an [`Error`] lies.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An option has a value that cannot be used.
    Usage,
    /// A file or a folder is missing, cannot be read or written, or does not hold what it should.
    File,
    /// The machine refused something that the check needs, such as a thread or a port.
    System,
}

impl Error {
    /// Where the cause lies.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
        }
    }

    pub(crate) fn usage(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Usage, message)
    }

    pub(crate) fn file(path: &Path, cause: impl Display) -> Self {
        Self::new(ErrorKind::File, format!("{}: {cause}", path.display()))
    }

    pub(crate) fn system(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::System, message)
    }
}

impl Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

#[cfg(test)]
mod tests {
    use super::ErrorKind;
    use crate::escrow::{self, Options};

    #[test]
    fn a_program_can_tell_a_wrong_option_from_a_missing_file() {
        let kind =
            |path: &str, options: &Options| escrow::validate(&[path], options).unwrap_err().kind();
        let mut options = Options::default();
        assert_eq!(kind("testdata/absent.xml", &options), ErrorKind::File);
        options.tld = Some("no tld".to_owned());
        assert_eq!(kind("testdata/example.xml", &options), ErrorKind::Usage);
    }
}
