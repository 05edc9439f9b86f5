//! `epp prepare`: the objects and the configuration for one run of an older suite.

use std::os::unix::fs::PermissionsExt;

use super::*;
use crate::kit::edit;

const RST: &str = "--suite rst --config box/epp.toml --tld example";

fn prepare(desk: &Desk, arguments: &str) -> Outcome {
    Outcome::of(&mut desk.rdecheck(&format!("epp prepare {arguments}")))
}

/// The sandbox's configuration without the values of the cases.
fn connection_only(sandbox: &Server) -> String {
    let is_for_case = |line: &str| {
        ["EppDom", "EppCon", "EppHost"]
            .iter()
            .any(|start| line.contains(start))
    };
    let all = text(&sandbox.desk.read("box/epp.toml"));
    let lines: Vec<&str> = all.lines().filter(|line| !is_for_case(line)).collect();
    lines.join("\n")
}

#[track_caller]
fn assert_prepared_run_passes(desk: &Desk, suite: &str, inputs: &str, file: &str) -> Outcome {
    let prepared = prepare(
        desk,
        &format!("--suite {suite} {inputs} --tld example --output {file}"),
    );
    assert_eq!(prepared.exit, 0, "{}", prepared.stderr);
    let outcome = run(desk, &format!("--suite {suite} --config {file}"));
    assert_eq!(
        outcome.exit, 0,
        "{suite}: {}{}",
        outcome.stdout, outcome.stderr
    );
    outcome
}

#[test]
fn every_suite_passes_after_each_preparation_in_both_host_models() {
    for (suite, cases) in [("rst", 15), ("pdt", 14), ("tldsrs", 14), ("srsgw", 15)] {
        for (model, skipped) in [("", 0), ("--host-attributes", 2)] {
            let sandbox = Server::start(Desk::new(), &format!("sandbox --suite {suite} {model}"));
            let desk = &sandbox.desk;
            desk.write("box/own.toml", connection_only(&sandbox));
            // The second starts from the values that the first run has used up.
            for (inputs, file) in [
                ("box/own.toml", "first.toml"),
                ("first.toml", "second.toml"),
            ] {
                let outcome =
                    assert_prepared_run_passes(desk, suite, &format!("--config {inputs}"), file);
                assert_eq!(
                    outcome.each_case("status").matches("pass").count(),
                    cases - skipped
                );
            }
        }
    }
}

#[test]
fn the_blanks_of_the_template_may_stay_blank() {
    let sandbox = sandbox("");
    let desk = &sandbox.desk;
    desk.write(
        "blank.toml",
        Outcome::of(&mut desk.rdecheck("epp init --suite rst")).stdout,
    );
    let node = "\n[Nodes.here]\nRegion = 'EU'\nSource = ['127.0.0.1', '::1']\n";
    desk.write("box/own.toml", connection_only(&sandbox) + node);
    let inputs = "--config blank.toml --config box/own.toml";
    assert_all_pass(
        &assert_prepared_run_passes(desk, "rst", inputs, "run.toml"),
        15,
    );
    assert_contains(&text(&desk.read("run.toml")), "Nodes = { here = {");
}

#[test]
fn records_are_made_for_each_key_type_and_other_values_are_kept() {
    let sandbox = sandbox("");
    let inputs =
        "--config box/epp.toml --set EppDomCreate03KeyType=DK --set EppDomUpdate01KeyType=K";
    assert_prepared_run_passes(&sandbox.desk, "rst", inputs, "box/run.toml");
    let written = text(&sandbox.desk.read("box/run.toml"));
    assert_contains(&written, "EppDomCreate03KdPubKey01 = ");
    assert_contains(&written, "EppDomUpdate01KdPubKey01 = ");
    assert!(!written.contains(&sandbox.input("EppDomCreate03DsDigest01")));
    assert_contains(&written, "EppDomCreate02Ns01Ipv4 = \"192.0.2.1\"");
    assert_contains(&written, "EppClientKeyPairPem = \"client.pem\"");
    assert!(!written.contains("AdminId"));
}

#[test]
fn it_lists_the_objects_and_keeps_passwords_private() {
    let sandbox = sandbox("");
    let desk = &sandbox.desk;
    let reference = r#"{ env = "SECOND" }"#;
    desk.write(
        "box/epp.toml",
        edit(&connection_only(&sandbox), "\"sandbox-pw-2\"", reference),
    );
    let mut command = desk.rdecheck(&format!("epp prepare {RST} --output run.toml"));
    let outcome = Outcome::of(command.env("SECOND", "sandbox-pw-2"));
    for (kind, count) in [("contact", 4), ("host", 4), ("domain", 7), ("transfer", 1)] {
        assert_eq!(
            outcome.stdout.matches(&format!("created {kind} ")).count(),
            count
        );
    }
    assert_contains(&outcome.stdout, "-incoming.example, by registrar-2");
    let written = text(&desk.read("run.toml"));
    assert_contains(&written, reference);
    assert!(!written.contains("sandbox-pw-2"));
    let mode = desk
        .path("run.toml")
        .metadata()
        .unwrap()
        .permissions()
        .mode();
    assert_eq!(mode & 0o777, 0o600);
}

#[test]
fn a_refusal_names_the_command_and_what_remains() {
    let sandbox = sandbox("--fault code:domain-transfer=2304");
    let desk = &sandbox.desk;
    let outcome = prepare(desk, &format!("{RST} --output run.toml"));
    assert_eq!(outcome.exit, 2);
    assert_contains(
        &outcome.stderr,
        "-outgoing.example, as registrar-2, was refused",
    );
    assert_contains(&outcome.stderr, "got 2304");
    let (_, remains) = outcome
        .stderr
        .split_once("remain in the registry:\n")
        .unwrap();
    assert_eq!(remains.lines().count(), 15);
    assert!(!desk.path("run.toml").exists());

    let without_request = format!("{RST} --output run.toml --set EppDomTransfer02Approve=no");
    assert_eq!(prepare(desk, &without_request).exit, 0);
}

#[test]
fn a_refusal_points_to_a_forgotten_host_uri() {
    let sandbox = sandbox("--fault code:domain-create=2306");
    let arguments = format!("{RST} --output run.toml");
    let hint = "set EppNsHostUri to";
    assert!(!prepare(&sandbox.desk, &arguments).stderr.contains(hint));
    let outcome = prepare(&sandbox.desk, &format!("{arguments} --set EppNsHostUri="));
    assert_contains(&outcome.stderr, hint);
}

#[test]
fn nothing_is_created_unless_all_inputs_are_sound() {
    let sandbox = sandbox("");
    let desk = &sandbox.desk;
    for (more, words) in [
        ("box/epp.toml", "exists already"),
        ("absent/run.toml", "cannot be written"),
        ("run.toml --set EppLoginId2=", "EppLoginId2 is missing"),
        (
            "run.toml --set EppLoginId2=registrar-1",
            "must be a different registrar",
        ),
        (
            "run.toml --set EppLoginPwd2=wrong-password",
            "login as registrar-2",
        ),
        (
            "run.toml --set EppClientKeyPairPem2=absent.pem",
            "cannot be read",
        ),
        (
            "run.toml --set EppHostUpdate01Ipv4=x",
            "must be an IP address",
        ),
    ] {
        prepare(desk, &format!("{RST} --output {more}")).refuses(words);
    }
    for (arguments, words) in [
        ("--suite rst --tld a_b", "is not a TLD"),
        ("--suite org --tld org", "a script creates its own"),
        ("--suite rst2 --tld example", "create their own objects"),
    ] {
        prepare(
            desk,
            &format!("{arguments} --config box/epp.toml --output run.toml"),
        )
        .refuses(words);
    }
    let outcome = prepare(
        desk,
        &format!("{RST} --output run.toml --set EppConCreate01Email=x"),
    );
    assert_eq!(outcome.stderr.matches("must be an e-mail").count(), 1);
    assert!(!desk.path("run.toml").exists());
}
