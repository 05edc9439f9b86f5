//! Checks against files that are not part of the project: other programs' deposits, and ICANN's
//! specification. `RDECHECK_SHARED` names their folder; run with `cargo test --test samples -- --ignored`.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

const UNPROTECTED: &str = "RDE_NO_INTEGRITY_PROTECTION";

/// A path in the folder that `RDECHECK_SHARED` names.
fn shared(path: &str) -> PathBuf {
    PathBuf::from(
        std::env::var_os("RDECHECK_SHARED").expect("RDECHECK_SHARED names the shared folder"),
    )
    .join(path)
}

/// Asserts the exit code, and exactly these codes among the errors and warnings.
#[track_caller]
fn gives(arguments: &str, exit: i32, codes: &[&str]) {
    let keys = "--public-key keys/registry-test-public.asc --secret-key keys/agent-test-secret.gpg";
    let output = Command::new(env!("CARGO_BIN_EXE_rdecheck"))
        .args(format!("validate --format json {keys} {arguments}").split_whitespace())
        .current_dir(shared("samples/deposits"))
        .output()
        .unwrap();
    assert_eq!(
        output.status.code(),
        Some(exit),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    let found: BTreeSet<&str> = items(&report["runs"])
        .flat_map(|run| items(&run["cases"]))
        .flat_map(|case| items(&case["findings"]))
        .filter(|finding| finding["severity"] != "note")
        .map(|finding| finding["code"].as_str().unwrap())
        .collect();
    assert_eq!(found, codes.iter().copied().collect());
}

fn items(array: &Value) -> impl Iterator<Item = &Value> {
    array.as_array().unwrap().iter()
}

#[test]
#[ignore = "needs ../shared"]
fn nomulus_has_a_wrong_count_and_a_missing_contact() {
    gives(
        "nomulus/test_2010-10-17_full_S1_R0.ryde --as-of 2010-10-17",
        1,
        &[
            UNPROTECTED,
            "RDE_OBJECT_COUNT_MISMATCH",
            "RDE_DOMAIN_HAS_INVALID_REGISTRANT",
            "RDE_PREVID_IN_FULL_DEPOSIT",
            "RDE_POLICY_PREFIX_UNDECLARED",
            "RDE_DOMAIN_HAS_INVALID_STATUS",
        ],
    );
}

#[test]
#[ignore = "needs ../shared"]
fn the_thin_file_of_nomulus_holds_empty_objects() {
    gives(
        "nomulus/soy_2000-01-01_thin_S1_R1.ryde --as-of 2000-01-01",
        1,
        &[UNPROTECTED, "RDE_SCHEMA_VALIDATION_ERROR"],
    );
}

#[test]
#[ignore = "needs ../shared"]
fn namingo_of_2026_has_a_wrong_name_watermark_and_header() {
    gives(
        "namingo-2026 --as-of 2026-12-20 --keep-going",
        1,
        &[
            "RDE_INNER_NAME_MISMATCH",
            "RDE_WATERMARK_DATE_MISMATCH",
            "RDE_HEADER_TLD_MISMATCH",
            "RDE_OBJECT_COUNT_MISMATCH",
        ],
    );
}

#[test]
#[ignore = "needs ../shared"]
fn namingo_of_2024_has_a_fault_in_every_layer() {
    gives(
        "namingo-2024 --as-of 2026-12-20 --keep-going",
        1,
        &[
            "RDE_INVALID_FILENAME",
            "RDE_ARMORED_DEPOSIT",
            "RDE_INNER_NAME_MISMATCH",
            "RDE_INVALID_ARCHIVE",
            "RDE_XML_PARSE_ERROR",
        ],
    );
}

#[test]
#[ignore = "needs ../shared"]
fn the_examples_of_rfc_9022_are_valid_but_not_whole() {
    gives(
        "rfc9022/rfc9022-xml-full.xml --as-of 2026-12-20",
        1,
        &[
            "RDE_DOMAIN_HAS_INVALID_REGISTRANT",
            "RDE_DOMAIN_HAS_MISSING_NAMESERVER",
            // The header says `test`, and the names end in `example`.
            "RDE_DOMAIN_HAS_INVALID_NAME",
            "RDE_NNDN_HAS_INVALID_NAME",
            "RDE_DOMAIN_HAS_INVALID_STATUS",
        ],
    );
    gives("rfc9022/rfc9022-xml-diff.xml --as-of 2026-12-20", 3, &[]);
    gives(
        "rfc9022/rfc9022-csv-full.xml --as-of 2026-12-20",
        1,
        &["RDE_MISSING_FILES"],
    );
    gives(
        "rfc9022/rfc9022-csv-diff.xml --as-of 2026-12-20",
        1,
        &["RDE_MISSING_FILES"],
    );
}

#[test]
#[ignore = "needs ../shared"]
fn each_case_of_rst2_has_all_of_icanns_codes() {
    let specification = fs::read_to_string(shared("specs/rst-v2/rde.yaml")).unwrap();
    let mut explanation = String::new();
    let mut checked = BTreeSet::new();
    for line in specification.lines().map(str::trim) {
        if let Some(case) = line.strip_suffix(':').filter(|key| key.starts_with("rde-")) {
            let mut command = Command::new(env!("CARGO_BIN_EXE_rdecheck"));
            let output = command.args(["explain", case]).output().unwrap();
            assert!(output.status.success(), "there is no case {case}");
            explanation = String::from_utf8(output.stdout).unwrap();
        } else if let Some(code) = line.strip_prefix("- RDE_") {
            let entry = format!("\n  RDE_{code} (");
            assert!(
                explanation.contains(&entry),
                "no RDE_{code} in {explanation}"
            );
            checked.insert(code);
        }
    }
    let defined = specification
        .lines()
        .filter_map(|line| line.strip_prefix("  RDE_")?.strip_suffix(':'));
    assert!(!checked.is_empty());
    assert_eq!(checked, defined.collect());
}
