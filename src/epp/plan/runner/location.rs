//! The step that asks the RIRs in which country a gateway's addresses are.

use std::net::IpAddr;

use super::steps::all_of;
use super::{Halt, Runner};
use crate::epp::client::Failure;
use crate::epp::client::rules::{LOCATED, NAME_UNRESOLVED, OTHER_COUNTRY, RIR_FAILED};
use crate::epp::plan::Location;
use crate::epp::probe::rir::{self, Network};
use crate::epp::probe::{Log, Probes};
use crate::report::{Coverage, Detail, Findings};
use crate::support::words::{clip, list};

/// What the RIRs say of one address.
enum Placement {
    Expected(String),
    Elsewhere(String),
    Unknown(String),
}

impl Runner<'_> {
    pub(super) fn locate(
        &mut self,
        location: &Location,
        findings: &mut Findings,
    ) -> Result<(), Halt> {
        let mut failures = Vec::new();
        let mut doubt = None;
        for address in &location.addresses {
            let socket = address.resolve().map_err(|error| {
                let message = format!("{} cannot be resolved: {error}", address.host);
                Failure::new(&NAME_UNRESOLVED, message)
            })?;
            let placement = match self.ask_rirs(location, socket.ip(), findings) {
                Some(networks) => place(socket.ip(), &networks, &location.country),
                // The RIR that is silent may be the one that knows better.
                None => Placement::Unknown("not all five RIRs answered".to_owned()),
            };
            match placement {
                Placement::Expected(words) => {
                    self.wire.transcript.add(&words, "");
                    findings.add(&LOCATED, Detail::new(words));
                }
                Placement::Elsewhere(words) => failures.push(Failure::new(&OTHER_COUNTRY, words)),
                Placement::Unknown(reason) => {
                    self.wire.transcript.add(&reason, "");
                    doubt.get_or_insert(reason);
                }
            }
        }
        all_of(failures)?;
        doubt.map_or(Ok(()), |reason| Err(Halt::Short(Coverage::Unable(reason))))
    }

    /// The networks around an address, if every RIR answers.
    fn ask_rirs(
        &mut self,
        location: &Location,
        ip: IpAddr,
        findings: &mut Findings,
    ) -> Option<Vec<Network>> {
        // §40.6 gives an RIR as long as an EPP server, not as long as a TLD's Whois.
        let probes = Probes {
            timeout: self.plan.timeout,
            ..self.plan.probes.clone()
        };
        let mut networks = Vec::new();
        let mut all_answered = true;
        for (name, server) in &location.rirs {
            match rir::networks(name, server, ip, &probes, &mut Log::new(&mut self.wire)) {
                Ok(found) => networks.extend(found),
                Err(error) => {
                    let rir = name.to_uppercase();
                    let words =
                        format!("{rir} at {server} gave no usable answer for {ip}: {error}");
                    self.wire.transcript.add(&words, "");
                    findings.add(&RIR_FAILED, Detail::new(words));
                    all_answered = false;
                }
            }
        }
        all_answered.then_some(networks)
    }
}

/// Only the narrowest network counts, even if it has no country: a wider one may span several.
fn place(ip: IpAddr, networks: &[Network], expected: &str) -> Placement {
    let is_expected = |network: &Network| network.countries.iter().any(|its| its == expected);
    // Among equal networks, one that has a country counts, and of those one that dissents.
    let narrowest = networks.iter().min_by_key(|network| {
        (
            network.span,
            network.countries.is_empty(),
            is_expected(network),
        )
    });
    let Some(network) = narrowest else {
        return Placement::Elsewhere(format!("no RIR has a network around {ip}"));
    };
    let start = format!("{ip} is in {}", clip(&network.range));
    let rir = &network.rir;
    if network.countries.is_empty() {
        return Placement::Unknown(format!("{start}, for which {rir} names no country"));
    }
    let countries = list(&network.countries, "and");
    let words = format!("{start}, which {rir} has in {}", clip(&countries));
    if is_expected(network) {
        Placement::Expected(words)
    } else {
        Placement::Elsewhere(format!("{words}, not in {expected}"))
    }
}
