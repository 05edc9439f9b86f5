//! The rules on name servers: their IP addresses, and the names of host attributes.

use std::net::IpAddr;

use crate::escrow::cases::{integrity, rst2};
use crate::escrow::content::object::{Field, Kind, Record, Value};
use crate::escrow::index::{Flags, WholeObject};
use crate::escrow::rules::Dataset;
use crate::escrow::rules::syntax::{is_under, name_fault};
use crate::report::Reported::{ErrorIn, In, WarningIn};
use crate::report::{Findings, Rule, Severity};
use crate::support::words::quote;

pub(crate) static RULES: &[&Rule] = &[
    &HOST_HAS_INVALID_IP_ADDRESS,
    &DOMAIN_HAS_INVALID_HOST_ATTRIBUTE,
    &HOST_HAS_MISSING_IP_ADDRESS,
];

static HOST_HAS_INVALID_IP_ADDRESS: Rule = Rule {
    code: "RDE_HOST_HAS_INVALID_IP_ADDRESS",
    severity: Severity::Error,
    statement: "Each address of a host is a valid IP address, of the version that it is marked with.",
    source: "RFC 9022 §4.5",
    remedy: "Write IPv4 as four numbers, and mark IPv6 with \"v6\".",
    cases: &[In(&integrity::VALUES), In(&rst2::RDE_08)],
};

static DOMAIN_HAS_INVALID_HOST_ATTRIBUTE: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_HOST_ATTRIBUTE",
    severity: Severity::Error,
    statement: "A host attribute has a valid name and valid addresses.",
    source: "RFC 5731 §1.1; RFC 9022 §4.5",
    remedy: "Correct the name server's name or address.",
    cases: &[In(&integrity::VALUES), WarningIn(&rst2::RDE_07)],
};

pub(super) fn check_address(record: &Record<'_>, value: &Value<'_>, findings: &mut Findings) {
    let (fault, remedy) = match (value.text.parse::<IpAddr>(), value.field) {
        (Ok(IpAddr::V6(_)), Field::AddressV4) => (
            "is an IPv6 address, but is not marked v6",
            "Mark the address \"v6\". An unmarked address counts as IPv4.",
        ),
        (Ok(IpAddr::V4(_)), Field::AddressV6) => (
            "is an IPv4 address, but is marked v6",
            "Mark the address \"v4\".",
        ),
        (Err(_), _) => (
            "is not an IP address",
            "Write an address such as 192.0.2.1 or 2001:db8::1, without a prefix length or a port.",
        ),
        (Ok(_), _) => return,
    };
    let rule = match record.kind {
        Kind::Host => &HOST_HAS_INVALID_IP_ADDRESS,
        _ => &DOMAIN_HAS_INVALID_HOST_ATTRIBUTE,
    };
    findings.add_of_kind(rule, fault, || {
        let message = format!("{} {fault}", quote(value.text));
        record.detail(Some(value), message).help(remedy)
    });
}

pub(super) fn check_host_attribute(
    record: &Record<'_>,
    value: &Value<'_>,
    findings: &mut Findings,
) {
    if let Some(fault) = name_fault(value.text) {
        findings.add_of_kind(&DOMAIN_HAS_INVALID_HOST_ATTRIBUTE, fault, || {
            let message = format!("the name server {}", fault.describe(value.text));
            record.detail(Some(value), message).help(fault.remedy())
        });
    }
}

static HOST_HAS_MISSING_IP_ADDRESS: Rule = Rule {
    code: "RDE_HOST_HAS_MISSING_IP_ADDRESS",
    severity: Severity::Warning,
    statement: "A host under the TLD has an address.",
    source: "RFC 5732 §1.1",
    remedy: "Escrow the glue addresses of hosts under the TLD.",
    cases: &[In(&integrity::VALUES), ErrorIn(&rst2::RDE_08)],
};

/// A host whose name is invalid is reported for its name alone.
pub(super) fn check_glue(dataset: &Dataset<'_>, object: &WholeObject<'_>, findings: &mut Findings) {
    if object.kind() != Kind::Host || object.flags.contains(Flags::IP_ADDRESS) {
        return;
    }
    let name = dataset.index.name(&object.entry);
    let is_internal = dataset.tld.is_some_and(|tld| is_under(name, tld));
    if is_internal && name_fault(name).is_none() {
        findings.add_with(&HOST_HAS_MISSING_IP_ADDRESS, || {
            let message = "the host is under the TLD, but has no address";
            dataset.index.detail(&object.entry, message)
        });
    }
}
