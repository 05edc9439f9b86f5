//! Tells a copy of a deposit from another deposit of the same name.

use std::io::{self, BufRead, BufReader};
use std::path::Path;

use super::Deposit;
use super::files::{self, file_name};

impl Deposit {
    /// Whether each of its files is in `original` too, under the same name and with the same bytes.
    ///
    /// So a part that was copied without its signature is a copy as well.
    pub fn is_copy_of(&self, original: &Self) -> bool {
        let originals = original.form.files();
        self.pipe.is_none()
            && self.form.files().iter().all(|file| {
                let name = file_name(file);
                let mut namesakes = originals
                    .iter()
                    .filter(|its| file_name(its).eq_ignore_ascii_case(&name));
                namesakes.any(|its| have_same_bytes(file, its).unwrap_or(false))
            })
    }

    /// Whether both have the same name and the same form, so that they should be the same files.
    pub fn is_named_like(&self, other: &Self) -> bool {
        let is_same_name = |one: &str, other: &str| one.eq_ignore_ascii_case(other);
        if self.is_sealed() || other.is_sealed() {
            self.is_sealed() == other.is_sealed() && is_same_name(&self.subject, &other.subject)
        } else {
            is_same_name(&file_name(self.path()), &file_name(other.path()))
        }
    }
}

fn have_same_bytes(one: &Path, other: &Path) -> io::Result<bool> {
    let one = files::open(one)?;
    let other = files::open(other)?;
    if one.metadata()?.len() != other.metadata()?.len() {
        return Ok(false);
    }
    let mut one = BufReader::new(one);
    let mut other = BufReader::new(other);
    loop {
        let ones = one.fill_buf()?;
        let others = other.fill_buf()?;
        let length = ones.len().min(others.len());
        if length == 0 {
            return Ok(ones.len() == others.len());
        }
        if ones[..length] != others[..length] {
            return Ok(false);
        }
        one.consume(length);
        other.consume(length);
    }
}
