//! Renews a domain.

use crate::epp::protocol::commands::domain;
use crate::epp::suites::icann::case::{Case, Lines, Sections, Work};
use crate::epp::suites::icann::domain::info;
use crate::epp::suites::icann::inputs::CaseInputs;
use crate::epp::suites::icann::keys::Keys;
use crate::epp::suites::icann::transform::{Inapplicable, Request, Transform};

pub(super) static CASE: Case = Case {
    name: "DomRenew01",
    summary: "Renew a domain",
    sections: Sections {
        rst: Some(12),
        pdt: Some(6),
        tldsrs: Some(28),
        srsgw: Some(45),
    },
    keys: &[
        Keys::Own(&["ExpDate", "Name", "Period", "PeriodValue"]),
        Keys::Extensions,
    ],
    work: Work::Transform(build),
    template: TEMPLATE,
    sandbox_inputs: SANDBOX_INPUTS,
};

fn build(inputs: &mut CaseInputs<'_>) -> Result<Transform, Inapplicable> {
    // A time may follow the date.
    let parse_day = |text: &str| text.get(.."YYYY-MM-DD".len())?.parse().ok();
    let expiry = inputs.required_as("ExpDate", "a date such as 2027-01-31", parse_day);
    let renew = domain::Renew {
        name: inputs.name("Name"),
        current_expiry: expiry.unwrap_or_default(),
        period: inputs.period(),
    };
    let request = Request::new(inputs.extend(&renew));
    Ok(Transform::new(request, &info(&renew.name)))
}

const TEMPLATE: Lines = Lines::new(
    r#"
# Renew a domain, whose expiry date is given as YYYY-MM-DD.
{Epp}DomRenew01Name = ""
{Epp}DomRenew01ExpDate = ""
{Epp}DomRenew01Period = "Y"
{Epp}DomRenew01PeriodValue = 1
"#,
);

const SANDBOX_INPUTS: Lines = Lines::new(
    r#"
{Epp}DomRenew01Name = "renew.example"
{Epp}DomRenew01ExpDate = "${expiry|date}"
{Epp}DomRenew01Period = "Y"
{Epp}DomRenew01PeriodValue = 1
"#,
);
