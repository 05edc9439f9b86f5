//! Transfers of domains and contacts (RFC 5730 §2.9.3.4).

use chrono::{DateTime, TimeDelta, Utc};

use super::grace::GRACE_DAYS;
use super::record::{Record, is_authorised};
use super::reply::{Outcome, Refusal, Reply, ensure, refuse, required, stamp};
use super::{Registry, Request, find};
use crate::epp::protocol::{DOMAIN, Node};

const PENDING: &str = "pending";

#[derive(Clone)]
pub struct Transfer {
    status: &'static str,
    requester: String,
    requested: DateTime<Utc>,
    /// The sponsor at the time of the request.
    holder: String,
    /// When it was decided, or will be.
    decided: DateTime<Utc>,
    /// A domain's expiry once it has moved.
    expiry: Option<DateTime<Utc>>,
}

#[derive(Clone)]
enum Key {
    Domain(String),
    Contact(String),
}

impl Transfer {
    pub fn is_pending(&self) -> bool {
        self.status == PENDING
    }

    fn describe(&self, key: &Key) -> Node {
        let data = match key {
            Key::Domain(name) => Node::new("domain:trnData").leaf("name", name),
            Key::Contact(id) => Node::new("contact:trnData").leaf("id", id),
        };
        let actor = if self.status == "clientCancelled" {
            &self.requester
        } else {
            &self.holder
        };
        let data = data
            .leaf("trStatus", self.status)
            .leaf("reID", &self.requester)
            .leaf("reDate", stamp(self.requested));
        data.leaf("acID", actor)
            .leaf("acDate", stamp(self.decided))
            .leaves("exDate", self.expiry.map(stamp))
    }
}

impl Registry {
    pub(super) fn transfer(&mut self, request: &Request<'_>, operation: &str) -> Outcome {
        let key = if request.object.namespace == DOMAIN {
            Key::Domain(request.name()?)
        } else {
            Key::Contact(request.id()?.to_owned())
        };
        if operation == "request" {
            return self.request_transfer(request, &key);
        }
        let (record, account) = (self.record(&key)?.clone(), request.account);
        let (status, is_allowed) = match (operation, &record.transfer) {
            ("query", transfer) => {
                let is_party = record.sponsor == account
                    || transfer
                        .as_ref()
                        .is_some_and(|its| its.requester == account || its.holder == account);
                ensure(
                    is_party || self.opens(request, &key)?,
                    2201,
                    "only the two registrars see a transfer without the password",
                )?;
                return transfer
                    .as_ref()
                    .map(|transfer| Reply::data(transfer.describe(&key)))
                    .ok_or_else(|| refuse(2301, "the object has had no transfer"));
            }
            ("approve", _) => ("clientApproved", record.sponsor == account),
            ("reject", _) => ("clientRejected", record.sponsor == account),
            ("cancel", transfer) => (
                "clientCancelled",
                transfer
                    .as_ref()
                    .is_none_or(|transfer| transfer.requester == account),
            ),
            _ => {
                return Err(refuse(
                    2005,
                    "op is request, query, approve, reject or cancel",
                ));
            }
        };
        ensure(
            is_allowed,
            2201,
            format!("this registrar may not {operation} the transfer"),
        )?;
        self.decide(&key, status).map(Reply::data)
    }

    pub(super) fn approve_overdue_transfers(&mut self) {
        let is_due = |record: &Record| {
            record
                .transfer
                .as_ref()
                .is_some_and(|transfer| transfer.is_pending() && transfer.decided <= self.now)
        };
        let domains = self
            .domains
            .iter()
            .filter(|(_, domain)| is_due(&domain.record))
            .map(|(name, _)| Key::Domain(name.clone()));
        let contacts = self
            .contacts
            .iter()
            .filter(|(_, contact)| is_due(&contact.record))
            .map(|(id, _)| Key::Contact(id.clone()));
        for key in domains.chain(contacts).collect::<Vec<Key>>() {
            let _ = self.decide(&key, "serverApproved");
        }
    }

    fn request_transfer(&mut self, request: &Request<'_>, key: &Key) -> Outcome {
        let record = self.record(key)?.clone();
        ensure(
            record.sponsor != request.account,
            2106,
            "this registrar sponsors the object already",
        )?;
        required(self.opens(request, key)?.then_some(()), "authInfo")?;
        ensure(
            !record.is_in_transfer(),
            2300,
            "a transfer has been requested already",
        )?;
        record.check_statuses("Transfer", &[])?;
        let (code, expiry) = match key {
            Key::Contact(_) => (self.policy.contact_transfer_code.number(), None),
            Key::Domain(name) => {
                let current = find(&self.domains, name)?.expiry;
                // The year that a transfer adds unasked is left out where it does not fit.
                let extended = self.extended(current, request.object, 1);
                (
                    1001,
                    Some(if request.object.at("period").is_some() {
                        extended?
                    } else {
                        extended.unwrap_or(current)
                    }),
                )
            }
        };
        let decided = self.now + TimeDelta::days(self.policy.transfer_days.into());
        let transfer = Transfer {
            status: PENDING,
            requester: request.account.to_owned(),
            requested: self.now,
            holder: record.sponsor,
            decided,
            expiry,
        };
        let data = transfer.describe(key);
        self.notify(&transfer.holder, "Transfer Requested.", data.clone());
        self.record(key)?.transfer = Some(transfer);
        Ok(Reply {
            code,
            ..Reply::data(data)
        })
    }

    /// Ends a pending transfer, and tells those who did not end it.
    fn decide(&mut self, key: &Key, status: &'static str) -> Result<Node, Refusal> {
        let (now, record, is_approved) =
            (self.now, self.record(key)?, status.ends_with("Approved"));
        let pending = record
            .transfer
            .clone()
            .filter(Transfer::is_pending)
            .ok_or_else(|| refuse(2301, "no transfer is pending"))?;
        let transfer = Transfer {
            status,
            decided: now.min(pending.decided),
            expiry: pending.expiry.filter(|_| is_approved),
            ..pending
        };
        let hand_over = |record: &mut Record| {
            (record.sponsor, record.transferred) =
                (transfer.requester.clone(), Some(transfer.decided))
        };
        record.transfer = Some(transfer.clone());
        if is_approved {
            hand_over(record);
        }
        if let (Key::Domain(name), Some(expiry)) = (key, transfer.expiry) {
            let hosts = self.subordinates(name);
            self.hosts
                .iter_mut()
                .filter(|(name, _)| hosts.contains(name))
                .for_each(|(_, host)| hand_over(&mut host.record));
            self.domains.entry(name.clone()).and_modify(|domain| {
                (domain.expiry, domain.periods) = (expiry, Default::default());
                domain
                    .periods
                    .start_grace("transferPeriod", transfer.decided, GRACE_DAYS);
            });
        }
        let (text, listeners) = match status {
            "clientApproved" => ("Transfer Approved.", vec![&transfer.requester]),
            "clientRejected" => ("Transfer Rejected.", vec![&transfer.requester]),
            "clientCancelled" => ("Transfer Cancelled.", vec![&transfer.holder]),
            _ => (
                "Transfer Approved.",
                vec![&transfer.requester, &transfer.holder],
            ),
        };
        listeners
            .into_iter()
            .for_each(|account| self.notify(account, text, transfer.describe(key)));
        Ok(transfer.describe(key))
    }

    fn opens(&self, request: &Request<'_>, key: &Key) -> Result<bool, Refusal> {
        match key {
            Key::Domain(name) => self.opens_domain(request, find(&self.domains, name)?),
            Key::Contact(id) => {
                is_authorised(request.object, &find(&self.contacts, id)?.record, &[])
            }
        }
    }

    fn record(&mut self, key: &Key) -> Result<&mut Record, Refusal> {
        let (record, name) = match key {
            Key::Domain(name) => (
                self.domains.get_mut(name).map(|domain| &mut domain.record),
                name,
            ),
            Key::Contact(id) => (
                self.contacts.get_mut(id).map(|contact| &mut contact.record),
                id,
            ),
        };
        record.ok_or_else(|| refuse(2303, format!("{name} does not exist")))
    }
}
