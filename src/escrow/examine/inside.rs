//! Checks what a deposit holds: its files by the profile, and its objects by the rules.

use super::reading::read_files;
use super::sink::RecordSink;
use super::{Examination, facts};
use crate::escrow::cases::pdt;
use crate::escrow::config::setup::Setup;
use crate::escrow::content::{self, Content};
use crate::escrow::deposit::Deposit;
use crate::escrow::index::Chain;
use crate::escrow::rules::{RuleCoverage, Rules};
use crate::report::Reported::In;
use crate::report::{Coverage, Rule, Severity};

pub(super) static RULES: &[&Rule] = &[&REVISION_NOT_RESEND];

static REVISION_NOT_RESEND: Rule = Rule {
    code: "RDE_REVISION_DIFFERS_FROM_RESEND",
    severity: Severity::Warning,
    statement: "The revision in the file name equals the deposit's resend attribute. A missing resend counts as 0.",
    source: "RFC 8909 §5.1",
    remedy: "When you make a deposit again, increase both resend and the revision in the file name.",
    cases: &[In(&pdt::CONTENT)],
};

pub(super) fn check(
    deposit: &Deposit,
    setup: &Setup,
    chain: &mut Chain,
    examination: &mut Examination,
) {
    tracing::info!("reading the content");
    let rules = setup
        .rules
        .as_ref()
        .map(|options| Rules::new(options, &setup.content.schema, chain));
    let mut sink = RecordSink::new(rules);
    let mut content = Content::new(deposit.name.clone(), &setup.content, &mut sink);
    let opened = read_files(deposit, setup, &mut content, &mut examination.findings);
    examination.decryption = opened.decryption;
    examination.document = opened.files;
    examination.fingerprints = opened.fingerprints;

    // If the envelope is damaged, that is reported, and not what its garbled content seemed to be.
    if examination.document == Coverage::Done {
        let (manifest, findings) = content.finish();
        examination.findings.append(findings);
        if let Some(deposit_type) = manifest.deposit_type(deposit.name.deposit_type) {
            examination.deposit_type = deposit_type;
        }
        examination.manifest = manifest;
        facts::note(setup, examination);
        check_revision(examination);
        if examination.manifest.complete {
            examination.facts.domains_per_registrar = sink.domains.totals();
        } else {
            examination.document =
                Coverage::Blocked("the XML could not be read to its end".to_owned());
        }
    }
    examination.objects = check_objects(sink.rules, setup, examination);
}

/// Runs the rules that need all objects, if the content is fit for them.
fn check_objects(
    rules: Option<Rules<'_>>,
    setup: &Setup,
    examination: &mut Examination,
) -> Result<RuleCoverage, Coverage> {
    if examination.document != Coverage::Done {
        return Err(examination.document.clone());
    }
    if !setup.keep_going && content::is_invalid(&examination.findings) {
        return Err(Coverage::Blocked("the content is not valid".to_owned()));
    }
    let coverage = rules.and_then(|rules| {
        rules.finish(
            &examination.subject,
            &examination.manifest,
            examination.deposit_type,
            examination.facts.tld.as_deref(),
            &mut examination.findings,
        )
    });
    coverage.ok_or_else(|| Coverage::Inapplicable("no chosen suite checks the objects".to_owned()))
}

fn check_revision(examination: &mut Examination) {
    let manifest = &examination.manifest;
    let resend = manifest.resend;
    if let Some(revision) = examination.name.revision
        && revision != resend
        && manifest.id.is_some()
    {
        let message = format!("resend is {resend}, but the file name says R{revision}");
        examination
            .findings
            .add(&REVISION_NOT_RESEND, manifest.at(manifest.line, message));
    }
}
