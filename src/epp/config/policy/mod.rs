//! What a registry decides for itself. `docs/script-format.md` describes each key.

mod models;

use std::collections::BTreeMap;

pub(crate) use models::{DataModel, DnssecInterface, GluePolicy};
use serde::Deserialize;

use crate::epp::protocol::{
    CONTACT, DOMAIN, HOST, HostModel, LOGIN_SECURITY, RGP, ResultCode, SEC_DNS, SECURE_AUTH_INFO,
};

#[derive(Clone, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Policy {
    /// The zones in which a host needs its superordinate domain.
    pub zones: Vec<String>,
    pub host_attributes: bool,
    pub has_contacts: bool,
    pub required_contacts: Vec<String>,
    /// The accounts whose domains must name no contacts, whatever `required_contacts` says.
    pub minimum_registrars: Vec<String>,
    /// Whether names, addresses, contact data and DNSSEC data must make sense, beyond their syntax.
    pub strict_values: bool,
    /// Without one, both are accepted.
    pub dnssec_interface: Option<DnssecInterface>,
    pub glue_policy: GluePolicy,
    pub login_security: bool,
    pub secure_auth_info: bool,
    pub least_name_servers: usize,
    pub default_years: u8,
    pub most_years: u8,
    pub wrong_expiry_code: ResultCode,
    pub contact_transfer_code: ResultCode,
    pub transfer_days: u16,
    pub add_grace_days: u16,
    /// With none, a deleted domain is gone at once.
    pub redemption_days: u16,
    /// The answer to a delete that starts the redemption period.
    pub redemption_code: ResultCode,
    pub deletes_unused_hosts: bool,
    pub create_counts_as_update: bool,
    pub max_sig_life: Option<u32>,
    /// The namespace of an `xcp` element that carries an error's reason.
    pub error_namespace: Option<String>,
    pub greeting_names_schemas: bool,
    /// Further extensions, which are offered and accepted but change nothing.
    pub extensions: Vec<String>,
    pub idn: Option<Idn>,
    pub contact_extension: Option<ContactExtension>,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Idn {
    pub namespace: String,
    pub scripts: BTreeMap<String, Repertoire>,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Repertoire {
    /// The characters beyond ASCII, where `a-z` is a range.
    pub letters: Vec<String>,
    /// Each holds the characters that are variants of one another.
    pub variants: Vec<String>,
    pub most_variants: Option<u64>,
    pub most_characters: Option<usize>,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ContactExtension {
    pub namespace: String,
    /// The kinds of contact, each with the elements that it must hold.
    pub kinds: BTreeMap<String, Vec<String>>,
}

impl Default for Policy {
    fn default() -> Self {
        Self {
            zones: Vec::new(),
            host_attributes: false,
            has_contacts: true,
            required_contacts: Vec::new(),
            minimum_registrars: Vec::new(),
            strict_values: false,
            dnssec_interface: None,
            glue_policy: GluePolicy::Wide,
            login_security: false,
            secure_auth_info: false,
            least_name_servers: 0,
            default_years: 1,
            most_years: 10,
            wrong_expiry_code: ResultCode::POLICY_ERROR,
            contact_transfer_code: ResultCode::PENDING,
            transfer_days: 5,
            add_grace_days: 5,
            redemption_days: 30,
            redemption_code: ResultCode::PENDING,
            deletes_unused_hosts: false,
            create_counts_as_update: false,
            max_sig_life: None,
            error_namespace: None,
            greeting_names_schemas: false,
            extensions: Vec::new(),
            idn: None,
            contact_extension: None,
        }
    }
}

impl Policy {
    pub fn host_model(&self) -> HostModel {
        if self.host_attributes {
            HostModel::Attributes
        } else {
            HostModel::Objects
        }
    }

    /// Whether a registrar's domains go without contacts.
    pub fn has_minimum_data(&self, account: &str) -> bool {
        !self.has_contacts || self.minimum_registrars.iter().any(|id| id == account)
    }

    /// The URIs of the kinds of object that the registry has.
    pub fn object_uris(&self) -> Vec<&'static str> {
        let mut uris = vec![DOMAIN];
        if self.has_contacts {
            uris.push(CONTACT);
        }
        if !self.host_attributes {
            uris.push(HOST);
        }
        uris
    }

    /// The URIs of all extensions that the registry has.
    pub fn extension_uris(&self) -> Vec<&str> {
        let mut uris = vec![SEC_DNS, RGP];
        if self.login_security {
            uris.push(LOGIN_SECURITY);
        }
        if self.secure_auth_info {
            uris.push(SECURE_AUTH_INFO);
        }
        if let Some(idn) = &self.idn {
            uris.push(&idn.namespace);
        }
        if let Some(contact) = &self.contact_extension {
            uris.push(&contact.namespace);
        }
        uris.extend(self.extensions.iter().map(String::as_str));
        uris
    }
}
