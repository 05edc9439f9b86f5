//! The registry's report and the agent's notifications.

use crate::kit::*;
use crate::pack::{listing, pack};

const REPORT: &str = "out/example_2026-01-04_full_R0.rep";
const AGREES: Ending = (0, "pass pass pass pass pass");
const DIFFERS: Ending = (1, "pass pass pass pass fail");

/// Validates with xmllint against the bundled schemas, which a check of their own holds equal to
/// the published ones.
pub fn assert_valid(desk: &Desk, file: &str) {
    let imports = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/schemas"))
        .unwrap()
        .filter_map(|entry| {
            let path = entry.unwrap().path();
            let name = path.file_name()?.to_str()?.strip_suffix(".xsd")?;
            desk.write(&format!("xsd/{name}.xsd"), std::fs::read(&path).unwrap());
            Some(format!(
                "<import namespace='urn:ietf:params:xml:ns:{name}' schemaLocation='{name}.xsd'/>"
            ))
        });
    let driver = format!(
        "<schema xmlns='http://www.w3.org/2001/XMLSchema' targetNamespace='urn:all'>{}</schema>",
        imports.collect::<String>()
    );
    desk.write("xsd/all.xsd", driver);
    desk.tool(
        "xmllint",
        &format!("--noout --nonet --schema xsd/all.xsd {file}"),
    );
}

#[test]
fn pack_writes_a_valid_report_that_agrees() {
    let desk = Desk::new();
    assert_eq!(pack(&desk, XML, "--report --force").exit, 0);
    assert_valid(&desk, REPORT);
    desk.check(&format!("--report {REPORT}")).is(AGREES, &[]);
    assert_eq!(pack(&desk, XML, "--force --report elsewhere.xml").exit, 0);
    assert_valid(&desk, "elsewhere.xml");
}

#[test]
fn each_difference_from_the_deposit_is_a_finding() {
    let desk = Desk::new();
    pack(&desk, XML, "--report --force");
    let report = text(&desk.read(REPORT));
    let check = |old: &str, new: &str| {
        desk.write("changed.rep", edit(&report, old, new));
        desk.check("--report changed.rep")
    };
    for (old, new, words) in [
        (
            ">20260104001<",
            ">7<",
            "id is 7 in the report, but 20260104001 in the deposit",
        ),
        (">FULL<", ">DIFF<", "kind is DIFF"),
        ("resend>0<", "resend>1<", "resend is 1"),
        (
            "2026-01-04T00:00:00Z</rdeReport:watermark",
            "2026-01-04T00:00:01Z</rdeReport:watermark",
            "watermark is",
        ),
        (">example<", ">.example<", "the TLD is \".example\""),
        (">3<", ">4<", "rdeDomain-1.0 is 4 in the report, but 3"),
        (
            "<rdeHeader:count uri=\"urn:ietf:params:xml:ns:rdeHost-1.0\">2</rdeHeader:count>",
            "",
            "is absent in the report, but 2",
        ),
    ] {
        check(old, new).is(
            DIFFERS,
            &[&format!("RDE_REPORT_DIFFERS_FROM_DEPOSIT: {words}")],
        );
    }
    check(
        "T00:00:00Z</rdeReport:watermark",
        "T01:00:00.0+01:00</rdeReport:watermark",
    )
    .is(AGREES, &[]);
    check(">FULL<", ">WEEKLY<").is(DIFFERS, &["RDE_REPORT_INVALID: <kind> is \"WEEKLY\""]);
    check(&report, XML).is(DIFFERS, &["RDE_REPORT_INVALID: not an rdeReport"]);
    desk.check("--report absent.rep").refuses("absent.rep");
    desk.validate(&format!("out {PUBLIC} --report {REPORT}"))
        .is((3, "pass skip skip skip skip"), &[]);
}

#[test]
fn a_notification_says_pass_or_failure_and_an_incomplete_check_gets_none() {
    let desk = Desk::sealed();
    desk.seal(
        "example_2026-01-05_full_S1_R0",
        &edit(
            &XML.replace("2026-01-04T", "2026-01-05T"),
            ">3</header",
            ">4</header",
        ),
    );
    desk.seal(
        "example_2026-01-06_full_S1_R0",
        &edit(XML, "id=\"20260104001\"", "id=\"no &amp; id\""),
    );
    desk.write("out/junk.ryde", "junk");
    let run = |keys: &str| {
        let mut command = desk.rdecheck(&format!(
            "batch out --as-of 2026-01-06 {keys} --notifications notes"
        ));
        Outcome::of(command.args(["--agent-name", "Vault <&> Co"]))
    };
    assert!(
        run(PUBLIC)
            .stderr
            .contains("example_2026-01-04_full_R0 gets no notification")
    );
    assert_eq!(listing(&desk, "notes"), ["junk.notification.xml"]);
    run(&format!("{PUBLIC} {SECRET}"));
    let notes = listing(&desk, "notes").into_iter().map(|name| {
        assert_valid(&desk, &format!("notes/{name}"));
        text(&desk.read(&format!("notes/{name}")))
    });
    let [passed, miscounted, invalid, junk] = &notes.collect::<Vec<_>>()[..] else {
        panic!("four notifications")
    };
    assert!(
        passed.contains(">DVPN<")
            && passed.contains("repDate>2026-01-04<")
            && passed.contains("<rdeReport:report")
    );
    assert!(
        miscounted.contains(">DVFN<")
            && miscounted.contains("RDE_OBJECT_COUNT_MISMATCH")
            && miscounted.contains("lastFullDate>2026-01-04<")
    );
    assert!(invalid.contains(">DVFN<") && !invalid.contains("<rdeReport:report"));
    assert!(junk.contains(">DVFN<") && junk.contains("Vault &lt;&amp;&gt; Co"));
}
