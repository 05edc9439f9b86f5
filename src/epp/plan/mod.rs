//! What every suite comes to: cases of steps, each with an actor, a command and an expectation.

pub(crate) mod expectation;
pub(crate) mod result_data;
pub(crate) mod runner;

use std::time::Duration;

use crate::epp::client::Peer;
use crate::epp::client::route::Address;
use crate::epp::plan::expectation::Expectation;
use crate::epp::plan::result_data::ResultData;
use crate::epp::probe::{Check, Probes};
use crate::epp::protocol::ResultCode;
use crate::epp::protocol::{Node, commands};
use crate::report::{Coverage, Rule};
use crate::support::words::duration;

pub(crate) struct Plan {
    pub suite: String,
    pub actors: Vec<Actor>,
    pub cases: Vec<TestCase>,
    /// Whether the cases build on each other: sessions stay open, and a failure blocks the rest.
    pub is_sequence: bool,
    /// The time for one EPP operation.
    pub timeout: Duration,
    /// The time for the whole sequence.
    pub time_limit: Option<Duration>,
    pub probes: Probes,
}

/// An account at a server, used from one node.
#[derive(Clone)]
pub(crate) struct Actor {
    /// What messages call it, where there is more than one.
    pub name: String,
    /// `None` only where nothing is to be sent.
    pub peer: Option<Peer>,
    pub id: String,
    pub password: String,
    pub objects: Vec<String>,
    pub extensions: Vec<String>,
    /// Whether the login leaves out the extensions that the greeting does not offer.
    pub follows_greeting: bool,
}

#[derive(Default)]
pub(crate) struct TestCase {
    pub id: String,
    /// Why it does not run.
    pub skip: Option<Coverage>,
    /// Why it cannot pass although it runs.
    pub shortfall: Option<Coverage>,
    pub steps: Vec<Step>,
    /// Whether one actor's failure leaves the other actors' steps to run.
    pub actors_are_apart: bool,
    /// What must come true after the steps, each within its time.
    pub awaited: Vec<(Check, Duration)>,
    pub remarks: Vec<(&'static Rule, String)>,
    /// The optional section that it belongs to, which a client under examination may leave out whole.
    pub optional_section: Option<String>,
}

#[derive(Clone)]
pub(crate) struct Step {
    pub actor: usize,
    pub action: Action,
    /// Whether a client under examination may leave it out.
    pub is_optional: bool,
}

#[derive(Clone)]
pub(crate) enum Action {
    Connect,
    /// With a new password, if it changes.
    Login(Option<String>),
    Logout,
    /// The actor logs in first, if it has not.
    Send(Exchange),
    KeepAlive(Duration),
    /// The greeting must list these extensions.
    Offers(Vec<String>),
    Verify(Check),
    /// `info` at the actor's server and at that of `other` must agree.
    Compare {
        info: Node,
        other: usize,
        expected: ExpectedInfo,
    },
    Locate(Location),
}

#[derive(Clone, Default)]
pub(crate) struct Exchange {
    pub command: Node,
    pub expectation: Expectation,
    /// Other commands that an examiner accepts in its place; only their result code is checked.
    pub alternatives: Vec<Node>,
    /// The fields that an examiner leaves to the client.
    pub ignore: Vec<String>,
}

/// What `info` must say of an object.
#[derive(Clone)]
pub(crate) enum ExpectedInfo {
    Absent,
    /// It exists, and is not delegated to any of these hosts.
    Present(Vec<String>),
    /// It exists, and its update should have been answered 1000.
    Updated,
    /// Absent; or, if the delete was answered 1001, perhaps still there.
    Deleted,
}

#[derive(Clone)]
pub(crate) struct Location {
    pub addresses: Vec<Address>,
    pub country: String,
    pub rirs: Vec<(&'static str, Address)>,
}

impl Step {
    pub fn new(actor: usize, action: Action) -> Self {
        Self {
            actor,
            action,
            is_optional: false,
        }
    }
}

impl Action {
    pub fn send(command: Node, codes: &[ResultCode]) -> Self {
        let expectation = Expectation {
            data: ResultData::due_for(&command),
            ..Expectation::codes(codes)
        };
        Self::Send(Exchange {
            command,
            expectation,
            ..Exchange::default()
        })
    }

    pub fn describe(&self, probes: &Probes) -> String {
        match self {
            Self::Connect => "connect".to_owned(),
            Self::Login(None) => "login".to_owned(),
            Self::Login(Some(_)) => "login with a new password".to_owned(),
            Self::Logout => "logout".to_owned(),
            Self::Send(exchange) => commands::describe(&exchange.command),
            Self::KeepAlive(time) => format!("keep the session alive for {}", duration(*time)),
            Self::Offers(_) => "read the greeting".to_owned(),
            Self::Verify(check) => format!("look up {}", probes.subject(check)),
            Self::Compare { info, .. } => format!("compare {}", commands::describe(info)),
            Self::Locate(_) => "ask the RIRs".to_owned(),
        }
    }
}

impl Plan {
    /// Such as `step 2: domain create one.example, as ClientY`.
    pub fn describe(&self, number: usize, step: &Step) -> String {
        let has_actor = self.actors.len() > 1
            && !matches!(
                step.action,
                Action::Verify(_) | Action::Compare { .. } | Action::Locate(_)
            );
        let actor = self
            .actors
            .get(step.actor)
            .filter(|actor| has_actor && !actor.name.is_empty())
            .map(|actor| format!(" {}", actor.name));
        format!(
            "step {}: {}{}",
            number + 1,
            step.action.describe(&self.probes),
            actor.unwrap_or_default()
        )
    }
}

impl Actor {
    /// `offered` is the greeting's menu, where there is one.
    pub fn login(
        &self,
        password: &str,
        new_password: Option<&str>,
        offered: Option<&Node>,
    ) -> Node {
        let languages: Vec<&str> = offered
            .into_iter()
            .flat_map(|menu| menu.all("lang"))
            .map(|language| &*language.text)
            .collect();
        let language = languages
            .iter()
            .find(|language| language.starts_with("en"))
            .or(languages.first())
            .copied();
        let is_offered = |uri: &&String| {
            offered.is_none_or(|menu| {
                !self.follows_greeting
                    || crate::epp::protocol::message::service_uris(menu).any(|its| its == *uri)
            })
        };
        let extensions: Vec<String> = self.extensions.iter().filter(is_offered).cloned().collect();
        commands::login(
            &self.id,
            password,
            new_password,
            language.unwrap_or("en"),
            &self.objects,
            &extensions,
        )
    }
}
