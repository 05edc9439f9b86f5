//! The file that gives each TLD its own keys and settings.

use super::*;

#[test]
fn one_tlds_key_does_not_vouch_for_another() {
    let desk = Desk::new();
    desk.gpg("--quick-gen-key other@keys.example nistp256 sign never");
    desk.gpg("-o keys/other.gpg --export other@keys.example");
    for tld in ["aaa", "bbb", "ccc", "xn--d1acj3b"] {
        seal(&desk, tld, XML);
    }
    desk.sign(
        &NAME.replace("example", "xn--d1acj3b"),
        "-u other@keys.example",
    );
    let config = "[tld.aaa]\npublic-key = 'demo-registry.public.asc'\n[tld.bbb]\npublic_key = ['other.gpg']\n\
                  [tld.\"ДЕТИ\"]\nPublic-Key = ' other.gpg '\n";
    desk.write("keys/tlds.toml", config);
    // The plain option names the key of aaa, which must not count for ccc.
    let outcome = batch(
        &desk,
        &format!("out --config keys/tlds.toml {PUBLIC} {SECRET}"),
    );
    assert_eq!(
        verdicts(&outcome),
        ["aaa pass", "bbb fail", "ccc incomplete", "xn--d1acj3b pass"]
    );
    assert_eq!(outcome.faults()[0]["code"], "RDE_INVALID_SIGNATURE");
}

#[test]
fn each_tld_has_its_own_schemas_and_inputs() {
    let desk = Desk::new();
    let extension = "<rde:objURI>urn:example:x</rde:objURI></rde:rdeMenu>";
    for tld in ["aaa", "bbb"] {
        seal(&desk, tld, &edit(XML, "</rde:rdeMenu>", extension));
    }
    desk.write("x/x.xsd", "<schema xmlns='http://www.w3.org/2001/XMLSchema' targetNamespace='urn:example:x'><element name='x'/></schema>");
    desk.write(
        "tlds.toml",
        "[tld.aaa]\nschemas = 'x'\n[tld.bbb]\ndata-model = 'Minimum'\nidn-tables = ['de', 'sv']\n",
    );
    assert_eq!(
        verdicts(&batch(
            &desk,
            &format!("out --config tlds.toml {PUBLIC} {SECRET}")
        )),
        ["aaa pass", "bbb fail"]
    );
    let rst2 = batch(
        &desk,
        &format!("out --config tlds.toml --suite rst2 {PUBLIC} {SECRET}"),
    );
    let says = |run: usize, words: &str| rst2.json["runs"][run].to_string().contains(words);
    assert!(
        says(1, "the data model is minimum")
            && says(1, "IDN table \\\"sv\\\"")
            && !says(0, "the data model is minimum")
    );
}

#[test]
fn faults_in_the_configuration_are_named() {
    let desk = Desk::sealed();
    for (config, words) in [
        (
            "[tld.aaa]\npublic-kay = 'k'",
            "tld.aaa.public-kay is not a known setting; did you mean public-key?",
        ),
        (
            "[tld.aaa]\nhost-model = 'both'",
            "must be objects or attributes",
        ),
        ("[tld.aaa]\npublic-key = 'absent.asc'", "absent.asc"),
        (
            "[tld.aaa]\npublic-key = C:\\keys",
            "tlds.toml:2:14: not valid TOML",
        ),
        ("[tld.aaa]\n[tld.AAA]", "two tables"),
        ("", "names no TLD"),
    ] {
        desk.write("tlds.toml", config);
        batch(&desk, "out --config tlds.toml").refuses(words);
    }
    batch(&desk, "keys").refuses("no deposit found");
}

#[test]
fn a_plain_file_is_incomplete_where_its_tld_has_a_key() {
    let desk = Desk::new();
    desk.write("in/any.xml", XML);
    assert_eq!(batch(&desk, "in").exit, 0);
    desk.write(
        "tlds.toml",
        "[tld.example]\npublic-key = 'keys/demo-registry.public.asc'",
    );
    for keys in [PUBLIC, "--config tlds.toml"] {
        let outcome = batch(&desk, &format!("in {keys}"));
        assert_eq!(outcome.because("neither signed nor encrypted").exit, 3);
    }
    desk.write(
        "tlds.toml",
        "[tld.other]\npublic-key = 'keys/demo-registry.public.asc'",
    );
    assert_eq!(batch(&desk, "in --config tlds.toml").exit, 0);
}
