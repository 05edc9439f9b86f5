//! A domain's DS records or keys (RFC 5910). A digest is not compared with its key.

use std::str::FromStr;

use super::reply::{Refusal, ensure, refuse, required};
use crate::epp::protocol::Node;
use crate::epp::protocol::dnssec::{self, DnssecData, Ds, Key};

#[derive(Clone, Default)]
pub struct Signing {
    pub signers: Vec<DnssecData>,
    max_sig_life: Option<u32>,
}

impl Signing {
    pub(super) fn create(create: &Node) -> Result<Self, Refusal> {
        let mut signing = Self::default();
        signing.add(create).map(|()| signing)
    }

    /// Removes first, then adds, then changes (RFC 5910 §5.2.5).
    pub(super) fn update(&mut self, update: &Node) -> Result<(), Refusal> {
        required(update.children.first(), "rem, add or chg")?;
        if matches!(update.value("rem/all"), Some("true" | "1")) {
            self.signers.clear();
        }
        for signer in update.all("rem").flat_map(signers) {
            let signer = signer?;
            let index = self.signers.iter().position(|own| is_same(own, &signer));
            self.signers.remove(
                index.ok_or_else(|| refuse(2303, "the domain has no such DS record or key"))?,
            );
        }
        update
            .all("add")
            .chain(update.all("chg"))
            .try_for_each(|part| self.add(part))
    }

    pub(super) fn describe(&self, usual_life: Option<u32>) -> Option<Node> {
        let data =
            Node::new("secDNS:infData").leaves("maxSigLife", self.max_sig_life.or(usual_life));
        (!self.signers.is_empty()).then(|| data.with_all(self.signers.iter().map(DnssecData::node)))
    }

    fn add(&mut self, part: &Node) -> Result<(), Refusal> {
        self.max_sig_life = part
            .at("maxSigLife")
            .map(|_| number(part, "maxSigLife"))
            .transpose()?
            .or(self.max_sig_life);
        for signer in signers(part) {
            let signer = signer?;
            ensure(
                !self.signers.iter().any(|own| is_same(own, &signer)),
                2306,
                "the domain has this DS record or key already",
            )?;
            let is_alike =
                |own: &DnssecData| std::mem::discriminant(own) == std::mem::discriminant(&signer);
            ensure(
                self.signers.iter().all(is_alike),
                2306,
                "a domain has dsData or keyData, not both",
            )?;
            self.signers.push(signer);
        }
        Ok(())
    }
}

fn signers(part: &Node) -> impl Iterator<Item = Result<DnssecData, Refusal>> {
    let records = part.all("dsData").map(|data| {
        Ok(DnssecData::Ds(
            ds(data)?,
            data.at("keyData").map(key).transpose()?,
        ))
    });
    records.chain(
        part.all("keyData")
            .map(|data| key(data).map(DnssecData::Key)),
    )
}

/// A DS record is known by its four fields, with or without its key.
fn is_same(one: &DnssecData, other: &DnssecData) -> bool {
    if let (DnssecData::Ds(one, _), DnssecData::Ds(other, _)) = (one, other) {
        one == other
    } else {
        one == other
    }
}

fn ds(data: &Node) -> Result<Ds, Refusal> {
    let (key_tag, algorithm, digest_type) = (
        number(data, "keyTag")?,
        number(data, "alg")?,
        number(data, "digestType")?,
    );
    let digest = dnssec::hex(required(data.value("digest"), "digest")?)
        .ok_or_else(|| refuse(2005, "digest is not hexadecimal"))?;
    Ok(Ds {
        key_tag,
        algorithm,
        digest_type,
        digest,
    })
}

fn key(data: &Node) -> Result<Key, Refusal> {
    let (flags, protocol, algorithm) = (
        number(data, "flags")?,
        number(data, "protocol")?,
        number(data, "alg")?,
    );
    let public = dnssec::base64(required(data.value("pubKey"), "pubKey")?)
        .ok_or_else(|| refuse(2005, "pubKey is not Base64"))?;
    Ok(Key {
        flags,
        protocol,
        algorithm,
        public,
    })
}

fn number<T: FromStr>(data: &Node, local: &str) -> Result<T, Refusal> {
    let text = required(data.value(local), local)?;
    ensure(
        text.parse::<i128>().is_ok(),
        2005,
        format!("{local} is no number"),
    )?;
    text.parse()
        .map_err(|_| refuse(2306, format!("{local} is out of range")))
}
