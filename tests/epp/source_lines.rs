//! A fault in a configuration or a script is shown in its line, and no secret is.

use crate::kit::{Desk, Outcome};
use crate::rig::run;

const CONFIG: &str = "--suite rst --case EPPConnTest --dry-run --config login.toml --config";
const SCRIPT: &str = "--dry-run --config login.toml --suite";
const SCRIPT_START: &str =
    "format = 1\nname = 'own'\naccount = [{ id = 'a', password = 'hush' }]\n[[case]]\nid = 'c'\n";

fn refusal(options: &str, file: &str, bytes: impl AsRef<[u8]>) -> Outcome {
    let desk = Desk::new();
    desk.write("login.toml", "EppLoginId = 'a'\nEppLoginPwd = 'b'");
    desk.write(file, bytes);
    run(&desk, &format!("{options} {file}"))
}

/// Asserts the place and the line that is shown, in which `«` and `»` stand around the mark.
#[track_caller]
fn assert_shows(outcome: &Outcome, place: &str, expected: &str) {
    outcome.refuses(&format!("{place}: "));
    let from_place = outcome.stderr.split_once(place).unwrap().1;
    let mut lines = from_place.lines().filter_map(|line| line.split_once(" | "));
    let mut line: Vec<char> = lines.next().unwrap().1.chars().collect();
    let carets = lines.next().unwrap().1;
    line.insert(carets.len().min(line.len()), '»');
    line.insert(carets.find('^').unwrap(), '«');
    assert_eq!(String::from_iter(line), expected, "{}", outcome.stderr);
    assert!(!outcome.stderr.contains("hush"), "{}", outcome.stderr);
}

#[test]
fn a_fault_in_a_configuration_is_marked() {
    for (text, place, line) in [
        ("EppServerPort = 'x'", "1:17", "EppServerPort = «'x'»"),
        ("\n  epp-server_port=x", "2:19", "epp-server_port=«x»"),
        ("Timeout = 'å' # hush", "1:11", "Timeout = «'å'» # ********"),
        ("[Nodes.'a.b']\nRegion = 'x'", "2:10", "Region = «'x'»"),
        (
            "Nodes = { 'å' = { Regoin = 'EU' } }",
            "1:19",
            "Nodes = { 'å' = { «Regoin» = '********' } }",
        ),
        ("EppLoginId = ''", "1:14", "EppLoginId = «''»"),
        (
            "EppLoginPwd = { env = 'UNSET_' }",
            "1:15",
            "EppLoginPwd = «{ env = 'UNSET_' }»",
        ),
        ("EppLoginPdw = 'hush'", "1:1", "«EppLoginPdw» = '********'"),
        (
            "EppLoginPwd = hush-hush",
            "1:15",
            "EppLoginPwd = «********»",
        ),
        ("EppLoginPwd = 1.5", "1:15", "EppLoginPwd = «********»"),
    ] {
        let outcome = refusal(CONFIG, "e.toml", text);
        assert_shows(&outcome, &format!("e.toml:{place}"), line);
    }
}

#[test]
fn no_way_to_mistype_a_password_shows_it() {
    for text in [
        "EppLoginPwd: hush",
        "EppLoginPwd hush",
        "EppLoginPwd = 'hush",
        "EppLoginPwd = “hush”",
        "EppLoginPwd = \"a\"hush=b\"",
        "EppLoginPwd = \"a\\qhush\"",
        "EppLoginPwd = {hush=a",
        "EppLoginPwd = [hush=a",
        "EppLoginPwd = ['hush']",
        "EppLoginPwd == 'hush'",
        "EppLoginPwd = #hush",
        "EppLoginPwd = 'a'\nEppLoginPwd = 'hush'",
        "EppLoginPwd = 'hush'\nepploginpwd = 'hush'",
        "EppLoginPwd = \"\"\"\nhush=\\q\n\"\"\"",
        "EppLoginId = 'a EppLoginPwd = 'hush'",
        "Epp LoginPwd = 'hush'",
        "Kennwort = hush",
        "Kennwort = 'hush'",
        "hush",
    ] {
        let outcome = refusal(CONFIG, "e.toml", text);
        outcome.refuses("********");
        assert!(!outcome.stderr.contains("hush"), "{}", outcome.stderr);
    }
}

#[test]
fn the_place_is_the_same_however_the_file_is_saved() {
    let toml = "# å\nNodes = { 'å' = { Region = 'x' } }\n";
    let xml = "<PDTEPP>\n<!--å--><Server><IPv4><Port>x</Port></IPv4></Server>\n</PDTEPP>";
    for (text, place, line) in [
        (toml, "e:2:28", "Nodes = { 'å' = { Region = «'x'» } }"),
        (
            xml,
            "e:2:29",
            "********<Server><IPv4><Port>«x»</Port></IPv4></Server>",
        ),
    ] {
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let utf16 = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [text.into(), utf16, windows.into_bytes()] {
            assert_shows(&refusal(CONFIG, "e", bytes), place, line);
        }
    }
    let latin = refusal(CONFIG, "e", b"\nEppLoginPwd = 'hush\xe5'");
    assert_shows(&latin, "e:2:20", "EppLoginPwd = '«********»'");
}

#[test]
fn a_value_from_the_command_line_has_no_line() {
    let options = format!("--set EppServerPort=y {CONFIG}");
    let outcome = refusal(&options, "e.toml", "EppServerPort = 700");
    outcome.refuses("rdecheck: --set: EppServerPort is \"y\"");
    assert_eq!(outcome.stderr.lines().count(), 1);
}

#[test]
fn a_fault_in_icanns_xml_is_marked() {
    for (xml, column, line) in [
        (
            "<Client><CLID>a</CLID><WP>hush</WP></Client>",
            24,
            "<Client><CLID>a</CLID><«WP»>********</WP></Client>",
        ),
        (
            "<Client><PW>a&hush;</PW></Client>",
            14,
            "<Client><PW>«********»</PW></Client>",
        ),
        (
            "<Client><PW>a<hush>b</PW></Client>",
            21,
            "<Client><PW>********«<»/PW></Client>",
        ),
        (
            "<Client><CLID>a</ID></Client>",
            16,
            "<Client><CLID>a«<»/ID></Client>",
        ),
        (
            "<HostDelete01><Atuh>hush</Atuh></HostDelete01>",
            16,
            "<HostDelete01><«Atuh»>********</Atuh></HostDelete01>",
        ),
        ("<HostDelete1/>", 2, "<«HostDelete1»/>"),
    ] {
        let outcome = refusal(CONFIG, "e.xml", format!("<PDTEPP>\n{xml}\n</PDTEPP>"));
        assert_shows(&outcome, &format!("e.xml:2:{column}"), line);
    }
}

#[test]
fn a_fault_in_a_script_is_marked() {
    for (steps, place, line) in [
        (
            "steps = [{ send = 'domain buy' }]",
            "6:19",
            "steps = [{ send = «'domain buy'» }]",
        ),
        (
            "steps = [{ send = 'login', wiht = 'hush' }]",
            "6:28",
            "steps = [{ send = 'login', «wiht» = '********' }]",
        ),
        (
            "steps = [{ send = 'login', with = 'hush${x}' }]",
            "6:35",
            "steps = [{ send = 'login', with = «'********'» }]",
        ),
        (
            "[[case.step]]\nsend = 'login'\n[[case.step]]\nsend = 'login'\ncode = 1000",
            "10:1",
            "«code» = 1000",
        ),
        (
            "[[case.steps]]\nsend = 'domain info'\nwith = '''\n<name>${x}</name><authInfo><pw>hush</pw></authInfo>'''",
            "9:7",
            "<name>«${x}»</name><authInfo>********</authInfo>'''",
        ),
        (
            "[[case.steps]]\nsend = 'poll req'\nalso = [{ send = 'x' }]",
            "8:18",
            "also = [{ send = «'x'» }]",
        ),
        (
            "[[case.steps]]\nsend = 'poll req'\noptional = 'no'",
            "8:12",
            "optional = «'no'»",
        ),
        (
            "steps = [{ send = 'login' }]\n[[section]]\nid = 'c'\nafter = ['c', 'd']",
            "9:15",
            "after = ['c', «'d'»]",
        ),
    ] {
        let outcome = refusal(SCRIPT, "s.toml", format!("{SCRIPT_START}{steps}"));
        assert_shows(&outcome, &format!("s.toml:{place}"), line);
    }
    let outcome = refusal(SCRIPT, "s.toml", SCRIPT_START.replace("'hush'", "246810"));
    let line = "account = [{ id = 'a', password = «********» }]";
    assert_shows(&outcome, "s.toml:3:35", line);
    assert!(!outcome.stderr.contains("246810"));
}

#[test]
fn a_seed_that_the_sandbox_refuses_is_marked() {
    let rest = "steps = [{ send = 'login' }]\n[[seed]]\nsend = 'host delete'\nwith = '<name>a.example</name>'";
    let outcome = refusal(
        "--sandbox --suite",
        "s.toml",
        format!("{SCRIPT_START}{rest}"),
    );
    assert_shows(&outcome, "s.toml:8:8", "send = «'host delete'»");
}
