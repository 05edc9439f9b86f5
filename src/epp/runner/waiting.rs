//! Waits for all cases' changes to show in DNS and Whois, together.

use std::time::{Duration, Instant};

use super::{Control, Progress, interrupted};
use crate::epp::client::Transcript;
use crate::epp::failure::Failure;
use crate::epp::plan::TestCase;
use crate::epp::probe::{Check, Probes, Unmet};
use crate::report::Detail;
use crate::report::catalogue::epp::PROPAGATED;
use crate::words::{count, duration};

/// The pause between rounds grows from the first to the second, so that a quick registry is
/// timed finely and a slow one's Whois is not flooded.
const PAUSES: [Duration; 2] = [Duration::from_millis(100), Duration::from_secs(60)];

pub(super) struct Pending<'p> {
    /// The case's index.
    case: usize,
    check: &'p Check,
    /// When the case's last command was answered.
    since: Instant,
    allowed: Duration,
}

impl<'p> Pending<'p> {
    pub fn all(index: usize, case: &'p TestCase, since: Instant) -> impl Iterator<Item = Self> {
        case.awaited.iter().map(move |(check, allowed)| Self {
            case: index,
            check,
            since,
            allowed: *allowed,
        })
    }
}

pub(super) fn wait(
    mut pending: Vec<Pending<'_>>,
    cases: &mut [Progress<'_>],
    probes: &Probes,
    transcript: &mut Transcript,
    control: &Control<'_>,
) {
    let mut pause = PAUSES[0];
    loop {
        pending.retain(|item| {
            control.is_cancelled() || !settle(item, &mut cases[item.case], probes, transcript)
        });
        let Some(first) = pending.iter().min_by_key(|item| item.since + item.allowed) else {
            return;
        };
        let (subject, deadline) = (probes.subject(first.check), first.since + first.allowed);
        (control.status)(&format!(
            "waiting for {}, first for {subject}: {} of {}",
            count(pending.len() as u64, "change"),
            duration(first.since.elapsed()),
            duration(first.allowed)
        ));
        if !control.sleep_until(deadline.min(Instant::now() + pause)) {
            return pending
                .iter()
                .for_each(|item| cases[item.case].reach = interrupted());
        }
        pause = pause.mul_f32(1.5).min(PAUSES[1]);
    }
}

/// Looks once, and tells whether that has settled the matter.
fn settle(
    item: &Pending<'_>,
    progress: &mut Progress<'_>,
    probes: &Probes,
    transcript: &mut Transcript,
) -> bool {
    let (subject, waited) = (probes.subject(item.check), item.since.elapsed());
    let failure = match probes.check(item.check) {
        Ok(()) => None,
        Err(Unmet::NotYet(_)) if waited < item.allowed => return false,
        Err(Unmet::NotYet(failure)) => Some(Failure {
            message: format!("after {}: {}", duration(item.allowed), failure.message),
            ..failure
        }),
        Err(Unmet::TooSlow(failure)) => Some(failure),
    };
    let seen = format!("{subject}: seen after {}", duration(waited));
    transcript.turn_to(&progress.case.id, true);
    transcript.add(
        &failure.as_ref().map_or(seen.clone(), |failure| {
            format!("{subject}: failed {}", failure.message)
        }),
        "",
    );
    match failure {
        Some(failure) => failure.report(&format!("waiting for {subject}"), &mut progress.findings),
        None => progress.findings.add(&PROPAGATED, Detail::new(seen)),
    }
    true
}
