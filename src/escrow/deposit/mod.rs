//! What is known of a deposit before it is opened: its files, their names, and dates.

pub(crate) mod archive;
pub(crate) mod clock;
pub(crate) mod discover;
pub(crate) mod files;
mod grouping;
pub(crate) mod gzip;
pub(crate) mod magic;
pub(crate) mod name;
pub(crate) mod name_rules;
pub(crate) mod piped;
mod sameness;
pub(crate) mod timestamp;
pub(crate) mod tld;
pub(crate) mod uploads;
pub(crate) mod window;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use self::name::{DepositType, FileName, registrars_deposit, split_part};
use self::piped::Pipe;
use crate::report::Rule;

/// The rules of this folder, by the file that checks them.
pub(crate) static CATALOGUE: &[&[&Rule]] = &[name_rules::RULES, uploads::RULES];

/// The files of one deposit, and what their name says.
#[derive(Debug, Clone)]
pub(crate) struct Deposit {
    /// What the report calls it: its name without part and extension.
    pub subject: String,
    pub form: Form,
    /// The name of the first file, without its extension.
    pub stem: String,
    /// What that name says.
    pub name: FileName,
    /// Its bytes, if it comes from standard input. The path in `form` then names no file.
    pub pipe: Option<Arc<Pipe>>,
    /// Whether its upload may still be going on, so that it must not be judged yet.
    pub is_arriving: bool,
    /// Whether it is opened only because a chain in a daily run's window rests on it.
    pub is_before_window: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Form {
    /// Encrypted parts and their signatures, in numeric order. There is at least one.
    Sealed(Vec<Part>),
    Tar(PathBuf),
    /// An XML file, gzipped or not.
    Xml(PathBuf),
}

/// A part and its signature, of which at least one was found.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Part {
    pub number: Option<u64>,
    pub data: Option<PathBuf>,
    pub signature: Option<PathBuf>,
}

impl Deposit {
    pub fn new(form: Form) -> Self {
        let path = form.files()[0];
        let stem = files::stem(path);
        let name = FileName::read(&stem);
        let subject = match form {
            Form::Sealed(_) => registrars_deposit(&stem).unwrap_or_else(|| split_part(&stem).rest),
            _ if name.is_conventional() => split_part(&stem).rest,
            _ => files::file_name(path),
        };
        Self {
            subject,
            form,
            stem,
            name,
            pipe: None,
            is_arriving: false,
            is_before_window: false,
        }
    }

    /// The first file.
    pub fn path(&self) -> &Path {
        self.form.files()[0]
    }

    pub fn is_sealed(&self) -> bool {
        matches!(self.form, Form::Sealed(_))
    }

    pub fn is_xml_file(&self) -> bool {
        matches!(self.form, Form::Xml(_))
    }

    /// Whether the naming convention holds for it. A plain file may have any name.
    pub fn follows_convention(&self) -> bool {
        self.is_sealed() || self.name.is_conventional()
    }

    /// The type that its name claims, even if the name does not parse.
    pub fn claimed_type(&self) -> DepositType {
        let mut words = self.stem.split(|c: char| !c.is_ascii_alphabetic());
        match self.name.deposit_type {
            Some(deposit_type) => deposit_type,
            None if words.any(|word| word.eq_ignore_ascii_case("diff")) => DepositType::Diff,
            None => DepositType::Full,
        }
    }

    /// Bytes on disk, without the signatures.
    pub fn size(&self) -> u64 {
        if let Some(pipe) = &self.pipe {
            return pipe.size();
        }
        let size = |path: &PathBuf| fs::metadata(path).map_or(0, |metadata| metadata.len());
        match &self.form {
            Form::Tar(path) | Form::Xml(path) => size(path),
            Form::Sealed(parts) => parts.iter().flat_map(|part| &part.data).map(size).sum(),
        }
    }
}

impl Form {
    /// The parts, or the plain file, and then the signatures.
    pub fn files(&self) -> Vec<&Path> {
        match self {
            Self::Tar(path) | Self::Xml(path) => vec![path],
            Self::Sealed(parts) => {
                let data = parts.iter().filter_map(|part| part.data.as_deref());
                let signatures = parts.iter().filter_map(|part| part.signature.as_deref());
                data.chain(signatures).collect()
            }
        }
    }
}
