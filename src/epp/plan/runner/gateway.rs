//! The step that compares a gateway with the TLD's server.

use super::steps::all_of;
use super::{Halt, Runner};
use crate::epp::client::Failure;
use crate::epp::client::rules::*;
use crate::epp::plan::ExpectedInfo;
use crate::epp::plan::expectation::Expectation;
use crate::epp::plan::result_data::ResultData;
use crate::epp::protocol::ResultCode;
use crate::epp::protocol::message::Response;
use crate::epp::protocol::{Node, fields, wire_name};
use crate::support::words::clip;

impl Runner<'_> {
    /// `actors` are those of the TLD's server and of the gateway.
    pub(super) fn compare(
        &mut self,
        actors: [usize; 2],
        info: &Node,
        expected: &ExpectedInfo,
    ) -> Result<(), Halt> {
        if matches!(expected, ExpectedInfo::Updated) && self.last_answer.0 == ResultCode::PENDING {
            self.wire.flaws.push(Failure::new(
                &UPDATE_PENDING,
                "the update was answered 1001, where the document's steps demand 1000",
            ));
        }
        let mut tld = self.ask(actors[0], info)?;
        let mut gateway = self.ask(actors[1], info)?;
        // A registry may give a domain a new password when it has been transferred.
        if let Some(plain) = without_password(info)
            && tld.code == gateway.code
            && matches!(
                tld.code,
                ResultCode::AUTHORIZATION_ERROR | ResultCode::INVALID_AUTH_INFO
            )
        {
            tld = self.ask(actors[0], &plain)?;
            gateway = self.ask(actors[1], &plain)?;
        }
        if tld.code != gateway.code {
            let [tld, gateway] = [tld, gateway].map(|response| {
                format!(
                    "{} ({})",
                    response.code,
                    clip(&self.wire.redactor.scrub(&response.reason()))
                )
            });
            return Err(Failure::new(
                &INFO_DIFFERS,
                format!("the result is {tld} at the TLD's server, but {gateway} at the gateway"),
            )
            .into());
        }
        let codes: &[ResultCode] = match expected {
            ExpectedInfo::Present(_) | ExpectedInfo::Updated => &[ResultCode::SUCCESS],
            ExpectedInfo::Deleted if self.last_answer.0 == ResultCode::PENDING => {
                &[ResultCode::OBJECT_DOES_NOT_EXIST, ResultCode::SUCCESS]
            }
            ExpectedInfo::Absent | ExpectedInfo::Deleted => &[ResultCode::OBJECT_DOES_NOT_EXIST],
        };
        Expectation::codes(codes).check_code(&tld, &self.wire.redactor)?;
        if tld.code != ResultCode::SUCCESS {
            return Ok(());
        }
        if let Some(data) = ResultData::due_for(info) {
            for (actor, response) in actors.into_iter().zip([&tld, &gateway]) {
                data.check(response)
                    .map_err(|failure| self.at_server(actor, failure))?;
            }
        }
        let differences = fields::differences(&data(&tld), &data(&gateway))
            .into_iter()
            .map(|difference| {
                let [tld, gateway] = difference
                    .values
                    .map(|values| fields::show(&difference.path, &values));
                let gateway = if gateway == tld {
                    "another value".to_owned()
                } else {
                    gateway
                };
                Failure::new(
                    &INFO_DIFFERS,
                    format!(
                        "{} is {tld} at the TLD's server, but {gateway} at the gateway",
                        difference.path
                    ),
                )
                .field(&difference.path)
            });
        let delegated: Vec<String> = ["hostObj", "hostName"]
            .iter()
            .flat_map(|path| fields::select(&tld.node, path))
            .map(|host| wire_name(&host))
            .collect();
        let unwanted = if let ExpectedInfo::Present(hosts) = expected {
            &hosts[..]
        } else {
            &[]
        };
        let early = unwanted
            .iter()
            .filter(|host| delegated.contains(host))
            .map(|host| {
                Failure::new(
                    &ALREADY_DELEGATED,
                    format!("the domain has the name server {host} already"),
                )
            });
        all_of(differences.chain(early).collect())
    }

    /// Sends `info` in a session of its own.
    fn ask(&mut self, actor: usize, info: &Node) -> Result<Response, Failure> {
        self.send(actor, info.clone())
            .and_then(|response| self.logout(actor).map(|()| response))
            .map_err(|failure| self.at_server(actor, failure))
    }

    fn at_server(&self, actor: usize, failure: Failure) -> Failure {
        Failure {
            message: format!("{}: {}", self.plan.actors[actor].name, failure.message),
            ..failure
        }
    }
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
        let (tld, hint) = (
            info("a", "", "one"),
            format!("xsi:schemaLocation='{DOMAIN} domain-1.0.xsd'"),
        );
        assert!(fields::differences(&tld, &info("b", &hint, " one\n")).is_empty());
        assert_eq!(
            fields::differences(&tld, &info("b", &hint, "One"))[0].path,
            "resData/infData/clID"
        );
    }
}
