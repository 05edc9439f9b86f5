//! Gives a new registry its accounts and objects, by running a script's seeds as commands.

use chrono::{TimeDelta, Utc};

use super::registry::{Registry, respond};
use crate::epp::config::Policy;
use crate::epp::plan::Action;
use crate::epp::plan::expectation::Captured;
use crate::epp::protocol::message::Response;
use crate::epp::protocol::{HOST, Node, commands};
use crate::epp::suites::script::{Data, Script};

pub(super) struct Seeded {
    pub registry: Registry,
    /// The values that the seeds captured from their responses.
    pub captured: Captured,
}

/// The error says which seed is wrong, or was refused.
pub(super) fn seed(script: &Script, data: &Data<'_>, policy: Policy) -> Result<Seeded, String> {
    let passwords = data
        .accounts
        .iter()
        .map(|account| (account.id.clone(), account.password.clone()))
        .collect();
    let mut registry = Registry::new(policy, passwords);
    let mut captured = Captured::default();
    let mut captured_names = Vec::new();
    for (index, seed) in script.seeds.iter().enumerate() {
        let in_seed = |words| script.seed_fault(index, words);
        let step = data
            .step(seed, &mut captured_names)
            .map_err(|fault| in_seed(fault.into()))?;
        let Action::Send(exchange) = step.action else {
            return Err(format!("{} cannot be a seed", seed.send));
        };
        let mut command = captured.fill_node(&exchange.command);
        if registry.policy.host_attributes {
            if is_host_command(&command) {
                continue;
            }
            use_host_attributes(&mut command);
        }
        registry.advance(Utc::now() - TimeDelta::days(seed.days_ago.into()));
        let response =
            execute(&mut registry, &data.accounts[step.actor].id, &command).map_err(in_seed)?;
        let failures = exchange.expectation.check_fields(&response, &mut captured);
        if let Some(failure) = failures.first() {
            return Err(in_seed(failure.message.clone()));
        }
    }
    Ok(Seeded { registry, captured })
}

pub(super) fn execute(
    registry: &mut Registry,
    account: &str,
    command: &Node,
) -> Result<Response, String> {
    let outcome = registry.execute(account, command);
    let response = Response::read(&respond(outcome, &registry.policy, None, 0))?;
    if !response.is_success() {
        let seed = commands::describe(command);
        return Err(format!(
            "the seed \"{seed}\" is refused: {}",
            response.reason()
        ));
    }
    Ok(response)
}

fn is_host_command(command: &Node) -> bool {
    let object = commands::verb(command).and_then(|(_, object)| object);
    object.is_some_and(|object| object.namespace == HOST)
}

/// Rewrites a command's name servers for a registry that has no host objects.
fn use_host_attributes(command: &mut Node) {
    command.walk(&mut |node| {
        if node.local == "hostObj" {
            *node = Node::new("domain:hostAttr").leaf("hostName", &node.text);
        }
    });
}
