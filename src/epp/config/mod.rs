//! The inputs of an EPP run: TOML whose keys are the ids of ICANN's tables, or ICANN's own XML.

pub(crate) mod connection;
mod pdtepp;
pub(crate) mod policy;

use std::path::{Path, PathBuf};
use std::time::Duration;

pub(crate) use policy::Policy;
use toml::Value;

use crate::Error;
use crate::epp::client::rules::{OLD_TLS, TIME_CHANGED, VERIFICATION_OFF};
use crate::epp::client::tls::Leniency;
use crate::epp::probe::Probes;
use crate::report::Rule;
use crate::support::limits::Limits;
use crate::support::settings::{Settings, parse_toml};
use crate::support::userfile;
use crate::support::words::duration;

const EPP_TIMEOUT: Duration = Duration::from_secs(30);
const QUERY_TIMEOUT: Duration = Duration::from_secs(10);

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
        let bytes = userfile::bytes(path, 16 << 20)?;
        let is_xml = bytes.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'<');
        let table = if is_xml {
            pdtepp::read(&bytes, prefix(path))
        } else {
            userfile::decode(&bytes).and_then(|text| parse_toml(&text))
        };
        settings.overlay(Settings::new(
            path,
            "",
            table.map_err(|cause| Error::file(path, cause))?,
        ));
    }
    for (key, value) in overrides {
        settings.set(key, Value::from(&**value));
    }
    Ok(settings)
}

/// The timeouts, which a configuration may shorten but not lengthen, and what to say of the run.
pub(crate) struct Conditions {
    pub timeout: Duration,
    pub probes: Probes,
    pub remarks: Vec<(&'static Rule, String)>,
}

impl Conditions {
    pub fn read(settings: &mut Settings, choices: &RunOptions) -> Self {
        let mut remarks = Vec::new();
        if choices.leniency.skip_verification {
            remarks.push((
                &VERIFICATION_OFF,
                "--insecure: the server's certificate was not verified in this run".to_owned(),
            ));
        }
        if choices.leniency.allow_old_tls {
            remarks.push((
                &OLD_TLS,
                "--allow-old-tls: TLS 1.0 and 1.1 were allowed in this run".to_owned(),
            ));
        }
        let timeout = shortened(settings, "Timeout", EPP_TIMEOUT);
        if timeout < EPP_TIMEOUT {
            remarks.push((
                &TIME_CHANGED,
                format!(
                    "in this run an operation had {}, not {}",
                    duration(timeout),
                    duration(EPP_TIMEOUT)
                ),
            ));
        }
        let probes = Probes {
            dns: None,
            directory: None,
            timeout: timeout.min(QUERY_TIMEOUT),
            answer_size: choices.limits.answer_size,
        };
        Self {
            timeout,
            probes,
            remarks,
        }
    }
}

/// A time that the document sets, or the shorter one under `key`.
pub(crate) fn shortened(settings: &mut Settings, key: &str, documented: Duration) -> Duration {
    settings
        .duration(key)
        .map_or(documented, |time| time.min(documented))
}
