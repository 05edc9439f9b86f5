//! Composes the envelope's layers, and hands on the members of a deposit's archive.

use std::io::Read;
use std::ops::ControlFlow;

use super::plain;
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::config::setup::EnvelopeOptions;
use crate::escrow::deposit::files::file_name;
use crate::escrow::deposit::name::with_part;
use crate::escrow::deposit::{Deposit, Form};
use crate::escrow::envelope::archive::{Listing, Visitor, Walk};
use crate::escrow::envelope::decrypt;
use crate::report::Reported::{In, WarningIn};
use crate::report::{Coverage, Detail, Findings, Rule, Severity};
use crate::support::words::quote;

pub(super) static RULES: &[&Rule] = &[&INNER_NAME];

static INNER_NAME: Rule = Rule {
    code: "RDE_INNER_NAME_MISMATCH",
    severity: Severity::Error,
    statement: "The file name stored inside the OpenPGP message is the name of part S1, ending in .tar.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "Give the tar that name before encrypting it, or set the name with gpg --set-filename.",
    cases: &[In(&pdt::VERIFY), WarningIn(&rst2::RDE_03)],
};

/// What one pass over a deposit's archive came to.
pub(crate) struct Pass {
    /// How far the deposit was opened. A plain tar is open already.
    pub decryption: Coverage,
    /// Empty unless it was opened to its end.
    pub listing: Listing,
}

/// The name that the XML member must have. In a plain tar with a free name, it may have any.
pub(crate) fn xml_name(deposit: &Deposit) -> Option<String> {
    deposit
        .follows_convention()
        .then(|| inner_name(deposit, "xml"))
}

/// The names inside a deposit are those of its first part.
fn inner_name(deposit: &Deposit, extension: &str) -> String {
    format!("{}.{extension}", with_part(&deposit.stem, 1))
}

/// Gives each member of the archive to `visit`. `xml` is the name of the XML member.
pub(crate) fn visit_all(
    deposit: &Deposit,
    xml: Option<&str>,
    options: &EnvelopeOptions,
    findings: &mut Findings,
    visit: Visitor<'_>,
) -> Pass {
    let file = file_name(deposit.path());
    let mut listing = Listing::default();
    let mut of_archive = findings.fresh();
    let mut untar = |data: &mut dyn Read, findings: &mut Findings| {
        let walk = Walk {
            file: &file,
            xml,
            limits: &options.limits,
            findings,
        };
        listing = walk.run(data, visit);
        if listing.abandoned {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    let decryption = match &deposit.form {
        Form::Sealed(parts) => {
            tracing::info!("decrypting");
            let paths = parts
                .iter()
                .filter_map(|part| part.data.as_deref())
                .collect();
            decrypt::open(paths, options, findings, &mut |name, data| {
                check_inner_name(name, deposit, &mut of_archive);
                untar(data, &mut of_archive)
            })
        }
        Form::Tar(_) | Form::Xml(_) => {
            let _ = untar(
                &mut plain::open(deposit, &options.progress),
                &mut of_archive,
            );
            Coverage::Done
        }
    };
    // If the message is damaged, that is reported, and not the faults that follow from it in the tar.
    if decryption == Coverage::Done {
        findings.append(of_archive);
    } else {
        listing = Listing::default();
    }
    Pass {
        decryption,
        listing,
    }
}

/// Checks the file name that the OpenPGP message gives to its data.
fn check_inner_name(name: &str, deposit: &Deposit, findings: &mut Findings) {
    let expected = inner_name(deposit, "tar");
    if name.to_lowercase() == expected.to_lowercase() {
        return;
    }
    let actual = if name.is_empty() {
        "empty".to_owned()
    } else {
        quote(name)
    };
    let message = format!("the file name inside the message is {actual}, not {expected}");
    findings.add(
        &INNER_NAME,
        Detail::new(message).file(file_name(deposit.path())),
    );
}
