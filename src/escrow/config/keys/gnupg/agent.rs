//! Has gpg-agent decrypt a session key or sign a digest, one operation at a time.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use sequoia_openpgp::Cert;
use sequoia_openpgp::crypto::mem::Protected;
use sequoia_openpgp::types::HashAlgorithm;

use super::assuan::{Answer, Connection, Request};
use super::refusal::Refusal;
use super::{keyring, programs, sexp};
use crate::Error;
use crate::escrow::config::keys::{Passphrases, PublicKey};
use crate::support::progress::Progress;

/// The variables that tell the agent's prompt where to appear.
const PROMPT_ENVIRONMENT: &[&str] = &[
    "TERM",
    "DISPLAY",
    "XAUTHORITY",
    "WAYLAND_DISPLAY",
    "DBUS_SESSION_BUS_ADDRESS",
    "PINENTRY_USER_DATA",
];

/// One run's use of gpg-agent. Nothing is started until a key in GnuPG is named.
pub(crate) struct Agent {
    passphrases: Passphrases,
    progress: Arc<Progress>,
    socket: OnceLock<Result<PathBuf, Error>>,
    /// It is locked throughout an operation, so that parallel jobs open one prompt at most.
    history: Mutex<History>,
    /// The first error that kept a deposit from being opened.
    failure: OnceLock<Error>,
}

#[derive(Default)]
struct History {
    /// By keygrip. Such a key is not tried again, since a card counts wrong PINs.
    refusals: HashMap<String, Error>,
    /// A deposit may be opened twice, and a card may want a touch for each operation.
    answers: HashMap<Operation, Option<Answer>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Operation {
    keygrip: String,
    input: Input,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Input {
    Ciphertext(Vec<u8>),
    Digest(HashAlgorithm, Vec<u8>),
}

/// A key whose secret gpg-agent holds, or reaches on a card.
#[derive(Clone)]
pub(crate) struct AgentKey {
    pub public: PublicKey,
    keygrip: String,
    is_on_card: bool,
    agent: Arc<Agent>,
}

/// The result of the secret operation on a ciphertext.
pub(crate) struct Decrypted {
    pub value: Protected,
    /// A card removes RSA's padding itself.
    pub is_padded: bool,
}

impl Agent {
    pub fn new(passphrases: Passphrases, progress: &Arc<Progress>) -> Arc<Self> {
        Arc::new(Self {
            passphrases,
            progress: Arc::clone(progress),
            socket: OnceLock::new(),
            history: Mutex::default(),
            failure: OnceLock::new(),
        })
    }

    /// The keys of a certificate whose secrets the agent has. None of them is unlocked yet.
    pub fn keys_of(self: &Arc<Self>, cert: &Cert) -> Result<Vec<AgentKey>, Error> {
        let failed = |refusal: Refusal| Error::system(refusal.to_string());
        let mut keygrips = keyring::keygrips(cert)?;
        let mut connection = self.connect().map_err(failed)?;
        let mut keys = Vec::new();
        for key in cert.keys() {
            let Some(keygrip) = keygrips.remove(&key.key().fingerprint()) else {
                continue;
            };
            let answer = match connection.command(&format!("KEYINFO {keygrip}")) {
                Err(Refusal::NoSuchKey) => continue,
                other => other.map_err(failed)?,
            };
            let on_token = format!("KEYINFO {keygrip} T ");
            keys.push(AgentKey {
                public: key.key().clone(),
                keygrip,
                is_on_card: answer.status.iter().any(|line| line.starts_with(&on_token)),
                agent: Arc::clone(self),
            });
        }
        Ok(keys)
    }

    /// Keeps an error for the end of the run, and refuses all further operations.
    pub fn fail(&self, error: Error) {
        // An interrupted run ends as such, although it has cut the agent short.
        if !self.progress.is_cancelled() {
            self.failure.get_or_init(|| error);
        }
    }

    /// The error that was kept, if any.
    pub fn check(&self) -> Result<(), Error> {
        self.failure.get().cloned().map_or(Ok(()), Err)
    }

    fn connect(&self) -> Result<Connection<'_>, Refusal> {
        let socket = self.socket.get_or_init(programs::agent_socket).clone()?;
        Connection::open(&socket, &self.progress)
    }
}

impl AgentKey {
    /// `ciphertext` comes from [`sexp::ciphertext`]. `None` means that the ciphertext is at fault.
    pub fn decrypt(&self, ciphertext: Vec<u8>) -> Result<Option<Decrypted>, Error> {
        let Some(answer) = self.perform(Input::Ciphertext(ciphertext))? else {
            return Ok(None);
        };
        let value = sexp::value(&answer.data, "value")
            .ok_or_else(|| self.error("gpg-agent's answer contains no value"))?;
        Ok(Some(Decrypted {
            value: value.into(),
            is_padded: !answer.status.iter().any(|line| line == "PADDING 0"),
        }))
    }

    /// The signature of a digest, as an S-expression.
    pub fn sign(&self, algorithm: HashAlgorithm, digest: &[u8]) -> Result<Protected, Error> {
        let answer = self.perform(Input::Digest(algorithm, digest.to_vec()))?;
        let signature = answer.map(|answer| answer.data);
        signature.ok_or_else(|| self.error(Refusal::BadCiphertext))
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        let fingerprint = self.public.fingerprint().to_hex();
        Error::system(format!("key {fingerprint} in GnuPG: {cause}"))
    }

    fn perform(&self, input: Input) -> Result<Option<Answer>, Error> {
        let history = self.agent.history.lock();
        let mut history = history.unwrap_or_else(PoisonError::into_inner);
        self.agent.check()?;
        if let Some(error) = history.refusals.get(&self.keygrip) {
            return Err(error.clone());
        }
        let operation = Operation {
            keygrip: self.keygrip.clone(),
            input,
        };
        if let Some(answer) = history.answers.get(&operation) {
            return Ok(answer.clone());
        }
        let answer = match self.try_passphrases(&operation.input) {
            Ok(answer) => Some(answer),
            Err(Refusal::BadCiphertext) => None,
            Err(refusal) => {
                let error = self.error(&refusal);
                // Whoever cancels one prompt does not want the next key's.
                if matches!(refusal, Refusal::Cancelled) {
                    self.agent.fail(error.clone());
                }
                history.refusals.insert(operation.keygrip, error.clone());
                return Err(error);
            }
        };
        history.answers.insert(operation, answer.clone());
        Ok(answer)
    }

    /// Tries the passphrase as given, and then without stray spaces. A card gets one attempt.
    fn try_passphrases(&self, input: &Input) -> Result<Answer, Refusal> {
        let given = self.agent.passphrases.given.as_deref();
        let given = given.filter(|passphrase| !passphrase.is_empty());
        let trimmed = given.map(str::trim);
        match self.ask(input, given) {
            Err(Refusal::WrongPassphrase) if trimmed != given && !self.is_on_card => {
                self.ask(input, trimmed)
            }
            outcome => outcome,
        }
    }

    fn ask(&self, input: &Input, passphrase: Option<&str>) -> Result<Answer, Refusal> {
        let mut connection = self.agent.connect()?;
        let may_prompt = passphrase.is_none() && self.agent.passphrases.ask.is_some();
        // The lock keeps the progress bar from drawing over the prompt.
        let _terminal = may_prompt.then(|| std::io::stderr().lock());
        if may_prompt {
            self.prepare_prompt(&mut connection)?;
        } else if passphrase.is_some() {
            let refused = "gpg-agent does not accept a passphrase from rdecheck; remove no-allow-loopback-pinentry from gpg-agent.conf, or give no passphrase";
            connection
                .command("OPTION pinentry-mode=loopback")
                .map_err(|_| Refusal::Other(refused.to_owned()))?;
        } else {
            connection.command("OPTION pinentry-mode=error")?;
        }
        connection.command(&format!("SETKEY {}", self.keygrip))?;
        match input {
            Input::Ciphertext(ciphertext) => connection.request(&Request {
                command: "PKDECRYPT",
                ciphertext: Some(ciphertext),
                passphrase,
            }),
            Input::Digest(algorithm, digest) => {
                let digest = data_encoding::HEXUPPER.encode(digest);
                connection.command(&format!("SETHASH {} {digest}", u8::from(*algorithm)))?;
                connection.request(&Request {
                    command: "PKSIGN",
                    ciphertext: None,
                    passphrase,
                })
            }
        }
    }

    /// Tells the agent where to prompt, and with what words.
    fn prepare_prompt(&self, connection: &mut Connection<'_>) -> Result<(), Refusal> {
        connection.wait_without_limit();
        let terminal = programs::terminal().map(|name| format!("ttyname={name}"));
        let variables = PROMPT_ENVIRONMENT
            .iter()
            .filter_map(|name| Some(format!("putenv={name}={}", std::env::var(name).ok()?)));
        for option in terminal.into_iter().chain(variables) {
            if !option.contains(char::is_control) {
                connection.command(&format!("OPTION {option}"))?;
            }
        }
        let fingerprint = self.public.fingerprint().to_hex();
        let description = format!("rdecheck needs the passphrase of key {fingerprint}.");
        connection.command(&format!("SETKEYDESC {}", description.replace(' ', "+")))?;
        Ok(())
    }
}
