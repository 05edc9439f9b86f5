//! Writes out the frames of a plan, and sends nothing.

use std::collections::BTreeSet;

use crate::epp::client::{SessionContext, Transcript};
use crate::epp::plan::{Action, Plan, Step, TestCase};
use crate::epp::protocol::{Node, commands, mask, message};
use crate::report::Coverage;
use crate::support::limits::Limits;
use crate::support::words::{duration, list, printable};

/// The frames in order, with secrets masked, and a comment on each step.
pub(crate) fn dry_run(plan: &Plan) -> String {
    let mut printer = Printer {
        plan,
        context: SessionContext::new(plan.timeout, Limits::default(), Transcript::default()),
        logged_in: BTreeSet::new(),
        text: String::new(),
    };
    for case in &plan.cases {
        printer.print_case(case);
    }
    printer.text
}

struct Printer<'a> {
    plan: &'a Plan,
    /// Gives the commands their ids.
    context: SessionContext,
    /// The actors that would be logged in at this point.
    logged_in: BTreeSet<usize>,
    text: String,
}

impl Printer<'_> {
    fn print_case(&mut self, case: &TestCase) {
        if let Some(Coverage::Inapplicable(reason) | Coverage::Unable(reason)) = &case.skip {
            self.print(case, &format!("skipped: {reason}"), Vec::new());
            return;
        }
        for (number, step) in case.steps.iter().enumerate() {
            let mut comment = self.plan.describe(number, step);
            if let Action::Send(exchange) = &step.action {
                comment += &format!(", expecting {}", list(&exchange.expectation.codes, "or"));
            }
            let messages = self.messages(step);
            self.print(case, &comment, messages);
        }
        for awaited in &case.awaited {
            let subject = self.plan.probes.subject(&awaited.check);
            let comment = format!("then wait up to {} for {subject}", duration(awaited.within));
            self.print(case, &comment, Vec::new());
        }
    }

    /// What the runner would send for a step.
    fn messages(&mut self, step: &Step) -> Vec<Node> {
        let actor = step.actor;
        match &step.action {
            Action::Login(new_password) => {
                self.logged_in.insert(actor);
                vec![self.login(actor, new_password.as_deref())]
            }
            Action::Logout => {
                let messages = self.after_login(actor, commands::logout());
                self.logged_in.remove(&actor);
                messages
            }
            Action::Send(exchange) => self.after_login(actor, exchange.command.clone()),
            Action::KeepAlive(_) => self.after_login(actor, Node::new("hello")),
            Action::Compare(comparison) => {
                let session = |actor| {
                    [
                        self.login(actor, None),
                        comparison.info.clone(),
                        commands::logout(),
                    ]
                };
                [session(actor), session(comparison.gateway)].concat()
            }
            Action::Connect | Action::Offers(_) | Action::Verify(_) | Action::Locate(_) => {
                Vec::new()
            }
        }
    }

    /// The message, with a login before it if the actor needs one.
    fn after_login(&mut self, actor: usize, message: Node) -> Vec<Node> {
        let needs_login = self.logged_in.insert(actor);
        if needs_login {
            vec![self.login(actor, None), message]
        } else {
            vec![message]
        }
    }

    fn login(&self, actor: usize, new_password: Option<&str>) -> Node {
        let actor = &self.plan.actors[actor];
        actor.login(&actor.password, new_password, None)
    }

    fn print(&mut self, case: &TestCase, comment: &str, messages: Vec<Node>) {
        self.text += &format!("# {}, {}\n", case.id, printable(comment));
        for mut message in messages {
            if message.local == "command" {
                message = message.leaf("clTRID", self.context.next_transaction_id());
            }
            for line in mask::frame(&message::document(message)).lines() {
                self.text += &printable(line);
                self.text.push('\n');
            }
        }
        self.text.push('\n');
    }
}
