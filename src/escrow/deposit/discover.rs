//! Groups files into deposits. No `.ryde` or `.sig` file is left out for having a wrong name.

use std::collections::{BTreeMap, HashSet};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::magic::Magic;
use super::name::{FileName, registrars_deposit, split_extension, split_part};
pub(crate) use crate::support::outfile::folder_of;
use crate::{Error, ErrorKind};

/// The files of one deposit.
#[derive(Debug, Clone)]
pub(crate) struct Deposit {
    /// Its name without part and extension.
    pub subject: String,
    pub form: Form,
    /// What to take its name to say, in place of what it does say.
    pub assumed: Option<FileName>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Form {
    /// Encrypted parts and their signatures, in numeric order. There is at least one.
    Sealed(Vec<Part>),
    Tar(PathBuf),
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
    /// The parts, or the plain file, and then the signatures.
    pub fn files(&self) -> Vec<&Path> {
        match &self.form {
            Form::Tar(path) | Form::Xml(path) => vec![path],
            Form::Sealed(parts) => {
                let signatures = parts.iter().filter_map(|part| part.signature.as_deref());
                parts
                    .iter()
                    .filter_map(|part| part.data.as_deref())
                    .chain(signatures)
                    .collect()
            }
        }
    }

    pub fn path(&self) -> &Path {
        self.files()[0]
    }

    pub fn is_sealed(&self) -> bool {
        matches!(self.form, Form::Sealed(_))
    }

    /// The name of the first file, without its extension.
    pub fn stem(&self) -> String {
        stem(self.path())
    }

    pub fn name(&self) -> FileName {
        self.assumed
            .clone()
            .unwrap_or_else(|| FileName::read(&self.stem()))
    }

    /// Bytes on disk, without the signatures.
    pub fn size(&self) -> u64 {
        let size = |path: &PathBuf| fs::metadata(path).map_or(0, |metadata| metadata.len());
        match &self.form {
            Form::Tar(path) | Form::Xml(path) => size(path),
            Form::Sealed(parts) => parts.iter().flat_map(|part| &part.data).map(size).sum(),
        }
    }

    fn plain(path: &Path, form: fn(PathBuf) -> Form) -> Self {
        let conventional = FileName::read(&stem(path)).is_conventional();
        let subject = if conventional {
            split_part(&stem(path)).0
        } else {
            file_name(path)
        };
        Self {
            subject,
            form: form(path.to_owned()),
            assumed: None,
        }
    }
}

/// The deposits that `paths` name: each is a folder, or any one file of a deposit.
pub(crate) fn discover(paths: &[PathBuf]) -> Result<Vec<Deposit>, Error> {
    let mut deposits: Vec<Deposit> = Vec::new();
    for path in paths {
        let metadata = fs::metadata(path).map_err(|error| Error::file(path, error))?;
        let found = if metadata.is_dir() {
            in_folder(path).map_err(|error| Error::file(path, error))?
        } else {
            vec![around(path)?]
        };
        if found.is_empty() {
            return Err(Error::file(
                path,
                "no deposit found here (rdecheck batch also searches the folders below)",
            ));
        }
        deposits.extend(found);
    }
    Ok(distinct(deposits))
}

/// A folder that could not be listed, and why.
pub(crate) type Unlisted = (PathBuf, String);

/// The deposits in `folders` and below them, and the folders that could not be searched.
pub(crate) fn below(folders: &[PathBuf]) -> Result<(Vec<Deposit>, Vec<Unlisted>), Error> {
    let (mut deposits, mut unlisted): (Vec<Deposit>, BTreeMap<PathBuf, String>) =
        Default::default();
    for root in folders {
        if !fs::metadata(root)
            .map_err(|error| Error::file(root, error))?
            .is_dir()
        {
            deposits.push(around(root)?);
            continue;
        }
        // What the walk cannot enter is listed here too, and fails there. A loop of links ends it.
        let entries = walkdir::WalkDir::new(root)
            .follow_links(true)
            .sort_by_file_name()
            .into_iter();
        let paths = entries.filter_map(|entry| match entry {
            Ok(entry) => entry.file_type().is_dir().then(|| entry.into_path()),
            Err(error) => error
                .path()
                .filter(|path| error.loop_ancestor().is_none() && path.is_dir())
                .map(Path::to_owned),
        });
        for folder in paths {
            match in_folder(&folder) {
                Ok(found) => deposits.extend(found),
                Err(error) => drop(unlisted.insert(folder, error.to_string())),
            }
        }
    }
    if deposits.is_empty() && unlisted.is_empty() {
        return Err(Error::new(
            ErrorKind::File,
            format!(
                "no deposit found below {}",
                crate::support::words::list(folders.iter().map(|folder| folder.display()), "or")
            ),
        ));
    }
    Ok((distinct(deposits), unlisted.into_iter().collect()))
}

/// Each deposit once, however its folder was spelled, in the order of their paths.
fn distinct(deposits: Vec<Deposit>) -> Vec<Deposit> {
    let by_identity: BTreeMap<PathBuf, Deposit> = deposits
        .into_iter()
        .rev()
        .map(|deposit| (identity(deposit.path()), deposit))
        .collect();
    by_identity.into_values().collect()
}

fn identity(file: &Path) -> PathBuf {
    folder_of(file)
        .canonicalize()
        .map_or(file.to_owned(), |folder| {
            folder.join(file.file_name().unwrap_or_default())
        })
}

/// The deposits in one folder. A plain file beside its own encrypted form is not another deposit.
pub(crate) fn in_folder(folder: &Path) -> io::Result<Vec<Deposit>> {
    let files = list(folder)?;
    let mut deposits = sealed(&files, None);
    for (wanted, form) in [
        ("tar", Form::Tar as fn(PathBuf) -> Form),
        ("xml", Form::Xml),
    ] {
        let packed: HashSet<String> = deposits
            .iter()
            .map(|other| other.stem().to_ascii_lowercase())
            .collect();
        for path in files.iter().filter(|path| extension(path) == wanted) {
            let deposit = Deposit::plain(path, form);
            let known = packed.contains(&deposit.stem().to_ascii_lowercase());
            if !known
                && (deposit.name().is_conventional() || (wanted == "xml" && mentions_deposit(path)))
            {
                deposits.push(deposit);
            }
        }
    }
    Ok(deposits)
}

/// The deposit that one file belongs to.
fn around(path: &Path) -> Result<Deposit, Error> {
    let start = head(path).map_err(|error| Error::file(path, error));
    let is_registrars = registrars_deposit(&file_name(path)).is_some();
    let magic = match extension(path).as_str() {
        _ if is_registrars => Magic::Unknown,
        "ryde" | "sig" => Magic::Unknown,
        "xml" => start.map(|_| Magic::Xml)?,
        "tar" => start.map(|_| Magic::Tar)?,
        _ => Magic::of(&start?),
    };
    match magic {
        Magic::Xml => return Ok(Deposit::plain(path, Form::Xml)),
        Magic::Tar | Magic::Gzip => return Ok(Deposit::plain(path, Form::Tar)),
        Magic::Key => {
            return Err(Error::file(
                path,
                "this is a key, not a deposit; give it with --public-key or --secret-key",
            ));
        }
        _ if extension(path) == "csv" && !is_registrars => {
            return Err(Error::file(
                path,
                "name the XML manifest, which brings in its CSV files",
            ));
        }
        _ => {}
    }
    let folder = folder_of(path);
    let beside = list(folder).map_err(|error| Error::file(folder, error))?;
    let beside: Vec<PathBuf> = beside
        .iter()
        .map(|file| path.with_file_name(file.file_name().unwrap_or_default()))
        .collect();
    let deposit = sealed(&beside, Some(path))
        .into_iter()
        .find(|deposit| deposit.files().contains(&path));
    deposit.ok_or_else(|| Error::file(path, "not found in its folder"))
}

/// Groups parts and signatures. `named` counts as one of them whatever its extension.
fn sealed(files: &[PathBuf], named: Option<&Path>) -> Vec<Deposit> {
    let (mut parts, mut signatures): (Vec<Part>, Vec<&PathBuf>) = (Vec::new(), Vec::new());
    // A registrar's files make a deposit too, so that it fails by its names and is not passed over.
    let mut groups: BTreeMap<String, Vec<Part>> = BTreeMap::new();
    for path in files {
        if let Some(subject) = registrars_deposit(&file_name(path)) {
            groups.entry(subject).or_default().push(Part {
                number: None,
                data: Some(path.clone()),
                signature: None,
            });
            continue;
        }
        let wanted = named == Some(path);
        let conventional = wanted || FileName::read(&stem(path)).is_conventional();
        let is_signature = match extension(path).as_str() {
            "ryde" => false,
            "sig" => true,
            "asc" if conventional => true,
            "gpg" | "pgp" if conventional => false,
            _ if wanted => false,
            _ => continue,
        };
        match is_signature {
            true => signatures.push(path),
            false => parts.push(Part {
                number: split_part(&stem(path)).1,
                data: Some(path.clone()),
                signature: None,
            }),
        }
    }
    let mut by_stem: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    for (index, part) in parts.iter().enumerate() {
        by_stem
            .entry(part.stem().to_lowercase())
            .or_default()
            .push(index);
    }
    signatures.retain(|signature| {
        let mut twins = by_stem
            .get(&stem(signature).to_lowercase())
            .into_iter()
            .flatten();
        let unsigned = twins.find(|index| parts[**index].signature.is_none());
        unsigned
            .map(|index| parts[*index].signature = Some((*signature).clone()))
            .is_none()
    });
    // One unsigned part and one signature too many, of the same part number or of none: the
    // signature is misnamed.
    let mut unsigned: Vec<&mut Part> = parts
        .iter_mut()
        .filter(|part| part.signature.is_none())
        .collect();
    if let ([part], [stray]) = (&mut unsigned[..], &signatures[..])
        && split_part(&stem(stray))
            .1
            .is_none_or(|number| number == 0 || Some(number) == part.number)
    {
        part.signature = signatures.pop().cloned();
    }
    parts.extend(signatures.into_iter().map(|path| Part {
        number: split_part(&stem(path)).1,
        data: None,
        signature: Some(path.clone()),
    }));

    parts.sort_by_key(|part| part.number);
    for part in parts {
        groups
            .entry(split_part(&part.stem()).0.to_lowercase())
            .or_default()
            .push(part);
    }
    groups
        .into_values()
        .map(|parts| {
            let stem = parts[0].stem();
            let subject = registrars_deposit(&stem).unwrap_or_else(|| split_part(&stem).0);
            Deposit {
                subject,
                form: Form::Sealed(parts),
                assumed: None,
            }
        })
        .collect()
}

impl Part {
    fn stem(&self) -> String {
        self.data
            .as_ref()
            .or(self.signature.as_ref())
            .map(|path| stem(path))
            .unwrap_or_default()
    }
}

/// The entries of a folder that are not folders, by name.
pub(crate) fn list(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<io::Result<Vec<PathBuf>>>()?;
    files.retain(|path| !path.is_dir());
    files.sort();
    Ok(files)
}

/// Opens a regular file. Opening a named pipe could wait for ever.
pub(crate) fn open(path: &Path) -> io::Result<File> {
    if fs::metadata(path)?.is_file() {
        File::open(path)
    } else {
        Err(io::Error::other("not a regular file"))
    }
}

/// The first bytes of a file.
pub(crate) fn head(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    open(path)?.take(8192).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Tells a deposit from the other XML files that lie around it, such as reports.
fn mentions_deposit(path: &Path) -> bool {
    let ascii: Vec<u8> = head(path)
        .unwrap_or_default()
        .into_iter()
        .filter(|byte| *byte != 0)
        .collect();
    let text = String::from_utf8_lossy(&ascii);
    let mut names = text
        .split('<')
        .skip(1)
        .filter(|tag| !tag.starts_with(['?', '!']));
    let root = names
        .next()
        .and_then(|tag| tag.split([' ', '\t', '\r', '\n', '>']).next());
    root.is_some_and(|root| root.rsplit(':').next() == Some("deposit"))
}

pub(crate) fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// A file's name without its extension, or without both in `NAME.ryde.sig`.
pub(crate) fn stem(path: &Path) -> String {
    let name = file_name(path);
    let stem = split_extension(&name).0;
    match split_extension(stem) {
        (inner, ryde) if ryde.eq_ignore_ascii_case("ryde") => inner.to_owned(),
        _ => stem.to_owned(),
    }
}

fn extension(path: &Path) -> String {
    split_extension(&file_name(path)).1.to_ascii_lowercase()
}
