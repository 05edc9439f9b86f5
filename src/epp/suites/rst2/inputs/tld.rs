//! The TLDs under test, and what the inputs say of each.

use std::collections::BTreeMap;
use std::net::IpAddr;

use url::Url;

use super::values;
use crate::epp::client::route::Family;
use crate::epp::protocol::{HostModel, NameServer, is_host_name, is_within, wire_name};
use crate::epp::suites::rst2::Rst2;
use crate::support::settings::Settings;
use crate::support::words::quote;

const TLD_KEY: &str = "Tld";
const IDN_KEY: &str = "IdnOnly";
const NAMES_KEY: &str = "epp.registeredNames";
const HOSTS_KEY: &str = "epp.registeredNameservers";
const DNS_KEY: &str = "dns.nameservers";
const RDAP_KEY: &str = "rdap.baseURLs";
const GATEWAY_RDAP_KEY: &str = "srsgw.rdapBaseURLs";

pub(super) const KEYS: &[&str] = &[
    TLD_KEY,
    IDN_KEY,
    NAMES_KEY,
    HOSTS_KEY,
    DNS_KEY,
    RDAP_KEY,
    GATEWAY_RDAP_KEY,
];

/// What a suite does not need may be absent.
pub(crate) struct Tld {
    /// An A-label.
    pub name: String,
    pub is_idn_only: bool,
    /// The letters that an IDN in it may have, if it takes only IDNs.
    pub letters: Vec<char>,
    /// A domain that a third registrar sponsors.
    pub registered_name: Option<String>,
    /// A host object that exists.
    pub registered_name_server: Option<String>,
    pub name_servers: Vec<NameServer>,
    /// It ends in a slash, as the gateway's does.
    pub rdap_url: Option<String>,
    pub gateway_rdap_url: Option<String>,
}

pub(super) fn read_all(
    settings: &mut Settings,
    suite: Rst2,
    host_model: Option<HostModel>,
) -> Vec<Tld> {
    let names = read_names(settings);
    let domains = values::names(settings, NAMES_KEY);
    let hosts = values::names(settings, HOSTS_KEY);
    if host_model == Some(HostModel::Attributes) && !hosts.is_empty() {
        settings.fault(
            HOSTS_KEY,
            "must be left out, since epp.hostModel is attributes",
        );
    }
    let mut name_servers = read_by_tld(settings, DNS_KEY, "name", read_name_servers);
    let mut rdap_urls = read_by_tld(settings, RDAP_KEY, "tld", read_url);
    let mut gateway_urls = read_by_tld(settings, GATEWAY_RDAP_KEY, "tld", read_url);
    let mut letters = read_letters(settings);

    let mut tlds = Vec::new();
    for name in names {
        let is_in_tld = |candidate: &&String| **candidate != name && is_within(candidate, &name);
        let has_hosts = host_model == Some(HostModel::Objects);
        let registered_name = domains.iter().find(is_in_tld).cloned();
        let registered_name_server = hosts.iter().find(is_in_tld).cloned();
        let mut demand = |key: &str, is_needed: bool, is_given: bool| {
            if is_needed && !is_given {
                settings.require(key);
                if settings.has(key) {
                    settings.fault(key, &format!("has no entry for .{name}"));
                }
            }
        };
        demand(NAMES_KEY, suite == Rst2::Epp, registered_name.is_some());
        demand(
            HOSTS_KEY,
            suite == Rst2::Epp && has_hosts,
            registered_name_server.is_some(),
        );
        demand(
            DNS_KEY,
            suite == Rst2::Integration,
            name_servers.contains_key(&name),
        );
        demand(RDAP_KEY, suite != Rst2::Epp, rdap_urls.contains_key(&name));
        demand(
            GATEWAY_RDAP_KEY,
            suite == Rst2::Srsgw,
            gateway_urls.contains_key(&name),
        );
        tlds.push(Tld {
            is_idn_only: letters.contains_key(&name),
            letters: letters.remove(&name).unwrap_or_default(),
            registered_name,
            registered_name_server,
            name_servers: name_servers.remove(&name).unwrap_or_default(),
            rdap_url: rdap_urls.remove(&name).flatten(),
            gateway_rdap_url: gateway_urls.remove(&name).flatten(),
            name,
        });
    }
    tlds
}

fn read_names(settings: &mut Settings) -> Vec<String> {
    let texts = settings.texts(TLD_KEY).unwrap_or_default();
    if texts.is_empty() {
        settings.fault(TLD_KEY, "is missing; name the TLDs under test with --tld");
    }
    let mut names = Vec::new();
    for text in texts.iter().flat_map(|text| text.split(',')) {
        match values::tld(text) {
            Some(name) if names.contains(&name) => {}
            Some(name) => names.push(name),
            None => settings.fault(TLD_KEY, &format!("has {}, which is not a TLD", quote(text))),
        }
    }
    names
}

/// The table of the TLDs that take only IDNs, each with the letters that it takes.
fn read_letters(settings: &mut Settings) -> BTreeMap<String, Vec<char>> {
    let mut table = settings.table(IDN_KEY);
    let mut all = BTreeMap::new();
    for key in table.keys() {
        table.require(&key);
        let letters = table.parsed(&key, "non-ASCII letters, such as \"абвг\"", |text| {
            let letters: Vec<char> = text.chars().filter(|c| !c.is_ascii()).collect();
            (!letters.is_empty()).then_some(letters)
        });
        all.extend(values::tld(&key).zip(letters));
    }
    settings.absorb(table);
    all
}

/// Reads a list of objects, each of which names its TLD under `tld_key`.
fn read_by_tld<T>(
    settings: &mut Settings,
    key: &str,
    tld_key: &str,
    read: fn(&mut Settings) -> T,
) -> BTreeMap<String, T> {
    let mut all = BTreeMap::new();
    for mut entry in settings.table_list(key) {
        entry.require(tld_key);
        let tld = entry.parsed(tld_key, "a TLD", values::tld);
        all.extend(tld.zip(Some(read(&mut entry))));
        settings.absorb(entry);
    }
    all
}

/// ICANN wants HTTPS on port 443. A system that is being rehearsed on may have neither.
fn read_url(entry: &mut Settings) -> Option<String> {
    entry.require("baseURL");
    entry.parsed("baseURL", "a URL that ends in a slash", |text| {
        let is_http = ["https", "http"].contains(&Url::parse(text).ok()?.scheme());
        (is_http && text.ends_with('/')).then(|| text.to_owned())
    })
}

fn read_name_servers(entry: &mut Settings) -> Vec<NameServer> {
    entry.require("nameservers");
    let mut servers = Vec::new();
    for mut server in entry.table_list("nameservers") {
        server.require("name");
        let name = server.parsed("name", "a host name", |text| {
            Some(wire_name(text)).filter(|name| is_host_name(name))
        });
        let mut addresses = read_addresses(&mut server, "v4Addrs", Family::V4);
        addresses.extend(read_addresses(&mut server, "v6Addrs", Family::V6));
        for key in ["supportsDoT", "supportsDoH", "supportsDoQ"] {
            server.flag(key);
        }
        servers.extend(name.map(|name| NameServer { name, addresses }));
        entry.absorb(server);
    }
    servers
}

fn read_addresses(server: &mut Settings, key: &str, family: Family) -> Vec<IpAddr> {
    let mut addresses = Vec::new();
    for text in server.texts(key).unwrap_or_default() {
        match text.parse() {
            Ok(address) if Family::of(address) == family => addresses.push(address),
            _ => server.fault(
                key,
                &format!("has {}, which is not an {family} address", quote(&text)),
            ),
        }
    }
    addresses
}
