//! Asserts the verdicts of a report, and the cases that fail.

use crate::kit::Outcome;

/// Assertions that do not list the cases that pass. Faults are written as for `Outcome::is`.
pub trait Judge {
    /// Asserts each run's verdict, the ids of the cases that fail, and exactly these faults.
    #[track_caller]
    fn ends(&self, verdicts: &str, failed: &str, faults: &[&str]) -> &Self;

    /// The status of each case with this id.
    fn status(&self, id: &str) -> String;

    /// Asserts a single run that passes, with exactly these warnings.
    #[track_caller]
    fn passes(&self, warnings: &[&str]) -> &Self {
        self.ends("pass", "", warnings)
    }

    /// Asserts a single run that fails in these cases, with exactly these faults.
    #[track_caller]
    fn fails(&self, failed: &str, faults: &[&str]) -> &Self {
        self.ends("fail", failed, faults)
    }
}

impl Judge for Outcome {
    fn ends(&self, verdicts: &str, failed: &str, faults: &[&str]) -> &Self {
        let exit = if verdicts.contains("fail") {
            1
        } else if verdicts.contains("incomplete") {
            3
        } else {
            0
        };
        // The statuses are given as found, since the cases that fail are asserted below.
        let statuses = self.each_case("status").leak();
        self.is((exit, statuses), faults);
        let runs = self.json["runs"].as_array().unwrap().iter();
        assert_eq!(
            joined(runs, "verdict"),
            verdicts,
            "{}",
            self.each_case("reason")
        );
        assert_eq!(
            joined(self.cases().filter(|case| case["status"] == "fail"), "id"),
            failed
        );
        self
    }

    fn status(&self, id: &str) -> String {
        joined(self.cases().filter(|case| case["id"] == id), "status")
    }
}

/// One field of every item, joined by spaces.
fn joined<'a>(items: impl Iterator<Item = &'a serde_json::Value>, field: &str) -> String {
    items
        .filter_map(|item| item[field].as_str())
        .collect::<Vec<_>>()
        .join(" ")
}
