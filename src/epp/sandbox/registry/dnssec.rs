//! A domain's DS records or keys (RFC 5910). A digest is not compared with its key.

use std::mem::discriminant;
use std::str::FromStr;

use super::dnssec_values::check_record;
use super::lapse::Lapse;
use super::reply::{Refusal, against_policy, refuse, required};
use super::rules::Rules;
use crate::epp::protocol::dnssec::{self, DnssecData, Ds, Key};
use crate::epp::protocol::{Node, ResultCode};

/// What the secDNS extension holds for one domain.
#[derive(Clone, Default)]
pub struct SecDns {
    /// These are all DS records, or all keys.
    pub records: Vec<DnssecData>,
    max_sig_life: Option<u32>,
}

impl SecDns {
    pub fn is_signed(&self) -> bool {
        !self.records.is_empty()
    }

    /// Removes first, then adds, and then changes (RFC 5910 §5.2.5).
    pub(super) fn update(&mut self, update: &Node, rules: Rules<'_>) -> Result<(), Refusal> {
        required(update.children.first(), "rem, add or chg")?;
        if matches!(update.value("rem/all"), Some("true" | "1")) {
            self.records.clear();
        }
        for part in update.all("rem") {
            self.remove(part, rules)?;
        }
        for part in update.all("add").chain(update.all("chg")) {
            self.add(part, rules)?;
        }
        Ok(())
    }

    /// Takes the records and the `maxSigLife` of a `create`, an `add` or a `chg`.
    pub(super) fn add(&mut self, part: &Node, rules: Rules<'_>) -> Result<(), Refusal> {
        if part.at("maxSigLife").is_some() {
            self.max_sig_life = Some(parse_number(part, "maxSigLife")?);
        }
        for record in parse_records(part) {
            let record = record?;
            check_record(&record, rules)?;
            if self.position(&record).is_some() {
                rules.refuse_redundant("domain", "this DS record or key")?;
                continue;
            }
            let is_other_kind = |own: &DnssecData| discriminant(own) != discriminant(&record);
            if self.records.iter().any(is_other_kind) {
                return Err(against_policy(
                    "a domain may have dsData or keyData, but not both",
                ));
            }
            self.records.push(record);
        }
        Ok(())
    }

    /// The extension of an info, if the domain is signed.
    pub(super) fn info_data(&self, default_sig_life: Option<u32>) -> Option<Node> {
        if !self.is_signed() {
            return None;
        }
        let data = Node::new("secDNS:infData")
            .leaves("maxSigLife", self.max_sig_life.or(default_sig_life))
            .with_all(self.records.iter().map(DnssecData::node));
        Some(data)
    }

    fn remove(&mut self, part: &Node, rules: Rules<'_>) -> Result<(), Refusal> {
        for record in parse_records(part) {
            let Some(index) = self.position(&record?) else {
                if rules.has(Lapse::RemoveAbsent) {
                    continue;
                }
                return Err(refuse(
                    ResultCode::OBJECT_DOES_NOT_EXIST,
                    "the domain has no such DS record or key",
                ));
            };
            self.records.remove(index);
        }
        Ok(())
    }

    /// Finds a record. A DS record is known by its four fields, with or without its key.
    fn position(&self, wanted: &DnssecData) -> Option<usize> {
        self.records.iter().position(|own| match (own, wanted) {
            (DnssecData::Ds(own, _), DnssecData::Ds(wanted, _)) => own == wanted,
            _ => own == wanted,
        })
    }
}

/// Reads the records one at a time, so that the first faulty one decides the result code.
fn parse_records(part: &Node) -> impl Iterator<Item = Result<DnssecData, Refusal>> {
    let ds_records = part.all("dsData").map(parse_ds_data);
    let keys = part
        .all("keyData")
        .map(|data| parse_key(data).map(DnssecData::Key));
    ds_records.chain(keys)
}

fn parse_ds_data(data: &Node) -> Result<DnssecData, Refusal> {
    let ds = Ds {
        key_tag: parse_number(data, "keyTag")?,
        algorithm: parse_number(data, "alg")?,
        digest_type: parse_number(data, "digestType")?,
        digest: dnssec::hex(required(data.value("digest"), "digest")?)
            .ok_or_else(|| refuse(ResultCode::VALUE_SYNTAX_ERROR, "digest is not hexadecimal"))?,
    };
    let key = data.at("keyData").map(parse_key).transpose()?;
    Ok(DnssecData::Ds(ds, key))
}

fn parse_key(data: &Node) -> Result<Key, Refusal> {
    Ok(Key {
        flags: parse_number(data, "flags")?,
        protocol: parse_number(data, "protocol")?,
        algorithm: parse_number(data, "alg")?,
        public: dnssec::base64(required(data.value("pubKey"), "pubKey")?)
            .ok_or_else(|| refuse(ResultCode::VALUE_SYNTAX_ERROR, "pubKey is not Base64"))?,
    })
}

fn parse_number<T: FromStr>(data: &Node, local: &str) -> Result<T, Refusal> {
    let text = required(data.value(local), local)?;
    if text.parse::<i128>().is_err() {
        return Err(refuse(
            ResultCode::VALUE_SYNTAX_ERROR,
            format!("{local} is not a number"),
        ));
    }
    text.parse()
        .map_err(|_| against_policy(format!("{local} is out of range")))
}
