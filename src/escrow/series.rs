//! Examines the deposits of a job in order, and compares the jobs of a TLD with each other.

use super::discover::Deposit;
use super::examine::{Examination, examine};
use super::moment::Moment;
use super::name::Class;
use super::plan::Job;
use super::rules::chain::{Chain, not_rising};
use super::setup::Setup;
use crate::report::Reach;
use crate::report::catalogue::integrity::{CHAIN_ORDER, EPP_PARAMS_DROPPED};

/// The examinations of a job's deposits, up to the one that an interruption cut short.
pub(crate) fn run(job: &Job, setup: &Setup) -> Vec<Examination> {
    let mut chain = Chain::default();
    setup
        .progress
        .expect(job.base.iter().map(Deposit::size).sum());
    for deposit in &job.base {
        examine(deposit, setup, &mut chain);
    }
    let examinations = job
        .deposits
        .iter()
        .map(|deposit| examine(deposit, setup, &mut chain));
    let mut examinations: Vec<Examination> = examinations
        .take_while(|_| !setup.progress.is_cancelled())
        .collect();
    if let (
        Some(later),
        [
            Examination {
                class,
                objects: Ok(reaches),
                ..
            },
        ],
    ) = (&job.superseded_by, &mut examinations[..])
    {
        reaches.chain = Reach::Inapplicable(format!("{later} takes its place"));
        if !class.is_whole() {
            (reaches.counts, reaches.references) = (reaches.chain.clone(), reaches.chain.clone());
        }
    }
    examinations
}

/// The rules that reach across a TLD's chains. `examinations` are in the order of time.
pub(crate) fn compare(examinations: &mut [&mut Examination]) {
    let mut had_epp_params: Option<(String, Option<Moment>)> = None;
    for index in 0..examinations.len() {
        let Some((
            Examination {
                manifest,
                findings,
                subject,
                class,
                objects: Ok(reaches),
                ..
            },
            later,
        )) = examinations[index..]
            .split_first_mut()
            .map(|(first, later)| (&mut **first, later))
        else {
            continue;
        };
        // Where folders hold copies of a deposit, time starts again with each folder.
        let watermark = manifest.watermark.as_deref().and_then(Moment::parse);
        match &had_epp_params {
            _ if !manifest.epp_params.is_empty() => {
                had_epp_params = Some((subject.clone(), watermark))
            }
            Some((earlier, since)) if *class == Class::Full && *since <= watermark => {
                findings.add(
                    &EPP_PARAMS_DROPPED,
                    manifest.at(
                        manifest.line,
                        format!(
                            "the deposit has no EPP parameters object, although {earlier} had one"
                        ),
                    ),
                );
            }
            _ => {}
        }
        // A deposit that builds on a later one was placed before it, where no chain could see that.
        let builds_on = later.iter().find(|other| {
            !class.is_whole()
                && reaches.chain != Reach::Done
                && other.manifest.id.is_some()
                && other.manifest.id == manifest.prev_id
        });
        if let (Some(other), Some(own)) = (builds_on, &manifest.watermark)
            && let Some(its) = other
                .manifest
                .watermark
                .as_ref()
                .filter(|its| Moment::parse(own) <= Moment::parse(its))
        {
            findings.add(
                &CHAIN_ORDER,
                manifest.at(
                    manifest.watermark_line,
                    not_rising(own, &other.subject, its),
                ),
            );
        }
    }
}
