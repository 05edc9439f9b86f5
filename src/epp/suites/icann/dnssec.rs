//! Reads the DNSSEC records among a case's inputs: `DsKeyTag01`, `KdFlags01` and so on.

use std::str::FromStr;

use super::Icann;
use super::inputs::CaseInputs;
use crate::epp::protocol::dnssec::{self, DnssecData, Ds, Key};
use crate::support::settings::Settings;

pub(super) const MOST_RECORDS: u8 = 20;
const DS_KEYS: [&str; 4] = ["DsKeyTag", "DsAlg", "DsDigestType", "DsDigest"];
const KEY_DATA_KEYS: [&str; 4] = ["KdFlags", "KdProtocol", "KdAlg", "KdPubKey"];

/// What `KeyType` says that each record holds.
#[derive(Default)]
pub(super) struct KeyType {
    pub has_ds: bool,
    pub has_key: bool,
}

pub(super) fn declare_keys(settings: &mut Settings, start: &str) {
    settings.declare(start, &["KeyType"]);
    for number in 1..=MOST_RECORDS {
        settings.declare(start, &numbered(DS_KEYS, number));
        settings.declare(start, &numbered(KEY_DATA_KEYS, number));
    }
}

impl CaseInputs<'_> {
    /// How many records the suite demands.
    pub fn least_records(&self) -> u8 {
        if self.suite == Icann::Pdt { 2 } else { 1 }
    }

    pub fn key_type(&mut self) -> KeyType {
        self.required_as("KeyType", "D, K or DK", KeyType::parse)
            .unwrap_or_default()
    }

    pub fn dnssec(&mut self) -> Vec<DnssecData> {
        let least = self.least_records();
        let KeyType { has_ds, has_key } = self.key_type();
        let mut records = Vec::new();
        for number in 1..=MOST_RECORDS {
            let ds_keys = numbered(DS_KEYS, number);
            let key_data_keys = numbered(KEY_DATA_KEYS, number);
            let is_ds_given = self.has_any_text(&ds_keys);
            let is_key_given = self.has_any_text(&key_data_keys);
            let is_given = (has_ds && is_ds_given) || (has_key && is_key_given);
            if !is_given && number > least {
                continue;
            }
            let ds = if has_ds { self.ds(&ds_keys) } else { None };
            let key = if has_key {
                self.key_data(&key_data_keys)
            } else {
                None
            };
            match ds {
                Some(ds) => records.push(DnssecData::Ds(ds, key)),
                None => records.extend(key.map(DnssecData::Key)),
            }
        }
        records
    }

    /// Reads all the keys, so that a fault in any of them is reported.
    fn has_any_text(&mut self, names: &[String]) -> bool {
        names.iter().filter_map(|name| self.optional(name)).count() > 0
    }

    fn ds(&mut self, [key_tag, algorithm, digest_type, digest]: &[String; 4]) -> Option<Ds> {
        let key_tag = self.number(key_tag, u16::MAX);
        let algorithm = self.number(algorithm, u8::MAX);
        let digest_type = self.number(digest_type, u8::MAX);
        let digest = self.required_as(digest, "pairs of hexadecimal digits", |text| {
            dnssec::hex(&text.replace(' ', ""))
        });
        Some(Ds {
            key_tag: key_tag?,
            algorithm: algorithm?,
            digest_type: digest_type?,
            digest: digest?,
        })
    }

    fn key_data(&mut self, [flags, protocol, algorithm, public]: &[String; 4]) -> Option<Key> {
        let flags = self.number(flags, u16::MAX);
        let protocol = self.number(protocol, u8::MAX);
        let algorithm = self.number(algorithm, u8::MAX);
        let public = self.required_as(public, "Base64", dnssec::base64);
        Some(Key {
            flags: flags?,
            protocol: protocol?,
            algorithm: algorithm?,
            public: public?,
        })
    }

    /// `most` is the largest `T`.
    fn number<T: FromStr + std::fmt::Display>(&mut self, name: &str, most: T) -> Option<T> {
        self.required_as(name, &format!("a number from 0 to {most}"), |text| {
            text.parse().ok()
        })
    }
}

impl KeyType {
    fn parse(text: &str) -> Option<Self> {
        let text = text.to_ascii_uppercase();
        matches!(&*text, "D" | "K" | "DK").then(|| Self {
            has_ds: text.contains('D'),
            has_key: text.contains('K'),
        })
    }
}

fn numbered(names: [&str; 4], number: u8) -> [String; 4] {
    names.map(|name| format!("{name}{number:02}"))
}
