//! Reads the members of a tar, and refuses those that would be unsafe to extract.

use std::cell::Cell;
use std::collections::HashSet;
use std::io::{self, BufRead, BufReader, Read};

use tar::EntryType;

use super::{Listing, Visitor, Walk};
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::envelope::{BUFFER_SIZE, Metered};
use crate::report::Reported::{ErrorAs, In};
use crate::report::{Detail, Rule, Severity};
use crate::support::words::{number, quote};

pub(crate) static RULES: &[&Rule] = &[&MEMBER_UNSAFE];

static MEMBER_UNSAFE: Rule = Rule {
    code: "RDE_INVALID_ARCHIVE",
    severity: Severity::Error,
    statement: "The tar contains only regular files, each of them once. No path in it is absolute or goes up with \"..\".",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "Put only regular files in the tar, without a folder in their names.",
    cases: &[
        In(&pdt::VERIFY),
        ErrorAs(&rst2::RDE_04, "RDE_MISSING_FILES"),
    ],
};

/// A tar pads each member to a multiple of this size.
const BLOCK_SIZE: u64 = 512;
/// The longest path that Linux takes.
const MAX_PATH_LENGTH: usize = 4096;

// These faults of a member have a remedy of their own.
const LINK: &str = "is a link";
const TWICE: &str = "is in the archive twice";

impl Walk<'_> {
    pub(super) fn read_members(
        &mut self,
        input: &mut dyn Read,
        listing: &mut Listing,
        visit: Visitor<'_>,
    ) -> io::Result<()> {
        // The tar crate holds long names and extended headers in memory, however large they are.
        // So it may read only a little between one member's data and the next.
        let budget = Cell::new(self.limits.value_size);
        let mut archive = tar::Archive::new(Budgeted {
            input,
            budget: &budget,
        });
        let mut seen: HashSet<String> = HashSet::new();
        for (index, entry) in archive.entries()?.enumerate() {
            let entry = entry?;
            if index as u64 == self.limits.tar_members {
                let limit = number(self.limits.tar_members);
                let message = format!("the tar has more than {limit} members (limit tar-members)");
                return Err(limit_exceeded(message));
            }
            budget.set(u64::MAX);
            self.read_member(entry, &mut seen, listing, visit)?;
            if listing.abandoned {
                return Ok(());
            }
            budget.set(self.limits.value_size.saturating_add(BLOCK_SIZE));
        }
        check_only_padding_follows(archive.into_inner().input)?;
        listing.whole = true;
        Ok(())
    }

    fn read_member(
        &mut self,
        entry: tar::Entry<'_, impl Read>,
        seen: &mut HashSet<String>,
        listing: &mut Listing,
        visit: Visitor<'_>,
    ) -> io::Result<()> {
        let path = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
        let size = entry.size();
        let name = self.admit(&path, entry.header().entry_type(), seen);
        let mut data = Metered::new(entry, self.limits.expanded_size);
        if let Some(name) = name {
            let is_xml = listing.xml.is_none() && self.is_the_xml(name);
            if is_xml {
                listing.xml = Some(name.to_owned());
                self.check_xml_path(name, &path);
            }
            listing.members.push(name.to_owned());
            let mut reader = BufReader::with_capacity(BUFFER_SIZE, &mut data);
            // An error here comes from the stream, and `finish` returns its cause.
            if visit(name, is_xml, &mut reader).is_ok_and(|flow| flow.is_break()) {
                listing.abandoned = true;
                return Ok(());
            }
        }
        if data.finish()? != size {
            return Err(io::Error::other(format!("it ends inside {}", quote(&path))));
        }
        Ok(())
    }

    /// The name under which an entry is read, if it is a regular file with a harmless path.
    fn admit<'p>(
        &mut self,
        path: &'p str,
        kind: EntryType,
        seen: &mut HashSet<String>,
    ) -> Option<&'p str> {
        let name = path.trim_start_matches("./");
        let fault = match kind {
            EntryType::XGlobalHeader => return None,
            _ if path.len() > MAX_PATH_LENGTH => "has a name that is too long for a file",
            _ if !stays_inside(name) => "has a path that leads out of the archive",
            EntryType::Directory => return None,
            EntryType::Symlink | EntryType::Link => LINK,
            EntryType::Char | EntryType::Block | EntryType::Fifo => "is a device or a pipe",
            EntryType::Regular | EntryType::Continuous if seen.insert(name.to_lowercase()) => {
                return Some(name);
            }
            EntryType::Regular | EntryType::Continuous => TWICE,
            _ => "is not a regular file",
        };
        self.findings.add_of_kind(&MEMBER_UNSAFE, fault, || {
            let detail = Detail::new(format!("the member {} {fault}", quote(path))).file(self.file);
            match fault {
                LINK => detail.help("Archive the file that the link points to, as tar -h does."),
                TWICE => detail.help("Make a new tar, and add each file only once."),
                _ => detail,
            }
        });
        None
    }
}

/// Whether a relative path names something at or below the folder that it starts from.
pub(crate) fn stays_inside(path: &str) -> bool {
    let is_absolute = path.starts_with(['/', '\\']);
    let has_drive_letter = path.as_bytes().get(1) == Some(&b':');
    let goes_up = path.split(['/', '\\']).any(|step| step == "..");
    !is_absolute && !has_drive_letter && !goes_up
}

/// Some programs read on after the end marker, and would see other files than we did.
fn check_only_padding_follows(input: &mut dyn Read) -> io::Result<()> {
    let mut rest = BufReader::new(input);
    loop {
        let padding = rest.fill_buf()?;
        if padding.is_empty() {
            return Ok(());
        }
        if padding.iter().any(|byte| *byte != 0) {
            return Err(io::Error::other("data follows its end marker"));
        }
        let length = padding.len();
        rest.consume(length);
    }
}

fn limit_exceeded(message: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::QuotaExceeded, message.into())
}

/// A reader that fails once it has spent its budget of bytes. Its owner renews the budget.
struct Budgeted<'a> {
    input: &'a mut dyn Read,
    budget: &'a Cell<u64>,
}

impl Read for Budgeted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.input.read(buffer)?;
        let Some(left) = self.budget.get().checked_sub(length as u64) else {
            return Err(limit_exceeded(
                "a tar header is too long (limit value-size)",
            ));
        };
        self.budget.set(left);
        Ok(length)
    }
}
