//! Gives a new registry its accounts and objects, by running a script's seeds as commands.

use chrono::{TimeDelta, Utc};

use super::registry::{Registry, respond};
use crate::epp::config::Policy;
use crate::epp::plan::expectation::Captured;
use crate::epp::plan::{Action, Step};
use crate::epp::protocol::message::Response;
use crate::epp::protocol::{HOST, Node, commands};
use crate::epp::suites::script::{Data, Script};

/// Gives the registry, and the values that the seeds capture.
pub(super) fn seed(
    script: &Script,
    data: &Data<'_>,
    policy: Policy,
) -> Result<(Registry, Captured), String> {
    let accounts = data
        .accounts
        .iter()
        .map(|account| (account.id.clone(), account.password.clone()));
    let (mut registry, mut captured, mut names) = (
        Registry::new(policy, accounts),
        Captured::default(),
        Vec::new(),
    );
    for seed in &script.seeds {
        let Step {
            actor,
            action: Action::Send(exchange),
            ..
        } = data.step(seed, &mut names)?
        else {
            return Err(format!("{} cannot be a seed", seed.send));
        };
        let command = captured.fill_node(&exchange.command);
        let Some(command) = (if registry.policy.host_attributes {
            with_host_attributes(command)
        } else {
            Some(command)
        }) else {
            continue;
        };
        registry.advance(Utc::now() - TimeDelta::days(seed.days_ago.into()));
        let outcome = registry.execute(&data.accounts[actor].id, &command);
        let response = Response::read(&respond(outcome, &registry.policy, None, 0))?;
        if !response.is_success() {
            return Err(format!(
                "the seed \"{}\" is refused: {}",
                commands::describe(&command),
                response.reason()
            ));
        }
        exchange
            .expectation
            .check_fields(&response, &mut captured)
            .first()
            .map_or(Ok(()), |failure| Err(failure.message.clone()))?;
    }
    Ok((registry, captured))
}

/// The command for a registry that has no host objects, if there is one.
fn with_host_attributes(mut command: Node) -> Option<Node> {
    command.walk(&mut |node| {
        if node.local == "hostObj" {
            *node = Node::new("domain:hostAttr").leaf("hostName", &node.text);
        }
    });
    let is_for_host = commands::verb(&command)
        .and_then(|(_, object)| object)
        .is_some_and(|object| object.namespace == HOST);
    (!is_for_host).then_some(command)
}
