//! What the options come to once their files are read, with a part for each stage of the check.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use sequoia_openpgp::Cert;

use super::keys::gnupg::Agent;
use super::keys::{self, SecretKeys};
use super::rst2_inputs::Rst2Inputs;
use super::schedule::Schedule;
use super::{Options, Suite};
use crate::Error;
use crate::escrow::deposit::clock::Clock;
use crate::escrow::deposit::tld::a_label;
use crate::support::limits::Limits;
use crate::support::progress::Progress;
use crate::support::words::quote;
use crate::xml::{DEPOSIT_SCHEMAS, Schema, WINDOW};

/// How the deposits of one TLD are checked. Each stage is given its own part only, so that the
/// secret keys, for one, never leave the envelope's code.
#[derive(Clone)]
pub(crate) struct Setup {
    /// The expected TLD, as an A-label.
    pub tld: Option<String>,
    pub suites: Vec<Suite>,
    pub clock: Clock,
    /// Whether cases run although their prerequisite has failed.
    pub keep_going: bool,
    pub is_batch: bool,
    /// Whether only what shows without a secret key is checked.
    pub envelope_only: bool,
    /// Whether the date in a name is held against today.
    pub judges_age: bool,
    pub schedule: Schedule,
    /// The percentage of its domains that the registry may lose between two deposits without a warning.
    pub max_loss: u8,
    pub envelope: EnvelopeOptions,
    pub content: ContentOptions,
    /// `None` if no chosen suite looks at the objects.
    pub rules: Option<RuleOptions>,
}

/// What it takes to verify and to open a deposit.
#[derive(Clone)]
pub(crate) struct EnvelopeOptions {
    /// The registry's keys, one of which must have signed the deposit.
    pub public_keys: Vec<Cert>,
    pub secret_keys: Arc<SecretKeys>,
    /// It serves the secret keys that are in GnuPG. All TLDs of a run share it.
    pub gpg_agent: Arc<Agent>,
    /// The agent's keys, to one of which the deposit must be encrypted.
    pub agent_keys: Vec<Cert>,
    pub limits: Limits,
    pub progress: Arc<Progress>,
}

/// What it takes to read a deposit's XML and CSV files.
#[derive(Clone)]
pub(crate) struct ContentOptions {
    pub schema: SharedSchema,
    pub limits: Limits,
    /// How many bytes of a file a thread takes at a time.
    pub batch_size: usize,
    pub max_findings: u64,
    /// Whether anything will look at the rows of child tables. If not, they are only validated.
    pub wants_child_rows: bool,
}

/// The schemas of a profile, which may be compiled only when they are first used.
pub(crate) type SharedSchema = Arc<LazyLock<Schema, Box<dyn FnOnce() -> Schema + Send>>>;

/// What the rules on objects need besides the deposit.
#[derive(Clone)]
pub(crate) struct RuleOptions {
    pub clock: Clock,
    /// What ICANN's v2.0 tests are told of the registry. The rules that need it run if it is there.
    pub rst2: Option<Rst2Inputs>,
}

impl Setup {
    pub fn load(options: &Options) -> Result<Self, Error> {
        if options.suites.is_empty() {
            return Err(Error::usage("no suite was chosen"));
        }
        let tld = options.tld.as_deref().map(expected_tld).transpose()?;
        let limits = options.limits;
        let gpg_agent = Agent::new(options.passphrases(), &options.progress);
        let envelope = EnvelopeOptions {
            public_keys: keys::public(&options.public_keys, &limits)?,
            secret_keys: load_secret_keys(&options.secret_keys, &gpg_agent, options)?,
            gpg_agent,
            agent_keys: keys::public(&options.agent_keys, &limits)?,
            limits,
            progress: Arc::clone(&options.progress),
        };
        let runs_rst2 = options.suites.contains(&Suite::Rst2);
        let checks_objects = runs_rst2 || options.suites.contains(&Suite::Integrity);
        let content = ContentOptions {
            schema: load_schema(options.schemas.as_deref(), options)?,
            limits,
            batch_size: WINDOW,
            max_findings: options.max_findings,
            wants_child_rows: checks_objects,
        };
        let clock = Clock::new(options.as_of);
        let rules = RuleOptions {
            clock,
            rst2: runs_rst2.then_some(Rst2Inputs::load(options)?),
        };
        Ok(Self {
            tld,
            suites: options.suites.clone(),
            clock,
            keep_going: options.keep_going,
            is_batch: options.is_batch,
            envelope_only: options.envelope_only,
            judges_age: options.since.is_none(),
            schedule: Schedule::default(),
            max_loss: options.max_loss,
            envelope,
            content,
            rules: checks_objects.then_some(rules),
        })
    }

    /// Fails if gpg-agent could not open a deposit. The run then has no result to report.
    pub fn check_gnupg(&self) -> Result<(), Error> {
        self.envelope.gpg_agent.check()
    }

    /// The setup for a deposit that is opened for its content, and not put to a suite's test. Its
    /// age is no fault, and only `--keep-going` opens it after a failed signature.
    pub fn for_archive(&self) -> Self {
        Self {
            suites: vec![Suite::Integrity],
            judges_age: false,
            ..self.clone()
        }
    }

    pub fn progress(&self) -> &Progress {
        &self.envelope.progress
    }

    /// Whether a deposit must be signed and encrypted. In an agent's archive, it must be wherever
    /// the registry's key is known.
    pub fn expects_seal(&self) -> bool {
        self.is_batch && !self.envelope.public_keys.is_empty()
    }

    /// Whether a deposit is opened although its name or its signature has failed. The user can ask
    /// for that, and ICANN's v2.0 tests always do it.
    pub fn opens_failed_deposits(&self) -> bool {
        self.keep_going || self.suites.contains(&Suite::Rst2)
    }
}

/// With `--envelope-only` there are none, since a key that is not used must not ask for its passphrase.
pub(super) fn load_secret_keys(
    named: &[PathBuf],
    gpg_agent: &Arc<Agent>,
    options: &Options,
) -> Result<Arc<SecretKeys>, Error> {
    if options.envelope_only {
        return Ok(Arc::default());
    }
    keys::secret(named, &options.passphrases(), gpg_agent, &options.limits).map(Arc::new)
}

/// The bundled profile, with the schemas of `folder` in it. Only those can fail to compile.
pub(super) fn load_schema(folder: Option<&Path>, options: &Options) -> Result<SharedSchema, Error> {
    let compiled = folder
        .map(|folder| Schema::load(DEPOSIT_SCHEMAS, Some(folder)))
        .transpose()?;
    let has_fast_path = options.fast_path;
    let finish = move || {
        let bundled = || Schema::load(DEPOSIT_SCHEMAS, None).expect("the bundled schemas compile");
        compiled
            .unwrap_or_else(bundled)
            .with_fast_path(has_fast_path)
    };
    Ok(Arc::new(LazyLock::new(Box::new(finish))))
}

/// A TLD as a person types it, with or without a dot, as an A-label.
pub(super) fn expected_tld(typed: &str) -> Result<String, Error> {
    a_label(typed.trim().trim_matches('.'))
        .ok_or_else(|| Error::usage(format!("{} is not a TLD", quote(typed))))
}
