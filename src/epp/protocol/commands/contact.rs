//! The commands on contacts (RFC 5733 §3).

use super::{Command, on_object};
use crate::epp::protocol::Node;

pub(crate) struct Info {
    pub id: String,
}

pub(crate) struct Create {
    pub id: String,
    pub postal_infos: Vec<PostalInfo>,
    pub voice: Option<String>,
    pub fax: Option<String>,
    pub email: String,
    pub password: String,
}

pub(crate) struct Update {
    pub id: String,
    pub new_email: String,
}

pub(crate) struct Delete {
    pub id: String,
}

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

#[derive(Clone, Copy)]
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
            .leaves("voice", &self.voice)
            .leaves("fax", &self.fax)
            .leaf("email", &self.email)
            .with(Node::new("contact:authInfo").leaf("pw", &self.password));
        on_object(contact)
    }
}

impl Command for Update {
    fn to_node(&self) -> Node {
        let change = Node::new("contact:chg").leaf("email", &self.new_email);
        on_object(
            Node::new("contact:update")
                .leaf("id", &self.id)
                .with(change),
        )
    }
}

impl Command for Delete {
    fn to_node(&self) -> Node {
        on_object(Node::new("contact:delete").leaf("id", &self.id))
    }
}

impl PostalInfo {
    fn to_node(&self) -> Node {
        let form = match self.form {
            PostalForm::International => "int",
            PostalForm::Local => "loc",
        };
        let address = Node::new("contact:addr")
            .leaves("street", &self.streets)
            .leaf("city", &self.city)
            .leaves("sp", &self.province)
            .leaves("pc", &self.postal_code)
            .leaf("cc", &self.country);
        Node::new("contact:postalInfo")
            .attribute("type", form)
            .leaf("name", &self.name)
            .leaves("org", &self.organization)
            .with(address)
    }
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
            voice: Some("+1.5555550100".to_owned()),
            fax: Some("+1.5555550101".to_owned()),
            email: "a@example.net".to_owned(),
            password: "secret".to_owned(),
        };
        let fields = valid_fields(&create);
        assert_eq!(fields.len(), 12);
        assert_eq!(fields[5], "create/create/postalInfo[loc]/addr/sp=Region");
    }
}
