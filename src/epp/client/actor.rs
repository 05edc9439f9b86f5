//! Who talks to which server, and from where.

use super::route::{Address, Route};
use super::tls::Tls;
use crate::epp::protocol::Node;
use crate::epp::protocol::commands::Command;
use crate::epp::protocol::commands::session::{Login, ServiceMenu};

/// An account at a server, used from one node.
#[derive(Clone)]
pub(crate) struct Actor {
    /// What messages call it, where there is more than one.
    pub name: String,
    /// It is `None` only in a run that sends nothing.
    pub peer: Option<Peer>,
    pub id: String,
    pub password: String,
    /// The URIs that the login names.
    pub objects: Vec<String>,
    pub extensions: Vec<String>,
    /// Whether the login leaves out the extensions that the greeting does not offer.
    pub follows_greeting: bool,
}

/// A server, as one node reaches it.
#[derive(Clone)]
pub(crate) struct Peer {
    pub address: Address,
    /// The name for SNI and for the certificate.
    pub name: String,
    pub tls: Tls,
    pub route: Route,
}

impl Actor {
    /// The login command, fitted to the greeting's menu if there is one.
    pub fn login(
        &self,
        password: &str,
        new_password: Option<&str>,
        menu: Option<&ServiceMenu>,
    ) -> Node {
        let mut extensions = self.extensions.clone();
        if self.follows_greeting
            && let Some(menu) = menu
        {
            extensions.retain(|uri| menu.offers(uri));
        }
        let login = Login {
            id: &self.id,
            password,
            new_password,
            language: menu
                .and_then(ServiceMenu::preferred_language)
                .unwrap_or("en"),
            objects: &self.objects,
            extensions: &extensions,
        };
        login.to_node()
    }
}
