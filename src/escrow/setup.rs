//! The options of a validation, and what they come to once their files are read.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::SystemTime;

use sequoia_openpgp::Cert;

use super::clock::Clock;
use super::inputs::{DataModel, HostModel, Inputs};
use super::keys::{self, Passphrases, Secrets};
use super::name::a_label;
use super::progress::Progress;
use super::suite::Suite;
use crate::Error;
use crate::limits::Limits;
use crate::words::quote;
use crate::xml::{DEPOSIT_SCHEMAS, Schema};

/// What to check a deposit against. Start from `Options::default()` and set what you need.
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// The expected TLD, as an A-label or a U-label. Without it, the deposit's own is taken.
    pub tld: Option<String>,
    /// Files or folders with the registry's keys, which must have signed the deposit.
    pub public_keys: Vec<PathBuf>,
    /// Files or folders with the keys that open the deposit.
    pub secret_keys: Vec<PathBuf>,
    /// The passphrase of the secret keys.
    pub passphrase: Option<String>,
    /// Files or folders with the agent's public key, to which the deposit must be encrypted.
    pub agent_keys: Vec<PathBuf>,
    /// The suites to run.
    pub suites: Vec<Suite>,
    /// A folder of schemas that replace or extend the bundled profile.
    pub schemas: Option<PathBuf>,
    /// A moment in the UTC day against which age is judged. Without it, today.
    pub as_of: Option<SystemTime>,
    /// For `rst2`, the registry's data model. Without it, it is inferred.
    pub data_model: Option<DataModel>,
    /// For `rst2`, the registry's host model. Without it, it is inferred.
    pub host_model: Option<HostModel>,
    /// For `rst2`, the language tags of the TLD's IDN tables.
    pub idn_tables: Option<Vec<String>>,
    /// For `rst2`, IANA's CSV file of EPP repository identifiers.
    pub iana_repository_ids: Option<PathBuf>,
    /// For `rst2`, IANA's CSV file of registrar ids.
    pub iana_registrar_ids: Option<PathBuf>,
    /// For `rst2`, ICANN's list of the namespaces in IANA's EPP Extension Registry.
    pub epp_extensions: Option<PathBuf>,
    /// Whether to run cases whose prerequisite failed, as far as the data can be read.
    pub keep_going: bool,
    /// How many findings of each code are kept. All are counted.
    pub max_findings: u64,
    /// The registry's `rdeReport`, which must agree with the deposit.
    pub report: Option<PathBuf>,
    /// How many deposits are checked at once. Without it, one per core. With more than one, a large
    /// deposit also spreads over three threads.
    pub jobs: Option<NonZeroUsize>,
    pub(crate) is_batch: bool,
    pub(crate) fast_path: bool,
    pub(crate) limits: Limits,
    pub(crate) ask_passphrase: Option<fn(&str) -> Option<String>>,
    pub(crate) progress: Arc<Progress>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            tld: None,
            public_keys: Vec::new(),
            secret_keys: Vec::new(),
            passphrase: None,
            agent_keys: Vec::new(),
            suites: vec![Suite::Pdt, Suite::Integrity],
            schemas: None,
            as_of: None,
            data_model: None,
            host_model: None,
            idn_tables: None,
            iana_repository_ids: None,
            iana_registrar_ids: None,
            epp_extensions: None,
            keep_going: false,
            max_findings: 100,
            report: None,
            jobs: None,
            is_batch: false,
            fast_path: true,
            limits: Limits::default(),
            ask_passphrase: None,
            progress: Arc::default(),
        }
    }
}

impl Options {
    /// Raises or lowers a limit on input, by the name that the manual gives it.
    pub fn set_limit(&mut self, name: &str, value: u64) -> Result<(), Error> {
        self.limits.set(name, value)
    }

    pub(crate) fn threads(&self) -> usize {
        self.jobs
            .or(std::thread::available_parallelism().ok())
            .map_or(1, NonZeroUsize::get)
    }

    pub(crate) fn passphrases(&self) -> Passphrases {
        Passphrases {
            given: self.passphrase.clone(),
            ask: self.ask_passphrase,
        }
    }
}

/// Everything that the check of a deposit needs.
#[derive(Clone)]
pub(crate) struct Setup {
    /// As an A-label.
    pub tld: Option<String>,
    pub public_keys: Vec<Cert>,
    pub secret_keys: Arc<Secrets>,
    pub agent_keys: Vec<Cert>,
    pub suites: Vec<Suite>,
    pub schema: Arc<Schema>,
    pub threads: usize,
    pub rst2: Inputs,
    pub clock: Clock,
    pub is_batch: bool,
    pub keep_going: bool,
    pub max_findings: u64,
    pub limits: Limits,
    pub progress: Arc<Progress>,
}

impl Setup {
    pub fn load(options: &Options) -> Result<Self, Error> {
        if options.suites.is_empty() {
            return Err(Error::new("no suite was chosen"));
        }
        let limits = options.limits;
        Ok(Self {
            tld: options.tld.as_deref().map(expected_tld).transpose()?,
            public_keys: keys::public(&options.public_keys, &limits)?,
            secret_keys: Arc::new(keys::secret(
                &options.secret_keys,
                &options.passphrases(),
                &limits,
            )?),
            agent_keys: keys::public(&options.agent_keys, &limits)?,
            suites: options.suites.clone(),
            schema: Arc::new(
                Schema::load(DEPOSIT_SCHEMAS, options.schemas.as_deref())?
                    .with_fast_path(options.fast_path),
            ),
            threads: options.threads(),
            rst2: Inputs::load(options)?,
            clock: Clock::new(options.as_of),
            is_batch: options.is_batch,
            keep_going: options.keep_going,
            max_findings: options.max_findings,
            limits,
            progress: Arc::clone(&options.progress),
        })
    }

    /// Whether a deposit must be signed and encrypted. In an agent's archive, it must be wherever
    /// the registry's key is known.
    pub fn expects_seal(&self) -> bool {
        self.is_batch && !self.public_keys.is_empty()
    }

    pub fn runs(&self, suite: Suite) -> bool {
        self.suites.contains(&suite)
    }
}

/// A TLD as a person types it, with or without a dot, as an A-label.
pub(crate) fn expected_tld(typed: &str) -> Result<String, Error> {
    a_label(typed.trim().trim_matches('.'))
        .ok_or_else(|| Error::new(format!("{} is not a TLD", quote(typed))))
}
