//! Judges a client's command against one step: its data, its account and its result.

use chrono::Utc;

use super::compare::{describe_table, differences, row, short_path};
use crate::epp::client::Failure;
use crate::epp::plan::expectation::Captured;
use crate::epp::plan::{Action, Plan, Step};
use crate::epp::protocol::mask::Redactor;
use crate::epp::protocol::{Node, ResultCode, commands, fields};
use crate::epp::sandbox::Transaction;
use crate::report::{Difference, Rule, Severity};
use crate::support::words::{clip, list};
use crate::xml::date_time;

pub(super) static DEVIATION: Rule = Rule {
    code: "EPP_CLIENT_DEVIATION",
    severity: Severity::Error,
    statement: "In epp examine, the client sends each step's command in order, with the expected data, from the right account.",
    source: ".org acceptance criteria §1.6; .ДЕТИ OT&E §1.5",
    remedy: "Correct the client, and start the test again from its first step.",
    cases: &[],
};

const SEND_THE_DATA: &str = "Send the expected values, or tell the examiner your own with --set Variables.NAME=VALUE. Then start the test again.";

/// The most fields of a command that a finding lists, and the most rows of its table.
const MAX_FIELDS_SHOWN: usize = 60;

/// How a command deviates from a step.
pub(super) struct Deviation {
    distance: Distance,
    pub message: String,
    /// The first field that differs.
    field: Option<String>,
    /// What was expected, beside what was sent. It is empty if only the result is wrong.
    table: Vec<Difference>,
}

/// How far a command is from a step, nearest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Distance {
    Fulfilled,
    /// Only the account or the result is wrong.
    SameData,
    DifferentFields(usize),
    OtherOperation,
}

impl Deviation {
    /// Returns `None` if the command is what the step asks for, and has the step's result.
    pub fn find(
        transaction: &Transaction,
        step: &Step,
        plan: &Plan,
        captured: &Captured,
    ) -> Option<Self> {
        if let Some(deviation) = Self::in_data(transaction, step, plan, captured) {
            return Some(deviation);
        }
        let expected_account = &plan.actors[step.actor].id;
        let mut table = Vec::new();
        let account_row = || Difference {
            field: "account".to_owned(),
            expected: Some(expected_account.clone()),
            sent: transaction.account.clone(),
        };
        let message = match &transaction.account {
            Some(account) if account != expected_account => {
                table.push(account_row());
                format!("the command must come from {expected_account}")
            }
            // Before login every command is answered 2002, which a step may expect for another reason.
            None if matches!(step.action, Action::Send(_)) => {
                table.push(account_row());
                "the client is not logged in".to_owned()
            }
            _ if expected_codes(&step.action).contains(&transaction.response.code) => return None,
            _ => format!(
                "the registry answered \"{}\"",
                clip(&redacted_reason(transaction))
            ),
        };
        Some(Self {
            distance: Distance::SameData,
            message,
            field: None,
            table,
        })
    }

    /// Of several steps or commands, the client most likely meant the one at the least distance.
    pub fn distance(deviation: Option<&Self>) -> Distance {
        deviation.map_or(Distance::Fulfilled, |deviation| deviation.distance)
    }

    /// Makes the finding, with all that the .ДЕТИ document asks a registry to tell.
    pub fn into_failure(self, transaction: &Transaction, step: &Step) -> Failure {
        let time = date_time(Utc::now());
        let mut operation = commands::operation(&transaction.command);
        if operation.is_empty() {
            operation = "an unreadable frame".to_owned();
        }
        if let Some(account) = &transaction.account {
            operation += &format!(" as {account}");
        }
        let code = transaction.response.code;
        let expected = list(expected_codes(&step.action), "or");
        let data = describe_data(&transaction.command);
        let particulars = [
            format!("time {time}"),
            format!("operation {operation}"),
            format!("result code {code}, expected code {expected}"),
            format!("data used: {data}"),
        ];
        Failure {
            help: self.field.is_some().then_some(SEND_THE_DATA),
            field: self.field,
            differences: self.table.into(),
            particulars: particulars.into(),
            ..Failure::new(&DEVIATION, self.message)
        }
    }

    fn in_data(
        transaction: &Transaction,
        step: &Step,
        plan: &Plan,
        captured: &Captured,
    ) -> Option<Self> {
        let description = step.action.describe(&plan.probes);
        let compare = |expected: &Node, ignored: &[String]| {
            if commands::operation(expected) == commands::operation(&transaction.command) {
                Self::in_fields(expected, &transaction.command, ignored)
            } else {
                Some(Self::other_operation(transaction, &description))
            }
        };
        match &step.action {
            Action::Send(exchange) => {
                let accepted = std::iter::once(&exchange.command).chain(&exchange.alternatives);
                accepted
                    .map(|command| compare(&captured.fill_node(command), &exchange.ignore))
                    .min_by_key(|deviation| Self::distance(deviation.as_ref()))
                    .flatten()
            }
            Action::Login(new_password) => {
                let login = plan.actors[step.actor].login("", new_password.as_deref(), None);
                // The sandbox judges the password and the services.
                compare(&login, &["pw", "options", "svcs"].map(str::to_owned))
            }
            Action::Logout => compare(&commands::logout(), &[]),
            // No command fulfils any other step, such as a connection or a keep-alive.
            _ => compare(&Node::new("hello"), &[]),
        }
    }

    fn other_operation(transaction: &Transaction, expected: &str) -> Self {
        let mut found = commands::describe(&transaction.command);
        if found.is_empty() {
            found = transaction.response.reason();
        }
        Self {
            distance: Distance::OtherOperation,
            message: format!("expected {expected}, got {}", clip(&found)),
            field: None,
            table: vec![Difference {
                field: "command".to_owned(),
                expected: Some(expected.to_owned()),
                sent: Some(clip(&found).into_owned()),
            }],
        }
    }

    fn in_fields(expected: &Node, found: &Node, ignored: &[String]) -> Option<Self> {
        let differences = differences(expected, found, ignored);
        let first = differences.first()?;
        let table: Vec<Difference> = differences.iter().take(MAX_FIELDS_SHOWN).map(row).collect();
        Some(Self {
            distance: Distance::DifferentFields(differences.len()),
            message: describe_table(&table),
            field: Some(short_path(&first.path).to_owned()),
            table,
        })
    }
}

/// Whether it is a login or logout that succeeded and changed nothing. A client may send those at
/// any point.
pub(super) fn is_routine(transaction: &Transaction) -> bool {
    match transaction.response.code {
        ResultCode::SESSION_ENDED => true,
        ResultCode::SUCCESS => {
            let login = transaction.command.at("login");
            login.is_some_and(|login| login.at("newPW").is_none())
        }
        _ => false,
    }
}

fn expected_codes(action: &Action) -> &[ResultCode] {
    match action {
        Action::Send(exchange) => &exchange.expectation.codes,
        Action::Logout => &[ResultCode::SESSION_ENDED],
        _ => &[ResultCode::SUCCESS],
    }
}

/// The registry's reason, without any of the command's passwords that it quotes.
fn redacted_reason(transaction: &Transaction) -> String {
    let mut redactor = Redactor::default();
    redactor.learn(&transaction.command);
    redactor.scrub(&transaction.response.reason())
}

/// Lists a command's fields as `path=value`, with its passwords masked.
fn describe_data(command: &Node) -> String {
    let shown: Vec<String> = fields::flatten(command)
        .into_iter()
        .filter(|(path, _)| path != "clTRID")
        .take(MAX_FIELDS_SHOWN)
        .map(|(path, value)| format!("{}={}", short_path(&path), fields::show(&path, &[value])))
        .collect();
    if shown.is_empty() {
        return "none".to_owned();
    }
    shown.join(", ")
}
