//! The cases and their tables are consistent, and agree with ICANN's.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use regex::{Captures, Regex};
use yaml_rust2::{Yaml, YamlLoader};

use super::table::WrittenTable;
use super::{Case, Rst2, all_cases, rules};
use crate::report::Severity;

fn specification(file: &str) -> PathBuf {
    let shared = std::env::var("RDECHECK_SHARED").expect("RDECHECK_SHARED names the folder");
    PathBuf::from(shared).join("specs/rst-v2").join(file)
}

#[test]
fn each_row_has_words_known_columns_and_a_code_of_its_case() {
    let mut count = 0;
    for case in all_cases() {
        for table in case.tables {
            let written = table.parse();
            for (number, row) in written.rows.iter().enumerate() {
                let place = format!("{} row {number}", table.name);
                let mut rules = case.all_rules();
                assert!(!row.about.is_empty(), "{place}");
                assert!(row.accept.is_some() != row.refuse.is_some(), "{place}");
                assert!(
                    row.cells
                        .keys()
                        .all(|column| written.usual.contains_key(column)),
                    "{place}"
                );
                assert!(
                    rules.any(|rule| rule.code == row.code() && rule.severity == Severity::Error),
                    "{place}"
                );
                count += 1;
            }
        }
    }
    assert_eq!(count, 290);
}

#[test]
#[ignore = "needs ../shared"]
fn the_tables_agree_with_icanns_row_for_row() {
    for table in all_cases().flat_map(|case| case.tables) {
        let path = specification(&format!("data/{}.csv", table.name));
        let mut reader = csv::Reader::from_path(path).unwrap();
        let theirs: Vec<BTreeMap<String, String>> =
            reader.deserialize().map(Result::unwrap).collect();
        let written = table.parse();
        assert_eq!(written.rows.len(), theirs.len(), "{}", table.name);
        for (number, mut row) in theirs.into_iter().enumerate() {
            row.values_mut().for_each(|cell| *cell = in_our_form(cell));
            assert_eq!(full_row(table.name, &written, number), row);
        }
    }
}

/// One of our rows with all of ICANN's columns.
fn full_row(name: &str, table: &WrittenTable, number: usize) -> BTreeMap<String, String> {
    let row = &table.rows[number];
    let mut cells = table.usual.clone();
    cells.extend(row.cells.clone());
    for cell in cells.values_mut() {
        *cell = cell.replace("{number}", "{auto}");
    }
    let outcome = if row.accept.is_some() { "pass" } else { "fail" };
    cells.insert("RowID".to_owned(), format!("{name}-row-{number}"));
    cells.insert("passOrFail".to_owned(), outcome.to_owned());
    cells.insert("errorCode".to_owned(), row.code().to_owned());
    cells
}

/// A cell of ICANN's, with our placeholders for its own.
fn in_our_form(cell: &str) -> String {
    let Some(formula) = cell
        .strip_prefix('{')
        .and_then(|rest| rest.strip_suffix('}'))
    else {
        return cell.to_owned();
    };
    let random = Regex::new(r"^RAND(\w+)\((\d+)\)$").unwrap();
    let placeholder = |found: &Captures| format!("{{{}:{}}}", found[1].to_lowercase(), &found[2]);
    let part = |part: &str| match part {
        "EMPTY" => String::new(),
        "$name" | "$DOMAIN" => "{domain}".to_owned(),
        "$RESERVEDNAME" => "{registered}".to_owned(),
        _ if part.starts_with('"') => part.trim_matches('"').to_owned(),
        _ if random.is_match(part) => random.replace(part, placeholder).into_owned(),
        _ => format!("{{{}}}", part.trim_start_matches('$').to_lowercase()),
    };
    formula.split(" & ").map(part).collect()
}

#[test]
#[ignore = "needs ../shared"]
fn each_case_has_exactly_icanns_codes_and_severities() {
    let mut faults = Vec::new();
    for (suite, file) in Rst2::ALL.into_iter().zip(["epp", "srsgw", "integration"]) {
        let text = std::fs::read_to_string(specification(&format!("{file}.yaml"))).unwrap();
        let document = YamlLoader::load_from_str(&text).unwrap().remove(0);
        let their_ids = document["Test-Cases"].as_hash().unwrap().keys();
        let their_ids: Vec<&str> = their_ids.filter_map(Yaml::as_str).collect();
        let our_ids: Vec<&str> = suite.cases().iter().map(|case| case.id).collect();
        assert_eq!(our_ids, their_ids);
        for case in suite.cases() {
            faults.extend(departures(case, &document));
        }
    }
    let meant = [
        // No row sends an empty <fax>, and the schema allows it.
        "epp-07: EPP_CONTACT_CREATE_SERVER_ACCEPTS_EMPTY_FAX is WARNING, not ERROR",
        // The text wants <sp> and <pc> validated, and has no code for them.
        "epp-07: EPP_UNEXPECTED_COMMAND_SUCCESS is not ICANN's",
        // A folder stands in for the SFTP server.
        "integration-03: INTEGRATION_RDE_SFTP_SERVER_AUTHENTICATION_ERROR is absent, not WARNING",
        // These cases query the DNS too, and have no code of their own for a query that fails.
        "integration-04: INTEGRATION_DNS_QUERY_FAILED is not ICANN's",
        "integration-05: INTEGRATION_DNS_QUERY_FAILED is not ICANN's",
    ];
    assert_eq!(faults, meant);
}

/// A case may have notes, the common rules, the codes of its tables, and a warning beside an error.
fn departures(case: &Case, document: &Yaml) -> Vec<String> {
    let listed = document["Test-Cases"][case.id]["Errors"].as_vec().unwrap();
    let mut allowed: BTreeSet<String> = BTreeSet::new();
    let mut faults = Vec::new();
    for code in listed.iter().filter_map(Yaml::as_str) {
        let theirs = document["Errors"][code]["Severity"].as_str().unwrap();
        let severities = case.all_rules().filter(|rule| rule.code == code);
        let ours = match severities.map(|rule| rule.severity).min() {
            Some(Severity::Error) if rules::is_critical(code) => "CRITICAL",
            Some(Severity::Error) => "ERROR",
            Some(Severity::Warning) => "WARNING",
            Some(Severity::Note) | None => "absent",
        };
        if ours != theirs {
            faults.push(format!("{}: {code} is {ours}, not {theirs}", case.id));
        }
        allowed.insert(code.to_owned());
    }
    allowed.extend(
        rules::common(case.id)
            .iter()
            .map(|rule| rule.code.to_owned()),
    );
    for row in case.tables.iter().flat_map(|table| table.parse().rows) {
        allowed.insert(row.code().to_owned());
    }
    for rule in case.rules {
        if rule.severity != Severity::Note && !allowed.contains(rule.code) {
            faults.push(format!("{}: {} is not ICANN's", case.id, rule.code));
        }
    }
    faults
}
