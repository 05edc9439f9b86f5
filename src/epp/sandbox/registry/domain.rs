//! Domains (RFC 5731).

use chrono::{DateTime, Utc};

use super::auth_info::{initial_password, is_authorised};
use super::delegation::{NameServers, remove_name_servers};
use super::dnssec::SecDns;
use super::domain_contacts::DomainContacts;
use super::grace::{GRACE_DAYS, GracePeriods, RgpStatus};
use super::idn::ACE_PREFIX;
use super::record::{LinkStatus, Record, Transform};
use super::reply::{Outcome, Refusal, Reply, against_policy, refuse, required, timestamp};
use super::request::{Availability, Request, parse_name};
use super::{Registry, ensure_free, find};
use crate::epp::protocol::{Node, RGP, ResultCode, SEC_DNS, wire_name};

#[derive(Clone)]
pub struct Domain {
    pub record: Record,
    pub expiry: DateTime<Utc>,
    pub name_servers: NameServers,
    pub sec_dns: SecDns,
    pub(super) contacts: DomainContacts,
    pub(super) periods: GracePeriods,
    /// The script of an internationalised name.
    script: Option<String>,
}

impl Domain {
    pub fn statuses(&self) -> Vec<String> {
        self.record.all_statuses(self.link_status())
    }

    fn link_status(&self) -> Option<LinkStatus> {
        self.name_servers.is_empty().then_some(LinkStatus::Inactive)
    }
}

impl Registry {
    pub(super) fn check_domains(&self, request: &Request<'_>) -> Outcome {
        request.answer_check("name", |text| {
            let name = match parse_name(text) {
                Ok(name) => name,
                Err(refusal) => return request.invalid_name(refusal),
            };
            if self.check_registrable(&name).is_err() {
                return Ok(Availability::Unavailable {
                    reason: "Not offered",
                });
            }
            let script = self.idn_script(request, &name)?;
            if self.domains.contains_key(&name) {
                return Ok(Availability::IN_USE);
            }
            if script.is_some_and(|script| self.check_label(&name, &script).is_err()) {
                return Ok(Availability::Unavailable {
                    reason: "Not allowed in this script",
                });
            }
            Ok(Availability::Available)
        })
    }

    pub(super) fn domain_info(&self, request: &Request<'_>) -> Outcome {
        let name = request.name()?;
        let domain = find(&self.domains, &name)?;
        let record = &domain.record;

        let mut data = Node::new("domain:infData").leaf("name", &name);
        data = record.add_roid_and_statuses(data, domain.link_status());
        let is_sponsor = record.sponsor == request.account;
        // The sponsor cannot read a password under RFC 9154, but can have it verified (§5.3).
        if is_sponsor && self.policy.secure_auth_info {
            self.has_domain_password(request, domain)?;
        }
        if is_sponsor || self.has_domain_password(request, domain)? {
            data = data.with_all(domain.contacts.elements());
        }
        // The client may ask for the delegated hosts, the subordinate ones, both or none.
        let wanted_hosts = request.object.at("name").and_then(|name| name.get("hosts"));
        if matches!(wanted_hosts, None | Some("all" | "del")) {
            data = data.with_all(self.name_servers_element(domain));
        }
        if matches!(wanted_hosts, None | Some("all" | "sub")) {
            data = data.leaves("host", self.subordinate_hosts(&name));
        }
        data = record.add_history(data, Some(domain.expiry));
        data = record.add_password(data, request);

        Ok(Reply {
            extensions: self.info_extensions(domain),
            ..Reply::data(data)
        })
    }

    fn info_extensions(&self, domain: &Domain) -> Vec<Node> {
        let mut extensions = Vec::new();
        extensions.extend(domain.sec_dns.info_data(self.policy.max_sig_life));
        extensions.extend(domain.periods.element("rgp:infData"));
        if let Some(idn) = &self.policy.idn
            && let Some(script) = &domain.script
        {
            extensions.push(Node::named(&idn.namespace, "infData").leaf("script", script));
        }
        extensions
    }

    pub(super) fn create_domain(&mut self, request: &Request<'_>) -> Outcome {
        let name = request.name()?;
        self.check_registrable(&name)?;
        let password = initial_password(request)?;
        let script = self.idn_script(request, &name)?;
        if let Some(script) = &script {
            self.check_label(&name, script)?;
        }
        let expiry = self.extend_expiry(self.now, request.object, self.policy.default_years)?;
        ensure_free(&self.domains, &name)?;
        let contacts = DomainContacts::from_create(request.object)?;
        self.check_domain_contacts(&contacts, None, request)?;
        let name_servers = self.initial_name_servers(request, &name)?;
        let mut sec_dns = SecDns::default();
        if let Some(create) = request.extension(SEC_DNS) {
            sec_dns.add(create, request.rules)?;
        }

        self.create_missing_hosts(&name_servers, request);
        let domain = Domain {
            record: self.new_record('D', request.account, password),
            expiry,
            name_servers,
            sec_dns,
            contacts,
            periods: GracePeriods::only(RgpStatus::AddPeriod, self.now, self.policy.add_grace_days),
            script,
        };
        let data = Node::new("domain:creData")
            .leaf("name", &name)
            .leaf("crDate", timestamp(self.now))
            .leaf("exDate", timestamp(expiry));
        self.domains.insert(name, domain);
        Ok(Reply::data(data))
    }

    /// A strict registry has only the names right below its zones. Of the labels that RFC 5891
    /// §4.2.3.1 reserves, it has only A-labels, and those only if it has IDN tables.
    fn check_registrable(&self, name: &str) -> Result<(), Refusal> {
        if !self.policy.strict_values {
            return Ok(());
        }
        let (label, parent) = name.split_once('.').unwrap_or_default();
        let zones = &self.policy.zones;
        if !zones.is_empty() && !zones.iter().any(|zone| wire_name(zone) == parent) {
            let reason = format!("{parent} is not a zone of this registry");
            return Err(against_policy(reason));
        }
        let is_offered_idn = self.policy.idn.is_some() && label.starts_with(ACE_PREFIX);
        if label.get(2..4) == Some("--") && !is_offered_idn {
            let reason = "a label must not have hyphens in its third and fourth place";
            return Err(against_policy(reason));
        }
        Ok(())
    }

    fn initial_name_servers(
        &self,
        create: &Request<'_>,
        name: &str,
    ) -> Result<NameServers, Refusal> {
        let mut servers = NameServers::new();
        if let Some(ns) = create.object.at("ns") {
            self.add_name_servers(&mut servers, ns, name, create.rules)?;
        }
        let minimum = self.policy.least_name_servers;
        if servers.len() < minimum {
            let reason = format!("a new domain needs at least {minimum} name servers");
            return Err(against_policy(reason));
        }
        Ok(servers)
    }

    pub(super) fn update_domain(&mut self, request: &Request<'_>) -> Outcome {
        if let Some(extension) = request.extension(RGP) {
            return self.restore(request, required(extension.at("restore"), "restore")?);
        }
        let name = request.name()?;
        let old = find(&self.domains, &name)?;
        let mut domain = old.clone();
        domain.record.update(request, self.now)?;
        domain.contacts.update(request)?;
        self.check_domain_contacts(&domain.contacts, Some(&old.contacts), request)?;
        if let Some(ns) = request.object.at("rem/ns") {
            remove_name_servers(&mut domain.name_servers, ns, request.rules)?;
        }
        if let Some(ns) = request.object.at("add/ns") {
            self.add_name_servers(&mut domain.name_servers, ns, &name, request.rules)?;
        }
        if let Some(update) = request.extension(SEC_DNS) {
            domain.sec_dns.update(update, request.rules)?;
        }
        if let Some(script) = self.changed_script(request) {
            self.check_label(&name, script)?;
            domain.script = Some(script.to_owned());
        }
        self.create_missing_hosts(&domain.name_servers, request);
        self.domains.insert(name, domain);
        Ok(Reply::success())
    }

    pub(super) fn renew_domain(&mut self, request: &Request<'_>) -> Outcome {
        let name = request.name()?;
        let mut domain = find(&self.domains, &name)?.clone();
        domain
            .record
            .check_permitted(request.account, Transform::Renew)?;
        // The date may be followed by a time zone.
        let stated_expiry = required(request.object.value("curExpDate"), "curExpDate")?;
        if !stated_expiry.starts_with(&domain.expiry.date_naive().to_string()) {
            let reason = "curExpDate is not the day on which the domain expires";
            return Err(refuse(self.policy.wrong_expiry_code, reason));
        }

        domain.expiry =
            self.extend_expiry(domain.expiry, request.object, self.policy.default_years)?;
        domain
            .periods
            .start(RgpStatus::RenewPeriod, self.now, GRACE_DAYS);
        let data = Node::new("domain:renData")
            .leaf("name", &name)
            .leaf("exDate", timestamp(domain.expiry));
        self.domains.insert(name, domain);
        Ok(Reply::data(data))
    }

    pub(super) fn delete_domain(&mut self, request: &Request<'_>) -> Outcome {
        let name = request.name()?;
        let record = &find(&self.domains, &name)?.record;
        record.check_permitted(request.account, Transform::Delete)?;
        for host in self.subordinate_hosts(&name) {
            let is_used_elsewhere = self.domains_using(&host).any(|user| *user != name);
            if is_used_elsewhere || !self.policy.deletes_unused_hosts {
                let reason = format!("the host {host} lies below the domain");
                return Err(refuse(ResultCode::ASSOCIATION_PROHIBITS, reason));
            }
        }
        Ok(Reply::code(self.purge_or_start_redemption(&name)))
    }

    /// Returns whether the command has the password of the domain or of one of its contacts.
    pub(super) fn has_domain_password(
        &self,
        request: &Request<'_>,
        domain: &Domain,
    ) -> Result<bool, Refusal> {
        let contacts: Vec<&Record> = domain
            .contacts
            .ids()
            .filter_map(|id| self.contacts.get(id))
            .map(|contact| &contact.record)
            .collect();
        is_authorised(request.object, &domain.record, &contacts)
    }
}
