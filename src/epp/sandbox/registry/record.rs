//! What domains, hosts and contacts have in common: a sponsor, statuses, a history and a password.

use std::collections::BTreeSet;

use chrono::{DateTime, Utc};

use super::Request;
use super::reply::{Refusal, ensure, refuse, required, stamp};
use super::transfer::Transfer;
use crate::epp::protocol::Node;

#[derive(Clone)]
pub struct Record {
    pub roid: String,
    pub sponsor: String,
    pub created: (String, DateTime<Utc>),
    pub updated: Option<(String, DateTime<Utc>)>,
    pub transferred: Option<DateTime<Utc>>,
    /// Those that are set. `ok`, `linked`, `inactive` and `pendingTransfer` follow from other state.
    pub statuses: BTreeSet<String>,
    pub password: String,
    /// The latest one.
    pub transfer: Option<Transfer>,
}

impl Record {
    pub fn is_in_transfer(&self) -> bool {
        self.transfer.as_ref().is_some_and(Transfer::is_pending)
    }

    pub fn check_sponsor(&self, account: &str) -> Result<(), Refusal> {
        ensure(
            self.sponsor == account,
            2201,
            "another registrar sponsors the object",
        )
    }

    /// `action` is as the statuses spell it: `Update`, `Delete`, `Renew` or `Transfer`.
    pub fn check_statuses(&self, action: &str, lifted: &[&str]) -> Result<(), Refusal> {
        let is_in_the_way = |status: &String| {
            status.starts_with("pending") || status.ends_with(&format!("{action}Prohibited"))
        };
        let obstacle = self
            .all_statuses(None)
            .into_iter()
            .find(|status| is_in_the_way(status) && !lifted.contains(&&**status));
        obstacle.map_or(Ok(()), |status| {
            Err(refuse(2304, format!("the object has the status {status}")))
        })
    }

    /// Refuses unless the account may do this to the object.
    pub fn permit(&self, account: &str, action: &str) -> Result<(), Refusal> {
        self.check_sponsor(account)
            .and_then(|()| self.check_statuses(action, &[]))
    }

    /// The part of an update that all objects share: permission, statuses, password and stamp.
    pub(super) fn update(
        &mut self,
        request: &Request<'_>,
        now: DateTime<Utc>,
    ) -> Result<(), Refusal> {
        let statuses = |part: &'static str| {
            request
                .parts(part, "status")
                .filter_map(|status| status.get("s"))
                .collect::<Vec<&str>>()
        };
        let (added, removed) = (statuses("add"), statuses("rem"));
        self.check_sponsor(request.account)?;
        ensure(
            added
                .iter()
                .chain(&removed)
                .all(|status| status.starts_with("client")),
            2306,
            "a client sets only client statuses",
        )?;
        self.check_statuses("Update", &removed)?;
        let changes_something = request
            .object
            .children
            .iter()
            .any(|part| !part.children.is_empty())
            || !request.extensions.is_empty();
        ensure(changes_something, 2003, "the update changes nothing")?;
        removed.iter().try_for_each(|status| {
            ensure(
                self.statuses.remove(*status),
                2306,
                format!("the object lacks the status {status}"),
            )
        })?;
        added.iter().try_for_each(|status| {
            ensure(
                self.statuses.insert(status.to_string()),
                2306,
                format!("the object has the status {status} already"),
            )
        })?;
        if let Some(secret) = request.object.at("chg/authInfo") {
            self.password = if secret.at("null").is_some() {
                String::new()
            } else {
                password(Some(secret))?
            };
        }
        self.updated = Some((request.account.to_owned(), now));
        Ok(())
    }

    /// With `derived`, which is `linked` or `inactive`.
    pub fn all_statuses(&self, derived: Option<&str>) -> Vec<String> {
        let mut all: Vec<String> = self
            .statuses
            .iter()
            .cloned()
            .chain(self.is_in_transfer().then(|| "pendingTransfer".to_owned()))
            .collect();
        all.extend((all.is_empty() && derived != Some("inactive")).then(|| "ok".to_owned()));
        all.extend(derived.map(str::to_owned));
        all
    }

    /// Adds `roid` and the statuses to an `infData`.
    pub fn describe(&self, data: Node, derived: Option<&str>) -> Node {
        let statuses: Vec<Node> = self
            .all_statuses(derived)
            .iter()
            .map(|status| Node::named(&data.namespace, "status").attribute("s", status))
            .collect();
        data.leaf("roid", &self.roid).with_all(statuses)
    }

    /// Adds everything from `clID` to `trDate`.
    pub fn add_history(&self, data: Node, expiry: Option<DateTime<Utc>>) -> Node {
        (data
            .leaf("clID", &self.sponsor)
            .leaf("crID", &self.created.0)
            .leaf("crDate", stamp(self.created.1)))
        .leaves("upID", self.updated.as_ref().map(|(account, _)| account))
        .leaves(
            "upDate",
            self.updated.as_ref().map(|(_, moment)| stamp(*moment)),
        )
        .leaves("exDate", expiry.map(stamp))
        .leaves("trDate", self.transferred.map(stamp))
    }

    /// Adds `authInfo`, which only the sponsor sees.
    pub fn add_password(&self, data: Node, account: &str) -> Node {
        let secret = Node::named(&data.namespace, "authInfo").leaf("pw", &self.password);
        data.with_all((self.sponsor == account).then_some(secret))
    }
}

/// The password in an `authInfo`.
pub fn password(secret: Option<&Node>) -> Result<String, Refusal> {
    required(secret, "authInfo")?
        .value("pw")
        .map(str::to_owned)
        .ok_or_else(|| refuse(2102, "authInfo holds only a pw here"))
}

/// Whether a command has an `authInfo`. One that has is refused unless it opens the object, or,
/// with a `roid`, one of its contacts. An empty password opens nothing.
pub fn is_authorised(object: &Node, own: &Record, contacts: &[&Record]) -> Result<bool, Refusal> {
    let Some(secret) = object.at("authInfo") else {
        return Ok(false);
    };
    let (given, roid) = (
        password(Some(secret))?,
        secret
            .at("pw")
            .and_then(|pw| pw.get("roid"))
            .unwrap_or(&own.roid),
    );
    let opens =
        |record: &&Record| record.roid == roid && record.password == given && !given.is_empty();
    ensure(
        contacts.iter().chain([&own]).any(opens),
        2202,
        "the password is wrong",
    )
    .map(|()| true)
}
