//! Changes a contact's e-mail address.

use crate::epp::plan::ExpectedInfo;
use crate::epp::protocol::commands::contact;
use crate::epp::suites::icann::case::{Case, Lines, Sections, Work};
use crate::epp::suites::icann::inputs::CaseInputs;
use crate::epp::suites::icann::keys::Keys;
use crate::epp::suites::icann::transform::{Inapplicable, Transform};

pub(super) static CASE: Case = Case {
    name: "ContactUpdate01",
    summary: "Change a contact's e-mail address",
    sections: Sections {
        rst: Some(20),
        pdt: Some(14),
        tldsrs: Some(36),
        srsgw: Some(53),
    },
    keys: &[Keys::Own(&["Id", "Email"]), Keys::Extensions],
    work: Work::Transform(build),
    template: TEMPLATE,
    sandbox_inputs: SANDBOX_INPUTS,
};

fn build(inputs: &mut CaseInputs<'_>) -> Result<Transform, Inapplicable> {
    let update = contact::Update {
        id: inputs.id("Id"),
        email: Some(inputs.email("Email")),
        ..contact::Update::default()
    };
    let command = inputs.extend(&update);
    let request = inputs.prompt_update(command);
    Ok(Transform {
        info_after: ExpectedInfo::Updated,
        ..Transform::new(request, &contact::Info { id: update.id })
    })
}

const TEMPLATE: Lines = Lines::new(
    r#"
# Change a contact's e-mail address.
{Epp}ContactUpdate01Id = ""
{Epp}ContactUpdate01Email = ""
"#,
);

const SANDBOX_INPUTS: Lines = Lines::new(
    r#"
{Epp}ContactUpdate01Id = "to-update"
{Epp}ContactUpdate01Email = "changed@example.net"
"#,
);
