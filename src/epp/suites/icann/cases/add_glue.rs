//! Gives a domain two new name servers below it. In `pdt`, the case creates the domain first.

use crate::epp::client::route::Family;
use crate::epp::plan::ExpectedInfo;
use crate::epp::probe::{Claim, ZoneClaim};
use crate::epp::protocol::commands::{Command, domain, host};
use crate::epp::protocol::{HostModel, NameServer, is_within};
use crate::epp::suites::icann::Icann;
use crate::epp::suites::icann::case::{Case, Lines, Sections, Work};
use crate::epp::suites::icann::domain::{CREATE_KEYS, NAME_SERVER_KEYS, info};
use crate::epp::suites::icann::inputs::CaseInputs;
use crate::epp::suites::icann::keys::Keys;
use crate::epp::suites::icann::transform::{DAY, Inapplicable, Publication, Request, Transform};

pub(super) static CASE: Case = Case {
    name: "DomCreate02",
    summary: "Give a domain two name servers with glue",
    sections: Sections {
        rst: Some(8),
        pdt: Some(4),
        tldsrs: Some(26),
        srsgw: Some(43),
    },
    keys: &[
        // The later documents list the inputs for creating the domain too, and ignore them.
        Keys::Own(CREATE_KEYS),
        Keys::Extensions,
        Keys::Own(NAME_SERVER_KEYS),
        Keys::Below("Ns01", ADDRESS_KEYS),
        Keys::ExtensionsOf("Ns01"),
        Keys::Below("Ns02", ADDRESS_KEYS),
        Keys::ExtensionsOf("Ns02"),
        Keys::ExtensionsOf("Upd"),
    ],
    work: Work::PublishedTransform(build),
    template: TEMPLATE,
    sandbox_inputs: SANDBOX_INPUTS,
};

const ADDRESS_KEYS: &[&str] = &["Ipv4", "Ipv6"];

fn build(inputs: &mut CaseInputs<'_>) -> Result<Transform, Inapplicable> {
    let creates_domain = inputs.suite == Icann::Pdt;
    let name = inputs.name("Name");
    let mut requests = Vec::new();
    if creates_domain {
        let create = inputs.domain_create(&[]);
        requests.push(Request::new(inputs.extend(&create)));
    }

    let mut servers = Vec::new();
    for key in NAME_SERVER_KEYS {
        let mut server_inputs = inputs.below(key);
        let server = read_name_server(&mut server_inputs, &name);
        let create = host::Create {
            name: server.name.clone(),
            addresses: server.addresses.clone(),
        };
        let create = server_inputs.extend(&create);
        if inputs.host_model == HostModel::Objects {
            requests.push(Request::new(create));
        }
        servers.push(server);
    }

    let update = domain::Update {
        name: name.clone(),
        host_model: inputs.host_model,
        add_name_servers: servers.clone(),
        ..domain::Update::default()
    };
    let update = inputs.below("Upd").extend(&update);
    let hosts: Vec<String> = servers.iter().map(|server| server.name.clone()).collect();
    let before;
    let delegation;
    if creates_domain {
        requests.push(Request::at_once(update));
        before = ZoneClaim::Absent;
        delegation = ZoneClaim::DelegatedOnlyTo(hosts.clone());
    } else {
        requests.push(Request::new(update));
        before = ZoneClaim::NotDelegatedTo(hosts.clone());
        delegation = ZoneClaim::DelegatedAlsoTo(hosts.clone());
    }
    Ok(Transform {
        requests,
        info: info(&name).to_node(),
        info_before: ExpectedInfo::NotDelegatedTo(hosts),
        info_after: ExpectedInfo::Present,
        publication: Some(Publication {
            domain: name,
            before: vec![Claim::Zone(before)],
            after: vec![
                Claim::Zone(delegation),
                Claim::Zone(ZoneClaim::Glue(servers)),
            ],
            within: DAY,
        }),
    })
}

/// `inputs` are those below `Ns01` or `Ns02`. That key itself holds the name.
fn read_name_server(inputs: &mut CaseInputs<'_>, domain: &str) -> NameServer {
    let name = inputs.name("");
    let mut addresses = Vec::new();
    addresses.extend(inputs.optional_address("Ipv4", Family::V4));
    addresses.extend(inputs.optional_address("Ipv6", Family::V6));
    if !name.is_empty() && !domain.is_empty() && !is_within(&name, domain) {
        inputs.fault("", &format!("must be a host below {domain}"));
    }
    if !inputs.has("Ipv6") {
        inputs.require("Ipv4");
    }
    NameServer { name, addresses }
}

const TEMPLATE: Lines = Lines::new(
    r#"
# Add two new name servers below a domain. Extensions go under UpdExt01, Ns01Ext01 and Ns02Ext01.
# Of each server's two addresses, one may stay blank.
{Epp}DomCreate02Name = ""
{Epp}DomCreate02Ns01 = ""
{Epp}DomCreate02Ns01Ipv4 = ""
{Epp}DomCreate02Ns01Ipv6 = ""
{Epp}DomCreate02Ns02 = ""
{Epp}DomCreate02Ns02Ipv4 = ""
{Epp}DomCreate02Ns02Ipv6 = ""
"#,
)
.and_in_pdt(
    r#"
# In this suite, the case creates its domain first.
{Epp}DomCreate02Period = "Y"
{Epp}DomCreate02PeriodValue = 1
{Epp}DomCreate02RegistrantId = ""
{Epp}DomCreate02AuthPw = ""
"#,
);

const SANDBOX_INPUTS: Lines = Lines::new(
    r#"
{Epp}DomCreate02Name = "${glued}"
{Epp}DomCreate02Ns01 = "ns1.${glued}"
{Epp}DomCreate02Ns01Ipv4 = "192.0.2.1"
{Epp}DomCreate02Ns01Ipv6 = "2001:db8::1"
{Epp}DomCreate02Ns02 = "ns2.${glued}"
{Epp}DomCreate02Ns02Ipv4 = "192.0.2.2"
{Epp}DomCreate02Ns02Ipv6 = "2001:db8::2"
"#,
)
.and_in_pdt(
    r#"
{Epp}DomCreate02Period = "Y"
{Epp}DomCreate02PeriodValue = 1
{Epp}DomCreate02RegistrantId = "holder-1"
{Epp}DomCreate02AuthPw = "domain-secret"
"#,
);
