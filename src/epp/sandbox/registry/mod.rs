//! The registry's state, and the rules by which commands change it. A refused command changes nothing.

mod contact;
mod delegation;
mod dnssec;
mod domain;
mod grace;
mod host;
mod idn;
mod poll;
mod record;
mod reply;
mod transfer;

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::sync::Arc;

use chrono::{DateTime, Utc};
pub(super) use domain::Domain;
use record::Record;
pub(super) use reply::{Outcome, Reply, refuse, required, respond, stamp};
use reply::{Refusal, ensure};

use crate::epp::config::Policy;
use crate::epp::protocol::{CONTACT, DOMAIN, HOST, Node, commands, is_host_name};

#[derive(Clone)]
pub(super) struct Registry {
    pub policy: Arc<Policy>,
    pub domains: BTreeMap<String, Domain>,
    hosts: BTreeMap<String, host::Host>,
    contacts: BTreeMap<String, contact::Contact>,
    passwords: BTreeMap<String, String>,
    /// By account.
    queues: BTreeMap<String, VecDeque<poll::Message>>,
    now: DateTime<Utc>,
    /// The number of the last object or message.
    serial: u64,
}

/// A command on an object.
struct Request<'a> {
    account: &'a str,
    /// Such as `domain:create`.
    object: &'a Node,
    extensions: &'a [Node],
}

impl Registry {
    pub fn new(policy: Policy, accounts: impl Iterator<Item = (String, String)>) -> Self {
        let (domains, hosts, contacts, queues) = Default::default();
        Self {
            policy: Arc::new(policy),
            domains,
            hosts,
            contacts,
            passwords: accounts.collect(),
            queues,
            now: Utc::now(),
            serial: 0,
        }
    }

    /// Sets the clock, and does what falls due by then.
    pub fn advance(&mut self, now: DateTime<Utc>) {
        self.now = now;
        self.approve_overdue_transfers();
        self.age_domains();
    }

    pub fn authenticate(&mut self, id: &str, password: &str, new_password: Option<&str>) -> bool {
        let account = self.passwords.get_mut(id).filter(|own| *own == password);
        account
            .map(|own| *own = new_password.unwrap_or(password).to_owned())
            .is_some()
    }

    pub fn execute(&mut self, account: &str, command: &Node) -> Outcome {
        let (verb, object) = required(commands::verb(command), "a command")?;
        let extensions: &[Node] = command
            .at("extension")
            .map_or(&[], |extensions| &extensions.children);
        if let Some(unknown) = extensions.iter().find(|extension| {
            !self
                .policy
                .extension_uris()
                .contains(&&*extension.namespace)
        }) {
            return Err(refuse(
                2103,
                format!("{} is not offered", unknown.namespace),
            ));
        }
        let object = match &*verb.local {
            "poll" => return self.poll(account, verb),
            "check" | "info" | "create" | "update" | "renew" | "delete" | "transfer" => {
                object.filter(|object| object.local == verb.local)
            }
            "login" | "logout" => return Err(refuse(2002, "the command belongs to a session")),
            _ => return Err(refuse(2000, "EPP has no such command")),
        };
        let request = Request {
            account,
            object: object
                .ok_or_else(|| refuse(2001, "the command holds no object element of its name"))?,
            extensions,
        };
        match (&*request.object.namespace, &*verb.local) {
            (DOMAIN | CONTACT, "transfer") => {
                self.transfer(&request, required(verb.get("op"), "op")?)
            }
            (DOMAIN, "check") => self.check_domains(&request),
            (DOMAIN, "info") => self.domain_info(&request),
            (DOMAIN, "create") => self.create_domain(&request),
            (DOMAIN, "update") => self.update_domain(&request),
            (DOMAIN, "renew") => self.renew_domain(&request),
            (DOMAIN, "delete") => self.delete_domain(&request),
            (HOST, _) if self.policy.host_attributes => {
                Err(refuse(2307, "this registry has host attributes"))
            }
            (HOST, "check") => self.check_hosts(&request),
            (HOST, "info") => self.host_info(&request),
            (HOST, "create") => self.create_host(&request),
            (HOST, "update") => self.update_host(&request),
            (HOST, "delete") => self.delete_host(&request),
            (CONTACT, "check") => self.check_contacts(&request),
            (CONTACT, "info") => self.contact_info(&request),
            (CONTACT, "create") => self.create_contact(&request),
            (CONTACT, "update") => self.update_contact(&request),
            (CONTACT, "delete") => self.delete_contact(&request),
            (HOST | CONTACT, _) => Err(refuse(2101, "the object has no such command")),
            (namespace, _) => Err(refuse(2307, format!("{namespace} is not offered"))),
        }
    }

    /// `kind` is the letter that the ROID starts with.
    fn new_record(&mut self, kind: char, account: &str, password: String) -> Record {
        self.serial += 1;
        let created = (account.to_owned(), self.now);
        Record {
            roid: format!("{kind}{}-SANDBOX", self.serial),
            sponsor: account.to_owned(),
            updated: self.policy.create_counts_as_update.then(|| created.clone()),
            created,
            transferred: None,
            statuses: BTreeSet::new(),
            password,
            transfer: None,
        }
    }
}

impl<'a> Request<'a> {
    /// The object's name, in lower case.
    fn name(&self) -> Result<String, Refusal> {
        name(required(self.object.value("name"), "name")?)
    }

    fn id(&self) -> Result<&'a str, Refusal> {
        required(self.object.value("id"), "id")
    }

    /// The elements of one name inside `add`, `rem` or `chg`.
    fn parts(&self, part: &'a str, local: &'a str) -> impl Iterator<Item = &'a Node> + use<'a> {
        self.object.all(part).flat_map(move |part| part.all(local))
    }

    /// The element of an extension that is named as the command is.
    fn extension(&self, namespace: &str) -> Option<&'a Node> {
        self.extensions
            .iter()
            .find(|extension| extension.is(namespace, &self.object.local))
    }

    /// Answers a check. `obstacle` says why one `key`, a name or an id, is not available.
    fn check(
        &self,
        key: &str,
        obstacle: impl Fn(&str) -> Result<Option<&'static str>, Refusal>,
    ) -> Outcome {
        let node = |local: &str| Node::named(&self.object.namespace, local);
        let results = self.object.all(key).map(|asked| {
            let reason = obstacle(&asked.text)?;
            Ok(node("cd")
                .with(
                    node(key)
                        .attribute("avail", u8::from(reason.is_none()))
                        .text(&asked.text),
                )
                .leaves("reason", reason))
        });
        Ok(Reply::data(node("chkData").with_all(
            results.collect::<Result<Vec<Node>, Refusal>>()?,
        )))
    }
}

/// A domain's or a host's name, in lower case.
fn name(text: &str) -> Result<String, Refusal> {
    ensure(
        is_host_name(text),
        2005,
        format!("{text} is not a name of letters, digits and hyphens"),
    )
    .map(|()| text.to_ascii_lowercase())
}

fn find<'m, T>(objects: &'m BTreeMap<String, T>, key: &str) -> Result<&'m T, Refusal> {
    objects
        .get(key)
        .ok_or_else(|| refuse(2303, format!("{key} does not exist")))
}

fn ensure_free<T>(objects: &BTreeMap<String, T>, key: &str) -> Result<(), Refusal> {
    ensure(
        !objects.contains_key(key),
        2302,
        format!("{key} exists already"),
    )
}
