//! Runs every check on one deposit, from its names inwards. Suites then weigh what was found.

pub(crate) mod peek;
pub(crate) mod unpack;

use chrono::NaiveDate;

use self::unpack::unpack;
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::config::setup::Setup;
use crate::escrow::content::csv::definition::CSV_DEFINITION;
use crate::escrow::content::csv::stream::CSV_ENCODING;
use crate::escrow::content::metadata::{HEADER, Header, POLICY};
use crate::escrow::content::object::Kind;
use crate::escrow::content::{self, CSV_FILE_MISSING, Content, Manifest};
use crate::escrow::deposit::discover::{Deposit, Form, Part, file_name};
use crate::escrow::deposit::name::{self, DepositType, FileName, a_label};
use crate::escrow::deposit::timestamp::Timestamp;
use crate::escrow::envelope::{parts, signature};
use crate::escrow::rules::chain::Chain;
use crate::escrow::rules::{RuleCoverage, Rules};
use crate::report::Reported::In;
use crate::report::{Coverage, Detail, Facts, Findings, Rule, Severity};

/// The rules of this folder, by the file that checks them.
pub(crate) static CATALOGUE: &[&[&Rule]] = &[RULES, unpack::RULES];

pub(crate) static RULES: &[&Rule] = &[&TLD_ASSUMED, &REVISION_NOT_RESEND, &CRASHED, &NOT_FULL];

static TLD_ASSUMED: Rule = Rule {
    code: "RDE_TLD_ASSUMED",
    severity: Severity::Note,
    statement: "Without --tld, the deposit's own TLD is taken as the expected one.",
    source: "ICANN PDT, DataEscrowFileName01 step 1",
    remedy: "",
    cases: &[In(&pdt::FILE_NAME), In(&rst2::RDE_01)],
};

static REVISION_NOT_RESEND: Rule = Rule {
    code: "RDE_REVISION_DIFFERS_FROM_RESEND",
    severity: Severity::Warning,
    statement: "The revision in the file name is the deposit's resend attribute, which is 0 if it is left out.",
    source: "RFC 8909 §5.1",
    remedy: "When a deposit is made again, raise resend and the revision together.",
    cases: &[In(&pdt::CONTENT)],
};

pub(crate) static CRASHED: Rule = Rule {
    code: "RDE_CHECK_BROKE_OFF",
    severity: Severity::Error,
    statement: "A check that ends in an internal error is never taken for a pass.",
    source: "rdecheck itself",
    remedy: "This is a fault of rdecheck: please report it, with the message on standard error.",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_04)],
};

static NOT_FULL: Rule = Rule {
    code: "RDE_INVALID_FILENAME",
    severity: Severity::Error,
    statement: "The deposit under test is a full one.",
    source: "ICANN RST v2.0, rde-01",
    remedy: "Submit a full deposit to this test.",
    cases: &[In(&rst2::RDE_01)],
};

/// What was found in a deposit, and how far each layer could be checked.
pub(crate) struct Examination {
    pub subject: String,
    pub name: FileName,
    pub deposit_type: DepositType,
    pub facts: Facts,
    pub findings: Findings,
    pub names: Coverage,
    pub signatures: Coverage,
    pub decryption: Coverage,
    /// Whether the XML file was read to its end.
    pub document: Coverage,
    pub manifest: Manifest,
    /// How far the rules on objects got, or why they did not run.
    pub objects: Result<RuleCoverage, Coverage>,
    /// How far the registry's report was compared, if one was given for this deposit.
    pub report: Option<Coverage>,

    /// How many domains the whole registry has, if that is known.
    pub domains: Option<u64>,
    /// Whether a plain file is among the deposits that it was checked on top of.
    pub builds_on_plain_file: bool,
}

/// Examines a deposit on top of `chain`, and adds it to that.
pub(crate) fn examine(deposit: &Deposit, setup: &Setup, chain: &mut Chain) -> Examination {
    let _span = tracing::info_span!("deposit", subject = ?deposit.subject).entered();
    let mut examination = Examination::new(deposit, setup);
    let may_open = match &deposit.form {
        Form::Sealed(parts) => examination.outside(parts, setup),
        Form::Tar(_) | Form::Xml(_) => true,
    };
    if may_open {
        examination.inside(deposit, setup, chain);
    }
    if examination.objects.is_err() {
        chain.interrupt(&deposit.subject);
    } else if examination.lacks_csv_files() {
        chain.distrust_last();
    }
    if examination.objects.is_ok() && !examination.deposit_type.is_whole() {
        examination.domains = chain.domains();
    }
    if examination.deposit_type != DepositType::Full {
        examination.findings.add(
            &NOT_FULL,
            Detail::new("the deposit is not a full one").file(file_name(deposit.path())),
        );
    }
    examination
}

/// Whether a secret key may be applied to a deposit ahead of its examination.
///
/// That takes a good signature, unless the examination itself will open the deposit without one.
pub(crate) fn may_decrypt(deposit: &Deposit, setup: &Setup) -> bool {
    let Form::Sealed(parts) = &deposit.form else {
        return true;
    };
    let mut examination = Examination::new(deposit, setup);
    let will_open = examination.outside(parts, setup);
    let is_verified = examination.signatures == Coverage::Done
        && !examination.findings.has_error(signature::RULES);
    will_open || is_verified
}

impl Examination {
    /// The examination of a deposit whose check ended in a panic.
    pub fn crashed(deposit: &Deposit, setup: &Setup) -> Self {
        let message = "the check of this deposit broke off";
        let blocked = Coverage::Blocked(message.to_owned());
        let mut examination = Self {
            names: blocked.clone(),
            signatures: blocked.clone(),
            decryption: blocked.clone(),
            document: blocked.clone(),
            objects: Err(blocked),
            ..Self::new(deposit, setup)
        };
        examination.findings.add(&CRASHED, Detail::new(message));
        examination
    }

    /// The watermark's UTC day, or else the date in the file name.
    pub fn date(&self) -> Option<NaiveDate> {
        let watermark = self
            .manifest
            .watermark
            .as_deref()
            .and_then(Timestamp::parse);
        watermark.and_then(Timestamp::day).or(self.name.date)
    }

    /// A reach of the rules on objects, cut down if they ran without some of the CSV files.
    pub fn of_objects(&self, coverage: Coverage) -> Coverage {
        match coverage {
            Coverage::Done if self.lacks_csv_files() => {
                Coverage::Blocked("not all CSV files could be read".to_owned())
            }
            coverage => coverage,
        }
    }

    pub fn new(deposit: &Deposit, setup: &Setup) -> Self {
        let plain = |what: &str| Coverage::Inapplicable(format!("a plain file {what}"));
        let unopened = Coverage::Blocked("the deposit was not opened".to_owned());
        let name = deposit.name();
        let is_named = name.is_conventional() || deposit.is_sealed();
        let signatures = if setup.expects_seal() {
            Coverage::Unable(
                "the TLD has a key, but this file is neither signed nor encrypted".to_owned(),
            )
        } else {
            plain("is neither signed nor encrypted")
        };
        let (path, tld) = (
            deposit.path().display().to_string(),
            setup.tld.clone().or(name.tld.clone().filter(|_| is_named)),
        );
        Self {
            subject: deposit.subject.clone(),
            name,
            deposit_type: name::claimed_type(&deposit.stem()),
            facts: Facts {
                path,
                size: deposit.size(),
                tld,
                ..Facts::default()
            },
            findings: Findings::new(setup.content.max_findings),
            names: plain("may have any name"),
            signatures,
            decryption: unopened.clone(),
            document: unopened.clone(),
            manifest: Manifest::default(),
            objects: Err(unopened),
            report: None,

            domains: None,
            builds_on_plain_file: false,
        }
    }

    fn lacks_csv_files(&self) -> bool {
        self.findings
            .has_error(&[&CSV_FILE_MISSING, &CSV_DEFINITION, &CSV_ENCODING])
    }

    /// Checks names, parts and signatures. Tells whether to open the deposit.
    fn outside(&mut self, parts: &[Part], setup: &Setup) -> bool {
        for part in parts {
            for (path, extension) in [(&part.data, "ryde"), (&part.signature, "sig")] {
                if let Some(path) = path {
                    name::check(
                        &file_name(path),
                        extension,
                        setup.tld.as_deref(),
                        setup.clock.today(),
                        &mut self.findings,
                    );
                }
            }
        }
        if let (None, Some(tld)) = (&setup.tld, &self.facts.tld) {
            self.findings.add(
                &TLD_ASSUMED,
                Detail::new(format!(
                    "no --tld was given, so the file name's TLD is taken: {tld}"
                )),
            );
        }
        self.names = Coverage::Done;
        self.signatures = Coverage::Blocked("a part is missing".to_owned());
        let complete = parts::check(parts, &setup.envelope.limits, &mut self.findings);
        if parts.len() as u64 <= setup.envelope.limits.parts {
            tracing::info!(parts = parts.len(), "verifying signatures");
            self.signatures = signature::check(parts, &setup.envelope, &mut self.findings);
        }
        // A deposit that has failed so far is decrypted only on request, or as ICANN's v2.0 tests do.
        let has_failed =
            self.findings.has_error(name::RULES) || self.findings.has_error(signature::RULES);
        complete && (!has_failed || setup.opens_failed_deposits())
    }

    fn inside(&mut self, deposit: &Deposit, setup: &Setup, chain: &mut Chain) {
        tracing::info!("reading the content");
        let mut rules = Rules::new(setup.rules.as_ref(), &setup.content.schema, chain);
        let mut content = Content::new(deposit.name(), &setup.content, &mut rules);
        let unpacked = unpack(deposit, setup, &mut content, &mut self.findings);
        (self.decryption, self.document) = (unpacked.decryption, unpacked.files);
        if self.document == Coverage::Done {
            let findings;
            (self.manifest, findings) = content.finish();
            self.findings.append(findings);
            self.deposit_type = self
                .manifest
                .deposit_type(deposit.name().deposit_type)
                .unwrap_or(self.deposit_type);
            self.note_facts(setup, &rules);
            self.check_revision();
            if !self.manifest.complete {
                self.document =
                    Coverage::Blocked("the XML could not be read to its end".to_owned());
            }
        }
        self.objects = if self.document != Coverage::Done {
            Err(self.document.clone())
        } else if !setup.keep_going && content::is_invalid(&self.findings) {
            Err(Coverage::Blocked("the content is not valid".to_owned()))
        } else {
            let rule_coverage = rules.finish(
                &self.subject,
                &self.manifest,
                self.deposit_type,
                self.facts.tld.as_deref(),
                &mut self.findings,
            );
            rule_coverage.ok_or(Coverage::Inapplicable(
                "no chosen suite checks the objects".to_owned(),
            ))
        };
    }

    fn check_revision(&mut self) {
        let manifest = &self.manifest;
        if let Some(revision) = self.name.revision
            && revision != manifest.resend
            && manifest.id.is_some()
        {
            let message = format!(
                "resend is {}, but the file name says R{revision}",
                manifest.resend
            );
            self.findings
                .add(&REVISION_NOT_RESEND, manifest.at(manifest.line, message));
        }
    }

    fn note_facts(&mut self, setup: &Setup, rules: &Rules<'_>) {
        let (manifest, facts) = (&self.manifest, &mut self.facts);
        (facts.id, facts.deposit_type, facts.watermark) = (
            manifest.id.clone(),
            manifest.type_attribute.clone(),
            manifest.watermark.clone(),
        );
        if setup.tld.is_none() && self.names != Coverage::Done {
            let source = if facts.tld.is_some() {
                "file name"
            } else {
                "header"
            };
            facts.tld = facts.tld.take().or_else(|| {
                a_label(
                    manifest
                        .headers
                        .first()
                        .and_then(Header::tld)?
                        .trim_matches('.'),
                )
            });
            if let Some(tld) = &facts.tld {
                self.findings.add(
                    &TLD_ASSUMED,
                    Detail::new(format!(
                        "no --tld was given, so the {source}'s TLD is taken: {tld}"
                    )),
                );
            }
        }
        if manifest.complete {
            for object_type in manifest.object_types.iter().filter(|object_type| {
                object_type.count > 0 && ![HEADER, POLICY].contains(&&*object_type.namespace)
            }) {
                let name = object_type.standard.map_or(
                    if object_type.local == "contents" {
                        &object_type.namespace
                    } else {
                        &object_type.local
                    }
                    .as_str(),
                    |standard| standard.kind.noun(),
                );
                *facts
                    .objects
                    .entry(name.replace("IDN table", "idnTable"))
                    .or_default() += object_type.count;
            }
            facts.domains_per_registrar = rules.domains_per_registrar();
            self.domains = self
                .deposit_type
                .is_whole()
                .then(|| manifest.count(Kind::Domain, None));
        }
    }
}
