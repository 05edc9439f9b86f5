//! Sends one command, and checks that the response belongs to it.

use super::session::Session;
use super::stream::FRAME_MALFORMED;
use super::{Failure, SessionContext, response};
use crate::epp::protocol::message::{self, Response};
use crate::epp::protocol::{Node, ResultCode, commands};
use crate::report::{Rule, Severity};
use crate::support::words::quote;

pub(super) static RULES: &[&Rule] = &[&EXTENSION_NOT_NAMED, &TRANSACTION_ID];

pub(crate) static EXTENSION_NOT_NAMED: Rule = Rule {
    code: "EPP_EXTENSION_NOT_IN_LOGIN",
    severity: Severity::Warning,
    statement: "A command uses only extensions that the session's login has named.",
    source: "RFC 5730 §2.9.1.1",
    remedy: "Name the extension at login: in EppExtUri-1, EppExtUri-2 and so on, or under extensions in a script. A script's login names only the extensions that the greeting offers.",
    cases: &[],
};

pub(super) static TRANSACTION_ID: Rule = Rule {
    code: "EPP_CLTRID_NOT_ECHOED",
    severity: Severity::Error,
    statement: "A response repeats its command's clTRID.",
    source: "RFC 5730 §2.6",
    remedy: "Copy the command's clTRID into the response's trID.",
    cases: &[],
};

impl Session {
    /// Sends a command with a new `clTRID`. The command itself is not validated.
    pub fn command(
        &mut self,
        command: Node,
        context: &mut SessionContext,
    ) -> Result<Response, Failure> {
        if let Some(services) = command.at("login/svcs") {
            self.services = message::service_uris(services).map(str::to_owned).collect();
        }
        for uri in commands::unnamed_extensions(&command, &self.services) {
            let message =
                format!("the command uses the extension {uri}, which the login did not name");
            context
                .flaws
                .push(Failure::new(&EXTENSION_NOT_NAMED, message));
        }
        context.redactor.learn(&command);
        let id = context.next_transaction_id();
        let xml = message::document(command.leaf("clTRID", &id));
        let response = self.send_xml(&xml, context)?;
        check_transaction_id(&response, &id, context)?;
        Ok(response)
    }

    /// Sends a text exactly as it is, well-formed or not, and reads the response.
    pub fn send_xml(
        &mut self,
        xml: &str,
        context: &mut SessionContext,
    ) -> Result<Response, Failure> {
        self.stream.send(xml, context)?;
        let message = self.stream.receive(context)?;
        let response = Response::read(&message).map_err(|reason| {
            Failure::new(
                &FRAME_MALFORMED,
                format!("the answer cannot be used: {reason}"),
            )
        })?;
        context
            .flaws
            .extend(response::check_results(&response).err());
        Ok(response)
    }
}

/// A missing id is a flaw. Another id ends the session, since the response is another command's.
fn check_transaction_id(
    response: &Response,
    id: &str,
    context: &mut SessionContext,
) -> Result<(), Failure> {
    match response.client_transaction_id() {
        Some(echo) if echo == id => {}
        Some(echo) => {
            let message = format!("the response has the clTRID {}, not {id}", quote(echo));
            return Err(Failure::new(&TRANSACTION_ID, message));
        }
        // A server that could not parse a command cannot know its id.
        None if response.code == ResultCode::SYNTAX_ERROR => {}
        None => {
            let message = format!("the response lacks the command's clTRID {id}");
            let flaw = Failure::new(&TRANSACTION_ID, message).of_kind("no clTRID");
            context.flaws.push(flaw);
        }
    }
    Ok(())
}
