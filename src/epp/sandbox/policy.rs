//! What a registry decides for itself. `docs/scripts.md` describes each key.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::epp::protocol::{RGP, SEC_DNS};

#[derive(Clone, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Policy {
    /// The zones in which a host needs its superordinate domain.
    pub(super) zones: Vec<String>,
    pub(super) host_attributes: bool,
    pub(super) required_contacts: Vec<String>,
    pub(super) least_name_servers: usize,
    pub(super) default_years: u8,
    pub(super) most_years: u8,
    pub(super) wrong_expiry_code: u16,
    pub(super) contact_transfer_code: u16,
    pub(super) transfer_days: u16,
    pub(super) add_grace_days: u16,
    /// With none, a deleted domain is gone at once.
    pub(super) redemption_days: u16,
    /// The answer to a delete that starts the redemption period.
    pub(super) redemption_code: u16,
    pub(super) deletes_unused_hosts: bool,
    pub(super) create_counts_as_update: bool,
    pub(super) max_sig_life: Option<u32>,
    /// The namespace of an `xcp` element that carries an error's reason.
    pub(super) error_namespace: Option<String>,
    pub(super) greeting_names_schemas: bool,
    /// Further extensions, which are offered and accepted but change nothing.
    pub(super) extensions: Vec<String>,
    pub(super) idn: Option<Idn>,
    pub(super) contact_extension: Option<ContactExtension>,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Idn {
    pub namespace: String,
    pub scripts: BTreeMap<String, Repertoire>,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Repertoire {
    /// The characters beyond ASCII, where `a-z` is a range.
    pub letters: Vec<String>,
    /// Each holds the characters that are variants of one another.
    pub variants: Vec<String>,
    pub most_variants: Option<u64>,
    pub most_characters: Option<usize>,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ContactExtension {
    pub namespace: String,
    /// The kinds of contact, each with the elements that it must hold.
    pub kinds: BTreeMap<String, Vec<String>>,
}

impl Default for Policy {
    fn default() -> Self {
        Self {
            zones: Vec::new(),
            host_attributes: false,
            required_contacts: Vec::new(),
            least_name_servers: 0,
            default_years: 1,
            most_years: 10,
            wrong_expiry_code: 2306,
            contact_transfer_code: 1001,
            transfer_days: 5,
            add_grace_days: 5,
            redemption_days: 30,
            redemption_code: 1001,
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
    /// The URIs of all extensions that the registry has.
    pub(super) fn extension_uris(&self) -> Vec<&str> {
        let own = self.idn.iter().map(|idn| &idn.namespace).chain(
            self.contact_extension
                .iter()
                .map(|contact| &contact.namespace),
        );
        [SEC_DNS, RGP]
            .into_iter()
            .chain(own.chain(&self.extensions).map(String::as_str))
            .collect()
    }
}
