//! The XML model (RFC 9022 §5): the values that the rules need, from an object's element.

use std::borrow::Cow;

use super::object::{Field, Kind, Model, StandardObject, Value};
use crate::support::words::clip;
use crate::xml::{Element, Schema, ietf};

/// The namespaces that an object's values stand in, as the schema has them.
pub(super) struct Namespaces<'s> {
    by_kind: [&'s str; Kind::ALL.len()],
    epp_domain: &'s str,
    epp_contact: &'s str,
}

impl<'s> Namespaces<'s> {
    pub fn of(schema: &'s Schema) -> Self {
        let of_kind = |kind: Kind| schema.namespace(kind.namespace(Model::Xml).unwrap_or_default());
        Self {
            by_kind: Kind::ALL.map(of_kind),
            epp_domain: schema.namespace(ietf!("domain-1.0")),
            epp_contact: schema.namespace(ietf!("contact-1.0")),
        }
    }
}

/// The standard object that an element is, or that an extension's element substitutes for.
pub(super) fn standard_object(element: Element<'_>, schema: &Schema) -> Option<StandardObject> {
    schema
        .lineage(element.namespace(), element.local())
        .find_map(|(namespace, _)| StandardObject::of(namespace))
}

/// What to call an element in a finding, such as `domain one.example`.
pub(super) fn label(element: Element<'_>, schema: &Schema) -> String {
    let local = element.local();
    let Some(standard) = standard_object(element, schema) else {
        return match key(element, None) {
            Some(key) => format!("{} {}", clip(local), clip(&key)),
            None => clip(local).into_owned(),
        };
    };
    let kind = standard.kind;
    match (standard.model, key(element, standard.namespace())) {
        (Model::Xml, Some(key)) if local != "delete" => kind.label(&key),
        _ if local.starts_with("delete") => format!("{} deletions", kind.noun()),
        (Model::Csv, _) => format!("{} tables", kind.noun()),
        (Model::Xml, _) => clip(local).into_owned(),
    }
}

/// The name or id of an object that may be invalid. With a `namespace`, only children in it count.
fn key<'t>(object: Element<'t>, namespace: Option<&str>) -> Option<Cow<'t, str>> {
    for local in ["id", "name", "aName", "roid"] {
        if let Some(child) = object.child(local)
            && namespace.is_none_or(|namespace| child.namespace() == namespace)
            && !child.text().is_empty()
        {
            return Some(child.text().into());
        }
    }
    object.attribute("id").filter(|id| !id.is_empty())
}

/// The meaning of an object's child, or of a child of its `delete`, where that is a plain value.
#[inline(always)]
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
pub(super) fn collect_values<'t>(
    kind: Kind,
    object: Element<'t>,
    namespaces: &Namespaces<'_>,
    values: &mut Vec<Value<'t>>,
) {
    let mut collector = Collector {
        kind,
        namespaces,
        values,
    };
    if kind == Kind::IdnTable {
        let id = object.raw_attribute("id").unwrap_or_default().trim();
        collector.push(Field::Key, id, object);
    }
    // This is `standard_children`, as a plain loop: it runs for every element of a deposit.
    let namespace = namespaces.by_kind[kind as usize];
    for child in object.children() {
        if child.is_in(namespace) {
            collector.child(child);
        }
    }
}

struct Collector<'v, 't> {
    kind: Kind,
    namespaces: &'v Namespaces<'v>,
    values: &'v mut Vec<Value<'t>>,
}

impl<'t> Collector<'_, 't> {
    fn child(&mut self, element: Element<'t>) {
        let attribute = |name: &str| element.raw_attribute(name).unwrap_or_default().trim();
        match element.local() {
            "status" => self.push(Field::Status, attribute("s"), element),
            "addr" | "hostAddr" => {
                let field = match attribute("ip") {
                    "v6" => Field::AddressV6,
                    _ => Field::AddressV4,
                };
                self.push(field, element.text(), element);
            }
            "ns" | "hostAttr" => {
                for child in element.children() {
                    if child.is_in(self.namespaces.epp_domain) {
                        self.child(child);
                    }
                }
            }
            "postalInfo" => {
                let postal_type = attribute("type");
                self.push(Field::PostalType, postal_type, element);
                self.postal(element, postal_type);
            }
            "trnData" => {
                if let Some(requester) = element.child("reRr") {
                    self.push(Field::TransferRequester, requester.text(), requester);
                }
                if let Some(actor) = element.child("acRr") {
                    self.push(Field::TransferActor, actor.text(), actor);
                }
            }
            local => {
                if let Some(field) = field(self.kind, local) {
                    self.push(field, element.text(), element);
                }
            }
        }
    }

    fn postal(&mut self, element: Element<'t>, postal_type: &str) {
        let namespace = match self.kind {
            Kind::Registrar => self.namespaces.by_kind[Kind::Registrar as usize],
            _ => self.namespaces.epp_contact,
        };
        for child in element.children().filter(|child| child.is_in(namespace)) {
            match child.local() {
                "addr" => self.postal(child, postal_type),
                "cc" => self.push(Field::Country, child.text(), child),
                _ if postal_type == "int" => self.push(Field::IntText, child.text(), child),
                _ => {}
            }
        }
    }

    #[inline(always)]
    fn push(&mut self, field: Field, text: &'t str, element: Element<'t>) {
        // An empty URL is valid by the schema, and a rule has to see it.
        if !text.is_empty() || field == Field::Url {
            self.values.push(Value::in_xml(field, text, element));
        }
    }
}
