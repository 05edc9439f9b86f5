//! Domains (RFC 5731).

use std::collections::BTreeSet;

use chrono::{DateTime, Months, Utc};

use super::delegation::NameServers;
use super::dnssec::Signing;
use super::grace::Periods;
use super::record::{Record, is_authorised, password};
use super::reply::{Outcome, Refusal, Reply, ensure, refuse, required, stamp};
use super::{Registry, Request, ensure_free, find, name};
use crate::epp::protocol::{Node, RGP, SEC_DNS};

const REGISTRANT: &str = "registrant";

#[derive(Clone)]
pub struct Domain {
    pub record: Record,
    pub expiry: DateTime<Utc>,
    pub name_servers: NameServers,
    pub signing: Signing,
    /// Each role, the registrant's among them, with a contact's id.
    pub(super) contacts: BTreeSet<(String, String)>,
    pub(super) periods: Periods,
    script: Option<String>,
}

impl Domain {
    pub fn statuses(&self) -> Vec<String> {
        self.record.all_statuses(self.derived_status())
    }

    fn derived_status(&self) -> Option<&str> {
        self.name_servers.is_empty().then_some("inactive")
    }
}

impl Registry {
    pub(super) fn check_domains(&self, request: &Request<'_>) -> Outcome {
        request.check("name", |text| {
            let Ok(name) = name(text) else {
                return Ok(Some("Invalid name"));
            };
            let is_outside_script = self
                .idn_script(request, &name)?
                .is_some_and(|script| self.check_label(&name, &script).is_err());
            Ok(self
                .domains
                .contains_key(&name)
                .then_some("In use")
                .or(is_outside_script.then_some("Not allowed in this script")))
        })
    }

    pub(super) fn domain_info(&self, request: &Request<'_>) -> Outcome {
        let name = request.name()?;
        let domain = find(&self.domains, &name)?;
        let sees_contacts =
            domain.record.sponsor == request.account || self.opens_domain(request, domain)?;
        let contacts = || domain.contacts.iter().filter(|_| sees_contacts);
        let others = contacts()
            .filter(|(role, _)| role != REGISTRANT)
            .map(|(role, id)| Node::new("domain:contact").attribute("type", role).text(id));
        let hosts = request
            .object
            .at("name")
            .and_then(|name| name.get("hosts"))
            .unwrap_or("all");
        let data = (domain.record.describe(
            Node::new("domain:infData").leaf("name", &name),
            domain.derived_status(),
        ))
        .leaves(
            REGISTRANT,
            contacts()
                .filter(|(role, _)| role == REGISTRANT)
                .map(|(_, id)| id),
        )
        .with_all(others)
        .with_all(
            self.describe_name_servers(domain)
                .filter(|_| matches!(hosts, "all" | "del")),
        )
        .leaves(
            "host",
            self.subordinates(&name)
                .iter()
                .filter(|_| matches!(hosts, "all" | "sub")),
        );
        let data = domain.record.add_password(
            domain.record.add_history(data, Some(domain.expiry)),
            request.account,
        );
        let script = self
            .policy
            .idn
            .as_ref()
            .zip(domain.script.as_ref())
            .map(|(idn, script)| Node::named(&idn.namespace, "infData").leaf("script", script));
        let extensions = [
            domain.signing.describe(self.policy.max_sig_life),
            domain.periods.describe("rgp:infData"),
            script,
        ];
        Ok(Reply {
            extensions: extensions.into_iter().flatten().collect(),
            ..Reply::data(data)
        })
    }

    pub(super) fn create_domain(&mut self, request: &Request<'_>) -> Outcome {
        let (name, object) = (request.name()?, request.object);
        let (password, script) = (
            password(object.at("authInfo"))?,
            self.idn_script(request, &name)?,
        );
        script
            .iter()
            .try_for_each(|script| self.check_label(&name, script))?;
        let expiry = self.extended(self.now, object, self.policy.default_years)?;
        ensure_free(&self.domains, &name)?;
        let registrant = object
            .all(REGISTRANT)
            .map(|id| Ok((REGISTRANT.to_owned(), id.text.clone())));
        let contacts = registrant
            .chain(object.all("contact").map(role))
            .collect::<Result<_, Refusal>>()?;
        self.check_roles(&contacts)?;
        let name_servers = self.delegated(NameServers::new(), &name, None, object.at("ns"))?;
        let least = self.policy.least_name_servers;
        ensure(
            name_servers.len() >= least,
            2306,
            format!("a domain is created with at least {least} name servers"),
        )?;
        let signing = request
            .extension(SEC_DNS)
            .map_or(Ok(Signing::default()), Signing::create)?;
        let mut periods = Periods::default();
        periods.start_grace("addPeriod", self.now, self.policy.add_grace_days);
        let domain = Domain {
            record: self.new_record('D', request.account, password),
            expiry,
            name_servers,
            signing,
            contacts,
            periods,
            script,
        };
        self.domains.insert(name.clone(), domain);
        Ok(Reply::data(
            Node::new("domain:creData")
                .leaf("name", name)
                .leaf("crDate", stamp(self.now))
                .leaf("exDate", stamp(expiry)),
        ))
    }

    pub(super) fn update_domain(&mut self, request: &Request<'_>) -> Outcome {
        if let Some(extension) = request.extension(RGP) {
            return self.restore(request, required(extension.at("restore"), "restore")?);
        }
        let (name, object) = (request.name()?, request.object);
        let mut domain = find(&self.domains, &name)?.clone();
        domain.record.update(request, self.now)?;
        for contact in request.parts("rem", "contact") {
            ensure(
                domain.contacts.remove(&role(contact)?),
                2306,
                format!("the domain lacks the contact {} in that role", contact.text),
            )?;
        }
        for contact in request.parts("add", "contact") {
            ensure(
                domain.contacts.insert(role(contact)?),
                2306,
                format!(
                    "the domain has the contact {} in that role already",
                    contact.text
                ),
            )?;
        }
        if let Some(id) = object.value("chg/registrant") {
            domain.contacts.retain(|(role, _)| role != REGISTRANT);
            domain
                .contacts
                .extend((!id.is_empty()).then(|| (REGISTRANT.to_owned(), id.to_owned())));
        }
        self.check_roles(&domain.contacts)?;
        domain.name_servers = self.delegated(
            domain.name_servers,
            &name,
            object.at("rem/ns"),
            object.at("add/ns"),
        )?;
        request
            .extension(SEC_DNS)
            .map_or(Ok(()), |update| domain.signing.update(update))?;
        if let Some(script) = self
            .policy
            .idn
            .as_ref()
            .and_then(|idn| request.extension(&idn.namespace)?.value("chg/script"))
        {
            self.check_label(&name, script)?;
            domain.script = Some(script.to_owned());
        }
        self.domains.insert(name, domain);
        Ok(Reply::code(1000))
    }

    pub(super) fn renew_domain(&mut self, request: &Request<'_>) -> Outcome {
        let name = request.name()?;
        let mut domain = find(&self.domains, &name)?.clone();
        domain.record.permit(request.account, "Renew")?;
        let is_current = required(request.object.value("curExpDate"), "curExpDate")?
            .starts_with(&domain.expiry.date_naive().to_string());
        ensure(
            is_current,
            self.policy.wrong_expiry_code.number(),
            "curExpDate is not the day on which the domain expires",
        )?;
        domain.expiry = self.extended(domain.expiry, request.object, self.policy.default_years)?;
        domain
            .periods
            .start_grace("renewPeriod", self.now, super::grace::GRACE_DAYS);
        let data = Node::new("domain:renData")
            .leaf("name", &name)
            .leaf("exDate", stamp(domain.expiry));
        self.domains.insert(name, domain);
        Ok(Reply::data(data))
    }

    pub(super) fn delete_domain(&mut self, request: &Request<'_>) -> Outcome {
        let name = request.name()?;
        find(&self.domains, &name)?
            .record
            .permit(request.account, "Delete")?;
        let is_in_the_way = |host: &String| {
            !self.policy.deletes_unused_hosts || self.users(host).any(|user| *user != name)
        };
        if let Some(host) = self.subordinates(&name).into_iter().find(is_in_the_way) {
            return Err(refuse(
                2305,
                format!("the host {host} lies below the domain"),
            ));
        }
        Ok(Reply::code(self.retire(&name)))
    }

    /// Whether the command has the password of the domain or of one of its contacts.
    pub(super) fn opens_domain(
        &self,
        request: &Request<'_>,
        domain: &Domain,
    ) -> Result<bool, Refusal> {
        let contacts: Vec<&Record> = domain
            .contacts
            .iter()
            .filter_map(|(_, id)| Some(&self.contacts.get(id)?.record))
            .collect();
        is_authorised(request.object, &domain.record, &contacts)
    }

    /// An expiry date moved on by the `period` of a command.
    pub(super) fn extended(
        &self,
        from: DateTime<Utc>,
        object: &Node,
        default_years: u8,
    ) -> Result<DateTime<Utc>, Refusal> {
        let months = object
            .at("period")
            .map_or(Ok(u32::from(default_years) * 12), |period| {
                let count = period
                    .text
                    .parse::<u8>()
                    .ok()
                    .filter(|count| (1..=99).contains(count))
                    .ok_or_else(|| refuse(2004, "a period is 1 to 99"))?;
                Ok(u32::from(count)
                    * if period.get("unit") == Some("m") {
                        1
                    } else {
                        12
                    })
            })?;
        let (expiry, most) = (from + Months::new(months), self.policy.most_years);
        ensure(
            expiry <= self.now + Months::new(u32::from(most) * 12),
            2306,
            format!("a registration runs for at most {most} years"),
        )
        .map(|()| expiry)
    }

    fn check_roles(&self, contacts: &BTreeSet<(String, String)>) -> Result<(), Refusal> {
        for wanted in &self.policy.required_contacts {
            required(
                contacts.iter().find(|(role, _)| role == wanted),
                &format!("the {wanted} contact"),
            )?;
        }
        contacts
            .iter()
            .try_for_each(|(_, id)| find(&self.contacts, id).map(drop))
    }
}

fn role(contact: &Node) -> Result<(String, String), Refusal> {
    Ok((
        required(contact.get("type"), "a contact's type")?.to_owned(),
        contact.text.clone(),
    ))
}
