//! Adds DNSSEC records to a domain that has none.

use crate::epp::probe::{Claim, ListingClaim, ZoneClaim};
use crate::epp::protocol::commands::{Command, domain};
use crate::epp::suites::icann::Icann;
use crate::epp::suites::icann::case::{Case, Lines, Sections, Work};
use crate::epp::suites::icann::domain::info;
use crate::epp::suites::icann::inputs::CaseInputs;
use crate::epp::suites::icann::keys::Keys;
use crate::epp::suites::icann::transform::{HOUR, Inapplicable, Publication, Request, Transform};

pub(super) static CASE: Case = Case {
    name: "DomUpdate01",
    summary: "Add DNSSEC records to a domain",
    sections: Sections {
        rst: Some(21),
        pdt: Some(15),
        tldsrs: Some(37),
        srsgw: Some(54),
    },
    keys: &[Keys::Dnssec, Keys::Extensions, Keys::Own(&["Name"])],
    work: Work::PublishedTransform(build),
    template: TEMPLATE,
    sandbox_inputs: SANDBOX_INPUTS,
};

fn build(inputs: &mut CaseInputs<'_>) -> Result<Transform, Inapplicable> {
    let dnssec = inputs.dnssec();
    let extensions = inputs.extensions("update");
    let update = domain::Update {
        name: inputs.name("Name"),
        add_dnssec: dnssec.clone(),
        ..domain::Update::default()
    };
    let request = Request::new(update.with_extensions(extensions));
    // §37.8 wants to see the domain in Whois, where §21.4 only forbids that it shows as signed.
    let listing = if inputs.suite == Icann::Tldsrs {
        ListingClaim::Unsigned
    } else {
        ListingClaim::NotSigned
    };
    let publication = Publication {
        domain: update.name.clone(),
        before: vec![Claim::Zone(ZoneClaim::Unsigned), Claim::Listing(listing)],
        after: vec![
            Claim::Zone(ZoneClaim::SignedWith(dnssec)),
            Claim::Listing(ListingClaim::Signed),
        ],
        within: HOUR,
    };
    Ok(Transform {
        publication: Some(publication),
        ..Transform::new(request, &info(&update.name))
    })
}

const TEMPLATE: Lines = Lines::new(
    r#"
# Sign a domain that is in the zone without DS records.
{Epp}DomUpdate01Name = ""
{Epp}DomUpdate01KeyType = "D"
{Epp}DomUpdate01DsKeyTag01 = ""
{Epp}DomUpdate01DsAlg01 = 13
{Epp}DomUpdate01DsDigestType01 = 2
{Epp}DomUpdate01DsDigest01 = ""
"#,
)
.and_in_pdt(
    r#"
# This suite adds a second record.
{Epp}DomUpdate01DsKeyTag02 = ""
{Epp}DomUpdate01DsAlg02 = 13
{Epp}DomUpdate01DsDigestType02 = 2
{Epp}DomUpdate01DsDigest02 = ""
"#,
);

const SANDBOX_INPUTS: Lines = Lines::new(
    r#"
{Epp}DomUpdate01Name = "unsigned.example"
{Epp}DomUpdate01KeyType = "D"
{Epp}DomUpdate01DsKeyTag01 = 2001
{Epp}DomUpdate01DsAlg01 = 13
{Epp}DomUpdate01DsDigestType01 = 2
{Epp}DomUpdate01DsDigest01 = "D4735E3A265E16EEE03F59718B9B5D03019C07D8B6C51F90DA3A666EEC13AB35"
"#,
)
.and_in_pdt(
    r#"
{Epp}DomUpdate01DsKeyTag02 = 2002
{Epp}DomUpdate01DsAlg02 = 13
{Epp}DomUpdate01DsDigestType02 = 2
{Epp}DomUpdate01DsDigest02 = "4B227777D4DD1FC61C6F884F48641D02B4D121D3FD328CB08B5531FCACDABF8A"
"#,
);
