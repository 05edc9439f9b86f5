//! The fuzz targets for names, envelopes and CSV files.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use crate::escrow::config::setup::Setup;
use crate::escrow::config::{Options, Suite};
use crate::escrow::deposit::name::with_part;
use crate::escrow::deposit::name_rules::{self, Expected};
use crate::escrow::deposit::{Deposit, Form, discover};
use crate::escrow::examine::examine;
use crate::escrow::index::Chain;
use crate::escrow::suites;
use crate::report::{Findings, Run, Verdict};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const STEM: &str = "example_2026-01-04_full_S1_R0";

static WITH_FAST_PATH: LazyLock<Setup> = LazyLock::new(|| load(&options()));
static WITHOUT_FAST_PATH: LazyLock<Setup> = LazyLock::new(|| {
    load(&Options {
        fast_path: false,
        ..options()
    })
});

fn options() -> Options {
    let keys = Path::new(ROOT).join("keys");
    Options {
        public_keys: vec![keys.join("demo-registry.public.asc")],
        secret_keys: vec![keys.join("demo-agent.secret.asc")],
        suites: vec![Suite::Pdt, Suite::Integrity, Suite::Rst2],
        keep_going: true,
        ..Options::default()
    }
}

fn load(options: &Options) -> Setup {
    Setup::load(options).expect("the demo keys are sound")
}

/// A file's name.
pub fn names(bytes: &[u8]) {
    let name = String::from_utf8_lossy(bytes);
    let expected = Expected {
        extension: "ryde",
        tld: Some("example"),
        today: WITH_FAST_PATH.clock.today(),
    };
    name_rules::check(&name, expected, &mut Findings::new(10));
    let deposit = Deposit::new(Form::Xml(PathBuf::from(&*name)));
    deposit.claimed_type();
    with_part(&deposit.stem, 1);
}

/// An OpenPGP message that is also its own signature, or a tar, or XML.
pub fn envelope(bytes: &[u8]) {
    // A packet starts with its highest bit set, and armor with a dash.
    let is_sealed = matches!(bytes.first(), Some(0x80.. | b'-'));
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let file = |extension: &str| folder.path().join(format!("{STEM}.{extension}"));
    if is_sealed {
        write(&file("ryde"), bytes);
        write(&file("sig"), bytes);
        let run = check(&file("ryde"), &WITH_FAST_PATH);
        assert!(run.is_none_or(|run| run.verdict != Verdict::Pass));
    } else {
        write(&file("tar"), bytes);
        check(&file("tar"), &WITH_FAST_PATH);
    }
}

/// The name of a file of the sample CSV deposit, a line end, and that file's new content.
pub fn csv(bytes: &[u8]) {
    let line_end = bytes.iter().position(|byte| *byte == b'\n');
    let (name, content) = bytes.split_at(line_end.map_or(0, |end| end + 1));
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let samples =
        fs::read_dir(Path::new(ROOT).join("testdata/csv")).expect("the samples are there");
    for sample in samples.flatten() {
        let copy = folder.path().join(sample.file_name());
        if sample.file_name().as_encoded_bytes() == name.trim_ascii() {
            write(&copy, content);
        } else {
            fs::copy(sample.path(), copy).expect("the samples can be copied");
        }
    }
    let manifest = folder.path().join(format!("{STEM}.xml"));
    assert_eq!(
        check(&manifest, &WITH_FAST_PATH),
        check(&manifest, &WITHOUT_FAST_PATH)
    );
}

fn write(path: &Path, bytes: &[u8]) {
    fs::write(path, bytes).expect("the temporary folder can be written to");
}

/// Checks the deposit that a file belongs to, if it is taken for one.
fn check(file: &Path, setup: &Setup) -> Option<Run> {
    let deposits = discover::named(&[file.to_owned()]).ok()?;
    let examination = examine(deposits.first()?, setup, &mut Chain::default());
    Some(suites::run(&examination, setup))
}
