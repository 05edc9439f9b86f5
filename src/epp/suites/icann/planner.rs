//! Makes the plan of one of ICANN's suites from its inputs.

use std::time::Duration;

use super::case::{BuildTransform, Work};
use super::inputs::CaseInputs;
use super::transform::{Inapplicable, Publication, Transform};
use super::{Entry, Icann, services};
use crate::Error;
use crate::epp::client::Actor;
use crate::epp::client::route::Route;
use crate::epp::config::connection::Connection;
use crate::epp::config::{Conditions, Remark, RunOptions, nodes};
use crate::epp::plan::{Action, Awaited, Comparison, Plan, Step, TestCase};
use crate::epp::probe::{Check, Claim};
use crate::epp::suites::no_such_case;
use crate::report::Coverage;
use crate::support::settings::Settings;

/// The actor at the server under test.
pub(super) const MAIN_ACTOR: usize = 0;
/// In `srsgw`, the actor at the TLD's own server.
const TLD_ACTOR: usize = 1;

/// What the cases of a run are planned from. A fault in the inputs is noted in the settings, and
/// planning goes on, so that the user learns of all faults at once.
pub(super) struct Planner<'a> {
    pub suite: Icann,
    pub settings: &'a mut Settings,
    pub options: &'a RunOptions,
    /// The server under test.
    pub server: Connection,
    pub nodes: Vec<Route>,
    /// A case may add actors of its own.
    pub actors: Vec<Actor>,
    /// The user's wait for DNS and Whois, which counts if it is shorter than the document's.
    wait: Option<Duration>,
}

impl Icann {
    pub(in crate::epp::suites) fn plan(
        self,
        settings: &mut Settings,
        options: &RunOptions,
    ) -> Result<Plan, Error> {
        let entries = self.choose(options)?;
        let nodes = nodes::read(settings);
        let Conditions {
            timeout,
            mut probes,
            remarks,
        } = Conditions::read(settings, options);
        let wait = settings.duration(services::WAIT_KEY);
        let server = self.read_server(settings, &nodes, options);

        let is_gateway = self == Self::Srsgw;
        let name = if is_gateway { "at the gateway" } else { "" };
        let mut actors = vec![server.actor(name, &nodes)];
        let is_transform = |entry: &Entry| {
            matches!(
                entry.case.work,
                Work::Transform(_) | Work::PublishedTransform(_)
            )
        };
        if is_gateway && entries.iter().any(is_transform) {
            let tld = Self::Tldsrs.read_server(settings, &nodes, options);
            actors.push(tld.actor("at the TLD's server", &nodes));
        }

        let mut planner = Planner {
            suite: self,
            settings,
            options,
            server,
            nodes,
            actors,
            wait,
        };
        let mut cases: Vec<TestCase> = entries.iter().map(|entry| planner.case(entry)).collect();
        if let Some(first) = cases.iter_mut().find(|case| case.skip.is_none()) {
            first.remarks.extend(remarks);
        }
        services::read(&mut planner, &cases, &mut probes);
        Ok(Plan {
            suite: self.name().to_owned(),
            actors: planner.actors,
            cases,
            is_sequence: false,
            timeout,
            time_limit: None,
            probes,
        })
    }

    /// The cases that are to run, in the suite's order.
    fn choose(self, options: &RunOptions) -> Result<Vec<Entry>, Error> {
        let mut entries = self.entries();
        for wanted in &options.cases {
            if !entries
                .iter()
                .any(|entry| entry.id.eq_ignore_ascii_case(wanted))
            {
                let ids = entries.iter().map(|entry| &*entry.id);
                return Err(no_such_case(wanted, self.name(), ids));
            }
        }
        entries.retain(|entry| self.is_chosen(entry, options));
        Ok(entries)
    }

    /// An "A" variant runs if it is named, or in place of its case under `--no-propagation`.
    fn is_chosen(self, entry: &Entry, options: &RunOptions) -> bool {
        let is_named = |id: &str| {
            options
                .cases
                .iter()
                .any(|wanted| wanted.eq_ignore_ascii_case(id))
        };
        let is_wanted = options.cases.is_empty() || is_named(&self.id_of(entry.case));
        let is_replaced = options.no_propagation && self.has_variant(entry.case);
        if entry.is_variant {
            is_named(&entry.id) || (is_wanted && is_replaced)
        } else {
            is_wanted && !is_replaced
        }
    }

    fn read_server(
        self,
        settings: &mut Settings,
        nodes: &[Route],
        options: &RunOptions,
    ) -> Connection {
        let prefix = self.prefix();
        settings.require(&format!("{prefix}LoginId"));
        settings.require(&format!("{prefix}LoginPwd"));
        Connection::read(settings, prefix, nodes, options)
    }
}

impl Planner<'_> {
    fn case(&mut self, entry: &Entry) -> TestCase {
        let mut case = match &entry.case.work {
            Work::Transform(build) | Work::PublishedTransform(build) => {
                self.transform(*build, entry)
            }
            Work::Session(own) | Work::Lookup(own) => (own.plan)(self),
        };
        case.id.clone_from(&entry.id);
        case
    }

    fn transform(&mut self, build: BuildTransform, entry: &Entry) -> TestCase {
        let mut inputs = CaseInputs {
            settings: self.settings,
            start: format!("{}{}", self.suite.prefix(), entry.case.name),
            suite: self.suite,
            host_model: self.server.namespaces.host_model(),
        };
        let mut case = TestCase::default();
        match build(&mut inputs) {
            Err(Inapplicable(reason)) => case.skip = Some(Coverage::Inapplicable(reason)),
            Ok(transform) if self.suite == Icann::Srsgw => {
                case.steps = self.compared_session(&transform)
            }
            Ok(transform) => {
                if let Some(publication) = &transform.publication
                    && !entry.is_variant
                {
                    self.watch(publication, &mut case);
                }
                case.steps.extend(self.session(&transform));
            }
        }
        case
    }

    /// The transform's commands, between a login and a logout.
    fn session(&self, transform: &Transform) -> Vec<Step> {
        let mut steps = vec![Step::new(MAIN_ACTOR, Action::Login(None))];
        for request in &transform.requests {
            let command = self.server.namespaces.adapt(request.command.clone());
            steps.push(Step::new(MAIN_ACTOR, Action::send(command, request.codes)));
        }
        steps.push(Step::new(MAIN_ACTOR, Action::Logout));
        steps
    }

    /// The session at the gateway, with both servers compared before it and after it.
    fn compared_session(&self, transform: &Transform) -> Vec<Step> {
        let compare = |expected| {
            let comparison = Comparison {
                info: self.server.namespaces.adapt(transform.info.clone()),
                gateway: MAIN_ACTOR,
                expected,
            };
            Step::new(TLD_ACTOR, Action::Compare(comparison))
        };
        let mut steps = vec![compare(transform.info_before.clone())];
        steps.extend(self.session(transform));
        steps.push(compare(transform.info_after.clone()));
        steps
    }

    /// Has a case look at DNS and Whois before its commands, and wait for them afterwards.
    fn watch(&self, publication: &Publication, case: &mut TestCase) {
        // The document of `tldsrs` does not look at DNS.
        let applies = |claim: &&Claim| self.suite != Icann::Tldsrs || !claim.needs_dns();
        if self.options.no_propagation {
            if publication.before.iter().any(|claim| applies(&claim)) {
                let reason = "the commands succeeded, but DNS and Whois were not checked (--no-propagation), and this suite cannot pass without them";
                case.shortfall = Some(Coverage::Unable(reason.to_owned()));
            }
            return;
        }
        let check = |claim: &Claim| Check {
            domain: publication.domain.clone(),
            claim: claim.clone(),
        };
        for claim in publication.before.iter().filter(applies) {
            case.steps
                .push(Step::new(MAIN_ACTOR, Action::Verify(check(claim))));
        }
        let documented = publication.within;
        let within = self.wait.map_or(documented, |wait| wait.min(documented));
        for claim in publication.after.iter().filter(applies) {
            case.awaited.push(Awaited {
                check: check(claim),
                within,
            });
        }
        if within < documented && !case.awaited.is_empty() {
            case.remarks
                .push(Remark::shortened("wait", Some(documented), within));
        }
    }
}
