//! The EPP configurations that a release wrote still drive their suites.

use std::collections::BTreeSet;

use crate::kit::{Desk, text};
use crate::rig::{self, Server};
use crate::{desk_of, desks, lines, run, versions};

/// How many cases the stored script has.
const SCRIPT_CASES: usize = 5;

/// Serves the stored script, and lends the stored configurations its certificates.
fn serve(desk: Desk) -> Server {
    let server = Server::start(desk, "sandbox --suite script.toml --listen 127.0.0.1");
    for file in ["ca.pem", "client.pem"] {
        let certificate = server.desk.read(&format!("box/{file}"));
        server.desk.write(&format!("epp/{file}"), certificate);
    }
    server
}

/// The EPP suites that a release had.
fn suites(desk: &Desk) -> BTreeSet<String> {
    lines(desk, "cases.txt")
        .iter()
        .filter_map(|line| Some(line.strip_prefix("epp ")?.split_once(':')?.0.to_owned()))
        .collect()
}

/// These suites have no dry run.
fn is_rst2(suite: &str) -> bool {
    suite.starts_with("rst2")
}

#[test]
fn a_stored_script_runs_with_its_stored_configuration() {
    for server in desks().map(serve) {
        let port = server.input("EppServerPort");
        let arguments =
            format!("--suite script.toml --config epp/script.toml --set EppServerPort={port}");
        rig::assert_all_pass(&rig::run(&server.desk, &arguments), SCRIPT_CASES);
    }
}

/// Every key that `epp init` wrote must be known too, so the sandbox's file is laid over that one.
#[test]
fn every_suite_takes_its_stored_configurations() {
    for server in desks().map(serve) {
        let desk = &server.desk;
        for suite in suites(desk).iter().filter(|suite| !is_rst2(suite)) {
            let stored = format!("epp/{suite}.toml");
            let inputs: toml::Table = text(&desk.read(&stored)).parse().unwrap();
            let logins: Vec<String> = inputs
                .iter()
                .filter(|(key, _)| key.ends_with("EppLoginId"))
                .map(|(_, id)| format!("<clID>{}</clID>", id.as_str().unwrap()))
                .collect();
            for beneath in [String::new(), format!("--config epp/{suite}.init.toml")] {
                let arguments =
                    format!("epp run --suite {suite} --dry-run {beneath} --config {stored}");
                let outcome = run(desk, &arguments);
                assert_eq!(outcome.exit, 0, "{arguments}: {}", outcome.stderr);
                assert!(
                    logins.iter().any(|login| outcome.stdout.contains(login)),
                    "{arguments}"
                );
            }
        }
    }
}

/// A fresh sandbox's file comes last, for its ports and its certificates.
#[test]
fn every_rst2_suite_takes_its_stored_configurations() {
    let mut runs = 0;
    for version in versions() {
        for suite in suites(&desk_of(&version))
            .iter()
            .filter(|suite| is_rst2(suite))
        {
            let server = Server::start(desk_of(&version), &format!("sandbox --suite {suite}"));
            let prefix = format!("epp {suite}: ");
            let cases = lines(&server.desk, "cases.txt");
            let case = cases
                .iter()
                .find_map(|line| line.strip_prefix(&prefix))
                .unwrap();
            let stored =
                ["init.toml", "json", "toml"].map(|end| format!("--config epp/{suite}.{end}"));
            let arguments = format!(
                "--suite {suite} --case {case} {} --config box/epp.toml",
                stored.join(" ")
            );
            rig::assert_all_pass(&rig::run(&server.desk, &arguments), 1);
            runs += 1;
        }
    }
    assert!(runs >= 3);
}
