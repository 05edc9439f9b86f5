//! A small registry, and the changes that it can undergo.

use std::collections::{BTreeMap, BTreeSet};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Domain,
    Host,
    Contact,
    Registrar,
    Idn,
    Nndn,
}

pub const KINDS: [Kind; 6] = [
    Kind::Domain,
    Kind::Host,
    Kind::Contact,
    Kind::Registrar,
    Kind::Idn,
    Kind::Nndn,
];

/// Any object. A writer takes the values that its kind has.
#[derive(Debug, Clone, PartialEq)]
pub struct Object {
    pub kind: Kind,
    /// Its name or id.
    pub key: String,
    pub roid: String,
    pub statuses: Vec<&'static str>,
    pub sponsor: String,
    pub creator: Option<String>,
    pub updater: Option<String>,
    pub transfer: Option<Transfer>,
    pub registrant: Option<String>,
    pub contacts: Vec<String>,
    pub hosts: Vec<String>,
    pub idn_table: Option<String>,
    pub addresses: Vec<IpAddress>,
    pub postal: Vec<PostalAddress>,
    pub email: &'static str,
    pub created: &'static str,
    pub expires: &'static str,
}

/// The registrars of a pending transfer.
#[derive(Debug, Clone, PartialEq)]
pub struct Transfer {
    pub requester: String,
    pub actor: String,
}

/// A host's address, which need not be valid or of the version stated.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct IpAddress {
    pub version: &'static str,
    pub address: &'static str,
}

/// A contact's address.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PostalAddress {
    /// `int` or `loc`.
    pub form: &'static str,
    pub city: &'static str,
    pub country: &'static str,
}

/// A change to a registry. A number stands for the name that [`key`] gives it.
#[derive(Debug, Clone)]
pub enum Change {
    /// Creates the object of this key, or updates it.
    Put(Box<Object>),
    Delete(Kind, u8),
    /// Deletes an object and creates it again, with a new ROID.
    Recreate(Kind, u8),
    /// Renames a host. If another has the new name, they swap.
    Rename(u8, u8),
}

/// The objects that a registry holds at one time.
#[derive(Debug, Clone, Default)]
pub struct Registry {
    /// By ROID, which each kind has here, since only that outlasts a rename.
    objects: BTreeMap<String, Object>,
    serial: u32,
}

/// The name or id of an object of the pool.
pub fn key(kind: Kind, number: u8) -> String {
    match kind {
        Kind::Domain => format!("d{number}.example"),
        Kind::Host => format!("ns{number}.d0.example"),
        Kind::Contact => format!("con-{number}"),
        Kind::Registrar => format!("reg-{number}"),
        Kind::Idn => format!("lang-{number}"),
        Kind::Nndn => format!("n{number}.example"),
    }
}

impl Registry {
    pub fn apply(&mut self, change: &Change) {
        match change {
            Change::Put(object) => {
                let roid = self.take(object.kind, &object.key).map(|old| old.roid);
                self.insert((**object).clone(), roid);
            }
            Change::Delete(kind, number) => {
                self.take(*kind, &key(*kind, *number));
            }
            Change::Recreate(kind, number) => {
                if let Some(object) = self.take(*kind, &key(*kind, *number)) {
                    self.insert(object, None);
                }
            }
            Change::Rename(from, to) => {
                let from = key(Kind::Host, *from);
                let to = key(Kind::Host, *to);
                for host in self.objects.values_mut() {
                    if host.key == from {
                        host.key = to.clone();
                    } else if host.key == to {
                        host.key = from.clone();
                    }
                }
            }
        }
    }

    pub fn objects(&self) -> Vec<Object> {
        self.objects.values().cloned().collect()
    }

    /// What was deleted since `earlier`, as it was then, and what was created or updated.
    pub fn since(&self, earlier: &Self) -> (Vec<Object>, Vec<Object>) {
        let gone = earlier
            .objects
            .values()
            .filter(|old| !self.objects.contains_key(&old.roid));
        let new = self
            .objects
            .values()
            .filter(|new| earlier.objects.get(&new.roid) != Some(new));
        (gone.cloned().collect(), new.cloned().collect())
    }

    /// The sorts of change that lead here from `earlier`.
    pub fn events(&self, earlier: &Self) -> BTreeSet<&'static str> {
        let event = |old: &Object| match self.objects.get(&old.roid) {
            Some(new) if new.key != old.key => "rename",
            Some(new) if new != old => "update",
            Some(_) => "none",
            None if self.objects.values().any(|new| new.key == old.key) => "re-creation",
            None => "deletion",
        };
        earlier.objects.values().map(event).collect()
    }

    fn take(&mut self, kind: Kind, key: &str) -> Option<Object> {
        let roid = self
            .objects
            .values()
            .find(|object| object.kind == kind && object.key == key)?
            .roid
            .clone();
        self.objects.remove(&roid)
    }

    fn insert(&mut self, object: Object, roid: Option<String>) {
        self.serial += 1;
        let roid = roid.unwrap_or_else(|| format!("R{}-EXAMPLE", self.serial));
        self.objects.insert(roid.clone(), Object { roid, ..object });
    }
}
