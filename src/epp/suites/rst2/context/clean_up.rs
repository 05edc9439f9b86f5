//! Deletes the objects that a case has made, and lists those that remain.
//!
//! Nothing here is judged, and Ctrl-C does not stop it.

use chrono::DateTime;

use super::commands::result;
use super::ledger::Object;
use super::{Context, Kind};
use crate::epp::protocol::commands::domain::{Transfer, TransferOperation};
use crate::epp::protocol::commands::{self, Command};
use crate::epp::protocol::message::Response;
use crate::epp::protocol::{Node, ResultCode};
use crate::epp::suites::rst2::{Account, Stop};
use crate::report::Detail;

/// After so many commands in a row without an answer, an account is not used any more.
const MOST_SILENCES: usize = 2;

/// An object that the registry still has.
struct Found {
    object: Object,
    sponsor: Account,
    /// Its `infData`, which is empty if the server showed none.
    data: Node,
}

/// Why an object remains.
type Obstacle = String;

struct Cleaner<'c, 'a> {
    context: &'c mut Context<'a>,
    /// An entry for each command of an account that has had no answer since the last that had one.
    silences: Vec<Account>,
}

impl Context<'_> {
    pub(super) fn clean_up(&mut self) {
        if self.ledger.objects.is_empty() {
            return;
        }
        self.step("deleting the case's objects");
        self.connections.start_afresh(self.wire);
        let mut cleaner = Cleaner {
            context: self,
            silences: Vec::new(),
        };
        for (object, obstacle) in cleaner.delete_all() {
            let name = format!("{} {}", object.kind.noun(), object.name);
            let verb = if object.is_certain {
                "remains"
            } else {
                "may remain"
            };
            let obstacle = self.wire.redactor.scrub(&obstacle);
            let detail = Detail::new(format!("the {name} {verb}: {obstacle}"));
            self.remains.push(detail.object(name));
        }
    }
}

impl Cleaner<'_, '_> {
    /// Gives the objects that remain.
    fn delete_all(&mut self) -> Vec<(Object, Obstacle)> {
        let mut objects = self.context.ledger.objects.clone();
        objects.sort_by_key(|object| object.kind);
        let mut remaining = Vec::new();
        // A transfer that is still pending could take a domain's hosts along, so domains come first.
        let mut found = Vec::new();
        let (domains, others): (Vec<_>, Vec<_>) = objects
            .into_iter()
            .partition(|object| object.kind == Kind::Domain);
        for object in domains.into_iter().chain(others) {
            match self.find(&object) {
                Ok(Some(existing)) => {
                    self.release(&existing);
                    found.push(existing);
                }
                Ok(None) => {}
                Err(obstacle) => remaining.push((object, obstacle)),
            }
        }
        found.sort_by_key(|existing| existing.object.kind);
        // A host that a domain would not let go of is free once that domain is deleted.
        found.retain(|existing| {
            existing.object.kind == Kind::Contact || self.delete(existing).is_err()
        });
        for existing in found {
            if let Err(obstacle) = self.delete(&existing) {
                let object = Object {
                    is_certain: true,
                    ..existing.object
                };
                remaining.push((object, obstacle));
            }
        }
        remaining
    }

    /// Asks who sponsors an object. It gives nothing if there is no such object.
    fn find(&mut self, object: &Object) -> Result<Option<Found>, Obstacle> {
        let query = commands::on_object(element(object, "info"));
        let mut asker = object.creator;
        let mut response = self.send(asker, &query)?;
        if is_forbidden(&response) {
            asker = asker.other();
            response = self.send(asker, &query)?;
        }
        if response.code == ResultCode::OBJECT_DOES_NOT_EXIST {
            return Ok(None);
        }
        let data = response.result_data().next().cloned().unwrap_or_default();
        let sponsor = self.sponsor(object, &data);
        // An object that the server has not confirmed is deleted only if it is plainly the case's.
        if !object.is_certain {
            if is_forbidden(&response) || response.code >= ResultCode::COMMAND_FAILED {
                return Err(format!("an info command on it got {}", result(&response)));
            }
            if !response.is_success() {
                return Ok(None);
            }
            if sponsor.is_none() {
                return Err("neither registrar sponsors it".to_owned());
            }
            if self.is_older_than_case(&data) {
                return Err("it was not deleted, since it seems older than the case".to_owned());
            }
        }
        let sponsor = sponsor.unwrap_or(object.creator);
        // Only the sponsor is sure to see all statuses and name servers.
        if sponsor != asker {
            response = self.send(sponsor, &query)?;
        }
        Ok(Some(Found {
            object: object.clone(),
            sponsor,
            data: response.result_data().next().cloned().unwrap_or(data),
        }))
    }

    /// The account that sponsors an object, at the server at which that was made.
    fn sponsor(&self, object: &Object, data: &Node) -> Option<Account> {
        let id = data.value("clID")?;
        let inputs = self.context.inputs;
        let has_id = |account: Account| inputs.registrar(account).id.eq_ignore_ascii_case(id);
        [object.creator, object.creator.other()]
            .into_iter()
            .find(|account| has_id(*account) || has_id(account.on_primary()))
    }

    fn is_older_than_case(&self, data: &Node) -> bool {
        let created = data.value("crDate").map(DateTime::parse_from_rfc3339);
        matches!(created, Some(Ok(time)) if time < self.context.ledger.opened)
    }

    /// Removes what would keep the object, or a domain's name servers, from being deleted.
    /// If that fails, the delete shows it.
    fn release(&mut self, found: &Found) {
        let object = &found.object;
        if found.has_status("pendingDelete") {
            return;
        }
        let mut commands = Vec::new();
        if object.kind == Kind::Domain && found.has_status("pendingTransfer") {
            commands.push(Transfer::of(TransferOperation::Reject, &object.name).to_node());
        }
        let removal = |part: Node| {
            let removed = Node::new(&format!("{}:rem", object.kind.noun())).with(part);
            commands::on_object(element(object, "update").with(removed))
        };
        // While the first is set, an update may do nothing but remove it (RFC 5731 §2.3).
        for status in ["clientUpdateProhibited", "clientDeleteProhibited"] {
            if found.has_status(status) {
                let part = Node::new(&format!("{}:status", object.kind.noun()));
                commands.push(removal(part.attribute("s", status)));
            }
        }
        // A deleted domain keeps its links for as long as it can be restored.
        let name_servers = found.data.at("ns");
        let with_host_objects = name_servers.filter(|servers| servers.at("hostObj").is_some());
        commands.extend(with_host_objects.cloned().map(removal));
        for command in commands {
            let _ = self.send(found.sponsor, &command);
        }
    }

    /// Deletes an object, and makes sure that it is gone.
    fn delete(&mut self, found: &Found) -> Result<(), Obstacle> {
        let object = &found.object;
        let deletion = self.send(
            found.sponsor,
            &commands::on_object(element(object, "delete")),
        )?;
        let info = self.send(found.sponsor, &commands::on_object(element(object, "info")))?;
        if info.code == ResultCode::OBJECT_DOES_NOT_EXIST {
            return Ok(());
        }
        let sponsor = &self.context.inputs.registrar(found.sponsor).id;
        let mut data = info.result_data();
        if data.any(|data| has_status(data, "pendingDelete")) {
            return Err(format!("{sponsor} has deleted it, and it is pendingDelete"));
        }
        if deletion.is_success() && !info.is_success() {
            return Ok(());
        }
        Err(format!("the delete by {sponsor} got {}", result(&deletion)))
    }

    fn send(&mut self, account: Account, command: &Node) -> Result<Response, Obstacle> {
        let no_session = "the server could not be asked to delete it";
        let silences = self.silences.iter().filter(|silent| **silent == account);
        if silences.count() >= MOST_SILENCES {
            return Err(no_session.to_owned());
        }
        let context = &mut *self.context;
        match context.connections.send(account, command, context.wire) {
            Ok(response) => {
                self.silences.retain(|silent| *silent != account);
                Ok(response)
            }
            Err(stop) => {
                self.silences.push(account);
                match stop {
                    Stop::Failed(_) => self.send(account, command),
                    _ => Err(no_session.to_owned()),
                }
            }
        }
    }
}

impl Found {
    fn has_status(&self, status: &str) -> bool {
        has_status(&self.data, status)
    }
}

fn has_status(data: &Node, status: &str) -> bool {
    data.all("status").any(|its| its.get("s") == Some(status))
}

fn is_forbidden(response: &Response) -> bool {
    [
        ResultCode::AUTHORIZATION_ERROR,
        ResultCode::INVALID_AUTH_INFO,
    ]
    .contains(&response.code)
}

/// Such as `<host:delete>` with the host's name.
fn element(object: &Object, verb: &str) -> Node {
    Node::new(&format!("{}:{verb}", object.kind.noun())).leaf(object.kind.key(), &object.name)
}
