//! The XML model (RFC 9022 §5): the values that the rules need, from an object's element.

use super::object::{Field, Kind, Model, StandardObject, Value};
use crate::support::words::clip;
use crate::xml::{Element, Schema, ietf};

const DOMAIN: &str = ietf!("domain-1.0");
const CONTACT: &str = ietf!("contact-1.0");

/// The standard object that an element is, or stands in for as an extension's.
pub(super) fn kind_of(element: Element<'_>, schema: &Schema) -> Option<StandardObject> {
    schema
        .lineage(element.namespace(), element.local())
        .find_map(|(namespace, _)| StandardObject::of(namespace))
}

/// What to call an element in a finding, such as `domain one.example`.
pub(super) fn label(element: Element<'_>, schema: &Schema) -> String {
    let standard = kind_of(element, schema);
    let namespace = standard.and_then(StandardObject::namespace);
    let is_own = |child: &Element<'_>| namespace.is_none_or(|own| child.namespace() == own);
    let keys = ["id", "name", "aName", "roid"]
        .into_iter()
        .filter_map(|key| element.child(key).filter(is_own));
    let key = keys
        .map(|key| key.text().into())
        .chain(element.attribute("id"))
        .find(|key| !key.is_empty());
    match (
        standard.map(|standard| (standard.kind, standard.model)),
        key,
    ) {
        (Some((kind, Model::Xml)), Some(key)) if element.local() != "delete" => kind.label(&key),
        (Some((kind, _)), _) if element.local().starts_with("delete") => {
            format!("{} deletions", kind.noun())
        }
        (Some((kind, Model::Csv)), _) => format!("{} tables", kind.noun()),
        (None, Some(key)) => format!("{} {}", clip(element.local()), clip(&key)),
        _ => clip(element.local()).into_owned(),
    }
}

/// The meaning of an object's child, or of a child of its `delete`, where that is a plain value.
pub(super) fn field(kind: Kind, local: &str) -> Option<Field> {
    Some(match (local, kind) {
        ("name", Kind::Registrar) => Field::RegistrarName,
        ("name" | "id" | "aName", _) => Field::Key,
        ("roid", _) => Field::Roid,
        ("uName", _) => Field::UName,
        ("idnTableId", _) => Field::IdnTable,
        ("originalName", _) => Field::OriginalName,
        ("registrant", _) => Field::Registrant,
        ("contact", _) => Field::Contact,
        ("hostObj", _) => Field::HostByName,
        ("hostName", _) => Field::HostAttribute,
        ("clID", _) => Field::Sponsor,
        ("crRr", _) => Field::Creator,
        ("upRr", _) => Field::Updater,
        ("crDate", _) => Field::Created,
        ("exDate", _) => Field::Expires,
        ("upDate", _) => Field::Updated,
        ("trDate", _) => Field::Transferred,
        ("email", _) => Field::Email,
        ("gurid", _) => Field::Gurid,
        ("url" | "urlPolicy", Kind::IdnTable) => Field::Url,
        _ => return None,
    })
}

/// The children of an object or of its `delete`, without those that an extension adds in its own
/// namespace, whether through a substitution group or through `xsi:type`.
pub(super) fn standard_children(
    kind: Kind,
    parent: Element<'_>,
) -> impl Iterator<Item = Element<'_>> {
    let namespace = kind.namespace(Model::Xml);
    parent
        .children()
        .filter(move |child| Some(child.namespace()) == namespace)
}

/// Collects an object's values.
pub(super) fn values<'t>(kind: Kind, object: Element<'t>, values: &mut Vec<Value<'t>>) {
    let mut collector = Collector { kind, values };
    if kind == Kind::IdnTable {
        collector.push(
            Field::Key,
            object.raw_attribute("id").unwrap_or_default().trim(),
            object,
        );
    }
    for child in standard_children(kind, object) {
        collector.child(child);
    }
}

struct Collector<'v, 't> {
    kind: Kind,
    values: &'v mut Vec<Value<'t>>,
}

impl<'t> Collector<'_, 't> {
    fn child(&mut self, element: Element<'t>) {
        let attribute = |name: &str| element.raw_attribute(name).unwrap_or_default().trim();
        match element.local() {
            "status" => self.push(Field::Status, attribute("s"), element),
            "addr" | "hostAddr" => self.push(
                if attribute("ip") == "v6" {
                    Field::AddressV6
                } else {
                    Field::AddressV4
                },
                element.text(),
                element,
            ),
            "ns" | "hostAttr" => element
                .children()
                .filter(|child| child.namespace() == DOMAIN)
                .for_each(|child| self.child(child)),
            "postalInfo" => {
                self.push(Field::PostalType, attribute("type"), element);
                self.postal(element, attribute("type") == "int");
            }
            "trnData" => {
                for (local, field) in [
                    ("reRr", Field::TransferRequester),
                    ("acRr", Field::TransferActor),
                ] {
                    if let Some(child) = element.child(local) {
                        self.push(field, child.text(), child);
                    }
                }
            }
            local => {
                if let Some(field) = field(self.kind, local) {
                    self.push(field, element.text(), element);
                }
            }
        }
    }

    fn postal(&mut self, element: Element<'t>, is_int: bool) {
        let namespace = match self.kind {
            Kind::Registrar => ietf!("rdeRegistrar-1.0"),
            _ => CONTACT,
        };
        for child in element
            .children()
            .filter(|child| child.namespace() == namespace)
        {
            match child.local() {
                "addr" => self.postal(child, is_int),
                "cc" => self.push(Field::Country, child.text(), child),
                _ if is_int => self.push(Field::IntText, child.text(), child),
                _ => {}
            }
        }
    }

    fn push(&mut self, field: Field, text: &'t str, element: Element<'t>) {
        // An empty URL is valid by the schema, and a rule has to see it.
        if !text.is_empty() || field == Field::Url {
            self.values.push(Value {
                field,
                text,
                line: element.line(),
                column: 0,
            });
        }
    }
}
