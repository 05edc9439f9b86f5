//! The step that compares a gateway with the TLD's server.

use super::{Halt, Runner, halt_on};
use crate::epp::client::{Failure, ResultData};
use crate::epp::plan::{Comparison, ExpectedInfo};
use crate::epp::protocol::commands::domain::InfoData;
use crate::epp::protocol::fields::{self, Difference};
use crate::epp::protocol::message::Response;
use crate::epp::protocol::{Node, ResultCode};
use crate::report::{Rule, Severity};
use crate::support::words::clip;

pub(crate) static RULES: &[&Rule] = &[&INFO_DIFFERS, &UPDATE_PENDING, &ALREADY_DELEGATED];

static INFO_DIFFERS: Rule = Rule {
    code: "SRSGW_INFO_DIFFERS",
    severity: Severity::Error,
    statement: "The TLD's server and the gateway answer an info command with the same result code, resData and extension.",
    source: "ICANN RST EPP §1.6.2",
    remedy: "Make the gateway answer a create, update or other change only after the TLD's registry has applied it.",
    cases: &[],
};

static UPDATE_PENDING: Rule = Rule {
    code: "SRSGW_UPDATE_PENDING",
    severity: Severity::Warning,
    statement: "A gateway answers the update of a host or a contact with 1000. The test document is inconsistent: its expected outcome allows 1001, but its steps do not.",
    source: "ICANN RST EPP §52, §53",
    remedy: "Complete the update before answering, since ICANN may go by the steps.",
    cases: &[],
};

static ALREADY_DELEGATED: Rule = Rule {
    code: "EPP_PRECONDITION_FAILED",
    severity: Severity::Error,
    statement: "Before the update, the domain does not have the name servers that are to be added.",
    source: "ICANN RST EPP §43.4",
    remedy: "Use fresh names, or undo what an earlier run did.",
    cases: &[],
};

/// The two responses to one `info`.
struct Answers {
    tld: Response,
    gateway: Response,
}

impl Runner<'_> {
    /// `tld` is the actor of the TLD's server.
    pub(super) fn compare(&mut self, tld: usize, comparison: &Comparison) -> Result<(), Halt> {
        let Comparison {
            info,
            gateway,
            expected,
        } = comparison;
        let was_pending = self.last_code == Some(ResultCode::PENDING);
        if matches!(expected, ExpectedInfo::Updated) && was_pending {
            let message =
                "the update was answered with 1001, but the test document's steps require 1000";
            self.client
                .context
                .flaws
                .push(Failure::new(&UPDATE_PENDING, message));
        }
        let mut answers = self.ask_both(tld, *gateway, info)?;
        // A registry may give a domain a new password when it has been transferred.
        if answers.both_refuse_password()
            && let Some(plain) = without_password(info)
        {
            answers = self.ask_both(tld, *gateway, &plain)?;
        }
        self.check_same_code(&answers)?;

        let codes: &[ResultCode] = match expected {
            ExpectedInfo::Present | ExpectedInfo::NotDelegatedTo(_) | ExpectedInfo::Updated => {
                &[ResultCode::SUCCESS]
            }
            ExpectedInfo::Deleted if was_pending => {
                &[ResultCode::OBJECT_DOES_NOT_EXIST, ResultCode::SUCCESS]
            }
            ExpectedInfo::Absent | ExpectedInfo::Deleted => &[ResultCode::OBJECT_DOES_NOT_EXIST],
        };
        self.client.expect(&answers.tld, codes)?;
        if answers.tld.code != ResultCode::SUCCESS {
            return Ok(());
        }
        if let Some(data) = ResultData::due_for(info) {
            data.check(&answers.tld)
                .map_err(|failure| self.at_server(tld, failure))?;
            data.check(&answers.gateway)
                .map_err(|failure| self.at_server(*gateway, failure))?;
        }
        let differences = fields::differences(&data(&answers.tld), &data(&answers.gateway));
        let mut failures: Vec<Failure> = differences.iter().map(info_differs).collect();
        if let ExpectedInfo::NotDelegatedTo(hosts) = expected {
            failures.extend(check_not_delegated(&answers.tld, hosts));
        }
        halt_on(failures)
    }

    fn check_same_code(&self, answers: &Answers) -> Result<(), Failure> {
        if answers.tld.code == answers.gateway.code {
            return Ok(());
        }
        let result = |response: &Response| {
            let reason = self.client.context.redactor.scrub(&response.reason());
            format!("{} ({})", response.code, clip(&reason))
        };
        let message = format!(
            "the result is {} at the TLD's server, but {} at the gateway",
            result(&answers.tld),
            result(&answers.gateway)
        );
        Err(Failure::new(&INFO_DIFFERS, message))
    }

    fn ask_both(&mut self, tld: usize, gateway: usize, info: &Node) -> Result<Answers, Failure> {
        Ok(Answers {
            tld: self.ask(tld, info)?,
            gateway: self.ask(gateway, info)?,
        })
    }

    /// Sends `info` in a session of its own.
    fn ask(&mut self, actor: usize, info: &Node) -> Result<Response, Failure> {
        let response = self
            .client
            .send(actor, info)
            .map_err(|failure| self.at_server(actor, failure))?;
        self.client
            .logout(actor)
            .map_err(|failure| self.at_server(actor, failure))?;
        Ok(response)
    }

    /// Adds to a failure which of the two servers it is about.
    fn at_server(&self, actor: usize, failure: Failure) -> Failure {
        Failure {
            message: format!("{}: {}", self.plan.actors[actor].name, failure.message),
            ..failure
        }
    }
}

impl Answers {
    fn both_refuse_password(&self) -> bool {
        let code = self.tld.code;
        code == self.gateway.code
            && matches!(
                code,
                ResultCode::AUTHORIZATION_ERROR | ResultCode::INVALID_AUTH_INFO
            )
    }
}

fn info_differs(difference: &Difference) -> Failure {
    let Difference {
        path,
        values: [at_tld, at_gateway],
    } = difference;
    let at_tld = fields::show(path, at_tld);
    let mut at_gateway = fields::show(path, at_gateway);
    // Two passwords look alike once they are masked.
    if at_gateway == at_tld {
        at_gateway = "another value".to_owned();
    }
    let message =
        format!("{path} is {at_tld} at the TLD's server, but {at_gateway} at the gateway");
    Failure::new(&INFO_DIFFERS, message).field(path)
}

fn check_not_delegated(response: &Response, hosts: &[String]) -> Vec<Failure> {
    let name_servers = InfoData::read(response).map_or(Vec::new(), |domain| domain.name_servers);
    let mut failures = Vec::new();
    for host in hosts.iter().filter(|host| name_servers.contains(host)) {
        let message = format!("the domain has the name server {host} already");
        failures.push(Failure::new(&ALREADY_DELEGATED, message).of_kind("delegated"));
    }
    failures
}

/// The command without its `authInfo`, if it has one.
fn without_password(info: &Node) -> Option<Node> {
    let mut plain = info.clone();
    plain.walk(&mut |node| node.children.retain(|child| child.local != "authInfo"));
    (plain != *info).then_some(plain)
}

/// What two servers must agree on. Where a schema's file lies is a hint to the parser, and no data.
fn data(response: &Response) -> Node {
    let mut data = response.data();
    data.walk(&mut |node| {
        node.attributes.retain(|(name, _)| {
            !matches!(
                &**name,
                "xsi:schemaLocation" | "xsi:noNamespaceSchemaLocation"
            )
        });
        for (name, value) in &mut node.attributes {
            // The name of a type has a prefix, which each server chooses for itself.
            if let ("xsi:type", Some((_, local))) = (&**name, value.split_once(':')) {
                *value = local.to_owned();
            }
        }
    });
    data
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::epp::protocol::{DOMAIN, EPP, message};

    #[test]
    fn prefixes_hints_and_transaction_ids_are_no_difference() {
        let info = |prefix: &str, hint: &str, sponsor: &str| {
            let xml = format!(
                "<epp xmlns='{EPP}' xmlns:xsi='{}'><response><result code='1000'/><resData>\
                 <{prefix}:infData xmlns:{prefix}='{DOMAIN}' {hint}><{prefix}:clID>{sponsor}</{prefix}:clID>\
                 </{prefix}:infData></resData><trID><svTRID>{prefix}-1</svTRID></trID></response></epp>",
                crate::xml::XSI
            );
            let parsed = message::parse(xml.as_bytes(), &Default::default()).unwrap();
            data(&Response::read(parsed.message().unwrap()).unwrap())
        };
        let tld = info("a", "", "one");
        let hint = format!("xsi:schemaLocation='{DOMAIN} domain-1.0.xsd'");
        assert!(fields::differences(&tld, &info("b", &hint, " one\n")).is_empty());
        assert_eq!(
            fields::differences(&tld, &info("b", &hint, "One"))[0].path,
            "resData/infData/clID"
        );
    }
}
