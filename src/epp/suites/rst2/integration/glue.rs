//! What the two cases on the narrow glue policy share: some glue must show, and other glue must not.

use std::collections::BTreeSet;
use std::net::IpAddr;

use chrono::{DateTime, Utc};

use super::name_servers::{self, QUERY_FAILED};
use super::watch::{self, Awaited, Look, Terms};
use crate::epp::client::route::Address;
use crate::epp::config::policy::GluePolicy;
use crate::epp::protocol::{HostModel, NameServer, wire_name};
use crate::epp::suites::rst2::{Context, Outcome, Stop, hosts};
use crate::report::Rule;
use crate::support::words::{clip, list};

/// Hosts, and the domain in whose referral their glue would stand.
pub(super) struct Glue<'a> {
    pub domain: &'a str,
    pub hosts: &'a [NameServer],
}

/// Skips the case unless the policy is narrow and the registry has this host model.
pub(super) fn needs_narrow_policy(context: &Context<'_>, model: HostModel) -> Outcome {
    let reason = if context.inputs.glue_policy != GluePolicy::Narrow {
        "the glue policy is wide"
    } else if context.inputs.host_model == model {
        return Ok(());
    } else if model == HostModel::Objects {
        "the host model is attributes"
    } else {
        "the host model is objects"
    };
    Err(Stop::Inapplicable(reason.to_owned()))
}

/// Names and addresses for hosts below a domain. No two of them share an address.
pub(super) fn subordinate_hosts(
    context: &mut Context<'_>,
    domain: &str,
    count: usize,
) -> Vec<NameServer> {
    let mut used = Vec::new();
    let mut servers = Vec::new();
    for number in 1..=count {
        let addresses = hosts::other_addresses(context, &used);
        used.extend(&addresses);
        servers.push(NameServer {
            name: format!("ns{number}.{domain}"),
            addresses,
        });
    }
    servers
}

impl Glue<'_> {
    /// Waits until each name server gives all of it. Returns the servers that do.
    pub fn await_everywhere(
        &self,
        context: &mut Context<'_>,
        terms: &Terms,
        since: DateTime<Utc>,
    ) -> Outcome<Vec<Address>> {
        let servers = name_servers::addresses(context.tld, context.inputs.dns_port);
        let awaited = servers.into_iter().map(|server| Awaited {
            subject: format!("the glue of {} at {server}", self.domain),
            since,
            item: server,
        });
        watch::watch(context, terms, awaited.collect(), |context, server| {
            self.look(context, server)
        })
    }

    /// Reports each of its hosts for which a server gives an address.
    pub fn check_absent(&self, context: &mut Context<'_>, server: &Address, rule: &'static Rule) {
        for host in self.hosts {
            context.step(format!("the glue of {} at {server}", host.name));
            match self.ask(context, server, host) {
                Ok(found) if found.is_empty() => {}
                Ok(found) => {
                    let found = show(&found);
                    let message = format!("asked for A and AAAA; got {found}; ICANN wants none");
                    context.report(rule, message);
                }
                Err(error) => {
                    context.report(&QUERY_FAILED, name_servers::no_answer(server, &error));
                    context.unchecked(format!(
                        "{server} did not say whether {} has glue",
                        host.name
                    ));
                }
            }
        }
    }

    fn look(&self, context: &mut Context<'_>, server: &Address) -> Look {
        for host in self.hosts {
            let found = match self.ask(context, server, host) {
                Ok(found) => found,
                Err(error) => return name_servers::failed(server, &error),
            };
            if !host.addresses.iter().all(|address| found.contains(address)) {
                return Look::NotYet(format!(
                    "asked for A and AAAA of {}; got {}, not {}",
                    host.name,
                    show(&found),
                    list(&host.addresses, "and")
                ));
            }
        }
        Look::Seen
    }

    fn ask(
        &self,
        context: &mut Context<'_>,
        server: &Address,
        host: &NameServer,
    ) -> std::io::Result<BTreeSet<IpAddr>> {
        name_servers::glue(
            context,
            server,
            &wire_name(self.domain),
            &wire_name(&host.name),
        )
    }
}

fn show(addresses: &BTreeSet<IpAddr>) -> String {
    if addresses.is_empty() {
        return "none".to_owned();
    }
    clip(&list(addresses, "and")).into_owned()
}
