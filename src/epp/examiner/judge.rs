//! Judges one command of a client against one step, by meaning.

use chrono::Utc;

use crate::epp::client::Failure;
use crate::epp::plan::expectation::Captured;
use crate::epp::plan::{Action, Plan, Step};
use crate::epp::protocol::ResultCode;
use crate::epp::protocol::mask::Redactor;
use crate::epp::protocol::{EPP, Node, USUAL_PREFIXES, commands, fields};
use crate::epp::sandbox::Sent;
use crate::report::{Rule, Severity};
use crate::support::words::{clip, list};
use crate::xml::date_time;

pub(super) static DEVIATION: Rule = Rule {
    code: "EPP_CLIENT_DEVIATION",
    severity: Severity::Error,
    statement: "Under the examiner, the client sends each step's command with its data, in order, as the right account.",
    source: ".org acceptance criteria §1.6; .ДЕТИ OT&E §1.5",
    remedy: "Correct the client, and start the test again from its first step.",
    cases: &[],
};

/// How a command departs from a step.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Departure {
    /// Least for the step that the client most likely meant.
    distance: usize,
    pub words: String,
    field: Option<String>,
}

const ANOTHER_OPERATION: usize = usize::MAX;

impl Sent {
    /// A login or logout that succeeded and changed nothing, which a client may send at any point.
    pub(super) fn is_housekeeping(&self) -> bool {
        let is_plain_login = self
            .command
            .at("login")
            .is_some_and(|login| login.at("newPW").is_none());
        (is_plain_login && self.response.code == ResultCode::SUCCESS)
            || self.response.code == ResultCode::SESSION_ENDED
    }

    /// `None` if the command is what the step asks for, and has its result.
    pub(super) fn departure(
        &self,
        step: &Step,
        plan: &Plan,
        captured: &Captured,
    ) -> Option<Departure> {
        let (actor, wanted) = (&plan.actors[step.actor], step.action.describe(&plan.probes));
        let of_data = match &step.action {
            Action::Send(exchange) => {
                let accepted = [&exchange.command]
                    .into_iter()
                    .chain(&exchange.alternatives);
                accepted
                    .map(|command| {
                        self.compare(&captured.fill_node(command), &exchange.ignore, &wanted)
                    })
                    .min()
                    .flatten()
            }
            // The sandbox judges the password and the services.
            Action::Login(new) => self.compare(
                &actor.login("", new.as_deref(), None),
                &["pw", "options", "svcs"].map(str::to_owned),
                &wanted,
            ),
            Action::Logout => self.compare(&commands::logout(), &[], &wanted),
            // No command is a connection or a keep-alive.
            _ => self.compare(&Node::new("hello"), &[], &wanted),
        };
        let plain = |words: String| {
            Some(Departure {
                distance: 0,
                words,
                field: None,
            })
        };
        match &self.account {
            _ if of_data.is_some() => of_data,
            Some(account) if *account != actor.id => {
                plain(format!("it must come from {}", actor.id))
            }
            // Before login every command is answered 2002, which a step may expect for another reason.
            None if matches!(step.action, Action::Send(_)) => {
                plain("the client is not logged in".to_owned())
            }
            _ if codes(&step.action).contains(&self.response.code) => None,
            _ => {
                let mut secrets = Redactor::default();
                secrets.learn(&self.command);
                plain(format!(
                    "the registry answered \"{}\"",
                    clip(&secrets.scrub(&self.response.reason()))
                ))
            }
        }
    }

    /// The finding, with all that the .ДЕТИ document asks a registry to tell.
    pub(super) fn deviation(&self, step: &Step, departure: Departure) -> Failure {
        let (time, operation) = (date_time(Utc::now()), commands::operation(&self.command));
        let operation = if operation.is_empty() {
            "an unreadable frame".to_owned()
        } else {
            operation
        };
        let account = self
            .account
            .as_ref()
            .map(|account| format!(" as {account}"))
            .unwrap_or_default();
        let data = fields::flatten(&self.command)
            .into_iter()
            .filter(|(path, _)| path != "clTRID")
            .take(60);
        let data: Vec<String> = data
            .map(|(path, value)| format!("{}={}", short(&path), fields::show(&path, &[value])))
            .collect();
        let (code, expected) = (self.response.code, list(codes(&step.action), "or"));
        let data = if data.is_empty() {
            "none".to_owned()
        } else {
            data.join(", ")
        };
        let message = format!(
            "{}; time {time}; operation {operation}{account}; result code {code}, expected code {expected}; data used: {data}",
            departure.words
        );
        Failure {
            field: departure.field,
            ..Failure::new(&DEVIATION, message)
        }
    }

    fn compare(&self, expected: &Node, ignore: &[String], wanted: &str) -> Option<Departure> {
        if commands::operation(expected) != commands::operation(&self.command) {
            let found = Some(commands::describe(&self.command))
                .filter(|found| !found.is_empty())
                .unwrap_or_else(|| self.response.reason());
            return Some(Departure {
                distance: ANOTHER_OPERATION,
                words: format!("expected {wanted}, got {}", clip(&found)),
                field: None,
            });
        }
        let [expected, found] = [expected, &self.command]
            .map(|command| fields::normalise(without_padding(command, expected), ignore));
        let differences = fields::differences(&expected, &found);
        let words = differences.iter().take(5).map(|difference| {
            let [expected, found] = difference
                .values
                .each_ref()
                .map(|values| fields::show(&difference.path, values));
            format!(
                "{}{} is {}, expected {expected}",
                short(&difference.path),
                if difference.path.ends_with("/period") {
                    " in months"
                } else {
                    ""
                },
                if found == expected {
                    "another value"
                } else {
                    &found
                }
            )
        });
        let words = words.collect::<Vec<String>>().join("; ");
        Some(Departure {
            distance: differences.len(),
            words,
            field: Some(short(&differences.first()?.path).to_owned()),
        })
    }
}

/// A command without what libraries write where they have no value: a phone's empty extension,
/// `urgent="false"`, and in a create the empty elements of a registry's own extension that
/// `expected` lacks.
fn without_padding(command: &Node, expected: &Node) -> Node {
    let (mut command, is_create) = (command.clone(), command.at("create").is_some());
    let is_padding = |node: &Node| {
        let is_own =
            node.namespace != EPP && USUAL_PREFIXES.iter().all(|(_, uri)| *uri != node.namespace);
        is_own
            && *node == Node::named(&node.namespace, &node.local)
            && fields::select(expected, &node.local).is_empty()
    };
    command.walk(&mut |node| {
        node.attributes.retain(|(name, value)| {
            !matches!((&**name, &**value), ("x", "") | ("urgent", "false" | "0"))
        });
        node.children
            .retain(|child| !(is_create && node.local != "extension" && is_padding(child)));
    });
    command
}

fn codes(action: &Action) -> &[ResultCode] {
    match action {
        Action::Send(exchange) => &exchange.expectation.codes,
        Action::Logout => &[ResultCode::SESSION_ENDED],
        _ => &[ResultCode::SUCCESS],
    }
}

/// A path without the command's own elements, as in `create/create/id`.
fn short(path: &str) -> &str {
    match path.splitn(3, '/').collect::<Vec<&str>>()[..] {
        [verb, object, rest] if verb == object => rest,
        _ => path,
    }
}
