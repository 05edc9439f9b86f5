//! The inputs that say where DNS, and Whois or RDAP, are to be asked.

use super::Icann;
use super::planner::Planner;
use crate::epp::client::route::Address;
use crate::epp::plan::TestCase;
use crate::epp::probe::{Directory, Probes};
use crate::support::settings::Settings;

pub(super) const WAIT_KEY: &str = "Wait";
const DNS_KEY: &str = "DnsGlueRecord1";
/// The older document has another id for the name server.
const OLDER_DNS_KEY: &str = "DnsNameServer1";
const RDAP_KEY: &str = "RdapBaseUrl";

const DNS_PORT: u16 = 53;
pub(super) const WHOIS_PORT: u16 = 43;

pub(super) fn declare_keys(settings: &mut Settings, suite: Icann) {
    settings.declare(
        "",
        &[
            WAIT_KEY,
            DNS_KEY,
            OLDER_DNS_KEY,
            &whois_key(suite),
            RDAP_KEY,
        ],
    );
}

/// Gives the probes their servers. Each is required only if one of `cases` looks there.
pub(super) fn read(planner: &mut Planner<'_>, cases: &[TestCase], probes: &mut Probes) {
    let settings = &mut *planner.settings;
    let whois_key = whois_key(planner.suite);
    let dns = read_server(settings, DNS_KEY, DNS_PORT);
    let older_dns = read_server(settings, OLDER_DNS_KEY, DNS_PORT);
    let whois = read_server(settings, &whois_key, WHOIS_PORT);
    let rdap = settings.parsed(RDAP_KEY, "an http or https URL", |text| {
        is_web_url(text).then(|| text.to_owned())
    });
    probes.dns = dns.or(older_dns);
    probes.directory = rdap.map(Directory::Rdap).or(whois.map(Directory::Whois));
    if planner.options.is_dry {
        return;
    }
    let awaited = || cases.iter().flat_map(|case| &case.awaited);
    if awaited().any(|awaited| awaited.check.claim.needs_dns()) {
        require_either(settings, DNS_KEY, OLDER_DNS_KEY);
    }
    if awaited().any(|awaited| !awaited.check.claim.needs_dns()) {
        require_either(settings, &whois_key, RDAP_KEY);
    }
}

fn whois_key(suite: Icann) -> String {
    format!("{}WhoisIPv4Port43", suite.prefix().trim_end_matches("Epp"))
}

fn read_server(settings: &mut Settings, key: &str, port: u16) -> Option<Address> {
    settings.parsed(key, "an address, with or without a port", |text| {
        Address::parse(text, port)
    })
}

fn is_web_url(text: &str) -> bool {
    url::Url::parse(text).is_ok_and(|url| matches!(url.scheme(), "http" | "https"))
}

fn require_either(settings: &mut Settings, key: &str, other: &str) {
    if !settings.has(key) && !settings.has(other) {
        let complaint = format!(
            "is missing; set it or {other}, in the file or with --set, or run with --no-propagation"
        );
        settings.fault(key, &complaint);
    }
}
