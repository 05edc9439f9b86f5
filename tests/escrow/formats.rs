//! What all formats share, JSON and JUnit, and `explain`.

use serde_json::{Value, json};

use crate::kit::*;

const HOSTILE: &str = "<img src=x onerror=alert(1)>&\u{1b}[2J\u{9b}\u{202e}";

/// Deposits that pass, fail, and carry markup and control characters in a name and in a value.
pub fn mixed() -> Desk {
    let desk = Desk::sealed();
    desk.write(&format!("out/{HOSTILE}.ryde"), "junk");
    let xml = XML
        .replace("reg-south", "&lt;/td>&lt;b>\u{9b}")
        .replace("example<", "zzz<");
    desk.seal(
        &NAME.replace("example", "zzz"),
        &edit(
            &xml,
            "desk@one.zzz",
            "]]&gt;&lt;script>alert(1)&lt;/script>",
        ),
    );
    desk
}

/// The report of `batch` on `out/`.
pub fn report(desk: &Desk, format: &str, keys: &str) -> String {
    Outcome::of(&mut desk.rdecheck(&format!(
        "batch out --as-of 2026-01-04 --format {format} {PUBLIC} {keys}"
    )))
    .stdout
}

/// Whether a report fits the published schema, and has no field that the schema leaves out.
fn is_valid(report: &Value) -> bool {
    let mut schema: Value =
        serde_json::from_str(include_str!("../../docs/report.schema.json")).unwrap();
    schema["additionalProperties"] = json!(false);
    for name in ["run", "facts", "case", "finding"] {
        schema["$defs"][name]["additionalProperties"] = json!(false);
    }
    let mut compiler = boon::Compiler::new();
    let mut schemas = boon::Schemas::new();
    compiler.add_resource("urn:report", schema).unwrap();
    let index = compiler.compile("urn:report", &mut schemas).unwrap();
    schemas.validate(report, index).is_ok()
}

#[test]
fn reports_follow_the_published_json_schema() {
    let desk = mixed();
    desk.write("out/t.csv", "1,2\n");
    let manifest = std::fs::read(format!(
        "{}/testdata/csv/{NAME}.xml",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap();
    desk.write("out/csv/manifest.xml", manifest);
    desk.write("out/csv/domain.csv", "\"");
    for keys in [
        "",
        SECRET,
        &format!("{SECRET} --suite pdt,integrity,rst2 --keep-going"),
    ] {
        let mut report: Value = serde_json::from_str(&report(&desk, "json", keys)).unwrap();
        assert!(is_valid(&report), "{report:#}");
        report["runs"][0]["cases"][0]["status"] = json!("fine");
        assert!(!is_valid(&report));
    }
}

#[test]
fn no_format_lets_a_control_character_through() {
    let desk = mixed();
    for format in ["text", "json", "junit", "html"] {
        let report = report(&desk, format, SECRET);
        assert!(
            report.contains("onerror") && report.contains("alert(1)"),
            "{format}"
        );
        assert!(
            !report.contains(|c: char| (c.is_control() && c != '\n') || c == '\u{202e}'),
            "{format}"
        );
    }
    let error = Outcome::of(desk.rdecheck("validate -v").arg(format!("absent{HOSTILE}")));
    assert!(error.stderr.contains("onerror") && !error.stderr.contains(['\u{1b}', '\u{9b}']));
}

#[test]
fn junit_has_a_suite_per_deposit_and_keeps_text_as_text() {
    let desk = mixed();
    let xml = report(&desk, "junit", SECRET);
    let document = roxmltree::Document::parse(&xml).unwrap();
    let all = |name: &'static str| {
        document
            .descendants()
            .filter(move |node| node.has_tag_name(name))
    };
    let suites: Vec<_> = all("testsuite")
        .map(|suite| {
            (
                &suite.attribute("name").unwrap()[..4],
                suite.attribute("failures").unwrap(),
            )
        })
        .collect();
    assert_eq!(suites, [("<img", "1"), ("exam", "0"), ("zzz_", "0")]);
    assert_eq!(
        all("failure").next().unwrap().attribute("type"),
        Some("RDE_INVALID_FILENAME")
    );
    assert!(
        all("system-out").any(|out| out.text().unwrap().contains("]]><script>alert(1)</script>"))
    );
    assert_eq!(
        all("img").count() + all("script").count() + all("error").count(),
        0
    );

    let unopened = Outcome::of(&mut desk.rdecheck(&format!(
        "validate {RYDE} --as-of 2026-01-04 --format junit"
    )));
    assert!(
        unopened.exit == 3
            && unopened
                .stdout
                .contains("<error message=\"a case that applies could not run\"")
    );
}

#[test]
fn explain_gives_rule_source_and_remedy() {
    let explain = |id: &str| Outcome::of(&mut Desk::new().rdecheck(&format!("explain {id}")));
    insta::assert_snapshot!(
        explain("rde_domain_has_invalid_exdate").stdout + &explain("IntegrityCounts").stdout
    );
    assert!(
        explain("").stdout.contains("  rde-15  ")
            && explain("").stdout.contains("  RDE_INVALID_CSV\n")
    );
    explain("IntegrityCount").refuses("did you mean IntegrityCounts?");
}

#[test]
fn the_reference_page_is_current() {
    let page = Outcome::of(&mut Desk::new().rdecheck("explain --markdown")).stdout;
    assert!(
        page == include_str!("../../docs/reference.md"),
        "run: cargo run -- explain --markdown > docs/reference.md"
    );
}
