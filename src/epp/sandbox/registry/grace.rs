//! Grace periods, redemption and restore (RFC 3915), and renewal at expiry.

use std::collections::BTreeMap;

use chrono::{DateTime, Months, TimeDelta, Utc};

use super::reply::{Outcome, Reply, ensure, required};
use super::{Registry, Request, find};
use crate::epp::protocol::Node;

/// After a renewal or a transfer.
pub(super) const GRACE_DAYS: u16 = 5;
const AUTO_RENEW_DAYS: u16 = 45;
const RESTORE_DAYS: u16 = 7;
const PENDING_DELETE_DAYS: u16 = 5;

const REDEMPTION: &str = "redemptionPeriod";
const PENDING_RESTORE: &str = "pendingRestore";
const PENDING_DELETE: &str = "pendingDelete";

/// A domain's `rgpStatus` values, each with its end.
#[derive(Clone, Default)]
pub(super) struct Periods(BTreeMap<&'static str, DateTime<Utc>>);

impl Periods {
    pub fn start_grace(&mut self, name: &'static str, from: DateTime<Utc>, days: u16) {
        self.0
            .extend((days > 0).then(|| (name, from + TimeDelta::days(days.into()))));
    }

    /// `name` is `rgp:infData` or `rgp:upData`.
    pub fn describe(&self, name: &str) -> Option<Node> {
        Node::new(name)
            .with_all(
                self.0
                    .keys()
                    .map(|status| Node::new("rgp:rgpStatus").attribute("s", status)),
            )
            .unless_empty()
    }

    fn only(name: &'static str, from: DateTime<Utc>, days: u16) -> Self {
        let mut periods = Self::default();
        periods.start_grace(name, from, days);
        periods
    }
}

impl Registry {
    /// Removes a deleted domain, or starts its redemption period. Gives the result code.
    pub(super) fn retire(&mut self, name: &str) -> u16 {
        let days = self.policy.redemption_days;
        match self
            .domains
            .get_mut(name)
            .filter(|domain| days > 0 && !domain.periods.0.contains_key("addPeriod"))
        {
            Some(domain) => {
                domain.record.statuses.insert(PENDING_DELETE.to_owned());
                domain.periods = Periods::only(REDEMPTION, self.now, days);
                self.policy.redemption_code.number()
            }
            None => {
                self.purge(name);
                1000
            }
        }
    }

    pub(super) fn restore(&mut self, request: &Request<'_>, restore: &Node) -> Outcome {
        let name = request.name()?;
        let mut domain = find(&self.domains, &name)?.clone();
        domain.record.check_sponsor(request.account)?;
        if required(restore.get("op"), "op")? == "request" {
            ensure(
                domain.periods.0.contains_key(REDEMPTION),
                2304,
                "the domain is not in its redemption period",
            )?;
            domain.periods = Periods::only(PENDING_RESTORE, self.now, RESTORE_DAYS);
        } else {
            required(restore.at("report"), "report")?;
            ensure(
                domain.periods.0.contains_key(PENDING_RESTORE),
                2304,
                "no restore has been requested",
            )?;
            domain.record.statuses.remove(PENDING_DELETE);
            domain.periods = Periods::default();
        }
        domain.record.updated = Some((request.account.to_owned(), self.now));
        let extensions = domain.periods.describe("rgp:upData").into_iter().collect();
        self.domains.insert(name, domain);
        Ok(Reply {
            extensions,
            ..Reply::code(1000)
        })
    }

    /// Ends the periods that are over, and starts those that follow them.
    pub(super) fn age_domains(&mut self) {
        let (now, mut gone) = (self.now, Vec::new());
        for (name, domain) in &mut self.domains {
            while domain.expiry <= now && !domain.record.statuses.contains(PENDING_DELETE) {
                domain
                    .periods
                    .start_grace("autoRenewPeriod", domain.expiry, AUTO_RENEW_DAYS);
                domain.expiry = domain.expiry + Months::new(12);
            }
            while let Some((&period, &end)) = domain.periods.0.iter().find(|(_, end)| **end <= now)
            {
                domain.periods.0.remove(period);
                match period {
                    PENDING_RESTORE => {
                        domain
                            .periods
                            .start_grace(REDEMPTION, end, self.policy.redemption_days)
                    }
                    REDEMPTION => {
                        domain
                            .periods
                            .start_grace(PENDING_DELETE, end, PENDING_DELETE_DAYS)
                    }
                    PENDING_DELETE => gone.push(name.clone()),
                    _ => {}
                }
            }
        }
        gone.iter().for_each(|name| self.purge(name));
    }

    fn purge(&mut self, name: &str) {
        for host in self.subordinates(name) {
            self.hosts.remove(&host);
            self.domains
                .values_mut()
                .for_each(|domain| drop(domain.name_servers.remove(&host)));
        }
        self.domains.remove(name);
    }
}
