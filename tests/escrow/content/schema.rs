//! Schema errors: their words, lines and objects.

use super::*;

/// An edit that the schema refuses, and the finding that it draws.
#[derive(Clone, Copy)]
struct Fault {
    old: &'static str,
    new: &'static str,
    /// Words of the finding's message.
    words: &'static str,
    /// Text that first stands on the finding's line.
    mark: &'static str,
    object: Option<&'static str>,
}

/// One fault each, in different objects, in the order of the document.
const FAULTS: [Fault; 8] = [
    Fault {
        old: "<secDNS:keyTag>4711",
        new: "<secDNS:keyTag>70000",
        words: "0 to 65535",
        mark: "70000",
        object: Some("domain one.example"),
    },
    Fault {
        old: "<roid>D2-EXAMPLE</roid>",
        new: "",
        words: "<roid> is missing",
        mark: "clientTransferP",
        object: Some("domain two.example"),
    },
    Fault {
        old: "2029-07-08T09:10:11Z",
        new: "8.7.2029",
        words: "a date and time",
        mark: "8.7.2029",
        object: Some("domain xn--bcher-kva.example"),
    },
    Fault {
        old: "ip=\"v6\"",
        new: "ip=\"v5\"",
        words: "must be v4 or v6",
        mark: "v5",
        object: Some("host ns1.one.example"),
    },
    Fault {
        old: "<roid>H2",
        new: "<name>again</name><roid>H2",
        words: "<name> is repeated",
        mark: "again",
        object: Some("host ns.example.net"),
    },
    Fault {
        old: "<voice>",
        new: "<voice y=\"1\">",
        words: "attribute y of <voice> is not allowed",
        mark: "<voice",
        object: Some("contact con-1"),
    },
    Fault {
        old: "<postalInfo type=\"loc\">",
        new: "<postalInfo >",
        words: "lacks the attribute type",
        mark: "Info >",
        object: Some("contact con-2"),
    },
    Fault {
        old: "<nameState>blocked</nameState>",
        new: "",
        words: "<nameState> is missing in <NNDN>",
        mark: "<NNDN",
        object: Some("NNDN reserved.example"),
    },
];

/// Makes all these edits, and asserts each finding with its file, line and object.
#[track_caller]
fn assert_all_reported(desk: &Desk, faults: &[Fault]) {
    let mut xml = XML.to_owned();
    let mut expected = Vec::new();
    for fault in faults {
        xml = edit(&xml, fault.old, fault.new);
        expected.push(format!("RDE_SCHEMA_VALIDATION_ERROR: {}", fault.words));
    }
    let outcome = desk.check_xml(&xml, "");
    outcome.is(
        PLAIN_FAILS,
        &expected.iter().map(String::as_str).collect::<Vec<_>>(),
    );
    for (finding, fault) in outcome.faults().into_iter().zip(faults) {
        assert_eq!(finding["file"], format!("{NAME}.xml"));
        assert_eq!(finding["line"], line_of(&xml, fault.mark), "{finding}");
        assert_eq!(finding["object"].as_str(), fault.object);
    }
}

#[test]
fn a_schema_error_has_plain_words_a_line_and_an_object() {
    let desk = Desk::new();
    for fault in FAULTS {
        assert_all_reported(&desk, &[fault]);
    }
}

#[test]
fn one_run_shows_every_schema_error_even_after_a_stray_element() {
    let desk = Desk::new();
    assert_all_reported(&desk, &FAULTS);
    for stray in [
        Fault {
            old: "</header:header>",
            new: "</header:header><stray/>",
            words: "not allowed in <contents>",
            mark: "<stray",
            object: Some("stray"),
        },
        Fault {
            old: "<rde:rdeMenu>",
            new: "<rde:stray/><rde:rdeMenu>",
            words: "not allowed in <deposit>",
            mark: ":stray",
            object: None,
        },
        Fault {
            old: "<crRr>",
            new: "<stray/><crRr>",
            words: "not allowed in <domain>",
            mark: "<stray",
            object: Some("domain one.example"),
        },
    ] {
        assert_all_reported(&desk, &[&[stray], &FAULTS[..]].concat());
    }
}

#[test]
fn lines_are_right_far_into_a_file() {
    let xml = edit(
        XML,
        "<gurid>9995",
        &format!("{}<gurid>x", "\r\n".repeat(70_000)),
    );
    let outcome = Desk::new().check_xml(&xml, "");
    outcome.is(PLAIN_FAILS, &["RDE_SCHEMA_VALIDATION_ERROR: <gurid>"]);
    assert_eq!(outcome.faults()[0]["line"], line_of(&xml, "<gurid>x"));
}

#[test]
fn a_sealed_deposit_gets_the_same_findings() {
    let desk = Desk::new();
    let xml = edit(XML, FAULTS[0].old, FAULTS[0].new);
    desk.seal(NAME, &xml);
    let sealed = desk.check("");
    sealed.is((1, "pass pass pass fail"), &["RDE_SCHEMA_VALIDATION_ERROR"]);
    assert_eq!(sealed.faults(), desk.check_xml(&xml, "").faults());
}

#[test]
fn white_space_may_surround_a_value_but_not_split_it() {
    let desk = Desk::new();
    let padded = regex::Regex::new(r">([^<\s][^<]*)</")
        .unwrap()
        .replace_all(XML, ">\n\t $1 \n</");
    desk.check_xml(
        edit(&padded, "type=\"FULL\"", "type=\" FULL \" resend=\" 0 \""),
        "",
    )
    .is(PLAIN_PASSES, &[]);
    for value in ["47<!-- -->11", "<![CDATA[ 4711 ]]>", "&#32;4711"] {
        desk.check_xml(edit(XML, "4711", value), "")
            .is(PLAIN_PASSES, &[]);
    }
    for value in [
        "47 11",
        " ",
        " 70000 ",
        "\u{a0}4711",
        "47<!-- --> <!-- -->11",
    ] {
        desk.check_xml(edit(XML, "4711", value), "")
            .is(PLAIN_FAILS, &["RDE_SCHEMA_VALIDATION_ERROR: <keyTag>"]);
    }
}
