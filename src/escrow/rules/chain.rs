//! The rules that tie each deposit to the one before it (RFC 8909 §5.1, §5.2).

use super::counts::stand_in;
use crate::escrow::content::Manifest;
use crate::escrow::content::object::Kind;
use crate::escrow::content::pseudo::Policy;
use crate::escrow::moment::Moment;
use crate::escrow::name::Class;
use crate::escrow::registry::{Registry, Space};
use crate::report::catalogue::integrity::*;
use crate::report::{Detail, Findings, Reach};
use crate::words::count;

/// A registry's deposits from one full deposit on, and the registry that they add up to.
#[derive(Clone, Default)]
pub(crate) struct Chain {
    pub(super) registry: Registry,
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
    pub link: Reach,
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
        let class = manifest.stated_class().unwrap_or(Class::Full);
        let alone = |link: Reach, steps: Result<u64, String>| Standing {
            link,
            steps,
            inherited: Inherited::default(),
        };
        let Some(last) = self.last.as_ref().filter(|_| !class.is_whole()) else {
            self.registry.restart(class.is_whole());
            (self.full, self.last) = (None, None);
            self.ids.clear();
            let gap = "the full deposit before this one was not given".to_owned();
            return match class.is_whole() {
                true => alone(
                    Reach::Inapplicable("a full deposit stands alone".to_owned()),
                    Ok(0),
                ),
                false => alone(Reach::Unable(gap.clone()), Err(gap)),
            };
        };
        let base = self
            .full
            .as_ref()
            .filter(|_| class == Class::Incr)
            .unwrap_or(last);
        let mut steps = base.steps.clone().map(|steps| steps + 1);
        if let Some((id, watermark)) = &last.stamp {
            if let Some(prev_id) = &manifest.prev_id
                && class == Class::Diff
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
                .filter(|own| Moment::parse(own) <= Moment::parse(watermark))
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
            && class == Class::Incr
            && !self.ids.iter().any(may_be_named)
        {
            let message =
                format!("prevId is {prev_id}, but no deposit given for this chain has that id");
            findings.add(
                &CHAIN_PREVIOUS_NOT_GIVEN,
                manifest.at(manifest.line, message),
            );
        }
        if class == Class::Diff && manifest.prev_id.is_none() {
            steps = Err("the deposit has no prevId".to_owned());
        }
        self.registry
            .advance(class == Class::Incr && self.full.is_some(), steps.is_ok());
        match (&steps, &self.full) {
            (Ok(number), Some(full)) => {
                let note = format!(
                    "the registry was rebuilt from {} and {}",
                    full.subject,
                    count(*number, "later deposit")
                );
                findings.add(&CHAIN_REBUILT, Detail::new(note));
                Standing {
                    link: Reach::Done,
                    steps,
                    inherited: base.inherited.clone(),
                }
            }
            _ => alone(
                Reach::Unable(steps.clone().err().unwrap_or_default()),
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
        for (namespace, kind) in manifest.present.iter().filter_map(stand_in) {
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
