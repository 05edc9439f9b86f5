//! Opens the OpenPGP message packet by packet, since its algorithms are part of the verdict.
//!
//! Each layer of the message has its own file, and [`Message`] composes them:
//!
//! ```text
//! joined parts → armor → framing → outer packets → encrypted packet → inner packets → the file
//! ```
//!
//! A layer that is damaged makes the layers inside it fail too. So each layer takes the reading of
//! its content as a function, and afterwards puts its own fault, if it has one, in the place of
//! that function's result.

pub(super) mod armor;
mod by_agent;
mod cfb;
mod cipher;
pub(super) mod encrypted;
mod framing;
pub(super) mod halt;
mod inner;
pub(super) mod outer;
pub(super) mod recipients;
mod session;
mod text;

use std::io::{BufRead, BufReader, Read};
use std::ops::ControlFlow;
use std::path::Path;

use self::encrypted::EncryptedPacket;
use self::halt::Halt;
use self::outer::{Encoding, OuterPackets};
use super::BUFFER_SIZE;
use super::algorithms::Algorithm;
use super::file_findings::FileFindings;
use super::parts::Joined;
pub(crate) use super::parts::too_large;
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::config::setup::EnvelopeOptions;
use crate::escrow::deposit::files::file_name;
use crate::report::Reported::In;
use crate::report::{Coverage, Findings, Rule, Severity};
use crate::support::words::list;

pub(crate) static RULES: &[&Rule] = &[&ENCRYPTED_TO];

static ENCRYPTED_TO: Rule = Rule {
    code: "RDE_ENCRYPTED_TO",
    severity: Severity::Note,
    statement: "The report names the recipient and the algorithms of the encryption.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_03)],
};

/// Takes the inner file's name and its bytes. `Break` abandons the message unchecked.
pub(crate) type Consumer<'a> = &'a mut dyn FnMut(&str, &mut (dyn Read + Send)) -> ControlFlow<()>;

/// Decrypts and inflates the joined parts, and gives the file inside to `consume`.
///
/// The integrity check comes at the very end. So what `consume` has read can be trusted only if
/// the result is `Done`.
pub(crate) fn open(
    parts: Vec<&Path>,
    options: &EnvelopeOptions,
    findings: &mut Findings,
    consume: Consumer<'_>,
) -> Coverage {
    let file = parts
        .first()
        .map(|path| file_name(path))
        .unwrap_or_default();
    let part_count = parts.len();
    let mut message = Message {
        options,
        findings: FileFindings {
            file: &file,
            all: findings,
        },
        consume,
    };
    match message.read(Joined::new(parts, &options.progress)) {
        Ok(()) => Coverage::Done,
        Err(halt) => halt.report(part_count, &mut message.findings),
    }
}

/// One reading of a message.
struct Message<'a, 'c> {
    options: &'a EnvelopeOptions,
    findings: FileFindings<'a>,
    consume: Consumer<'c>,
}

impl Message<'_, '_> {
    fn read(&mut self, parts: Joined<'_>) -> Result<(), Halt> {
        let mut input = BufReader::with_capacity(BUFFER_SIZE, parts);
        match outer::encoding(input.fill_buf()?)? {
            Encoding::Binary => self.read_binary(input),
            Encoding::Armored => {
                armor::report(&mut self.findings);
                armor::read(input, |binary| self.read_binary(binary))
            }
        }
    }

    fn read_binary(&mut self, input: impl Read + Send + Sync) -> Result<(), Halt> {
        framing::read(input, |framed| self.read_encrypted(outer::read(framed)?))
    }

    fn read_encrypted(&mut self, outer: OuterPackets<'_>) -> Result<(), Halt> {
        let packet = EncryptedPacket::identify(&outer.encrypted.packet, &mut self.findings)?;
        let opened = recipients::open_session(&outer.recipients, self.options, &mut self.findings);
        let note = packet.read_body(outer.encrypted, |body| {
            // The lack of a session key is returned only here, so that the body is still checked.
            let opened = opened?;
            let cipher = packet.cipher(&opened.session)?;
            let algorithm = Algorithm::cipher(cipher);
            self.findings.judge(&algorithm);
            let plaintext = packet.decrypt(body, cipher, &opened.session.key)?;
            let compression = inner::read(plaintext, &self.options.limits, self.consume)?;
            Ok(describe(&algorithm, &opened.recipient, &compression))
        })?;
        self.findings.note(&ENCRYPTED_TO, note);
        Ok(())
    }
}

fn describe(cipher: &Algorithm, recipient: &str, compression: &[&str]) -> String {
    let compression = if compression.is_empty() {
        "none".to_owned()
    } else {
        list(compression, "and")
    };
    format!(
        "encrypted with {} to {recipient}; compression: {compression}",
        cipher.name
    )
}
