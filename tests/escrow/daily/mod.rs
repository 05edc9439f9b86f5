//! An agent's daily run. The days are those of January 2026, whose 4th and 11th are Sundays.

mod copies;
mod doubts;
mod manual;
mod page;
mod records;
mod schedule;
mod suspect;
mod uploads;
mod window;

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::time::{Duration, SystemTime};

use crate::kit::*;
use crate::support::packing::listing;
use crate::support::*;

/// Seals a full deposit for each of these days into `out/`.
pub fn fulls(desk: &Desk, days: impl IntoIterator<Item = u32>) {
    for day in days {
        desk.seal(&stem(day, "full"), &full(day));
    }
}

/// Seals a differential deposit for each of these days, on top of that of the day before.
pub fn diffs(desk: &Desk, days: impl IntoIterator<Item = u32>) {
    for day in days {
        desk.seal(&stem(day, "diff"), &diff(day, day - 1, "", ""));
    }
}

/// The arguments of a run on `out/` that writes to `notes/`, without a window.
pub fn arguments(as_of: u32) -> String {
    format!(
        "batch out --as-of 2026-01-{as_of:02} {PUBLIC} {SECRET} --notifications notes --agent-name Agent"
    )
}

/// The run on the morning of `as_of`, for the days from `since` on.
pub fn morning(desk: &Desk, since: u32, as_of: u32, more: &str) -> Outcome {
    let window = format!("--since 2026-01-{since:02} --format json {more}");
    Outcome::of(&mut desk.rdecheck(&format!("{} {window}", arguments(as_of))))
}

/// The status of each day of a TLD.
#[track_caller]
fn days(outcome: &Outcome, tld: &str) -> String {
    let mut runs = outcome.json["runs"]
        .as_array()
        .expect(&outcome.stderr)
        .iter();
    let schedule = runs
        .find(|run| run["subject"] == tld)
        .expect("the TLD has a run");
    let days = schedule["days"].as_array().unwrap().iter();
    days.map(|day| day["status"].as_str().unwrap())
        .collect::<Vec<_>>()
        .join(" ")
}

/// The notifications that a run has added, each as its day and its status.
fn added(outcome: &Outcome) -> Vec<String> {
    let notifications = outcome.json["notifications"]
        .as_array()
        .into_iter()
        .flatten();
    let describe = |added: &serde_json::Value| {
        let day = &added["date"].as_str().unwrap()["2026-01-".len()..];
        format!("{day} {}", added["status"].as_str().unwrap())
    };
    notifications.map(describe).collect()
}

/// The subjects of the deposits whose examination began, by the log of `-v`.
fn opened(outcome: &Outcome) -> Vec<&str> {
    let lines = outcome.stderr.lines();
    let subjects: BTreeSet<&str> = lines
        .filter_map(|line| {
            line.split_once("subject=\"example_2026-01-")?
                .1
                .split('"')
                .next()
        })
        .collect();
    subjects.into_iter().collect()
}

/// The text of an element in the notification of this name, or nothing.
fn noted(desk: &Desk, name: &str, element: &str) -> String {
    let document = text(&desk.read(&format!("notes/example_2026-01-{name}.notification.xml")));
    let rest = document
        .split_once(&format!(":{element}>"))
        .unwrap_or_default()
        .1;
    rest.split('<').next().unwrap().to_owned()
}

fn set_modified(desk: &Desk, file: &str, time: SystemTime) {
    let file = File::options().write(true).open(desk.path(file));
    file.unwrap().set_modified(time).unwrap();
}

/// Makes every file in `out/` a day old.
fn let_settle(desk: &Desk) {
    for name in listing(desk, "out") {
        let yesterday = SystemTime::now() - Duration::from_secs(86_400);
        set_modified(desk, &format!("out/{name}"), yesterday);
    }
}

/// Moves a deposit's part and signature from `out/` into a folder below it.
fn move_to(desk: &Desk, folder: &str, stem: &str) {
    fs::create_dir_all(desk.path(&format!("out/{folder}"))).unwrap();
    for extension in ["ryde", "sig"] {
        let name = format!("{stem}.{extension}");
        desk.rename(&format!("out/{name}"), &format!("out/{folder}/{name}"));
    }
}
