//! The grid of a daily run: a row for each TLD, and a cell for each day.

use super::RunView;
use super::trend::Trend;
use crate::report::{Day, DayStatus, Verdict};

/// With more sound TLDs than this, their rows are folded away.
const MOST_UNFOLDED: usize = 50;

pub(super) const LEGEND: [Look; 7] = [
    Look::of(DayStatus::Passed),
    Look::of(DayStatus::Failed),
    Look::of(DayStatus::Missing),
    Look::of(DayStatus::Repaired),
    Look::of(DayStatus::Arriving),
    Look::of(DayStatus::Incomplete),
    Look::of(DayStatus::NotDue),
];

pub(super) struct Grid<'a> {
    /// Every TLD has the same days.
    pub days: &'a [Day],
    /// The TLDs that need a look, the worst first.
    pub troubled: Vec<Row<'a>>,
    pub sound: Vec<Row<'a>>,
}

pub(super) struct Row<'a> {
    pub tld: &'a str,
    pub cells: Vec<Cell<'a>>,
    pub trend: Option<Trend>,
    state: State,
}

/// The worst comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum State {
    Failing,
    Unfinished,
    Warned,
    Sound,
}

pub(super) struct Cell<'a> {
    pub day: &'a Day,
    pub look: Look,
    pub has_warning: bool,
    /// The id of the place that has the day's findings.
    pub target: Option<String>,
}

/// How a status is shown. Each has a sign of its own, for those who see no colour.
pub(super) struct Look {
    pub name: &'static str,
    pub sign: char,
}

impl Look {
    const fn of(status: DayStatus) -> Self {
        let (name, sign) = match status {
            DayStatus::Passed => ("passed", '✓'),
            DayStatus::Failed => ("failed", '✕'),
            DayStatus::Missing => ("missing", '–'),
            DayStatus::Repaired => ("repaired", 'R'),
            DayStatus::Arriving => ("arriving", '↓'),
            DayStatus::Incomplete => ("incomplete", '?'),
            DayStatus::NotDue => ("not due", '·'),
        };
        Self { name, sign }
    }

    pub fn class(&self) -> String {
        self.name.replace(' ', "-")
    }
}

impl<'a> Grid<'a> {
    pub fn new(runs: &[RunView<'a>]) -> Option<Self> {
        let schedules = runs.iter().filter(|view| view.run.is_schedule());
        let days = &schedules.clone().next()?.run.days;
        let mut rows: Vec<Row<'a>> = schedules.map(|view| Row::new(view, runs)).collect();
        rows.sort_by_key(|row| row.state);
        let sound = rows.split_off(rows.partition_point(|row| row.state != State::Sound));
        Some(Self {
            days,
            troubled: rows,
            sound,
        })
    }

    pub fn folds_sound(&self) -> bool {
        self.sound.len() > MOST_UNFOLDED
    }
}

impl<'a> Row<'a> {
    fn new(schedule: &RunView<'a>, runs: &[RunView<'a>]) -> Self {
        let days = &schedule.run.days;
        let cells: Vec<Cell<'a>> = days
            .iter()
            .map(|day| Cell::new(day, schedule, runs))
            .collect();
        Self {
            tld: &schedule.run.subject,
            state: cells.iter().map(Cell::state).min().unwrap_or(State::Sound),
            trend: Trend::new(days),
            cells,
        }
    }
}

impl<'a> Cell<'a> {
    fn new(day: &'a Day, schedule: &RunView<'a>, runs: &[RunView<'a>]) -> Self {
        let of_day = day.runs.iter().filter_map(|index| runs.get(*index));
        // A repaired day leads to the revision that had failed.
        let worst = of_day
            .clone()
            .filter(|view| view.is_shown() && (view.counts || day.status == DayStatus::Repaired))
            .max_by_key(|view| (view.run.verdict, view.has_rare_warning));
        let has_failed = worst.is_some_and(|view| view.run.verdict == Verdict::Fail);
        let faults_of = |view: &RunView<'_>| format!("faults-{}", view.number);
        let target = match day.status {
            DayStatus::Missing => Some(faults_of(schedule)),
            DayStatus::Failed if !has_failed => Some(faults_of(schedule)),
            DayStatus::Arriving | DayStatus::Incomplete if worst.is_none() => {
                Some("problems".to_owned())
            }
            _ => worst.map(faults_of),
        };
        Self {
            day,
            look: Look::of(day.status),
            has_warning: of_day.clone().any(|view| view.has_rare_warning),
            target,
        }
    }

    fn state(&self) -> State {
        match self.day.status {
            DayStatus::Failed | DayStatus::Missing => State::Failing,
            DayStatus::Arriving | DayStatus::Incomplete => State::Unfinished,
            _ if self.has_warning => State::Warned,
            DayStatus::Passed | DayStatus::Repaired | DayStatus::NotDue => State::Sound,
        }
    }
}
