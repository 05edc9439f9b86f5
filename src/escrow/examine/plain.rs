//! Opens a plain deposit, from its file or from standard input, and inflates gzipped XML.

use std::io::{self, BufRead, BufReader, Read};

use crate::escrow::cases::{pdt, rst2};
use crate::escrow::deposit::files::file_name;
use crate::escrow::deposit::gzip::Inflater;
use crate::escrow::deposit::{Deposit, gzip};
use crate::escrow::envelope::Metered;
use crate::escrow::envelope::parts::{ENVELOPE_LIMIT, Joined, UNREADABLE, too_large, unreadable};
use crate::report::Reported::{ErrorAs, In};
use crate::report::{Coverage, Detail, Findings, Rule, Severity};
use crate::support::limits::Limits;
use crate::support::progress::Progress;

pub(super) static RULES: &[&Rule] = &[&GZIP_DAMAGED];

static GZIP_DAMAGED: Rule = Rule {
    code: "RDE_INVALID_ARCHIVE",
    severity: Severity::Error,
    statement: "A gzipped XML file decompresses completely, and its checksums are right.",
    source: "RFC 1952 §2.3",
    remedy: "Compress the XML file again, and check that it was written and copied completely.",
    cases: &[
        In(&pdt::VERIFY),
        ErrorAs(&rst2::RDE_04, "RDE_MISSING_FILES"),
    ],
};

const BUFFER_SIZE: usize = 64 << 10;

/// The bytes of a plain deposit, as they are stored.
pub(super) fn open<'a>(deposit: &'a Deposit, progress: &'a Progress) -> Box<dyn Read + 'a> {
    match &deposit.pipe {
        Some(pipe) => Box::new(pipe.reader(progress)),
        None => Box::new(Joined::new(vec![deposit.path()], progress)),
    }
}

/// The XML of a plain deposit, for a reader that stops early and reports nothing.
pub(super) fn open_xml<'a>(
    deposit: &'a Deposit,
    limits: &Limits,
    progress: &'a Progress,
) -> Box<dyn BufRead + 'a> {
    let stored = open(deposit, progress);
    if is_gzipped(deposit) {
        Box::new(buffered(inflate(stored, limits)))
    } else {
        Box::new(buffered(stored))
    }
}

/// Gives the XML of a plain deposit to `read`. What that has seen counts only if the result is `Done`.
pub(super) fn read_xml(
    deposit: &Deposit,
    limits: &Limits,
    progress: &Progress,
    findings: &mut Findings,
    read: impl FnOnce(&mut dyn Read) -> io::Result<()>,
) -> Coverage {
    let mut stored = open(deposit, progress);
    let outcome = if is_gzipped(deposit) {
        let mut inflated = inflate(stored, limits);
        let outcome = read(&mut inflated);
        // If the gzip stream is damaged, that is reported, and not what it did to the XML.
        inflated.finish().and(outcome)
    } else {
        read(&mut stored)
    };
    let Err(error) = outcome else {
        return Coverage::Done;
    };
    let detail = |message: String| Detail::new(message).file(file_name(deposit.path()));
    match error.kind() {
        io::ErrorKind::FileTooLarge => {
            findings.add(&ENVELOPE_LIMIT, detail(too_large(limits.expanded_size)));
        }
        io::ErrorKind::UnexpectedEof => {
            let message = "the gzip stream ends early".to_owned();
            findings.add(&GZIP_DAMAGED, detail(message));
        }
        io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => {
            let message = format!("the gzip stream is damaged: {error}");
            findings.add(&GZIP_DAMAGED, detail(message));
        }
        _ => findings.add(&UNREADABLE, unreadable(deposit.path(), &error)),
    }
    Coverage::Blocked("the file could not be read".to_owned())
}

fn is_gzipped(deposit: &Deposit) -> bool {
    match &deposit.pipe {
        Some(pipe) => pipe.is_gzipped(),
        None => gzip::is_gzipped(deposit.path()),
    }
}

fn inflate<R: Read>(gzip: R, limits: &Limits) -> Metered<Inflater<R>> {
    Metered::new(Inflater::new(gzip), limits.expanded_size)
}

pub(super) fn buffered(input: impl Read) -> impl BufRead {
    BufReader::with_capacity(BUFFER_SIZE, input)
}
