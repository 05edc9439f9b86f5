//! The step that asks the RIRs in which country a gateway's addresses are.

use std::net::IpAddr;

use super::{Halt, Runner, halt_on};
use crate::epp::client::Failure;
use crate::epp::plan::{Location, RirServer};
use crate::epp::probe::rir::{self, Network};
use crate::epp::probe::{Log, Probes};
use crate::report::{Coverage, Detail, Findings, Rule, Severity};
use crate::support::words::{clip, list};

pub(crate) static RULES: &[&Rule] = &[&RIR_FAILED, &OTHER_COUNTRY, &LOCATED];

static RIR_FAILED: Rule = Rule {
    code: "SRSGW_RIR_QUERY_FAILED",
    severity: Severity::Warning,
    statement: "All five Regional Internet Registries (RIRs) answer. If one refuses or does not answer, the case cannot pass.",
    source: "ICANN RST EPP §40.8",
    remedy: "Check the RirWhois settings, and run the case again.",
    cases: &[],
};

static OTHER_COUNTRY: Rule = Rule {
    code: "SRSGW_ADDRESS_IN_OTHER_COUNTRY",
    severity: Severity::Error,
    statement: "The most specific network that contains each of the gateway's addresses is registered in the expected country.",
    source: "ICANN RST EPP §40.4",
    remedy: "Have the network's country corrected at its RIR, or correct SRSGwCountry.",
    cases: &[],
};

static LOCATED: Rule = Rule {
    code: "SRSGW_ADDRESS_LOCATED",
    severity: Severity::Note,
    statement: "The report names the network and the RIR that give each address its country.",
    source: "ICANN RST EPP §40.8",
    remedy: "",
    cases: &[],
};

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
            let socket = address.resolve_or_fail()?;
            let placement = match self.ask_rirs(location, socket.ip(), findings) {
                Some(networks) => place(socket.ip(), &networks, &location.country),
                // The RIR that is silent may be the one that knows better.
                None => Placement::Unknown("not all five RIRs answered".to_owned()),
            };
            match placement {
                Placement::Expected(words) => {
                    self.transcript().add(&words, "");
                    findings.add(&LOCATED, Detail::new(words));
                }
                Placement::Elsewhere(words) => {
                    failures.push(Failure::new(&OTHER_COUNTRY, words).of_kind("elsewhere"))
                }
                Placement::Unknown(reason) => {
                    self.transcript().add(&reason, "");
                    doubt.get_or_insert(reason);
                }
            }
        }
        halt_on(failures)?;
        match doubt {
            Some(reason) => Err(Halt::Incomplete(Coverage::Unable(reason))),
            None => Ok(()),
        }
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
        for RirServer {
            name,
            whois: server,
        } in &location.rirs
        {
            let mut log = Log::new(&mut self.client.context);
            match rir::networks(name, server, ip, &probes, &mut log) {
                Ok(found) => networks.extend(found),
                Err(error) => {
                    let rir = name.to_uppercase();
                    let words =
                        format!("{rir} at {server} gave no usable answer for {ip}: {error}");
                    self.transcript().add(&words, "");
                    findings.add_of_kind(&RIR_FAILED, name, || Detail::new(words));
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
    // Among networks of one size, one with a country wins, and among those one in another country.
    let narrowest = networks.iter().min_by_key(|network| {
        (
            network.span,
            network.countries.is_empty(),
            is_expected(network),
        )
    });
    let Some(network) = narrowest else {
        return Placement::Elsewhere(format!("no RIR has a network that contains {ip}"));
    };
    let start = format!("{ip} is in {}", clip(&network.range));
    let rir = &network.rir;
    if network.countries.is_empty() {
        return Placement::Unknown(format!("{start}, for which {rir} names no country"));
    }
    let countries = list(&network.countries, "and");
    let words = format!("{start}, which {rir} lists in {}", clip(&countries));
    if is_expected(network) {
        Placement::Expected(words)
    } else {
        Placement::Elsewhere(format!("{words}, not in {expected}"))
    }
}
