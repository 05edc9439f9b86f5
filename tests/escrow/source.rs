//! Findings in XML show their source, fall into kinds, and say what is wanted by example.

use serde_json::Value;

use crate::kit::*;
use crate::support::packing::pack;
use crate::support::*;

/// The first fault of a plain deposit. It must be the same without the fast path.
fn first_fault(bytes: impl AsRef<[u8]>) -> Value {
    let desk = Desk::new();
    desk.write(&format!("{NAME}.xml"), bytes);
    let fast = run(&desk, &format!("{NAME}.xml -j3"));
    let slow = run(&desk, &format!("{NAME}.xml -j1 --no-fast-path"));
    assert_eq!(fast.json, slow.json);
    fast.faults()[0].clone()
}

/// Asserts that a fault's line and column are where `marked` first stands in `xml`, and that its
/// excerpt holds that.
#[track_caller]
fn assert_at(fault: &Value, xml: &str, marked: &str) {
    let before = &xml[..xml.find(marked).unwrap()];
    let column = before.rsplit('\n').next().unwrap().chars().count() + 1;
    assert_eq!(fault["line"], line_of(xml, marked), "{fault}");
    assert_eq!(fault["column"], column, "{fault}");
    let excerpt = fault["excerpt"].as_str().unwrap();
    assert!(excerpt.contains(marked) && excerpt.len() < 400, "{fault}");
}

/// The text report of a plain deposit.
fn text_report(xml: &str) -> String {
    let desk = Desk::new();
    desk.write(&format!("{NAME}.xml"), xml);
    Outcome::of(&mut desk.rdecheck(&format!("validate {NAME}.xml --as-of 2026-01-04"))).stdout
}

/// The sample with enough further domains to fill several of the reader's windows, and then `last`.
fn large(last: &str) -> String {
    let domains: String = (0..900)
        .map(|number| domain(&format!("d{number}.example"), &format!("B{number}")))
        .map(|domain| domain + "<!-- blåbär -->")
        .collect();
    recount(&append(XML, &(domains + last)), "Domain", 904)
}

#[test]
fn a_wrong_character_in_cdata_is_on_its_own_line() {
    for lines in [1, 500] {
        let cdata = format!("<![CDATA[{}\u{1}]]>", "text\n".repeat(lines));
        let xml = edit(XML, "D2-EXAMPLE", &cdata);
        let fault = first_fault(&xml);
        assert_eq!(fault["line"], line_of(&xml, "\u{1}"));
        let message = fault["message"].as_str().unwrap();
        assert!(message.contains("a control character"), "{message}");
    }
}

/// The sample, cut off after `tail` inside a value.
fn ending_with(tail: &[&[u8]]) -> Vec<u8> {
    let (start, _) = XML.split_once("D2-EXAMPLE").unwrap();
    [start.as_bytes(), &tail.concat()].concat()
}

#[test]
fn a_wrong_character_is_reported_before_an_early_end() {
    for opening in ["", "<![CDATA["] {
        for (wrong, words) in [(b"\0", "not allowed in XML"), (b"\xe5", "not UTF-8")] {
            for length in [1, 200, 2000] {
                let text = "a>b ".repeat(length);
                let xml = ending_with(&[opening.as_bytes(), text.as_bytes(), wrong, b" more"]);
                let fault = first_fault(xml);
                assert!(
                    fault["message"].as_str().unwrap().contains(words),
                    "{fault}"
                );
            }
        }
    }
}

#[test]
fn an_end_inside_a_character_is_an_early_end() {
    for start in ["", "a>b", "<![CDATA[a>b"] {
        for length in [1, 2] {
            let xml = ending_with(&[start.as_bytes(), &"€".as_bytes()[..length]]);
            let fault = first_fault(xml);
            assert!(
                fault["message"].as_str().unwrap().contains("cut short"),
                "{fault}"
            );
        }
    }
}

#[test]
fn the_value_attribute_or_tag_at_fault_is_marked() {
    for (old, new, marked) in [
        ("D2-EXAMPLE", "  no roid ", "no roid"),
        (r#"s="inactive""#, r#"lang="en" s = 'idle'"#, "s = 'idle'"),
        ("<uName>", "<stray a='>'/><uName>", "<stray a='>'/>"),
        (
            "<roid>D2-EXAMPLE</roid>",
            "<roid></roid >",
            "<roid></roid >",
        ),
        ("two.example</name>", "two.example</nom>", "</nom>"),
        ("Front Desk", "Front &nbsp; Desk", "&nbsp;"),
        ("Front Desk", "Front ]]> Desk", "]]>"),
        ("<uName>", "<u:Name>", "<u:Name>"),
        ("192.0.2.53", "192.0.2.530", "192.0.2.530"),
        ("2026-01-04T00", "2026-01-03T00", "2026-01-03T00"),
    ] {
        let xml = edit(XML, old, new);
        assert_at(&first_fault(&xml), &xml, marked);
    }
}

#[test]
fn the_column_counts_characters_in_any_layout_and_encoding() {
    let xml = large(&domain("last.example", "no roid"));
    let one_line = xml.replace('\n', " ");
    let declared = |name: &str| edit(&one_line, "UTF-8", name);
    let latin1: Vec<u8> = declared("ISO-8859-1")
        .chars()
        .map(|character| u8::try_from(character).unwrap_or(b'?'))
        .collect();
    let in_utf16 = utf16_le(&format!("\u{feff}{}", declared("UTF-16")));
    for (text, bytes) in [
        (xml.clone(), xml.replace('\n', "\r\n").into_bytes()),
        (one_line.clone(), format!("\u{feff}{one_line}").into_bytes()),
        (declared("ISO-8859-1"), latin1),
        (declared("UTF-16"), in_utf16),
    ] {
        assert_at(&first_fault(bytes), &text, "no roid");
    }
}

#[test]
fn a_rule_marks_a_value_that_took_the_fast_path() {
    let last = domain("last.example", "L1").replace("2022-05-06", "2027-05-06");
    let xml = large(&last).replace('\n', " ");
    assert_at(&first_fault(&xml), &xml, "2027-05-06");
}

#[test]
fn a_mark_on_another_line_is_shown_with_that_lines_number() {
    let xml = edit(XML, r#"id="20260104001""#, r#"id="2026-01-04""#);
    let fault = first_fault(&xml);
    assert_eq!(fault["line"], 8);
    assert_eq!(fault["column"], 5);
    let shown = r#"2 | <rde:deposit type="FULL" id="2026-01-04""#;
    assert!(text_report(&xml).contains(shown));
}

#[test]
fn a_sealed_deposit_and_a_report_file_show_their_source() {
    let desk = Desk::new();
    let xml = edit(XML, "D2-EXAMPLE", "no roid");
    desk.seal(NAME, &xml);
    assert_at(desk.check("").faults()[0], &xml, "no roid");

    pack(&desk, XML, "--force --report good.rep");
    let report = edit(&text(&desk.read("good.rep")), ">FULL<", ">WEEKLY<");
    desk.write("bad.rep", &report);
    assert_at(
        desk.check("--report bad.rep").faults()[0],
        &report,
        "WEEKLY",
    );
}

#[test]
fn passwords_are_masked_even_where_their_tags_are_clipped() {
    let long = "hunter2".repeat(200);
    for secret in [
        "<authInfo><domain:pw>hunter2</domain:pw></authInfo>".to_owned(),
        format!("<pw>{long}</pw>"),
        format!("<authInfo>\n{long}</authInfo>"),
        format!("<newPW>{long}</new>"),
    ] {
        let roid = format!("{secret}<roid>no roid</roid>{secret}");
        let outcome = check(&edit(XML, "<roid>D2-EXAMPLE</roid>", &roid));
        assert!(outcome.stdout.contains("********"), "{}", outcome.stdout);
        assert!(!outcome.stdout.contains("hunter"), "{}", outcome.stdout);
    }
}

#[test]
fn a_kind_is_one_fault_in_one_element_of_one_type_of_object() {
    let xml = XML
        .replace("<crDate>2", "<crDate>on 2")
        .replace("<exDate>2030", "<exDate>on 2030")
        .replace("D1-EXAMPLE", "d one")
        .replace("D2-EXAMPLE", "")
        .replace("H1-EXAMPLE", "h one");
    let report = text_report(&xml.replace('\n', " "));
    assert_eq!(report.matches("error: ").count(), 4, "{report}");
    assert!(report.contains("3 of this kind") && report.contains("2 of this kind"));
}

#[test]
fn kinds_beyond_the_bound_are_only_counted() {
    let strays: String = (0..5000)
        .map(|number| format!("<rde:e{number}/>"))
        .collect();
    let outcome = run_files(
        &Desk::new(),
        &[(NAME, &append(XML, &strays))],
        "--max-findings 7",
    );
    assert_eq!(outcome.faults().len(), 7);
    assert!(outcome.stdout.contains(": 5000"), "{}", outcome.stdout);
}

#[test]
fn a_pattern_is_explained_by_an_example_and_a_remedy() {
    let fault = first_fault(edit(XML, "+47.00000001", "0047 1"));
    let message = r#"<voice> is "0047 1", but must be a telephone number such as +46.81234567"#;
    assert_eq!(fault["message"], message);
    assert!(fault["help"].as_str().unwrap().contains("country code"));
}

#[test]
fn a_foreign_attribute_is_not_taken_for_a_policys_predicate() {
    let policy = policy("//h:host", "h:status[@s='linked']");
    let policy = edit(&policy, "/>", r#" xmlns:x="urn:x" x:element="a"/>"#);
    let xml = append(XML, &policy);
    let outcome = check(&xml);
    assert_eq!(outcome.exit, 1);
    assert_eq!(outcome.faults()[0]["code"], "RDE_SCHEMA_VALIDATION_ERROR");
    assert_at(outcome.faults()[0], &xml, r#"x:element="a""#);
}
