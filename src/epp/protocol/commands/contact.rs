//! The commands on contacts (RFC 5733 §3).

use super::{Command, on_object};
use crate::epp::protocol::message::Response;
use crate::epp::protocol::{CONTACT, Node};

pub(crate) struct Info {
    pub id: String,
}

#[derive(Clone)]
pub(crate) struct Create {
    pub id: String,
    pub postal_infos: Vec<PostalInfo>,
    pub voice: Option<Phone>,
    pub fax: Option<Phone>,
    pub email: String,
    pub password: String,
}

/// What is empty or `None` stays as it is.
#[derive(Default)]
pub(crate) struct Update {
    pub id: String,
    pub add_statuses: Vec<String>,
    pub remove_statuses: Vec<String>,
    pub postal_infos: Vec<PostalInfo>,
    pub voice: Option<Phone>,
    pub fax: Option<Phone>,
    pub email: Option<String>,
}

pub(crate) struct Delete {
    pub id: String,
}

/// A contact as the response to an `info` shows it. A text that is missing is empty.
pub(crate) struct InfoData {
    pub id: String,
    pub statuses: Vec<String>,
    /// Without those of an unknown type.
    pub postal_infos: Vec<PostalInfo>,
    pub voice: Option<Phone>,
    pub fax: Option<Phone>,
    pub email: String,
}

#[derive(Clone)]
pub(crate) struct Phone {
    pub number: String,
    pub extension: Option<String>,
}

#[derive(Clone)]
pub(crate) struct PostalInfo {
    pub form: PostalForm,
    pub name: String,
    pub organization: Option<String>,
    pub streets: Vec<String>,
    pub city: String,
    pub province: Option<String>,
    pub postal_code: Option<String>,
    pub country: String,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum PostalForm {
    /// In ASCII.
    International,
    /// In any script.
    Local,
}

impl Command for Info {
    fn to_node(&self) -> Node {
        on_object(Node::new("contact:info").leaf("id", &self.id))
    }
}

impl Command for Create {
    fn to_node(&self) -> Node {
        let contact = Node::new("contact:create")
            .leaf("id", &self.id)
            .with_all(self.postal_infos.iter().map(PostalInfo::to_node))
            .with_all(phones(self.voice.as_ref(), self.fax.as_ref()))
            .leaf("email", &self.email)
            .with(Node::new("contact:authInfo").leaf("pw", &self.password));
        on_object(contact)
    }
}

impl Command for Update {
    fn to_node(&self) -> Node {
        let added = Node::new("contact:add").with_all(statuses(&self.add_statuses));
        let removed = Node::new("contact:rem").with_all(statuses(&self.remove_statuses));
        let changed = Node::new("contact:chg")
            .with_all(self.postal_infos.iter().map(PostalInfo::to_node))
            .with_all(phones(self.voice.as_ref(), self.fax.as_ref()))
            .leaves("email", &self.email);
        let parts = [added, removed, changed]
            .into_iter()
            .filter_map(Node::unless_empty);
        on_object(
            Node::new("contact:update")
                .leaf("id", &self.id)
                .with_all(parts),
        )
    }
}

impl Command for Delete {
    fn to_node(&self) -> Node {
        on_object(Node::new("contact:delete").leaf("id", &self.id))
    }
}

impl InfoData {
    pub fn read(response: &Response) -> Option<Self> {
        let data = response
            .result_data()
            .find(|data| data.is(CONTACT, "infData"))?;
        let statuses = data.all("status").filter_map(|status| status.get("s"));
        Some(Self {
            id: text_at(data, "id").unwrap_or_default(),
            statuses: statuses.map(str::to_owned).collect(),
            postal_infos: data
                .all("postalInfo")
                .filter_map(PostalInfo::read)
                .collect(),
            voice: data.at("voice").map(Phone::read),
            fax: data.at("fax").map(Phone::read),
            email: text_at(data, "email").unwrap_or_default(),
        })
    }
}

impl From<String> for Phone {
    fn from(number: String) -> Self {
        Self {
            number,
            extension: None,
        }
    }
}

impl Phone {
    fn read(phone: &Node) -> Self {
        Self {
            number: phone.text.clone(),
            extension: phone.get("x").map(str::to_owned),
        }
    }

    fn to_node(&self, name: &str) -> Node {
        let phone = Node::new(name).text(&self.number);
        match &self.extension {
            Some(extension) => phone.attribute("x", extension),
            None => phone,
        }
    }
}

impl PostalForm {
    /// The value of the `type` attribute.
    pub fn name(self) -> &'static str {
        match self {
            Self::International => "int",
            Self::Local => "loc",
        }
    }
}

impl PostalInfo {
    fn read(postal_info: &Node) -> Option<Self> {
        let form = [PostalForm::International, PostalForm::Local]
            .into_iter()
            .find(|form| postal_info.get("type") == Some(form.name()))?;
        let streets = postal_info
            .all("addr")
            .flat_map(|address| address.all("street"));
        Some(Self {
            form,
            name: text_at(postal_info, "name").unwrap_or_default(),
            organization: text_at(postal_info, "org"),
            streets: streets.map(|street| street.text.clone()).collect(),
            city: text_at(postal_info, "addr/city").unwrap_or_default(),
            province: text_at(postal_info, "addr/sp"),
            postal_code: text_at(postal_info, "addr/pc"),
            country: text_at(postal_info, "addr/cc").unwrap_or_default(),
        })
    }

    fn to_node(&self) -> Node {
        let address = Node::new("contact:addr")
            .leaves("street", &self.streets)
            .leaf("city", &self.city)
            .leaves("sp", &self.province)
            .leaves("pc", &self.postal_code)
            .leaf("cc", &self.country);
        Node::new("contact:postalInfo")
            .attribute("type", self.form.name())
            .leaf("name", &self.name)
            .leaves("org", &self.organization)
            .with(address)
    }
}

fn phones(voice: Option<&Phone>, fax: Option<&Phone>) -> impl Iterator<Item = Node> {
    let voice = voice.map(|phone| phone.to_node("contact:voice"));
    let fax = fax.map(|phone| phone.to_node("contact:fax"));
    voice.into_iter().chain(fax)
}

fn statuses(statuses: &[String]) -> impl Iterator<Item = Node> {
    statuses
        .iter()
        .map(|status| Node::new("contact:status").attribute("s", status))
}

fn text_at(node: &Node, path: &str) -> Option<String> {
    node.value(path).map(str::to_owned)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::epp::protocol::commands::testing::valid_fields;

    #[test]
    fn a_create_has_its_optional_parts_in_the_schemas_order() {
        let postal_info = PostalInfo {
            form: PostalForm::Local,
            name: "Hostmaster".to_owned(),
            organization: Some("Example".to_owned()),
            streets: vec!["1 Street".to_owned()],
            city: "City".to_owned(),
            province: Some("Region".to_owned()),
            postal_code: Some("123".to_owned()),
            country: "SE".to_owned(),
        };
        let create = Create {
            id: "contact-1".to_owned(),
            postal_infos: vec![postal_info],
            voice: Some(Phone::from("+1.5555550100".to_owned())),
            fax: Some(Phone::from("+1.5555550101".to_owned())),
            email: "a@example.net".to_owned(),
            password: "secret".to_owned(),
        };
        let fields = valid_fields(&create);
        assert_eq!(fields.len(), 12);
        assert_eq!(fields[5], "create/create/postalInfo[loc]/addr/sp=Region");
    }
}
