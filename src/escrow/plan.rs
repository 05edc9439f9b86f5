//! Puts deposits into chains: per TLD, in the order of time, from each full deposit on.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader};
use std::ops::ControlFlow;

use chrono::NaiveDate;

use super::content::Manifest;
use super::content::pseudo::{HEADER, Header};
use super::discover::{Deposit, Form, folder_of};
use super::envelope::parts::Joined;
use super::moment::Moment;
use super::name::{Class, a_label};
use super::progress::Progress;
use super::setup::Setup;
use super::unpack::{walk, xml_name};
use crate::report::Findings;

/// Deposits that are examined in order, each on top of the one before.
pub(crate) struct Job {
    pub tld: Option<String>,
    /// What a copy of a deposit builds on. Another job reports these.
    pub base: Vec<Deposit>,
    pub deposits: Vec<Deposit>,
    /// For a lone deposit, the later revision that takes its place in the chain.
    pub superseded_by: Option<String>,
}

/// A deposit, with what its name or its first lines say of its place.
struct Placed {
    deposit: Deposit,
    date: Option<NaiveDate>,
    /// Read only where the names do not settle the order.
    watermark: Option<Moment>,
    class: Class,
    revision: u64,
    /// Its `id` and `prevId`, read only where its name is free.
    ids: [Option<String>; 2],
}

/// The jobs in the order of the report. `setup` gives the options for a deposit.
pub(crate) fn plan<'s>(deposits: Vec<Deposit>, setup: impl Fn(&Deposit) -> &'s Setup) -> Vec<Job> {
    let is_alone = deposits.len() == 1;
    let mut by_tld: BTreeMap<Option<String>, Vec<Placed>> = BTreeMap::new();
    for deposit in deposits {
        let name = deposit.name();
        let (class, revision) = (
            name.class.unwrap_or(Class::Full),
            name.revision.unwrap_or(0),
        );
        let (mut placed, mut tld) = (
            Placed {
                deposit,
                date: name.date,
                watermark: None,
                class,
                revision,
                ids: [None, None],
            },
            name.tld.clone(),
        );
        if !name.is_conventional() && !is_alone {
            let setup = setup(&placed.deposit);
            let start = peek(&placed.deposit, setup, true);
            tld = start
                .headers
                .first()
                .and_then(Header::tld)
                .and_then(a_label)
                .or(setup.tld.clone())
                .or(tld);
            placed.watermark = start.watermark.as_deref().and_then(Moment::parse);
            placed.date = placed.watermark.and_then(Moment::day);
            (placed.class, placed.revision) = (start.stated_class().unwrap_or(class), start.resend);
            placed.ids = [start.id, start.prev_id];
        }
        by_tld.entry(tld).or_default().push(placed);
    }
    let mut jobs = Vec::new();
    for (tld, mut all) in by_tld {
        // Copies of one deposit in several folders make each folder a world of its own.
        let mut keys: Vec<_> = all
            .iter()
            .map(|placed| (placed.slot(), placed.revision))
            .collect();
        keys.sort();
        let has_copies = keys.windows(2).any(|pair| pair[0] == pair[1]);
        let crowded = |date: Option<NaiveDate>| {
            let classes = || {
                keys.iter()
                    .filter(move |((its, ..), _)| *its == date)
                    .map(|((.., class), _)| *class)
            };
            [Class::Full, Class::Diff, Class::Incr]
                .iter()
                .filter(|one| classes().any(|class| class == **one))
                .count()
                > 1
        };
        for placed in all
            .iter_mut()
            .filter(|placed| placed.watermark.is_none() && crowded(placed.date))
        {
            placed.watermark = peek(&placed.deposit, setup(&placed.deposit), false)
                .watermark
                .as_deref()
                .and_then(Moment::parse);
        }
        let mut groups: BTreeMap<_, Vec<Placed>> = BTreeMap::new();
        for placed in all {
            groups
                .entry(has_copies.then(|| folder_of(placed.deposit.path()).to_owned()))
                .or_default()
                .push(placed);
        }
        groups
            .into_values()
            .for_each(|group| chains(group, &tld, &mut jobs));
    }
    jobs
}

fn chains(mut group: Vec<Placed>, tld: &Option<String>, jobs: &mut Vec<Job>) {
    // At the same moment, a differential deposit closes the old chain and a full one opens the next.
    group.sort_by_key(|placed| {
        (
            placed.date,
            placed.watermark,
            placed.class.is_whole(),
            placed.class,
            placed.revision,
        )
    });
    let resent: Vec<&Placed> = group.iter().filter(|placed| placed.revision > 0).collect();
    // The open chain's job, and its last deposit.
    let mut open: Option<(usize, &Placed)> = None;
    for placed in &group {
        let later = resent.iter().filter(|other| other.supersedes(placed));
        let superseded_by = later
            .map(|other| (other.revision, &other.deposit.subject))
            .max()
            .map(|(_, subject)| subject.clone());
        let stands_apart =
            superseded_by.is_some() || placed.class == Class::Thin || placed.date.is_none();
        match open.filter(|_| !stands_apart && !placed.class.is_whole()) {
            Some((chain, last)) if placed.is_copy_of(last) => branch(jobs, chain, &placed.deposit),
            Some((chain, _)) => {
                open = Some((chain, placed));
                jobs[chain].deposits.push(placed.deposit.clone());
            }
            None => {
                open = if stands_apart {
                    open
                } else {
                    Some((jobs.len(), placed))
                };
                let deposits = vec![placed.deposit.clone()];
                jobs.push(Job {
                    tld: tld.clone(),
                    base: Vec::new(),
                    deposits,
                    superseded_by,
                });
            }
        }
    }
}

/// Places a copy of a chain's last deposit. Its content may differ, so it too needs what came before.
fn branch(jobs: &mut Vec<Job>, chain: usize, copy: &Deposit) {
    let before = jobs[chain].deposits.len() - 1;
    let ends_there =
        |job: &&mut Job| !job.base.is_empty() && job.base.len() + job.deposits.len() == before;
    match jobs[chain..].iter_mut().find(ends_there) {
        Some(job) => job.deposits.push(copy.clone()),
        None => jobs.push(Job {
            tld: jobs[chain].tld.clone(),
            base: jobs[chain].deposits[..before].to_vec(),
            deposits: vec![copy.clone()],
            superseded_by: None,
        }),
    }
}

impl Placed {
    /// Whether both are one deposit in two forms, such as its XML file and its tar.
    fn is_copy_of(&self, other: &Self) -> bool {
        (self.slot(), self.revision, &self.ids) == (other.slot(), other.revision, &other.ids)
    }

    /// A deposit that is made again may have a new watermark, but keeps its id or its prevId.
    fn supersedes(&self, other: &Self) -> bool {
        let shares_id = || {
            self.ids
                .iter()
                .zip(&other.ids)
                .any(|(own, its)| own.is_some() && own == its)
        };
        self.revision > other.revision
            && self.date.is_some()
            && (self.date, self.class) == (other.date, other.class)
            && (self.slot() == other.slot() || shares_id())
    }

    /// What the revisions of one deposit have in common.
    fn slot(&self) -> (Option<NaiveDate>, Option<Moment>, Class) {
        (
            self.date,
            self.watermark
                .filter(|_| !self.deposit.name().is_conventional()),
            self.class,
        )
    }
}

/// Reads a deposit as far as its watermark, or as its header. Nothing here goes into a verdict.
fn peek(deposit: &Deposit, setup: &Setup, to_header: bool) -> Manifest {
    let mut manifest = Manifest::default();
    let mut read = |data: &mut dyn BufRead| {
        crate::xml::read(data, &setup.schema, &setup.limits, &mut |piece| {
            let Some(element) = piece.element else {
                return ControlFlow::Continue(());
            };
            if element.is(HEADER, "header") {
                manifest.headers.push(Header::read(element));
            }
            let is_done = manifest.take(piece.depth, element).is_err()
                || if to_header {
                    !manifest.headers.is_empty()
                } else {
                    manifest.watermark.is_some()
                };
            if is_done {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })
    };
    // A deposit that cannot be read is placed by its name, and its examination says what is wrong.
    if let Form::Xml(path) = &deposit.form {
        let _ = read(&mut BufReader::new(Joined::new(
            vec![path],
            &Progress::default(),
        )));
    } else {
        walk(
            deposit,
            xml_name(deposit).as_deref(),
            setup,
            &mut Findings::new(1),
            &mut |_, is_xml, data| match is_xml {
                true => read(data).map(|_| ControlFlow::Break(())),
                false => Ok(ControlFlow::Continue(())),
            },
        );
    }
    manifest
}
