//! What the sandbox does beyond the demands of ICANN's cases, seen by another client.

use super::client::{Client, IETF, assert_code, start};
use crate::kit::{Desk, Outcome, text};
use crate::rig::assert_contains;

const NAME: &str = "<name>own.example</name>";
const NO_PASSWORD: &str = "<authInfo><pw/></authInfo>";
const STRONG_PASSWORD: &str = "<authInfo><pw>aB3$eF6+hI9(kL2)nO5+qR8</pw></authInfo>";
const CONTACTS: &str = "<registrant>contact-1</registrant><contact type='tech'>contact-2</contact>";

fn login_security(content: &str) -> String {
    format!("<extension><loginSec xmlns='{IETF}:epp:loginSec-1.0'>{content}</loginSec></extension>")
}

#[test]
fn a_long_password_is_set_and_used_by_rfc_8807() {
    let server = start("");
    let login = |credentials: &str, extension: &str| {
        let credentials = format!("<clID>registrar-1</clID>{credentials}");
        Client::connect(&server, "client.pem").login(&credentials, extension)
    };
    let placeholder = "<pw>[LOGIN-SECURITY]</pw>";
    let long = login_security("<pw>a password of many words</pw>");
    assert_code(&login(placeholder, ""), 2003);
    assert_code(&login(placeholder, &long), 2200);

    let change = "<pw>sandbox-pw-1</pw><newPW>[LOGIN-SECURITY]</newPW>";
    let forbidden = login_security("<newPW>[LOGIN-SECURITY]</newPW>");
    assert_code(&login(change, &forbidden), 2306);
    assert_code(&login(change, &long.replace("pw>", "newPW>")), 1000);
    assert_code(&login(placeholder, &long), 1000);
    assert_code(&login("<pw>sandbox-pw-1</pw>", ""), 2200);
}

#[test]
fn the_greeting_has_only_what_the_model_has() {
    let full = Client::connect(&start(""), "client.pem").greeting;
    let options =
        "--host-attributes --data-model minimum --no-login-security --no-secure-auth-info";
    let bare = Client::connect(&start(options), "client.pem").greeting;
    for uri in ["host-1.0", "contact-1.0", "loginSec-1.0", "secure-authinfo"] {
        assert_contains(&full, uri);
        assert!(!bare.contains(uri), "{bare}");
    }
}

#[test]
fn a_password_is_never_shown_under_rfc_9154() {
    let server = start("--data-model minimum");
    let mut sponsor = Client::registrar(&server, 1);
    sponsor.expect(1000, "domain create", &format!("{NAME}{NO_PASSWORD}"));
    let unset = sponsor.expect(1000, "domain info", NAME);
    assert!(!unset.contains("authInfo"), "{unset}");
    let mut other = Client::registrar(&server, 2);
    other.expect(
        2202,
        "domain transfer request",
        &format!("{NAME}{NO_PASSWORD}"),
    );

    sponsor.expect(
        1000,
        "domain update",
        &format!("{NAME}<chg>{STRONG_PASSWORD}</chg>"),
    );
    let set = sponsor.expect(1000, "domain info", NAME);
    assert!(set.contains("authInfo") && !set.contains("aB3"), "{set}");
}

#[test]
fn a_transferred_domain_may_keep_the_other_data_model() {
    let server = start("--data-model per-registrar");
    let mut maximum = Client::registrar(&server, 1);
    let mut minimum = Client::registrar(&server, 2);
    maximum.expect(
        1000,
        "domain create",
        &format!("{NAME}{CONTACTS}{STRONG_PASSWORD}"),
    );
    minimum.expect(
        1001,
        "domain transfer request",
        &format!("{NAME}{STRONG_PASSWORD}"),
    );
    maximum.expect(1000, "domain transfer approve", NAME);
    for (code, change) in [
        (1000, "<add><status s='clientHold'/></add>"),
        (2306, "<chg><registrant>contact-2</registrant></chg>"),
        (1000, "<chg><registrant/></chg>"),
    ] {
        minimum.expect(code, "domain update", &format!("{NAME}{change}"));
    }
}

#[test]
fn only_names_right_below_its_tlds_are_offered() {
    let server = start("--data-model minimum --tld zz--main-1234,дети");
    let mut client = Client::registrar(&server, 1);
    for (code, name) in [
        (1000, "a.zz--main-1234"),
        (1000, "a.xn--d1acj3b"),
        (2302, "taken.xn--d1acj3b"),
        (2306, "a.example"),
        (2306, "b.a.zz--main-1234"),
    ] {
        client.expect(
            code,
            "domain create",
            &format!("<name>{name}</name>{NO_PASSWORD}"),
        );
    }
}

#[test]
fn an_injected_code_has_the_text_of_rfc_5730() {
    let server = start("--fault code:domain-info=2104 --fault code:domain-delete=2502");
    let mut client = Client::registrar(&server, 1);
    assert_contains(
        &client.expect(2104, "domain info", NAME),
        ">Billing failure<",
    );
    assert_contains(
        &client.expect(2502, "domain delete", NAME),
        ">Session limit exceeded; server closing connection<",
    );
}

#[test]
fn the_users_own_inputs_are_not_replaced() {
    let desk = Desk::new();
    desk.write("inputs.json", "{}");
    let outcome = Outcome::of(&mut desk.rdecheck("epp sandbox --suite rst2 --dir ."));
    assert_eq!(outcome.exit, 2);
    assert_contains(&outcome.stderr, "inputs.json");
    assert_eq!(text(&desk.read("inputs.json")), "{}");
}

#[test]
fn a_tld_that_is_no_name_is_refused() {
    let command = "epp sandbox --suite rst2 --dir box --tld ex_ample";
    let outcome = Outcome::of(&mut Desk::new().rdecheck(command));
    assert_eq!(outcome.exit, 2);
    assert_contains(&outcome.stderr, "\"ex_ample\" is not a TLD");
}

#[test]
fn a_model_is_refused_where_it_would_have_no_effect() {
    for (arguments, words) in [
        ("--suite rst --sandbox", "are only for the rst2 suites"),
        ("--suite rst2 --config epp.toml", "need --sandbox"),
    ] {
        let command = format!("epp run {arguments} --data-model maximum");
        let outcome = Outcome::of(&mut Desk::new().rdecheck(&command));
        assert_eq!(outcome.exit, 2);
        assert_contains(&outcome.stderr, words);
    }
}
