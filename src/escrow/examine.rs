//! Runs every check on one deposit, from its names inwards. Suites then weigh what was found.

use chrono::NaiveDate;

use super::content::object::Kind;
use super::content::pseudo::{HEADER, Header, POLICY};
use super::content::{Content, Manifest};
use super::discover::{Deposit, Form, Part, file_name};
use super::envelope::{parts, signature};
use super::interfaces::report::RdeReport;
use super::moment::Moment;
use super::name::{self, Class, FileName, a_label};
use super::rules::chain::Chain;
use super::rules::{Reaches, Rules};
use super::setup::Setup;
use super::suite::Suite;
use super::unpack::unpack;
use crate::report::catalogue::content::{CSV, CSV_DEFINITION, CSV_ENCODING, CSV_FILE_MISSING, XML};
use crate::report::catalogue::envelope::{CRASHED, SIGNATURES};
use crate::report::catalogue::names::{NAMES, REVISION_NOT_RESEND, TLD_ASSUMED};
use crate::report::catalogue::rst2::NOT_FULL;
use crate::report::{Detail, Facts, Findings, Reach};

/// What was found in a deposit, and how far each layer could be checked.
pub(crate) struct Examination {
    pub subject: String,
    pub name: FileName,
    pub class: Class,
    pub facts: Facts,
    pub findings: Findings,
    pub names: Reach,
    pub signatures: Reach,
    pub decryption: Reach,
    /// Whether the XML file was read to its end.
    pub document: Reach,
    pub manifest: Manifest,
    /// How far the rules on objects got, or why they did not run.
    pub objects: Result<Reaches, Reach>,
    /// How far the registry's report was compared, if one was given for this deposit.
    pub report: Option<Reach>,
    /// That report, if it is valid.
    pub registry_report: Option<RdeReport>,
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
    if examination.objects.is_ok() && !examination.class.is_whole() {
        examination.domains = chain.domains();
    }
    if examination.class != Class::Full {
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
    let is_verified =
        examination.signatures == Reach::Done && !examination.findings.has_error(SIGNATURES);
    will_open || is_verified
}

impl Examination {
    /// The examination of a deposit whose check ended in a panic.
    pub fn crashed(deposit: &Deposit, setup: &Setup) -> Self {
        let message = "the check of this deposit broke off";
        let blocked = Reach::Blocked(message.to_owned());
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
        let watermark = self.manifest.watermark.as_deref().and_then(Moment::parse);
        watermark.and_then(Moment::day).or(self.name.date)
    }

    /// A reach of the rules on objects, cut down if they ran without some of the CSV files.
    pub fn of_objects(&self, reach: Reach) -> Reach {
        match reach {
            Reach::Done if self.lacks_csv_files() => {
                Reach::Blocked("not all CSV files could be read".to_owned())
            }
            reach => reach,
        }
    }

    pub fn new(deposit: &Deposit, setup: &Setup) -> Self {
        let plain = |what: &str| Reach::Inapplicable(format!("a plain file {what}"));
        let unopened = Reach::Blocked("the deposit was not opened".to_owned());
        let name = deposit.name();
        let is_named = name.is_conventional() || deposit.is_sealed();
        let signatures = if setup.expects_seal() {
            Reach::Unable(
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
            class: name::claimed_class(&deposit.stem()),
            facts: Facts {
                path,
                size: deposit.size(),
                tld,
                ..Facts::default()
            },
            findings: Findings::new(setup.max_findings),
            names: plain("may have any name"),
            signatures,
            decryption: unopened.clone(),
            document: unopened.clone(),
            manifest: Manifest::default(),
            objects: Err(unopened),
            report: None,
            registry_report: None,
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
        self.names = Reach::Done;
        self.signatures = Reach::Blocked("a part is missing".to_owned());
        let complete = parts::check(parts, &setup.limits, &mut self.findings);
        if parts.len() as u64 <= setup.limits.parts {
            tracing::info!(parts = parts.len(), "verifying signatures");
            self.signatures = signature::check(parts, setup, &mut self.findings);
        }
        // A deposit that has failed so far is decrypted only on request, or as ICANN's v2.0 tests do.
        let has_failed = self.findings.has_error(NAMES) || self.findings.has_error(SIGNATURES);
        complete && (!has_failed || setup.keep_going || setup.runs(Suite::Rst2))
    }

    fn inside(&mut self, deposit: &Deposit, setup: &Setup, chain: &mut Chain) {
        tracing::info!("reading the content");
        let mut rules = Rules::new(setup, chain);
        let mut content = Content::new(deposit.name(), setup, &mut rules);
        let unpacked = unpack(deposit, setup, &mut content, &mut self.findings);
        (self.decryption, self.document) = (unpacked.decryption, unpacked.files);
        if self.document == Reach::Done {
            let findings;
            (self.manifest, findings) = content.finish();
            self.findings.append(findings);
            self.class = self
                .manifest
                .class(deposit.name().class)
                .unwrap_or(self.class);
            self.note_facts(setup, &rules);
            self.check_revision();
            if !self.manifest.complete {
                self.document = Reach::Blocked("the XML could not be read to its end".to_owned());
            }
        }
        self.objects = if self.document != Reach::Done {
            Err(self.document.clone())
        } else if !setup.keep_going
            && (self.findings.has_error(XML) || self.findings.has_error(CSV))
        {
            Err(Reach::Blocked("the content is not valid".to_owned()))
        } else {
            let reaches = rules.finish(
                &self.subject,
                &self.manifest,
                self.class,
                self.facts.tld.as_deref(),
                &mut self.findings,
            );
            reaches.ok_or(Reach::Inapplicable(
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
            manifest.kind.clone(),
            manifest.watermark.clone(),
        );
        if setup.tld.is_none() && self.names != Reach::Done {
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
            for presence in manifest.present.iter().filter(|presence| {
                presence.count > 0 && ![HEADER, POLICY].contains(&&*presence.namespace)
            }) {
                let name = presence.standard.map_or(
                    if presence.local == "contents" {
                        &presence.namespace
                    } else {
                        &presence.local
                    }
                    .as_str(),
                    |(kind, _)| kind.noun(),
                );
                *facts
                    .objects
                    .entry(name.replace("IDN table", "idnTable"))
                    .or_default() += presence.count;
            }
            facts.domains_per_registrar = rules.domains_per_registrar();
            self.domains = self
                .class
                .is_whole()
                .then(|| manifest.count(Kind::Domain, None));
        }
    }
}
