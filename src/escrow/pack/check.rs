//! Checks a deposit before it is packed, and finds the name that its content gives it.

use std::path::Path;

use super::Packing;
use crate::escrow::config::Suite;
use crate::escrow::config::setup::Setup;
use crate::escrow::deposit::files::file_name;
use crate::escrow::deposit::name::{self, DepositType, FileName};
use crate::escrow::deposit::name_rules::{self, Expected};
use crate::escrow::deposit::tld::a_label;
use crate::escrow::deposit::{Deposit, Form};
use crate::escrow::examine::Examination;
use crate::escrow::suites;
use crate::escrow::validate::examine_on_top;
use crate::report::{Coverage, Report};

pub(super) struct Checked {
    pub report: Report,
    pub examination: Examination,
    /// The stem of part S1, if the deposit says enough for one.
    pub stem: Option<String>,
}

/// `archive` holds the earlier deposits of its chain, if any were given.
pub(super) fn check(xml: &Path, archive: &[Deposit], packing: &Packing, setup: &Setup) -> Checked {
    // The names come from the content, so the name that the file has now is of no account.
    let deposit = Deposit {
        subject: file_name(xml),
        name: FileName {
            deposit_type: packing.thin.then_some(DepositType::Thin),
            revision: packing.revision,
            ..FileName::default()
        },
        ..Deposit::new(Form::Xml(xml.to_owned()))
    };
    // The file is read once to check it, and once to pack it.
    setup.progress().expect(2 * deposit.size());
    let mut examination = examine_on_top(&deposit, archive, setup);

    let stem = stem_of(&examination, packing);
    if let Some(stem) = &stem {
        let expected = Expected {
            extension: "ryde",
            tld: setup.tld.as_deref(),
            today: setup.clock.today(),
        };
        name_rules::check(&format!("{stem}.ryde"), expected, &mut examination.findings);
        examination.names = Coverage::Done;
    }

    // Whatever else is asked for, nothing is packed that its schemas reject.
    let mut setup = setup.clone();
    setup.suites.push(Suite::Pdt);
    if !matches!(
        examination.deposit_type,
        DepositType::Full | DepositType::Diff
    ) {
        setup.suites.push(Suite::Integrity);
    }
    let run = suites::run(&examination, &setup);
    Checked {
        report: Report::new(vec![run], setup.progress().is_cancelled()),
        examination,
        stem,
    }
}

fn stem_of(examination: &Examination, packing: &Packing) -> Option<String> {
    let manifest = &examination.manifest;
    let tld = a_label(manifest.headers.first()?.tld()?)?;
    let date = name::day(manifest.watermark.as_ref()?.get(.."YYYY-MM-DD".len())?)?;
    let deposit_type = if packing.thin {
        "thin".to_owned()
    } else {
        examination.deposit_type.attribute().to_lowercase()
    };
    let revision = packing.revision.unwrap_or(manifest.resend);
    Some(format!("{tld}_{date}_{deposit_type}_S1_R{revision}"))
}
