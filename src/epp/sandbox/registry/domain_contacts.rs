//! The contacts that a domain names, each in a role (RFC 5731 §3.2.1, §3.2.5).

use std::collections::BTreeSet;

use super::lapse::Lapse;
use super::reply::{Refusal, against_policy, missing, required};
use super::request::Request;
use super::{Registry, find};
use crate::epp::protocol::Node;

/// EPP gives the registrant an element of its own. Here it is one more role.
const REGISTRANT: &str = "registrant";

#[derive(Clone, Default, PartialEq)]
pub(super) struct DomainContacts(BTreeSet<Assignment>);

/// One contact in one role.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Assignment {
    role: String,
    id: String,
}

impl Assignment {
    fn registrant(id: &str) -> Self {
        Self {
            role: REGISTRANT.to_owned(),
            id: id.to_owned(),
        }
    }

    /// Reads a `contact` element.
    fn parse(contact: &Node) -> Result<Self, Refusal> {
        Ok(Self {
            role: required(contact.get("type"), "a contact's type")?.to_owned(),
            id: contact.text.clone(),
        })
    }
}

impl DomainContacts {
    pub fn from_create(create: &Node) -> Result<Self, Refusal> {
        let mut assignments = BTreeSet::new();
        for registrant in create.all(REGISTRANT) {
            assignments.insert(Assignment::registrant(&registrant.text));
        }
        for contact in create.all("contact") {
            assignments.insert(Assignment::parse(contact)?);
        }
        Ok(Self(assignments))
    }

    pub fn update(&mut self, request: &Request<'_>) -> Result<(), Refusal> {
        for contact in request.parts("rem", "contact") {
            if !self.0.remove(&Assignment::parse(contact)?) {
                let reason = format!("the domain lacks the contact {} in that role", contact.text);
                return Err(against_policy(reason));
            }
        }
        for contact in request.parts("add", "contact") {
            if !self.0.insert(Assignment::parse(contact)?) {
                let id = &contact.text;
                let reason = format!("the domain has the contact {id} in that role already");
                return Err(against_policy(reason));
            }
        }
        if let Some(id) = request.object.value("chg/registrant") {
            self.0.retain(|assignment| assignment.role != REGISTRANT);
            // An empty element removes the registrant.
            if !id.is_empty() {
                self.0.insert(Assignment::registrant(id));
            }
        }
        Ok(())
    }

    pub fn ids(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|assignment| assignment.id.as_str())
    }

    /// The elements of an info. The schema has the registrant first.
    pub fn elements(&self) -> Vec<Node> {
        let mut registrants = Vec::new();
        let mut others = Vec::new();
        for Assignment { role, id } in &self.0 {
            if role == REGISTRANT {
                registrants.push(Node::new("domain:registrant").text(id));
            } else {
                others.push(Node::new("domain:contact").attribute("type", role).text(id));
            }
        }
        registrants.extend(others);
        registrants
    }
}

impl Registry {
    /// Checks the contacts that a command leaves a domain with, if they are not the `old` ones.
    ///
    /// A transfer can bring a registrar a domain of the other data model. That domain may stay as
    /// it is, so only a change is held against the model.
    pub(super) fn check_domain_contacts(
        &self,
        contacts: &DomainContacts,
        old: Option<&DomainContacts>,
        request: &Request<'_>,
    ) -> Result<(), Refusal> {
        if old == Some(contacts) {
            return Ok(());
        }
        if !request.rules.has(Lapse::EitherDataModel) {
            self.check_data_model(contacts, old, request.account)?;
        }
        for id in contacts.ids() {
            find(&self.contacts, id)?;
        }
        Ok(())
    }

    fn check_data_model(
        &self,
        contacts: &DomainContacts,
        old: Option<&DomainContacts>,
        account: &str,
    ) -> Result<(), Refusal> {
        if self.policy.has_minimum_data(account) {
            let is_new = |assignment| old.is_none_or(|old| !old.0.contains(assignment));
            if contacts.0.iter().any(is_new) {
                return Err(against_policy("this registrar's domains have no contacts"));
            }
            return Ok(());
        }
        for role in &self.policy.required_contacts {
            if !contacts.0.iter().any(|assignment| assignment.role == *role) {
                return Err(missing(&format!("the {role} contact")));
            }
        }
        Ok(())
    }
}
