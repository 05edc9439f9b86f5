//! Creates a domain with DNSSEC records.

use crate::epp::plan::ExpectedInfo;
use crate::epp::probe::{Claim, ZoneClaim};
use crate::epp::protocol::commands::Command;
use crate::epp::suites::icann::case::{Case, Lines, Sections, Work};
use crate::epp::suites::icann::domain::{CREATE_KEYS, NAME_SERVER_KEYS, info};
use crate::epp::suites::icann::inputs::CaseInputs;
use crate::epp::suites::icann::keys::Keys;
use crate::epp::suites::icann::transform::{DAY, Inapplicable, Publication, Request, Transform};

pub(super) static CASE: Case = Case {
    name: "DomCreate03",
    summary: "Create a signed domain",
    sections: Sections {
        rst: Some(10),
        pdt: Some(5),
        tldsrs: Some(27),
        srsgw: Some(44),
    },
    keys: &[
        Keys::Own(NAME_SERVER_KEYS),
        Keys::Dnssec,
        Keys::Extensions,
        Keys::Own(CREATE_KEYS),
    ],
    work: Work::PublishedTransform(build),
    template: TEMPLATE,
    sandbox_inputs: SANDBOX_INPUTS,
};

fn build(inputs: &mut CaseInputs<'_>) -> Result<Transform, Inapplicable> {
    let name_servers = inputs.name_servers();
    let dnssec = inputs.dnssec();
    let extensions = inputs.extensions("create");
    let mut create = inputs.domain_create(&name_servers);
    create.dnssec.clone_from(&dnssec);
    let request = Request::new(create.with_extensions(extensions));
    let publication = Publication {
        domain: create.name.clone(),
        before: vec![Claim::Zone(ZoneClaim::Absent)],
        after: vec![
            Claim::Zone(ZoneClaim::DelegatedOnlyTo(name_servers)),
            Claim::Zone(ZoneClaim::SignedWith(dnssec)),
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
# Create a signed domain. The key type is D (dsData), K (keyData) or DK (both).
# Further records end in 02, 03 and so on.
{Epp}DomCreate03Name = ""
{Epp}DomCreate03Period = "Y"
{Epp}DomCreate03PeriodValue = 1
{Epp}DomCreate03RegistrantId = ""
{Epp}DomCreate03AuthPw = ""
{Epp}DomCreate03Ns01 = ""
{Epp}DomCreate03Ns02 = ""
{Epp}DomCreate03KeyType = "D"
{Epp}DomCreate03DsKeyTag01 = ""
{Epp}DomCreate03DsAlg01 = 13
{Epp}DomCreate03DsDigestType01 = 2
{Epp}DomCreate03DsDigest01 = ""
# {Epp}DomCreate03KdFlags01 = 257
# {Epp}DomCreate03KdProtocol01 = 3
# {Epp}DomCreate03KdAlg01 = 13
# {Epp}DomCreate03KdPubKey01 = "AQID"
"#,
)
.and_in_pdt(
    r#"
# This suite adds a second record.
{Epp}DomCreate03DsKeyTag02 = ""
{Epp}DomCreate03DsAlg02 = 13
{Epp}DomCreate03DsDigestType02 = 2
{Epp}DomCreate03DsDigest02 = ""
"#,
);

const SANDBOX_INPUTS: Lines = Lines::new(
    r#"
{Epp}DomCreate03Name = "signed.example"
{Epp}DomCreate03Period = "Y"
{Epp}DomCreate03PeriodValue = 1
{Epp}DomCreate03RegistrantId = "holder-1"
{Epp}DomCreate03AuthPw = "domain-secret"
{Epp}DomCreate03Ns01 = "ns1.example.net"
{Epp}DomCreate03Ns02 = "ns2.example.net"
{Epp}DomCreate03KeyType = "D"
{Epp}DomCreate03DsKeyTag01 = 1001
{Epp}DomCreate03DsAlg01 = 13
{Epp}DomCreate03DsDigestType01 = 2
{Epp}DomCreate03DsDigest01 = "6B86B273FF34FCE19D6B804EFF5A3F5747ADA4EAA22F1D49C01E52DDB7875B4B"
"#,
)
.and_in_pdt(
    r#"
{Epp}DomCreate03DsKeyTag02 = 1002
{Epp}DomCreate03DsAlg02 = 13
{Epp}DomCreate03DsDigestType02 = 2
{Epp}DomCreate03DsDigest02 = "4E07408562BEDB8B60CE05C1DECFE3AD16B72230967DE01F640B7E4729B49FCE"
"#,
);
