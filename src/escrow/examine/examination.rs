//! The result of examining one deposit.

use chrono::NaiveDate;

use super::fingerprint::Fingerprints;
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::config::setup::Setup;
use crate::escrow::content::{self, Manifest};
use crate::escrow::deposit::Deposit;
use crate::escrow::deposit::name::{DepositType, FileName};
use crate::escrow::deposit::timestamp::Timestamp;
use crate::escrow::rules::RuleCoverage;
use crate::report::Reported::In;
use crate::report::{Coverage, Detail, Facts, Findings, Rule, Severity};

pub(super) static RULES: &[&Rule] = &[&CRASHED];

pub(crate) static CRASHED: Rule = Rule {
    code: "RDE_CHECK_BROKE_OFF",
    severity: Severity::Error,
    statement: "The check runs to its end. If rdecheck hits an internal error, the deposit does not pass.",
    source: "rdecheck itself",
    remedy: "This is a bug in rdecheck. Please report it, with the message from standard error.",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_04)],
};

/// What was found in a deposit, and how far each of its layers could be checked.
///
/// It is the same whichever suites are chosen. A suite makes its cases from it, and lets a case pass
/// only if the case's layer was checked to its end.
pub(crate) struct Examination {
    pub subject: String,
    pub name: FileName,
    pub deposit_type: DepositType,
    pub facts: Facts,
    pub findings: Findings,
    pub manifest: Manifest,
    /// What was read of a plain deposit's files.
    pub fingerprints: Fingerprints,
    pub names: Coverage,
    pub signatures: Coverage,
    pub decryption: Coverage,
    /// Whether the XML file was read to its end.
    pub document: Coverage,
    /// How far the rules on objects got, or why they did not run.
    pub objects: Result<RuleCoverage, Coverage>,
    /// How far the registry's report was compared, if one was given for this deposit.
    pub report: Option<Coverage>,
    /// How many domains the whole registry has, if that is known.
    pub domains: Option<u64>,
    /// Whether a plain file is among the deposits that it was checked on top of.
    pub builds_on_plain_file: bool,
    /// Whether it was left unopened on purpose.
    pub is_envelope_only: bool,
}

impl Examination {
    /// The examination of a deposit of which nothing has been checked yet.
    pub(super) fn new(deposit: &Deposit, setup: &Setup) -> Self {
        let named_tld = deposit
            .name
            .tld
            .clone()
            .filter(|_| deposit.follows_convention());
        let facts = Facts {
            path: deposit.path().display().to_string(),
            size: deposit.size(),
            tld: setup.tld.clone().or(named_tld),
            ..Facts::default()
        };
        // These hold for a plain file. The check of a sealed deposit replaces them.
        let names = Coverage::Inapplicable("a plain file may have any name".to_owned());
        let signatures = if setup.expects_seal() {
            Coverage::Unable(
                "a key was given for this TLD, but this file is neither signed nor encrypted"
                    .to_owned(),
            )
        } else {
            Coverage::Inapplicable("a plain file is neither signed nor encrypted".to_owned())
        };
        let unopened = Coverage::Blocked("the deposit was not opened".to_owned());
        Self {
            subject: deposit.subject.clone(),
            name: deposit.name.clone(),
            deposit_type: deposit.claimed_type(),
            facts,
            findings: Findings::new(setup.content.max_findings),
            manifest: Manifest::default(),
            fingerprints: Fingerprints::new(),
            names,
            signatures,
            decryption: unopened.clone(),
            document: unopened.clone(),
            objects: Err(unopened),
            report: None,
            domains: None,
            builds_on_plain_file: false,
            is_envelope_only: false,
        }
    }

    /// The examination of a deposit whose check ended in a panic.
    pub fn crashed(deposit: &Deposit, setup: &Setup) -> Self {
        let message = "the check of this deposit stopped with an internal error";
        let mut examination = Self::new(deposit, setup);
        examination.leave_unchecked(Coverage::Blocked(message.to_owned()));
        examination.findings.add(&CRASHED, Detail::new(message));
        examination
    }

    /// Gives every layer the same reason for not having been checked.
    pub(super) fn leave_unchecked(&mut self, reason: Coverage) {
        self.names = reason.clone();
        self.signatures = reason.clone();
        self.decryption = reason.clone();
        self.document = reason.clone();
        self.objects = Err(reason);
    }

    pub fn watermark(&self) -> Option<Timestamp> {
        Timestamp::parse(self.manifest.watermark.as_deref()?)
    }

    /// The watermark's UTC day, or else the date in the file name.
    pub fn date(&self) -> Option<NaiveDate> {
        self.watermark().and_then(Timestamp::day).or(self.name.date)
    }

    /// How far a case on objects got, given how far its rules did. A rule that ran without some of
    /// the CSV files has not seen all objects.
    pub fn of_objects(&self, coverage: Coverage) -> Coverage {
        if coverage == Coverage::Done && self.lacks_csv_files() {
            return Coverage::Blocked("not all CSV files could be read".to_owned());
        }
        coverage
    }

    /// Why the registry could not be rebuilt, if the deposit was read and builds on others.
    pub fn gap_in_chain(&self) -> Option<&str> {
        match &self.objects.as_ref().ok()?.chain {
            Coverage::Unable(gap) => Some(gap),
            _ => None,
        }
    }

    pub(super) fn lacks_csv_files(&self) -> bool {
        content::lacks_csv_files(&self.findings)
    }
}
