//! Writes out the frames of a plan, and sends nothing.

use std::collections::BTreeSet;
use std::fmt::Write;

use crate::epp::client::{SessionContext, Transcript};
use crate::epp::plan::{Action, Plan};
use crate::epp::protocol::{Node, commands, mask, message};
use crate::report::Coverage;
use crate::support::words::{duration, list, printable};

/// The frames in order, with secrets masked, and a comment on each step.
pub(crate) fn dry_run(plan: &Plan) -> String {
    let (mut out, mut wire) = (
        String::new(),
        SessionContext::new(plan.timeout, Default::default(), Transcript::default()),
    );
    let mut logged_in: BTreeSet<usize> = BTreeSet::new();
    let login = |actor: usize, new_password: Option<&str>| {
        plan.actors[actor].login(&plan.actors[actor].password, new_password, None)
    };
    for case in &plan.cases {
        let mut say = |words: String, frames: Vec<Node>| {
            let _ = writeln!(out, "# {}, {}", case.id, printable(&words));
            for frame in frames {
                let frame = if frame.local == "command" {
                    wire.number(frame).0
                } else {
                    frame
                };
                out.extend(
                    mask::frame(&message::document(frame))
                        .lines()
                        .map(|line| format!("{}\n", printable(line))),
                );
            }
            out.push('\n');
        };
        if let Some(Coverage::Inapplicable(reason) | Coverage::Unable(reason)) = &case.skip {
            say(format!("skipped: {reason}"), Vec::new());
            continue;
        }
        for (number, step) in case.steps.iter().enumerate() {
            let (actor, mut words) = (step.actor, plan.describe(number, step));
            let needs_login = matches!(
                step.action,
                Action::Send(_) | Action::Logout | Action::KeepAlive(_)
            ) && logged_in.insert(actor);
            let frames = match &step.action {
                Action::Login(new_password) => {
                    logged_in.insert(actor);
                    vec![login(actor, new_password.as_deref())]
                }
                Action::Logout => {
                    logged_in.remove(&actor);
                    vec![commands::logout()]
                }
                Action::Send(exchange) => {
                    words += &format!(", expecting {}", list(&exchange.expectation.codes, "or"));
                    vec![exchange.command.clone()]
                }
                Action::KeepAlive(_) => vec![Node::new("hello")],
                Action::Compare { info, other, .. } => [actor, *other]
                    .into_iter()
                    .flat_map(|actor| [login(actor, None), info.clone(), commands::logout()])
                    .collect(),
                Action::Connect | Action::Offers(_) | Action::Verify(_) | Action::Locate(_) => {
                    Vec::new()
                }
            };
            say(
                words,
                needs_login
                    .then(|| login(actor, None))
                    .into_iter()
                    .chain(frames)
                    .collect(),
            );
        }
        for (check, allowed) in &case.awaited {
            say(
                format!(
                    "then wait up to {} for {}",
                    duration(*allowed),
                    plan.probes.subject(check)
                ),
                Vec::new(),
            );
        }
    }
    out
}
