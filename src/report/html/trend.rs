//! A TLD's domains over the days of the window, as a small line.

use crate::report::Day;
use crate::support::words::number;

/// The size of the drawing, as the template's `viewBox` has it.
const WIDTH: f64 = 100.0;
const HEIGHT: f64 = 16.0;
/// The height stands for at least this share of the domains, so that a ripple is no cliff.
const LEAST_RANGE: f64 = 0.1;

pub(super) struct Trend {
    /// The corners of the line, as SVG writes them.
    pub points: String,
    pub latest: u64,
    /// From the first day with a count to the last, such as `+12`.
    pub change: String,
}

impl Trend {
    /// There is none if no day has a count.
    pub fn new(days: &[Day]) -> Option<Self> {
        let counts = days.iter().filter_map(|day| day.domains);
        let first = counts.clone().next()?;
        let latest = counts.clone().next_back()?;
        let most = counts.clone().max()? as f64;
        let least = counts.min()? as f64;
        let range = (most - least).max(most * LEAST_RANGE).max(1.0);
        let middle = most.midpoint(least);
        let step = WIDTH / days.len().saturating_sub(1).max(1) as f64;
        let points: Vec<String> = (days.iter().enumerate())
            .filter_map(|(index, day)| {
                let x = index as f64 * step;
                let y = HEIGHT * (0.5 - (day.domains? as f64 - middle) / range);
                Some(format!("{x:.0},{y:.1}"))
            })
            .collect();
        let sign = match latest.cmp(&first) {
            std::cmp::Ordering::Less => "−",
            std::cmp::Ordering::Equal => "±",
            std::cmp::Ordering::Greater => "+",
        };
        Some(Self {
            points: points.join(" "),
            latest,
            change: format!("{sign}{}", number(latest.abs_diff(first))),
        })
    }
}
