//! The options of a validation, as a user or a program gives them.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use super::keys::Passphrases;
use super::rst2_inputs::{DataModel, HostModel};
use crate::Error;
use crate::escrow::deposit::window::Since;
use crate::support::limits::Limits;
use crate::support::progress::Progress;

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
    /// How many threads share the work, on one deposit or on many. Without it, one per core.
    pub jobs: Option<NonZeroUsize>,
    pub(crate) is_batch: bool,
    /// The first day of an agent's daily run.
    pub(crate) since: Option<Since>,
    /// For how long after its last change a file is taken to be still arriving.
    pub(crate) settle: Option<Duration>,
    /// The percentage of its domains that a registry may lose between two deposits without a warning.
    pub(crate) max_loss: u8,
    pub(crate) notifying: Option<Notifying>,
    /// Whether only what shows without a secret key is checked.
    pub(crate) envelope_only: bool,
    /// Whether a deposit on standard input follows those that are named.
    pub(crate) reads_standard_input: bool,
    pub(crate) fast_path: bool,
    pub(crate) limits: Limits,
    pub(crate) ask_passphrase: Option<fn(&str) -> Option<String>>,
    pub(crate) progress: Arc<Progress>,
}

pub(crate) const DEFAULT_MAX_LOSS: u8 = 10;

/// Where an agent's notifications go, and in whose name.
#[derive(Clone)]
pub(crate) struct Notifying {
    pub folder: PathBuf,
    pub agent: String,
}

/// A set of test cases for deposits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Suite {
    /// ICANN's older Pre-Delegation Testing: file names, signatures, encryption and schemas
    Pdt,
    /// Whether the registry could be rebuilt: counts, uniqueness, references, values, chains
    Integrity,
    /// ICANN's current Registry System Testing v2.0: rde-01 to rde-15, for full deposits
    Rst2,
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
            since: None,
            settle: None,
            max_loss: DEFAULT_MAX_LOSS,
            notifying: None,
            envelope_only: false,
            reads_standard_input: false,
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
