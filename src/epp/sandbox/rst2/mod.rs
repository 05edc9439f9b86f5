//! Starts a registry that keeps ICANN's rules for gTLDs, in any of the models that they allow.

mod inputs;
mod model;
mod objects;

use std::path::Path;
use std::sync::Arc;

use inputs::Inputs;
pub(crate) use model::Model;

use super::client_config::FIRST_WORDS;
use super::endpoints::{Endpoints, Layout};
use super::server::{Clients, client_file};
use super::state::State;
use super::{Options, Sandbox, cannot_listen, client_files, escrow, generate_certificates};
use crate::Error;
use crate::epp::protocol::is_host_name;
use crate::support::words::quote;

/// The file that has ICANN's inputs alone, as its API takes them.
const INPUTS_FILE: &str = "inputs.json";
const GATEWAY_SUITE: &str = "rst2-srsgw";

struct Account {
    id: &'static str,
    password: &'static str,
}

/// The accounts that a client gets. Under `per-registrar`, the second has the minimum data model.
const ACCOUNTS: [Account; 2] = [
    Account {
        id: "registrar-1",
        password: "sandbox-pw-1",
    },
    Account {
        id: "registrar-2",
        password: "sandbox-pw-2",
    },
];

impl Sandbox {
    /// Starts a registry for a suite of RST v2.0, and writes what a client needs into `folder`.
    pub fn start_rst2(
        suite: &str,
        tlds: &[String],
        folder: &Path,
        options: Options,
    ) -> Result<Self, Error> {
        // Only a sandbox for one of these suites can have written these files.
        let first_words = format!("{FIRST_WORDS}, for: rdecheck epp run --suite");
        let own_files = [INPUTS_FILE, &client_file(1), escrow::FOLDER];
        client_files::check_files(folder, &own_files, &format!("{first_words} rst2"))?;

        let policy = model::policy(tlds, &options);
        for tld in &policy.zones {
            if !is_host_name(&objects::host_name(tld)) {
                let reason = format!(
                    "{} is not a TLD: it must be letters, digits and inner hyphens",
                    quote(tld)
                );
                return Err(Error::usage(reason));
            }
        }
        let registry = objects::registry(policy).map_err(Error::usage)?;
        let state = Arc::new(State::new(registry, options.faults.clone(), options.limits));
        let ids = ACCOUNTS.map(|account| account.id);
        let certificates = generate_certificates(options.address, Clients::Registrars(&ids))?;
        let layout = match suite {
            GATEWAY_SUITE => Layout::WithGateway,
            _ => Layout::RegistryOnly,
        };
        let endpoints = Endpoints::open(&state, &certificates.acceptor, layout, &options)
            .map_err(cannot_listen)?;

        let inputs = Inputs::new(&state.policy(), &endpoints, &options);
        let config = format!(
            "{first_words} {suite} --config THIS-FILE\n\n{}",
            inputs.toml()
        );
        let config = client_files::write(folder, &config, &certificates)?;
        client_files::write_file(folder, INPUTS_FILE, inputs.json().as_bytes())?;
        let depositing = options
            .sealer
            .map(|sealer| escrow::start(&state, sealer, folder));
        let depositing = depositing.transpose()?;
        Ok(Self {
            config,
            services: endpoints.named_addresses(),
            depositing,
        })
    }
}
