//! Runs every check on one deposit, from its names inwards. Suites then judge what was found.

mod examination;
mod facts;
pub(crate) mod fingerprint;
mod inside;
pub(crate) mod members;
mod outside;
pub(crate) mod peek;
mod plain;
mod reading;
mod records;
mod sink;
#[cfg(test)]
mod tests;
mod unopened;

use std::sync::LazyLock;

pub(crate) use self::examination::{CRASHED, Examination};
pub(crate) use self::reading::file_beside;
pub(crate) use self::records::read_records;
use crate::escrow::cases::rst2;
use crate::escrow::config::setup::Setup;
use crate::escrow::deposit::files::file_name;
use crate::escrow::deposit::name::DepositType;
use crate::escrow::deposit::{Deposit, Form};
use crate::escrow::envelope::archive::Visitor;
use crate::escrow::index::Chain;
use crate::report::Reported::In;
use crate::report::{Coverage, Detail, Rule, Severity};
use crate::support::parallel;

/// The rules of this folder, by the file that checks them.
pub(crate) static CATALOGUE: &[&[&Rule]] = &[
    facts::RULES,
    inside::RULES,
    examination::RULES,
    RULES,
    members::RULES,
    plain::RULES,
    unopened::RULES,
];

static RULES: &[&Rule] = &[&NOT_FULL];

static NOT_FULL: Rule = Rule {
    code: "RDE_INVALID_FILENAME",
    severity: Severity::Error,
    statement: "The deposit under test is a full one.",
    source: "ICANN RST v2.0, rde-01",
    remedy: "Submit a full deposit to this test.",
    cases: &[In(&rst2::RDE_01)],
};

/// Examines a deposit on top of `chain`, and adds it to that.
pub(crate) fn examine(deposit: &Deposit, setup: &Setup, chain: &mut Chain) -> Examination {
    let _span = tracing::info_span!("deposit", subject = ?deposit.subject).entered();
    let mut examination = Examination::new(deposit, setup);
    if deposit.is_arriving {
        examination.leave_unchecked(Coverage::Unable(
            "it is still arriving: a file is younger than --settle".to_owned(),
        ));
    } else if setup.envelope_only {
        unopened::check(deposit, setup, &mut examination);
    } else {
        // No other thread can help with a signature, so one compiles the schemas meanwhile.
        let (may_open, _) = parallel::both(
            || check_outside(deposit, setup, &mut examination),
            || LazyLock::force(&setup.content.schema),
        );
        if may_open {
            inside::check(deposit, setup, chain, &mut examination);
        }
    }
    if let Some(pipe) = &deposit.pipe {
        examination.facts.size = pipe.size();
    }

    if examination.objects.is_err() {
        chain.interrupt(&deposit.subject);
    } else if examination.lacks_csv_files() {
        chain.distrust_last();
    }
    if examination.objects.is_ok() && !examination.deposit_type.is_whole() {
        examination.domains = chain.domains();
    }
    if examination.lacks_csv_files() {
        examination.domains = None;
    }
    examination.facts.registry_domains = examination.domains;
    if examination.deposit_type != DepositType::Full {
        let detail = Detail::new("the deposit is not a full one").file(file_name(deposit.path()));
        examination.findings.add(&NOT_FULL, detail);
    }
    examination
}

/// Examines a deposit's envelope, and gives the members of its tar to `visit` unchecked.
///
/// What `visit` has seen is whole only if the examination's `document` is done.
pub(crate) fn examine_envelope(
    deposit: &Deposit,
    setup: &Setup,
    visit: Visitor<'_>,
) -> Examination {
    let _span = tracing::info_span!("deposit", subject = ?deposit.subject).entered();
    let mut examination = Examination::new(deposit, setup);
    if check_outside(deposit, setup, &mut examination) {
        let xml = members::xml_name(deposit);
        let findings = &mut examination.findings;
        let pass = members::visit_all(deposit, xml.as_deref(), &setup.envelope, findings, visit);
        examination.decryption = pass.decryption;
        if pass.listing.whole {
            examination.document = Coverage::Done;
        }
    }
    examination
}

/// Checks the names, parts and signatures, if there are any. Returns whether to open the deposit.
fn check_outside(deposit: &Deposit, setup: &Setup, examination: &mut Examination) -> bool {
    match &deposit.form {
        Form::Sealed(parts) => outside::check(parts, setup, examination).may_open,
        Form::Tar(_) | Form::Xml(_) => true,
    }
}
