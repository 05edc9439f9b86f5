//! Deletes a domain.

use crate::epp::plan::ExpectedInfo;
use crate::epp::protocol::commands::domain;
use crate::epp::suites::icann::case::{Case, Lines, Sections, Work};
use crate::epp::suites::icann::domain::info;
use crate::epp::suites::icann::inputs::CaseInputs;
use crate::epp::suites::icann::keys::Keys;
use crate::epp::suites::icann::transform::{Inapplicable, Request, Transform};

pub(super) static CASE: Case = Case {
    name: "DomDelete01",
    summary: "Delete a domain",
    sections: Sections {
        rst: Some(15),
        pdt: Some(9),
        tldsrs: Some(31),
        srsgw: Some(48),
    },
    keys: &[Keys::Own(&["Name"]), Keys::Extensions],
    work: Work::Transform(build),
    template: TEMPLATE,
    sandbox_inputs: SANDBOX_INPUTS,
};

fn build(inputs: &mut CaseInputs<'_>) -> Result<Transform, Inapplicable> {
    let delete = domain::Delete {
        name: inputs.name("Name"),
    };
    let request = Request::new(inputs.extend(&delete));
    Ok(Transform {
        info_after: ExpectedInfo::Deleted,
        ..Transform::new(request, &info(&delete.name))
    })
}

const TEMPLATE: Lines = Lines::new(
    r#"
# Delete a domain.
{Epp}DomDelete01Name = ""
"#,
);

const SANDBOX_INPUTS: Lines = Lines::new(
    r#"
{Epp}DomDelete01Name = "delete.example"
"#,
);
