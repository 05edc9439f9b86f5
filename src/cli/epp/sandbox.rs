//! `rdecheck epp sandbox`.

use std::net::IpAddr;
use std::path::PathBuf;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use super::inputs::Inputs;
use crate::Error;
use crate::cli::output::print;
use crate::cli::progress::cancel_flag;
use crate::epp::sandbox::{self, Fault, Options, Sandbox};
use crate::epp::suites::Suite;
use crate::report::Verdict;

/// The times that a sandbox's configuration has in place of the documents' hours and minutes.
pub(super) const SHORT_WAIT: Duration = Duration::from_secs(15);
pub(super) const SHORT_KEEP_ALIVE: Duration = Duration::from_secs(1);

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    place: Place,
    #[command(flatten)]
    behaviour: Behaviour,
}

#[derive(clap::Args)]
pub(super) struct Place {
    /// The folder for epp.toml and the certificates
    #[arg(long)]
    dir: PathBuf,
    /// Listen on this address [default: 127.0.0.1 and ::1]
    #[arg(long, value_name = "ADDRESS")]
    listen: Option<IpAddr>,
    /// EPP's port [default: a free one]
    #[arg(long)]
    port: Option<u16>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Sandbox")]
pub(super) struct Behaviour {
    /// Have host attributes instead of host objects
    #[arg(long)]
    host_attributes: bool,
    /// Offer and accept this extension too (repeatable)
    #[arg(long, value_name = "URI")]
    extension: Vec<String>,
    /// Misbehave, such as with no-glue, stale-whois or code:domain-create=2306 (repeatable)
    #[arg(long)]
    fault: Vec<Fault>,
}

pub(super) fn run(
    Arguments {
        inputs,
        place,
        behaviour,
    }: Arguments,
) -> Result<Verdict, Error> {
    let (suite, stopped) = (Suite::find(&inputs.suite)?, cancel_flag());
    let (wait, keep_alive) = (
        inputs.wait.or(Some(SHORT_WAIT)),
        inputs.keep_alive.or(Some(SHORT_KEEP_ALIVE)),
    );
    place.serve(
        &suite,
        &inputs,
        Options {
            wait,
            keep_alive,
            ..behaviour.options()
        },
    )?;
    while !stopped.load(Relaxed) {
        std::thread::sleep(Duration::from_millis(50));
    }
    Ok(Verdict::Pass)
}

impl Behaviour {
    pub fn options(self) -> Options {
        Options {
            host_attributes: self.host_attributes,
            extensions: self.extension,
            faults: self.fault,
            ..Options::default()
        }
    }
}

impl Place {
    /// Starts a sandbox here, and prints the `ready` line.
    pub fn serve(&self, suite: &Suite, inputs: &Inputs, options: Options) -> Result<(), Error> {
        sandbox::check_folder(&self.dir)?;
        suite.check_data(inputs.settings(suite)?)?;
        let options = Options {
            address: self.listen,
            port: self.port.unwrap_or(0),
            limits: inputs.limits()?,
            ..options
        };
        let sandbox = Sandbox::start(suite, &mut inputs.settings(suite)?, &self.dir, options)?;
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
        })
    }
}
