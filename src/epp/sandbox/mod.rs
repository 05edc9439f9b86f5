//! A small registry in memory, with EPP, DNS, Whois and RDAP. It knows nothing of any test's steps.
//!
//! `registry` has the objects and the rules. `state` shares one registry between threads, and holds
//! the faults that the user asked for. `server` serves it over EPP, and `services` publishes it.
//! `escrow` deposits it. `rst2` sets up a registry such as ICANN's RST v2.0 expects.

mod client_config;
mod client_files;
mod endpoints;
mod escrow;
#[cfg(any(test, fuzzing))]
pub(crate) mod fuzzing;
mod listen;
mod registry;
mod rst2;
mod seeding;
mod server;
mod services;
mod state;

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::Duration;

use client_config::ClientConfig;
pub(crate) use client_files::check_folder;
use endpoints::{Endpoints, Layout};
pub(crate) use escrow::{Depositing, Sealer, Sealing};
pub(crate) use rst2::Model;
pub(crate) use server::{Activity, Event, Transaction};
use server::{Certificates, Clients};
pub(crate) use state::Fault;
use state::State;

use crate::Error;
use crate::epp::suites::script::Script;
use crate::epp::suites::{Icann, Suite};
use crate::support::limits::Limits;
use crate::support::settings::Settings;

/// A script whose seeds make the objects that ICANN's suites need.
const ICANN_SEEDS: &str = include_str!("../../../suites/icann-seeds.toml");

#[derive(Default)]
pub(crate) struct Options {
    /// The address to listen on. Without one, the sandbox listens on the loopback addresses.
    pub address: Option<IpAddr>,
    /// EPP's port, or 0 for a free one.
    pub port: u16,
    pub faults: Vec<Fault>,
    pub host_attributes: bool,
    /// The choices of a registry for the suites of RST v2.0.
    pub model: Option<Model>,
    /// Further extensions to offer and accept.
    pub extensions: Vec<String>,
    pub limits: Limits,
    /// A shorter wait for publication, to put in the client's configuration.
    pub wait: Option<Duration>,
    /// A shorter keep-alive, to put in the client's configuration.
    pub keep_alive: Option<Duration>,
    /// Receives everything that an EPP client does.
    pub events: Option<Sender<Event>>,
    /// With it, a registry for RST v2.0 makes escrow deposits.
    pub sealer: Option<&'static dyn Sealer>,
}

/// A running sandbox. It serves until the process ends.
pub(crate) struct Sandbox {
    /// The configuration file for a client.
    pub config: PathBuf,
    /// Each service's name and address.
    pub services: Vec<(&'static str, SocketAddr)>,
    /// Deposits are made for as long as this is kept.
    pub depositing: Option<Depositing>,
}

impl Sandbox {
    /// Starts a registry for a suite, and writes what a client needs into `folder`. `settings` may
    /// override a script's accounts and variables.
    pub fn start(
        suite: &Suite,
        settings: &mut Settings,
        folder: &Path,
        options: Options,
    ) -> Result<Self, Error> {
        if let Suite::Rst2(_) = suite {
            let tlds = settings.texts("Tld").unwrap_or_default();
            return Self::start_rst2(suite.name(), &tlds, folder, options);
        }
        if options.model.is_some() {
            let reason = format!("{} are only for the rst2 suites", Model::OPTIONS);
            return Err(Error::usage(reason));
        }
        let script: &Script = match suite {
            Suite::Script(script) => script,
            _ => &Script::parse(ICANN_SEEDS).expect("the built-in seeds are sound"),
        };
        let data = script.data(settings);
        let mut policy = script.registry.clone();
        policy.host_attributes |= options.host_attributes;
        policy.extensions.extend(options.extensions.iter().cloned());
        let seeded = seeding::seed(script, &data, policy).map_err(Error::usage)?;
        let state = Arc::new(State::new(
            seeded.registry,
            options.faults.clone(),
            options.limits,
        ));

        let certificates = generate_certificates(options.address, Clients::Any)?;
        let layout = match suite {
            Suite::Icann(Icann::Srsgw) => Layout::WithGateway,
            _ => Layout::RegistryOnly,
        };
        let endpoints = Endpoints::open(&state, &certificates.acceptor, layout, &options)
            .map_err(cannot_listen)?;

        let config = ClientConfig::new(&endpoints, &data, &options).render(suite, seeded.captured);
        Ok(Self {
            config: client_files::write(folder, &config, &certificates)?,
            services: endpoints.named_addresses(),
            depositing: None,
        })
    }
}

fn cannot_listen(error: std::io::Error) -> Error {
    Error::system(format!("the sandbox cannot listen: {error}"))
}

/// The server's certificate names the loopback addresses, and any address that it listens on.
fn generate_certificates(
    listen_address: Option<IpAddr>,
    clients: Clients<'_>,
) -> Result<Certificates, Error> {
    let mut addresses = vec![Ipv4Addr::LOCALHOST.into(), Ipv6Addr::LOCALHOST.into()];
    addresses.extend(listen_address);
    Certificates::generate(&addresses, clients)
        .map_err(|error| Error::system(format!("no certificates could be made: {error}")))
}
