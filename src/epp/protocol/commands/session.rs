//! The greeting, login and logout (RFC 5730 §2.4, §2.9.1).

use super::Command;
use crate::epp::protocol::message::{extension_uris, object_uris};
use crate::epp::protocol::{LOGIN_SECURITY, Node};

/// Stands in `<pw>` for a password that is in the extension (RFC 8807 §3.2).
const PASSWORD_IN_EXTENSION: &str = "[LOGIN-SECURITY]";

/// What a server offers.
#[derive(Debug, Default)]
pub(crate) struct Greeting {
    /// A faulty greeting may have no menu.
    pub menu: Option<ServiceMenu>,
    pub node: Node,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct ServiceMenu {
    pub languages: Vec<String>,
    pub objects: Vec<String>,
    pub extensions: Vec<String>,
}

pub(crate) struct Login<'a> {
    pub id: &'a str,
    pub password: &'a str,
    pub new_password: Option<&'a str>,
    pub language: &'a str,
    pub objects: &'a [String],
    pub extensions: &'a [String],
}

impl Greeting {
    /// Gives nothing for any other message.
    pub fn read(message: &Node) -> Option<Self> {
        if message.local != "greeting" {
            return None;
        }
        let menu = message.at("svcMenu").map(|menu| ServiceMenu {
            languages: menu.all("lang").map(|lang| lang.text.clone()).collect(),
            objects: object_uris(menu).map(str::to_owned).collect(),
            extensions: extension_uris(menu).map(str::to_owned).collect(),
        });
        Some(Self {
            menu,
            node: message.clone(),
        })
    }

    pub fn offers(&self, uri: &str) -> bool {
        self.menu.as_ref().is_some_and(|menu| menu.offers(uri))
    }
}

impl ServiceMenu {
    pub fn offers(&self, uri: &str) -> bool {
        let mut uris = self.objects.iter().chain(&self.extensions);
        uris.any(|offered| offered == uri)
    }

    /// English if the server has it, and otherwise its first language.
    pub fn preferred_language(&self) -> Option<&str> {
        let english = self.languages.iter().find(|tag| tag.starts_with("en"));
        english.or(self.languages.first()).map(String::as_str)
    }
}

impl Login<'_> {
    /// The command with its password in the extension of RFC 8807.
    pub fn with_login_security(&self) -> Node {
        let extension = Node::named(LOGIN_SECURITY, "loginSec").leaf("pw", self.password);
        let login = Login {
            password: PASSWORD_IN_EXTENSION,
            ..*self
        };
        login.with_extensions(vec![extension])
    }
}

impl Command for Login<'_> {
    fn to_node(&self) -> Node {
        let options = Node::new("options")
            .leaf("version", "1.0")
            .leaf("lang", self.language);
        let extensions = Node::new("svcExtension").leaves("extURI", self.extensions);
        let services = Node::new("svcs")
            .leaves("objURI", self.objects)
            .with_all(extensions.unless_empty());
        let login = Node::new("login")
            .leaf("clID", self.id)
            .leaf("pw", self.password)
            .leaves("newPW", self.new_password)
            .with(options)
            .with(services);
        Node::new("command").with(login)
    }
}

pub(crate) fn logout() -> Node {
    Node::new("command").with(Node::new("logout"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::epp::protocol::commands::testing::valid_fields;
    use crate::epp::protocol::{DOMAIN, HOST, RGP};

    #[test]
    fn a_login_without_extensions_has_no_empty_list_of_them() {
        let login = Login {
            id: "registrar",
            password: "old-secret",
            new_password: Some("new-secret"),
            language: "en",
            objects: &["urn:example:a".to_owned()],
            extensions: &[],
        };
        assert_eq!(
            valid_fields(&login),
            [
                "login/clID=registrar",
                "login/pw=old-secret",
                "login/newPW=new-secret",
                "login/options/version=1.0",
                "login/options/lang=en",
                "login/svcs/objURI=urn:example:a"
            ]
        );
    }

    #[test]
    fn a_greeting_gives_its_services_and_prefers_english() {
        let menu = Node::new("svcMenu")
            .leaves("lang", ["fr", "en-GB"])
            .leaf("objURI", DOMAIN)
            .with(Node::new("svcExtension").leaf("extURI", format!("{RGP} rgp-1.0.xsd")));
        let greeting = Greeting::read(&Node::new("greeting").with(menu)).unwrap();
        assert_eq!(
            [DOMAIN, RGP, HOST].map(|uri| greeting.offers(uri)),
            [true, true, false]
        );
        assert_eq!(greeting.menu.unwrap().preferred_language(), Some("en-GB"));
        assert!(Greeting::read(&Node::new("response")).is_none());
    }
}
