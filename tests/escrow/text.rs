//! The layout of the text report: kinds, blocked cases, narrow terminals and `--quiet`.

use crate::kit::*;

fn validate(desk: &Desk, xml: &str, options: &str) -> std::process::Command {
    desk.write("deposit.xml", xml);
    desk.rdecheck(&format!(
        "validate deposit.xml --as-of 2026-01-04 {options}"
    ))
}

fn text_of(xml: &str, options: &str) -> Outcome {
    Outcome::of(&mut validate(&Desk::new(), xml, options))
}

/// The sound deposit with so many further domains, all of which have a bad date.
fn with_bad_dates(domains: usize) -> String {
    let start = XML.find("<domain xmlns").unwrap();
    let end = XML.find("</domain>").unwrap() + "</domain>".len();
    let faulty = XML[start..end].replace("<exDate>", "<exDate>on ");
    edit(
        XML,
        "</rde:contents>",
        &(faulty.repeat(domains) + "</rde:contents>"),
    )
}

#[test]
fn a_kind_appears_once_with_its_count_and_three_examples() {
    let text = text_of(&with_bad_dates(1200), "").stdout;
    assert_eq!(
        text.matches("[RDE_SCHEMA_VALIDATION_ERROR]").count(),
        1,
        "{text}"
    );
    assert_eq!(text.matches("at deposit.xml:").count(), 3, "{text}");
    assert!(
        text.contains("and 1,197 more: 1,200 of this kind"),
        "{text}"
    );
}

#[test]
fn blocked_cases_in_a_row_are_one_line_that_names_the_way_on() {
    let blocked = |xml: &str, options: &str| {
        let text = text_of(xml, options).stdout;
        let lines = text.lines().filter(|line| line.starts_with("  blocked"));
        lines.collect::<Vec<_>>().join("\n")
    };
    assert_eq!(
        blocked(&with_bad_dates(1), ""),
        "  blocked  7 cases, IntegrityHeader to IntegrityChain: DataEscrowContent01 failed; \
         add --keep-going to check as much as possible"
    );
    assert_eq!(
        blocked(
            &edit(XML, "</rde:deposit>", ""),
            "--keep-going --suite integrity"
        ),
        "  blocked  7 cases, IntegrityHeader to IntegrityChain: the XML could not be read to its end"
    );
}

#[test]
fn a_narrow_terminal_gets_short_lines_and_whole_words() {
    let xml = edit(XML, "<registrant>con-1", "<registrant>con-9");
    let wide = text_of(&xml, "").stdout;
    let narrow = Outcome::of(validate(&Desk::new(), &xml, "").env("COLUMNS", "50")).stdout;
    let longest = |text: &str| text.lines().map(|line| line.chars().count()).max().unwrap();
    assert!(longest(&wide) > 80 && longest(&narrow) <= 50, "{narrow}");
    assert!(
        wide.split_whitespace().eq(narrow.split_whitespace()),
        "{narrow}"
    );
}

#[test]
fn quiet_prints_only_what_is_wrong() {
    let sound = text_of(XML, "--quiet");
    assert_eq!((sound.exit, &*sound.stdout, &*sound.stderr), (0, "", ""));

    let warned = text_of(
        &edit(XML, "T00:00:00Z</rde:w", "T00:00:00</rde:w"),
        "--quiet",
    );
    assert_eq!(warned.exit, 0);
    assert!(
        warned.stdout.contains("[RDE_WATERMARK_NOT_UTC]"),
        "{}",
        warned.stdout
    );

    let failed = text_of(&edit(XML, "<registrant>con-1", "<registrant>con-9"), "-q");
    let cases: Vec<&str> = failed
        .stdout
        .lines()
        .filter(|line| line.contains("Integrity") || line.contains("DataEscrow"))
        .collect();
    assert_eq!(
        (failed.exit, cases),
        (1, vec!["  FAIL     IntegrityReferences"])
    );

    let unopened =
        Outcome::of(&mut Desk::sealed().rdecheck("validate out --as-of 2026-01-04 --quiet"));
    assert_eq!(unopened.exit, 3);
    assert!(unopened.stdout.contains("no --public-key was given"));
}

#[test]
fn every_format_names_the_version_and_the_time() {
    let desk = Desk::new();
    for format in ["text", "json", "junit", "html"] {
        let before = chrono::Utc::now().timestamp();
        let output = validate(&desk, XML, &format!("--format {format}"))
            .output()
            .unwrap();
        let report = text(&output.stdout);
        let has_time = (before..=chrono::Utc::now().timestamp()).any(|second| {
            let time = chrono::DateTime::from_timestamp(second, 0).unwrap();
            report.contains(&time.to_rfc3339()[..19])
        });
        assert!(
            has_time && report.contains(env!("CARGO_PKG_VERSION")),
            "{report}"
        );
    }
}

#[test]
fn a_file_name_that_suggests_another_format_draws_a_hint() {
    let desk = Desk::new();
    let stderr = |options: &str| Outcome::of(&mut validate(&desk, XML, options)).stderr;
    assert!(stderr("--output r.HTML").contains("add --format html"));
    assert!(text(&desk.read("r.HTML")).starts_with("deposit.xml\n"));
    assert!(stderr("--output r.json").contains("add --format json"));
    assert_eq!(stderr("--output r.html --format text"), "");
    assert_eq!(stderr("--output r.txt"), "");
}
