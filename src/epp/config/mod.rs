//! The inputs of an EPP run: TOML whose keys are the ids of ICANN's tables, or ICANN's own XML or JSON.

pub(crate) mod conditions;
pub(crate) mod connection;
mod element;
mod namespaces;
pub(crate) mod nodes;
mod pdtepp;
pub(crate) mod policy;
pub(crate) mod tls;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use conditions::{Conditions, Remark};
pub(crate) use namespaces::with_schema_location;
pub(crate) use policy::Policy;
use toml::Value;

use crate::Error;
use crate::epp::client::tls::Leniency;
use crate::epp::probe::deposits::Opener;
use crate::support::limits::Limits;
use crate::support::settings::{Settings, Source};
use crate::support::userfile;

/// The most bytes in a configuration file.
const LARGEST_FILE: u64 = 16 << 20;

/// What stands before the dot in the keys of RST v2.0, such as `epp.hostName`.
const INPUT_GROUPS: &[&str] = &["general", "epp", "srsgw", "dns", "rdap", "integration"];

/// What the command line adds to the inputs.
#[derive(Clone, Default)]
pub(crate) struct RunOptions {
    /// The cases to run; none means all.
    pub cases: Vec<String>,
    pub no_propagation: bool,
    /// Whether nothing will be sent, so that no server and no probe is needed.
    pub is_dry: bool,
    pub leniency: Leniency,
    pub limits: Limits,
    /// It opens escrow deposits, for the case that looks into them.
    pub deposits: Option<Arc<dyn Opener>>,
}

/// Reads configuration files, of which a later one overrides an earlier, and then `overrides`.
/// `prefix` gives the start of the ids that an XML file's values stand for.
pub(crate) fn load(
    files: &[PathBuf],
    overrides: &[(String, String)],
    prefix: impl Fn(&Path) -> &'static str,
) -> Result<Settings, Error> {
    let mut settings = Settings::empty();
    for path in files {
        let bytes = userfile::bytes(path, LARGEST_FILE)?;
        let first = bytes.iter().find(|byte| byte.is_ascii_graphic());
        let is_named_json = path
            .extension()
            .is_some_and(|extension| extension == "json");
        let mut file = match first {
            Some(b'<') => pdtepp::read(path, &bytes, prefix(path))?,
            Some(b'{') => Settings::from_json(path, &bytes)?,
            _ => match Settings::from_toml(Source::decode(path, &bytes)?) {
                // The advice on a broken file should be for the format that its name has.
                Err(_) if is_named_json => Settings::from_json(path, &bytes),
                outcome => outcome,
            }?,
        };
        file.flatten(INPUT_GROUPS);
        settings.overlay(file);
    }
    for (key, value) in overrides {
        settings.set(key, Value::from(&**value));
    }
    settings.flatten(INPUT_GROUPS);
    Ok(settings)
}

/// Declares the keys that every suite has, and that belong to no one server.
pub(crate) fn declare_keys(settings: &mut Settings) {
    settings.declare("", &[nodes::KEY, conditions::TIMEOUT_KEY]);
}
