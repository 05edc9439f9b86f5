//! A small registry, and random ways to fill and change it. Its pools of names are so small that
//! references often dangle, and objects often come back.

use std::collections::{BTreeMap, BTreeSet};

use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;

/// How many objects of each kind there can be.
const POOL: u8 = 4;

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
    /// The requesting and the acting registrar.
    pub transfer: Option<(String, String)>,
    pub registrant: Option<String>,
    pub contacts: Vec<String>,
    pub hosts: Vec<String>,
    pub idn_table: Option<String>,
    pub addresses: Vec<(&'static str, &'static str)>,
    /// The form, city and country of each address.
    pub postal: Vec<(&'static str, &'static str, &'static str)>,
    pub email: &'static str,
    pub created: &'static str,
    pub expires: &'static str,
}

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

#[derive(Debug, Clone, Default)]
pub struct Registry {
    /// By ROID, which each kind has here, since only that outlasts a rename.
    objects: BTreeMap<String, Object>,
    serial: u32,
}

fn key(kind: Kind, number: u8) -> String {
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
            Change::Delete(kind, number) => drop(self.take(*kind, &key(*kind, *number))),
            Change::Recreate(kind, number) => {
                if let Some(object) = self.take(*kind, &key(*kind, *number)) {
                    self.insert(object, None);
                }
            }
            Change::Rename(from, to) => {
                let (from, to) = (key(Kind::Host, *from), key(Kind::Host, *to));
                for host in self
                    .objects
                    .values_mut()
                    .filter(|host| host.key == from || host.key == to)
                {
                    host.key = if host.key == from {
                        to.clone()
                    } else {
                        from.clone()
                    };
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

pub fn registry() -> impl Strategy<Value = Registry> {
    vec(object(), 10..40).prop_map(|objects| {
        let mut registry = Registry::default();
        objects
            .into_iter()
            .for_each(|object| registry.apply(&Change::Put(Box::new(object))));
        registry
    })
}

pub fn change() -> impl Strategy<Value = Change> {
    let kind = || prop_oneof![2 => select(&KINDS[..]), 1 => Just(Kind::Host)];
    prop_oneof![
        3 => object().prop_map(|object| Change::Put(Box::new(object))),
        2 => (kind(), 0..POOL).prop_map(|(kind, number)| Change::Delete(kind, number)),
        1 => (kind(), 0..POOL).prop_map(|(kind, number)| Change::Recreate(kind, number)),
        1 => (0..POOL, 0..POOL).prop_map(|(from, to)| Change::Rename(from, to)),
    ]
}

/// What to add to the header's count of each kind.
pub fn miscounts() -> impl Strategy<Value = [usize; 6]> {
    proptest::array::uniform6(prop_oneof![6 => Just(0), 1 => 1..3usize])
}

fn object() -> impl Strategy<Value = Object> {
    let name = |kind| (0..POOL).prop_map(move |number| key(kind, number));
    let registrar = || name(Kind::Registrar);
    let host = prop_oneof![
        name(Kind::Host),
        name(Kind::Host).prop_map(|name| name.to_uppercase())
    ];
    let statuses = select(
        &[
            "ok",
            "pendingDelete",
            "clientDeleteProhibited",
            "pendingTransfer",
        ][..],
    );
    let addresses = [
        ("v4", "192.0.2.1"),
        ("v6", "2001:db8::1"),
        ("v4", "2001:db8::2"),
        ("v4", "192.0.2.256"),
    ];
    let postal = (
        select(&["int", "loc"][..]),
        select(&["Oslo", "Köln", "Quay \"A\", <B> &\nC"][..]),
        select(&["NO", "DE", "UK"][..]),
    );
    let date = || {
        select(
            &[
                "2020-01-01T00:00:00Z",
                "2024-01-01T01:00:00+02:00",
                "2030-01-01T00:00:00Z",
            ][..],
        )
    };
    (
        (select(&KINDS[..]), 0..POOL, vec(statuses, 1..3)),
        (
            registrar(),
            option::of(registrar()),
            option::of(registrar()),
            option::of((registrar(), registrar())),
        ),
        (
            option::of(name(Kind::Contact)),
            vec(name(Kind::Contact), 0..3),
            vec(host, 0..3),
            option::of(name(Kind::Idn)),
        ),
        (
            vec(select(addresses.to_vec()), 0..3),
            vec(postal, 1..3),
            select(&["a@one.example", "a at one"][..]),
        ),
        (date(), date()),
    )
        .prop_map(
            |((kind, number, statuses), registrars, links, values, (created, expires))| {
                let ((sponsor, creator, updater, transfer), (addresses, postal, email)) =
                    (registrars, values);
                let (registrant, contacts, hosts, idn_table) = links;
                Object {
                    kind,
                    key: key(kind, number),
                    roid: String::new(),
                    statuses,
                    sponsor,
                    creator,
                    updater,
                    transfer,
                    registrant,
                    contacts,
                    hosts,
                    idn_table,
                    addresses,
                    postal,
                    email,
                    created,
                    expires,
                }
            },
        )
}
