//! `rdecheck epp sandbox`.

use std::net::IpAddr;
use std::path::PathBuf;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use super::suite_arguments::SuiteArguments;
use crate::Error;
use crate::bridge::DepositSealer;
use crate::cli::output::print;
use crate::cli::progress::cancel_flag;
use crate::epp::config::policy::{DataModel, DnssecInterface, GluePolicy};
use crate::epp::sandbox::{self, Fault, Model, Options, Sandbox};
use crate::epp::suites::Suite;
use crate::report::Verdict;
use crate::support::settings::Settings;

/// The times that a sandbox's configuration has in place of the documents' hours and minutes.
pub(super) const SHORT_WAIT: Duration = Duration::from_secs(15);
pub(super) const SHORT_KEEP_ALIVE: Duration = Duration::from_secs(1);
/// How often a serving sandbox looks whether it has been stopped.
const STOP_POLL: Duration = Duration::from_millis(50);

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    #[command(flatten)]
    inputs: SuiteArguments,
    #[command(flatten)]
    place: Place,
    #[command(flatten)]
    behaviour: Behaviour,
}

#[derive(clap::Args)]
pub(super) struct Place {
    /// The folder to write the client's configuration (epp.toml) and the certificates to
    #[arg(long)]
    dir: PathBuf,
    /// Listen on this address [default: 127.0.0.1 and ::1]
    #[arg(long, value_name = "ADDRESS")]
    listen: Option<IpAddr>,
    /// The port to serve EPP on [default: any free port]
    #[arg(long)]
    port: Option<u16>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Sandbox")]
pub(super) struct Behaviour {
    /// Use host attributes instead of host objects
    #[arg(long)]
    host_attributes: bool,
    /// Which contact data the sandbox keeps: minimum, maximum or per-registrar. Only for the rst2
    /// suites [default: maximum]
    #[arg(long, value_name = "MODEL")]
    data_model: Option<DataModel>,
    /// How the sandbox takes DNSSEC data: dsData or keyData. Only for the rst2 suites
    /// [default: dsData]
    #[arg(long, value_name = "INTERFACE")]
    dnssec_interface: Option<DnssecInterface>,
    /// Which hosts get glue in DNS: narrow (those below the domain that they serve) or wide (all
    /// below the TLD). Only for the rst2 suites [default: narrow]
    #[arg(long, value_name = "POLICY")]
    glue_policy: Option<GluePolicy>,
    /// Do not offer login security (RFC 8807). Only for the rst2 suites
    #[arg(long)]
    no_login_security: bool,
    /// Do not offer secure transfer passwords (RFC 9154). Only for the rst2 suites
    #[arg(long)]
    no_secure_auth_info: bool,
    /// Also offer and accept this extension (repeatable)
    #[arg(long, value_name = "URI")]
    extension: Vec<String>,
    /// Make the sandbox misbehave, to see a case fail: for example no-glue, stale-whois or code:domain-create=2306 (repeatable)
    #[arg(long)]
    fault: Vec<Fault>,
}

pub(super) fn run(arguments: Arguments) -> Result<Verdict, Error> {
    let Arguments {
        inputs,
        place,
        behaviour,
    } = arguments;
    let suite = Suite::find(&inputs.suite)?;
    let stopped = cancel_flag();
    place.check()?;
    let mut settings = inputs.settings(&suite)?;
    let options = Options {
        wait: inputs.wait.or(Some(SHORT_WAIT)),
        keep_alive: inputs.keep_alive.or(Some(SHORT_KEEP_ALIVE)),
        sealer: Some(&DepositSealer),
        ..behaviour.options()
    };
    let _sandbox = place.serve(&suite, &mut settings, &inputs, options)?;
    while !stopped.load(Relaxed) {
        std::thread::sleep(STOP_POLL);
    }
    Ok(Verdict::Pass)
}

impl Behaviour {
    /// Whether any of these options is given.
    pub fn is_set(&self) -> bool {
        self.host_attributes || !self.extension.is_empty() || !self.fault.is_empty()
    }

    /// The model, if any option asks for one.
    pub fn model(&self) -> Option<Model> {
        let is_chosen = self.data_model.is_some()
            || self.dnssec_interface.is_some()
            || self.glue_policy.is_some()
            || self.no_login_security
            || self.no_secure_auth_info;
        is_chosen.then(|| Model {
            data_model: self.data_model.unwrap_or_default(),
            dnssec_interface: self.dnssec_interface.unwrap_or_default(),
            glue_policy: self.glue_policy.unwrap_or_default(),
            login_security: !self.no_login_security,
            secure_auth_info: !self.no_secure_auth_info,
        })
    }

    pub fn options(self) -> Options {
        Options {
            model: self.model(),
            host_attributes: self.host_attributes,
            extensions: self.extension,
            faults: self.fault,
            ..Options::default()
        }
    }
}

impl Place {
    /// Refuses a folder with files that a sandbox would replace.
    pub fn check(&self) -> Result<(), Error> {
        sandbox::check_folder(&self.dir)
    }

    /// Starts a sandbox here, and prints the `ready` line.
    pub fn serve(
        &self,
        suite: &Suite,
        settings: &mut Settings,
        inputs: &SuiteArguments,
        options: Options,
    ) -> Result<Sandbox, Error> {
        suite.check_data(settings.clone())?;
        let options = Options {
            address: self.listen,
            port: self.port.unwrap_or(0),
            limits: inputs.limits()?,
            ..options
        };
        let sandbox = Sandbox::start(suite, settings, &self.dir, options)?;
        let services: Vec<String> = sandbox
            .services
            .iter()
            .map(|(name, address)| format!("{name} {address}"))
            .collect();
        print(|out| {
            writeln!(
                out,
                "ready: {}; inputs in {}",
                services.join(", "),
                sandbox.config.display()
            )
        })?;
        Ok(sandbox)
    }
}
