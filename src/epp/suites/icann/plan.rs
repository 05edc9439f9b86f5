//! Makes the plan of one of ICANN's suites from its inputs: what each case does around its transform.

use std::time::Duration;

use super::{Entry, Icann, Work};
use crate::Error;
use crate::epp::client::route::{Address, Route};
use crate::epp::client::rules::*;
use crate::epp::config::connection::{self, Connection, REGIONS};
use crate::epp::config::{Conditions, RunOptions};
use crate::epp::plan::{Action, Actor, Location, Plan, Step, TestCase};
use crate::epp::probe::rir::RIRS;
use crate::epp::probe::{Check, Claim, Directory};
use crate::epp::protocol::commands::command;
use crate::epp::suites::inputs::{Inputs, country_code};
use crate::epp::suites::no_such_case;
use crate::epp::suites::transforms::{Transform, Variant};
use crate::report::Coverage;
use crate::support::settings::Settings;
use crate::support::words::{count, duration, list};

impl Icann {
    pub(in crate::epp::suites) fn plan(
        self,
        settings: &mut Settings,
        choices: &RunOptions,
    ) -> Result<Plan, Error> {
        let entries = self.entries();
        if let Some(wanted) = choices.cases.iter().find(|wanted| {
            !entries
                .iter()
                .any(|entry| entry.id.eq_ignore_ascii_case(wanted))
        }) {
            return Err(no_such_case(
                wanted,
                self.name(),
                entries.iter().map(|entry| &*entry.id),
            ));
        }
        let is_named = |id: &str| {
            choices
                .cases
                .iter()
                .any(|wanted| wanted.eq_ignore_ascii_case(id))
        };
        let is_chosen = |entry: &&Entry| match (
            self == Self::Rst && entry.publishes,
            entry.is_variant,
            choices.no_propagation,
        ) {
            (true, true, false) => is_named(&entry.id),
            (true, true, true) => {
                choices.cases.is_empty()
                    || is_named(&entry.id)
                    || is_named(entry.id.trim_end_matches('A'))
            }
            (true, false, true) => false,
            _ => choices.cases.is_empty() || is_named(&entry.id),
        };
        let (nodes, conditions) = (
            connection::nodes(settings),
            Conditions::read(settings, choices),
        );
        let (wait, server) = (
            settings.duration("Wait"),
            account(settings, self.prefix(), &nodes, choices),
        );
        let node = |server: &Connection| {
            server
                .node
                .clone()
                .or(nodes.first().cloned())
                .unwrap_or_default()
        };
        let mut actors = vec![
            server.actor(
                if self == Self::Srsgw {
                    "at the gateway"
                } else {
                    ""
                }
                .to_owned(),
                &node(&server),
                None,
            ),
        ];
        let needs_tld = self == Self::Srsgw
            && entries
                .iter()
                .filter(is_chosen)
                .any(|entry| matches!(entry.work, Work::Transform(..)));
        if needs_tld {
            let tld = account(settings, Self::Tldsrs.prefix(), &nodes, choices);
            actors.push(tld.actor("at the TLD's server".to_owned(), &node(&tld), None));
        }
        let mut builder = Builder {
            suite: self,
            settings,
            choices,
            server,
            nodes: &nodes,
            actors,
            wait,
        };
        let mut cases: Vec<TestCase> = entries
            .iter()
            .filter(is_chosen)
            .map(|entry| builder.case(entry))
            .collect();
        if let Some(first) = cases.iter_mut().find(|case| case.skip.is_none()) {
            first.remarks.extend(conditions.remarks);
        }
        let (mut probes, claims) = (conditions.probes, || {
            cases
                .iter()
                .flat_map(|case| &case.awaited)
                .map(|(check, _)| check.claim.needs_dns())
        });
        (probes.dns, probes.directory) = builder.services(
            claims().any(|is_dns| is_dns),
            claims().any(|is_dns| !is_dns),
        );
        Ok(Plan {
            suite: self.name().to_owned(),
            actors: builder.actors,
            cases,
            is_sequence: false,
            timeout: conditions.timeout,
            time_limit: None,
            probes,
        })
    }
}

fn account(
    settings: &mut Settings,
    prefix: &str,
    nodes: &[Route],
    choices: &RunOptions,
) -> Connection {
    ["LoginId", "LoginPwd"]
        .iter()
        .for_each(|name| settings.require(&format!("{prefix}{name}")));
    Connection::read(settings, prefix, nodes, choices)
}

struct Builder<'a> {
    suite: Icann,
    settings: &'a mut Settings,
    choices: &'a RunOptions,
    /// The server under test, whose actor is the first.
    server: Connection,
    nodes: &'a [Route],
    actors: Vec<Actor>,
    wait: Option<Duration>,
}

impl Builder<'_> {
    fn case(&mut self, entry: &Entry) -> TestCase {
        let case = match entry.work {
            Work::Address => self.address(),
            Work::Connectivity => self.connectivity(),
            Work::Extensions => self.extensions(),
            Work::Transform(start, build) => {
                let variant = Variant {
                    is_pdt: self.suite == Icann::Pdt,
                    is_tldsrs: self.suite == Icann::Tldsrs,
                    is_gateway: self.suite == Icann::Srsgw,
                    has_host_objects: self.server.has_host_objects(),
                };
                let read = |settings: &mut Settings| {
                    build(
                        &mut Inputs {
                            settings,
                            start: format!("{}{start}", self.suite.prefix()),
                        },
                        variant,
                    )
                };
                // A case that does not apply needs none of its inputs.
                match self.settings.survey(read).skip {
                    Some(reason) => TestCase {
                        skip: Some(Coverage::Inapplicable(reason)),
                        ..TestCase::default()
                    },
                    None => {
                        let transform = read(self.settings);
                        self.transform(transform, entry)
                    }
                }
            }
        };
        TestCase {
            id: entry.id.clone(),
            ..case
        }
    }

    fn transform(&self, transform: Transform, entry: &Entry) -> TestCase {
        let Transform {
            info,
            commands,
            presence: [before, after],
            ..
        } = transform;
        let domain = info.value("name").unwrap_or_default().to_owned();
        let sends = commands
            .into_iter()
            .map(|(command, codes)| Action::send(self.server.adapt(command), codes));
        let session = [Action::Login(None)]
            .into_iter()
            .chain(sends)
            .chain([Action::Logout])
            .map(|action| Step::new(0, action));
        if self.suite == Icann::Srsgw {
            let compare = |expected| {
                Step::new(
                    1,
                    Action::Compare {
                        info: self.server.adapt(command(info.clone(), None, Vec::new())),
                        other: 0,
                        expected,
                    },
                )
            };
            return TestCase {
                steps: [compare(before)]
                    .into_iter()
                    .chain(session)
                    .chain([compare(after)])
                    .collect(),
                ..TestCase::default()
            };
        }
        let applies = |claim: &Claim| {
            !entry.is_variant && (self.suite != Icann::Tldsrs || !claim.needs_dns())
        };
        if self.choices.no_propagation {
            let reason = "the commands succeeded, but --no-propagation left DNS and Whois unchecked, and this suite has no variant without them";
            let shortfall = transform
                .before
                .iter()
                .any(applies)
                .then(|| Coverage::Unable(reason.to_owned()));
            return TestCase {
                steps: session.collect(),
                shortfall,
                ..TestCase::default()
            };
        }
        let check = |claim: Claim| Check {
            domain: domain.clone(),
            claim,
        };
        let first = transform
            .before
            .into_iter()
            .filter(applies)
            .map(|claim| Step::new(0, Action::Verify(check(claim))));
        let mut case = TestCase {
            steps: first.chain(session).collect(),
            ..TestCase::default()
        };
        for (claim, allowed) in transform
            .after
            .into_iter()
            .filter(|(claim, _)| applies(claim))
        {
            let wait = self.wait.filter(|wait| *wait < allowed);
            case.remarks = wait
                .map(|wait| {
                    (
                        &TIME_CHANGED,
                        format!(
                            "the wait was shortened from {} to {}",
                            duration(allowed),
                            duration(wait)
                        ),
                    )
                })
                .into_iter()
                .collect();
            case.awaited.push((check(claim), wait.unwrap_or(allowed)));
        }
        case
    }

    fn connectivity(&mut self) -> TestCase {
        let mut case = TestCase {
            actors_are_apart: true,
            ..TestCase::default()
        };
        let (here, has_all_nodes) = (
            [Route {
                name: "this machine".to_owned(),
                ..Route::default()
            }],
            matches!(self.suite, Icann::Rst | Icann::Pdt),
        );
        let nodes = match &self.server.node {
            Some(own) if !has_all_nodes => std::slice::from_ref(own),
            _ if self.nodes.is_empty() => &here,
            _ => self.nodes,
        };
        for address in &self.server.addresses {
            let (able, unable): (Vec<&Route>, Vec<&Route>) =
                nodes.iter().partition(|node| node.reaches(address));
            let lacking = format!(
                "{} cannot reach {address}, for want of a source address of that family",
                list(unable.iter().map(|node| &node.name), "and")
            );
            match (
                able.is_empty() && (self.suite != Icann::Srsgw || address.is_v6 == Some(false)),
                unable.is_empty(),
            ) {
                (true, _) => case.shortfall = Some(Coverage::Unable(lacking)),
                (false, false) => case.remarks.push((&FEW_NODES, lacking)),
                (false, true) => {}
            }
            for node in able {
                case.steps.extend(
                    [Action::Login(None), Action::Logout]
                        .map(|action| Step::new(self.actors.len(), action)),
                );
                self.actors.push(self.server.actor(
                    format!("from {} to {address}", node.name),
                    node,
                    Some(address),
                ));
            }
        }
        if self
            .server
            .addresses
            .iter()
            .all(|address| address.is_v6 == Some(true))
            && !self.choices.is_dry
        {
            self.settings
                .require(&format!("{}ServerIPv4", self.suite.prefix()));
        }
        let missing: Vec<&str> = REGIONS
            .iter()
            .filter(|(code, _)| nodes.iter().all(|node| node.region != Some(code)))
            .map(|(code, _)| *code)
            .collect();
        if has_all_nodes && !missing.is_empty() {
            let few = if nodes.len() < REGIONS.len() {
                "fewer than ICANN's five nodes, and "
            } else {
                ""
            };
            case.remarks.push((
                &FEW_NODES,
                format!(
                    "connected from {}: {few}none in the region {}",
                    count(nodes.len() as u64, "node"),
                    list(missing, "or")
                ),
            ));
        }
        case
    }

    fn extensions(&mut self) -> TestCase {
        let mut case = TestCase::default();
        let mut uris = self
            .settings
            .texts("EppMandatoryExtensions")
            .unwrap_or_default();
        if uris.is_empty() {
            uris.clone_from(&self.actors[0].extensions);
            let words = format!(
                "EppMandatoryExtensions is not set, so those of the login count: {}",
                list(&uris, "and")
            );
            case.remarks.push((&EXTENSIONS_ASSUMED, words));
        }
        TestCase {
            steps: vec![Step::new(0, Action::Offers(uris))],
            ..case
        }
    }

    fn address(&mut self) -> TestCase {
        self.settings.require("SRSGwCountry");
        let country = self.settings.parsed(
            "SRSGwCountry",
            "a country code of two letters",
            country_code,
        );
        let rirs = RIRS.into_iter().filter_map(|(name, public)| {
            let key = format!("RirWhois{name}");
            if !self.settings.has(&key) && !self.choices.is_dry {
                self.settings
                    .fault(&key, &format!("is missing; the public server is {public}"));
            }
            Some((
                name,
                self.settings
                    .parsed(&key, "a Whois server's name or address", |text| {
                        Address::parse(text, 43)
                    })?,
            ))
        });
        let location = Location {
            rirs: rirs.collect(),
            addresses: self.server.addresses.clone(),
            country: country.unwrap_or_default(),
        };
        TestCase {
            steps: vec![Step::new(0, Action::Locate(location))],
            ..TestCase::default()
        }
    }

    /// The name server, and Whois or RDAP. Each is required only if a chosen case looks there.
    fn services(
        &mut self,
        needs_dns: bool,
        needs_directory: bool,
    ) -> (Option<Address>, Option<Directory>) {
        let whois_key = format!(
            "{}WhoisIPv4Port43",
            self.suite.prefix().trim_end_matches("Epp")
        );
        let mut server = |key: &str, port: u16| {
            self.settings
                .parsed(key, "an address, with or without a port", |text| {
                    Address::parse(text, port)
                })
        };
        // The older document has another id for the name server.
        let (dns, whois) = (
            server("DnsGlueRecord1", 53).or(server("DnsNameServer1", 53)),
            server(&whois_key, 43),
        );
        let is_url = |text: &str| {
            url::Url::parse(text).is_ok_and(|url| matches!(url.scheme(), "http" | "https"))
        };
        let rdap = self
            .settings
            .parsed("RdapBaseUrl", "an http or https URL", |text| {
                is_url(text).then(|| text.to_owned())
            });
        for (is_needed, keys) in [
            (needs_dns, ["DnsGlueRecord1", "DnsNameServer1"]),
            (needs_directory, [&whois_key, "RdapBaseUrl"]),
        ] {
            if is_needed && !self.choices.is_dry && !keys.iter().any(|key| self.settings.has(key)) {
                self.settings.fault(
                    keys[0],
                    &format!(
                        "is missing; set it or {}, in the file or with --set, or run with --no-propagation",
                        keys[1]
                    ),
                );
            }
        }
        (
            dns,
            rdap.map(Directory::Rdap).or(whois.map(Directory::Whois)),
        )
    }
}
