//! Follows a domain through its updates, and compares what info shows with what they asked for.

use std::net::IpAddr;

use super::{create, info, settled, without_glue};
use crate::epp::protocol::commands::domain::{InfoData, Update};
use crate::epp::protocol::{HostModel, NameServer, wire_name};
use crate::epp::suites::rst2::{Account, Answer, Context, Outcome, dnssec};
use crate::report::{Rule, Severity};
use crate::support::words::{list, quote};

pub(crate) static UNEXPECTED_STATUS: Rule = Rule {
    code: "EPP_DOMAIN_UPDATE_INFO_RESPONSE_UNEXPECTED_STATUS_CODE",
    severity: Severity::Error,
    statement: "After an update, info shows no client status that was removed or never added.",
    source: "ICANN RST v2.0, epp-16",
    remedy: "Apply what the update removes, and change nothing else.",
    cases: &[],
};

pub(crate) static MISSING_STATUS: Rule = Rule {
    code: "EPP_DOMAIN_UPDATE_INFO_RESPONSE_MISSING_STATUS_CODE",
    severity: Severity::Error,
    statement: "After an update, info shows each client status that was added or left alone.",
    source: "ICANN RST v2.0, epp-16",
    remedy: "Apply what the update adds, and change nothing else.",
    cases: &[],
};

pub(crate) static UNEXPECTED_HOST_OBJECT: Rule = Rule {
    code: "EPP_DOMAIN_UPDATE_INFO_RESPONSE_UNEXPECTED_HOST_OBJECT",
    severity: Severity::Error,
    statement: "After an update, info shows no host object that was removed or never added.",
    source: "ICANN RST v2.0, epp-16",
    remedy: "Apply what the update removes, and change nothing else.",
    cases: &[],
};

pub(crate) static MISSING_HOST_OBJECT: Rule = Rule {
    code: "EPP_DOMAIN_UPDATE_INFO_RESPONSE_MISSING_HOST_OBJECT",
    severity: Severity::Error,
    statement: "After an update, info shows each host object that was added or left alone.",
    source: "ICANN RST v2.0, epp-16",
    remedy: "Apply what the update adds, and change nothing else.",
    cases: &[],
};

pub(crate) static UNEXPECTED_HOST_ATTRIBUTE: Rule = Rule {
    code: "EPP_DOMAIN_UPDATE_INFO_RESPONSE_UNEXPECTED_HOST_ATTRIBUTE",
    severity: Severity::Error,
    statement: "After an update, info shows no host attribute that was removed or never added.",
    source: "ICANN RST v2.0, epp-16",
    remedy: "Apply what the update removes, and change nothing else.",
    cases: &[],
};

pub(crate) static MISSING_HOST_ATTRIBUTE: Rule = Rule {
    code: "EPP_DOMAIN_UPDATE_INFO_RESPONSE_MISSING_HOST_ATTRIBUTE",
    severity: Severity::Error,
    statement: "After an update, info shows each host attribute that was added or left alone.",
    source: "ICANN RST v2.0, epp-16",
    remedy: "Apply what the update adds, and change nothing else.",
    cases: &[],
};

pub(crate) static UNEXPECTED_DNSSEC: Rule = Rule {
    code: "EPP_DOMAIN_UPDATE_INFO_RESPONSE_UNEXPECTED_DNSSEC_DATA",
    severity: Severity::Error,
    statement: "After an update, info shows no DS record or key that was removed or never added.",
    source: "ICANN RST v2.0, epp-16",
    remedy: "Apply what the update removes, and change nothing else.",
    cases: &[],
};

pub(crate) static MISSING_DNSSEC: Rule = Rule {
    code: "EPP_DOMAIN_UPDATE_INFO_RESPONSE_MISSING_DNSSEC_DATA",
    severity: Severity::Error,
    statement: "After an update, info shows each DS record or key that was added or left alone.",
    source: "ICANN RST v2.0, epp-16",
    remedy: "Apply what the update adds, and change nothing else.",
    cases: &[],
};

pub(crate) static UNEXPECTED_REGISTRANT: Rule = Rule {
    code: "EPP_DOMAIN_UPDATE_INFO_RESPONSE_UNEXPECTED_REGISTRANT",
    severity: Severity::Error,
    statement: "After an update, info shows only the registrant that was last set.",
    source: "ICANN RST v2.0, epp-16",
    remedy: "Change the registrant when an update asks for it, and only then.",
    cases: &[],
};

pub(crate) static MISSING_REGISTRANT: Rule = Rule {
    code: "EPP_DOMAIN_UPDATE_INFO_RESPONSE_MISSING_REGISTRANT",
    severity: Severity::Error,
    statement: "After an update, info still shows a registrant.",
    source: "ICANN RST v2.0, epp-16",
    remedy: "Keep the registrant, and show it to the sponsor.",
    cases: &[],
};

/// A domain that is being updated.
pub(crate) struct Domain {
    pub sponsor: Account,
    pub name: String,
    host_model: HostModel,
    /// What info showed last.
    shown: InfoData,
}

/// One list of a domain, such as its statuses, around an update.
struct Comparison {
    before: Vec<String>,
    added: Vec<String>,
    removed: Vec<String>,
    after: Vec<String>,
    missing: &'static Rule,
    unexpected: &'static Rule,
}

impl Domain {
    pub fn create(context: &mut Context<'_>, sponsor: Account) -> Outcome<Self> {
        let sent = create(context, sponsor)?;
        Ok(Self {
            sponsor,
            shown: info(context, sponsor, &sent.name)?,
            name: sent.name,
            host_model: sent.host_model,
        })
    }

    /// An update of this domain that changes nothing yet.
    pub fn update(&self) -> Update {
        Update {
            host_model: self.host_model,
            ..Update::of(&self.name)
        }
    }

    /// Checks that an accepted update has had its effect, and no other.
    pub fn confirm(
        &mut self,
        context: &mut Context<'_>,
        update: &Update,
        answer: &Answer,
    ) -> Outcome {
        let after = settled(context, self.sponsor, &self.name, answer)?;
        let statuses = Comparison {
            before: client_statuses(&self.shown),
            added: update.add_statuses.clone(),
            removed: update.remove_statuses.clone(),
            after: client_statuses(&after),
            missing: &MISSING_STATUS,
            unexpected: &UNEXPECTED_STATUS,
        };
        let (missing, unexpected) = match self.host_model {
            HostModel::Objects => (&MISSING_HOST_OBJECT, &UNEXPECTED_HOST_OBJECT),
            HostModel::Attributes => (&MISSING_HOST_ATTRIBUTE, &UNEXPECTED_HOST_ATTRIBUTE),
        };
        let name_servers = Comparison {
            before: shown_servers(&self.shown),
            added: update.add_name_servers.iter().map(server_words).collect(),
            removed: update
                .remove_name_servers
                .iter()
                .map(server_words)
                .collect(),
            after: shown_servers(&after),
            missing,
            unexpected,
        };
        let records = Comparison {
            before: dnssec::comparable(context, &self.shown.dnssec),
            added: dnssec::comparable(context, &update.add_dnssec),
            removed: dnssec::comparable(context, &update.remove_dnssec),
            after: dnssec::comparable(context, &after.dnssec),
            missing: &MISSING_DNSSEC,
            unexpected: &UNEXPECTED_DNSSEC,
        };
        for comparison in [statuses, name_servers, records] {
            comparison.report(context, answer);
        }
        let registrant = update
            .registrant
            .as_ref()
            .or(self.shown.registrant.as_ref());
        check_registrant(context, answer, registrant, &after);
        self.shown = after;
        Ok(())
    }

    /// Takes back what a wrongly accepted update has added, so that later rows do not fail for it.
    pub fn restore(&mut self, context: &mut Context<'_>, answer: &Answer) -> Outcome {
        let after = settled(context, self.sponsor, &self.name, answer)?;
        let servers = absent(&after.name_servers, &self.shown.name_servers);
        let update = Update {
            remove_statuses: absent(&after.statuses, &self.shown.statuses),
            remove_name_servers: servers.iter().map(|name| without_glue(name)).collect(),
            remove_dnssec: absent(&after.dnssec, &self.shown.dnssec),
            ..self.update()
        };
        let is_unchanged = update.remove_statuses.is_empty()
            && servers.is_empty()
            && update.remove_dnssec.is_empty();
        self.shown = if is_unchanged {
            after
        } else {
            let answer = context.send(self.sponsor, &update)?;
            settled(context, self.sponsor, &self.name, &answer)?
        };
        Ok(())
    }
}

impl Comparison {
    fn report(self, context: &mut Context<'_>, answer: &Answer) {
        let wanted = [absent(&self.before, &self.removed), self.added].concat();
        let exchange = answer.describe();
        let missing = absent(&wanted, &self.after);
        if !missing.is_empty() {
            let missing = list(missing, "and");
            let message = format!("{exchange}; info then lacks {missing}, which ICANN wants there");
            context.report(self.missing, message);
        }
        let surplus = absent(&self.after, &wanted);
        if !surplus.is_empty() {
            let surplus = list(surplus, "and");
            let message =
                format!("{exchange}; info then shows {surplus}, which ICANN wants absent");
            context.report(self.unexpected, message);
        }
    }
}

fn check_registrant(
    context: &mut Context<'_>,
    answer: &Answer,
    wanted: Option<&String>,
    after: &InfoData,
) {
    let shown = after.registrant.as_ref();
    // Some registries change the case of a contact's id.
    if shown.map(|id| id.to_lowercase()) == wanted.map(|id| id.to_lowercase()) {
        return;
    }
    let rule = match shown {
        Some(_) => &UNEXPECTED_REGISTRANT,
        None => &MISSING_REGISTRANT,
    };
    let words = |id: Option<&String>| match id {
        Some(id) => format!("the registrant {}", quote(id)),
        None => "no registrant".to_owned(),
    };
    let exchange = answer.describe();
    let message = format!(
        "{exchange}; info then shows {}; ICANN wants {}",
        words(shown),
        words(wanted)
    );
    context.report(rule, message);
}

/// The values that `others` lacks.
fn absent<T: Clone + PartialEq>(values: &[T], others: &[T]) -> Vec<T> {
    values
        .iter()
        .filter(|value| !others.contains(value))
        .cloned()
        .collect()
}

/// The server sets and clears the other statuses as it sees fit.
fn client_statuses(domain: &InfoData) -> Vec<String> {
    let mut statuses = domain.statuses.clone();
    statuses.retain(|status| status.starts_with("client"));
    statuses
}

/// A name server with its glue, in the form that compares.
pub(super) fn server_words(server: &NameServer) -> String {
    let name = wire_name(&server.name);
    if server.addresses.is_empty() {
        return name;
    }
    let mut addresses: Vec<IpAddr> = server.addresses.clone();
    addresses.sort();
    format!("{name} at {}", list(addresses, "and"))
}

pub(super) fn shown_servers(domain: &InfoData) -> Vec<String> {
    if domain.host_attributes.is_empty() {
        domain.name_servers.clone()
    } else {
        domain.host_attributes.iter().map(server_words).collect()
    }
}
