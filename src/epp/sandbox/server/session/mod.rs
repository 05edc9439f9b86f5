//! One client's session, and the way of each command to the registry.

mod login;

use openssl::x509::X509;

use super::answer::Answer;
use super::{Activity, Role, Server, Transaction, next_serial};
use crate::epp::protocol::message::{self, Parsed, Response};
use crate::epp::protocol::{Node, ResultCode, commands};
use crate::epp::sandbox::registry::{
    Lapse, Outcome, Refusal, Registry, Reply, refuse, required, respond, round_period_down,
};
use crate::epp::sandbox::state::{Fault, ResponseFault, View};
use crate::support::words::printable;

/// The refusals that say more about an invalid command than "syntax error" does.
const MORE_PRECISE_THAN_SYNTAX_ERROR: [ResultCode; 5] = [
    ResultCode::UNKNOWN_COMMAND,
    ResultCode::PARAMETER_MISSING,
    ResultCode::VALUE_RANGE_ERROR,
    ResultCode::VALUE_SYNTAX_ERROR,
    ResultCode::POLICY_ERROR,
];

pub(super) struct Session<'s> {
    server: &'s Server,
    connection: u64,
    /// What the client presented in the handshake.
    certificate: Option<X509>,
    /// The account that is logged in.
    account: Option<String>,
    /// The URIs that the client has named at login or used since. Responses hold no other extensions.
    known_uris: Vec<String>,
    failed_logins: u8,
}

impl<'s> Session<'s> {
    pub fn open(server: &'s Server, connection: u64, certificate: Option<X509>) -> Self {
        server.publish(connection, Activity::Connected);
        Self {
            server,
            connection,
            certificate,
            account: None,
            known_uris: Vec::new(),
            failed_logins: 0,
        }
    }

    /// Answers the XML of one frame.
    pub fn answer(&mut self, bytes: &[u8]) -> Answer {
        let parsed = match self.parse(bytes) {
            Ok(parsed) => parsed,
            Err(reason) => return self.refuse_frame(ResultCode::SYNTAX_ERROR, &reason),
        };
        match parsed.message() {
            Ok(message) if message.local == "hello" => {
                self.server.publish(self.connection, Activity::Hello);
                self.server.greeting()
            }
            Ok(message) if message.local == "command" => {
                self.answer_command(message.clone().without_xsi(), &parsed.violations)
            }
            Ok(_) => self.refuse_frame(
                ResultCode::UNKNOWN_COMMAND,
                "a client must send hello or a command",
            ),
            Err(reason) => self.refuse_frame(ResultCode::SYNTAX_ERROR, &reason),
        }
    }

    fn parse(&self, bytes: &[u8]) -> Result<Parsed, String> {
        let state = &self.server.state;
        let mut parsed = message::parse(bytes, &state.limits)?;
        if !parsed.violations.is_empty() && state.has_fault(&Fault::Lapse(Lapse::FractionalPeriod))
        {
            round_period_down(&mut parsed.root);
            return message::parse(parsed.root.document().as_bytes(), &state.limits);
        }
        Ok(parsed)
    }

    pub fn refuse_frame_length(&mut self) -> Answer {
        self.refuse_frame(
            ResultCode::FAILED_AND_CLOSING,
            "the frame's length is out of range",
        )
    }

    /// Answers a frame that holds no command.
    fn refuse_frame(&mut self, code: ResultCode, reason: &str) -> Answer {
        Answer::without_fault(self.complete(Node::default(), Err(refuse(code, reason))))
    }

    /// `violations` says how the command breaks the schemas.
    fn answer_command(&mut self, command: Node, violations: &[String]) -> Answer {
        let fault = self
            .server
            .state
            .response_fault(&commands::operation(&command));
        let outcome = if let Some(ResponseFault::Code(code)) = fault {
            Ok(self.pretend(&command, code))
        } else if let Some(violation) = violations.first() {
            Err(self.refuse_invalid(&command, violation))
        } else {
            self.execute(&command)
        };
        let message = self.complete(command, outcome);
        Answer { message, fault }
    }

    /// Answers with `code`, and changes nothing. A transform that is said to succeed gets the data
    /// that it would really have had.
    fn pretend(&self, command: &Node, code: ResultCode) -> Reply {
        let mut reply = Reply::code(code);
        let is_query = command.at("check").is_some() || command.at("info").is_some();
        if code.is_success()
            && !is_query
            && let Some(Ok(real)) = self.try_on_copy(command)
        {
            reply.data = real.data;
        }
        reply
    }

    /// Refuses a command that breaks the schemas, with the most precise code that fits.
    fn refuse_invalid(&self, command: &Node, violation: &str) -> Refusal {
        match self.try_on_copy(command) {
            Some(Err(refusal)) if MORE_PRECISE_THAN_SYNTAX_ERROR.contains(&refusal.code) => refusal,
            _ => refuse(ResultCode::SYNTAX_ERROR, violation),
        }
    }

    /// Returns what a command would come to, or `None` before login.
    fn try_on_copy(&self, command: &Node) -> Option<Outcome> {
        let account = self.account.as_ref()?;
        Some(self.server.state.copy().execute(account, command))
    }

    fn execute(&mut self, command: &Node) -> Outcome {
        let verb = required(command.children.first(), "a command")?;
        let Some(account) = &self.account else {
            return match &*verb.local {
                "login" => self.login(verb, command.at("extension")),
                _ => Err(refuse(ResultCode::USE_ERROR, "log in first")),
            };
        };
        let state = &self.server.state;
        let is_gateway = self.server.role == Role::Gateway;
        let mut reply = match &*verb.local {
            "login" => {
                return Err(refuse(
                    ResultCode::USE_ERROR,
                    "this session is logged in already",
                ));
            }
            "logout" => return Ok(Reply::code(ResultCode::SESSION_ENDED)),
            "info" if is_gateway => {
                Registry::clone(&state.view(View::Gateway)).execute(account, command)?
            }
            "info" if !state.lag(View::Primary).is_zero() => {
                Registry::clone(&state.view(View::Primary)).execute(account, command)?
            }
            _ => state.change(|registry| registry.execute(account, command))?,
        };
        if is_gateway && state.has_fault(&Fault::GatewayDiverges) {
            falsify_creator(&mut reply);
        }
        Ok(reply)
    }

    /// Builds the response to a command, logs it, and publishes the transaction.
    fn complete(&mut self, command: Node, mut outcome: Outcome) -> Node {
        let unnamed_extensions = commands::unnamed_extensions(&command, &self.known_uris);
        if let Ok(reply) = &mut outcome {
            self.known_uris.extend(unnamed_extensions.iter().cloned());
            reply
                .extensions
                .retain(|extension| self.known_uris.contains(&extension.namespace));
        }
        let code = match &outcome {
            Ok(reply) => reply.code,
            Err(refusal) => refusal.code,
        };
        let policy = self.server.state.policy();
        let node = respond(outcome, &policy, command.value("clTRID"), next_serial());
        tracing::info!(
            "sandbox: {}: {code}",
            printable(&commands::describe(&command))
        );

        let transaction = Transaction {
            account: self.account.clone(),
            command,
            response: Response {
                code,
                node: node.clone(),
            },
            unnamed_extensions,
        };
        self.server
            .publish(self.connection, Activity::Command(Box::new(transaction)));
        node
    }
}

impl Drop for Session<'_> {
    fn drop(&mut self) {
        self.server.publish(self.connection, Activity::Closed);
    }
}

/// Applies `Fault::GatewayDiverges`.
fn falsify_creator(reply: &mut Reply) {
    let Some(data) = &mut reply.data else {
        return;
    };
    for field in &mut data.children {
        if field.local == "crID" {
            field.text = "gateway".to_owned();
        }
    }
}
