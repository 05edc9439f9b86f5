//! Contacts (RFC 5733).

use super::auth_info::{initial_password, is_authorised};
use super::contact_details::{ADDRESS_ELEMENTS, change_details, initial_details};
use super::lapse::Lapse;
use super::record::{LinkStatus, Record, Transform};
use super::reply::{Outcome, Refusal, Reply, refuse, required, timestamp};
use super::request::{Availability, Request};
use super::{Registry, ensure_free, find};
use crate::epp::protocol::{Node, ResultCode};
use crate::support::words::list;

#[derive(Clone)]
pub struct Contact {
    pub record: Record,
    /// Its children are the `ADDRESS_ELEMENTS` and `disclose`, as the client sent them.
    pub details: Node,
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
        data = record.add_password(data, request);
        data = data.with_all(contact.details.all("disclose").cloned());

        let mut reply = Reply::data(data);
        reply.extensions.extend(contact.extension.clone());
        Ok(reply)
    }

    pub(super) fn create_contact(&mut self, request: &Request<'_>) -> Outcome {
        let id = request.id()?;
        let password = initial_password(request)?;
        let extension = self.contact_extension(request)?;
        let details = initial_details(request.object, request.rules)?;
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
            change_details(&mut contact.details, change, request.rules)?;
        }
        self.contacts.insert(id.to_owned(), contact);
        Ok(Reply::success())
    }

    pub(super) fn delete_contact(&mut self, request: &Request<'_>) -> Outcome {
        let id = request.id()?;
        let record = &find(&self.contacts, id)?.record;
        record.check_permitted(request.account, Transform::Delete)?;
        if self.is_contact_linked(id) && !request.rules.has(Lapse::DeleteLinked) {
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
            let reason = format!(
                "a contact's kind must be {}",
                list(rules.kinds.keys(), "or")
            );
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
