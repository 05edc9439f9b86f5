//! Groups a folder's parts and signatures into sealed deposits.
//!
//! No `.ryde` or `.sig` file is left out for having a wrong name: it makes a deposit that fails.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use super::files::{extension, file_name, stem};
use super::name::{FileName, registrars_deposit, split_part};
use super::{Deposit, Form, Part};

enum FileKind {
    Data,
    Signature,
}

/// The sealed deposits among `files`. The file that the user has `named` belongs to one, whatever
/// its extension.
pub(super) fn sealed_deposits(files: &[PathBuf], named: Option<&Path>) -> Vec<Deposit> {
    let mut by_subject: BTreeMap<String, Vec<Part>> = BTreeMap::new();
    let mut parts: Vec<Part> = Vec::new();
    let mut signatures: Vec<&Path> = Vec::new();
    for path in files {
        // A registrar's files make a deposit too, so that it fails by its names.
        if let Some(subject) = registrars_deposit(&file_name(path)) {
            let part = Part {
                number: None,
                ..Part::of_data(path)
            };
            by_subject.entry(subject).or_default().push(part);
            continue;
        }
        match kind_of(path, named) {
            Some(FileKind::Data) => parts.push(Part::of_data(path)),
            Some(FileKind::Signature) => signatures.push(path),
            None => {}
        }
    }

    let mut strays = pair_by_name(&mut parts, signatures);
    pair_misnamed(&mut parts, &mut strays);
    parts.extend(strays.into_iter().map(Part::of_signature));

    parts.sort_by_key(|part| part.number);
    for part in parts {
        let subject = split_part(&part.stem()).rest.to_lowercase();
        by_subject.entry(subject).or_default().push(part);
    }
    let groups = by_subject.into_values();
    groups
        .map(|parts| Deposit::new(Form::Sealed(parts)))
        .collect()
}

/// Joins the files of a deposit that lie in several folders, as after an upload past midnight.
///
/// Where a name occurs twice, the folders hold copies or rivals, and those stay apart.
pub(super) fn join_across_folders(deposits: Vec<Deposit>) -> Vec<Deposit> {
    let mut joined: Vec<Deposit> = Vec::new();
    let mut by_subject: BTreeMap<String, Vec<Deposit>> = BTreeMap::new();
    for deposit in deposits {
        if deposit.is_sealed() && deposit.name.is_conventional() {
            let subject = deposit.subject.to_lowercase();
            by_subject.entry(subject).or_default().push(deposit);
        } else {
            joined.push(deposit);
        }
    }
    for pieces in by_subject.into_values() {
        let files = pieces.iter().flat_map(|piece| piece.form.files());
        let files: Vec<PathBuf> = files.map(Path::to_owned).collect();
        let names: HashSet<String> = files
            .iter()
            .map(|file| file_name(file).to_lowercase())
            .collect();
        if pieces.len() > 1 && names.len() == files.len() {
            joined.extend(sealed_deposits(&files, None));
        } else {
            joined.extend(pieces);
        }
    }
    joined
}

fn kind_of(path: &Path, named: Option<&Path>) -> Option<FileKind> {
    let is_named = named == Some(path);
    // GnuPG's usual extensions are taken only where the file is clearly meant as a deposit.
    let is_meant = || is_named || FileName::read(&stem(path)).is_conventional();
    match extension(path).as_str() {
        "ryde" => Some(FileKind::Data),
        "sig" => Some(FileKind::Signature),
        "asc" if is_meant() => Some(FileKind::Signature),
        "gpg" | "pgp" if is_meant() => Some(FileKind::Data),
        _ if is_named => Some(FileKind::Data),
        _ => None,
    }
}

/// Gives each part the signature of its name, and returns the signatures that are left over.
fn pair_by_name<'a>(parts: &mut [Part], signatures: Vec<&'a Path>) -> Vec<&'a Path> {
    let mut by_stem: BTreeMap<String, Vec<&mut Part>> = BTreeMap::new();
    for part in parts {
        by_stem
            .entry(part.stem().to_lowercase())
            .or_default()
            .push(part);
    }
    let mut strays: Vec<&Path> = Vec::new();
    for signature in signatures {
        let same_name = by_stem.get_mut(&stem(signature).to_lowercase());
        let mut candidates = same_name.into_iter().flatten();
        match candidates.find(|part| part.signature.is_none()) {
            Some(part) => part.signature = Some(signature.to_owned()),
            None => strays.push(signature),
        }
    }
    strays
}

/// One unsigned part and one signature too many mean a misnamed signature, unless the signature has
/// the number of another part.
fn pair_misnamed(parts: &mut [Part], strays: &mut Vec<&Path>) {
    let mut unsigned: Vec<&mut Part> = (parts.iter_mut())
        .filter(|part| part.signature.is_none())
        .collect();
    let ([part], [stray]) = (&mut unsigned[..], &strays[..]) else {
        return;
    };
    let number = split_part(&stem(stray)).number;
    if matches!(number, None | Some(0)) || number == part.number {
        part.signature = strays.pop().map(Path::to_owned);
    }
}

impl Part {
    fn of_data(path: &Path) -> Self {
        Self {
            number: split_part(&stem(path)).number,
            data: Some(path.to_owned()),
            signature: None,
        }
    }

    fn of_signature(path: &Path) -> Self {
        Self {
            number: split_part(&stem(path)).number,
            data: None,
            signature: Some(path.to_owned()),
        }
    }

    fn stem(&self) -> String {
        let path = self.data.as_deref().or(self.signature.as_deref());
        path.map(stem).unwrap_or_default()
    }
}
