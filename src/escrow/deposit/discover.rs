//! Finds the deposits that a user's paths stand for.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::files::{extension, file_name, head, is_xml_gz, list};
use super::grouping::sealed_deposits;
use super::gzip::plain_head;
use super::magic::Magic;
use super::name::registrars_deposit;
use super::{Deposit, Form};
use crate::Error;
use crate::support::outfile::folder_of;

/// The deposits that `paths` name: each is a folder, or any one file of a deposit.
pub(crate) fn named(paths: &[PathBuf]) -> Result<Vec<Deposit>, Error> {
    let mut deposits: Vec<Deposit> = Vec::new();
    for path in paths {
        if !is_folder(path)? {
            deposits.push(deposit_of_file(path)?);
            continue;
        }
        let found = in_folder(path).map_err(|error| Error::file(path, error))?;
        if found.is_empty() {
            let cause = "no deposit found here (rdecheck batch also searches the folders below)";
            return Err(Error::file(path, cause));
        }
        deposits.extend(found);
    }
    Ok(distinct(deposits))
}

/// The same as `named`, except that a folder may be empty, as an archive is on its first day.
pub(crate) fn in_archive(paths: &[PathBuf]) -> Result<Vec<Deposit>, Error> {
    let mut deposits: Vec<Deposit> = Vec::new();
    for path in paths {
        if is_folder(path)? {
            deposits.extend(in_folder(path).map_err(|error| Error::file(path, error))?);
        } else {
            deposits.push(deposit_of_file(path)?);
        }
    }
    Ok(distinct(deposits))
}

fn is_folder(path: &Path) -> Result<bool, Error> {
    let metadata = fs::metadata(path).map_err(|error| Error::file(path, error))?;
    Ok(metadata.is_dir())
}

/// Each deposit once, however its folder was spelled, in the order of their paths.
pub(super) fn distinct(deposits: Vec<Deposit>) -> Vec<Deposit> {
    let mut by_path: BTreeMap<PathBuf, Deposit> = BTreeMap::new();
    for deposit in deposits {
        let path = with_canonical_folder(deposit.path());
        by_path.entry(path).or_insert(deposit);
    }
    by_path.into_values().collect()
}

fn with_canonical_folder(file: &Path) -> PathBuf {
    match folder_of(file).canonicalize() {
        Ok(folder) => folder.join(file.file_name().unwrap_or_default()),
        Err(_) => file.to_owned(),
    }
}

pub(crate) fn in_folder(folder: &Path) -> io::Result<Vec<Deposit>> {
    Ok(among(&list(folder)?))
}

/// The deposits among the files of one folder. An XML file beside its own tar is not another deposit, and neither
/// is a plain file beside its own encrypted form, or a gzipped file beside its content.
pub(super) fn among(files: &[PathBuf]) -> Vec<Deposit> {
    let with_extension = |wanted: &'static str| {
        let matching = files.iter().filter(move |path| extension(path) == wanted);
        matching.cloned()
    };
    let mut deposits = sealed_deposits(files, None);

    let tars = with_extension("tar").map(|path| Deposit::new(Form::Tar(path)));
    add_new(&mut deposits, tars, |tar| tar.name.is_conventional());

    let xml_files = with_extension("xml").map(|path| Deposit::new(Form::Xml(path)));
    let is_deposit = |xml: &Deposit| is_named_as_deposit(xml) || has_deposit_root(xml.path());
    add_new(&mut deposits, xml_files, is_deposit);

    let gzipped = files.iter().filter(|path| is_xml_gz(path));
    let gzipped = gzipped.map(|path| gzipped_deposit(path));
    add_new(&mut deposits, gzipped, is_deposit);
    deposits
}

/// A gzipped file is XML or a tar by its content. If that does not tell, its name does.
fn gzipped_deposit(path: &Path) -> Deposit {
    let is_xml = match Magic::of(&plain_head(path).unwrap_or_default()) {
        Magic::Xml => true,
        Magic::Tar => false,
        _ => is_xml_gz(path),
    };
    if is_xml {
        Deposit::new(Form::Xml(path.to_owned()))
    } else {
        Deposit::new(Form::Tar(path.to_owned()))
    }
}

/// Adds the candidates that are deposits, unless one of that name is there already.
fn add_new(
    deposits: &mut Vec<Deposit>,
    candidates: impl Iterator<Item = Deposit>,
    is_deposit: impl Fn(&Deposit) -> bool,
) {
    let folded = |deposit: &Deposit| deposit.stem.to_ascii_lowercase();
    let known: HashSet<String> = deposits.iter().map(folded).collect();
    deposits.extend(candidates.filter(|new| !known.contains(&folded(new)) && is_deposit(new)));
}

/// Nomulus names a report like its deposit, with `-report` at the end.
fn is_named_as_deposit(xml: &Deposit) -> bool {
    xml.name.is_conventional() && !xml.stem.to_ascii_lowercase().ends_with("-report")
}

/// Tells a deposit from the other XML files that lie around it, such as reports.
fn has_deposit_root(path: &Path) -> bool {
    let mut bytes = plain_head(path).unwrap_or_default();
    // Without its zeros, the markup of UTF-16 reads as ASCII.
    bytes.retain(|byte| *byte != 0);
    let text = String::from_utf8_lossy(&bytes);
    let mut tags = text.split('<').skip(1);
    let Some(root) = tags.find(|tag| !tag.starts_with(['?', '!'])) else {
        return false;
    };
    let name = root.split([' ', '\t', '\r', '\n', '>']).next();
    name.and_then(|name| name.rsplit(':').next()) == Some("deposit")
}

/// The deposit that one file belongs to.
pub(super) fn deposit_of_file(path: &Path) -> Result<Deposit, Error> {
    let extension = extension(path);
    let is_registrars = registrars_deposit(&file_name(path)).is_some();
    if is_registrars || extension == "ryde" || extension == "sig" {
        return sealed_deposit_of(path);
    }
    if fs::metadata(path).is_ok_and(|file| !file.is_file() && !file.is_dir()) {
        let cause = "not a regular file; to check a plain deposit from a pipe, \
                     pipe it into rdecheck validate -";
        return Err(Error::file(path, cause));
    }
    let head = head(path).map_err(|error| Error::file(path, error))?;
    let magic = match extension.as_str() {
        "xml" => Magic::Xml,
        "tar" => Magic::Tar,
        _ if is_xml_gz(path) => Magic::Gzip,
        _ => Magic::of(&head),
    };
    match magic {
        Magic::Xml => Ok(Deposit::new(Form::Xml(path.to_owned()))),
        Magic::Tar => Ok(Deposit::new(Form::Tar(path.to_owned()))),
        Magic::Gzip => Ok(gzipped_deposit(path)),
        Magic::Key => Err(Error::file(
            path,
            "this is a key, not a deposit; give it with --public-key or --secret-key",
        )),
        _ if extension == "csv" => Err(Error::file(
            path,
            "name the XML manifest instead; its CSV files are then read too",
        )),
        _ => sealed_deposit_of(path),
    }
}

/// The deposit of a part or a signature, with the others that lie beside it.
fn sealed_deposit_of(path: &Path) -> Result<Deposit, Error> {
    let folder = folder_of(path);
    let listed = list(folder).map_err(|error| Error::file(folder, error))?;
    // The paths are spelled as the user has spelled this one.
    let beside: Vec<PathBuf> = (listed.iter())
        .map(|file| path.with_file_name(file.file_name().unwrap_or_default()))
        .collect();
    sealed_deposits(&beside, Some(path))
        .into_iter()
        .find(|deposit| deposit.form.files().contains(&path))
        .ok_or_else(|| Error::file(path, "not found in its folder"))
}
