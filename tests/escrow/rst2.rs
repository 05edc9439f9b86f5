//! ICANN's cases rde-01 to rde-14, on the XML model.

mod inputs;
mod models;
mod objects;

use crate::integrity::references::dangling;
use crate::kit::*;
use crate::support::*;

const MAXIMUM: &str = "--data-model maximum --host-model objects";

#[test]
fn the_envelope_is_checked_without_a_list_of_algorithms() {
    let desk = Desk::sealed();
    let options = format!("out --suite rst2 {PUBLIC} {SECRET}");
    let all = "pass pass pass pass pass pass pass pass pass pass pass pass pass pass skip";
    run(&desk, &options).is((0, all), &[]);
    run(&desk, &format!("out --suite rst2 {PUBLIC}")).ends("incomplete", "", &[]);
    desk.encrypt(NAME, &format!("{TO_AGENT} --cipher-algo CAMELLIA256"));
    run(&desk, &options).passes(&["RDE_ALGORITHM_NOT_LISTED"]);
    desk.encrypt(NAME, TO_AGENT);
    desk.remove(SIG);
    assert_eq!(
        run(&desk, &options)
            .fails("rde-02", &["RDE_INVALID_SIGNATURE"])
            .status("rde-07"),
        "pass"
    );
    desk.deliver(&desk.read(RYDE)[..900]);
    assert_eq!(
        run(&desk, &options)
            .fails("rde-03", &["RDE_DECRYPTION_FAILED"])
            .status("rde-07"),
        "blocked"
    );
}

#[test]
fn only_a_full_deposit_will_do() {
    for (name, xml) in [
        (stem(5, "diff"), &*diff(5, 4, "", "")),
        (stem(4, "thin"), XML),
        ("any".into(), &incr(5, 4, "", "")),
    ] {
        run_files(&Desk::new(), &[(&name, xml)], "--suite rst2")
            .fails("rde-01", &["RDE_INVALID_FILENAME: not a full"]);
    }
}

#[test]
fn the_xml_is_well_formed_and_valid() {
    rst2(&edit(XML, "</rde:deposit>", ""), "").fails("rde-04", &["RDE_XML_PARSE_ERROR"]);
    rst2(&edit(XML, "<gurid>9995", "<gurid>x"), "")
        .fails("rde-04", &["RDE_SCHEMA_VALIDATION_ERROR"]);
    for end in ["</rde:contents>", "</NNDN>"] {
        rst2(
            &edit(
                XML,
                end,
                &format!(r#"<note xmlns="urn:example:note"/>{end}"#),
            ),
            "",
        )
        .fails(
            "rde-04",
            &[
                "RDE_SCHEMA_VALIDATION_ERROR: not in the approved profile",
                "RDE_SCHEMA_VALIDATION_ERROR: <note>",
            ],
        );
    }
}

#[test]
fn menu_and_header_agree_with_each_other_and_the_contents() {
    rst2(&recount(XML, "Host", 3), "").fails("rde-06", &["RDE_OBJECT_COUNT_MISMATCH"]);
    rst2(&with_counts(XML, "NNDN", ""), "").fails(
        "rde-05 rde-06",
        &[
            "RDE_MENU_AND_HEADER_URIS_DIFFER: in the menu, but",
            "RDE_UNEXPECTED_OBJECT",
        ],
    );
    rst2(&edit(XML, element(XML, "rde:objURI", "NNDN"), ""), "").fails(
        "rde-05 rde-06",
        &[
            "RDE_MENU_AND_HEADER_URIS_DIFFER: in the header, but",
            "RDE_UNEXPECTED_OBJECT",
        ],
    );
}

#[test]
fn the_maximum_model_needs_a_policy_and_should_have_one_on_the_registrant() {
    let bare = cut(XML, "policy");
    let under = |scope, element| rst2(&append(&bare, &policy(scope, element)), MAXIMUM);
    rst2(&bare, MAXIMUM).fails("rde-14", &["RDE_POLICY_OBJECT_MISSING"]);
    under("//d:domain", "d:registrant").passes(&[]);
    for (scope, element) in [
        ("//d:domain", "d:crDate"),
        ("//d:domain", "d:registrant | d:name"),
        ("/rde:deposit/d:domain", "d:registrant"),
        ("//rde:contents", "d:domain/d:registrant"),
    ] {
        under(scope, element).passes(&["RDE_POLICY_OBJECT_MISSING_OBJECTS: no policy requires"]);
    }
    under("//d:domain[d:name]", "d:registrant").ends(
        "incomplete",
        "",
        &["RDE_POLICY_NOT_EVALUATED"],
    );
}

#[test]
fn a_policy_with_a_predicate_passes_with_a_warning() {
    let xml = append(XML, &policy("//h:host", "h:status[@s='linked']"));
    rst2(&xml, MAXIMUM).passes(&["RDE_POLICY_ELEMENT_HAS_PREDICATE"]);
}

#[test]
fn header_and_policy_in_only_one_of_the_lists_are_a_warning() {
    const DIFFER: &str = "RDE_MENU_AND_HEADER_DIFFER_LITERALLY";
    let listing = |xml: &str| {
        let entries =
            ["Header", "Policy"].map(|object| format!("<rde:objURI>{}</rde:objURI>", uri(object)));
        edit(
            xml,
            "</rde:rdeMenu>",
            &format!("{}</rde:rdeMenu>", entries.concat()),
        )
    };
    let counting = |xml: &str| {
        let counts = count("Header", "", 1) + &count("Policy", "", 1);
        edit(
            xml,
            "</header:header>",
            &format!("{counts}</header:header>"),
        )
    };
    let warnings = |place: &str| {
        ["Header", "Policy"].map(|object| format!("{DIFFER}: {} is in the {place},", uri(object)))
    };
    for (xml, place) in [(listing(XML), "menu"), (counting(XML), "header")] {
        rst2(&xml, "").passes(&warnings(place).each_ref().map(String::as_str));
    }
    rst2(&listing(&counting(XML)), "").passes(&[]);
}
