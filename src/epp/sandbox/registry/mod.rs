//! The registry's objects, and the rules by which commands change them.
//!
//! A refused command changes nothing. So a handler checks everything before it writes, or works on
//! a copy of the object and stores that at the end.

mod addresses;
mod auth_info;
mod contact;
mod contact_details;
mod delegation;
mod dnssec;
mod dnssec_values;
mod domain;
mod domain_contacts;
mod grace;
mod host;
mod idn;
mod lapse;
mod period;
mod poll;
mod record;
mod registrar;
mod reply;
mod request;
mod response;
mod rules;
mod transfer;

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::sync::Arc;

use chrono::{DateTime, Utc};
pub(super) use domain::Domain;
pub(crate) use lapse::Lapse;
pub(super) use period::round_period_down;
use record::{Change, Record};
pub(super) use reply::{Outcome, Refusal, Reply, refuse, required, timestamp};
use request::Request;
pub(super) use response::respond;
use rules::Rules;

use crate::epp::config::Policy;
use crate::epp::protocol::{CONTACT, DOMAIN, HOST, Node, ResultCode, commands};

/// All that the registry knows. It has no sockets and no clock of its own, and it can be cloned,
/// so that a command can be tried on a copy and an earlier state can be kept.
#[derive(Clone)]
pub(super) struct Registry {
    pub policy: Arc<Policy>,
    pub lapses: Arc<[Lapse]>,
    pub domains: BTreeMap<String, Domain>,
    pub hosts: BTreeMap<String, host::Host>,
    pub contacts: BTreeMap<String, contact::Contact>,
    pub registrars: BTreeMap<String, registrar::Registrar>,
    /// Each account's service messages.
    queues: BTreeMap<String, VecDeque<poll::Message>>,
    /// The time that `advance` last set.
    now: DateTime<Utc>,
    /// The number of the last object or message.
    serial: u64,
}

impl Registry {
    /// Makes a registry without objects. `passwords` has one entry for each account.
    pub fn new(policy: Policy, passwords: BTreeMap<String, String>) -> Self {
        Self {
            policy: Arc::new(policy),
            lapses: Arc::default(),
            domains: BTreeMap::new(),
            hosts: BTreeMap::new(),
            contacts: BTreeMap::new(),
            registrars: registrar::accredit(passwords),
            queues: BTreeMap::new(),
            now: Utc::now(),
            serial: 0,
        }
    }

    /// Sets the clock, and does what has fallen due by then.
    pub fn advance(&mut self, now: DateTime<Utc>) {
        self.now = now;
        self.approve_overdue_transfers();
        self.age_domains();
    }

    /// Carries out a `<command>` for an account that is logged in.
    pub fn execute(&mut self, account: &str, command: &Node) -> Outcome {
        let (verb, object) = required(commands::verb(command), "a command")?;
        let extensions = self.offered_extensions(command)?;
        match &*verb.local {
            "check" | "info" | "create" | "update" | "renew" | "delete" | "transfer" => {}
            "poll" => return self.poll(account, verb),
            "login" | "logout" => {
                return Err(refuse(
                    ResultCode::USE_ERROR,
                    "the command belongs to a session",
                ));
            }
            _ => {
                return Err(refuse(
                    ResultCode::UNKNOWN_COMMAND,
                    "EPP has no such command",
                ));
            }
        }
        let Some(object) = object.filter(|object| object.local == verb.local) else {
            return Err(refuse(
                ResultCode::SYNTAX_ERROR,
                "the command holds no object element of its name",
            ));
        };
        // The request has rules of its own, so that a handler can read them while it writes.
        let policy = Arc::clone(&self.policy);
        let lapses = Arc::clone(&self.lapses);
        let request = Request {
            account,
            object,
            extensions,
            rules: Rules {
                policy: &policy,
                lapses: &lapses,
            },
        };
        self.dispatch(verb, &request).map_err(|mut refusal| {
            let is_syntax_error = refusal.code == ResultCode::VALUE_SYNTAX_ERROR;
            if is_syntax_error && request.rules.has(Lapse::PolicyErrorForSyntax) {
                refusal.code = ResultCode::POLICY_ERROR;
            }
            refusal
        })
    }

    /// Returns a command's extensions, and refuses it if the registry lacks one of them.
    fn offered_extensions<'c>(&self, command: &'c Node) -> Result<&'c [Node], Refusal> {
        let Some(extensions) = command.at("extension") else {
            return Ok(&[]);
        };
        let offered = self.policy.extension_uris();
        for extension in &extensions.children {
            let uri = extension.namespace.as_str();
            if !offered.contains(&uri) {
                return Err(refuse(
                    ResultCode::UNIMPLEMENTED_EXTENSION,
                    format!("{uri} is not offered"),
                ));
            }
        }
        Ok(&extensions.children)
    }

    fn dispatch(&mut self, verb: &Node, request: &Request<'_>) -> Outcome {
        match (&*request.object.namespace, &*verb.local) {
            (CONTACT, _) if !self.policy.has_contacts => Err(refuse(
                ResultCode::UNIMPLEMENTED_OBJECT,
                "this registry has no contacts",
            )),
            (DOMAIN | CONTACT, "transfer") => {
                self.transfer(request, required(verb.get("op"), "op")?)
            }
            (DOMAIN, "check") => self.check_domains(request),
            (DOMAIN, "info") => self.domain_info(request),
            (DOMAIN, "create") => self.create_domain(request),
            (DOMAIN, "update") => self.update_domain(request),
            (DOMAIN, "renew") => self.renew_domain(request),
            (DOMAIN, "delete") => self.delete_domain(request),
            (HOST, _) if self.policy.host_attributes => Err(refuse(
                ResultCode::UNIMPLEMENTED_OBJECT,
                "this registry has host attributes",
            )),
            (HOST, "check") => self.check_hosts(request),
            (HOST, "info") => self.host_info(request),
            (HOST, "create") => self.create_host(request),
            (HOST, "update") => self.update_host(request),
            (HOST, "delete") => self.delete_host(request),
            (CONTACT, "check") => self.check_contacts(request),
            (CONTACT, "info") => self.contact_info(request),
            (CONTACT, "create") => self.create_contact(request),
            (CONTACT, "update") => self.update_contact(request),
            (CONTACT, "delete") => self.delete_contact(request),
            (HOST | CONTACT, _) => Err(refuse(
                ResultCode::UNIMPLEMENTED_COMMAND,
                "the object has no such command",
            )),
            (namespace, _) => Err(refuse(
                ResultCode::UNIMPLEMENTED_OBJECT,
                format!("{namespace} is not offered"),
            )),
        }
    }

    /// Makes the record of an object that `account` creates now.
    fn new_record(&mut self, roid_prefix: char, account: &str, password: String) -> Record {
        self.serial += 1;
        let created = Change::new(account, self.now);
        Record {
            roid: format!("{roid_prefix}{}-SANDBOX", self.serial),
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

/// Looks an object up by its name or id, and refuses the command if there is none.
fn find<'m, T>(objects: &'m BTreeMap<String, T>, key: &str) -> Result<&'m T, Refusal> {
    objects.get(key).ok_or_else(|| does_not_exist(key))
}

fn find_mut<'m, T>(objects: &'m mut BTreeMap<String, T>, key: &str) -> Result<&'m mut T, Refusal> {
    objects.get_mut(key).ok_or_else(|| does_not_exist(key))
}

fn does_not_exist(key: &str) -> Refusal {
    refuse(
        ResultCode::OBJECT_DOES_NOT_EXIST,
        format!("{key} does not exist"),
    )
}

/// Refuses a name or id that an object has already.
fn ensure_free<T>(objects: &BTreeMap<String, T>, key: &str) -> Result<(), Refusal> {
    if objects.contains_key(key) {
        return Err(refuse(
            ResultCode::OBJECT_EXISTS,
            format!("{key} exists already"),
        ));
    }
    Ok(())
}
