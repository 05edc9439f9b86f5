//! The configuration that a client needs to run a suite against the sandbox.

use std::net::{IpAddr, SocketAddr};

use super::services::rir::COUNTRY;
use super::{CA_FILE, CLIENT_FILE, Options};
use crate::epp::plan::expectation::Captured;
use crate::epp::protocol::{CONTACT, DOMAIN, HOST, RGP, SEC_DNS};
use crate::epp::suites::script::{Data, account_keys};
use crate::epp::suites::{Icann, Suite};

/// The inputs of ICANN's cases, without the start of their ids. Those of `pdt` alone come last.
const INPUTS: &str = include_str!("../../../suites/icann-inputs.toml");
const PDT_ALONE: &str = "\n# For pdt";

/// Where the services can be reached.
pub(super) struct Places {
    /// One of each family that is served.
    pub addresses: Vec<IpAddr>,
    pub epp: u16,
    pub gateway: Option<u16>,
    pub dns: u16,
    pub whois: u16,
    pub rdap: u16,
    pub rirs: Vec<(&'static str, u16)>,
}

impl Places {
    pub fn at(&self, port: u16) -> SocketAddr {
        SocketAddr::new(self.addresses[0], port)
    }
}

pub(super) fn configuration(
    suite: &Suite,
    places: &Places,
    data: &Data<'_>,
    mut captured: Captured,
    options: &Options,
) -> String {
    let mut text = format!(
        "# The sandbox, for: rdecheck epp run --suite {} --config THIS-FILE\n\n",
        suite.name()
    );
    let (own, tld) = match suite {
        Suite::Icann(Icann::Srsgw) => (Icann::Srsgw.prefix(), Icann::Tldsrs.prefix()),
        Suite::Icann(icann) => (icann.prefix(), icann.prefix()),
        Suite::Script(_) => ("Epp", "Epp"),
    };
    for (prefix, port) in [(tld, places.epp)]
        .into_iter()
        .chain(places.gateway.map(|port| (own, port)))
    {
        text += &server(prefix, places, port, data);
        if let Suite::Icann(_) = suite {
            let uris = [
                ("NsDomain", DOMAIN),
                ("NsContact", CONTACT),
                ("NsHost", HOST),
                ("ExtSecDns", SEC_DNS),
            ];
            text.extend(
                uris.iter()
                    .filter(|(_, uri)| *uri != HOST || !options.host_attributes)
                    .map(|(name, uri)| line(&format!("{prefix}{name}Uri"), uri)),
            );
            text += &line(&format!("{prefix}ExtUri-1"), RGP);
        }
        text.push('\n');
    }
    for (index, account) in data.accounts.iter().enumerate().skip(1) {
        text.extend(
            account_keys(index)
                .iter()
                .zip([&account.id, &account.password])
                .map(|(key, value)| line(key, value)),
        );
    }
    text += &line("DnsGlueRecord1", places.at(places.dns));
    text += &line(
        &format!("{}WhoisIPv4Port43", tld.trim_end_matches("Epp")),
        places.at(places.whois),
    );
    text += &format!(
        "# {}",
        line("RdapBaseUrl", format!("http://{}/", places.at(places.rdap)))
    );
    text.extend(
        places
            .rirs
            .iter()
            .map(|(name, port)| line(&format!("RirWhois{name}"), places.at(*port))),
    );
    text.extend(places.gateway.map(|_| line("SRSGwCountry", COUNTRY)));
    let times = [("Wait", options.wait), ("KeepAlive", options.keep_alive)];
    text.extend(
        times
            .iter()
            .filter_map(|(key, time)| Some(line(key, format!("{}s", (*time)?.as_secs_f64())))),
    );
    text.push('\n');
    let Suite::Icann(icann) = suite else {
        return text
            + "[Variables]\n"
            + &data
                .variables()
                .map(|(name, value)| line(name, value))
                .collect::<String>();
    };
    // In `pdt` the case creates its domain itself.
    captured.0.insert(
        "glued".to_owned(),
        if *icann == Icann::Pdt {
            "new-glue.example"
        } else {
            "glue.example"
        }
        .to_owned(),
    );
    let inputs = INPUTS
        .split_once(PDT_ALONE)
        .filter(|_| *icann != Icann::Pdt)
        .map_or(INPUTS, |(shared, _)| shared);
    let lines = inputs.lines().skip_while(|line| !line.is_empty()).skip(1);
    text.extend(lines.map(|line| {
        format!(
            "{}{}\n",
            if line.starts_with(char::is_alphabetic) {
                own
            } else {
                ""
            },
            captured.fill(line)
        )
    }));
    text
}

fn server(prefix: &str, places: &Places, port: u16, data: &Data<'_>) -> String {
    let addresses = places.addresses.iter().map(|ip| {
        line(
            &format!("{prefix}ServerIPv{}", if ip.is_ipv4() { 4 } else { 6 }),
            ip,
        )
    });
    let rest = [
        ("ServerCertificatePem", CA_FILE),
        ("ClientCertificate", "yes"),
        ("ClientKeyPairPem", CLIENT_FILE),
        ("LoginId", &data.accounts[0].id),
        ("LoginPwd", &data.accounts[0].password),
    ];
    addresses
        .chain([format!("{prefix}ServerPort = {port}\n")])
        .chain(rest.map(|(name, value)| line(&format!("{prefix}{name}"), value)))
        .collect()
}

fn line(key: &str, value: impl ToString) -> String {
    toml::Table::from_iter([(key.to_owned(), toml::Value::from(value.to_string()))]).to_string()
}
