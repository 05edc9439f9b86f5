//! Notes the objects that a case has made, so that those and no others are deleted.

use chrono::{DateTime, TimeDelta, Utc};

use crate::epp::protocol::{Node, ResultCode, commands, namespace_of};
use crate::epp::suites::rst2::Account;

/// How far a server's clock may be behind ours. epp-02 allows as much.
const CLOCK_TOLERANCE: TimeDelta = TimeDelta::seconds(30);

/// The kinds of object, in an order in which they can be deleted once no domain has name servers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Host,
    Domain,
    Contact,
}

#[derive(Clone)]
pub(super) struct Object {
    pub kind: Kind,
    pub name: String,
    pub creator: Account,
    /// Whether the server has said that it created the object.
    pub is_certain: bool,
}

pub(super) struct Ledger {
    pub objects: Vec<Object>,
    /// An object that is older than this is not the case's.
    pub opened: DateTime<Utc>,
}

impl Kind {
    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Host => "host",
            Self::Domain => "domain",
            Self::Contact => "contact",
        }
    }

    /// The element that identifies an object.
    pub(super) fn key(self) -> &'static str {
        match self {
            Self::Host | Self::Domain => "name",
            Self::Contact => "id",
        }
    }

    /// The kind and the name of a command's object, if the command has this verb.
    pub(super) fn object_of<'a>(command: &'a Node, verb: &str) -> Option<(Self, &'a str)> {
        let (_, object) = commands::verb(command)?;
        let object = object.filter(|object| object.local == verb)?;
        let kind = [Self::Host, Self::Domain, Self::Contact]
            .into_iter()
            .find(|kind| namespace_of(kind.noun()) == Some(&object.namespace))?;
        Some((kind, object.value(kind.key())?))
    }
}

impl Object {
    fn is(&self, kind: Kind, name: &str) -> bool {
        self.kind == kind && self.name.eq_ignore_ascii_case(name)
    }
}

impl Ledger {
    pub fn new() -> Self {
        Self {
            objects: Vec::new(),
            opened: Utc::now() - CLOCK_TOLERANCE,
        }
    }

    pub fn has(&self, kind: Kind, name: &str) -> bool {
        self.objects.iter().any(|object| object.is(kind, name))
    }

    /// Notes what a command may have made. `code` is `None` if no answer came.
    pub fn note(&mut self, account: Account, command: &Node, code: Option<ResultCode>) {
        let is_accepted = code.is_some_and(ResultCode::is_success);
        let is_refused = code.is_some_and(|code| code < ResultCode::COMMAND_FAILED) && !is_accepted;
        if is_refused {
            return;
        }
        if let Some((kind, name)) = Kind::object_of(command, "create") {
            self.add(account, kind, name).is_certain |= is_accepted;
        }
        if let Some((Kind::Host, name)) = Kind::object_of(command, "update")
            && self.has(Kind::Host, name)
            && let Some((_, Some(update))) = commands::verb(command)
            && let Some(new_name) = update.value("chg/name")
        {
            self.suspect(account, Kind::Host, new_name);
        }
    }

    /// Notes an object that may have been made.
    pub fn suspect(&mut self, account: Account, kind: Kind, name: &str) {
        self.add(account, kind, name);
    }

    fn add(&mut self, creator: Account, kind: Kind, name: &str) -> &mut Object {
        let known = self.objects.iter().position(|object| object.is(kind, name));
        let index = known.unwrap_or(self.objects.len());
        if known.is_none() {
            self.objects.push(Object {
                kind,
                name: name.to_owned(),
                creator,
                is_certain: false,
            });
        }
        &mut self.objects[index]
    }
}
