//! Verifies the detached signature of each part.

use std::io::{self, BufRead, BufReader};
use std::path::Path;
use std::time::SystemTime;

use sequoia_openpgp::cert::amalgamation::key::ErasedKeyAmalgamation;
use sequoia_openpgp::crypto::hash::Context;
use sequoia_openpgp::packet::Signature;
use sequoia_openpgp::packet::key::PublicParts;
use sequoia_openpgp::packet::signature::subpacket::{Subpacket, SubpacketValue};
use sequoia_openpgp::parse::{PacketParser, PacketParserResult, Parse};
use sequoia_openpgp::types::SignatureType;
use sequoia_openpgp::{KeyHandle, Packet};

use super::algorithms::{Algorithm, NOT_RFC_4880, unsupported_curve};
use super::parts::{Joined, UNREADABLE, unreadable};
use super::validity::{Purpose, Unbound, Validity, created, day};
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::config::keys;
use crate::escrow::config::setup::EnvelopeOptions;
use crate::escrow::deposit::discover::{self, Part, file_name};
use crate::escrow::deposit::magic::Magic;
use crate::report::Reported::In;
use crate::report::{Coverage, Detail, Findings, Rule, Severity};
use crate::support::userfile;
use crate::support::words::{clip, list};

pub(crate) static RULES: &[&Rule] = &[
    &SIGNATURE_MISSING,
    &SIGNATURE_MALFORMED,
    &SIGNATURE_COMPRESSED,
    &SIGNATURE_OTHER_KEY,
    &SIGNATURE_WRONG,
    &SIGNING_KEY_UNFIT,
    &SIGNING_KEY_RETIRED,
    &SIGNATURE_TEXT_MODE,
    &SIGNED_BY,
];

static SIGNATURE_MISSING: Rule = Rule {
    code: "RDE_INVALID_SIGNATURE",
    severity: Severity::Error,
    statement: "Every part has a detached signature of the same name.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "Sign each part on its own: gpg --detach-sign --output NAME.sig NAME.ryde.",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_02)],
};

static SIGNATURE_MALFORMED: Rule = Rule {
    code: "RDE_INVALID_SIGNATURE",
    severity: Severity::Error,
    statement: "A .sig file holds a detached signature of a document, and nothing else.",
    source: "RFC 4880 §11.4",
    remedy: "Sign with gpg --detach-sign, not with --sign or --clear-sign.",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_02)],
};

static SIGNATURE_COMPRESSED: Rule = Rule {
    code: "RDE_INVALID_SIGNATURE",
    severity: Severity::Error,
    statement: "A detached signature is a bare signature packet, with no compressed packet around it.",
    source: "RFC 4880 §11.4",
    remedy: "Write the signature straight to the .sig file, not through the library's compressing stream.",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_02)],
};

static SIGNATURE_OTHER_KEY: Rule = Rule {
    code: "RDE_INVALID_SIGNATURE",
    severity: Severity::Error,
    statement: "The signature was made by the registry's key.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "Sign with the key that the agent has on file, or give the right one with --public-key.",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_02)],
};

static SIGNATURE_WRONG: Rule = Rule {
    code: "RDE_INVALID_SIGNATURE",
    severity: Severity::Error,
    statement: "The signature matches the part, and has not expired.",
    source: "RFC 4880 §5.2.4",
    remedy: "Sign the finished part, after encrypting and splitting, and transfer it in binary mode.",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_02)],
};

static SIGNING_KEY_UNFIT: Rule = Rule {
    code: "RDE_INVALID_SIGNATURE",
    severity: Severity::Error,
    statement: "The key was fit to sign when it signed: bound by a self-signature, meant for signing, not expired, not revoked, and never compromised.",
    source: "RFC 4880 §5.2.3.6, §5.2.3.23",
    remedy: "Sign with a current key, and give the agent its latest public half.",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_02)],
};

static SIGNING_KEY_RETIRED: Rule = Rule {
    code: "RDE_SIGNING_KEY_RETIRED",
    severity: Severity::Warning,
    statement: "A key that was revoked after it signed still vouches for that signature.",
    source: "RFC 4880 §5.2.3.23",
    remedy: "Sign later deposits with another key.",
    cases: &[In(&pdt::VERIFY)],
};

static SIGNATURE_TEXT_MODE: Rule = Rule {
    code: "RDE_SIGNATURE_TEXT_MODE",
    severity: Severity::Warning,
    statement: "A signature of binary data is not made in text mode, which ignores changes to line ends.",
    source: "RFC 4880 §5.2.1",
    remedy: "Sign without --textmode.",
    cases: &[In(&pdt::VERIFY)],
};

static SIGNED_BY: Rule = Rule {
    code: "RDE_SIGNED_BY",
    severity: Severity::Note,
    statement: "The report names the key and the algorithms of each good signature.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_02)],
};

/// Each signature costs a reading of its part.
const MAX_SIGNATURES_IN_A_FILE: usize = 16;

/// Whether a signature is missing or cannot be trusted. An algorithm that ICANN does not list is
/// an error too, but it does not make the signature fail.
pub(crate) fn has_failed(findings: &Findings) -> bool {
    findings.has_error(RULES)
}

/// Checks the signatures of all parts that are there.
pub(crate) fn check(
    parts: &[Part],
    options: &EnvelopeOptions,
    findings: &mut Findings,
) -> Coverage {
    let mut check = Check {
        options,
        findings,
        coverage: Coverage::Done,
        noted: Vec::new(),
    };
    if options.public_keys.is_empty() {
        check.coverage = Coverage::Unable(
            "no --public-key was given, so the signature was not verified".to_owned(),
        );
    }
    for part in parts {
        let Some(data) = &part.data else { continue };
        let stem = discover::stem(data);
        match &part.signature {
            // The check of the parts has reported it.
            Some(_) if discover::open(data).is_err() => {
                check.coverage = Coverage::Blocked("a part cannot be read".to_owned())
            }
            Some(signature) if discover::stem(signature).to_lowercase() == stem.to_lowercase() => {
                check.part(data, signature)
            }
            other => {
                let instead = other
                    .as_ref()
                    .map(|other| format!("; {} has another name", file_name(other)));
                let message = format!(
                    "the signature {stem}.sig is missing{}",
                    instead.unwrap_or_default()
                );
                check.findings.add(
                    &SIGNATURE_MISSING,
                    Detail::new(message).file(file_name(data)),
                );
            }
        }
    }
    check.coverage
}

struct Check<'a> {
    options: &'a EnvelopeOptions,
    findings: &'a mut Findings,
    coverage: Coverage,
    /// Keys and algorithms that have been reported, which is done once for all parts.
    noted: Vec<String>,
}

impl Check<'_> {
    fn part(&mut self, data: &Path, path: &Path) {
        let file = file_name(path);
        let signatures = match read(path, self.options.limits.key_size) {
            Ok(signatures) => signatures,
            Err((rule, detail)) => return self.findings.add(rule, detail.file(file)),
        };
        // A further signature by someone else takes nothing away from the registry's.
        let ours: Vec<&Signature> = signatures
            .iter()
            .filter(|signature| !self.signers(signature).is_empty())
            .collect();
        if ours.is_empty() {
            self.algorithms(&signatures[0], None, &file);
            if !self.options.public_keys.is_empty() {
                let issuer = signatures[0]
                    .get_issuers()
                    .first()
                    .map_or("an unnamed key".to_owned(), KeyHandle::to_hex);
                let expected = list(
                    self.options
                        .public_keys
                        .iter()
                        .take(3)
                        .map(|cert| cert.fingerprint().to_hex()),
                    "or",
                );
                let message =
                    format!("signed by {issuer}, which is not the registry's key ({expected})");
                self.findings
                    .add(&SIGNATURE_OTHER_KEY, Detail::new(message).file(&file));
            }
        }
        for signature in ours {
            if let Err((rule, detail)) = self.verify(data, signature, &file) {
                self.findings.add(rule, detail.file(&file));
            }
        }
    }

    fn signers<'k>(&self, signature: &Signature) -> Vec<ErasedKeyAmalgamation<'k, PublicParts>>
    where
        Self: 'k,
    {
        let issuers = signature.get_issuers();
        let named = |key: &ErasedKeyAmalgamation<PublicParts>| {
            issuers
                .iter()
                .any(|issuer| issuer.aliases(key.key().key_handle()))
        };
        self.options
            .public_keys
            .iter()
            .flat_map(|cert| cert.keys())
            .filter(|key| issuers.is_empty() || named(key))
            .collect()
    }

    fn verify(
        &mut self,
        data: &Path,
        signature: &Signature,
        file: &str,
    ) -> Result<(), (&'static Rule, Detail)> {
        let signers = self.signers(signature);
        if let Some(curve) = signers.iter().find_map(|key| unsupported_curve(key.key())) {
            self.algorithms(signature, None, file);
            self.coverage = Coverage::Unable(format!(
                "the signature was not verified: rdecheck cannot compute on the curve {curve}"
            ));
            return Ok(());
        }
        let wrong = |message: String| (&SIGNATURE_WRONG, Detail::new(message));
        let Ok(hash) = signature.hash_algo().context() else {
            self.algorithms(signature, None, file);
            return Err(wrong(format!(
                "the digest {} is unknown",
                signature.hash_algo()
            )));
        };
        let mut hash = hash.for_signature(signature.version());
        hash_part(data, signature, &mut hash, self.options)
            .map_err(|error| (&UNREADABLE, unreadable(data, &error)))?;
        let signed = created(signature);
        let Some(key) = signers
            .iter()
            .find(|key| signature.verify_hash(key.key(), hash.clone()).is_ok())
        else {
            self.algorithms(signature, None, file);
            return Err(wrong(match signed < signers[0].key().creation_time() {
                true => format!(
                    "the signature is dated {}, before its key was made",
                    day(signed)
                ),
                false => format!(
                    "the signature does not match {}: one of them changed after signing",
                    file_name(data)
                ),
            }));
        };
        self.algorithms(signature, Some(key), file);
        if let Some(expiry) = signature
            .signature_expiration_time()
            .filter(|expiry| *expiry <= SystemTime::now())
        {
            return Err(wrong(format!("the signature expired on {}", day(expiry))));
        }
        if signature.hashed_area().iter().any(is_critical_and_unknown) {
            return Err(wrong(
                "the signature has a critical notation or subpacket of unknown meaning".to_owned(),
            ));
        }
        let name = key.key().fingerprint().to_hex();
        let validity =
            Validity::at(key, SystemTime::now().max(signed)).or_else(|_| Validity::at(key, signed));
        if let Err(unbound @ Unbound::Unverifiable(_)) = &validity {
            self.coverage =
                Coverage::Unable(format!("the signature matches, but key {name} {unbound}"));
            return Ok(());
        }
        let fitness = validity
            .map_err(|unbound| unbound.to_string())
            .and_then(|validity| validity.fitness(Purpose::Signing, signed));
        match fitness {
            Err(reason) => {
                return Err((
                    &SIGNING_KEY_UNFIT,
                    Detail::new(format!(
                        "signed on {} by key {name}, which {reason}",
                        day(signed)
                    )),
                ));
            }
            Ok(None) => {}
            Ok(Some(revoked)) => {
                let message = format!(
                    "key {name} was revoked on {}, after it signed",
                    day(revoked)
                );
                self.findings
                    .add(&SIGNING_KEY_RETIRED, Detail::new(message).file(file));
            }
        }
        Ok(())
    }

    /// Judges a signature's algorithms, and names them with the key that has verified it.
    fn algorithms(
        &mut self,
        signature: &Signature,
        key: Option<&ErasedKeyAmalgamation<'_, PublicParts>>,
        file: &str,
    ) {
        let signing = Algorithm::signing(signature.pk_algo(), key.map(|key| key.key()));
        let digest = Algorithm::digest(signature.hash_algo());
        let user = key.and_then(|key| key.cert().userids().next());
        let user = user.map(|user| {
            format!(
                " ({})",
                clip(&String::from_utf8_lossy(user.userid().value()))
            )
        });
        let signer = key
            .map(|key| key.key().fingerprint().to_hex())
            .unwrap_or_default();
        let note = format!(
            "signed with {} and {} by {signer}{}",
            signing.name,
            digest.name,
            user.unwrap_or_default()
        );
        if signature.version() > 4 {
            let message = format!(
                "a version {} signature belongs to RFC 9580, not to RFC 4880",
                signature.version()
            );
            self.findings
                .add(&NOT_RFC_4880, Detail::new(message).file(file));
        }
        if signature.typ() == SignatureType::Text {
            self.findings.add(
                &SIGNATURE_TEXT_MODE,
                Detail::new("the signature was made in text mode").file(file),
            );
        }
        if !self.noted.contains(&note) {
            signing.judge(file, self.findings);
            digest.judge(file, self.findings);
            if key.is_some() {
                self.findings.add(&SIGNED_BY, Detail::new(&note));
            }
            self.noted.push(note);
        }
    }
}

/// The signatures in a file, of which there is at least one.
fn read(path: &Path, limit: u64) -> Result<Vec<Signature>, (&'static Rule, Detail)> {
    let malformed = |what: &str| {
        (
            &SIGNATURE_MALFORMED,
            Detail::new(format!("the file is {what}, not a detached signature")),
        )
    };
    let unparsable = |read_so_far: &[Signature]| match read_so_far {
        [] => malformed("damaged or of another kind"),
        _ => (
            &SIGNATURE_MALFORMED,
            Detail::new("the file is damaged: other bytes follow the signature"),
        ),
    };
    let head = discover::head(path).map_err(|error| (&UNREADABLE, unreadable(path, &error)))?;
    if let magic @ (Magic::Empty | Magic::ClearSigned | Magic::Key) = Magic::of(&head) {
        return Err(malformed(&magic.describe()));
    }
    let bytes =
        userfile::bytes(path, limit).map_err(|_| malformed("larger than the limit key-size"))?;
    let mut signatures = Vec::new();
    for block in if keys::is_binary(&bytes) {
        vec![bytes]
    } else {
        keys::armored_blocks(&bytes)
    } {
        let mut parser = PacketParser::from_bytes(&block).map_err(|_| unparsable(&signatures))?;
        while let PacketParserResult::Some(current) = parser {
            match &current.packet {
                Packet::Signature(signature)
                    if matches!(signature.typ(), SignatureType::Binary | SignatureType::Text) =>
                {
                    signatures.push(signature.clone())
                }
                Packet::Marker(_) => {}
                Packet::CompressedData(_) if holds_only_signatures(&block) => {
                    let message =
                        "the signature is compressed, and a detached signature must not be";
                    return Err((&SIGNATURE_COMPRESSED, Detail::new(message)));
                }
                Packet::OnePassSig(_) | Packet::CompressedData(_) | Packet::Literal(_) => {
                    return Err(malformed("a signed message that includes its data"));
                }
                Packet::PKESK(_) | Packet::SKESK(_) => {
                    return Err(malformed("an encrypted message"));
                }
                _ => return Err(unparsable(&signatures)),
            }
            if signatures.len() > MAX_SIGNATURES_IN_A_FILE {
                return Err(malformed(&format!(
                    "a pile of more than {MAX_SIGNATURES_IN_A_FILE} signatures"
                )));
            }
            parser = current.next().map_err(|_| unparsable(&signatures))?.1;
        }
    }
    if signatures.is_empty() {
        Err(malformed(&Magic::of(&head).describe()))
    } else {
        Ok(signatures)
    }
}

/// Whether there are signatures and nothing else, once they are inflated.
fn holds_only_signatures(packets: &[u8]) -> bool {
    let mut next = PacketParser::from_bytes(packets);
    let mut has_signature = false;
    // The bound keeps a small file from inflating to endless packets.
    for _ in 0..2 * MAX_SIGNATURES_IN_A_FILE {
        let Ok(PacketParserResult::Some(parser)) = next else {
            return has_signature && next.is_ok();
        };
        match parser.packet {
            Packet::Signature(_) => has_signature = true,
            Packet::CompressedData(_) if parser.recursion_depth() == 0 => {}
            _ => return false,
        }
        next = parser.recurse().map(|(_, next)| next);
    }
    false
}

/// RFC 4880 §5.2.3.1: such a subpacket makes the signature an error, as it does for GnuPG.
fn is_critical_and_unknown(subpacket: &Subpacket) -> bool {
    subpacket.critical()
        && matches!(
            subpacket.value(),
            SubpacketValue::Unknown { .. } | SubpacketValue::NotationData(_)
        )
}

fn hash_part(
    path: &Path,
    signature: &Signature,
    hash: &mut Context,
    options: &EnvelopeOptions,
) -> io::Result<()> {
    hash.update(signature.salt().unwrap_or_default());
    let mut part = BufReader::with_capacity(1 << 16, Joined::new(vec![path], &options.progress));
    let mut previous = 0;
    loop {
        let bytes = part.fill_buf()?;
        let Some(&last) = bytes.last() else {
            return Ok(());
        };
        let mut start = 0;
        // RFC 4880 §5.2.1: in text mode, lines end in CRLF.
        for end in memchr::memchr_iter(
            b'\n',
            if signature.typ() == SignatureType::Text {
                bytes
            } else {
                &[]
            },
        ) {
            if end.checked_sub(1).map_or(previous, |before| bytes[before]) != b'\r' {
                hash.update(&bytes[start..end]);
                hash.update(b"\r");
                start = end;
            }
        }
        hash.update(&bytes[start..]);
        let length = bytes.len();
        part.consume(length);
        previous = last;
    }
}
