//! Contacts (RFC 5733).

use super::auth_info::{initial_password, is_authorised};
use super::record::{LinkStatus, Record, Transform};
use super::reply::{Outcome, Refusal, Reply, missing, refuse, required, timestamp};
use super::request::{Availability, Request};
use super::{Registry, ensure_free, find};
use crate::epp::protocol::{Node, ResultCode, fields};
use crate::support::words::list;

/// The elements that say how to reach a contact, in the schema's order.
const ADDRESS_ELEMENTS: [&str; 4] = ["postalInfo", "voice", "fax", "email"];

#[derive(Clone)]
pub(super) struct Contact {
    pub record: Record,
    /// Its children are the `ADDRESS_ELEMENTS` and `disclose`, as the client sent them.
    details: Node,
    /// The `infData` of the registry's own extension.
    extension: Option<Node>,
}

impl Registry {
    pub(super) fn check_contacts(&self, request: &Request<'_>) -> Outcome {
        request.answer_check("id", |id| {
            if self.contacts.contains_key(id) {
                Ok(Availability::IN_USE)
            } else {
                Ok(Availability::Available)
            }
        })
    }

    pub(super) fn contact_info(&self, request: &Request<'_>) -> Outcome {
        let id = request.id()?;
        let contact = find(&self.contacts, id)?;
        let record = &contact.record;
        if record.sponsor != request.account && !is_authorised(request.object, record, &[])? {
            record.check_sponsor(request.account)?;
        }

        let link_status = self.is_contact_linked(id).then_some(LinkStatus::Linked);
        let mut data = Node::new("contact:infData").leaf("id", id);
        data = record.add_roid_and_statuses(data, link_status);
        for local in ADDRESS_ELEMENTS {
            data = data.with_all(contact.details.all(local).cloned());
        }
        data = record.add_history(data, None);
        data = record.add_password(data, request.account);
        data = data.with_all(contact.details.all("disclose").cloned());

        let mut reply = Reply::data(data);
        reply.extensions.extend(contact.extension.clone());
        Ok(reply)
    }

    pub(super) fn create_contact(&mut self, request: &Request<'_>) -> Outcome {
        let id = request.id()?;
        let password = initial_password(request.object)?;
        let extension = self.contact_extension(request)?;
        check_postal_types(request.object)?;
        let mut details = Node::new("contact:details");
        change_details(&mut details, request.object)?;
        ensure_free(&self.contacts, id)?;

        let contact = Contact {
            record: self.new_record('C', request.account, password),
            details,
            extension,
        };
        self.contacts.insert(id.to_owned(), contact);
        let data = Node::new("contact:creData")
            .leaf("id", id)
            .leaf("crDate", timestamp(self.now));
        Ok(Reply::data(data))
    }

    pub(super) fn update_contact(&mut self, request: &Request<'_>) -> Outcome {
        let id = request.id()?;
        let mut contact = find(&self.contacts, id)?.clone();
        contact.record.update(request, self.now)?;
        for change in request.object.all("chg") {
            change_details(&mut contact.details, change)?;
        }
        self.contacts.insert(id.to_owned(), contact);
        Ok(Reply::success())
    }

    pub(super) fn delete_contact(&mut self, request: &Request<'_>) -> Outcome {
        let id = request.id()?;
        let record = &find(&self.contacts, id)?.record;
        record.check_permitted(request.account, Transform::Delete)?;
        if self.is_contact_linked(id) {
            return Err(refuse(
                ResultCode::ASSOCIATION_PROHIBITS,
                "a domain uses the contact",
            ));
        }
        self.contacts.remove(id);
        Ok(Reply::success())
    }

    fn is_contact_linked(&self, id: &str) -> bool {
        self.domains
            .values()
            .any(|domain| domain.contacts.ids().any(|used| used == id))
    }

    /// Checks the extension that the policy demands in a create, and returns its `infData`.
    fn contact_extension(&self, request: &Request<'_>) -> Result<Option<Node>, Refusal> {
        let Some(rules) = &self.policy.contact_extension else {
            return Ok(None);
        };
        let extension = request.extension(&rules.namespace);
        let kind = extension.and_then(|extension| extension.children.first());
        let kind = required(kind, &format!("the extension {}", rules.namespace))?;
        let Some(required_fields) = rules.kinds.get(&kind.local) else {
            let reason = format!("a contact's kind is {}", list(rules.kinds.keys(), "or"));
            return Err(refuse(ResultCode::VALUE_SYNTAX_ERROR, reason));
        };
        for field in required_fields {
            required(kind.at(field), field)?;
        }
        Ok(Some(
            Node::named(&rules.namespace, "infData").with(kind.clone()),
        ))
    }
}

fn check_postal_types(create: &Node) -> Result<(), Refusal> {
    let mut addresses = create.all("postalInfo");
    if let Some(first) = addresses.next()
        && let Some(second) = addresses.next()
        && first.get("type") == second.get("type")
    {
        return Err(refuse(
            ResultCode::VALUE_SYNTAX_ERROR,
            "two addresses have the same type",
        ));
    }
    Ok(())
}

/// Replaces the details that a `create` or a `chg` names. An empty element removes its value.
fn change_details(details: &mut Node, change: &Node) -> Result<(), Refusal> {
    for new in &change.children {
        if !ADDRESS_ELEMENTS.contains(&new.local.as_str()) && new.local != "disclose" {
            continue;
        }
        let is_replaced = |old: &Node| old.local == new.local && old.get("type") == new.get("type");
        let position = details.children.iter().position(is_replaced);
        let old = position.map(|index| details.children.remove(index));
        if new.local == "postalInfo" {
            details.children.push(merge_postal_info(old.as_ref(), new)?);
        } else if !is_empty(new) {
            details.children.push(new.clone());
        }
    }
    let email = required(details.value("email"), "email")?;
    if !email.contains('@') {
        return Err(refuse(
            ResultCode::VALUE_SYNTAX_ERROR,
            "an e-mail address has an @",
        ));
    }
    Ok(())
}

/// Completes a `postalInfo` with the parts that it leaves unchanged, and checks the result.
fn merge_postal_info(old: Option<&Node>, new: &Node) -> Result<Node, Refusal> {
    let mut merged = new.clone();
    merged.children.clear();
    for local in ["name", "org", "addr"] {
        let old_part = old.and_then(|old| old.at(local));
        if let Some(part) = new.at(local).or(old_part)
            && !is_empty(part)
        {
            merged.children.push(part.clone());
        }
    }
    if merged.at("name").is_none() || merged.at("addr").is_none() {
        return Err(missing("the name or the address"));
    }
    let is_ascii = fields::flatten(&merged)
        .iter()
        .all(|(_, value)| value.is_ascii());
    if merged.get("type") == Some("int") && !is_ascii {
        return Err(refuse(
            ResultCode::VALUE_SYNTAX_ERROR,
            "an address of the type int is in ASCII",
        ));
    }
    Ok(merged)
}

fn is_empty(element: &Node) -> bool {
    element.text.is_empty() && element.children.is_empty()
}
