//! The step that compares a gateway with the TLD's server.

use super::steps::all_of;
use super::{Halt, Runner};
use crate::epp::expectation::Expectation;
use crate::epp::failure::Failure;
use crate::epp::plan::Presence;
use crate::epp::protocol::message::Response;
use crate::epp::protocol::{Node, fields, wire_name};
use crate::report::catalogue::epp::*;
use crate::words::clip;

impl Runner<'_> {
    /// `actors` are those of the TLD's server and of the gateway.
    pub(super) fn compare(
        &mut self,
        actors: [usize; 2],
        info: &Node,
        expected: &Presence,
    ) -> Result<(), Halt> {
        let mut ask = |actor: usize| -> Result<Response, Failure> {
            let response = self
                .send(actor, info.clone())
                .and_then(|response| self.logout(actor).map(|()| response));
            response.map_err(|failure| Failure {
                message: format!("{}: {}", self.plan.actors[actor].name, failure.message),
                ..failure
            })
        };
        let (tld, gateway) = (ask(actors[0])?, ask(actors[1])?);
        if tld.code != gateway.code {
            let [tld, gateway] = [tld, gateway].map(|response| {
                format!(
                    "{} ({})",
                    response.code,
                    clip(&self.wire.secrets.scrub(&response.reason()))
                )
            });
            return Err(Failure::new(
                &INFO_DIFFERS,
                format!("the result is {tld} at the TLD's server, but {gateway} at the gateway"),
            )
            .into());
        }
        let codes: &[u16] = match expected {
            Presence::Present(_) => &[1000],
            Presence::Deleted if self.last_answer.0 == 1001 => &[2303, 1000],
            Presence::Absent | Presence::Deleted => &[2303],
        };
        Expectation::codes(codes).check_code(&tld, &self.wire.secrets)?;
        if tld.code != 1000 {
            return Ok(());
        }
        if tld
            .node
            .at("resData")
            .is_none_or(|data| data.children.is_empty())
        {
            return Err(Failure::new(
                &FRAME_INVALID,
                "the info response of the TLD's server has no resData to compare",
            )
            .into());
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
        let unwanted = if let Presence::Present(hosts) = expected {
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
}

/// What two servers must agree on. Where a schema's file lies is a hint to the parser, and no data.
fn data(response: &Response) -> Node {
    let mut data = response.data();
    data.walk(&mut |node| {
        node.attributes
            .retain(|(name, _)| !name.starts_with("xsi:"))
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
