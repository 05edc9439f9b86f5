//! Makes the plan of a script from its inputs.

use std::time::Duration;

use super::data::VARIABLES_KEY;
use super::{Data, MOST_ACCOUNTS, Script, account_keys, selection};
use crate::Error;
use crate::epp::client::Actor;
use crate::epp::client::route::Route;
use crate::epp::config::connection::Connection;
use crate::epp::config::{Conditions, Remark, RunOptions, nodes};
use crate::epp::plan::{Action, Plan, TestCase};
use crate::epp::protocol::{CONTACT, DOMAIN, HOST};
use crate::support::settings::{Settings, parse_duration};

const PREFIX: &str = "Epp";
const KEEP_ALIVE_KEY: &str = "KeepAlive";
const TIME_LIMIT_KEY: &str = "TimeLimit";

pub(in crate::epp::suites) fn declare_keys(settings: &mut Settings) {
    Connection::declare_keys(settings, PREFIX);
    settings.declare("", &[VARIABLES_KEY, KEEP_ALIVE_KEY, TIME_LIMIT_KEY]);
    for index in 0..MOST_ACCOUNTS {
        settings.declare("", &account_keys(index));
    }
}

impl Script {
    pub(in crate::epp::suites) fn plan(
        &self,
        settings: &mut Settings,
        options: &RunOptions,
    ) -> Result<Plan, Error> {
        if self.cases.is_empty() {
            return Err(Error::usage(format!(
                "the script {} has no case",
                self.name
            )));
        }
        let nodes = nodes::read(settings);
        let conditions = Conditions::read(settings, options);
        let data = self.data(settings);
        let server = Connection::read(settings, PREFIX, &nodes, options);

        let all_cases = self.test_cases(&data).map_err(|fault| self.error(&fault))?;
        let mut cases = selection::choose(self, all_cases, &options.cases)?;
        for case in &mut cases {
            shorten_keep_alives(case, settings);
        }
        cases[0].remarks.extend(conditions.remarks);
        let time_limit = self.time_limit(settings, &mut cases[0].remarks);
        Ok(Plan {
            suite: self.name.clone(),
            actors: self.actors(&data, &server, &nodes),
            cases,
            is_sequence: true,
            timeout: conditions.timeout,
            time_limit,
            probes: conditions.probes,
        })
    }

    /// An actor for each account. They log in with the script's extensions and the configuration's.
    fn actors(&self, data: &Data<'_>, server: &Connection, nodes: &[Route]) -> Vec<Actor> {
        let own: Vec<String> = self
            .extensions
            .iter()
            .map(|name| data.namespace(name).unwrap_or(name).to_owned())
            .collect();
        let further = server
            .namespaces
            .other_extensions
            .iter()
            .filter(|uri| !own.contains(uri));
        let extensions: Vec<String> = own.iter().chain(further).cloned().collect();
        let actors = data.accounts.iter().map(|account| Actor {
            id: account.id.clone(),
            password: account.password.clone(),
            objects: [DOMAIN, CONTACT, HOST].map(str::to_owned).to_vec(),
            extensions: extensions.clone(),
            follows_greeting: true,
            ..server.actor(&format!("as {}", account.id), nodes)
        });
        actors.collect()
    }

    /// The script's limit, or the configuration's if that is shorter.
    fn time_limit(&self, settings: &mut Settings, remarks: &mut Vec<Remark>) -> Option<Duration> {
        let documented = self
            .time_limit
            .as_deref()
            .and_then(|limit| parse_duration(limit).ok());
        match settings.duration(TIME_LIMIT_KEY) {
            Some(limit) if documented.is_none_or(|documented| limit < documented) => {
                remarks.push(Remark::shortened("time limit", None, limit));
                Some(limit)
            }
            _ => documented,
        }
    }
}

fn shorten_keep_alives(case: &mut TestCase, settings: &mut Settings) {
    for step in &mut case.steps {
        if let Action::KeepAlive(time) = &mut step.action
            && let Some(shorter) = settings.duration(KEEP_ALIVE_KEY)
            && shorter < *time
        {
            case.remarks
                .push(Remark::shortened("keep-alive", Some(*time), shorter));
            *time = shorter;
        }
    }
}
