//! The fuzz targets for names, envelopes and CSV files.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use crate::escrow::config::setup::Setup;
use crate::escrow::config::{Options, Suite};
use crate::escrow::deposit::{discover, name};
use crate::escrow::rules::chain::Chain;
use crate::escrow::{examine, suites};
use crate::report::{Findings, Run, Verdict};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const STEM: &str = "example_2026-01-04_full_S1_R0";

/// With the fast path, and without.
static SETUPS: LazyLock<[Setup; 2]> = LazyLock::new(|| {
    let key = |name: &str| vec![Path::new(ROOT).join("keys").join(name)];
    let (public_keys, secret_keys) = (
        key("demo-registry.public.asc"),
        key("demo-agent.secret.asc"),
    );
    let options = Options {
        public_keys,
        secret_keys,
        suites: vec![Suite::Pdt, Suite::Integrity, Suite::Rst2],
        keep_going: true,
        ..Options::default()
    };
    [true, false].map(|fast_path| {
        Setup::load(&Options {
            fast_path,
            ..options.clone()
        })
        .expect("the demo keys are sound")
    })
});

/// A file's name.
pub fn names(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let stem = name::split_extension(&text).0;
    name::check(
        &text,
        "ryde",
        Some("example"),
        SETUPS[0].clock.today(),
        &mut Findings::new(10),
    );
    let _ = (
        name::FileName::read(stem),
        name::claimed_type(stem),
        name::with_part(stem, 1),
        name::a_label(stem),
    );
}

/// An OpenPGP message that is also its own signature, or a tar, or XML.
pub fn envelope(bytes: &[u8]) {
    let is_sealed = bytes
        .first()
        .is_some_and(|first| *first >= 0x80 || *first == b'-');
    let extensions: &[&str] = if is_sealed {
        &["ryde", "sig"]
    } else {
        &["tar"]
    };
    let runs = check(
        extensions
            .iter()
            .map(|extension| (format!("{STEM}.{extension}").into(), bytes.to_vec()))
            .collect(),
        &SETUPS[..1],
    );
    assert!(!is_sealed || runs.iter().all(|run| run.verdict != Verdict::Pass));
}

/// The name of a file of the sample CSV deposit, a line end, and that file's new content.
pub fn csv(bytes: &[u8]) {
    let (name, content) = bytes.split_at(
        bytes
            .iter()
            .position(|byte| *byte == b'\n')
            .map_or(0, |end| end + 1),
    );
    let samples = fs::read_dir(Path::new(ROOT).join("testdata/csv"))
        .expect("the samples are there")
        .flatten();
    let files =
        samples.map(
            |file| match file.file_name().as_encoded_bytes() == name.trim_ascii() {
                true => (file.file_name().into(), content.to_vec()),
                false => (
                    file.file_name().into(),
                    fs::read(file.path()).expect("the samples can be read"),
                ),
            },
        );
    let runs = check(files.collect(), &SETUPS[..]);
    assert_eq!(runs.first(), runs.last());
}

/// Checks the deposit that the files make, with each setup.
fn check(files: Vec<(PathBuf, Vec<u8>)>, setups: &[Setup]) -> Vec<Run> {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    files.iter().for_each(|(name, bytes)| {
        fs::write(folder.path().join(name), bytes).expect("it can be written")
    });
    let main = files
        .iter()
        .map(|(name, _)| name)
        .find(|name| name.file_stem().is_some_and(|stem| stem == STEM));
    let deposits = main
        .and_then(|name| discover::discover(&[folder.path().join(name)]).ok())
        .unwrap_or_default();
    let run = |setup: &Setup| {
        deposits.first().map(|deposit| {
            suites::run(
                &examine::examine(deposit, setup, &mut Chain::default()),
                setup,
            )
        })
    };
    setups.iter().filter_map(run).collect()
}
