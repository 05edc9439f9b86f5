//! Input beyond the default limits, and input that points elsewhere, under a cap on memory and time.

mod envelope;
mod references;

use crate::capped::capped;
use crate::kit::*;
use crate::sealing::*;
use crate::support::packing::listing;

const MEMBER: &str = "example_2026-01-04_full_S1_R0.xml";
const MIB: usize = 1 << 20;

/// Validates with both demo keys, under the cap.
fn validate(desk: &Desk, arguments: &str) -> Outcome {
    let always = format!("validate --format json --as-of 2026-01-04 --jobs 2 {PUBLIC} {SECRET}");
    Outcome::of(&mut capped(desk, &format!("{always} {arguments}")))
}

/// Validates `xml` as a plain file, under the cap.
fn validate_xml(desk: &Desk, xml: &str, more: &str) -> Outcome {
    desk.write("deposit.xml", xml);
    validate(desk, &format!("deposit.xml {more}"))
}

/// The sound deposit with `more` at the end of its contents.
fn with_contents(more: &str) -> String {
    edit(XML, "</rde:contents>", &format!("{more}</rde:contents>"))
}

/// Asserts that the run fails, with a fault that names `limit`.
#[track_caller]
fn exceeds(outcome: &Outcome, limit: &str) {
    let named = outcome.faults().iter().any(|fault| {
        fault["message"]
            .to_string()
            .contains(&format!("limit {limit}"))
    });
    assert!(
        outcome.exit == 1 && named,
        "{limit}: {:.2000}{}",
        outcome.stdout,
        outcome.stderr
    );
}

/// Asserts that `limit` refuses the input until it is raised, and that the exit code is `exit` then.
#[track_caller]
fn is_lifted(desk: &Desk, input: &str, limit: &str, raised: &str, exit: i32) {
    exceeds(&validate(desk, input), limit);
    let outcome = validate(desk, &format!("{input} --limit {limit}={raised}"));
    let is_within = outcome.exit == exit && !outcome.stdout.contains("RDE_LIMIT_EXCEEDED");
    assert!(
        is_within,
        "{limit}: {:.2000}{}",
        outcome.stdout, outcome.stderr
    );
}

#[test]
fn depth_is_limited() {
    let desk = Desk::new();
    let nested = |depth: usize| edit(XML, "Oslo", &("<a>".repeat(depth) + &"</a>".repeat(depth)));
    exceeds(&validate_xml(&desk, &nested(1_000_000), ""), "xml-depth");
    desk.write("deposit.xml", nested(100));
    is_lifted(&desk, "deposit.xml", "xml-depth", "200", 1);
}

#[test]
fn attributes_are_limited() {
    let desk = Desk::new();
    let many = (0..1001)
        .map(|number| format!(" xmlns:p{number}='urn:p'"))
        .collect::<String>();
    desk.write(
        "deposit.xml",
        edit(XML, "<gurid>", &format!("<gurid{many}>")),
    );
    is_lifted(&desk, "deposit.xml", "xml-attributes", "1001", 0);
}

#[test]
fn many_counts_and_many_sponsors_give_a_short_report() {
    let desk = Desk::new();
    let uri = "urn:ietf:params:xml:ns:rdeDomain-1.0";
    let domain = |n| {
        format!(
            "<domain xmlns='{uri}'><name>d{n}.example</name><roid>N{n}-EXAMPLE</roid><status s='ok'/><clID>reg{n}</clID></domain>"
        )
    };
    let counts: String = (0..12_000)
        .map(|n| {
            format!(
                "<header:count uri='{uri}' registrarId='{}'>0</header:count>",
                n + 1
            )
        })
        .collect();
    let xml = edit(
        &with_contents(&(0..12_000).map(domain).collect::<String>()),
        "<header:count",
        &(counts + "<header:count"),
    );
    let outcome = validate_xml(&desk, &xml, "");
    let sponsors = outcome.json["runs"][0]["facts"]["domains_per_registrar"]
        .as_object()
        .unwrap();
    assert_eq!((outcome.exit, sponsors.len()), (1, 10_001));
    assert_eq!(
        sponsors
            .values()
            .map(|domains| domains.as_u64().unwrap())
            .sum::<u64>(),
        12_003
    );
}

#[test]
fn a_value_a_tag_and_a_comment_are_limited() {
    let desk = Desk::new();
    let long = " ".repeat(3 * MIB / 2);
    for (old, new) in [
        ("9995", format!("9995{long}")),
        ("9995", format!("<![CDATA[9995{long}]]>")),
        ("<gurid>", format!("<gurid{long}>")),
        ("<gurid>", format!("<!--{long}--><gurid>")),
        ("<gurid>", format!("<?note x{long}?><gurid>")),
    ] {
        desk.write("deposit.xml", edit(XML, old, &new));
        is_lifted(&desk, "deposit.xml", "value-size", "2M", 0);
    }
}

#[test]
fn a_csv_record_is_limited() {
    let desk = Desk::new();
    write_csv_deposit(&desk, "csv");
    let rows = text(&desk.read("csv/hostStatuses.csv"));
    desk.write(
        "csv/hostStatuses.csv",
        edit(&rows, ",", &format!("{},", " ".repeat(3 * MIB / 2))),
    );
    is_lifted(&desk, &format!("csv/{MEMBER}"), "value-size", "2M", 0);
}

#[test]
fn an_object_is_limited() {
    let desk = Desk::new();
    let xml = edit(
        XML,
        "<ns>",
        &format!(
            "{}<ns>",
            "<contact type='tech'>con-2</contact>".repeat(20_000)
        ),
    );
    exceeds(
        &validate_xml(&desk, &xml, "--suite pdt --limit object-size=100K"),
        "object-size",
    );
    validate_xml(&desk, &xml, "--suite pdt").is(PLAIN_PASSES, &[]);
}

#[test]
fn what_is_kept_of_the_manifest_is_limited() {
    let desk = Desk::new();
    let element =
        |start: &str, end: &str| &XML[XML.find(start).unwrap()..XML.find(end).unwrap() + end.len()];
    let table = "<c:contents xmlns:c='urn:ietf:params:xml:ns:csvNNDN-1.0'><csv name='NNDN' \
        xmlns='urn:ietf:params:xml:ns:rdeCsv-1.0'><fields><c:fAName/><c:fNameState/></fields>\
        <files><file>a.csv</file></files></csv></c:contents>";
    for xml in [
        with_contents(&element("<header:header>", "</header:header>").repeat(1000)),
        with_contents(&element("<policy", "d:registrant\"/>").repeat(1000)),
        with_contents(&element("<eppParams", "</eppParams>").repeat(1000)),
        with_contents(&table.repeat(1000)),
        with_contents(&"</rde:contents><rde:contents xmlns:a='urn:a'>".repeat(1000)),
        edit(
            XML,
            "</rde:rdeMenu>",
            &(element("<rde:objURI>", "</rde:objURI>").repeat(2000) + "</rde:rdeMenu>"),
        ),
    ] {
        exceeds(
            &validate_xml(&desk, &xml, "--limit manifest-size=100K"),
            "manifest-size",
        );
    }
    let entries = format!(
        "<rde:objURI xmlns:a='urn:{}'>urn:ietf:params:xml:ns:rdeHost-1.0</rde:objURI>",
        "a".repeat(100_000)
    )
    .repeat(170);
    desk.write(
        "deposit.xml",
        edit(XML, "</rde:rdeMenu>", &(entries + "</rde:rdeMenu>")),
    );
    is_lifted(&desk, "deposit.xml", "manifest-size", "32M", 0);
}

#[test]
fn a_manifest_of_very_many_files_is_checked_in_linear_time() {
    let desk = Desk::new();
    write_csv_deposit(&desk, "csv");
    let files: String = (0..50_000)
        .map(|index| format!("<rdeCsv:file>{index}</rdeCsv:file>"))
        .collect();
    let manifest = text(&desk.read(&format!("csv/{MEMBER}")));
    let manifest = edit(&manifest, "</rdeCsv:files>", &(files + "</rdeCsv:files>"));
    desk.write("many.tar", tar(&[(MEMBER, manifest.as_bytes())]));
    let outcome = validate(&desk, "many.tar");
    assert!(
        outcome.exit == 1 && outcome.stdout.contains("which is missing"),
        "{}",
        outcome.stderr
    );
}

#[test]
fn very_many_faults_are_all_counted_in_a_short_report() {
    let desk = Desk::new();
    write_csv_deposit(&desk, "csv");
    desk.write(
        "csv/hostStatuses.csv",
        text(&desk.read("csv/hostStatuses.csv")) + &"x\n".repeat(1_000_000),
    );
    let foreign: String = (0..20_000)
        .map(|index| format!("<a xmlns='urn:{index}'/>"))
        .collect();
    desk.write("foreign.xml", with_contents(&foreign));
    let long = format!(
        "<{} xmlns='urn:{}'/>",
        "a".repeat(20_000),
        "b".repeat(20_000)
    );
    desk.write("long.xml", with_contents(&long.repeat(100)));
    for (input, number) in [
        (&*format!("csv/{MEMBER}"), 1_000_000),
        ("foreign.xml", 20_000),
        ("long.xml", 100),
    ] {
        let outcome = validate(&desk, input);
        let counts = outcome
            .cases()
            .filter_map(|case| case["counts"].as_object())
            .flat_map(|counts| counts.values());
        let counted: u64 = counts.filter_map(|count| count.as_u64()).sum();
        assert!(
            outcome.exit == 1 && counted >= number,
            "{input}: {counted} {}",
            outcome.stderr
        );
        assert!(
            outcome.stdout.len() < 200_000,
            "{input}: {} bytes",
            outcome.stdout.len()
        );
    }
}

#[test]
fn the_manual_has_every_limit() {
    let refusal = validate(&Desk::new(), "out --limit none=1").stderr;
    let (_, names) = refusal.split_once("the limits are ").unwrap();
    for name in names
        .split([',', ' ', '\n'])
        .filter(|word| !["", "and"].contains(word))
    {
        assert!(
            include_str!("../../docs/limits.md").contains(&format!("| `{name}` |")),
            "{name}"
        );
    }
}
