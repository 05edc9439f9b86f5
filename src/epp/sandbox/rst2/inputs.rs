//! Describes the sandbox to a client: ICANN's inputs, and the keys that come beside them.

use std::net::IpAddr;

use serde::Serialize;
use serde_json::json;
use toml::{Table, Value};

use super::model::{CONTACT_TYPE, Model};
use super::{ACCOUNTS, objects};
use crate::epp::config::Policy;
use crate::epp::config::policy::DataModel;
use crate::epp::sandbox::endpoints::Endpoints;
use crate::epp::sandbox::server::{CA_FILE, client_file};
use crate::epp::sandbox::{Options, escrow};

/// The name in the server's certificate.
const HOST_NAME: &str = "localhost";

/// The optional elements of a contact. The registry supports them all, and requires none.
const CONTACT_ELEMENTS: [&str; 8] = [
    "org",
    "street",
    "sp",
    "pc",
    "voice",
    "voice:ext",
    "fax",
    "fax:ext",
];

pub(super) struct Inputs {
    icann: Table,
    /// The keys for what ICANN's inputs cannot say, such as ports and private keys.
    beside: Table,
}

impl Inputs {
    pub fn new(policy: &Policy, endpoints: &Endpoints, options: &Options) -> Self {
        let mut inputs = Self {
            icann: Table::new(),
            beside: Table::new(),
        };
        let model = options.model.unwrap_or_default();
        inputs.add_registry(policy, model);
        inputs.add_registered_objects(policy);
        inputs.add_connection("Epp", endpoints, endpoints.epp);
        if let Some(port) = endpoints.gateway {
            inputs.add_gateway(policy, model);
            inputs.add_connection("SRSGwEpp", endpoints, port);
        }
        inputs.add_rdap(policy, endpoints);
        inputs.add_name_servers(policy, endpoints);
        if options.sealer.is_some() {
            inputs.add_deposits();
        }
        inputs.key("Tld", &policy.zones);
        if let Some(wait) = options.wait {
            inputs.key("Wait", format!("{}s", wait.as_secs_f64()));
        }
        inputs
    }

    /// ICANN's inputs alone.
    pub fn json(&self) -> String {
        let json = serde_json::to_string_pretty(&self.icann);
        json.expect("the keys are strings") + "\n"
    }

    /// All that a run needs.
    pub fn toml(&self) -> String {
        format!("{}\n# ICANN's inputs\n{}", self.beside, self.icann)
    }

    fn add_registry(&mut self, policy: &Policy, model: Model) {
        let host_model = if policy.host_attributes {
            "attributes"
        } else {
            "objects"
        };
        self.input("general.registryDataModel", model.data_model.to_string());
        self.input("dns.gluePolicy", model.glue_policy.to_string());
        self.input("epp.hostName", HOST_NAME);
        self.input("epp.hostModel", host_model);
        self.input("epp.secDNSInterfaces", model.dnssec_interface.to_string());
        self.add_accounts("epp.clid", "epp.pwd", policy);
        self.input("epp.requiredContactTypes", contact_types(policy));
        self.input("epp.supportedContactElements", contact_elements(policy));
        if policy.has_contacts {
            self.input("epp.supportedContactPostalInfoTypes", "both");
        }
    }

    /// The gateway has the accounts and the rules of the registry behind it.
    fn add_gateway(&mut self, policy: &Policy, model: Model) {
        self.input("srsgw.registryDataModel", model.data_model.to_string());
        self.input("srsgw.eppHostName", HOST_NAME);
        self.add_accounts("srsgw.eppClid", "srsgw.eppPwd", policy);
        self.input("srsgw.eppRequiredContactTypes", contact_types(policy));
        self.input("srsgw.eppRequiredContactElements", Vec::<String>::new());
        self.input(
            "srsgw.eppSupportedContactElements",
            contact_elements(policy),
        );
    }

    fn add_accounts(&mut self, id_prefix: &str, password_prefix: &str, policy: &Policy) {
        for (number, account) in (1..).zip(&ACCOUNTS) {
            self.input(&format!("{id_prefix}{number:02}"), account.id);
            self.input(&format!("{password_prefix}{number:02}"), account.password);
            if policy.minimum_registrars.is_empty() {
                continue;
            }
            let data_model = if policy.has_minimum_data(account.id) {
                DataModel::Minimum
            } else {
                DataModel::Maximum
            };
            self.input(
                &format!("{id_prefix}{number:02}DataModel"),
                data_model.to_string(),
            );
        }
    }

    fn add_registered_objects(&mut self, policy: &Policy) {
        let in_each_tld = |name: fn(&str) -> String| -> Vec<String> {
            policy.zones.iter().map(|tld| name(tld)).collect()
        };
        self.input("epp.registeredNames", in_each_tld(objects::domain_name));
        if !policy.host_attributes {
            self.input("epp.registeredNameservers", in_each_tld(objects::host_name));
        }
        if policy.has_contacts {
            self.input("epp.registeredContacts", objects::CONTACTS);
        }
    }

    fn add_connection(&mut self, prefix: &str, endpoints: &Endpoints, port: u16) {
        for ip in &endpoints.addresses {
            match ip {
                IpAddr::V4(_) => self.key(&format!("{prefix}ServerIPv4"), ip),
                IpAddr::V6(_) => self.key(&format!("{prefix}ServerIPv6"), ip),
            }
        }
        self.key(&format!("{prefix}ServerPort"), port);
        self.key(&format!("{prefix}ServerCertificatePem"), CA_FILE);
        self.key(&format!("{prefix}ClientKeyPairPem"), client_file(0));
        self.key(&format!("{prefix}ClientKeyPairPem2"), client_file(1));
    }

    fn add_rdap(&mut self, policy: &Policy, endpoints: &Endpoints) {
        let base_urls = |port: u16| -> Vec<_> {
            let url = format!("http://{}/", endpoints.address(port));
            let zones = policy.zones.iter();
            zones
                .map(|tld| json!({ "tld": tld, "baseURL": url }))
                .collect()
        };
        self.input("rdap.baseURLs", base_urls(endpoints.rdap));
        if let Some(port) = endpoints.gateway_rdap {
            self.input("srsgw.rdapBaseURLs", base_urls(port));
        }
    }

    /// ICANN asks for two name servers, so the one address has two names.
    fn add_name_servers(&mut self, policy: &Policy, endpoints: &Endpoints) {
        let ip = endpoints.address(endpoints.dns).ip();
        let family = if ip.is_ipv4() { "v4Addrs" } else { "v6Addrs" };
        let servers =
            ["ns1.localhost", "ns2.localhost"].map(|name| json!({ "name": name, family: [ip] }));
        let zones = policy.zones.iter();
        let zones = zones.map(|tld| json!({ "name": tld, "nameservers": servers }));
        self.input("dns.nameservers", zones.collect::<Vec<_>>());
        self.key("DnsPort", endpoints.dns);
    }

    fn add_deposits(&mut self) {
        let folder = format!("{}/{}", escrow::FOLDER, escrow::DEPOSITS);
        let key = format!("{}/{}", escrow::FOLDER, escrow::AGENT_SECRET_KEY);
        // ICANN requires these three, although the sandbox has no SFTP server.
        self.input("integration.rdeSFTPHostname", HOST_NAME);
        self.input("integration.rdeSFTPDirectory", &folder);
        self.input("integration.rdeSFTPUsername", "icann");
        self.key("DepositFolder", folder);
        self.key("DepositSecretKey", key);
    }

    fn input(&mut self, name: &str, value: impl Serialize) {
        self.icann.insert(name.to_owned(), toml_value(value));
    }

    fn key(&mut self, name: &str, value: impl Serialize) {
        self.beside.insert(name.to_owned(), toml_value(value));
    }
}

fn toml_value(value: impl Serialize) -> Value {
    Value::try_from(value).expect("TOML has strings, numbers, lists and tables")
}

fn contact_types(policy: &Policy) -> &'static [&'static str] {
    if policy.has_contacts {
        &[CONTACT_TYPE]
    } else {
        &[]
    }
}

fn contact_elements(policy: &Policy) -> &'static [&'static str] {
    if policy.has_contacts {
        &CONTACT_ELEMENTS
    } else {
        &[]
    }
}
