//! The faults that no change to a registry could bring about.

use proptest::prelude::*;
use proptest::sample::Index;

use super::model::{Kind, Object, PostalAddress};

/// What is wrong with a copy of an object.
#[derive(Debug, Clone, Copy)]
pub enum Fault {
    DuplicateKey,
    DuplicateRoid,
    NndnOfADomain,
    InvalidName,
}

const FAULTS: [Fault; 4] = [
    Fault::DuplicateKey,
    Fault::DuplicateRoid,
    Fault::NndnOfADomain,
    Fault::InvalidName,
];

/// A random fault.
pub fn fault() -> impl Strategy<Value = Fault> {
    (0..FAULTS.len() as u8).prop_map(|index| FAULTS[usize::from(index)])
}

/// Adds a faulty copy of the object at an index. `serial` keeps new names apart.
///
/// The copy repeats its original's statuses, since the CSV model could not tell whose rows are whose.
pub fn add(objects: &mut Vec<Object>, fault: Fault, at: &Index, serial: usize) {
    let mut object = at.get(objects).clone();
    let new_roid = format!("X{serial}-EXAMPLE");
    let new_name = format!("x{serial}.example");
    match (fault, object.kind) {
        (Fault::DuplicateKey, Kind::Contact) => {
            // Two contacts of one id would share their addresses, so each has one form.
            objects.retain(|other| other.key != object.key);
            let with = |form, roid| Object {
                postal: vec![PostalAddress {
                    form,
                    city: "Oslo",
                    country: "NO",
                }],
                roid,
                ..object.clone()
            };
            objects.extend([with("int", new_roid), with("loc", object.roid.clone())]);
            return;
        }
        (Fault::DuplicateKey, _) => object.roid = new_roid,
        (Fault::DuplicateRoid, Kind::Contact) => object.key = format!("twin-{serial}"),
        (Fault::DuplicateRoid, Kind::Domain) => object.key = new_name,
        // Two hosts of one ROID would share their rows, so this one takes a domain's.
        (Fault::DuplicateRoid, Kind::Host) => {
            let is_taken = |roid: &str| {
                objects
                    .iter()
                    .any(|host| host.kind == Kind::Host && host.roid == roid)
            };
            let domain = objects
                .iter()
                .find(|domain| domain.kind == Kind::Domain && !is_taken(&domain.roid));
            object.key = new_name;
            object.roid = domain.map_or(new_roid, |domain| domain.roid.clone());
        }
        (Fault::NndnOfADomain, _) => {
            object.kind = Kind::Nndn;
            object.key = "d1.example".to_owned();
            object.roid = new_roid;
        }
        (_, Kind::Domain | Kind::Host | Kind::Nndn) => {
            object.key = format!("-{new_name}");
            object.roid = new_roid;
        }
        // This kind cannot have the fault, so the copy is merely one more object.
        _ => object.key = format!("new-{serial}"),
    }
    objects.push(object);
}
