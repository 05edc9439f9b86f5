//! The rules that tie each deposit to the one before it (RFC 8909 §5.1, §5.2).

use super::counts::stand_in;
use crate::escrow::cases::{integrity, rst2};
use crate::escrow::content::Manifest;
use crate::escrow::content::metadata::Policy;
use crate::escrow::content::object::Kind;
use crate::escrow::deposit::name::DepositType;
use crate::escrow::deposit::timestamp::Timestamp;
use crate::escrow::index::{ObjectIndex, Space};
use crate::report::Reported::{In, WarningIn};
use crate::report::{Coverage, Detail, Findings, Rule, Severity};
use crate::support::words::count;

pub(crate) static RULES: &[&Rule] = &[
    &CHAIN_LINK,
    &CHAIN_PREVIOUS_NOT_GIVEN,
    &CHAIN_ORDER,
    &CHAIN_ID_REUSED,
    &CHAIN_REBUILT,
];

static CHAIN_LINK: Rule = Rule {
    code: "RDE_CHAIN_PREVID_MISMATCH",
    severity: Severity::Error,
    statement: "A differential deposit's prevId is the id of the deposit before it.",
    source: "RFC 8909 §5.1",
    remedy: "Supply the deposit that is missing between them, or correct prevId.",
    cases: &[In(&integrity::CHAIN), WarningIn(&rst2::RDE_04)],
};

static CHAIN_PREVIOUS_NOT_GIVEN: Rule = Rule {
    code: "RDE_CHAIN_PREVID_NOT_GIVEN",
    severity: Severity::Warning,
    statement: "An incremental deposit needs only its full one, but its prevId names a deposit of its chain.",
    source: "RFC 8909 §2, §5.1",
    remedy: "Check that the full deposit which was given is the last one before this deposit.",
    cases: &[In(&integrity::CHAIN)],
};

pub(crate) static CHAIN_ORDER: Rule = Rule {
    code: "RDE_CHAIN_WATERMARK_NOT_RISING",
    severity: Severity::Error,
    statement: "Each deposit's watermark is later than that of the deposit that it builds on.",
    source: "RFC 8909 §5.2",
    remedy: "Check the watermarks: a registry is rebuilt in their order.",
    cases: &[In(&integrity::CHAIN), WarningIn(&rst2::RDE_04)],
};

static CHAIN_ID_REUSED: Rule = Rule {
    code: "RDE_CHAIN_ID_REUSED",
    severity: Severity::Warning,
    statement: "Each deposit has an id of its own.",
    source: "RFC 8909 §5.1",
    remedy: "Give every deposit a new id, or prevId cannot show a gap.",
    cases: &[In(&integrity::CHAIN)],
};

static CHAIN_REBUILT: Rule = Rule {
    code: "RDE_CHAIN_REBUILT",
    severity: Severity::Note,
    statement: "The report names the deposits from which the registry was rebuilt.",
    source: "RFC 8909 §5.2",
    remedy: "",
    cases: &[In(&integrity::CHAIN)],
};

/// A registry's deposits from one full deposit on, and the registry that they add up to.
#[derive(Clone, Default)]
pub(crate) struct Chain {
    pub(super) registry: ObjectIndex,
    /// The full deposit, or an unreadable first deposit that may have been one.
    full: Option<Member>,
    last: Option<Member>,
    /// The ids of the deposits so far, with `None` for one that could not be read.
    ids: Vec<Option<String>>,
}

#[derive(Clone)]
struct Member {
    subject: String,
    /// Its id and watermark, if it could be read.
    stamp: Option<(String, String)>,
    /// How many deposits after the full one rebuild the registry up to here, or why none do.
    steps: Result<u64, String>,
    inherited: Inherited,
}

/// What earlier deposits have said, which holds until a later one says otherwise.
#[derive(Clone, Default)]
pub(super) struct Inherited {
    pub epp_params: bool,
    pub policies: Vec<Policy>,
    pub policy_file: String,
    /// The namespaces of extensions' objects that stand in for standard ones.
    pub stand_ins: Vec<(String, Kind)>,
}

/// How a deposit stands in its chain.
pub(super) struct Standing {
    pub link: Coverage,
    steps: Result<u64, String>,
    pub inherited: Inherited,
}

impl Standing {
    /// Why the whole registry is not known, if it is not.
    pub fn gap(&self) -> Option<&str> {
        self.steps.as_ref().err().map(String::as_str)
    }
}

impl Chain {
    /// Checks a deposit's link, and readies the registry for its records.
    pub(super) fn link(&mut self, manifest: &Manifest, findings: &mut Findings) -> Standing {
        let deposit_type = manifest.stated_type().unwrap_or(DepositType::Full);
        let alone = |link: Coverage, steps: Result<u64, String>| Standing {
            link,
            steps,
            inherited: Inherited::default(),
        };
        let Some(last) = self.last.as_ref().filter(|_| !deposit_type.is_whole()) else {
            self.registry.restart(deposit_type.is_whole());
            (self.full, self.last) = (None, None);
            self.ids.clear();
            let gap = "the full deposit before this one was not given".to_owned();
            return match deposit_type.is_whole() {
                true => alone(
                    Coverage::Inapplicable("a full deposit stands alone".to_owned()),
                    Ok(0),
                ),
                false => alone(Coverage::Unable(gap.clone()), Err(gap)),
            };
        };
        let base = self
            .full
            .as_ref()
            .filter(|_| deposit_type == DepositType::Incr)
            .unwrap_or(last);
        let mut steps = base.steps.clone().map(|steps| steps + 1);
        if let Some((id, watermark)) = &last.stamp {
            if let Some(prev_id) = &manifest.prev_id
                && deposit_type == DepositType::Diff
                && prev_id != id
            {
                let message = format!(
                    "prevId is {prev_id}, but the deposit before this one, {}, has the id {id}",
                    last.subject
                );
                findings.add(&CHAIN_LINK, manifest.at(manifest.line, message));
                steps = Err(format!("the link to {} is broken", last.subject));
            }
            if let Some(own) = manifest
                .watermark
                .as_ref()
                .filter(|own| Timestamp::parse(own) <= Timestamp::parse(watermark))
            {
                findings.add(
                    &CHAIN_ORDER,
                    manifest.at(
                        manifest.watermark_line,
                        not_rising(own, &last.subject, watermark),
                    ),
                );
                steps = Err(format!("the link to {} is broken", last.subject));
            }
            if manifest.id.as_ref() == Some(id) {
                findings.add(
                    &CHAIN_ID_REUSED,
                    manifest.at(
                        manifest.line,
                        format!("{} has the id {id} too", last.subject),
                    ),
                );
            }
        }
        // A deposit that could not be read may have any id.
        let may_be_named = |id: &Option<String>| id.is_none() || *id == manifest.prev_id;
        if let Some(prev_id) = &manifest.prev_id
            && deposit_type == DepositType::Incr
            && !self.ids.iter().any(may_be_named)
        {
            let message =
                format!("prevId is {prev_id}, but no deposit given for this chain has that id");
            findings.add(
                &CHAIN_PREVIOUS_NOT_GIVEN,
                manifest.at(manifest.line, message),
            );
        }
        if deposit_type == DepositType::Diff && manifest.prev_id.is_none() {
            steps = Err("the deposit has no prevId".to_owned());
        }
        self.registry.advance(
            deposit_type == DepositType::Incr && self.full.is_some(),
            steps.is_ok(),
        );
        match (&steps, &self.full) {
            (Ok(number), Some(full)) => {
                let note = format!(
                    "the registry was rebuilt from {} and {}",
                    full.subject,
                    count(*number, "later deposit")
                );
                findings.add(&CHAIN_REBUILT, Detail::new(note));
                Standing {
                    link: Coverage::Done,
                    steps,
                    inherited: base.inherited.clone(),
                }
            }
            _ => alone(
                Coverage::Unable(steps.clone().err().unwrap_or_default()),
                steps,
            ),
        }
    }

    /// Adds a deposit whose records are all in the registry.
    pub(super) fn extend(&mut self, subject: &str, manifest: &Manifest, standing: Standing) {
        let Standing {
            steps,
            mut inherited,
            ..
        } = standing;
        inherited.epp_params |= !manifest.epp_params.is_empty();
        if !manifest.policies.is_empty() {
            (inherited.policies, inherited.policy_file) =
                (manifest.policies.clone(), manifest.file.clone());
        }
        for (namespace, kind) in manifest.object_types.iter().filter_map(stand_in) {
            if !inherited
                .stand_ins
                .iter()
                .any(|(known, _)| known == namespace)
            {
                inherited.stand_ins.push((namespace.to_owned(), kind));
            }
        }
        let member = Member {
            subject: subject.to_owned(),
            stamp: manifest.id.clone().zip(manifest.watermark.clone()),
            steps,
            inherited,
        };
        self.ids.push(manifest.id.clone());
        if member.steps == Ok(0) {
            self.full = Some(member.clone());
        }
        self.last = Some(member);
    }

    /// How many domains the registry has after the last deposit, if it could be rebuilt.
    pub fn domains(&self) -> Option<u64> {
        self.last.as_ref()?.steps.as_ref().ok()?;
        let names = self.registry.len(Space::Key(Kind::Domain)) as u32;
        let domains = (0..names).filter(|id| self.registry.has(Kind::Domain, *id));
        Some(domains.count() as u64)
    }

    /// Keeps later deposits from building on the last one, some of whose records are not in the registry.
    pub fn distrust_last(&mut self) {
        let Some(last) = &mut self.last else { return };
        let gap = Err(format!(
            "{}, on which this deposit builds, could be read only in part",
            last.subject
        ));
        if std::mem::replace(&mut last.steps, gap) == Ok(0) {
            self.full = Some(last.clone());
        }
    }

    /// Adds a deposit that could not be read, and that the later ones therefore cannot build on.
    pub fn interrupt(&mut self, subject: &str) {
        let steps = Err(format!(
            "{subject}, on which this deposit builds, could not be read"
        ));
        let member = Member {
            subject: subject.to_owned(),
            stamp: None,
            steps,
            inherited: Inherited::default(),
        };
        self.ids.push(None);
        if self.last.is_none() {
            self.full = Some(member.clone());
        }
        self.last = Some(member);
    }
}

pub(crate) fn not_rising(watermark: &str, earlier: &str, its_watermark: &str) -> String {
    format!(
        "the watermark {watermark} is not later than {its_watermark}, that of {earlier}, on which this deposit builds"
    )
}
