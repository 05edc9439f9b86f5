//! EPP's test cases: a client that runs them, a registry to rehearse on, and an examiner.
//!
//! Each folder uses only those before it in this order: `protocol`, `client`, `probe`, `config`,
//! `plan`, `suites`, `sandbox`, `examiner`.

pub(crate) mod client;
pub(crate) mod config;
pub(crate) mod examiner;
pub(crate) mod plan;
pub(crate) mod probe;
mod protocol;
pub(crate) mod sandbox;
pub(crate) mod suites;

use crate::report::reference::CaseInfo;
use suites::Suite;

/// The cases of all built-in suites, each with the rules that it can raise.
pub(crate) fn describe_cases() -> Vec<CaseInfo> {
    Suite::built_in()
        .flat_map(|suite| suite.cases(examiner::RULES))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::client::{Client, SessionContext, Transcript};
    use super::config::{self, RunOptions};
    use super::protocol::ResultCode;
    use super::protocol::commands::{Command, domain};
    use super::sandbox::{Options, Sandbox};
    use super::*;
    use crate::support::settings::Settings;

    #[test]
    fn a_client_sends_typed_commands_and_invalid_frames_in_one_session() {
        let suite = Suite::find("rst").unwrap();
        let folder = tempfile::tempdir().unwrap();
        let sandbox = Sandbox::start(
            &suite,
            &mut Settings::empty(),
            folder.path(),
            Options::default(),
        )
        .unwrap();
        let settings = config::load(&[sandbox.config], &[], |_| "Epp").unwrap();
        let plan = suite.plan(settings, &RunOptions::default()).unwrap();
        let context = SessionContext::new(plan.timeout, Default::default(), Transcript::default());
        let mut client = Client::new(&plan.actors, context);
        let info = domain::Info {
            name: "renew.example".to_owned(),
            auth_info: None,
        };

        let response = client.send(0, &info).unwrap();
        let data = domain::InfoData::read(&response).unwrap();
        assert_eq!(data.name_servers, ["ns1.example.net", "ns2.example.net"]);

        let mut invalid = info.to_node();
        invalid.walk(&mut |node| node.children.retain(|child| child.local != "name"));
        assert!(!client.send(0, &invalid).unwrap().is_success());

        let response = client.transact(0, |session, context| session.send_xml("<epp", context));
        assert_eq!(response.unwrap().code, ResultCode::SYNTAX_ERROR);

        client.logout(0).unwrap();
        assert!(client.context.flaws.is_empty());
    }
}
