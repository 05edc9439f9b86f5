//! EPP's frames, commands and responses (RFC 5730 to 5734), for client and sandbox alike.

pub(crate) mod commands;
mod deadline;
pub(crate) mod dnssec;
pub(crate) mod fields;
pub(crate) mod frame;
pub(crate) mod mask;
pub(crate) mod message;
mod names;
mod node;
mod result_code;

pub(crate) use deadline::{DeadlineStream, is_timeout};
pub(crate) use names::{HostModel, NameServer, is_host_name, is_within, wire_name};
pub(crate) use node::{Node, USUAL_PREFIXES, namespace_of};
pub(crate) use result_code::ResultCode;

use crate::xml::ietf;

pub(crate) const EPP: &str = ietf!("epp-1.0");
pub(crate) const DOMAIN: &str = ietf!("domain-1.0");
pub(crate) const HOST: &str = ietf!("host-1.0");
pub(crate) const CONTACT: &str = ietf!("contact-1.0");
pub(crate) const SEC_DNS: &str = ietf!("secDNS-1.1");
pub(crate) const RGP: &str = ietf!("rgp-1.0");
pub(crate) const LAUNCH: &str = ietf!("launch-1.0");
/// The extensions of RFC 8807 and of RFC 9154.
pub(crate) const LOGIN_SECURITY: &str = ietf!("epp:loginSec-1.0");
pub(crate) const SECURE_AUTH_INFO: &str = ietf!("epp:secure-authinfo-transfer-1.0");
