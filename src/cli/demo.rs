//! `rdecheck demo`: the tool at work on built-in data.

use std::fs;
use std::path::Path;

use super::checking::day;
use super::output::{print, terminal_width};
use crate::Error;
use crate::escrow::deposit::window::Since;
use crate::escrow::{self, Options};
use crate::report::{Report, TextOptions, Verdict};

const DAY: &str = "2026-01-04";
/// A week that starts on `DAY`, and lacks its Wednesday.
const WEEK: &str = "testdata/week";
const DAY_AFTER_WEEK: &str = "2026-01-11";
const DAYS_IN_WEEK: u64 = 7;
const PUBLIC_KEY: &str = "keys/demo-registry.public.asc";
const SECRET_KEY: &str = "keys/demo-agent.secret.asc";

macro_rules! files {
    ($($path:literal,)+) => {
        &[$(($path, include_bytes!(concat!("../../", $path)))),+]
    };
}

const FILES: &[(&str, &[u8])] = files![
    "keys/demo-registry.public.asc",
    "keys/demo-agent.secret.asc",
    "testdata/good/example_2026-01-04_full_S1_R0.ryde",
    "testdata/good/example_2026-01-04_full_S1_R0.sig",
    "testdata/faulty/example_2026-01-04_full_S1_R0.ryde",
    "testdata/faulty/example_2026-01-04_full_S1_R0.sig",
    "testdata/week/example_2026-01-04_full_S1_R0.ryde",
    "testdata/week/example_2026-01-04_full_S1_R0.sig",
    "testdata/week/example_2026-01-05_diff_S1_R0.ryde",
    "testdata/week/example_2026-01-05_diff_S1_R0.sig",
    "testdata/week/example_2026-01-06_diff_S1_R0.ryde",
    "testdata/week/example_2026-01-06_diff_S1_R0.sig",
    "testdata/week/example_2026-01-08_diff_S1_R0.ryde",
    "testdata/week/example_2026-01-08_diff_S1_R0.sig",
    "testdata/week/example_2026-01-09_diff_S1_R0.ryde",
    "testdata/week/example_2026-01-09_diff_S1_R0.sig",
    "testdata/week/example_2026-01-10_diff_S1_R0.ryde",
    "testdata/week/example_2026-01-10_diff_S1_R0.sig",
];

struct Sample {
    title: &'static str,
    folder: &'static str,
    /// The verdict that it was made for.
    verdict: Verdict,
}

const SAMPLES: [Sample; 2] = [
    Sample {
        title: "A valid deposit",
        folder: "testdata/good",
        verdict: Verdict::Pass,
    },
    Sample {
        title: "A deposit with two faults",
        folder: "testdata/faulty",
        verdict: Verdict::Fail,
    },
];

/// Passes if every sample gets the verdict that it was made for.
pub(super) fn run() -> Result<Verdict, Error> {
    let folder = tempfile::tempdir()
        .map_err(|error| Error::system(format!("no temporary folder: {error}")))?;
    let root = folder.path();
    write_files(root).map_err(|error| Error::file(root, error))?;
    let options = Options {
        tld: Some("example".to_owned()),
        public_keys: vec![root.join(PUBLIC_KEY)],
        secret_keys: vec![root.join(SECRET_KEY)],
        as_of: day(DAY).ok(),
        ..Options::default()
    };
    let mut all_as_expected = true;
    for sample in SAMPLES {
        let command = format!(
            "validate {} --tld example --as-of {DAY} \\\n    --public-key {PUBLIC_KEY} --secret-key {SECRET_KEY}",
            sample.folder
        );
        let report = escrow::validate(&[root.join(sample.folder)], &options)?;
        show(sample.title, &command, &report)?;
        all_as_expected &= report.verdict == sample.verdict;
    }

    all_as_expected &= show_week(root, &options)? == Verdict::Fail;

    let rehearsal = super::epp::rehearse()?;
    let title = "ICANN's EPP tests (Registry System Testing v2.0), against the built-in registry";
    show(title, "epp run --suite rst2 --sandbox", &rehearsal)?;
    all_as_expected &= rehearsal.verdict == Verdict::Pass;
    Ok(if all_as_expected {
        Verdict::Pass
    } else {
        Verdict::Fail
    })
}

fn show_week(root: &Path, options: &Options) -> Result<Verdict, Error> {
    let options = Options {
        since: Some(Since::DaysAgo(DAYS_IN_WEEK)),
        as_of: day(DAY_AFTER_WEEK).ok(),
        ..options.clone()
    };
    let command = format!(
        "batch {WEEK} --tld example --since {DAYS_IN_WEEK}d --as-of {DAY_AFTER_WEEK} \\\n    --public-key {PUBLIC_KEY} --secret-key {SECRET_KEY}"
    );
    let report = escrow::batch(&[root.join(WEEK)], None, &options)?;
    show(
        "An escrow agent's daily run over one week, in which a day is missing",
        &command,
        &report,
    )?;
    Ok(report.verdict)
}

fn write_files(root: &Path) -> std::io::Result<()> {
    for (name, bytes) in FILES {
        let path = root.join(name);
        fs::create_dir_all(path.parent().unwrap_or(root))?;
        fs::write(path, bytes)?;
    }
    Ok(())
}

fn show(title: &str, command: &str, report: &Report) -> Result<(), Error> {
    let text = report.styled_text(TextOptions {
        width: terminal_width(),
        suggests_keep_going: true,
        ..TextOptions::default()
    });
    print(|out| writeln!(out, "# {title}\n$ rdecheck {command}\n\n{text}"))
}
