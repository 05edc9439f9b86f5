//! Approves the transfer of the registrar's own domain, if the registry lets it.

use crate::epp::protocol::commands::domain::TransferOperation;
use crate::epp::suites::icann::case::{Case, Lines, Sections, Work};
use crate::epp::suites::icann::domain::TRANSFER_KEYS;
use crate::epp::suites::icann::inputs::CaseInputs;
use crate::epp::suites::icann::keys::Keys;
use crate::epp::suites::icann::transform::{Inapplicable, Transform};

pub(super) static CASE: Case = Case {
    name: "DomTransfer02",
    summary: "Approve a domain's transfer",
    sections: Sections {
        rst: Some(14),
        pdt: Some(8),
        tldsrs: Some(30),
        srsgw: Some(47),
    },
    keys: &[
        Keys::Own(&["Approve"]),
        Keys::Own(TRANSFER_KEYS),
        Keys::Extensions,
    ],
    work: Work::Transform(build),
    template: TEMPLATE,
    sandbox_inputs: SANDBOX_INPUTS,
};

fn build(inputs: &mut CaseInputs<'_>) -> Result<Transform, Inapplicable> {
    let key = inputs.key("Approve");
    // A name without the flag more likely means a forgotten flag than a case to skip.
    let applies = inputs
        .settings
        .peek_flag(&key)
        .unwrap_or(inputs.has("Name"));
    if !applies {
        return Err(Inapplicable(format!("{key} is not yes")));
    }
    // The case applies, so a flag that is missing or is neither yes nor no is a fault.
    inputs.require("Approve");
    inputs.flag("Approve");
    Ok(inputs.transfer(TransferOperation::Approve))
}

const TEMPLATE: Lines = Lines::new(
    r#"
# Approve the transfer of your own domain, which another registrar has requested.
# With "no" the case is skipped, and the name may stay blank.
{Epp}DomTransfer02Approve = "yes"
{Epp}DomTransfer02Name = ""
# {Epp}DomTransfer02AuthInfo = { env = "EPP_AUTH_INFO" }
"#,
);

const SANDBOX_INPUTS: Lines = Lines::new(
    r#"
{Epp}DomTransfer02Approve = "yes"
{Epp}DomTransfer02Name = "outgoing.example"
"#,
);
