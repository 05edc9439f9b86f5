//! Creates the objects that a suite's cases expect, and gives the inputs that name them.

mod objects;
mod records;
mod values;

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::Icann;
use super::case::Work;
use super::inputs::CaseInputs;
use crate::Error;
use crate::epp::client::route::Route;
use crate::epp::client::{Actor, Client, Failure, SessionContext, Transcript};
use crate::epp::config::connection::Connection;
use crate::epp::config::tls::{self, ClientKeys};
use crate::epp::config::{RunOptions, nodes};
use crate::epp::protocol::commands::{self, Command, domain};
use crate::epp::protocol::message::Response;
use crate::epp::protocol::{HOST, HostModel, Node, ResultCode, is_host_name, wire_name};
use crate::epp::suites::Suite;
use crate::support::limits::Limits;
use crate::support::settings::Settings;
use crate::support::words::quote;
use objects::{Creation, FIRST_ACCOUNT, SECOND_ACCOUNT};
use values::{EXPIRY_KEY, Names};

/// The prefix whose second account serves a suite that has none under its own.
const COMMON_PREFIX: &str = "Epp";
const SECOND_LOGIN_KEYS: [&str; 2] = ["LoginId2", "LoginPwd2"];

/// A preparation whose inputs have been checked. Nothing has been sent yet.
pub(crate) struct Preparation {
    suite: Icann,
    /// The inputs for the run. Their expiry date is a placeholder until the domain exists.
    settings: Settings,
    actors: [Actor; 2],
    host_model: HostModel,
    creations: Vec<Creation>,
    /// The `info` on the domain that is to be renewed.
    expiry_query: Node,
    timeout: Duration,
    limits: Limits,
}

pub(super) fn declare_keys(settings: &mut Settings, prefix: &str) {
    settings.declare(prefix, &SECOND_LOGIN_KEYS);
    settings.declare(prefix, &tls::CLIENT_KEYS.map(|key| format!("{key}2")));
}

impl Preparation {
    pub fn new(
        suite: Icann,
        mut settings: Settings,
        tld: &str,
        options: &RunOptions,
    ) -> Result<Self, Error> {
        let names = Names::fresh(&read_tld(tld)?);
        let nodes = nodes::read(&mut settings);
        let server = Connection::read(&mut settings, suite.prefix(), &nodes, options);
        let first = server.actor("", &nodes);
        let second = second_account(&mut settings, suite, &server, &nodes, options);
        let mut inputs = CaseInputs {
            settings: &mut settings,
            start: suite.prefix().to_owned(),
            suite,
            host_model: server.namespaces.host_model(),
        };
        values::fill(&mut inputs, &names);
        let mut creations = objects::list(&mut inputs, &names);
        for creation in &mut creations {
            creation.command = server.namespaces.adapt(creation.command.clone());
        }
        let info = domain::Info::of(&inputs.name("DomRenew01Name"));

        // Planning the cases finds every fault in their inputs before any object is made.
        let options = RunOptions {
            cases: suite.transform_ids(),
            no_propagation: true,
            ..options.clone()
        };
        let plan = Suite::Icann(suite).plan(settings.clone(), &options)?;
        Ok(Self {
            suite,
            settings,
            actors: [first, second],
            host_model: server.namespaces.host_model(),
            creations,
            expiry_query: server.namespaces.adapt(info.to_node()),
            timeout: plan.timeout,
            limits: options.limits,
        })
    }

    /// Sends the commands, and gives the text of a configuration that is to be saved as `file`.
    /// `on_created` gets a line for each object as soon as it exists.
    pub fn perform(
        mut self,
        file: &Path,
        cancelled: &AtomicBool,
        on_created: &mut dyn FnMut(&str),
    ) -> Result<String, String> {
        let context = SessionContext::new(self.timeout, self.limits, Transcript::default());
        let mut client = Client::new(&self.actors, context);
        let outcome = self.create_all(&mut client, cancelled, on_created);
        client.hang_up();

        let expiry_key = format!("{}{EXPIRY_KEY}", self.suite.prefix());
        self.settings.set(&expiry_key, outcome?.into());
        for key in self.settings.keys() {
            if is_path_key(&key) {
                let is_path = |text: &str| !text.contains("-----BEGIN");
                self.settings.move_paths(&key, file, is_path);
            }
        }
        Ok(format!(
            "# Prepared for one run of: rdecheck epp run --suite {} --config THIS-FILE\n\n{}",
            self.suite.name(),
            self.settings.to_toml()
        ))
    }

    /// Gives the day on which the domain to be renewed expires.
    fn create_all(
        &self,
        client: &mut Client<'_>,
        cancelled: &AtomicBool,
        on_created: &mut dyn FnMut(&str),
    ) -> Result<String, String> {
        // Both log in first, so that a wrong password leaves nothing behind.
        for account in [FIRST_ACCOUNT, SECOND_ACCOUNT] {
            client.ensure_login(account).map_err(explain)?;
        }
        for creation in &self.creations {
            if cancelled.load(Ordering::Relaxed) {
                return Err("interrupted".to_owned());
            }
            let response = self.send(client, creation.account, &creation.command)?;
            let mut line = format!(
                "{}, by {}",
                creation.object, self.actors[creation.account].id
            );
            if response.code != ResultCode::SUCCESS {
                line += " (pending)";
            }
            on_created(&line);
        }
        let response = self.send(client, FIRST_ACCOUNT, &self.expiry_query)?;
        let expiry = domain::InfoData::read(&response).and_then(|data| data.expires);
        expiry
            .map(|time| time.date_naive().to_string())
            .ok_or_else(|| format!("{} gave no exDate", commands::describe(&self.expiry_query)))
    }

    fn send(
        &self,
        client: &mut Client<'_>,
        account: usize,
        command: &Node,
    ) -> Result<Response, String> {
        let step = format!(
            "{}, as {}",
            commands::describe(command),
            self.actors[account].id
        );
        let response = client.send(account, command).map_err(|failure| {
            format!(
                "{step}, got no usable answer and may have taken effect: {}",
                explain(failure)
            )
        })?;
        let Err(failure) = client.expect(&response, &[ResultCode::SUCCESS, ResultCode::PENDING])
        else {
            return Ok(response);
        };
        let mut message = format!("{step}, was refused: {}", failure.message);
        if self.host_model == HostModel::Attributes
            && client
                .greeting(account)
                .is_ok_and(|greeting| greeting.offers(HOST))
        {
            let prefix = self.suite.prefix();
            message += &format!(
                "\nThe server offers host objects. To use them, set {prefix}NsHostUri to {HOST}."
            );
        }
        Err(message)
    }
}

impl Icann {
    /// The cases that change objects.
    fn transform_ids(self) -> Vec<String> {
        self.own_cases()
            .filter(|case| matches!(case.work, Work::Transform(_) | Work::PublishedTransform(_)))
            .map(|case| self.id_of(case))
            .collect()
    }
}

fn read_tld(text: &str) -> Result<String, Error> {
    let tld = wire_name(text.trim().trim_start_matches('.'));
    if !is_host_name(&format!("nic.{tld}")) {
        return Err(Error::usage(format!("--tld {} is not a TLD", quote(text))));
    }
    Ok(tld)
}

/// It uses the first account's certificate unless it has one of its own.
fn second_account(
    settings: &mut Settings,
    suite: Icann,
    server: &Connection,
    nodes: &[Route],
    options: &RunOptions,
) -> Actor {
    let own = suite.prefix();
    let has_account = |prefix: &str| settings.has(&format!("{prefix}LoginId2"));
    let prefix = if !has_account(own) && has_account(COMMON_PREFIX) {
        COMMON_PREFIX
    } else {
        own
    };
    let [id, password] = SECOND_LOGIN_KEYS.map(|name| {
        let key = format!("{prefix}{name}");
        settings.require(&key);
        settings.text(&key).unwrap_or_default()
    });
    let first = server.actor("", nodes);
    if !id.is_empty() && id == first.id {
        let complaint =
            "must be a different registrar from the first, since the cases transfer domains";
        settings.fault(&format!("{prefix}LoginId2"), complaint);
    }
    let mut actor = Actor {
        id,
        password,
        ..first
    };
    let keys = ClientKeys {
        prefix,
        suffix: "2",
    };
    if keys.are_set(settings)
        && let Some(tls) = tls::read_with(settings, own, keys, options)
        && let Some(peer) = &mut actor.peer
    {
        peer.tls = tls;
    }
    actor
}

/// Whether a key of any suite takes paths, since one file may serve several suites.
fn is_path_key(key: &str) -> bool {
    let key = key.to_lowercase().replace(['-', '_'], "");
    ["pem", "pem2", "depositfolder", "depositsecretkey"]
        .iter()
        .any(|end| key.ends_with(end))
}

fn explain(failure: Failure) -> String {
    format!(
        "{}\n{}",
        failure.message,
        failure.help.unwrap_or(failure.rule.remedy)
    )
}
