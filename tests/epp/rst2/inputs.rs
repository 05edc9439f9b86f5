//! ICANN's inputs as users save them, the template beside them, and the manual's commands.

use serde_json::{Value, json};

use super::support::Registry;
use crate::kit::{Outcome, text};
use crate::rig::{self, PASS, assert_contains};

const ONE_CASE_EACH: [(&str, &str); 3] = [
    ("rst2", "epp-02"),
    ("rst2-srsgw", "srsgw-01"),
    ("rst2-integration", "integration-01"),
];

/// A sandbox, with `keys.toml` for all that its `inputs.json` does not have.
fn with_keys() -> Registry {
    let registry = Registry::start("rst2", "--listen 127.0.0.1");
    let port = registry.server.input("EppServerPort");
    let keys = format!(
        "EppServerIPv4 = '127.0.0.1'\nEppServerPort = {port}\nEppServerCertificatePem = 'box/ca.pem'\n\
         EppClientKeyPairPem = 'box/client.pem'\nEppClientKeyPairPem2 = 'box/client2.pem'\n"
    );
    registry.server.desk.write("keys.toml", keys);
    registry
}

fn run_with(registry: &Registry, inputs: impl AsRef<[u8]>) -> Outcome {
    let desk = &registry.server.desk;
    desk.write("inputs.json", inputs.as_ref());
    rig::run(
        desk,
        "--suite rst2 --config inputs.json --config keys.toml --tld .EXAMPLE --case epp-04",
    )
}

fn inputs_of(registry: &Registry) -> String {
    text(&registry.server.desk.read("box/inputs.json"))
}

#[test]
fn the_inputs_may_be_saved_in_any_usual_way() {
    let registry = with_keys();
    let inputs = inputs_of(&registry);
    let windows = format!("\u{feff}{}", inputs.replace('\n', "\r\n"));
    let utf_16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let with_null = inputs.replacen('{', "{\"epp.loginExtension\": null,", 1);
    for bytes in [
        inputs.replace('\n', "").into(),
        windows.into(),
        utf_16,
        with_null.into(),
    ] {
        run_with(&registry, bytes).is(PASS, &[]);
    }
}

#[test]
fn the_inputs_may_be_those_of_a_whole_test_plan() {
    let registry = with_keys();
    let mut inputs: Value = serde_json::from_str(&inputs_of(&registry)).unwrap();
    inputs["dnssec.dsRecords"] = json!([{"name": "example", "dsRecords": [{"keyTag": 1}]}]);
    inputs["dnssecOps.csk"] = json!(false);
    inputs["dnssecOps.primaryServers"] = json!({"v4Addrs": ["192.0.2.1"], "v6Addrs": []});
    inputs["minimumRPMS.sunriseModel"] = json!("end-date");
    inputs["rdap.testDomains"] = json!(["taken.example"]);
    inputs["rde.depositFile"] = json!("example_2026-01-04_full_S1_R0.ryde");
    run_with(&registry, inputs.to_string()).is(PASS, &[]);
}

#[test]
fn every_fault_is_listed_with_its_line_and_no_password_shows() {
    let registry = with_keys();
    let mut inputs: Value = serde_json::from_str(&inputs_of(&registry)).unwrap();
    inputs["epp.pwd01"] = json!("tiny");
    inputs["epp.pdw02"] = inputs["epp.pwd02"].take();
    inputs["epp.hostModel"] = json!("object");
    inputs["epp.clid02"] = json!("registrar-1");
    inputs["epp.registeredNames"] = json!(["taken.test"]);
    inputs["epp.requiredContactTypes"] = json!(["owner"]);
    inputs["general.registryDataModel"] = json!("per-registrar");
    inputs["dns.nameservers"][0]["nameservers"][1]["v4Addrs"] = json!(["::1"]);
    let pretty = serde_json::to_string_pretty(&inputs).unwrap();
    let outcome = run_with(&registry, &pretty);
    let line = 1 + pretty
        .lines()
        .position(|line| line.contains("hostModel"))
        .unwrap();
    for words in [
        "10 faults",
        &format!(
            "inputs.json:{line}:20: epp.hostModel is \"object\", but must be objects or attributes"
        ),
        "epp.pwd01 has fewer than 6 characters",
        "epp.pwd02 is missing",
        "epp.pdw02 is not a known setting; did you mean epp.pwd02?",
        "epp.clid02 must differ from epp.clid01",
        "epp.clid01DataModel is missing",
        "epp.registeredNames has no entry for .example",
        "epp.requiredContactTypes has \"owner\"",
        "dns.nameservers.0.nameservers.1.v4Addrs has \"::1\", which is not an IPv4 address",
    ] {
        outcome.refuses(words);
    }
    let on_one_line = run_with(&registry, inputs.to_string());
    for stderr in [outcome.stderr, on_one_line.stderr] {
        assert!(
            !stderr.contains("tiny") && !stderr.contains("sandbox-pw"),
            "{stderr}"
        );
    }
}

#[test]
fn broken_json_is_refused_by_line_without_its_password() {
    let registry = with_keys();
    for broken in [
        "\"se\"cret-word\"",
        "secret-word",
        "\"cret-word",
        "“secret-word”",
    ] {
        let outcome = run_with(
            &registry,
            format!("{{\n  \"epp.pwd01\": {broken},\n  \"a\": 1\n}}"),
        );
        outcome.refuses("inputs.json:");
        outcome.refuses("not valid JSON");
        assert!(!outcome.stderr.contains("cret"), "{}", outcome.stderr);
    }
    run_with(&registry, "```json\n{}\n```").refuses("inputs.json:1:1: not valid JSON");
    run_with(&registry, "{\"a\": 1, \"a\": 2}").refuses("inputs.json:1:10: this key is set twice");
}

#[test]
fn each_template_has_only_known_keys_and_all_that_are_needed() {
    let registry = with_keys();
    let desk = &registry.server.desk;
    let setting = regex::Regex::new(r"(?m)^# ([\w.]+ = )").unwrap();
    for (suite, case) in ONE_CASE_EACH {
        let template = Outcome::of(&mut desk.rdecheck(&format!("epp init --suite {suite}"))).stdout;
        desk.write("blank.toml", &template);
        let blank = rig::run(desk, &format!("--suite {suite} --config blank.toml"));
        blank.refuses("EppClientKeyPairPem is missing");
        blank.refuses("name the TLDs under test with --tld");

        // With every line in force, only the files and passwords that it names are lacking.
        desk.write("full.toml", &*setting.replace_all(&template, "$1"));
        let nothing_sent = format!("--case {case} --set SkipTestCases={case}");
        let full = rig::run(
            desk,
            &format!("--suite {suite} --config full.toml {nothing_sent}"),
        );
        for fault in full
            .stderr
            .lines()
            .filter(|line| line.contains("full.toml:") && !line.contains("faults"))
        {
            let is_expected = ["environment variable", "Pem", "epp.pwd"]
                .iter()
                .any(|words| fault.contains(words));
            assert!(is_expected, "{fault}");
        }
        assert!(
            !full.stderr.contains("not a known") && full.exit == 2,
            "{}",
            full.stderr
        );
    }
}

#[test]
fn the_manuals_commands_work() {
    let registry = with_keys();
    let desk = &registry.server.desk;
    desk.write("inputs.json", inputs_of(&registry));
    let page = include_str!("../../../docs/rst2.md").replace("\\\n", "");
    let command = |start: &str| {
        let line = page
            .lines()
            .map(str::trim)
            .find(|line| line.starts_with(start))
            .unwrap();
        Outcome::of(&mut desk.rdecheck(line.strip_prefix("rdecheck ").unwrap()))
    };
    assert_eq!(command("rdecheck epp init").exit, 0);
    let template = text(&desk.read("rst2.toml"));
    let unfilled = template
        .lines()
        .filter(|line| line.ends_with("\"\"") && !line.starts_with('#'));
    assert_eq!(unfilled.count(), 2);
    desk.write("rst2.toml", desk.read("keys.toml"));
    let outcome = command("rdecheck epp run --suite rst2 --config");
    assert_eq!(outcome.exit, 0, "{}{}", outcome.stdout, outcome.stderr);
    assert_contains(&outcome.stdout, "epp-27");
}

#[test]
#[ignore = "needs ../shared"]
fn icanns_example_has_no_fault_in_any_suite() {
    let registry = with_keys();
    let shared = std::env::var("RDECHECK_SHARED").expect("RDECHECK_SHARED names the folder");
    let example = std::fs::read(format!("{shared}/specs/rst-v2/example-inputs.json")).unwrap();
    let desk = &registry.server.desk;
    desk.write("inputs.json", example);
    // The one case is skipped, so that none of the example's servers is looked up.
    for (suite, case) in ONE_CASE_EACH {
        let inputs = format!("--config inputs.json --config keys.toml --set SkipTestCases={case}");
        let outcome = rig::run(
            desk,
            &format!("--suite {suite} {inputs} --tld example --case {case}"),
        );
        outcome.because("SkipTestCases");
    }
}
