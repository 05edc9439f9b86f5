//! Writes the configuration that a client needs to run a suite against the sandbox.

use std::net::IpAddr;
use std::time::Duration;

use super::Options;
use super::endpoints::Endpoints;
use super::server::{CA_FILE, CLIENT_FILE};
use super::services::rir::COUNTRY;
use crate::epp::plan::expectation::Captured;
use crate::epp::protocol::{CONTACT, DOMAIN, HOST, RGP, SEC_DNS};
use crate::epp::suites::script::{Data, account_keys};
use crate::epp::suites::{Icann, Suite};

/// How the file starts. This tells it from a file of the user's own.
pub(super) const FIRST_WORDS: &str = "# The sandbox";

/// The prefix of a script's keys.
const SCRIPT_PREFIX: &str = "Epp";

/// The text of the configuration, while it is being written.
pub(super) struct ClientConfig<'a> {
    text: String,
    endpoints: &'a Endpoints,
    data: &'a Data<'a>,
    options: &'a Options,
}

impl<'a> ClientConfig<'a> {
    pub fn new(endpoints: &'a Endpoints, data: &'a Data<'a>, options: &'a Options) -> Self {
        Self {
            text: String::new(),
            endpoints,
            data,
            options,
        }
    }

    /// `captured` has the values that the seeds captured, such as a domain's expiry date.
    pub fn render(mut self, suite: &Suite, captured: Captured) -> String {
        let command = format!(
            "rdecheck epp run --suite {} --config THIS-FILE",
            suite.name()
        );
        self.text += &format!("{FIRST_WORDS}, for: {command}\n\n");
        let registry_prefix = match suite {
            Suite::Icann(Icann::Srsgw) => Icann::Tldsrs.prefix(),
            Suite::Icann(icann) => icann.prefix(),
            Suite::Rst2(_) | Suite::Script(_) => SCRIPT_PREFIX,
        };
        self.add_server(suite, registry_prefix, self.endpoints.epp);
        if let Some(port) = self.endpoints.gateway {
            self.add_server(suite, Icann::Srsgw.prefix(), port);
        }
        self.add_further_accounts();
        self.add_services(registry_prefix);
        self.add_duration("Wait", self.options.wait);
        self.add_duration("KeepAlive", self.options.keep_alive);
        self.text.push('\n');
        match suite {
            Suite::Icann(icann) => self.add_case_inputs(*icann, captured),
            Suite::Rst2(_) | Suite::Script(_) => self.add_variables(),
        }
        self.text
    }

    fn add_server(&mut self, suite: &Suite, prefix: &str, port: u16) {
        for ip in &self.endpoints.addresses {
            match ip {
                IpAddr::V4(_) => self.add(&format!("{prefix}ServerIPv4"), ip),
                IpAddr::V6(_) => self.add(&format!("{prefix}ServerIPv6"), ip),
            }
        }
        self.text += &format!("{prefix}ServerPort = {port}\n");
        self.add(&format!("{prefix}ServerCertificatePem"), CA_FILE);
        self.add(&format!("{prefix}ClientCertificate"), "yes");
        self.add(&format!("{prefix}ClientKeyPairPem"), CLIENT_FILE);
        let account = &self.data.accounts[0];
        self.add(&format!("{prefix}LoginId"), &account.id);
        self.add(&format!("{prefix}LoginPwd"), &account.password);
        // A script names the URIs of its login itself.
        if let Suite::Icann(_) = suite {
            self.add_login_uris(prefix);
        }
        self.text.push('\n');
    }

    fn add_login_uris(&mut self, prefix: &str) {
        self.add(&format!("{prefix}NsDomainUri"), DOMAIN);
        self.add(&format!("{prefix}NsContactUri"), CONTACT);
        if !self.options.host_attributes {
            self.add(&format!("{prefix}NsHostUri"), HOST);
        }
        self.add(&format!("{prefix}ExtSecDnsUri"), SEC_DNS);
        self.add(&format!("{prefix}ExtUri-1"), RGP);
    }

    fn add_further_accounts(&mut self) {
        for (index, account) in self.data.accounts.iter().enumerate().skip(1) {
            let [id_key, password_key] = account_keys(index);
            self.add(&id_key, &account.id);
            self.add(&password_key, &account.password);
        }
    }

    fn add_services(&mut self, registry_prefix: &str) {
        let endpoints = self.endpoints;
        self.add("DnsGlueRecord1", endpoints.address(endpoints.dns));
        let whois_key = format!("{}WhoisIPv4Port43", registry_prefix.trim_end_matches("Epp"));
        self.add(&whois_key, endpoints.address(endpoints.whois));
        // RDAP would take the place of Whois, so its line is a comment.
        self.text += "# ";
        let rdap_url = format!("http://{}/", endpoints.address(endpoints.rdap));
        self.add("RdapBaseUrl", rdap_url);
        for rir in &endpoints.rirs {
            self.add(
                &format!("RirWhois{}", rir.name),
                endpoints.address(rir.port),
            );
        }
        if endpoints.gateway.is_some() {
            self.add("SRSGwCountry", COUNTRY);
        }
    }

    fn add_variables(&mut self) {
        self.text += "[Variables]\n";
        for (name, value) in self.data.variables() {
            self.add(name, value);
        }
    }

    fn add_case_inputs(&mut self, suite: Icann, mut captured: Captured) {
        // In `pdt`, the case on glue creates its domain. In the other suites it uses a seeded one.
        let glue_domain = match suite {
            Icann::Pdt => "new-glue.example",
            _ => "glue.example",
        };
        captured.insert("glued", glue_domain);
        self.text += &captured.fill(&suite.sandbox_inputs());
    }

    fn add_duration(&mut self, key: &str, duration: Option<Duration>) {
        if let Some(duration) = duration {
            self.add(key, format!("{}s", duration.as_secs_f64()));
        }
    }

    /// Adds a line with a text value, quoted as TOML needs it.
    fn add(&mut self, key: &str, value: impl ToString) {
        let mut line = toml::Table::new();
        line.insert(key.to_owned(), value.to_string().into());
        self.text += &line.to_string();
    }
}
