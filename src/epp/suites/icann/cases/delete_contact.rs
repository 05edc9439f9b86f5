//! Deletes a contact.

use crate::epp::plan::ExpectedInfo;
use crate::epp::protocol::commands::contact;
use crate::epp::suites::icann::case::{Case, Lines, Sections, Work};
use crate::epp::suites::icann::inputs::CaseInputs;
use crate::epp::suites::icann::keys::Keys;
use crate::epp::suites::icann::transform::{Inapplicable, Request, Transform};

pub(super) static CASE: Case = Case {
    name: "ConDelete01",
    summary: "Delete a contact",
    sections: Sections {
        rst: Some(17),
        pdt: Some(11),
        tldsrs: Some(33),
        srsgw: Some(50),
    },
    keys: &[Keys::Own(&["Id"]), Keys::Extensions],
    work: Work::Transform(build),
    template: TEMPLATE,
    sandbox_inputs: SANDBOX_INPUTS,
};

fn build(inputs: &mut CaseInputs<'_>) -> Result<Transform, Inapplicable> {
    let delete = contact::Delete {
        id: inputs.id("Id"),
    };
    let request = Request::new(inputs.extend(&delete));
    Ok(Transform {
        info_after: ExpectedInfo::Deleted,
        ..Transform::new(request, &contact::Info { id: delete.id })
    })
}

const TEMPLATE: Lines = Lines::new(
    r#"
# Delete a contact that no domain uses.
{Epp}ConDelete01Id = ""
"#,
);

const SANDBOX_INPUTS: Lines = Lines::new(
    r#"
{Epp}ConDelete01Id = "to-delete"
"#,
);
