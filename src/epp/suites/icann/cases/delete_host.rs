//! Deletes a host.

use crate::epp::plan::ExpectedInfo;
use crate::epp::protocol::commands::host;
use crate::epp::suites::icann::case::{Case, Lines, Sections, Work};
use crate::epp::suites::icann::inputs::CaseInputs;
use crate::epp::suites::icann::keys::Keys;
use crate::epp::suites::icann::transform::{Inapplicable, Request, Transform};

pub(super) static CASE: Case = Case {
    name: "HostDelete01",
    summary: "Delete a host",
    sections: Sections {
        rst: Some(18),
        pdt: Some(12),
        tldsrs: Some(34),
        srsgw: Some(51),
    },
    keys: &[Keys::Own(&["Name"]), Keys::Extensions],
    work: Work::Transform(build),
    template: TEMPLATE,
    sandbox_inputs: SANDBOX_INPUTS,
};

fn build(inputs: &mut CaseInputs<'_>) -> Result<Transform, Inapplicable> {
    inputs.need_host_objects()?;
    let delete = host::Delete {
        name: inputs.name("Name"),
    };
    let request = Request::new(inputs.extend(&delete));
    Ok(Transform {
        // Unlike the other deletes, this one must have taken effect even after a 1001 (§51.4).
        info_after: ExpectedInfo::Absent,
        ..Transform::new(request, &host::Info { name: delete.name })
    })
}

const TEMPLATE: Lines = Lines::new(
    r#"
# Delete a host that no domain uses. Without host objects, this may stay blank.
{Epp}HostDelete01Name = ""
"#,
);

const SANDBOX_INPUTS: Lines = Lines::new(
    r#"
{Epp}HostDelete01Name = "delete.hosts.example"
"#,
);
