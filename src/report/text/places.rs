//! Says in a few lines which TLDs and days something concerns, however many there are.

use std::collections::{BTreeMap, BTreeSet};

use chrono::NaiveDate;

use crate::report::Run;
use crate::support::words::{count, list};

/// Up to this many TLDs are always named.
const FEW_TLDS: usize = 5;

/// Some days of some TLDs.
#[derive(Default)]
pub(super) struct Places<'a> {
    days: BTreeMap<&'a str, BTreeSet<NaiveDate>>,
    /// The deposits whose names tell no TLD and day.
    others: BTreeSet<&'a str>,
}

impl<'a> Places<'a> {
    pub fn of_deposits(deposits: impl IntoIterator<Item = &'a Run>) -> Self {
        let mut places = Self::default();
        for deposit in deposits {
            let mut words = deposit.subject.split('_');
            let tld = words.next();
            let date = words.next().and_then(|word| word.parse().ok());
            if let (Some(tld), Some(date)) = (tld, date) {
                places.add(tld, date);
            } else {
                places.others.insert(&deposit.subject);
            }
        }
        places
    }

    pub fn add(&mut self, tld: &'a str, date: NaiveDate) {
        self.days.entry(tld).or_default().insert(date);
    }

    /// A line for each TLD, or for several with the same days. `all` has the report's deposits.
    pub fn lines(&self, all: &Places<'_>) -> Vec<String> {
        let mut tlds_by_days: BTreeMap<String, Vec<&str>> = BTreeMap::new();
        for (tld, days) in &self.days {
            let phrase = if days.len() > 2 && all.days.get(tld) == Some(days) {
                "every day".to_owned()
            } else {
                ranges(days)
            };
            tlds_by_days.entry(phrase).or_default().push(tld);
        }
        let mut groups: Vec<_> = tlds_by_days.into_iter().collect();
        groups.sort_by_key(|(_, tlds)| tlds[0]);
        let line = |(days, tlds): (String, Vec<&str>)| format!("{}: {days}", all.name(&tlds));
        let mut lines: Vec<String> = groups.into_iter().map(line).collect();
        if !self.others.is_empty() {
            lines.push(list(&self.others, "and"));
        }
        lines
    }

    /// Names some of its TLDs, or the rest if that is much shorter.
    fn name(&self, tlds: &[&str]) -> String {
        let rest: Vec<&&str> = self.days.keys().filter(|tld| !tlds.contains(tld)).collect();
        let are_all_known = tlds.len() + rest.len() == self.days.len();
        if tlds.len() <= FEW_TLDS || !are_all_known || tlds.len() < 2 * rest.len() {
            return list(tlds, "and");
        }
        let all = format!("all {} with deposits", count(self.days.len() as u64, "TLD"));
        if rest.is_empty() {
            all
        } else {
            format!("{all} but {}", list(rest, "and"))
        }
    }
}

/// Such as `2026-01-05 to 2026-01-09 and 2026-01-12`.
pub(super) fn ranges(days: &BTreeSet<NaiveDate>) -> String {
    let days: Vec<NaiveDate> = days.iter().copied().collect();
    let in_a_row = days.chunk_by(|one, next| one.succ_opt() == Some(*next));
    let range = |days: &[NaiveDate]| match days {
        [first, .., last] => format!("{first} to {last}"),
        _ => days[0].to_string(),
    };
    list(in_a_row.map(range), "and")
}
