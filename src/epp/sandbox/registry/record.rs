//! What domains, hosts and contacts have in common: a sponsor, statuses, a history and a password.

use std::collections::BTreeSet;

use chrono::{DateTime, Utc};

use super::auth_info::changed_password;
use super::reply::{Refusal, against_policy, refuse, timestamp};
use super::request::Request;
use super::transfer::Transfer;
use crate::epp::protocol::{Node, ResultCode};

/// The status of a domain that has been deleted, and is not yet purged.
pub(super) const PENDING_DELETE: &str = "pendingDelete";

#[derive(Clone)]
pub struct Record {
    pub roid: String,
    pub sponsor: String,
    pub created: Change,
    pub updated: Option<Change>,
    pub transferred: Option<DateTime<Utc>>,
    /// The statuses that have been set. `all_statuses` adds those that follow from other state.
    pub statuses: BTreeSet<String>,
    /// It is empty if the object has none.
    pub password: String,
    /// The latest transfer, which may still be pending.
    pub transfer: Option<Transfer>,
}

/// Who created or updated an object, and when.
#[derive(Clone)]
pub struct Change {
    pub account: String,
    pub at: DateTime<Utc>,
}

/// A command that a status can prohibit.
#[derive(Clone, Copy)]
pub(super) enum Transform {
    Update,
    Delete,
    Renew,
    Transfer,
}

/// A status that follows from an object's links to other objects.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum LinkStatus {
    /// A domain uses this host or contact.
    Linked,
    /// This domain has no name servers.
    Inactive,
}

impl Change {
    pub(super) fn new(account: &str, at: DateTime<Utc>) -> Self {
        Self {
            account: account.to_owned(),
            at,
        }
    }
}

impl Transform {
    /// The end of the client's and the server's status that prohibit it.
    fn prohibition(self) -> &'static str {
        match self {
            Self::Update => "UpdateProhibited",
            Self::Delete => "DeleteProhibited",
            Self::Renew => "RenewProhibited",
            Self::Transfer => "TransferProhibited",
        }
    }
}

impl Record {
    pub(super) fn is_pending_transfer(&self) -> bool {
        self.transfer.as_ref().is_some_and(Transfer::is_pending)
    }

    pub(super) fn is_pending_delete(&self) -> bool {
        self.statuses.contains(PENDING_DELETE)
    }

    /// Refuses an account that does not sponsor the object.
    pub(super) fn check_sponsor(&self, account: &str) -> Result<(), Refusal> {
        if self.sponsor != account {
            return Err(refuse(
                ResultCode::AUTHORIZATION_ERROR,
                "another registrar sponsors the object",
            ));
        }
        Ok(())
    }

    /// Refuses a command that a status prohibits, unless the command itself removes that status.
    pub(super) fn check_statuses(
        &self,
        transform: Transform,
        removed: &[&str],
    ) -> Result<(), Refusal> {
        for status in self.all_statuses(None) {
            let prohibits =
                status.starts_with("pending") || status.ends_with(transform.prohibition());
            if prohibits && !removed.contains(&status.as_str()) {
                let reason = format!("the object has the status {status}");
                return Err(refuse(ResultCode::STATUS_PROHIBITS, reason));
            }
        }
        Ok(())
    }

    /// Refuses a command unless it is the sponsor's, and no status prohibits it.
    pub(super) fn check_permitted(
        &self,
        account: &str,
        transform: Transform,
    ) -> Result<(), Refusal> {
        self.check_sponsor(account)?;
        self.check_statuses(transform, &[])
    }

    /// Does the part of an update that is the same for all objects: it checks the permission, and
    /// changes the statuses, the password and the history.
    pub(super) fn update(
        &mut self,
        request: &Request<'_>,
        now: DateTime<Utc>,
    ) -> Result<(), Refusal> {
        let added = statuses_in(request, "add");
        let removed = statuses_in(request, "rem");
        self.check_sponsor(request.account)?;
        let mut named = added.iter().chain(&removed);
        if !named.all(|status| status.starts_with("client")) {
            return Err(against_policy("a client may set only client statuses"));
        }
        self.check_statuses(Transform::Update, &removed)?;
        if changes_nothing(request) {
            return Err(refuse(
                ResultCode::PARAMETER_MISSING,
                "the update changes nothing",
            ));
        }

        let rules = request.rules;
        for status in removed {
            if !self.statuses.remove(status) {
                rules.refuse_absent("object", &format!("the status {status}"))?;
            }
        }
        for status in added {
            if !self.statuses.insert(status.to_owned()) {
                rules.refuse_redundant("object", &format!("the status {status}"))?;
            }
        }
        if let Some(auth_info) = request.object.at("chg/authInfo") {
            self.password = changed_password(auth_info, rules)?;
        }
        self.updated = Some(Change::new(request.account, now));
        Ok(())
    }

    /// The statuses that an info shows.
    pub(super) fn all_statuses(&self, link_status: Option<LinkStatus>) -> Vec<String> {
        let mut statuses: Vec<String> = self.statuses.iter().cloned().collect();
        if self.is_pending_transfer() {
            statuses.push("pendingTransfer".to_owned());
        }
        // `ok` stands alone, or beside `linked` (RFC 5731 §2.3, RFC 5732 §2.3).
        if statuses.is_empty() && link_status != Some(LinkStatus::Inactive) {
            statuses.push("ok".to_owned());
        }
        match link_status {
            Some(LinkStatus::Linked) => statuses.push("linked".to_owned()),
            Some(LinkStatus::Inactive) => statuses.push("inactive".to_owned()),
            None => {}
        }
        statuses
    }

    /// Adds `roid` and the statuses to an `infData`.
    pub(super) fn add_roid_and_statuses(
        &self,
        data: Node,
        link_status: Option<LinkStatus>,
    ) -> Node {
        let mut data = data.leaf("roid", &self.roid);
        for status in self.all_statuses(link_status) {
            let element = Node::named(&data.namespace, "status").attribute("s", status);
            data.children.push(element);
        }
        data
    }

    /// Adds everything from `clID` to `trDate` to an `infData`.
    pub(super) fn add_history(&self, data: Node, expiry: Option<DateTime<Utc>>) -> Node {
        let mut data = data
            .leaf("clID", &self.sponsor)
            .leaf("crID", &self.created.account)
            .leaf("crDate", timestamp(self.created.at));
        if let Some(update) = &self.updated {
            data = data
                .leaf("upID", &update.account)
                .leaf("upDate", timestamp(update.at));
        }
        data.leaves("exDate", expiry.map(timestamp))
            .leaves("trDate", self.transferred.map(timestamp))
    }

    /// Adds `authInfo` to an `infData`, if the sponsor asks. Under RFC 9154 §5.3 an empty `pw` says
    /// that there is a password, and no `authInfo` that there is none.
    pub(super) fn add_password(&self, data: Node, request: &Request<'_>) -> Node {
        let is_secret = request.rules.policy.secure_auth_info;
        if self.sponsor != request.account || (is_secret && self.password.is_empty()) {
            return data;
        }
        let shown = if is_secret { "" } else { &self.password };
        let auth_info = Node::named(&data.namespace, "authInfo").leaf("pw", shown);
        data.with(auth_info)
    }
}

/// The statuses in the `add` or the `rem` of an update.
fn statuses_in<'a>(request: &Request<'a>, part: &'a str) -> Vec<&'a str> {
    request
        .parts(part, "status")
        .filter_map(|status| status.get("s"))
        .collect()
}

fn changes_nothing(update: &Request<'_>) -> bool {
    let parts = &update.object.children;
    parts.iter().all(|part| part.children.is_empty()) && update.extensions.is_empty()
}
