//! Walks the tar inside a deposit as a stream. No member is ever written out or followed.

pub(super) mod members;
pub(super) mod xml_member;

use std::io::{self, BufRead, BufReader, Read};
use std::ops::ControlFlow;

use flate2::read::MultiGzDecoder;

pub(crate) use self::members::stays_inside;
use super::Metered;
use super::parts::{ENVELOPE_LIMIT, too_large};
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::deposit::magic::Magic;
use crate::report::Reported::{ErrorAs, In};
use crate::report::{Detail, Findings, Rule, Severity};
use crate::support::limits::Limits;
use crate::support::words::clip;

pub(crate) static RULES: &[&Rule] = &[&NOT_A_TAR];

static NOT_A_TAR: Rule = Rule {
    code: "RDE_INVALID_ARCHIVE",
    severity: Severity::Error,
    statement: "The encrypted data is a complete, uncompressed tar archive.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "Encrypt an uncompressed tar. OpenPGP compresses it for you.",
    cases: &[
        In(&pdt::VERIFY),
        ErrorAs(&rst2::RDE_04, "RDE_MISSING_FILES"),
    ],
};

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
    /// If there was no XML file, the member that was probably meant to be it.
    pub candidate: Option<String>,
    /// Whether the archive was read to its end.
    pub whole: bool,
    /// Whether the visitor ended the walk.
    pub abandoned: bool,
}

/// One pass over an archive.
pub(crate) struct Walk<'a> {
    /// The file to blame for a fault.
    pub file: &'a str,
    /// The XML member's name. Without one, any XML file at the top will do.
    pub xml: Option<&'a str>,
    pub limits: &'a Limits,
    pub findings: &'a mut Findings,
}

/// Whether a stream is the input itself, or was inflated from it. Only one gzip layer is undone.
#[derive(Clone, Copy, PartialEq)]
enum Layer {
    Outermost,
    Inflated,
}

impl Walk<'_> {
    /// Visits each member. What is not a plain tar is reported, and still read if it can be.
    pub fn run(mut self, input: &mut dyn Read, visit: Visitor<'_>) -> Listing {
        let mut listing = Listing::default();
        if let Err(error) = self.read(input, Layer::Outermost, &mut listing, visit) {
            listing.whole = false;
            self.report_error(&error);
        }
        if listing.whole && listing.xml.is_none() {
            listing.candidate = self.report_missing_xml(&listing.members);
        }
        listing
    }

    fn read(
        &mut self,
        input: &mut dyn Read,
        layer: Layer,
        listing: &mut Listing,
        visit: Visitor<'_>,
    ) -> io::Result<()> {
        let mut head = Vec::new();
        input.take(Magic::HEAD_SIZE as u64).read_to_end(&mut head)?;
        let magic = Magic::of(&head);
        let mut input = head.chain(input);
        if magic == Magic::Tar {
            return self.read_members(&mut input, listing, visit);
        }
        let content = magic.describe();
        let message = format!("the content is {content}, not a plain tar archive");
        self.add(&NOT_A_TAR, message);
        match magic {
            Magic::Gzip if layer == Layer::Outermost => self.read_gzip(&mut input, listing, visit),
            Magic::Xml => self.read_bare_xml(&mut input, listing, visit),
            _ => Ok(()),
        }
    }

    fn read_gzip(
        &mut self,
        input: &mut dyn Read,
        listing: &mut Listing,
        visit: Visitor<'_>,
    ) -> io::Result<()> {
        let mut inflated = Metered::new(MultiGzDecoder::new(input), self.limits.expanded_size);
        let outcome = self.read(&mut inflated, Layer::Inflated, listing, visit);
        if !listing.abandoned {
            // If the gzip stream is damaged, that is reported, and not what it did to the tar.
            inflated.finish()?;
        }
        outcome
    }

    /// Reads an XML file that has no tar around it as if it were the only member.
    fn read_bare_xml(
        &self,
        input: &mut dyn Read,
        listing: &mut Listing,
        visit: Visitor<'_>,
    ) -> io::Result<()> {
        let name = self.xml.unwrap_or(self.file);
        let is_xml = true;
        listing.abandoned = visit(name, is_xml, &mut BufReader::new(input))?.is_break();
        listing.xml = Some(name.to_owned());
        listing.whole = !listing.abandoned;
        Ok(())
    }

    fn report_error(&mut self, error: &io::Error) {
        match error.kind() {
            io::ErrorKind::FileTooLarge => {
                self.add(&ENVELOPE_LIMIT, too_large(self.limits.expanded_size));
            }
            io::ErrorKind::QuotaExceeded => self.add(&ENVELOPE_LIMIT, error.to_string()),
            _ => {
                let message = format!("the tar archive is damaged: {}", clip(&error.to_string()));
                self.add(&NOT_A_TAR, message);
            }
        }
    }

    fn add(&mut self, rule: &'static Rule, message: String) {
        self.findings
            .add(rule, Detail::new(message).file(self.file));
    }
}
