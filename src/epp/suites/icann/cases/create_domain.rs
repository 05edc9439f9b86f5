//! Creates a domain with two name servers that exist already.

use crate::epp::plan::ExpectedInfo;
use crate::epp::probe::{Claim, ListingClaim, ZoneClaim};
use crate::epp::suites::icann::case::{Case, Lines, Sections, Work};
use crate::epp::suites::icann::domain::{CREATE_KEYS, NAME_SERVER_KEYS, info};
use crate::epp::suites::icann::inputs::CaseInputs;
use crate::epp::suites::icann::keys::Keys;
use crate::epp::suites::icann::transform::{DAY, Inapplicable, Publication, Request, Transform};

pub(super) static CASE: Case = Case {
    name: "DomCreate01",
    summary: "Create a domain",
    sections: Sections {
        rst: Some(6),
        pdt: Some(3),
        tldsrs: Some(25),
        srsgw: Some(42),
    },
    keys: &[
        Keys::Own(NAME_SERVER_KEYS),
        Keys::Own(CREATE_KEYS),
        Keys::Extensions,
    ],
    work: Work::PublishedTransform(build),
    template: TEMPLATE,
    sandbox_inputs: SANDBOX_INPUTS,
};

fn build(inputs: &mut CaseInputs<'_>) -> Result<Transform, Inapplicable> {
    let name_servers = inputs.name_servers();
    let create = inputs.domain_create(&name_servers);
    let request = Request::new(inputs.extend(&create));
    let publication = Publication {
        domain: create.name.clone(),
        before: vec![
            Claim::Listing(ListingClaim::Absent),
            Claim::Zone(ZoneClaim::Absent),
        ],
        after: vec![
            Claim::Zone(ZoneClaim::DelegatedOnlyTo(name_servers)),
            Claim::Listing(ListingClaim::Present),
        ],
        within: DAY,
    };
    Ok(Transform {
        info_before: ExpectedInfo::Absent,
        publication: Some(publication),
        ..Transform::new(request, &info(&create.name))
    })
}

const TEMPLATE: Lines = Lines::new(
    r#"
# Create a domain. The name must be free; the contacts and name servers must exist.
# RegistrantId and AuthPw may stay blank if the registry needs none, here and in the cases below.
{Epp}DomCreate01Name = ""
{Epp}DomCreate01Period = "Y"
{Epp}DomCreate01PeriodValue = 1
{Epp}DomCreate01RegistrantId = ""
# {Epp}DomCreate01AdminId = "admin-1"
# {Epp}DomCreate01TechId = "tech-1"
# {Epp}DomCreate01BillingId = "billing-1"
{Epp}DomCreate01AuthPw = ""
{Epp}DomCreate01Ns01 = ""
{Epp}DomCreate01Ns02 = ""
# Any command below can carry a registry's extensions in this way: Ext01, Ext02 and so on.
# {Epp}DomCreate01Ext01Uri = "urn:example:purpose-1.0"
# {Epp}DomCreate01Ext01Sl = "purpose-1.0.xsd"
# {Epp}DomCreate01Ext01ExtName = "create"
# {Epp}DomCreate01Ext01Field01 = "purpose"
# {Epp}DomCreate01Ext01Value01 = "test"
"#,
);

const SANDBOX_INPUTS: Lines = Lines::new(
    r#"
{Epp}DomCreate01Name = "new.example"
{Epp}DomCreate01Period = "Y"
{Epp}DomCreate01PeriodValue = 1
{Epp}DomCreate01RegistrantId = "holder-1"
{Epp}DomCreate01AuthPw = "domain-secret"
{Epp}DomCreate01Ns01 = "ns1.example.net"
{Epp}DomCreate01Ns02 = "ns2.example.net"
"#,
);
