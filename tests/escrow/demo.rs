//! `rdecheck demo`, and the samples that it shows.

use crate::kit::*;

#[test]
fn the_demo_runs_anywhere_and_leaves_nothing_behind() {
    let desk = Desk::new();
    let empty = desk.path("out");
    let outcome = Outcome::of(
        desk.rdecheck("demo")
            .current_dir(&empty)
            .env("TMPDIR", &empty)
            .env("PATH", ""),
    );
    assert_eq!((outcome.exit, &*outcome.stderr), (0, ""));
    let verdicts = outcome
        .stdout
        .lines()
        .filter_map(|line| line.split_once("  "))
        .map(|(word, _)| word);
    assert_eq!(
        verdicts
            .filter(|word| !word.is_empty())
            .take(2)
            .collect::<Vec<_>>(),
        ["PASS", "FAIL"]
    );
    for passage in [
        "example   .  .  .  M  .  .  .  -        8\n",
        "example: no deposit for 2026-01-07\n",
        "FAIL  6 deposits: 6 passed; 1 missing day\n",
        "$ rdecheck epp run --suite rst2 --sandbox\n",
        "PASS  26 cases: 25 passed and 1 skipped\n",
    ] {
        assert!(outcome.stdout.contains(passage), "{}", outcome.stdout);
    }
    assert_eq!(empty.read_dir().unwrap().count(), 0);
}

#[test]
fn the_samples_are_what_their_folders_say() {
    let sample = |folder: &str| {
        let line = format!(
            "validate testdata/{folder} --suite pdt --format json --as-of 2026-01-04 {PUBLIC} {SECRET}"
        );
        Outcome::of(
            Desk::new()
                .rdecheck(&line)
                .current_dir(env!("CARGO_MANIFEST_DIR")),
        )
    };
    sample("good").is(PASSES, &[]);
    sample("faulty").is(
        (1, "pass pass pass fail"),
        &[
            "RDE_SCHEMA_VALIDATION_ERROR: <roid> is missing",
            "RDE_SCHEMA_VALIDATION_ERROR: 08.07.2029",
        ],
    );
}
