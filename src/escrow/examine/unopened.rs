//! Checks a deposit from outside alone: beyond names and signatures, its recipient and its framing.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::{Examination, outside};
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::config::setup::{EnvelopeOptions, Setup};
use crate::escrow::deposit::{Deposit, Form, Part};
use crate::escrow::envelope::decrypt;
use crate::report::Reported::In;
use crate::report::{Coverage, Detail, Findings, Rule, Severity};

pub(super) static RULES: &[&Rule] = &[&ENVELOPE_ONLY];

static ENVELOPE_ONLY: Rule = Rule {
    code: "RDE_ENVELOPE_ONLY",
    severity: Severity::Note,
    statement: "With --envelope-only, the report says that the deposit was not decrypted.",
    source: "rdecheck itself",
    remedy: "",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_03)],
};

pub(super) fn check(deposit: &Deposit, setup: &Setup, examination: &mut Examination) {
    examination.is_envelope_only = true;
    examination.document = left_out();
    examination.objects = Err(left_out());
    let Form::Sealed(parts) = &deposit.form else {
        let reason = "a plain file has no envelope to check";
        examination.signatures = Coverage::Unable(reason.to_owned());
        examination.decryption = left_out();
        return;
    };
    if outside::check(parts, setup, examination).may_open {
        examination.decryption = check_message(parts, &setup.envelope, &mut examination.findings);
    }
}

fn check_message(parts: &[Part], options: &EnvelopeOptions, findings: &mut Findings) -> Coverage {
    let without_secret_keys = EnvelopeOptions {
        secret_keys: Arc::default(),
        ..options.clone()
    };
    let paths = parts.iter().filter_map(|part| part.data.as_deref());
    let coverage = decrypt::open(
        paths.collect(),
        &without_secret_keys,
        findings,
        &mut |_, _| ControlFlow::Break(()),
    );
    // The recipient is noted only if it has been checked, and nothing but the secret key is lacking.
    let has_noted_recipient = findings.any(|rule| decrypt::RULES.contains(&rule));
    if !matches!(coverage, Coverage::Unable(_)) || !has_noted_recipient {
        return coverage;
    }
    if options.agent_keys.is_empty() {
        let reason = "no --agent-key was given, so the recipient was not checked";
        return Coverage::Unable(reason.to_owned());
    }
    let note = "nothing was decrypted, so the cipher, the tar and its content were not checked";
    findings.add(&ENVELOPE_ONLY, Detail::new(note));
    left_out()
}

fn left_out() -> Coverage {
    Coverage::Inapplicable("--envelope-only does not open the deposit".to_owned())
}
