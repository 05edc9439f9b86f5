//! Separators, quoting, and the shape of a row.

use super::*;

const POSTAL: &str = "contactPostal.csv";

/// Comma-separated rows with every value in quotes, and with another separator.
fn quoted(rows: &str, separator: &str) -> String {
    rows.lines()
        .map(|row| format!("\"{}\"\n", row.replace(',', &format!("\"{separator}\""))))
        .collect()
}

#[test]
fn any_character_can_be_the_separator() {
    for (written, separator) in [
        ("|", "|"),
        (";", ";"),
        ("&#9;", "\t"),
        ("§", "§"),
        ("&amp;", "&"),
        (" ", " "),
    ] {
        let deposit = sound().define("domainStatuses", ">", &format!(" sep=\"{written}\">"));
        deposit
            .change("domainStatuses.csv", |rows| rows.replace(',', separator))
            .check()
            .passes();
    }
}

#[test]
fn what_rfc_4180_allows_passes() {
    sound()
        .change(POSTAL, |rows| rows.replace('\n', "\r\n"))
        .check()
        .passes();
    sound()
        .change(POSTAL, |rows| rows.trim_end().to_owned())
        .check()
        .passes();
    sound()
        .edit(POSTAL, "Ring 2", "\"Ring 2\r\n\"\"Hof\"\",\nlinks\"")
        .check()
        .passes();
    sound()
        .change("domain.csv", |rows| quoted(rows, ","))
        .check()
        .passes();
    sound().put("domainTransfer.csv", "").check().passes();
}

#[test]
fn quoting_is_strict() {
    for (street, words) in [
        (
            "Ring \"2\"",
            "a value contains a quote, but is not enclosed in quotes",
        ),
        (
            " \"Ring 2\"",
            "a value contains a quote, but is not enclosed in quotes",
        ),
        ("\"Ring\" 2", "a closing quote is followed by text"),
        ("\"Ring \\\"2\\\"\"", "a closing quote is followed by text"),
        ("\"Ring 2", "never closed"),
        ("Ring\r2", "a carriage return has no line feed"),
    ] {
        let checked = sound().edit(POSTAL, "Ring 2", street).check();
        checked.fails(&[&format!("RDE_INVALID_CSV {POSTAL}:2:fStreet {words}")]);
    }
}

#[test]
fn a_row_is_a_record_and_not_a_line() {
    let deposit = sound()
        .edit(POSTAL, "Pier 1, ", "Pier 1\n\n")
        .edit(POSTAL, ",DE", ",D");
    let checked = deposit.check();
    checked.fails(&["RDE_INVALID_CSV contactPostal.csv:2:fCc"]);
    assert_eq!(checked.outcome.faults()[0]["object"], "contact con-2");
}

#[test]
fn each_row_has_one_value_per_field() {
    let rows = "H1-EXAMPLE,linked,\n\nH2-EXAMPLE\nH2-EXAMPLE,linked\n\n";
    sound().put("hostStatuses.csv", rows).check().fails(&[
        "RDE_INVALID_CSV hostStatuses.csv:1 the row has 3 values, but the table has 2 fields",
        "RDE_INVALID_CSV hostStatuses.csv:2 an empty line",
        "RDE_INVALID_CSV hostStatuses.csv:3 the row has 1 value,",
        "RDE_INVALID_CSV hostStatuses.csv:5 an empty line",
    ]);
}

#[test]
fn a_header_row_is_named_as_the_cause() {
    for (file, header) in [
        ("host.csv", "fName,fRoid,fClID"),
        ("host.csv", "csvHost:fName,rdeCsv:fRoid,rdeCsv:fClID"),
        ("host.csv", "\"Host name\",\"ROID\",\"Sponsor\""),
        ("idnLanguage.csv", "idn_table_id,url"),
        (POSTAL, "id,type,name,street1,street2,city,country"),
    ] {
        let checked = sound()
            .change(file, |rows| format!("{header}\n{rows}"))
            .check();
        checked.fails(&[&format!("RDE_INVALID_CSV {file}:1 a header row")]);
    }
}

#[test]
fn another_separator_is_named_once_as_the_cause() {
    let fails = |deposit: Deposit, file: &str, separator: &str| {
        deposit.check().fails(&[&format!(
            "RDE_INVALID_CSV {file}:1 seem to be separated by {separator}"
        )]);
    };
    fails(
        sound().change("domain.csv", |rows| rows.replace(',', "\t")),
        "domain.csv",
        "'\\t'",
    );
    fails(
        sound().change("domain.csv", |rows| quoted(rows, ";")),
        "domain.csv",
        "';'",
    );
    fails(
        sound().change(POSTAL, |rows| rows.replace(',', ";")),
        POSTAL,
        "';'",
    );
    fails(
        sound().put(POSTAL, "con-1|int|Desk|Pier 1, Gate B||Oslo|NO\n"),
        POSTAL,
        "'|'",
    );
    fails(
        sound().define("host", ">", " sep=\"|\">"),
        "host.csv",
        "','",
    );
}

#[test]
fn a_spreadsheets_separator_line_is_named_as_the_cause() {
    let deposit = sound().change("NNDN.csv", |rows| format!("sep=,\n{rows}"));
    deposit
        .check()
        .fails(&["RDE_INVALID_CSV NNDN.csv:1 a spreadsheet's sep= line"]);
}

#[test]
fn a_row_is_bounded() {
    let long = "x".repeat(5000);
    let check = |street: &str| {
        sound()
            .edit(POSTAL, "Ring 2", street)
            .check_on(&Desk::new(), "--limit value-size=4K")
    };
    check(&long).fails(&["RDE_LIMIT_EXCEEDED contactPostal.csv:2 limit value-size"]);
    check(&format!("\"\n{long}"))
        .fails(&["RDE_INVALID_CSV contactPostal.csv:2 a quote is left open"]);
}
