//! The page of a daily run that is too large to make of real deposits.

use std::collections::BTreeMap;

use chrono::NaiveDate;

use crate::report::{
    Case, Coverage, Day, DayStatus, Detail, Facts, FindingKind, Format, Label, Report, Rule, Run,
    Severity,
};

static RULE: Rule = Rule {
    code: "",
    severity: Severity::Warning,
    statement: "",
    source: "",
    remedy: "",
    cases: &[],
};

fn deposit(subject: String, warnings: &[&'static str]) -> Run {
    let severity = Severity::Warning;
    let mut case = Case::not_run("Case", Coverage::Done);
    for (index, &code) in warnings.iter().enumerate() {
        let mut finding = Detail::new(code).to_finding(&RULE, Label { code, severity });
        finding.kind = index;
        case.findings.push(finding);
        case.kinds.push(FindingKind {
            code: code.to_owned(),
            severity,
            count: 1,
        });
    }
    case.counts = BTreeMap::from_iter(warnings.iter().map(|code| (code.to_string(), 1)));
    Run::new(subject, Some(Facts::default()), vec![case])
}

#[test]
fn a_warning_on_7000_deposits_does_not_drown_a_rare_one() {
    let mut runs = Vec::new();
    for tld in 0..500 {
        let passed = Case::not_run("Schedule", Coverage::Done);
        let mut schedule = Run::new(format!("tld{tld}"), None, vec![passed]);
        for day in 1..=14 {
            schedule.days.push(Day {
                date: NaiveDate::from_ymd_opt(2026, 1, day).unwrap(),
                status: DayStatus::Passed,
                domains: Some(1000),
                runs: vec![runs.len()],
            });
            let is_odd_one = tld == 321 && day == 9;
            let warnings: &[&str] = if is_odd_one {
                &["USUAL", "RARE"]
            } else {
                &["USUAL"]
            };
            runs.push(deposit(format!("tld{tld}_{day}"), warnings));
        }
        runs.push(schedule);
    }
    let mut report = Report::new(runs, false).into_daily();
    report.is_batch = true;
    let mut page = Vec::new();
    report.write(Format::Html, &mut page).unwrap();
    let page = String::from_utf8(page).unwrap();

    assert!(page.len() < 1 << 20, "{} bytes", page.len());
    assert!(page.find("RARE") < page.find("USUAL"));
    assert!(page.contains("7,000 deposits"));
    assert!(page.find(">tld321<") < page.find(">tld0<"));
    assert_eq!(page.matches(", with a warning").count(), 1);
    assert_eq!(page.matches("<h4>USUAL").count(), 4);
}
