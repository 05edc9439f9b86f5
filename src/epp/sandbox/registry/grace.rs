//! Grace periods, redemption and restore (RFC 3915), and renewal at expiry.

use std::collections::BTreeMap;

use chrono::{DateTime, TimeDelta, Utc};

use super::period::years;
use super::record::{Change, PENDING_DELETE};
use super::reply::{Outcome, Reply, refuse, required};
use super::request::Request;
use super::{Registry, find};
use crate::epp::protocol::{Node, ResultCode};

/// The length of the grace period after a renewal or a transfer.
pub(super) const GRACE_DAYS: u16 = 5;
const AUTO_RENEW_DAYS: u16 = 45;
const RESTORE_DAYS: u16 = 7;
const PENDING_DELETE_DAYS: u16 = 5;

/// The statuses of RFC 3915 §3.1, in the order in which an info lists them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum RgpStatus {
    AddPeriod,
    AutoRenewPeriod,
    PendingDelete,
    PendingRestore,
    RedemptionPeriod,
    RenewPeriod,
    TransferPeriod,
}

/// The periods that a domain is in, each with its end.
#[derive(Clone, Default)]
pub(super) struct GracePeriods(BTreeMap<RgpStatus, DateTime<Utc>>);

impl RgpStatus {
    fn as_str(self) -> &'static str {
        match self {
            Self::AddPeriod => "addPeriod",
            Self::AutoRenewPeriod => "autoRenewPeriod",
            Self::PendingDelete => "pendingDelete",
            Self::PendingRestore => "pendingRestore",
            Self::RedemptionPeriod => "redemptionPeriod",
            Self::RenewPeriod => "renewPeriod",
            Self::TransferPeriod => "transferPeriod",
        }
    }
}

impl GracePeriods {
    /// One period, and no others.
    pub fn only(status: RgpStatus, from: DateTime<Utc>, days: u16) -> Self {
        let mut periods = Self::default();
        periods.start(status, from, days);
        periods
    }

    /// Starts a period, unless it has no days.
    pub fn start(&mut self, status: RgpStatus, from: DateTime<Utc>, days: u16) {
        if days > 0 {
            self.0.insert(status, from + TimeDelta::days(days.into()));
        }
    }

    /// Lists the periods, if there are any, in an `rgp:infData` or an `rgp:upData`.
    pub fn element(&self, name: &str) -> Option<Node> {
        let statuses = self
            .0
            .keys()
            .map(|status| Node::new("rgp:rgpStatus").attribute("s", status.as_str()));
        Node::new(name).with_all(statuses).unless_empty()
    }

    fn contains(&self, status: RgpStatus) -> bool {
        self.0.contains_key(&status)
    }

    /// Ends the periods that are over, and starts those that follow them. Returns whether the
    /// domain is due to be purged.
    fn advance(&mut self, now: DateTime<Utc>, redemption_days: u16) -> bool {
        let mut is_due_for_purge = false;
        while let Some((&status, &end)) = self.0.iter().find(|(_, end)| **end <= now) {
            self.0.remove(&status);
            match status {
                RgpStatus::PendingRestore => {
                    self.start(RgpStatus::RedemptionPeriod, end, redemption_days)
                }
                RgpStatus::RedemptionPeriod => {
                    self.start(RgpStatus::PendingDelete, end, PENDING_DELETE_DAYS)
                }
                RgpStatus::PendingDelete => is_due_for_purge = true,
                RgpStatus::AddPeriod
                | RgpStatus::AutoRenewPeriod
                | RgpStatus::RenewPeriod
                | RgpStatus::TransferPeriod => {}
            }
        }
        is_due_for_purge
    }
}

impl Registry {
    /// Deletes a domain, and returns the result code. The domain is gone at once if it is in its
    /// add grace period, or if the registry has no redemption period.
    pub(super) fn purge_or_start_redemption(&mut self, name: &str) -> ResultCode {
        let days = self.policy.redemption_days;
        if let Some(domain) = self.domains.get_mut(name)
            && days > 0
            && !domain.periods.contains(RgpStatus::AddPeriod)
        {
            domain.record.statuses.insert(PENDING_DELETE.to_owned());
            domain.periods = GracePeriods::only(RgpStatus::RedemptionPeriod, self.now, days);
            return self.policy.redemption_code;
        }
        self.purge(name);
        ResultCode::SUCCESS
    }

    /// Takes one of the two steps of a restore: the request, and then the report.
    pub(super) fn restore(&mut self, request: &Request<'_>, restore: &Node) -> Outcome {
        let name = request.name()?;
        let mut domain = find(&self.domains, &name)?.clone();
        domain.record.check_sponsor(request.account)?;
        if required(restore.get("op"), "op")? == "request" {
            if !domain.periods.contains(RgpStatus::RedemptionPeriod) {
                return Err(refuse(
                    ResultCode::STATUS_PROHIBITS,
                    "the domain is not in its redemption period",
                ));
            }
            domain.periods = GracePeriods::only(RgpStatus::PendingRestore, self.now, RESTORE_DAYS);
        } else {
            required(restore.at("report"), "report")?;
            if !domain.periods.contains(RgpStatus::PendingRestore) {
                return Err(refuse(
                    ResultCode::STATUS_PROHIBITS,
                    "no restore has been requested",
                ));
            }
            domain.record.statuses.remove(PENDING_DELETE);
            domain.periods = GracePeriods::default();
        }
        domain.record.updated = Some(Change::new(request.account, self.now));

        let mut reply = Reply::success();
        reply
            .extensions
            .extend(domain.periods.element("rgp:upData"));
        self.domains.insert(name, domain);
        Ok(reply)
    }

    /// Renews the domains that have expired, and moves each domain on through its periods.
    pub(super) fn age_domains(&mut self) {
        let mut due_for_purge = Vec::new();
        for (name, domain) in &mut self.domains {
            while domain.expiry <= self.now && !domain.record.is_pending_delete() {
                domain
                    .periods
                    .start(RgpStatus::AutoRenewPeriod, domain.expiry, AUTO_RENEW_DAYS);
                domain.expiry = domain.expiry + years(1);
            }
            if domain
                .periods
                .advance(self.now, self.policy.redemption_days)
            {
                due_for_purge.push(name.clone());
            }
        }
        for name in due_for_purge {
            self.purge(&name);
        }
    }

    /// Removes a domain, its subordinate hosts, and all delegations to those hosts.
    fn purge(&mut self, name: &str) {
        for host in self.subordinate_hosts(name) {
            self.hosts.remove(&host);
            for domain in self.domains.values_mut() {
                domain.name_servers.remove(&host);
            }
        }
        self.domains.remove(name);
    }
}
