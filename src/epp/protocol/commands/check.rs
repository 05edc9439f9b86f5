//! The `check` command, which is alike for all objects (RFC 5731 to 5733 §3.1.1).

use super::{Command, on_object};
use crate::epp::protocol::Node;
use crate::epp::protocol::message::Response;

/// Asks whether one name or id is available.
pub(crate) enum Check {
    Domain(String),
    Host(String),
    Contact(String),
}

impl Command for Check {
    fn to_node(&self) -> Node {
        on_object(self.object().leaf(self.key_element(), self.key()))
    }
}

impl Check {
    /// The name or id.
    pub fn key(&self) -> &str {
        match self {
            Self::Domain(key) | Self::Host(key) | Self::Contact(key) => key,
        }
    }

    /// The `avail` that a response gives for this name or id, which it may write in another case.
    pub fn availability(&self, response: &Response) -> Option<bool> {
        let namespace = self.object().namespace;
        let answer = response
            .result_data()
            .filter(|data| data.is(&namespace, "chkData"))
            .flat_map(|data| data.all("cd"))
            .filter_map(|answer| answer.at(self.key_element()))
            .find(|key| key.text.eq_ignore_ascii_case(self.key()))?;
        match answer.get("avail")? {
            "1" | "true" => Some(true),
            "0" | "false" => Some(false),
            _ => None,
        }
    }

    fn object(&self) -> Node {
        Node::new(match self {
            Self::Domain(_) => "domain:check",
            Self::Host(_) => "host:check",
            Self::Contact(_) => "contact:check",
        })
    }

    fn key_element(&self) -> &'static str {
        match self {
            Self::Domain(_) | Self::Host(_) => "name",
            Self::Contact(_) => "id",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::epp::protocol::ResultCode;
    use crate::epp::protocol::commands::testing::valid_fields;

    #[test]
    fn only_the_answer_for_the_same_name_and_kind_counts() {
        let answer = |name: &str, avail: &str| {
            Node::new("host:cd").with(Node::new("host:name").attribute("avail", avail).text(name))
        };
        let data = Node::new("host:chkData")
            .with(answer("NS1.EXAMPLE", "true"))
            .with(answer("ns2.example", "0"));
        let response = Response {
            code: ResultCode::SUCCESS,
            node: Node::new("response").with(Node::new("resData").with(data)),
        };
        let host = |name: &str| Check::Host(name.to_owned());
        assert_eq!(host("ns1.example").availability(&response), Some(true));
        assert_eq!(host("ns2.example").availability(&response), Some(false));
        assert_eq!(host("ns3.example").availability(&response), None);
        let domain = Check::Domain("ns1.example".to_owned());
        assert_eq!(domain.availability(&response), None);
        assert_eq!(valid_fields(&domain), ["check/check/name=ns1.example"]);
    }
}
