//! Runs every check on one deposit, from its names inwards. Suites then judge what was found.

mod examination;
mod facts;
mod inside;
pub(crate) mod members;
mod outside;
pub(crate) mod peek;
mod reading;
mod sink;

pub(crate) use self::examination::{CRASHED, Examination};
pub(crate) use self::reading::file_beside;
use crate::escrow::cases::rst2;
use crate::escrow::config::setup::Setup;
use crate::escrow::deposit::files::file_name;
use crate::escrow::deposit::name::DepositType;
use crate::escrow::deposit::{Deposit, Form};
use crate::escrow::index::Chain;
use crate::report::Reported::In;
use crate::report::{Detail, Rule, Severity};

/// The rules of this folder, by the file that checks them.
pub(crate) static CATALOGUE: &[&[&Rule]] = &[
    facts::RULES,
    inside::RULES,
    examination::RULES,
    RULES,
    members::RULES,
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
    let may_open = match &deposit.form {
        Form::Sealed(parts) => outside::check(parts, setup, &mut examination).may_open,
        Form::Tar(_) | Form::Xml(_) => true,
    };
    if may_open {
        inside::check(deposit, setup, chain, &mut examination);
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
        let detail = Detail::new("the deposit is not a full one").file(file_name(deposit.path()));
        examination.findings.add(&NOT_FULL, detail);
    }
    examination
}
