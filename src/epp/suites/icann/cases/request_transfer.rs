//! Requests the transfer of another registrar's domain.

use crate::epp::protocol::commands::domain::TransferOperation;
use crate::epp::suites::icann::case::{Case, Lines, Sections, Work};
use crate::epp::suites::icann::domain::TRANSFER_KEYS;
use crate::epp::suites::icann::inputs::CaseInputs;
use crate::epp::suites::icann::keys::Keys;
use crate::epp::suites::icann::transform::{Inapplicable, Transform};

pub(super) static CASE: Case = Case {
    name: "DomTransfer01",
    summary: "Request a domain's transfer",
    sections: Sections {
        rst: Some(13),
        pdt: Some(7),
        tldsrs: Some(29),
        srsgw: Some(46),
    },
    keys: &[Keys::Own(TRANSFER_KEYS), Keys::Extensions],
    work: Work::Transform(build),
    template: TEMPLATE,
    sandbox_inputs: SANDBOX_INPUTS,
};

fn build(inputs: &mut CaseInputs<'_>) -> Result<Transform, Inapplicable> {
    inputs.require("AuthInfo");
    Ok(inputs.transfer(TransferOperation::Request))
}

const TEMPLATE: Lines = Lines::new(
    r#"
# Request the transfer of another registrar's domain.
{Epp}DomTransfer01Name = ""
{Epp}DomTransfer01AuthInfo = ""
# The ROID of the contact whose password that is, if it is not the domain's.
# {Epp}DomTransfer01AuthRoid = "C1-EXAMPLE"
{Epp}DomTransfer01AddPeriod = "no"
# {Epp}DomTransfer01Period = "Y"
# {Epp}DomTransfer01PeriodValue = 1
"#,
);

const SANDBOX_INPUTS: Lines = Lines::new(
    r#"
{Epp}DomTransfer01Name = "incoming.example"
{Epp}DomTransfer01AuthInfo = "domain-secret"
{Epp}DomTransfer01AddPeriod = "no"
"#,
);
