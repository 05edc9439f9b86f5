//! The sandbox's own deposits, and the deposits that integration-03 opens.

use std::fs;
use std::path::Path;
use std::thread;
use std::time::Duration;

use regex::Regex;

use super::support::Registry;
use crate::kit::{NAME, Outcome, PUBLIC, SECRET, TO_AGENT, XML, edit, text};
use crate::rig::{FAIL, PASS, assert_contains, eventually};

const SUITE: &str = "rst2-integration";
const CASE: &str = "--case integration-03 --seed 7";
const MISSING: &str = "INTEGRATION_DOMAIN_NOT_PRESENT_IN_RDE";

/// The objects of the sample deposits, of the same kinds as those that the case makes.
const SAMPLE_OBJECTS: [&str; 5] = [
    "two.example",
    "ns.example.net",
    "ns1.one.example",
    "con-1",
    "con-2",
];

/// A sandbox whose deposits the test makes itself.
struct Escrow {
    registry: Registry,
    /// The names that the case gives its objects under the seed.
    names: Vec<String>,
}

impl Escrow {
    fn start() -> Self {
        let registry = Registry::start(SUITE, "");
        let outcome = registry.run(CASE);
        outcome.is(PASS, &[]);
        let mut names = Vec::new();
        for kind in ["domain", "host", "contact"] {
            let seen = Regex::new(&format!(r#""{kind} (\S+) in a deposit""#)).unwrap();
            let notes = seen.captures_iter(&outcome.stdout);
            names.extend(notes.map(|found| found[1].to_owned()));
        }
        assert_eq!(names.len(), SAMPLE_OBJECTS.len(), "{}", outcome.stdout);
        Self { registry, names }
    }

    /// A sample with the case's objects in place of its own.
    fn renamed(&self, sample: &str) -> String {
        let pairs = SAMPLE_OBJECTS.iter().zip(&self.names);
        pairs.fold(sample.to_owned(), |text, (old, new)| text.replace(old, new))
    }

    fn sealed(&self, stem: &str, xml: &str) -> Vec<u8> {
        let desk = &self.registry.server.desk;
        desk.seal(stem, xml);
        desk.read(&format!("out/{stem}.ryde"))
    }

    /// Runs the case on an empty folder, which `deliver` gets once the objects exist.
    fn run(&self, arguments: &str, deliver: impl Fn(&Path) + Send + Sync + 'static) -> Outcome {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().to_owned();
        let delivered = std::sync::Once::new();
        let relay = self.registry.relay(move |command, upstream| {
            if command.contains("<contact:info") {
                delivered.call_once(|| deliver(&path));
            }
            upstream.send(command)
        });
        let folder = folder.path().display();
        self.registry.run(&format!(
            "{CASE} {relay} --set DepositFolder={folder} {arguments}"
        ))
    }

    fn run_with_file(&self, arguments: &str, stem: &str, bytes: Vec<u8>) -> Outcome {
        let name = format!("{stem}.ryde");
        self.run(arguments, move |folder| {
            fs::write(folder.join(&name), &bytes).unwrap()
        })
    }
}

/// Validates the sandbox's deposits by every suite.
fn validate(registry: &Registry, models: &str) -> Outcome {
    let always =
        "validate box/escrow/deposits --suite pdt,integrity,rst2 --format json --tld example";
    let arguments = format!("{always} {PUBLIC} {SECRET} {models}");
    Outcome::of(&mut registry.server.desk.rdecheck(&arguments))
}

/// How many domains the sandbox's deposit holds, unless it is just being replaced.
fn deposited_domains(registry: &Registry) -> Option<usize> {
    let desk = &registry.server.desk;
    let arguments = format!("unpack box/escrow/deposits --out plain --force {PUBLIC} {SECRET}");
    if !desk.rdecheck(&arguments).output().unwrap().status.success() {
        return None;
    }
    let file = desk.path("plain").read_dir().unwrap().next()?.unwrap();
    Some(
        text(&fs::read(file.path()).unwrap())
            .matches("<domain ")
            .count(),
    )
}

#[test]
fn the_sandboxs_deposits_are_sound_in_every_model() {
    for data_model in ["minimum", "maximum", "per-registrar"] {
        for (option, host_model) in [("", "objects"), ("--host-attributes", "attributes")] {
            let registry = Registry::start(SUITE, &format!("--data-model {data_model} {option}"));
            let models = format!("--data-model {data_model} --host-model {host_model}");
            let outcome = validate(&registry, &models);
            assert_eq!((outcome.exit, outcome.faults()), (0, vec![]), "{models}");
        }
    }
}

#[test]
fn the_sandboxs_deposit_is_sound_with_all_that_the_epp_suite_made() {
    for (options, models) in [
        ("", "--data-model maximum --host-model objects"),
        (
            "--data-model per-registrar --host-attributes --dnssec-interface keyData",
            "--data-model per-registrar --host-model attributes",
        ),
    ] {
        let registry = Registry::start("rst2", options);
        assert_eq!(registry.run("").exit, 0);
        // A transferred domain outlives its deletion.
        assert!(eventually(|| deposited_domains(&registry) > Some(1)));
        let is_sound = || {
            let outcome = validate(&registry, models);
            outcome.exit == 0 && outcome.faults().is_empty()
        };
        assert!(
            eventually(is_sound),
            "{}",
            validate(&registry, models).stdout
        );
    }
}

#[test]
fn objects_are_found_in_any_kind_of_deposit_valid_or_not() {
    let escrow = Escrow::start();
    let desk = &escrow.registry.server.desk;
    let full = escrow.renamed(XML);

    let invalid = edit(&full, "<roid>D2-EXAMPLE</roid>", "<surplus/>");
    escrow
        .run_with_file("", NAME, escrow.sealed(NAME, &invalid))
        .is(PASS, &[]);

    let stem = "example_2026-01-05_diff_S1_R0";
    let differential = edit(&full, r#"type="FULL""#, r#"type="DIFF" prevId="1""#);
    escrow
        .run_with_file("", stem, escrow.sealed(stem, &differential))
        .is(PASS, &[]);

    let mut files = Vec::new();
    for file in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/testdata/csv")).unwrap() {
        let file = file.unwrap();
        let name = file.file_name().into_string().unwrap();
        desk.write(
            &name,
            escrow.renamed(&fs::read_to_string(file.path()).unwrap()),
        );
        files.push(name);
    }
    desk.tool("tar", &format!("-cf {NAME}.tar {}", files.join(" ")));
    desk.encrypt(NAME, TO_AGENT);
    desk.gpg("--import keys/demo-agent.secret.asc");
    let csv = desk.read(&format!("out/{NAME}.ryde"));
    let in_gnupg = "--set DepositSecretKey=gnupg:agent@demo.example";
    escrow.run_with_file(in_gnupg, NAME, csv).is(PASS, &[]);
}

#[test]
fn a_split_deposit_is_read_once_it_has_arrived() {
    let escrow = Escrow::start();
    let sealed = escrow.sealed(NAME, &escrow.renamed(XML));
    let outcome = escrow.run("--wait 20s", move |folder| {
        let part = |number| folder.join(format!("example_2026-01-04_full_S{number}_R0.ryde"));
        let (first, second) = sealed.split_at(sealed.len() / 2);
        fs::write(part(1), first).unwrap();
        fs::write(part(2), &second[..second.len() - 10]).unwrap();
        let last_part = part(2);
        let second = second.to_vec();
        thread::spawn(move || {
            thread::sleep(Duration::from_millis(500));
            fs::write(last_part, second).unwrap();
        });
    });
    outcome.is(PASS, &[]);
}

#[test]
fn a_reference_a_deletion_or_a_damaged_deposit_does_not_count() {
    let escrow = Escrow::start();
    let full = escrow.renamed(XML);
    let host = &escrow.names[1];
    let without_host = edit(
        &full,
        &format!("<name>{host}</name>"),
        "<name>ns.example.org</name>",
    );
    let deletes = format!(
        "<rde:deletes><delete xmlns='urn:ietf:params:xml:ns:rdeHost-1.0'><name>{host}</name>\
         </delete></rde:deletes><rde:contents>"
    );
    let deleting = edit(&without_host, "<rde:contents>", &deletes);
    let outcome = escrow.run_with_file("--wait 0.2s", NAME, escrow.sealed(NAME, &deleting));
    outcome.is(FAIL, &[&format!("{MISSING}: not in the 1 deposit")]);

    let mut damaged = escrow.sealed(NAME, &full);
    damaged.truncate(damaged.len() - 10);
    let outcome = escrow.run_with_file("--wait 0.2s", NAME, damaged);
    outcome.is(FAIL, &[MISSING; 5]);
    assert_contains(
        &outcome.stdout,
        "no new deposit could be read; example_2026-01-04_full_R0: ",
    );

    // This deposit was there before the objects were made.
    escrow.sealed(NAME, &full);
    let outcome = escrow
        .registry
        .run(&format!("{CASE} --set DepositFolder=out --wait 0.2s"));
    outcome.is(FAIL, &[MISSING; 5]);
}

#[test]
fn a_folder_that_goes_away_warns_and_a_key_that_is_missing_passes_nothing() {
    let escrow = Escrow::start();
    let outcome = escrow.run("--wait 0.2s", |folder| fs::remove_dir(folder).unwrap());
    let codes = [[MISSING; 5], ["INTEGRATION_RDE_SFTP_SERVER_UNREACHABLE"; 5]];
    outcome.is(FAIL, &codes.concat());

    let public_key = "--set DepositSecretKey=keys/demo-agent.public.asc";
    let outcome = escrow.registry.run(&format!("{CASE} {public_key}"));
    outcome.refuses("demo-agent.public.asc");

    let desk = &escrow.registry.server.desk;
    let inputs = text(&desk.read("box/epp.toml"));
    desk.write(
        "box/epp.toml",
        edit(&inputs, "DepositSecretKey", "# DepositSecretKey"),
    );
    escrow
        .registry
        .run(CASE)
        .is((3, "skip"), &[])
        .because("DepositSecretKey");
}
