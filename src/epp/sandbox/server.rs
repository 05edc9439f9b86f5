//! The sandbox's EPP server: one session per connection.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::Sender;
use std::thread::sleep;
use std::time::{Duration, Instant};

use chrono::Utc;
use openssl::ssl::SslAcceptor;

use super::faults::{Fault, Mischief, View};
use super::handshake;
use super::listen::PATIENCE;
use super::registry::{Outcome, Registry, Reply, refuse, required, respond, stamp};
use super::state::State;
use crate::epp::protocol::ResultCode;
use crate::epp::protocol::frame::{self, FrameError};
use crate::epp::protocol::message::{self, Response, service_uris};
use crate::epp::protocol::{CONTACT, DOMAIN, DeadlineStream, HOST, Node, commands};

const IDLE: Duration = Duration::from_secs(3600);
const MOST_FAILED_LOGINS: u8 = 3;

/// Numbers connections and responses.
static SERIAL: AtomicU64 = AtomicU64::new(1);

/// What a client did. It is told before the client has its answer, so events are in order.
pub(crate) struct Event {
    pub connection: u64,
    pub at: Instant,
    pub activity: Activity,
}

pub(crate) enum Activity {
    /// With the cause. No session came about.
    FailedHandshake(String),
    Connected,
    Hello,
    Command(Box<Sent>),
    Closed,
}

/// A command as the sandbox received and answered it.
pub(crate) struct Sent {
    /// The one that was logged in, or that this command logged in.
    pub account: Option<String>,
    /// Empty, if the frame was no command.
    pub command: Node,
    pub response: Response,
    /// The extensions that it is the first to use, and that the login did not name.
    pub unnamed_extensions: BTreeSet<String>,
}

#[derive(Clone)]
pub(super) struct Server {
    pub state: Arc<State>,
    pub acceptor: SslAcceptor,
    pub is_gateway: bool,
    pub events: Option<Sender<Event>>,
}

struct Session<'s> {
    server: &'s Server,
    number: u64,
    account: Option<String>,
    /// The extensions that the client has named or used. Responses hold no others.
    extensions: Vec<String>,
    failed_logins: u8,
}

impl Server {
    pub fn serve(&self, stream: DeadlineStream) -> io::Result<()> {
        let number = SERIAL.fetch_add(1, Relaxed);
        let mut stream = self.acceptor.accept(stream).map_err(|error| {
            let cause = handshake::cause(&error);
            self.tell(number, Activity::FailedHandshake(cause.clone()));
            io::Error::other(format!("a TLS handshake failed: {cause}"))
        })?;
        let mut session = Session {
            server: self,
            number,
            account: None,
            extensions: Vec::new(),
            failed_logins: 0,
        };
        session.tell(Activity::Connected);
        let (mut answer, mut mischief) = self.greeting();
        loop {
            let is_last = Response::read(&answer).is_ok_and(|response| {
                response.code == ResultCode::SESSION_ENDED || response.code.is_fatal()
            });
            stream.get_mut().allow(IDLE);
            if !send(&mut stream, answer, mischief)?
                || (is_last && mischief != Some(Mischief::Stall))
            {
                break;
            }
            (answer, mischief) = match frame::read(&mut stream, self.state.limits.frame_size) {
                Ok(bytes) => session.answer(&bytes),
                Err(FrameError::Length(_)) => (
                    session.conclude(
                        Node::default(),
                        Err(refuse(2500, "the frame's length is out of range")),
                    ),
                    None,
                ),
                Err(_) => break,
            };
        }
        stream.get_mut().allow(PATIENCE);
        let _ = stream.shutdown();
        Ok(())
    }

    fn tell(&self, connection: u64, activity: Activity) {
        // An examiner that has finished no longer listens.
        let _ = self.events.as_ref().map(|events| {
            events.send(Event {
                connection,
                at: Instant::now(),
                activity,
            })
        });
    }

    fn objects(&self) -> &'static [&'static str] {
        if self.state.current().policy.host_attributes {
            &[DOMAIN, CONTACT]
        } else {
            &[DOMAIN, CONTACT, HOST]
        }
    }

    fn greeting(&self) -> (Node, Option<Mischief>) {
        let (policy, mischief) = (
            Arc::clone(&self.state.current().policy),
            self.state.mischief("greeting"),
        );
        if let Some(Mischief::Code(code)) = mischief {
            return (
                respond(
                    Ok(Reply::code(code)),
                    &policy,
                    None,
                    SERIAL.fetch_add(1, Relaxed),
                ),
                None,
            );
        }
        let entry = |uri: &&str| match uri
            .rsplit([':', '/'])
            .next()
            .filter(|_| policy.greeting_names_schemas)
        {
            Some(schema) => format!("{uri} {schema}.xsd"),
            None => uri.to_string(),
        };
        let extensions = if self.state.has(&Fault::HideExtensions) {
            Vec::new()
        } else {
            policy.extension_uris()
        };
        let menu = Node::new("svcMenu")
            .leaf("version", "1.0")
            .leaf("lang", "en")
            .leaves("objURI", self.objects().iter().map(entry));
        let menu = menu.with_all(
            Node::new("svcExtension")
                .leaves("extURI", extensions.iter().map(entry))
                .unless_empty(),
        );
        let only = |outer: &str, inner: &str| Node::new(outer).with(Node::new(inner));
        let statement = Node::new("statement").with_all([
            only("purpose", "prov"),
            only("recipient", "ours"),
            only("retention", "none"),
        ]);
        let name = if self.is_gateway {
            "rdecheck sandbox gateway"
        } else {
            "rdecheck sandbox"
        };
        let greeting = Node::new("greeting")
            .leaf("svID", name)
            .leaf("svDate", stamp(Utc::now()))
            .with(menu);
        (
            greeting.with(Node::new("dcp").with(only("access", "all")).with(statement)),
            mischief,
        )
    }
}

impl Session<'_> {
    fn answer(&mut self, bytes: &[u8]) -> (Node, Option<Mischief>) {
        let state = &*self.server.state;
        let parsed = message::parse(bytes, &state.limits)
            .and_then(|parsed| Ok((parsed.message()?.clone(), parsed.violations)));
        let (command, violations) = match parsed {
            Ok((message, _)) if message.local == "hello" => {
                self.tell(Activity::Hello);
                return self.server.greeting();
            }
            Ok((message, violations)) if message.local == "command" => {
                (message.without_xsi(), violations)
            }
            Ok(_) => {
                return (
                    self.conclude(
                        Node::default(),
                        Err(refuse(2000, "a client sends hello or a command")),
                    ),
                    None,
                );
            }
            Err(reason) => {
                return (
                    self.conclude(Node::default(), Err(refuse(2001, reason))),
                    None,
                );
            }
        };
        let mischief = state.mischief(&commands::operation(&command));
        let outcome = match (mischief, violations.into_iter().next(), &self.account) {
            (Some(Mischief::Code(code)), _, account) => {
                // A pretended transform has the data of a true one, taken from a copy of the registry.
                let is_query = command.at("check").or(command.at("info")).is_some();
                let data = account
                    .as_ref()
                    .filter(|_| code < 2000 && !is_query)
                    .and_then(|account| {
                        Registry::clone(&state.current())
                            .execute(account, &command)
                            .ok()
                    })
                    .and_then(|reply| reply.data);
                Ok(Reply {
                    data,
                    ..Reply::code(code)
                })
            }
            // A rule that an invalid command breaks says more than "syntax error". It is tried on a copy.
            (_, Some(violation), account) => {
                let trial = account
                    .as_ref()
                    .map(|account| Registry::clone(&state.current()).execute(account, &command));
                Err(trial
                    .and_then(Result::err)
                    .filter(|refusal| matches!(refusal.code, 2000 | 2003..=2005 | 2306))
                    .unwrap_or(refuse(2001, violation)))
            }
            _ => self.execute(&command),
        };
        (self.conclude(command, outcome), mischief)
    }

    fn execute(&mut self, command: &Node) -> Outcome {
        let (state, verb) = (
            &self.server.state,
            required(command.children.first(), "a command")?,
        );
        let account = match (&self.account, &*verb.local) {
            (None, "login") => return self.login(verb),
            (None, _) => return Err(refuse(2002, "log in first")),
            (Some(_), "login") => return Err(refuse(2002, "this session is logged in already")),
            (Some(_), "logout") => return Ok(Reply::code(1500)),
            (Some(account), _) => account,
        };
        let mut reply = match self.server.is_gateway && verb.local == "info" {
            true => Registry::clone(&state.view(View::Gateway)).execute(account, command)?,
            false => state.change(|registry| registry.execute(account, command))?,
        };
        if let Some(data) = reply
            .data
            .as_mut()
            .filter(|_| self.server.is_gateway && state.has(&Fault::GatewayDiverges))
        {
            data.children
                .iter_mut()
                .filter(|field| field.local == "crID")
                .for_each(|field| field.text = "gateway".to_owned());
        }
        Ok(reply)
    }

    fn login(&mut self, login: &Node) -> Outcome {
        let (id, services) = (
            required(login.value("clID"), "clID")?,
            required(login.at("svcs"), "svcs")?,
        );
        let policy = Arc::clone(&self.server.state.current().policy);
        let is_offered = |uri: &&str| {
            self.server.objects().contains(uri) || policy.extension_uris().contains(uri)
        };
        if let Some(uri) = service_uris(services).find(|uri| !is_offered(uri)) {
            let is_object = services
                .all("objURI")
                .any(|object| object.text.starts_with(uri));
            return Err(refuse(
                if is_object { 2307 } else { 2103 },
                format!("{uri} is not offered"),
            ));
        }
        if !login
            .value("options/lang")
            .is_some_and(|language| language.to_lowercase().starts_with("en"))
        {
            return Err(refuse(2102, "the only language is en"));
        }
        if !self.server.state.change(|registry| {
            registry.authenticate(
                id,
                login.value("pw").unwrap_or_default(),
                login.value("newPW"),
            )
        }) {
            self.failed_logins += 1;
            return Err(refuse(
                if self.failed_logins < MOST_FAILED_LOGINS {
                    2200
                } else {
                    2501
                },
                "the id or the password is wrong",
            ));
        }
        (self.account, self.extensions) = (
            Some(id.to_owned()),
            service_uris(services).map(str::to_owned).collect(),
        );
        Ok(Reply::code(1000))
    }

    /// The response to a command, of which any examiner is told first.
    fn conclude(&mut self, command: Node, mut outcome: Outcome) -> Node {
        let unnamed_extensions = commands::unnamed_extensions(&command, &self.extensions);
        if let Ok(reply) = &mut outcome {
            self.extensions.extend(unnamed_extensions.iter().cloned());
            reply
                .extensions
                .retain(|extension| self.extensions.contains(&extension.namespace));
        }
        let code = outcome
            .as_ref()
            .map_or_else(|refusal| refusal.code, |reply| reply.code);
        let node = respond(
            outcome,
            &self.server.state.current().policy,
            command.value("clTRID"),
            SERIAL.fetch_add(1, Relaxed),
        );
        tracing::info!(
            "sandbox: {}: {code}",
            crate::support::words::printable(&commands::describe(&command))
        );
        self.tell(Activity::Command(Box::new(Sent {
            account: self.account.clone(),
            command,
            response: Response {
                code: code.into(),
                node: node.clone(),
            },
            unnamed_extensions,
        })));
        node
    }

    fn tell(&self, activity: Activity) {
        self.server.tell(self.number, activity);
    }
}

impl Drop for Session<'_> {
    fn drop(&mut self) {
        self.tell(Activity::Closed);
    }
}

/// Sends a message, or does the mischief instead. Tells whether the connection stays open.
fn send(
    stream: &mut impl Write,
    mut message: Node,
    mischief: Option<Mischief>,
) -> io::Result<bool> {
    match mischief {
        Some(Mischief::Invalid) => message.children.push(Node::new("surplus")),
        Some(Mischief::WrongId) => {
            message.walk(&mut |node| node.text.extend((node.local == "clTRID").then_some('x')))
        }
        _ => {}
    }
    let bytes = frame::encode(&message::document(message));
    match mischief {
        Some(Mischief::Stall) => {}
        Some(Mischief::Drip) => bytes.chunks(1).try_for_each(|byte| {
            stream
                .write_all(byte)
                .map(|()| sleep(Duration::from_millis(200)))
        })?,
        Some(Mischief::Close) => {
            return stream.write_all(&bytes[..bytes.len() / 2]).map(|()| false);
        }
        Some(Mischief::Oversize) => stream.write_all(&u32::MAX.to_be_bytes())?,
        _ => stream.write_all(&bytes)?,
    }
    Ok(true)
}
