//! Compares what info shows of a new domain with the command that created it.

use super::{expiry, is_account, updated};
use crate::epp::protocol::NameServer;
use crate::epp::protocol::commands::domain::{Create, InfoData, Period};
use crate::epp::suites::rst2::{Account, Context, dnssec, roid};
use crate::report::{Rule, Severity};
use crate::support::words::{list, quote};

pub(crate) static INVALID_ROID: Rule = Rule {
    code: "EPP_DOMAIN_CREATE_INFO_RESPONSE_INVALID_ROID",
    severity: Severity::Error,
    statement: "A new domain has a well-formed ROID, whose repository id is registered with IANA. The repository id ICANNRST is not allowed in production.",
    source: "ICANN RST v2.0, epp-14",
    remedy: "Register a repository id with IANA, and end every ROID with it.",
    cases: &[],
};

pub(crate) static MISSING_PROPERTIES: Rule = Rule {
    code: "EPP_DOMAIN_CREATE_INFO_RESPONSE_MISSING_OBJECT_PROPERTIES",
    severity: Severity::Error,
    statement: "Info on a new domain shows its dates, and shows the creating registrar as its sponsor. It also shows the contacts, name servers and DNSSEC data from the create command.",
    source: "ICANN RST v2.0, epp-14",
    remedy: "Store everything in the create command, and show it to the sponsor.",
    cases: &[],
};

pub(crate) fn check(context: &mut Context<'_>, account: Account, sent: &Create, shown: &InfoData) {
    roid::check(context, &INVALID_ROID, shown.roid.as_deref());
    let mut faults = Vec::from_iter(fault_of_dates(sent, shown));
    for (element, id) in [("clID", &shown.sponsor), ("crID", &shown.creator)] {
        if !is_account(context, id.as_deref(), account) {
            let wanted = quote(&context.inputs.registrar(account).id);
            let id = id.as_deref().map_or("missing".to_owned(), quote);
            faults.push(format!(
                "in info, <{element}> is {id}; ICANN wants {wanted}"
            ));
        }
    }
    let sent_servers = sent.name_servers.iter().map(updated::server_words);
    let sent_dnssec = dnssec::comparable(context, &sent.dnssec);
    let shown_dnssec = dnssec::comparable(context, &shown.dnssec);
    faults.extend(difference(
        "contacts",
        sent_contacts(sent),
        shown_contacts(shown),
    ));
    let has_glue = |server: &NameServer| !server.addresses.is_empty();
    let lacks_glue =
        sent.name_servers.iter().any(has_glue) && !shown.host_attributes.iter().any(has_glue);
    let servers = if lacks_glue && !shown.name_servers.is_empty() {
        "glueless name servers"
    } else {
        "name servers"
    };
    faults.extend(difference(
        servers,
        sent_servers.collect(),
        updated::shown_servers(shown),
    ));
    faults.extend(difference("DNSSEC data", sent_dnssec, shown_dnssec));
    for fault in faults {
        context.report(
            &MISSING_PROPERTIES,
            format!("created {}; {fault}", sent.name),
        );
    }
}

fn fault_of_dates(sent: &Create, shown: &InfoData) -> Option<String> {
    let Some(created) = shown.created else {
        return Some("info shows no valid <crDate>; ICANN wants one".to_owned());
    };
    let years = match sent.period {
        Some(Period::Years(years)) => years,
        Some(Period::Months(months)) => months / 12,
        None => 1,
    };
    expiry::fault(created, years, shown.expires)
}

/// Says what info shows, if that lacks something that was sent.
fn difference(what: &str, sent: Vec<String>, shown: Vec<String>) -> Option<String> {
    if sent.iter().all(|value| shown.contains(value)) {
        return None;
    }
    let shown = if shown.is_empty() {
        format!("no {what}")
    } else {
        format!("the {what} {}", list(shown, "and"))
    };
    Some(format!(
        "info shows {shown}; ICANN wants {}",
        list(sent, "and")
    ))
}

fn sent_contacts(sent: &Create) -> Vec<String> {
    let roles = [
        ("registrant", &sent.registrant),
        ("admin", &sent.admin),
        ("tech", &sent.tech),
        ("billing", &sent.billing),
    ];
    roles
        .iter()
        .filter_map(|(role, id)| Some(contact_words(role, id.as_ref()?)))
        .collect()
}

fn shown_contacts(shown: &InfoData) -> Vec<String> {
    let registrant = shown
        .registrant
        .iter()
        .map(|id| contact_words("registrant", id));
    let others = shown
        .contacts
        .iter()
        .map(|contact| contact_words(&contact.role, &contact.id));
    registrant.chain(others).collect()
}

/// Some registries change the case of a contact's id.
fn contact_words(role: &str, id: &str) -> String {
    format!("{} ({role})", id.to_lowercase())
}
