//! Runs every check on one deposit, from its names inwards. Suites then weigh what was found.

use super::content::Content;
use super::discover::{Deposit, Form, Part, file_name};
use super::envelope::{parts, signature};
use super::name::{self, Class};
use super::setup::Setup;
use super::unpack::unpack;
use crate::report::catalogue::envelope::SIGNATURES;
use crate::report::catalogue::names::{NAMES, TLD_ASSUMED};
use crate::report::{Detail, Facts, Findings, Reach};

/// What was found in a deposit, and how far each layer could be checked.
pub(crate) struct Examination {
    pub subject: String,
    pub class: Class,
    pub facts: Facts,
    pub findings: Findings,
    pub names: Reach,
    pub signatures: Reach,
    pub decryption: Reach,
    /// Whether the XML file was read, well-formed or not.
    pub files: Reach,
    /// Whether it was read to its end.
    pub document: Reach,
}

pub(crate) fn examine(deposit: &Deposit, setup: &Setup) -> Examination {
    let _span = tracing::info_span!("deposit", subject = ?deposit.subject).entered();
    let mut examination = Examination::new(deposit, setup);
    if let Form::Sealed(parts) = &deposit.form
        && !examination.outside(parts, setup)
    {
        return examination;
    }
    tracing::info!("reading the content");
    let mut content = Content::new(deposit.name(), setup);
    let unpacked = unpack(deposit, setup, &mut content, &mut examination.findings);
    (examination.decryption, examination.files) = (unpacked.decryption, unpacked.files);
    examination.document = examination.files.clone();
    if examination.files == Reach::Done {
        examination.inside(deposit, content);
    }
    examination
}

impl Examination {
    fn new(deposit: &Deposit, setup: &Setup) -> Self {
        let plain = |what: &str| Reach::Inapplicable(format!("a plain file {what}"));
        let unopened = Reach::Blocked("the deposit was not opened".to_owned());
        let (path, tld) = (deposit.path().display().to_string(), setup.tld.clone().or(deposit.name().tld));
        Self {
            subject: deposit.subject.clone(),
            class: name::claimed_class(&deposit.stem()),
            facts: Facts { path, size: deposit.size(), tld, ..Facts::default() },
            findings: Findings::new(setup.max_findings),
            names: plain("may have any name"),
            signatures: plain("is neither signed nor encrypted"),
            decryption: unopened.clone(),
            files: unopened.clone(),
            document: unopened,
        }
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
                        setup.today,
                        &mut self.findings,
                    );
                }
            }
        }
        if let (None, Some(tld)) = (&setup.tld, &self.facts.tld) {
            self.findings.add(
                &TLD_ASSUMED,
                Detail::new(format!("no --tld was given, so the file name's TLD is taken: {tld}")),
            );
        }
        self.names = Reach::Done;
        self.signatures = Reach::Blocked("a part is missing".to_owned());
        let complete = parts::check(parts, &setup.limits, &mut self.findings);
        if parts.len() as u64 <= setup.limits.parts {
            tracing::info!(parts = parts.len(), "verifying signatures");
            self.signatures = signature::check(parts, setup, &mut self.findings);
        }
        // What nobody has vouched for is not decrypted unless the user asks.
        complete
            && (setup.keep_going || !(self.findings.has_error(NAMES) || self.findings.has_error(SIGNATURES)))
    }

    fn inside(&mut self, deposit: &Deposit, content: Content<'_>) {
        let (manifest, findings) = content.finish();
        self.findings.append(findings);
        if !manifest.complete {
            self.document = Reach::Blocked("the XML could not be read to its end".to_owned());
        }
        self.class = manifest.class(deposit.name().class).unwrap_or(self.class);
        (self.facts.id, self.facts.deposit_type, self.facts.watermark) =
            (manifest.id, manifest.kind, manifest.watermark);
    }
}
