//! ICANN's input parameters, and the keys of ours that stand beside them.

mod extension;
mod registrar;
mod request;
mod server;
mod server_keys;
mod tld;
mod values;

use std::cell::RefCell;
use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

pub(crate) use registrar::Registrar;
use request::Request;
pub(crate) use request::TestPlan;
pub(crate) use server::Server;
pub(crate) use tld::Tld;

use super::{Account, Rst2};
use crate::Error;
use crate::epp::config::connection::read_port;
use crate::epp::config::policy::{DataModel, DnssecInterface, GluePolicy};
use crate::epp::config::{Conditions, Remark, RunOptions, nodes};
use crate::epp::probe::deposits::WatchedFolder;
use crate::epp::protocol::HostModel;
use crate::support::epp_namespaces::EppNamespaces;
use crate::support::settings::Settings;
use crate::xml::Schema;

const DNS_PORT: u16 = 53;
/// So many contacts must exist already, if the registry has any.
const FEWEST_CONTACTS: usize = 2;

const KEYS: &[&str] = &[
    "epp.hostModel",
    "epp.secDNSInterfaces",
    "epp.supportedContactPostalInfoTypes",
    "epp.registeredContacts",
    "dns.gluePolicy",
    // The deposits are read from `DepositFolder`, so these three are accepted and not used.
    "integration.rdeSFTPHostname",
    "integration.rdeSFTPDirectory",
    "integration.rdeSFTPUsername",
    "Wait",
    "DnsPort",
    "DepositFolder",
    "DepositSecretKey",
];

/// ICANN takes one file for a whole test plan, so it may have the inputs of ICANN's other suites.
const KEYS_OF_OTHER_SUITES: &[&str] = &[
    "dnssec.dsRecords",
    "dnssecOps.algorithmRolloverZone",
    "dnssecOps.csk",
    "dnssecOps.kskRolloverZone",
    "dnssecOps.nameservers",
    "dnssecOps.primaryServers",
    "dnssecOps.tsigKey",
    "dnssecOps.zskRolloverZone",
    "idn.domainCreateExtension",
    "minimumRPMS.claimsTLD",
    "minimumRPMS.sunriseModel",
    "minimumRPMS.sunriseTLD",
    "rdap.profileVersion",
    "rdap.testDomains",
    "rdap.testEntities",
    "rdap.testNameservers",
    "rde.depositFile",
    "rde.publicKey",
    "rde.signatureFile",
];

pub(crate) struct Inputs {
    /// There is at least one.
    pub tlds: Vec<Tld>,
    pub plan: TestPlan,
    pub host_model: HostModel,
    pub dnssec_interface: DnssecInterface,
    pub glue_policy: GluePolicy,
    /// `int`, `loc` or both, in that order.
    pub postal_types: Vec<&'static str>,
    pub registered_contacts: Vec<String>,
    /// IANA's EPP Repository Identifiers, if the user has given them.
    pub repository_ids: Option<HashSet<String>>,
    /// The URIs in IANA's EPP Extension Registry.
    pub namespaces: EppNamespaces,
    /// The longest that any wait may take.
    pub wait: Option<Duration>,
    pub dns_port: u16,
    pub deposit_folder: Option<PathBuf>,
    /// A file, or `gnupg:ID`.
    pub deposit_key: Option<PathBuf>,
    /// That folder, once `watch_deposits` has loaded that key.
    pub deposits: Option<RefCell<Box<dyn WatchedFolder>>>,
    pub options: RunOptions,
    pub(super) request: Request,
    pub(super) schema: Option<Arc<Schema>>,
    pub(super) timeout: Duration,
    pub(super) remarks: Vec<Remark>,
    primary: Server,
    gateway: Option<Server>,
}

/// The lists and schemas that the command line names.
pub(crate) struct References {
    pub namespaces: EppNamespaces,
    pub repository_ids: Option<HashSet<String>>,
    /// The RFCs' schemas with the user's, if there are any.
    pub schema: Option<Arc<Schema>>,
}

/// Makes all keys known, since one file serves the three suites.
pub(crate) fn declare_keys(settings: &mut Settings) {
    settings.declare("", KEYS);
    settings.declare("", KEYS_OF_OTHER_SUITES);
    settings.declare("", request::KEYS);
    settings.declare("", tld::KEYS);
    server_keys::PRIMARY.declare(settings);
    server_keys::GATEWAY.declare(settings);
}

impl Inputs {
    /// It may be used only if `settings` has no fault afterwards.
    pub(super) fn read(
        settings: &mut Settings,
        suite: Rst2,
        options: &RunOptions,
        references: References,
    ) -> Self {
        let nodes = nodes::read(settings);
        nodes::check_sources(settings, &nodes);
        let read_server = |settings: &mut Settings, keys| {
            Server::read(settings, keys, &nodes, options, &references)
        };
        let primary = read_server(settings, &server_keys::PRIMARY);
        let gateway = (suite == Rst2::Srsgw).then(|| read_server(settings, &server_keys::GATEWAY));

        settings.require("epp.hostModel");
        // ICANN asks for these two only in the suites that name them.
        if suite == Rst2::Epp {
            settings.require("epp.secDNSInterfaces");
        }
        if suite != Rst2::Srsgw {
            settings.require("dns.gluePolicy");
        }
        let host_model = read_host_model(settings);
        let conditions = Conditions::read(settings, options);
        Self {
            tlds: tld::read_all(settings, suite, host_model),
            plan: TestPlan::read(settings),
            host_model: host_model.unwrap_or_default(),
            dnssec_interface: values::word(settings, "epp.secDNSInterfaces", "dsData or keyData")
                .unwrap_or_default(),
            glue_policy: values::word(settings, "dns.gluePolicy", "narrow or wide")
                .unwrap_or_default(),
            postal_types: read_postal_types(settings),
            registered_contacts: read_contacts(settings, suite, primary.data_model),
            repository_ids: references.repository_ids,
            namespaces: references.namespaces,
            wait: settings.duration("Wait"),
            dns_port: read_port(settings, "DnsPort").unwrap_or(DNS_PORT),
            deposit_folder: settings.path("DepositFolder"),
            deposit_key: read_deposit_key(settings),
            deposits: None,
            options: options.clone(),
            request: Request::read(settings),
            schema: references.schema,
            timeout: conditions.timeout,
            remarks: conditions.remarks,
            primary,
            gateway,
        }
    }

    /// Opens the folder of deposits and loads its key, if both are given.
    pub(super) fn watch_deposits(&mut self) -> Result<(), Error> {
        if let Some(folder) = &self.deposit_folder
            && let Some(key) = &self.deposit_key
            && let Some(opener) = &self.options.deposits
        {
            let watched = opener.watch(folder, key, self.options.limits)?;
            self.deposits = Some(RefCell::new(watched));
        }
        Ok(())
    }

    pub fn server(&self, account: Account) -> &Server {
        if account.is_gateway() {
            let gateway = self.gateway.as_ref();
            gateway.expect("only the gateway's suite uses the gateway")
        } else {
            &self.primary
        }
    }

    pub fn registrar(&self, account: Account) -> &Registrar {
        let [first, second] = &self.server(account).registrars;
        match account.on_primary() {
            Account::First => first,
            _ => second,
        }
    }

    /// The TLD of the cases that need only one.
    pub(super) fn first_tld(&self) -> &Tld {
        let with_ascii_names = self.tlds.iter().find(|tld| !tld.is_idn_only);
        with_ascii_names.unwrap_or(&self.tlds[0])
    }
}

fn read_host_model(settings: &mut Settings) -> Option<HostModel> {
    settings.parsed(
        "epp.hostModel",
        "objects or attributes",
        |text| match text {
            "objects" => Some(HostModel::Objects),
            "attributes" => Some(HostModel::Attributes),
            _ => None,
        },
    )
}

/// Without the input, only `int` is sent.
fn read_postal_types(settings: &mut Settings) -> Vec<&'static str> {
    let key = "epp.supportedContactPostalInfoTypes";
    let types = settings.parsed(key, "int, loc or both", |text| match text {
        "int" => Some(vec!["int"]),
        "loc" => Some(vec!["loc"]),
        "both" => Some(vec!["int", "loc"]),
        _ => None,
    });
    types.unwrap_or(vec!["int"])
}

fn read_contacts(settings: &mut Settings, suite: Rst2, model: Option<DataModel>) -> Vec<String> {
    let key = "epp.registeredContacts";
    let contacts = settings.texts(key).unwrap_or_default();
    match model {
        Some(DataModel::Minimum) if !contacts.is_empty() => {
            settings.fault(key, "must be left out, since the data model is minimum");
        }
        Some(DataModel::Maximum | DataModel::PerRegistrar)
            if suite == Rst2::Epp && contacts.len() < FEWEST_CONTACTS =>
        {
            settings.fault(key, "must have the ids of two contacts that exist");
        }
        _ => {}
    }
    contacts
}

/// A key in GnuPG is named as it is written, and a file relative to the configuration.
fn read_deposit_key(settings: &mut Settings) -> Option<PathBuf> {
    let key = "DepositSecretKey";
    let text = settings.text(key)?;
    if text.starts_with("gnupg:") {
        return Some(text.into());
    }
    settings.path(key)
}
