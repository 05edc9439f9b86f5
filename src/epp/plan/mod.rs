//! Test cases as data: lists of steps, each with an actor, a command and an expectation.

mod captured;
pub(crate) mod expectation;
pub(crate) mod runner;

use std::time::Duration;

pub(crate) use captured::{NOW, months, replace_placeholders};
use expectation::Expectation;

use crate::epp::client::route::Address;
use crate::epp::client::{Actor, ResultData};
use crate::epp::config::Remark;
use crate::epp::probe::{Check, Probes};
use crate::epp::protocol::{Node, ResultCode, commands};
use crate::report::Coverage;
use crate::support::words::duration;

/// A suite with its inputs filled in. It is plain data: the runner performs it, a dry run prints
/// it, and the examiner holds a client to it.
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

#[derive(Default)]
pub(crate) struct TestCase {
    pub id: String,
    /// Why it does not run.
    pub skip: Option<Coverage>,
    /// Why it cannot pass although it runs.
    pub shortfall: Option<Coverage>,
    pub steps: Vec<Step>,
    /// Whether one actor's failure leaves the other actors' steps to run.
    pub has_independent_actors: bool,
    /// What must come true after the steps, each within its time.
    pub awaited: Vec<Awaited>,
    pub remarks: Vec<Remark>,
    /// The optional section that it belongs to, which a client under examination may leave out whole.
    pub optional_section: Option<String>,
}

/// A change that must show in DNS or Whois.
pub(crate) struct Awaited {
    pub check: Check,
    /// The time that it may take, from the answer to the last command.
    pub within: Duration,
}

#[derive(Clone)]
pub(crate) struct Step {
    /// An index into the plan's actors.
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
    /// A claim on DNS or Whois must hold at this moment.
    Verify(Check),
    Compare(Comparison),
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

/// The same `info` at the TLD's server and at a gateway, whose answers must agree. The step's own
/// actor is that of the TLD's server.
#[derive(Clone)]
pub(crate) struct Comparison {
    pub info: Node,
    /// The gateway's actor.
    pub gateway: usize,
    pub expected: ExpectedInfo,
}

/// What `info` must say of an object.
#[derive(Clone)]
pub(crate) enum ExpectedInfo {
    Absent,
    Present,
    /// It exists, and is not delegated to any of these hosts.
    NotDelegatedTo(Vec<String>),
    /// It exists, and its update should have been answered 1000.
    Updated,
    /// Absent; or, if the delete was answered 1001, perhaps still there.
    Deleted,
}

/// Addresses that the RIRs must place in a country.
#[derive(Clone)]
pub(crate) struct Location {
    pub addresses: Vec<Address>,
    pub country: String,
    pub rirs: Vec<RirServer>,
}

#[derive(Clone)]
pub(crate) struct RirServer {
    pub name: &'static str,
    pub whois: Address,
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
            codes: codes.to_vec(),
            ..Expectation::default()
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
            Self::Compare(comparison) => {
                format!("compare {}", commands::describe(&comparison.info))
            }
            Self::Locate(_) => "ask the RIRs".to_owned(),
        }
    }
}

impl Plan {
    /// Such as `step 2: domain create one.example, as ClientY`.
    pub fn describe(&self, number: usize, step: &Step) -> String {
        let mut words = format!(
            "step {}: {}",
            number + 1,
            step.action.describe(&self.probes)
        );
        let has_one_actor = !matches!(
            step.action,
            Action::Verify(_) | Action::Compare(_) | Action::Locate(_)
        );
        if has_one_actor
            && self.actors.len() > 1
            && let Some(actor) = self.actors.get(step.actor)
            && !actor.name.is_empty()
        {
            words += &format!(" {}", actor.name);
        }
        words
    }
}
