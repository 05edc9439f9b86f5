//! Transfers of domains and contacts (RFC 5730 §2.9.3.4).

use chrono::{DateTime, TimeDelta, Utc};

use super::auth_info::is_authorised;
use super::grace::{GRACE_DAYS, GracePeriods, RgpStatus};
use super::lapse::Lapse;
use super::record::{Record, Transform};
use super::reply::{Outcome, Refusal, Reply, missing, refuse, timestamp};
use super::request::Request;
use super::{Registry, find, find_mut};
use crate::epp::protocol::{DOMAIN, Node, ResultCode};

/// The years that a transfer adds to a domain if its request names no period.
const DEFAULT_YEARS: u8 = 1;

#[derive(Clone)]
pub struct Transfer {
    status: Status,
    /// The registrar that made the request.
    gaining: String,
    /// The sponsor at the time of the request.
    losing: String,
    requested: DateTime<Utc>,
    /// When it was decided. While it is pending, this is when the registry will approve it.
    decided: DateTime<Utc>,
    /// The expiry that a domain has once it is transferred.
    expiry: Option<DateTime<Utc>>,
}

/// The values of `trStatus`.
#[derive(Clone, Copy, PartialEq)]
enum Status {
    Pending,
    ClientApproved,
    ClientRejected,
    ClientCancelled,
    ServerApproved,
}

/// The object of a transfer, by its name or id.
enum Object {
    Domain(String),
    Contact(String),
}

impl Status {
    fn as_str(self) -> &'static str {
        match self {
            Self::Pending => "pending",
            Self::ClientApproved => "clientApproved",
            Self::ClientRejected => "clientRejected",
            Self::ClientCancelled => "clientCancelled",
            Self::ServerApproved => "serverApproved",
        }
    }
}

impl Transfer {
    pub(super) fn is_pending(&self) -> bool {
        self.status == Status::Pending
    }

    /// The `trnData` of a response or a service message.
    fn data(&self, object: &Object) -> Node {
        let data = match object {
            Object::Domain(name) => Node::new("domain:trnData").leaf("name", name),
            Object::Contact(id) => Node::new("contact:trnData").leaf("id", id),
        };
        let acting = match self.status {
            Status::ClientCancelled => &self.gaining,
            _ => &self.losing,
        };
        data.leaf("trStatus", self.status.as_str())
            .leaf("reID", &self.gaining)
            .leaf("reDate", timestamp(self.requested))
            .leaf("acID", acting)
            .leaf("acDate", timestamp(self.decided))
            .leaves("exDate", self.expiry.map(timestamp))
    }

    fn change_sponsor(&self, record: &mut Record) {
        record.sponsor = self.gaining.clone();
        record.transferred = Some(self.decided);
    }
}

impl Registry {
    pub(super) fn transfer(&mut self, request: &Request<'_>, operation: &str) -> Outcome {
        let object = if request.object.namespace == DOMAIN {
            Object::Domain(request.name()?)
        } else {
            Object::Contact(request.id()?.to_owned())
        };
        let record = self.record(&object)?;
        let status = match operation {
            "request" => return self.request_transfer(request, &object),
            "query" => return self.query_transfer(request, &object),
            "approve" => Status::ClientApproved,
            "reject" => Status::ClientRejected,
            "cancel" => Status::ClientCancelled,
            _ => {
                let reason = "op must be request, query, approve, reject or cancel";
                return Err(refuse(ResultCode::VALUE_SYNTAX_ERROR, reason));
            }
        };
        let is_allowed = if status == Status::ClientCancelled {
            let transfer = record.transfer.as_ref();
            transfer.is_none_or(|transfer| transfer.gaining == request.account)
        } else {
            record.sponsor == request.account
        };
        if !is_allowed {
            let reason = format!("this registrar may not {operation} the transfer");
            return Err(refuse(ResultCode::AUTHORIZATION_ERROR, reason));
        }
        let needs_password =
            status == Status::ClientApproved && request.rules.has(Lapse::ApprovalNeedsPassword);
        if needs_password && !self.has_password(request, &object)? {
            return Err(missing("authInfo"));
        }
        let transfer = self.end_transfer(&object, status)?;
        Ok(Reply::data(transfer.data(&object)))
    }

    pub(super) fn approve_overdue_transfers(&mut self) {
        let is_overdue = |record: &Record| {
            let transfer = record.transfer.as_ref();
            transfer.is_some_and(|transfer| transfer.is_pending() && transfer.decided <= self.now)
        };
        let mut overdue = Vec::new();
        for (name, domain) in &self.domains {
            if is_overdue(&domain.record) {
                overdue.push(Object::Domain(name.clone()));
            }
        }
        for (id, contact) in &self.contacts {
            if is_overdue(&contact.record) {
                overdue.push(Object::Contact(id.clone()));
            }
        }
        for object in overdue {
            // This is never refused, since the object exists and its transfer is pending.
            let _ = self.end_transfer(&object, Status::ServerApproved);
        }
    }

    fn query_transfer(&self, request: &Request<'_>, object: &Object) -> Outcome {
        let record = self.record(object)?;
        let transfer = record.transfer.as_ref();
        let account = request.account;
        let is_party = record.sponsor == account
            || transfer
                .is_some_and(|transfer| transfer.gaining == account || transfer.losing == account);
        if !is_party && !self.has_password(request, object)? {
            let reason =
                "without the password, only the two registrars involved may see a transfer";
            return Err(refuse(ResultCode::AUTHORIZATION_ERROR, reason));
        }
        match transfer {
            Some(transfer) => Ok(Reply::data(transfer.data(object))),
            None => Err(refuse(
                ResultCode::NOT_PENDING_TRANSFER,
                "the object has had no transfer",
            )),
        }
    }

    fn request_transfer(&mut self, request: &Request<'_>, object: &Object) -> Outcome {
        let record = self.record(object)?;
        if record.sponsor == request.account {
            let reason = "this registrar sponsors the object already";
            return Err(refuse(ResultCode::NOT_TRANSFERABLE, reason));
        }
        if !self.has_password(request, object)? {
            return Err(missing("authInfo"));
        }
        if record.is_pending_transfer() {
            let reason = "a transfer has been requested already";
            return Err(refuse(ResultCode::PENDING_TRANSFER, reason));
        }
        record.check_statuses(Transform::Transfer, &[])?;

        let transfer = Transfer {
            status: Status::Pending,
            gaining: request.account.to_owned(),
            losing: record.sponsor.clone(),
            requested: self.now,
            decided: self.now + TimeDelta::days(self.policy.transfer_days.into()),
            expiry: self.expiry_after_transfer(request, object)?,
        };
        self.announce_transfer(object, &transfer);
        let mut reply = Reply::data(transfer.data(object));
        reply.code = match object {
            Object::Domain(_) => ResultCode::PENDING,
            Object::Contact(_) => self.policy.contact_transfer_code,
        };
        self.record_mut(object)?.transfer = Some(transfer);
        Ok(reply)
    }

    fn expiry_after_transfer(
        &self,
        request: &Request<'_>,
        object: &Object,
    ) -> Result<Option<DateTime<Utc>>, Refusal> {
        let Object::Domain(name) = object else {
            return Ok(None);
        };
        let current = find(&self.domains, name)?.expiry;
        match self.extend_expiry(current, request.object, DEFAULT_YEARS) {
            Ok(extended) => Ok(Some(extended)),
            // A year that the client did not ask for is left out if the policy has no room for it.
            Err(_) if request.object.at("period").is_none() => Ok(Some(current)),
            Err(refusal) => Err(refusal),
        }
    }

    /// Gives a pending transfer its final status.
    fn end_transfer(&mut self, object: &Object, status: Status) -> Result<Transfer, Refusal> {
        let now = self.now;
        // A password is good for one transfer only (RFC 9154 §5.4).
        let unsets_password =
            self.policy.secure_auth_info && !self.lapses.contains(&Lapse::KeepsAuthInfo);
        let record = self.record_mut(object)?;
        let Some(mut transfer) = record.transfer.clone().filter(Transfer::is_pending) else {
            return Err(refuse(
                ResultCode::NOT_PENDING_TRANSFER,
                "no transfer is pending",
            ));
        };
        transfer.status = status;
        transfer.decided = now.min(transfer.decided);
        if matches!(status, Status::ClientApproved | Status::ServerApproved) {
            transfer.change_sponsor(record);
            if unsets_password {
                record.password.clear();
            }
        } else {
            transfer.expiry = None;
        }
        record.transfer = Some(transfer.clone());

        if let Object::Domain(name) = object
            && let Some(expiry) = transfer.expiry
        {
            // Subordinate hosts move with their domain (RFC 5731 §3.2.4).
            for host in self.subordinate_hosts(name) {
                transfer.change_sponsor(&mut find_mut(&mut self.hosts, &host)?.record);
            }
            let domain = find_mut(&mut self.domains, name)?;
            domain.expiry = expiry;
            domain.periods =
                GracePeriods::only(RgpStatus::TransferPeriod, transfer.decided, GRACE_DAYS);
        }
        self.announce_transfer(object, &transfer);
        Ok(transfer)
    }

    /// Queues a message on the transfer's new status for each registrar that did not cause it.
    fn announce_transfer(&mut self, object: &Object, transfer: &Transfer) {
        let mut notify = |account: &str, text| self.notify(account, text, transfer.data(object));
        match transfer.status {
            Status::Pending => notify(&transfer.losing, "Transfer Requested."),
            Status::ClientApproved => notify(&transfer.gaining, "Transfer Approved."),
            Status::ClientRejected => notify(&transfer.gaining, "Transfer Rejected."),
            Status::ClientCancelled => notify(&transfer.losing, "Transfer Cancelled."),
            Status::ServerApproved => {
                notify(&transfer.gaining, "Transfer Approved.");
                notify(&transfer.losing, "Transfer Approved.");
            }
        }
    }

    fn has_password(&self, request: &Request<'_>, object: &Object) -> Result<bool, Refusal> {
        match object {
            Object::Domain(name) => self.has_domain_password(request, find(&self.domains, name)?),
            Object::Contact(_) => is_authorised(request.object, self.record(object)?, &[]),
        }
    }

    fn record(&self, object: &Object) -> Result<&Record, Refusal> {
        match object {
            Object::Domain(name) => Ok(&find(&self.domains, name)?.record),
            Object::Contact(id) => Ok(&find(&self.contacts, id)?.record),
        }
    }

    fn record_mut(&mut self, object: &Object) -> Result<&mut Record, Refusal> {
        match object {
            Object::Domain(name) => Ok(&mut find_mut(&mut self.domains, name)?.record),
            Object::Contact(id) => Ok(&mut find_mut(&mut self.contacts, id)?.record),
        }
    }
}
