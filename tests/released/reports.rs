//! A release's command lines give the same exit codes and JSON on the files that it read and wrote.

use serde_json::{Value, json};

use crate::{desks, lines, run};

/// These fields hold text for a person, whose wording may improve, or say when and by what release
/// the report was made.
const WORDING: [&str; 5] = ["message", "help", "reason", "time", "version"];

/// Finds in `today` all that `released` holds. Fields and items may be added. The error is the path
/// to the first thing that is gone or changed.
fn keeps(released: &Value, today: &Value) -> Result<(), String> {
    match (released, today) {
        (Value::Object(fields), Value::Object(_)) => {
            for (name, value) in fields {
                let is_reworded = WORDING.contains(&name.as_str()) && today[name].is_string();
                if !is_reworded {
                    keeps(value, &today[name]).map_err(|path| format!("/{name}{path}"))?;
                }
            }
            Ok(())
        }
        (Value::Array(items), Value::Array(candidates)) => {
            for (index, item) in items.iter().enumerate() {
                let is_kept = candidates
                    .iter()
                    .any(|candidate| keeps(item, candidate).is_ok());
                if !is_kept {
                    // The item in the same place is the likeliest to show what changed.
                    keeps(item, &today[index]).map_err(|path| format!("/{index}{path}"))?;
                }
            }
            Ok(())
        }
        _ if released == today => Ok(()),
        _ => Err(format!(" was {released}, and is {today}")),
    }
}

/// rde-13 has a built-in list of namespaces, so it has no note that it lacks one.
fn without_obsolete_notes(report: &mut Value) {
    let cases = report
        .pointer_mut("/runs/0/cases")
        .and_then(Value::as_array_mut);
    for case in cases.into_iter().flatten() {
        if case["id"] == "rde-13" && case["counts"] == json!({"RDE_CHECK_NOT_RUN": 1}) {
            case["findings"] = json!([]);
            case["counts"] = json!({});
        }
    }
}

#[test]
fn the_comparison_allows_additions_and_new_wording_only() {
    let released = json!({"cases": [{"id": "a", "reason": "old"}]});
    let grown = json!({"new": 1, "cases": [{"id": "b"}, {"id": "a", "reason": "new"}]});
    assert_eq!(keeps(&released, &grown), Ok(()));
    for cases in [
        json!([]),
        json!([{"id": "a"}]),
        json!([{"id": "b", "reason": "old"}]),
    ] {
        assert!(
            keeps(&released, &json!({"cases": cases})).is_err(),
            "{cases}"
        );
    }
}

#[test]
fn every_run_keeps_its_exit_code_and_its_report() {
    let mut broken = Vec::new();
    for desk in desks() {
        for line in lines(&desk, "runs.txt") {
            let (name, rest) = line.split_once(' ').unwrap();
            let (exit, arguments) = rest.split_once(' ').unwrap();
            let outcome = run(&desk, &format!("{arguments} --format json"));
            assert_eq!(
                outcome.exit.to_string(),
                exit,
                "{line}\n{}{}",
                outcome.stdout,
                outcome.stderr
            );
            let mut report = match exit {
                "2" => Value::Null,
                _ => serde_json::from_slice(&desk.read(&format!("reports/{name}.json"))).unwrap(),
            };
            without_obsolete_notes(&mut report);
            if let Err(path) = keeps(&report, &outcome.json) {
                broken.push(format!("{name}: {path}"));
            }
        }
    }
    assert_eq!(broken, [""; 0]);
}

#[test]
fn stored_reports_fit_todays_schema() {
    let schema = serde_json::from_str(include_str!("../../docs/report.schema.json")).unwrap();
    let mut schemas = boon::Schemas::new();
    let mut compiler = boon::Compiler::new();
    compiler.add_resource("urn:example:report", schema).unwrap();
    let index = compiler
        .compile("urn:example:report", &mut schemas)
        .unwrap();
    for desk in desks() {
        for entry in std::fs::read_dir(desk.path("reports")).unwrap() {
            let path = entry.unwrap().path();
            let report: Value = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
            if let Err(error) = schemas.validate(&report, index) {
                panic!("{}: {error}", path.display());
            }
        }
    }
}
