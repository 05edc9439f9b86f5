//! Walks the tar inside a deposit as a stream. No member is ever written out or followed.

use std::cell::Cell;
use std::collections::HashSet;
use std::io::{self, BufRead, BufReader, Read};
use std::ops::ControlFlow;

use flate2::read::MultiGzDecoder;
use tar::EntryType;

use super::Metered;
use super::decrypt::too_large;
use super::parts::ENVELOPE_LIMIT;
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::deposit::magic::Magic;
use crate::escrow::deposit::name::split_extension;
use crate::report::Reported::{ErrorAs, In};
use crate::report::{Detail, Findings, Rule, Severity};
use crate::support::limits::Limits;
use crate::support::words::{clip, list, number, quote};

pub(crate) static RULES: &[&Rule] = &[
    &NOT_A_TAR,
    &MEMBER_UNSAFE,
    &XML_MISSING,
    &XML_IN_FOLDER,
    &MEMBER_DOT_SLASH,
];

static NOT_A_TAR: Rule = Rule {
    code: "RDE_INVALID_ARCHIVE",
    severity: Severity::Error,
    statement: "What is encrypted is a plain tar archive, and whole.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "Encrypt an uncompressed tar: OpenPGP does the compressing.",
    cases: &[
        In(&pdt::VERIFY),
        ErrorAs(&rst2::RDE_04, "RDE_MISSING_FILES"),
    ],
};

static MEMBER_UNSAFE: Rule = Rule {
    code: "RDE_INVALID_ARCHIVE",
    severity: Severity::Error,
    statement: "A tar holds regular files, each once, and no path that leads out of it.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "Archive the files themselves, by their bare names.",
    cases: &[
        In(&pdt::VERIFY),
        ErrorAs(&rst2::RDE_04, "RDE_MISSING_FILES"),
    ],
};

static XML_MISSING: Rule = Rule {
    code: "RDE_MISSING_FILES",
    severity: Severity::Error,
    statement: "The tar holds the XML file, named like part S1.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "Give the XML file the deposit's name before archiving it.",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_04)],
};

static XML_IN_FOLDER: Rule = Rule {
    code: "RDE_MISSING_FILES",
    severity: Severity::Error,
    statement: "The XML file is not in a subdirectory.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "Archive from inside the folder: tar -C FOLDER -cf NAME.tar NAME.xml.",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_04)],
};

static MEMBER_DOT_SLASH: Rule = Rule {
    code: "RDE_MEMBER_PATH_UNTIDY",
    severity: Severity::Warning,
    statement: "The XML member's name does not start with ./, which some agents take for a subdirectory.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "Name the files to tar instead of archiving the folder \".\".",
    cases: &[In(&pdt::VERIFY)],
};

const BLOCK: usize = 512;

/// Takes a member's name, whether it is the deposit's XML file, and its bytes.
pub(crate) type Visitor<'a> =
    &'a mut dyn FnMut(&str, bool, &mut dyn BufRead) -> io::Result<ControlFlow<()>>;

/// What an archive holds.
#[derive(Debug, Default)]
pub(crate) struct Listing {
    /// The regular files, without a leading `./`.
    pub members: Vec<String>,
    /// The member that was visited as the XML file.
    pub xml: Option<String>,
    /// Without that one, the member that was probably meant.
    pub candidate: Option<String>,
    /// Whether the archive was read to its end.
    pub whole: bool,
    /// Whether the visitor ended the walk.
    pub abandoned: bool,
}

pub(crate) struct Walk<'a> {
    /// The file to blame for a fault.
    pub file: &'a str,
    /// The XML member's name; without one, any XML file at the top will do.
    pub xml: Option<&'a str>,
    pub limits: &'a Limits,
    pub findings: &'a mut Findings,
}

impl Walk<'_> {
    /// Visits each member. What is not a plain tar is reported, and still read if it can be.
    pub fn run(mut self, input: &mut dyn Read, visit: Visitor<'_>) -> Listing {
        let mut listing = Listing::default();
        match self.stream(input, true, &mut listing, visit) {
            Ok(()) if listing.whole && listing.xml.is_none() => {
                self.report_missing_xml(&mut listing)
            }
            Ok(()) => {}
            Err(error) => {
                listing.whole = false;
                match error.kind() {
                    io::ErrorKind::FileTooLarge => {
                        self.add(&ENVELOPE_LIMIT, too_large(self.limits.expanded_size))
                    }
                    io::ErrorKind::QuotaExceeded => self.add(&ENVELOPE_LIMIT, error.to_string()),
                    _ => self.add(
                        &NOT_A_TAR,
                        format!("the tar archive is damaged: {}", clip(&error.to_string())),
                    ),
                }
            }
        }
        listing
    }

    fn stream(
        &mut self,
        input: &mut dyn Read,
        outermost: bool,
        listing: &mut Listing,
        visit: Visitor<'_>,
    ) -> io::Result<()> {
        let mut head = Vec::new();
        input.take(BLOCK as u64).read_to_end(&mut head)?;
        let (magic, mut input) = (Magic::of(&head), head.chain(input));
        if magic == Magic::Tar {
            return self.members(&mut input, listing, visit);
        }
        self.add(
            &NOT_A_TAR,
            format!(
                "the content is {}, not a plain tar archive",
                magic.describe()
            ),
        );
        match magic {
            Magic::Gzip if outermost => {
                let mut inflated =
                    Metered::new(MultiGzDecoder::new(input), self.limits.expanded_size);
                let walked = self.stream(&mut inflated, false, listing, visit);
                if listing.abandoned {
                    walked
                } else {
                    inflated.finish().and(walked)
                }
            }
            Magic::Xml => {
                let name = self.xml.unwrap_or(self.file);
                listing.abandoned = visit(name, true, &mut BufReader::new(input))?.is_break();
                (listing.xml, listing.whole) = (Some(name.to_owned()), !listing.abandoned);
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn members(
        &mut self,
        input: &mut dyn Read,
        listing: &mut Listing,
        visit: Visitor<'_>,
    ) -> io::Result<()> {
        // The tar crate holds long names and extended headers in memory, however large they are.
        let allowance = Cell::new(self.limits.value_size);
        let mut archive = tar::Archive::new(Rationed {
            input,
            allowance: &allowance,
        });
        let mut seen: HashSet<String> = HashSet::new();
        for (index, entry) in archive.entries()?.enumerate() {
            let mut entry = entry?;
            if index as u64 == self.limits.tar_members {
                return Err(exceeded(format!(
                    "the tar has more than {} members (limit tar-members)",
                    number(self.limits.tar_members)
                )));
            }
            allowance.set(u64::MAX);
            let (path, size) = (
                String::from_utf8_lossy(&entry.path_bytes()).into_owned(),
                entry.size(),
            );
            let name = self.admit(&path, entry.header().entry_type(), &mut seen);
            let mut data = Metered::new(&mut entry, self.limits.expanded_size);
            if let Some(name) = name {
                let is_xml = listing.xml.is_none() && self.is_the_xml(name);
                if is_xml {
                    listing.xml = Some(name.to_owned());
                    if name != path {
                        self.add(
                            &MEMBER_DOT_SLASH,
                            format!("the XML file is archived as {}", quote(&path)),
                        );
                    }
                }
                listing.members.push(name.to_owned());
                // An error here is the stream's, which `finish` gives with its cause.
                if visit(
                    name,
                    is_xml,
                    &mut BufReader::with_capacity(1 << 16, &mut data),
                )
                .is_ok_and(|flow| flow.is_break())
                {
                    listing.abandoned = true;
                    return Ok(());
                }
            }
            if data.finish()? != size {
                return Err(io::Error::other(format!("it ends inside {}", quote(&path))));
            }
            allowance.set(self.limits.value_size.saturating_add(BLOCK as u64));
        }
        // Some readers go on after the end marker, and would see other files than we did.
        let mut rest = BufReader::new(archive.into_inner().input);
        while let padding @ [_, ..] = rest.fill_buf()? {
            if padding.iter().any(|byte| *byte != 0) {
                return Err(io::Error::other("data follows its end marker"));
            }
            let length = padding.len();
            rest.consume(length);
        }
        listing.whole = true;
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
            _ if path.len() > 4096 => "has a name longer than any file's",
            _ if !stays_inside(name) => "has a path that leads out of the archive",
            EntryType::Directory => return None,
            EntryType::Symlink | EntryType::Link => "is a link",
            EntryType::Char | EntryType::Block | EntryType::Fifo => "is a device or a pipe",
            EntryType::Regular | EntryType::Continuous if seen.insert(name.to_lowercase()) => {
                return Some(name);
            }
            EntryType::Regular | EntryType::Continuous => "is in the archive twice",
            _ => "is not a regular file",
        };
        self.add(
            &MEMBER_UNSAFE,
            format!("the member {} {fault}", quote(path)),
        );
        None
    }

    fn is_the_xml(&self, name: &str) -> bool {
        match self.xml {
            Some(expected) => name.to_lowercase() == expected.to_lowercase(),
            None => !name.contains('/') && !name.starts_with('.') && has_xml_extension(name),
        }
    }

    fn report_missing_xml(&mut self, listing: &mut Listing) {
        let below = listing.members.iter().find(|member| {
            member
                .rsplit_once('/')
                .is_some_and(|(_, name)| self.is_the_xml(name))
        });
        let expected = self.xml.unwrap_or("XML file");
        match below {
            Some(member) => self.add(
                &XML_IN_FOLDER,
                format!("the XML file is in a subdirectory: {}", clip(member)),
            ),
            None if listing.members.is_empty() => self.add(
                &XML_MISSING,
                format!("the tar holds no {expected}: it is empty"),
            ),
            None => {
                let members = list(
                    listing.members.iter().take(3).map(|member| clip(member)),
                    "and",
                );
                let more = if listing.members.len() > 3 {
                    ", among others"
                } else {
                    ""
                };
                self.add(
                    &XML_MISSING,
                    format!("the tar holds no {expected}, but {members}{more}"),
                );
            }
        }
        listing.candidate = below
            .or(listing
                .members
                .iter()
                .find(|member| has_xml_extension(member)))
            .cloned();
    }

    fn add(&mut self, rule: &'static Rule, message: String) {
        self.findings
            .add(rule, Detail::new(message).file(self.file));
    }
}

/// Whether a relative path names something at or below the folder that it starts from.
pub(crate) fn stays_inside(path: &str) -> bool {
    !path.starts_with(['/', '\\'])
        && path.as_bytes().get(1) != Some(&b':')
        && path.split(['/', '\\']).all(|step| step != "..")
}

fn has_xml_extension(name: &str) -> bool {
    split_extension(name).1.eq_ignore_ascii_case("xml")
}

fn exceeded(message: String) -> io::Error {
    io::Error::new(io::ErrorKind::QuotaExceeded, message)
}

/// Gives out no more bytes than the allowance, which its owner tops up.
struct Rationed<'a> {
    input: &'a mut dyn Read,
    allowance: &'a Cell<u64>,
}

impl Read for Rationed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.input.read(buffer)?;
        let left = self.allowance.get().checked_sub(length as u64);
        self.allowance.set(
            left.ok_or_else(|| exceeded("a tar header is too long (limit value-size)".to_owned()))?,
        );
        Ok(length)
    }
}
