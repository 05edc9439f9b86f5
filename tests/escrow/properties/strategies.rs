//! Random ways to fill and change a registry. The pools of names are so small that references often
//! dangle, and objects often come back.

use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;

use super::model::{
    Change, IpAddress, KINDS, Kind, Object, PostalAddress, Registry, Transfer, key,
};

/// How many objects of each kind there can be.
const POOL: u8 = 4;

/// A registry of random objects.
pub fn registry() -> impl Strategy<Value = Registry> {
    vec(object(), 10..40).prop_map(|objects| {
        let mut registry = Registry::default();
        for object in objects {
            registry.apply(&Change::Put(Box::new(object)));
        }
        registry
    })
}

/// A random change, to a host more often than to any other kind.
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

/// A random object, without a ROID.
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
        IpAddress {
            version: "v4",
            address: "192.0.2.1",
        },
        IpAddress {
            version: "v6",
            address: "2001:db8::1",
        },
        IpAddress {
            version: "v4",
            address: "2001:db8::2",
        },
        IpAddress {
            version: "v4",
            address: "192.0.2.256",
        },
    ];
    let postal = (
        select(&["int", "loc"][..]),
        select(&["Oslo", "Köln", "Quay \"A\", <B> &\nC"][..]),
        select(&["NO", "DE", "UK"][..]),
    )
        .prop_map(|(form, city, country)| PostalAddress {
            form,
            city,
            country,
        });
    let transfer =
        (registrar(), registrar()).prop_map(|(requester, actor)| Transfer { requester, actor });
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
            option::of(transfer),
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
                let (sponsor, creator, updater, transfer) = registrars;
                let (addresses, postal, email) = values;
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
