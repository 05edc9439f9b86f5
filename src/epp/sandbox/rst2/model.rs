//! The choices that a gTLD's registry has, and the policy that follows from them.

use super::ACCOUNTS;
use crate::epp::config::Policy;
use crate::epp::config::policy::{DataModel, DnssecInterface, GluePolicy};
use crate::epp::protocol::{LAUNCH, wire_name};
use crate::epp::sandbox::Options;
use crate::xml::ietf;

const DEFAULT_TLD: &str = "example";

/// The contact that a domain needs beside its registrant, unless its data model is the minimum.
pub(super) const CONTACT_TYPE: &str = "tech";

/// ICANN demands the first of these extensions, and recommends the others. They change nothing
/// here: there is no launch phase, and no change that a client did not make.
const IDLE_EXTENSIONS: [&str; 3] = [
    LAUNCH,
    ietf!("changePoll-1.0"),
    ietf!("epp:unhandled-namespaces-1.0"),
];

#[derive(Clone, Copy)]
pub(crate) struct Model {
    pub data_model: DataModel,
    pub dnssec_interface: DnssecInterface,
    pub glue_policy: GluePolicy,
    /// Whether it has RFC 8807.
    pub login_security: bool,
    /// Whether it has RFC 9154.
    pub secure_auth_info: bool,
}

impl Default for Model {
    fn default() -> Self {
        Self {
            data_model: DataModel::default(),
            dnssec_interface: DnssecInterface::default(),
            glue_policy: GluePolicy::default(),
            login_security: true,
            secure_auth_info: true,
        }
    }
}

impl Model {
    /// The options that choose it, for a message.
    pub const OPTIONS: &str = "--data-model, --dnssec-interface, --glue-policy, \
        --no-login-security and --no-secure-auth-info";
}

pub(super) fn policy(tlds: &[String], options: &Options) -> Policy {
    let model = options.model.unwrap_or_default();
    let mut policy = Policy {
        zones: zones(tlds),
        host_attributes: options.host_attributes,
        has_contacts: model.data_model != DataModel::Minimum,
        required_contacts: vec!["registrant".to_owned(), CONTACT_TYPE.to_owned()],
        strict_values: true,
        dnssec_interface: Some(model.dnssec_interface),
        glue_policy: model.glue_policy,
        login_security: model.login_security,
        secure_auth_info: model.secure_auth_info,
        extensions: IDLE_EXTENSIONS.map(str::to_owned).to_vec(),
        ..Policy::default()
    };
    if model.data_model == DataModel::PerRegistrar {
        policy.minimum_registrars.push(ACCOUNTS[1].id.to_owned());
    }
    policy.extensions.extend(options.extensions.iter().cloned());
    policy
}

/// The TLDs as A-labels, each once.
fn zones(tlds: &[String]) -> Vec<String> {
    let mut zones = Vec::new();
    for tld in tlds {
        let zone = wire_name(tld.strip_prefix('.').unwrap_or(tld));
        if !zones.contains(&zone) {
            zones.push(zone);
        }
    }
    if zones.is_empty() {
        zones.push(DEFAULT_TLD.to_owned());
    }
    zones
}
