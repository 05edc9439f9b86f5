//! Checks to whom a message is encrypted, and finds the secret key that opens it.

use sequoia_openpgp::packet::PKESK;

use super::ENCRYPTED_TO;
use super::halt::Halt;
use super::session::{self, Session};
use crate::Error;
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::config::keys::{PublicKey, Secret};
use crate::escrow::config::setup::EnvelopeOptions;
use crate::escrow::envelope::algorithms::{Algorithm, NOT_RFC_4880, unsupported_curve};
use crate::escrow::envelope::file_findings::FileFindings;
use crate::report::Reported::In;
use crate::report::{Rule, Severity};
use crate::support::words::list;

pub(crate) static RULES: &[&Rule] = &[&OTHER_RECIPIENT];

static OTHER_RECIPIENT: Rule = Rule {
    code: "RDE_DECRYPTION_FAILED",
    severity: Severity::Error,
    statement: "The deposit is encrypted to the agent's key.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "Encrypt to the agent's current public key.",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_03)],
};

/// The version of a session key packet in RFC 4880 §5.1.
const RFC_4880_VERSION: u8 = 3;

/// The session key of a message.
pub(super) struct Opened {
    pub session: Session,
    /// The recipient as the report names it, such as `RSA-3072 key 1A2B…`.
    pub recipient: String,
}

/// Checks the recipients and recovers the session key. `packets` must not be empty.
pub(super) fn open_session(
    packets: &[PKESK],
    options: &EnvelopeOptions,
    findings: &mut FileFindings<'_>,
) -> Result<Opened, Halt> {
    let recipients = Recipients { packets, options };
    let recovered = recipients.recover().map_err(|error| {
        let reason = format!("the deposit was not opened: {error}");
        options.gpg_agent.fail(error);
        Halt::Unable(reason)
    })?;
    let main = recipients.main(recovered.as_ref());
    let recipient = main.judge(findings);
    if !options.agent_keys.is_empty() && !main.key.is_some_and(|key| recipients.is_agent(key)) {
        if recipients.may_hide_agent() {
            let reason =
                "the recipient is hidden, and only the agent's secret key can show who it is";
            return Err(Halt::Unable(reason.to_owned()));
        }
        let message = recipients.describe_other_recipient();
        if recovered.is_none() {
            return Err(Halt::Fault(&OTHER_RECIPIENT, message));
        }
        findings.add(&OTHER_RECIPIENT, message);
    }
    match recovered {
        Some(Recovered { session, .. }) => Ok(Opened { session, recipient }),
        None => Err(recipients.why_unopened(&recipient, findings)),
    }
}

/// A message's session key packets, and the keys that we have to compare them with.
struct Recipients<'a> {
    packets: &'a [PKESK],
    options: &'a EnvelopeOptions,
}

/// A session key packet, and its key if we know it.
#[derive(Clone, Copy)]
struct Recipient<'a> {
    packet: &'a PKESK,
    key: Option<&'a PublicKey>,
}

/// A session key packet, and a secret key that may open it.
struct Candidate<'a> {
    packet: &'a PKESK,
    key: &'a Secret,
}

/// The session key, and the recipient whose secret key has recovered it.
struct Recovered<'a> {
    session: Session,
    recipient: Recipient<'a>,
}

impl<'a> Recipients<'a> {
    /// A key that gpg-agent cannot use is an error only where the verdict depends on it.
    fn recover(&self) -> Result<Option<Recovered<'a>>, Error> {
        let mut failure = None;
        for Candidate { packet, key } in self.candidates() {
            match session::recover(packet, key) {
                Ok(Some(session)) => {
                    let key = Some(key.public());
                    let recipient = Recipient { packet, key };
                    return Ok(Some(Recovered { session, recipient }));
                }
                Ok(None) => {}
                // No other key can show whether the hidden recipient is the escrow agent.
                Err(error) if packet.recipient().is_none() && self.is_agent(key.public()) => {
                    return Err(error);
                }
                Err(error) => failure = failure.or(Some(error)),
            }
        }
        failure.map_or(Ok(None), Err)
    }

    /// The agent's keys come first, so that it is found among several hidden recipients.
    fn candidates(&self) -> Vec<Candidate<'a>> {
        let mut candidates = Vec::new();
        for packet in self.packets {
            for key in &self.options.secret_keys.usable {
                if session::may_be_for(packet, key.public()) {
                    candidates.push(Candidate { packet, key });
                }
            }
        }
        candidates.sort_by_key(|candidate| !self.is_agent(candidate.key.public()));
        candidates
    }

    /// The recipient whose algorithm is judged. That is the agent, since ICANN's list is about what
    /// the registry sends to the agent. If the agent is not named, it is the likeliest one.
    fn main(&self, recovered: Option<&Recovered<'a>>) -> Recipient<'a> {
        for packet in self.packets {
            let key = self.agent_keys().find(|key| session::names(packet, key));
            if key.is_some() {
                return Recipient { packet, key };
            }
        }
        if let Some(recovered) = recovered {
            return recovered.recipient;
        }
        let is_listed = |packet: &&PKESK| Algorithm::encrypting(packet.pk_algo(), None).is_listed();
        let listed = self.packets.iter().find(is_listed);
        Recipient {
            packet: listed.unwrap_or(&self.packets[0]),
            key: None,
        }
    }

    /// The agent's primary keys and subkeys.
    fn agent_keys(&self) -> impl Iterator<Item = &'a PublicKey> {
        let certs = self.options.agent_keys.iter();
        certs.flat_map(|cert| cert.keys()).map(|key| key.key())
    }

    fn is_agent(&self, key: &PublicKey) -> bool {
        self.agent_keys()
            .any(|agent| agent.fingerprint() == key.fingerprint())
    }

    fn may_include(&self, key: &PublicKey) -> bool {
        self.packets
            .iter()
            .any(|packet| session::may_be_for(packet, key))
    }

    /// Whether a hidden recipient could be the agent, and we lack the secret key to try it.
    fn may_hide_agent(&self) -> bool {
        let secrets = &self.options.secret_keys.usable;
        let has_agent_secret = secrets.iter().any(|key| self.is_agent(key.public()));
        !has_agent_secret && self.agent_keys().any(|key| self.may_include(key))
    }

    fn describe_other_recipient(&self) -> String {
        let agents = self.options.agent_keys.iter();
        let expected = list(agents.map(|cert| cert.fingerprint().to_hex()), "or");
        format!(
            "encrypted to {}, not to the agent's key {expected}",
            self.names()
        )
    }

    /// Why no secret key has recovered the session key.
    fn why_unopened(&self, recipient: &str, findings: &mut FileFindings<'_>) -> Halt {
        let secrets = &self.options.secret_keys;
        let candidates = self.candidates();
        let unable = |cause: String| Halt::Unable(format!("the deposit was not opened: {cause}"));
        for candidate in &candidates {
            if let Some(curve) = unsupported_curve(candidate.key.public()) {
                return unable(format!("rdecheck does not support the curve {curve}"));
            }
        }
        for unusable in &secrets.unusable {
            if self.may_include(&unusable.key) {
                let id = unusable.key.keyid().to_hex();
                return unable(format!("key {id} {}", unusable.cause));
            }
        }
        if secrets.usable.is_empty() {
            findings.note(&ENCRYPTED_TO, format!("encrypted to {recipient}"));
            let reason = "no --secret-key was given, so the deposit was not opened";
            return Halt::Unable(reason.to_owned());
        }
        let names_our_key = candidates
            .iter()
            .any(|candidate| candidate.packet.recipient().is_some());
        if names_our_key {
            return Halt::damage("its session key does not decrypt");
        }
        let names_agent = self
            .packets
            .iter()
            .any(|packet| self.agent_keys().any(|key| session::names(packet, key)));
        if names_agent {
            return unable(format!(
                "none of the keys in --secret-key is the agent's {recipient}"
            ));
        }
        let names = self.names();
        let message = format!("encrypted to {names}, for which no secret key was given");
        Halt::Fault(&OTHER_RECIPIENT, message)
    }

    fn names(&self) -> String {
        list(self.packets.iter().map(name_in), "and")
    }
}

impl Recipient<'_> {
    /// Judges the algorithm and the packet's version. Returns the recipient as the report names it.
    fn judge(self, findings: &mut FileFindings<'_>) -> String {
        let algorithm = Algorithm::encrypting(self.packet.pk_algo(), self.key);
        findings.judge(&algorithm);
        if self.packet.version() > RFC_4880_VERSION {
            let message =
                "the session key packet is version 6, which belongs to RFC 9580, not to RFC 4880";
            findings.add(&NOT_RFC_4880, message);
        }
        let name = match self.key {
            Some(key) => key.fingerprint().to_hex(),
            None => name_in(self.packet),
        };
        format!("{} key {name}", algorithm.name)
    }
}

/// The recipient as a packet names it.
fn name_in(packet: &PKESK) -> String {
    match packet.recipient() {
        Some(key) => key.to_hex(),
        None => "a hidden recipient".to_owned(),
    }
}
