//! Makes the objects that the first three cases look for.

use chrono::{DateTime, Utc};

use super::REGISTRAR;
use crate::epp::probe::deposits::ObjectName;
use crate::epp::protocol::HostModel;
use crate::epp::protocol::commands::{contact, domain, host};
use crate::epp::suites::rst2::{Account, Context, Outcome, Tld, domains};

/// A new domain, with the hosts and contacts that were made for it.
pub(super) struct Registration<'a> {
    pub tld: &'a Tld,
    pub sent: domain::Create,
    /// The domain comes first.
    pub objects: Vec<Created>,
}

pub(super) struct Created {
    pub name: ObjectName,
    pub roid: Option<String>,
    /// Its `crDate`, or the time of its info if that has none.
    pub at: DateTime<Utc>,
}

/// Registers a domain in each TLD, so that all of them can be waited for at once.
pub(super) fn in_each_tld<'a>(context: &mut Context<'a>) -> Outcome<Vec<Registration<'a>>> {
    // Where only one of the accounts has contacts, that one makes more kinds of object.
    let account = context.needs_contacts().unwrap_or(REGISTRAR);
    let inputs = context.inputs;
    let mut registrations = Vec::new();
    for tld in &inputs.tlds {
        context.tld = tld;
        context.step(format!("create a domain in .{}", tld.name));
        let sent = domains::create(context, account)?;
        let mut objects = Vec::new();
        for name in object_names(&sent) {
            objects.push(look_up(context, account, name)?);
        }
        registrations.push(Registration { tld, sent, objects });
    }
    Ok(registrations)
}

fn object_names(sent: &domain::Create) -> Vec<ObjectName> {
    let mut names = vec![ObjectName::Domain(sent.name.clone())];
    if sent.host_model == HostModel::Objects {
        let hosts = sent.name_servers.iter();
        names.extend(hosts.map(|host| ObjectName::Host(host.name.clone())));
    }
    for id in [&sent.registrant, &sent.admin, &sent.tech, &sent.billing]
        .into_iter()
        .flatten()
    {
        let name = ObjectName::Contact(id.clone());
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

fn look_up(context: &mut Context<'_>, account: Account, name: ObjectName) -> Outcome<Created> {
    let answer = match name.clone() {
        ObjectName::Domain(name) => context.must(account, &domain::Info::of(&name)),
        ObjectName::Host(name) => context.must(account, &host::Info { name }),
        ObjectName::Contact(id) => context.must(account, &contact::Info { id }),
    }?;
    let value = |local| answer.result_data().find_map(|data| data.value(local));
    let created = value("crDate").and_then(|date| DateTime::parse_from_rfc3339(date).ok());
    Ok(Created {
        name,
        roid: value("roid").map(str::to_owned),
        at: created.map_or_else(Utc::now, |date| date.to_utc()),
    })
}
