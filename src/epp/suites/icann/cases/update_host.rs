//! Adds an address to a host.

use crate::epp::plan::ExpectedInfo;
use crate::epp::protocol::commands::host;
use crate::epp::suites::icann::case::{Case, Lines, Sections, Work};
use crate::epp::suites::icann::inputs::CaseInputs;
use crate::epp::suites::icann::keys::Keys;
use crate::epp::suites::icann::transform::{Inapplicable, Transform};

pub(super) static CASE: Case = Case {
    name: "HostUpdate01",
    summary: "Add an address to a host",
    sections: Sections {
        rst: Some(19),
        pdt: Some(13),
        tldsrs: Some(35),
        srsgw: Some(52),
    },
    keys: &[Keys::Own(&["Ipv4", "Name"]), Keys::Extensions],
    work: Work::Transform(build),
    template: TEMPLATE,
    sandbox_inputs: SANDBOX_INPUTS,
};

fn build(inputs: &mut CaseInputs<'_>) -> Result<Transform, Inapplicable> {
    inputs.need_host_objects()?;
    // ICANN's XML file takes an address of either family here.
    let address = inputs.required_as("Ipv4", "an IP address", |text| text.parse().ok());
    let update = host::Update {
        name: inputs.name("Name"),
        add_addresses: Vec::from_iter(address),
        ..host::Update::default()
    };
    let command = inputs.extend(&update);
    let request = inputs.prompt_update(command);
    Ok(Transform {
        info_after: ExpectedInfo::Updated,
        ..Transform::new(request, &host::Info { name: update.name })
    })
}

const TEMPLATE: Lines = Lines::new(
    r#"
# Add an address to a host. Without host objects, both may stay blank.
{Epp}HostUpdate01Name = ""
{Epp}HostUpdate01Ipv4 = ""
"#,
);

const SANDBOX_INPUTS: Lines = Lines::new(
    r#"
{Epp}HostUpdate01Name = "update.hosts.example"
{Epp}HostUpdate01Ipv4 = "192.0.2.12"
"#,
);
