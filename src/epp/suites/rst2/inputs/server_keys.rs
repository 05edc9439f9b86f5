//! The keys of the inputs that the primary server and the gateway each have.

use crate::epp::config::tls;
use crate::epp::suites::rst2::rules::{INVALID_EXTENSION, INVALID_GATEWAY_EXTENSION};
use crate::report::Rule;
use crate::support::settings::Settings;

pub(super) struct ServerKeys {
    /// How our own keys for this server start.
    pub prefix: &'static str,
    pub host_name: &'static str,
    pub data_model: &'static str,
    pub required_contact_types: &'static str,
    pub supported_contact_elements: &'static str,
    pub required_contact_elements: &'static str,
    pub registrars: [RegistrarKeys; 2],
    /// Each key that holds an extension, with the commands that it is for.
    pub extensions: &'static [(&'static str, &'static str)],
    /// The rule that an invalid one breaks.
    pub extension_rule: &'static Rule,
}

pub(super) struct RegistrarKeys {
    pub id: &'static str,
    pub password: &'static str,
    pub data_model: &'static str,
    /// A certificate for ICANN's own key. It is of no use without that key.
    pub certificate: &'static str,
    /// How our own keys for this registrar end.
    pub suffix: &'static str,
}

pub(super) static PRIMARY: ServerKeys = ServerKeys {
    prefix: "Epp",
    host_name: "epp.hostName",
    data_model: "general.registryDataModel",
    required_contact_types: "epp.requiredContactTypes",
    supported_contact_elements: "epp.supportedContactElements",
    required_contact_elements: "epp.requiredContactElements",
    registrars: [
        RegistrarKeys {
            id: "epp.clid01",
            password: "epp.pwd01",
            data_model: "epp.clid01DataModel",
            certificate: "epp.serverIssuedClientCertificate01",
            suffix: "",
        },
        RegistrarKeys {
            id: "epp.clid02",
            password: "epp.pwd02",
            data_model: "epp.clid02DataModel",
            certificate: "epp.serverIssuedClientCertificate02",
            suffix: "2",
        },
    ],
    extensions: &[("epp.loginExtension", "login")],
    extension_rule: &INVALID_EXTENSION,
};

pub(super) static GATEWAY: ServerKeys = ServerKeys {
    prefix: "SRSGwEpp",
    host_name: "srsgw.eppHostName",
    data_model: "srsgw.registryDataModel",
    required_contact_types: "srsgw.eppRequiredContactTypes",
    supported_contact_elements: "srsgw.eppSupportedContactElements",
    required_contact_elements: "srsgw.eppRequiredContactElements",
    registrars: [
        RegistrarKeys {
            id: "srsgw.eppClid01",
            password: "srsgw.eppPwd01",
            data_model: "srsgw.eppClid01DataModel",
            certificate: "srsgw.serverIssuedClientCertificate01",
            suffix: "",
        },
        RegistrarKeys {
            id: "srsgw.eppClid02",
            password: "srsgw.eppPwd02",
            data_model: "srsgw.eppClid02DataModel",
            certificate: "srsgw.serverIssuedClientCertificate02",
            suffix: "2",
        },
    ],
    extensions: &[
        ("srsgw.loginExtension", "login"),
        ("srsgw.domainCreateExtension", "domain create"),
        ("srsgw.domainRenewExtension", "domain renew"),
        ("srsgw.domainDeleteExtension", "domain delete"),
        (
            "srsgw.domainTransferRequestExtension",
            "domain transfer request",
        ),
        (
            "srsgw.domainTransferApproveExtension",
            "domain transfer approve",
        ),
    ],
    extension_rule: &INVALID_GATEWAY_EXTENSION,
};

impl ServerKeys {
    /// The keys that the older suites have too are declared by those.
    pub fn declare(&self, settings: &mut Settings) {
        let keys = [
            self.host_name,
            self.data_model,
            self.required_contact_types,
            self.supported_contact_elements,
            self.required_contact_elements,
        ];
        settings.declare("", &keys);
        for registrar in &self.registrars {
            let keys = [
                registrar.id,
                registrar.password,
                registrar.data_model,
                registrar.certificate,
            ];
            settings.declare("", &keys);
            let own_keys = tls::CLIENT_KEYS.map(|key| format!("{key}{}", registrar.suffix));
            settings.declare(self.prefix, &own_keys);
        }
        for (key, _) in self.extensions {
            settings.declare("", &[key]);
        }
    }
}
