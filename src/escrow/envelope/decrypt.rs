//! Opens the OpenPGP message packet by packet, since its algorithms are part of the verdict.

use std::io::{self, BufRead, BufReader, Read};
use std::ops::ControlFlow;
use std::path::Path;

use sequoia_openpgp::packet::header::BodyLength;
use sequoia_openpgp::packet::{PKESK, SEIP, Tag};
use sequoia_openpgp::parse::{
    Dearmor, PacketParser, PacketParserBuilder, PacketParserResult, Parse,
};
use sequoia_openpgp::{Packet, armor};

use super::algorithms::{self, Algorithm, NOT_RFC_4880, unsupported_curve};
use super::framing::{Blocks, Framing};
use super::parts::{ENVELOPE_LIMIT, Joined};
use super::session::{self, Session};
use super::text::Text;
use super::{Metered, cipher};
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::config::keys::PublicKey;
use crate::escrow::config::setup::EnvelopeOptions;
use crate::escrow::deposit::discover::file_name;
use crate::escrow::deposit::magic::Magic;
use crate::report::Reported::In;
use crate::report::{Coverage, Detail, Findings, Rule, Severity};
use crate::support::words::{list, size};

pub(crate) static RULES: &[&Rule] = &[
    &NOT_ENCRYPTED,
    &OTHER_RECIPIENT,
    &MESSAGE_DAMAGED,
    &TRAILING_DATA,
    &NO_INTEGRITY_PACKET,
    &ARMORED,
    &ENCRYPTED_TO,
];

static NOT_ENCRYPTED: Rule = Rule {
    code: "RDE_DECRYPTION_FAILED",
    severity: Severity::Error,
    statement: "The joined parts are an OpenPGP message, encrypted to a public key.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "Encrypt the tar to the agent's public key, and split only after that.",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_03)],
};

static OTHER_RECIPIENT: Rule = Rule {
    code: "RDE_DECRYPTION_FAILED",
    severity: Severity::Error,
    statement: "The deposit is encrypted to the agent's key.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "Encrypt to the agent's current public key.",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_03)],
};

static MESSAGE_DAMAGED: Rule = Rule {
    code: "RDE_DECRYPTION_FAILED",
    severity: Severity::Error,
    statement: "The message is whole: it decrypts, inflates and passes its integrity check.",
    source: "RFC 4880 §5.13, §11.3",
    remedy: "Check that no part is missing or cut short, then make the deposit again.",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_03)],
};

static TRAILING_DATA: Rule = Rule {
    code: "RDE_DECRYPTION_FAILED",
    severity: Severity::Error,
    statement: "The joined parts are one OpenPGP message, and nothing follows it.",
    source: "RFC 4880 §11.3",
    remedy: "Write the message alone to an empty file, split it only then, and transfer the parts in binary mode.",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_03)],
};

static NO_INTEGRITY_PACKET: Rule = Rule {
    code: "RDE_NO_INTEGRITY_PROTECTION",
    severity: Severity::Warning,
    statement: "Encrypted data without integrity protection is valid, but current GnuPG refuses it by default.",
    source: "RFC 4880 §5.7, §5.13",
    remedy: "Turn on the integrity packet (MDC) in the program that encrypts.",
    cases: &[In(&pdt::VERIFY)],
};

static ARMORED: Rule = Rule {
    code: "RDE_ARMORED_DEPOSIT",
    severity: Severity::Warning,
    statement: "A .ryde file is binary.",
    source: "RFC 4880 §6",
    remedy: "Encrypt without --armor.",
    cases: &[In(&pdt::VERIFY)],
};

static ENCRYPTED_TO: Rule = Rule {
    code: "RDE_ENCRYPTED_TO",
    severity: Severity::Note,
    statement: "The report names the recipient and the algorithms of the encryption.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_03)],
};

/// Each hidden recipient costs a secret-key operation.
const MAX_RECIPIENTS: usize = 256;

const SECOND_MESSAGE: &str = "a second message; split a deposit after encrypting it, not before";
const SIGNATURE: &str = "a signature, which belongs in the .sig file";
const STRAY_BYTES: &str = "stray bytes, such as a line end, padding or the rest of an older file";

/// Takes the inner file's name and its bytes. `Break` abandons the message unchecked.
pub(crate) type Consumer<'a> = &'a mut dyn FnMut(&str, &mut (dyn Read + Send)) -> ControlFlow<()>;

/// Why a message was not read to a good end.
enum Halt {
    Fault(&'static Rule, String),
    Damage(String),
    CutShort,
    /// What follows the end of the message.
    Trailing(&'static str),
    Unable(String),
    Abandoned,
}

/// Decrypts and inflates the joined parts for `consume`. What it was given counts only if the
/// result is `Done`: the integrity check comes at the very end.
pub(crate) fn open(
    parts: Vec<&Path>,
    options: &EnvelopeOptions,
    findings: &mut Findings,
    consume: Consumer<'_>,
) -> Coverage {
    let (file, next_part) = (
        parts
            .first()
            .map(|path| file_name(path))
            .unwrap_or_default(),
        parts.len() + 1,
    );
    let mut message = Message {
        options,
        findings,
        file: &file,
        consume,
        compression: Vec::new(),
    };
    let (rule, text) = match message.read(Joined::new(parts, &options.progress)) {
        Ok(()) => return Coverage::Done,
        Err(Halt::Unable(reason)) => return Coverage::Unable(reason),
        Err(Halt::Abandoned) => return Coverage::Blocked("the reading was abandoned".to_owned()),
        Err(Halt::Fault(rule, text)) => (rule, text),
        Err(Halt::Damage(cause)) => (
            &MESSAGE_DAMAGED,
            format!("the OpenPGP message is damaged: {cause}"),
        ),
        Err(Halt::Trailing(what)) => (
            &TRAILING_DATA,
            format!("more data follows the end of the OpenPGP message: {what}"),
        ),
        Err(Halt::CutShort) => (
            &MESSAGE_DAMAGED,
            format!(
                "the OpenPGP message ends early: a file was cut short, or part S{next_part} is missing"
            ),
        ),
    };
    findings.add(rule, Detail::new(text).file(file));
    Coverage::Blocked("the deposit could not be decrypted".to_owned())
}

struct Message<'a, 'c> {
    options: &'a EnvelopeOptions,
    findings: &'a mut Findings,
    file: &'a str,
    consume: Consumer<'c>,
    compression: Vec<&'static str>,
}

impl Message<'_, '_> {
    fn read(&mut self, parts: Joined<'_>) -> Result<(), Halt> {
        let mut input = BufReader::with_capacity(1 << 16, parts);
        let head = input.fill_buf()?;
        // Only these can start such a message: a session key or a marker, in either packet format.
        match (head.first(), Magic::of(&head[..head.len().min(512)])) {
            (Some(0x84..=0x86 | 0x8c..=0x8e | 0xa8..=0xaa | 0xc1 | 0xc3 | 0xca), _) => {
                self.framed(input)
            }
            (Some(0x90 | 0xa0..=0xa3 | 0xac..=0xaf | 0xc4 | 0xc8 | 0xcb), _) => {
                Err(not_encrypted("OpenPGP data in the clear"))
            }
            (_, Magic::Armored) => {
                self.add(&ARMORED, "the deposit is ASCII-armored");
                let mut blocks = Blocks::new(input);
                let outcome = self.framed(armor::Reader::from_reader(&mut blocks, None));
                if matches!(outcome, Err(Halt::Abandoned | Halt::Fault(..))) {
                    return outcome;
                }
                match (outcome, blocks.finish()?) {
                    (Ok(()) | Err(Halt::Unable(_)), (2.., _)) => {
                        Err(Halt::Trailing("a second block of armor"))
                    }
                    (Err(Halt::Damage(_) | Halt::Trailing(_)), (_, 0)) => Err(Halt::CutShort),
                    (outcome, _) => outcome,
                }
            }
            (_, magic) => Err(not_encrypted(&magic.describe())),
        }
    }

    /// A cut outranks whatever the parser made of it.
    fn framed(&mut self, input: impl Read + Send + Sync) -> Result<(), Halt> {
        let mut framing = Framing::new(input);
        match self.outer_packets(&mut framing) {
            Ok(()) | Err(Halt::Damage(_) | Halt::Trailing(_) | Halt::Unable(_))
                if framing.is_cut_short() =>
            {
                Err(Halt::CutShort)
            }
            outcome => outcome,
        }
    }

    fn outer_packets(&mut self, input: impl Read + Send + Sync) -> Result<(), Halt> {
        let mut next = PacketParserBuilder::from_reader(input)?
            .dearmor(Dearmor::Disabled)
            .build()?;
        let mut recipients: Vec<PKESK> = Vec::new();
        loop {
            let PacketParserResult::Some(parser) = next else {
                return Err(Halt::CutShort);
            };
            match (&parser.packet, parser.packet.tag()) {
                (Packet::PKESK(_), _) if recipients.len() == MAX_RECIPIENTS => {
                    return Err(Halt::Damage(format!(
                        "it has more than {MAX_RECIPIENTS} recipients"
                    )));
                }
                (Packet::PKESK(packet), _) => recipients.push(packet.clone()),
                (_, Tag::PKESK | Tag::SKESK | Tag::Marker) => {}
                (_, Tag::SEIP | Tag::SED | Tag::AED) if recipients.is_empty() => {
                    return Err(not_encrypted("encrypted with a passphrase"));
                }
                (_, Tag::SEIP | Tag::SED | Tag::AED) => return self.encrypted(parser, &recipients),
                (_, tag) if recipients.is_empty() => {
                    return Err(not_encrypted(&format!("an OpenPGP {tag}")));
                }
                _ => {
                    return Err(Halt::Damage(
                        "no encrypted data follows its session key".to_owned(),
                    ));
                }
            }
            next = parser.next()?.1;
        }
    }

    fn encrypted(
        &mut self,
        mut parser: PacketParser<'_>,
        recipients: &[PKESK],
    ) -> Result<(), Halt> {
        let tag = parser.packet.tag();
        // How much of the body the parser has taken as the packet's own header, and its cipher.
        let (header, own_cipher) = match &parser.packet {
            Packet::SEIP(SEIP::V1(_)) => (1, None),
            Packet::SEIP(SEIP::V2(packet)) => {
                self.add(
                    &NOT_RFC_4880,
                    "the encrypted packet is version 2 (AEAD), which belongs to RFC 9580, not to RFC 4880",
                );
                (36, Some(packet.symmetric_algo()))
            }
            _ if tag == Tag::SED => {
                self.add(
                    &NO_INTEGRITY_PACKET,
                    "the encrypted data has no integrity protection (packet tag 9)",
                );
                (0, None)
            }
            _ if tag == Tag::AED => {
                self.add(
                    &NOT_RFC_4880,
                    "the data is in GnuPG's OCB packet (tag 20), which is not part of RFC 4880",
                );
                (0, None)
            }
            _ => {
                return Err(Halt::Damage(
                    "the encrypted packet has an unknown version".to_owned(),
                ));
            }
        };
        let session = self.session(recipients);
        let (packet, mut body) = (parser.packet.clone(), Metered::new(&mut parser, u64::MAX));
        let outcome = session.and_then(|(session, recipient)| {
            let cipher = own_cipher
                .or(session.cipher)
                .ok_or_else(|| Halt::Damage("it names no cipher".to_owned()))?;
            let (algorithm, body) = (Algorithm::cipher(cipher), Box::new(&mut body));
            algorithm.judge(self.file, self.findings);
            self.plaintext(match &packet {
                Packet::SEIP(SEIP::V2(packet)) => {
                    cipher::authenticated(body, packet, &session.key)?
                }
                Packet::SEIP(_) => cipher::protected(body, cipher, &session.key)?,
                _ if tag == Tag::SED => cipher::unprotected(body, cipher, &session.key)?,
                _ => cipher::ocb(body, &session.key)?,
            })?;
            Ok((algorithm, recipient))
        });
        // Whether the packet is all there shows even without a key, and outranks what it causes.
        if !matches!(outcome, Err(Halt::Abandoned | Halt::Fault(..))) {
            let length = body.finish()?;
            whole(&parser, header + length)?;
            nothing_follows(parser)?;
        }
        let (algorithm, recipient) = outcome?;
        let compression = if self.compression.is_empty() {
            "none".to_owned()
        } else {
            list(&self.compression, "and")
        };
        let note = format!(
            "encrypted with {} to {recipient}; compression: {compression}",
            algorithm.name
        );
        self.findings.add(&ENCRYPTED_TO, Detail::new(note));
        Ok(())
    }

    /// Checks the recipients and recovers the session key, with words for the key that did it.
    fn session(&mut self, recipients: &[PKESK]) -> Result<(Session, String), Halt> {
        let secrets = &self.options.secret_keys;
        let agents: Vec<&PublicKey> = self
            .options
            .agent_keys
            .iter()
            .flat_map(|cert| cert.keys())
            .map(|key| key.key())
            .collect();
        let is_agent = |key: &PublicKey| {
            agents
                .iter()
                .any(|agent| agent.fingerprint() == key.fingerprint())
        };
        let pairs = || {
            recipients
                .iter()
                .flat_map(|packet| secrets.usable.iter().map(move |key| (packet, key)))
        };
        let candidates =
            || pairs().filter(|(packet, key)| session::may_be_for(packet, key.parts_as_public()));
        let opened = candidates().find_map(|(packet, key)| {
            Some((
                packet,
                key.parts_as_public(),
                session::recover(packet, key)?,
            ))
        });
        let named = |packet: &PKESK| {
            packet
                .recipient()
                .map_or("a hidden recipient".to_owned(), |key| key.to_hex())
        };
        let all_named = list(recipients.iter().map(named), "and");

        // The algorithm that counts is the one between the registry and the agent.
        let for_agent = recipients.iter().find_map(|packet| {
            Some((
                packet,
                *agents.iter().find(|key| session::names(packet, key))?,
            ))
        });
        let (packet, key) =
            match for_agent.or(opened.as_ref().map(|(packet, key, _)| (*packet, *key))) {
                Some((packet, key)) => (packet, Some(key)),
                None => (
                    recipients
                        .iter()
                        .find(|packet| Algorithm::encrypting(packet.pk_algo(), None).is_listed())
                        .unwrap_or(&recipients[0]),
                    None,
                ),
            };
        let algorithm = Algorithm::encrypting(packet.pk_algo(), key);
        algorithm.judge(self.file, self.findings);
        if packet.version() > 3 {
            self.add(
                &NOT_RFC_4880,
                "the session key packet is version 6, which belongs to RFC 9580, not to RFC 4880",
            );
        }
        let recipient = format!(
            "{} key {}",
            algorithm.name,
            key.map_or_else(|| named(packet), |key| key.fingerprint().to_hex())
        );

        if !agents.is_empty() && !key.is_some_and(is_agent) {
            if recipients.iter().any(|packet| {
                agents
                    .iter()
                    .any(|agent| session::may_be_for(packet, agent))
            }) && !secrets
                .usable
                .iter()
                .any(|key| is_agent(key.parts_as_public()))
            {
                return Err(Halt::Unable(
                    "the recipient is hidden, and only the agent's secret key can show who it is"
                        .to_owned(),
                ));
            }
            let expected = list(
                self.options
                    .agent_keys
                    .iter()
                    .map(|cert| cert.fingerprint().to_hex()),
                "or",
            );
            let message = format!("encrypted to {all_named}, not to the agent's key {expected}");
            if opened.is_none() {
                return Err(Halt::Fault(&OTHER_RECIPIENT, message));
            }
            self.add(&OTHER_RECIPIENT, &message);
        }
        if let Some((_, _, session)) = opened {
            return Ok((session, recipient));
        }
        if let Some(curve) =
            candidates().find_map(|(_, key)| unsupported_curve(key.parts_as_public()))
        {
            return Err(Halt::Unable(format!(
                "the deposit was not opened: rdecheck cannot compute on the curve {curve}"
            )));
        }
        if let Some(unusable) = secrets.unusable.iter().find(|unusable| {
            recipients
                .iter()
                .any(|packet| session::may_be_for(packet, &unusable.key))
        }) {
            return Err(Halt::Unable(format!(
                "the deposit was not opened: key {} {}",
                unusable.key.keyid().to_hex(),
                unusable.cause
            )));
        }
        if secrets.usable.is_empty() {
            self.findings.add(
                &ENCRYPTED_TO,
                Detail::new(format!("encrypted to {recipient}")),
            );
            return Err(Halt::Unable(
                "no --secret-key was given, so the deposit was not opened".to_owned(),
            ));
        }
        Err(
            match candidates().any(|(packet, _)| packet.recipient().is_some()) {
                true => Halt::Damage("its session key does not decrypt".to_owned()),
                false => Halt::Fault(
                    &OTHER_RECIPIENT,
                    format!("encrypted to {all_named}, for which no secret key was given"),
                ),
            },
        )
    }

    fn plaintext(&mut self, plain: cipher::Stream<'_>) -> Result<(), Halt> {
        let mut plain = Metered::new(plain, u64::MAX);
        let outcome = self.packets(&mut plain);
        if !matches!(outcome, Err(Halt::Abandoned | Halt::Fault(..))) {
            plain.finish()?;
        }
        outcome
    }

    /// Reads the packets inside the encryption.
    fn packets(&mut self, plain: impl Read + Send + Sync) -> Result<(), Halt> {
        let (limits, mut delivered) = (&self.options.limits, false);
        let not_one_file = || Halt::Damage("what is encrypted is not one file".to_owned());
        let stray_bytes = || {
            Halt::Damage(
                "inside the encryption, the file is followed by bytes that cannot be read"
                    .to_owned(),
            )
        };
        let mut next = PacketParserBuilder::from_reader(plain)?
            .dearmor(Dearmor::Disabled)
            .build()?;
        while let PacketParserResult::Some(mut parser) = next {
            match &parser.packet {
                Packet::CompressedData(packet) if !delivered => {
                    let unknown =
                        || Halt::Damage(format!("its compression is unknown ({})", packet.algo()));
                    self.compression
                        .push(algorithms::compression(packet.algo()).ok_or_else(unknown)?);
                    if self.compression.len() as u64 > limits.compression_depth {
                        let message = format!(
                            "compression is nested more than {} deep (limit compression-depth)",
                            limits.compression_depth
                        );
                        return Err(Halt::Fault(&ENVELOPE_LIMIT, message));
                    }
                }
                Packet::Literal(literal) if !delivered => {
                    let name = literal.filename().unwrap_or_default().to_vec();
                    let is_text = matches!(u8::from(literal.format()), b't' | b'u');
                    let mut data = Metered::new(&mut parser, limits.expanded_size);
                    let file: &mut (dyn Read + Send) = if is_text {
                        &mut Text(&mut data)
                    } else {
                        &mut data
                    };
                    if (self.consume)(&String::from_utf8_lossy(&name), file).is_break() {
                        return Err(Halt::Abandoned);
                    }
                    let length = data.finish().map_err(|error| match error.kind() {
                        io::ErrorKind::FileTooLarge => {
                            Halt::Fault(&ENVELOPE_LIMIT, too_large(limits.expanded_size))
                        }
                        _ => error.into(),
                    })?;
                    whole(&parser, 6 + name.len() as u64 + length)?;
                    delivered = true;
                }
                Packet::OnePassSig(_)
                | Packet::Signature(_)
                | Packet::Marker(_)
                | Packet::Padding(_) => {}
                Packet::Unknown(_) if delivered => return Err(stray_bytes()),
                _ => return Err(not_one_file()),
            }
            next = match parser.recurse().map_err(Halt::from) {
                Ok((_, next)) => next,
                // The file was whole. If the message around it is not, the caller finds that out.
                Err(_) if delivered => return Err(stray_bytes()),
                Err(halt) => return Err(halt),
            };
        }
        if delivered {
            Ok(())
        } else {
            Err(not_one_file())
        }
    }

    fn add(&mut self, rule: &'static Rule, message: &str) {
        self.findings
            .add(rule, Detail::new(message).file(self.file));
    }
}

fn not_encrypted(what: &str) -> Halt {
    Halt::Fault(
        &NOT_ENCRYPTED,
        format!("the file is {what}, not a message encrypted to a public key"),
    )
}

pub(crate) fn too_large(limit: u64) -> String {
    format!(
        "the data expands to more than {} (limit expanded-size)",
        size(limit)
    )
}

/// Sequoia takes a packet that ends before its stated length for a shorter packet.
fn whole(parser: &PacketParser<'_>, read: u64) -> Result<(), Halt> {
    match parser.header().length() {
        BodyLength::Full(stated) if u64::from(*stated) != read => Err(Halt::CutShort),
        _ => Ok(()),
    }
}

/// Only markers may follow the encrypted packet: RFC 4880 §5.8 has them ignored wherever they stand.
fn nothing_follows(mut parser: PacketParser<'_>) -> Result<(), Halt> {
    loop {
        parser = match parser.next() {
            Ok((_, PacketParserResult::EOF(_))) => return Ok(()),
            Ok((_, PacketParserResult::Some(next))) => match next.packet {
                Packet::Marker(_) => next,
                Packet::PKESK(_) | Packet::SKESK(_) => return Err(Halt::Trailing(SECOND_MESSAGE)),
                Packet::Signature(_) => return Err(Halt::Trailing(SIGNATURE)),
                _ => return Err(Halt::Trailing(STRAY_BYTES)),
            },
            Err(_) => return Err(Halt::Trailing(STRAY_BYTES)),
        };
    }
}

impl From<io::Error> for Halt {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::UnexpectedEof {
            Self::CutShort
        } else {
            Self::Damage(error.to_string())
        }
    }
}

impl From<sequoia_openpgp::anyhow::Error> for Halt {
    fn from(error: sequoia_openpgp::anyhow::Error) -> Self {
        error
            .downcast::<io::Error>()
            .map_or_else(|error| Self::Damage(error.to_string()), Self::from)
    }
}
