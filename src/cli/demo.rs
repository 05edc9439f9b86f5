//! `rdecheck demo`: the tool at work on built-in data.

use std::fs;
use std::path::Path;

use super::checking::day;
use super::output::print;
use crate::Error;
use crate::epp::suites::Suite;
use crate::escrow::{self, Options};
use crate::report::{Report, Verdict};

const DAY: &str = "2026-01-04";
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
];

/// Passes if every sample gets the verdict that it was made for.
pub(super) fn run() -> Result<Verdict, Error> {
    let folder = tempfile::tempdir()
        .map_err(|error| Error::system(format!("no temporary folder: {error}")))?;
    let root = folder.path();
    unfold(root).map_err(|error| Error::file(root, error))?;
    let options = Options {
        tld: Some("example".to_owned()),
        public_keys: vec![root.join(PUBLIC_KEY)],
        secret_keys: vec![root.join(SECRET_KEY)],
        as_of: day(DAY).ok(),
        ..Options::default()
    };
    let mut as_expected = true;
    for (title, sample, expected) in [
        ("A sound deposit", "testdata/good", Verdict::Pass),
        (
            "A deposit with two faults",
            "testdata/faulty",
            Verdict::Fail,
        ),
    ] {
        let command = format!(
            "validate {sample} --tld example --as-of {DAY} \\\n    --public-key {PUBLIC_KEY} --secret-key {SECRET_KEY}"
        );
        as_expected &= show(
            title,
            &command,
            &escrow::validate(&[root.join(sample)], &options)?,
        )? == expected;
    }
    let rehearsal = super::epp::rehearse(&Suite::find("rst")?)?;
    as_expected &= show(
        "ICANN's EPP tests, against the built-in registry",
        "epp run --suite rst --sandbox",
        &rehearsal,
    )? == Verdict::Pass;
    Ok(if as_expected {
        Verdict::Pass
    } else {
        Verdict::Fail
    })
}

fn unfold(root: &Path) -> std::io::Result<()> {
    for (name, bytes) in FILES {
        let path = root.join(name);
        fs::create_dir_all(path.parent().unwrap_or(root))?;
        fs::write(path, bytes)?;
    }
    Ok(())
}

fn show(title: &str, command: &str, report: &Report) -> Result<Verdict, Error> {
    print(|out| {
        writeln!(out, "# {title}\n$ rdecheck {command}\n")?;
        report.write_styled(out)?;
        writeln!(out)
    })?;
    Ok(report.verdict)
}
