//! The days of a daily run as text: a line per TLD, with a mark per day.

use std::cmp::Reverse;
use std::ops::Range;

use anstyle::Style;
use chrono::{Datelike, NaiveDate};

use super::page::{BAD, BOLD, DIM, DOUBTFUL, GOOD, Page};
use crate::report::{Day, DayStatus, Run, Verdict};
use crate::support::words::{number, printable};

/// The width of the grid in a file or a mail.
const DEFAULT_WIDTH: usize = 100;
/// However narrow the terminal is, a line has room for a week.
const FEWEST_DAYS_IN_A_LINE: usize = 7;
const TLD_HEADING: &str = "TLD";
const DOMAINS_HEADING: &str = "DOMAINS";
const GAP: &str = "  ";

const LEGEND: [DayStatus; 7] = [
    DayStatus::Passed,
    DayStatus::Failed,
    DayStatus::Missing,
    DayStatus::Repaired,
    DayStatus::Arriving,
    DayStatus::Incomplete,
    DayStatus::NotDue,
];

pub(super) fn write(page: &mut Page<'_>) {
    let schedules = page.report.runs.iter().filter(|run| run.is_schedule());
    let mut rows: Vec<Row<'_>> = schedules.map(Row::new).collect();
    if page.options.quiet {
        rows.retain(|row| row.verdict != Verdict::Pass);
    }
    rows.sort_by_key(|row| Reverse(row.verdict));
    let Some(first) = rows.first() else { return };
    let dates: Vec<NaiveDate> = first.days.iter().map(|day| day.date).collect();

    let layout = Layout::new(&rows, dates.len(), page.options.width);
    for start in (0..dates.len()).step_by(layout.days_in_a_line) {
        let days = start..dates.len().min(start + layout.days_in_a_line);
        layout.write_block(page, &rows, &dates, days);
    }
    write_legend(page);
    page.blank_line();
}

struct Row<'a> {
    tld: String,
    days: &'a [Day],
    /// The latest count that is known.
    domains: String,
    /// That of the worst day.
    verdict: Verdict,
}

impl<'a> Row<'a> {
    fn new(schedule: &'a Run) -> Self {
        let days = &schedule.days;
        let domains = days.iter().rev().find_map(|day| day.domains);
        let worst = days.iter().map(|day| verdict_of(day.status)).max();
        Self {
            tld: printable(&schedule.subject).into_owned(),
            days,
            domains: domains.map_or("-".to_owned(), number),
            verdict: worst.unwrap_or(Verdict::Pass),
        }
    }
}

/// How much room a day gets.
#[derive(Clone, Copy)]
enum Spacing {
    /// Enough for its weekday and its number.
    Wide,
    /// One column, so that its number is read downwards.
    Tight,
}

impl Spacing {
    fn width(self) -> usize {
        match self {
            Self::Wide => " 31".len(),
            Self::Tight => 1,
        }
    }

    /// What stands between the TLD and its first day.
    fn lead(self) -> &'static str {
        match self {
            Self::Wide => " ",
            Self::Tight => GAP,
        }
    }

    /// The two lines of a day's heading.
    fn heading(self, date: NaiveDate) -> [String; 2] {
        let day = format!("{:2}", date.day());
        match self {
            Self::Wide => [
                format!(" {:.2}", date.weekday().to_string()),
                format!(" {day}"),
            ],
            Self::Tight => [day[..1].to_owned(), day[1..].to_owned()],
        }
    }
}

struct Layout {
    tld_width: usize,
    domains_width: usize,
    spacing: Spacing,
    days_in_a_line: usize,
}

impl Layout {
    fn new(rows: &[Row<'_>], days: usize, width: Option<usize>) -> Self {
        let tld_lengths = rows.iter().map(|row| row.tld.len());
        let tld_width = tld_lengths.fold(TLD_HEADING.len(), usize::max);
        let domains_lengths = rows.iter().map(|row| row.domains.len());
        let domains_width = domains_lengths.fold(DOMAINS_HEADING.len(), usize::max);
        let margins = tld_width + domains_width + 2 * GAP.len();
        let room = width.unwrap_or(DEFAULT_WIDTH).saturating_sub(margins);
        let spacing = if days * Spacing::Wide.width() <= room {
            Spacing::Wide
        } else {
            Spacing::Tight
        };
        // The blocks of a long window are of about the same length.
        let blocks = days.div_ceil(room.max(FEWEST_DAYS_IN_A_LINE));
        Self {
            tld_width,
            domains_width,
            spacing,
            days_in_a_line: days.div_ceil(blocks),
        }
    }

    /// Writes some of the days of every TLD. The last block ends with the count of domains.
    fn write_block(
        &self,
        page: &mut Page<'_>,
        rows: &[Row<'_>],
        dates: &[NaiveDate],
        days: Range<usize>,
    ) {
        let Self {
            tld_width,
            domains_width,
            spacing,
            ..
        } = *self;
        let is_last = days.end == dates.len();
        let line = |tld: &str, cells: &str, domains: &str| {
            let domains = if is_last { domains } else { "" };
            let lead = spacing.lead();
            let line = format!("{tld:tld_width$}{lead}{cells}{GAP}{domains:>domains_width$}");
            line.trim_end().to_owned()
        };

        let dates = &dates[days.clone()];
        let headings = || dates.iter().map(|date| spacing.heading(*date));
        let upper: String = headings().map(|[upper, _]| upper).collect();
        let lower: String = headings().map(|[_, lower]| lower).collect();
        page.line(tld_width + GAP.len(), &months(dates, spacing));
        page.line(0, &line("", &upper, ""));
        let heading = line(TLD_HEADING, &lower, DOMAINS_HEADING);
        page.line(0, &format!("{BOLD}{heading}{BOLD:#}"));

        let padding = " ".repeat(spacing.width() - 1);
        let cell = |day: &Day| format!("{padding}{}", Mark::of(day.status).styled());
        for row in rows {
            let cells: String = row.days[days.clone()].iter().map(cell).collect();
            page.line(0, &line(&row.tld, &cells, &row.domains));
        }
        page.blank_line();
    }
}

/// The name of each month above its first day, as far as there is room before the next.
fn months(dates: &[NaiveDate], spacing: Spacing) -> String {
    let mut line = String::new();
    for month in dates.chunk_by(|one, other| one.month() == other.month()) {
        let room = month.len() * spacing.width();
        let is_last = month.last() == dates.last();
        let names = ["%b %Y", "%b"].map(|format| month[0].format(format).to_string());
        let name = names.iter().find(|name| is_last || name.len() < room);
        let name = name.map_or("", String::as_str);
        line += &format!("{name:room$}");
    }
    line.trim_end().to_owned()
}

fn write_legend(page: &mut Page<'_>) {
    let mut line = String::new();
    for mark in LEGEND.map(Mark::of) {
        let entry = format!("{} {}", mark.styled(), mark.meaning);
        if !line.is_empty() && !page.fits(0, &format!("{line}{entry}")) {
            page.line(0, line.trim_end());
            line.clear();
        }
        line += &format!("{entry}{GAP}");
    }
    page.line(0, line.trim_end());
}

struct Mark {
    sign: char,
    meaning: &'static str,
    style: Style,
}

impl Mark {
    fn of(status: DayStatus) -> Self {
        let mark = |sign, meaning, style| Self {
            sign,
            meaning,
            style,
        };
        match status {
            DayStatus::Passed => mark('.', "passed", GOOD),
            DayStatus::Failed => mark('F', "failed", BAD),
            DayStatus::Missing => mark('M', "missing", BAD),
            DayStatus::Repaired => mark('r', "repaired", GOOD),
            DayStatus::Arriving => mark('a', "arriving", DOUBTFUL),
            DayStatus::Incomplete => mark('?', "incomplete", DOUBTFUL),
            DayStatus::NotDue => mark('-', "not due", DIM),
        }
    }

    fn styled(&self) -> String {
        let Self { sign, style, .. } = self;
        format!("{style}{sign}{style:#}")
    }
}

fn verdict_of(status: DayStatus) -> Verdict {
    match status {
        DayStatus::Passed | DayStatus::Repaired | DayStatus::NotDue => Verdict::Pass,
        DayStatus::Arriving | DayStatus::Incomplete => Verdict::Incomplete,
        DayStatus::Failed | DayStatus::Missing => Verdict::Fail,
    }
}
