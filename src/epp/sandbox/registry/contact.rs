//! Contacts (RFC 5733).

use super::record::{Record, is_authorised, password};
use super::reply::{Outcome, Refusal, Reply, ensure, refuse, required, stamp};
use super::{Registry, Request, ensure_free, find};
use crate::epp::protocol::{Node, fields};
use crate::support::words::list;

#[derive(Clone)]
pub(super) struct Contact {
    pub record: Record,
    /// Holds the `postalInfo`, `voice`, `fax`, `email` and `disclose` elements.
    details: Node,
    /// The `infData` of the registry's own extension.
    extension: Option<Node>,
}

impl Registry {
    pub(super) fn check_contacts(&self, request: &Request<'_>) -> Outcome {
        request.check("id", |id| {
            Ok(self.contacts.contains_key(id).then_some("In use"))
        })
    }

    pub(super) fn contact_info(&self, request: &Request<'_>) -> Outcome {
        let id = request.id()?;
        let Contact {
            record,
            details,
            extension,
        } = find(&self.contacts, id)?;
        if record.sponsor != request.account && !is_authorised(request.object, record, &[])? {
            record.check_sponsor(request.account)?;
        }
        let data = record.describe(
            Node::new("contact:infData").leaf("id", id),
            self.is_contact_linked(id).then_some("linked"),
        );
        let data = data.with_all(
            ["postalInfo", "voice", "fax", "email"]
                .into_iter()
                .flat_map(|local| details.all(local).cloned()),
        );
        let data = record
            .add_password(record.add_history(data, None), request.account)
            .with_all(details.all("disclose").cloned());
        Ok(Reply {
            extensions: extension.iter().cloned().collect(),
            ..Reply::data(data)
        })
    }

    pub(super) fn create_contact(&mut self, request: &Request<'_>) -> Outcome {
        let (id, password, extension) = (
            request.id()?,
            password(request.object.at("authInfo"))?,
            self.contact_extension(request)?,
        );
        let kinds: Vec<Option<&str>> = request
            .object
            .all("postalInfo")
            .map(|postal| postal.get("type"))
            .collect();
        ensure(
            kinds.len() < 2 || kinds[0] != kinds[1],
            2005,
            "two addresses have the same type",
        )?;
        let details = merged(Node::new("contact:details"), request.object)?;
        ensure_free(&self.contacts, id)?;
        let contact = Contact {
            record: self.new_record('C', request.account, password),
            details,
            extension,
        };
        self.contacts.insert(id.to_owned(), contact);
        Ok(Reply::data(
            Node::new("contact:creData")
                .leaf("id", id)
                .leaf("crDate", stamp(self.now)),
        ))
    }

    pub(super) fn update_contact(&mut self, request: &Request<'_>) -> Outcome {
        let mut contact = find(&self.contacts, request.id()?)?.clone();
        contact.record.update(request, self.now)?;
        contact.details = request
            .object
            .all("chg")
            .try_fold(contact.details, merged)?;
        self.contacts.insert(request.id()?.to_owned(), contact);
        Ok(Reply::code(1000))
    }

    pub(super) fn delete_contact(&mut self, request: &Request<'_>) -> Outcome {
        let id = request.id()?;
        find(&self.contacts, id)?
            .record
            .permit(request.account, "Delete")?;
        ensure(
            !self.is_contact_linked(id),
            2305,
            "a domain uses the contact",
        )?;
        self.contacts.remove(id);
        Ok(Reply::code(1000))
    }

    fn is_contact_linked(&self, id: &str) -> bool {
        self.domains
            .values()
            .any(|domain| domain.contacts.iter().any(|(_, its)| its == id))
    }

    fn contact_extension(&self, request: &Request<'_>) -> Result<Option<Node>, Refusal> {
        let Some(rules) = &self.policy.contact_extension else {
            return Ok(None);
        };
        let kind = required(
            request
                .extension(&rules.namespace)
                .and_then(|extension| extension.children.first()),
            &format!("the extension {}", rules.namespace),
        )?;
        let fields = rules.kinds.get(&kind.local).ok_or_else(|| {
            refuse(
                2005,
                format!("a contact's kind is {}", list(rules.kinds.keys(), "or")),
            )
        })?;
        fields
            .iter()
            .try_for_each(|field| required(kind.at(field), field).map(drop))?;
        Ok(Some(
            Node::named(&rules.namespace, "infData").with(kind.clone()),
        ))
    }
}

/// The details with those of a `create` or a `chg` laid over them. An empty element removes its value.
fn merged(mut details: Node, change: &Node) -> Result<Node, Refusal> {
    let is_blank = |node: &Node| node.text.is_empty() && node.children.is_empty();
    for new in change.children.iter().filter(|new| {
        matches!(
            &*new.local,
            "postalInfo" | "voice" | "fax" | "email" | "disclose"
        )
    }) {
        let old = details
            .children
            .iter()
            .position(|old| old.local == new.local && old.get("type") == new.get("type"));
        let (old, mut new) = (old.map(|index| details.children.remove(index)), new.clone());
        if new.local == "postalInfo" {
            let parts = ["name", "org", "addr"].map(|local| {
                new.at(local)
                    .or(old.as_ref().and_then(|old| old.at(local)))
                    .cloned()
            });
            new.children = parts
                .into_iter()
                .flatten()
                .filter(|part| !is_blank(part))
                .collect();
            required(
                new.at("name").and(new.at("addr")),
                "the name or the address",
            )?;
            let is_ascii = fields::flatten(&new)
                .iter()
                .all(|(_, value)| value.is_ascii());
            ensure(
                is_ascii || new.get("type") != Some("int"),
                2005,
                "an address of the type int is in ASCII",
            )?;
        }
        details
            .children
            .extend(Some(new).filter(|new| !is_blank(new)));
    }
    ensure(
        required(details.value("email"), "email")?.contains('@'),
        2005,
        "an e-mail address has an @",
    )?;
    Ok(details)
}
