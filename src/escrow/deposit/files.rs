//! Lists and opens the files that a sender has put into a folder, and takes their names apart.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// Enough bytes to tell what kind of file it is.
pub(super) const HEAD_SIZE: u64 = 8192;

/// The entries of a folder that are not folders, by name.
pub(crate) fn list(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files: Vec<PathBuf> = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if !path.is_dir() {
            files.push(path);
        }
    }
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
    let mut bytes: Vec<u8> = Vec::new();
    open(path)?.take(HEAD_SIZE).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(crate) fn file_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default();
    name.to_string_lossy().into_owned()
}

/// A file's name without its extension, or without both in `NAME.ryde.sig` and `NAME.xml.gz`.
pub(crate) fn stem(path: &Path) -> String {
    let name = file_name(path);
    let (stem, _) = split_extensions(&name);
    if is_xml_gz(path) {
        split_extension(stem).0.to_owned()
    } else {
        stem.to_owned()
    }
}

pub(super) fn is_xml_gz(path: &Path) -> bool {
    file_name(path).to_ascii_lowercase().ends_with(".xml.gz")
}

/// A file's last extension, in lower case.
pub(crate) fn extension(path: &Path) -> String {
    split_extension(&file_name(path)).1.to_ascii_lowercase()
}

/// A name's stem and its last extension.
pub(crate) fn split_extension(name: &str) -> (&str, &str) {
    name.rsplit_once('.').unwrap_or((name, ""))
}

/// The same, except that `.ryde` and what follows it count as one extension.
pub(super) fn split_extensions(name: &str) -> (&str, &str) {
    let (stem, extension) = split_extension(name);
    let (inner_stem, inner_extension) = split_extension(stem);
    if inner_extension.eq_ignore_ascii_case("ryde") {
        (inner_stem, &name[inner_stem.len() + 1..])
    } else {
        (stem, extension)
    }
}
