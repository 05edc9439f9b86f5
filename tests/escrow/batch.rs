//! `rdecheck batch`: many deposits, each TLD with its own key.

mod tld_config;

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::kit::*;
use crate::support::packing::pack;
use crate::support::{Judge, diff, stem};

/// Runs `batch` with a JSON report, as of the deposit's day.
fn batch(desk: &Desk, arguments: &str) -> Outcome {
    Outcome::of(&mut desk.rdecheck(&format!(
        "batch --as-of 2026-01-04 --format json {arguments}"
    )))
}

/// Seals the sample as a deposit of `tld` in `out/`, and gives its stem.
fn seal(desk: &Desk, tld: &str, xml: &str) -> String {
    let stem = NAME.replace("example", tld);
    desk.seal(
        &stem,
        &xml.replace(".example<", &format!(".{tld}<"))
            .replace(">example<", &format!(">{tld}<")),
    );
    stem
}

/// The TLD and the verdict of each run, as `TLD VERDICT`.
fn verdicts(outcome: &Outcome) -> Vec<String> {
    let mut verdicts = Vec::new();
    for run in outcome.json["runs"].as_array().expect(&outcome.stderr) {
        let subject = run["subject"].as_str().unwrap();
        let tld = subject.split('_').next().unwrap();
        let verdict = run["verdict"].as_str().unwrap();
        verdicts.push(format!("{tld} {verdict}"));
    }
    verdicts
}

#[test]
fn fifty_mixed_deposits_give_the_same_report_with_any_number_of_jobs() {
    let desk = Desk::new();
    let mut expected = Vec::new();
    for number in 0..50 {
        let tld = format!("tld{number:02}");
        let xml = match number % 10 {
            1 => edit(XML, "<registrant>con-1", "<registrant>con-9"),
            2 => edit(XML, "<roid>D1-EXAMPLE</roid>", ""),
            _ => XML.replace(
                "</rde:contents>",
                &format!("<!--{}--></rde:contents>", "x".repeat(number * 500)),
            ),
        };
        let stem = seal(&desk, &tld, &xml);
        let ryde = format!("out/{stem}.ryde");
        match number % 10 {
            3 => desk.remove(&ryde),
            4 => {
                desk.remove(&ryde);
                std::os::unix::fs::symlink("nowhere", desk.path(&ryde)).unwrap();
            }
            5 => {
                desk.write(&ryde, &desk.read(&ryde)[..900]);
                desk.sign(&stem, BY_REGISTRY);
            }
            _ => {}
        }
        let folder = format!("all/{}/{tld}", number % 3);
        fs::create_dir_all(desk.path(&folder).parent().unwrap()).unwrap();
        desk.rename("out", &folder);
        fs::create_dir(desk.path("out")).unwrap();
        let is_faulty = (1..=5).contains(&(number % 10));
        let verdict = if is_faulty { "fail" } else { "pass" };
        expected.push(format!("{tld} {verdict}"));
    }
    let with_jobs = |jobs: u32| batch(&desk, &format!("all --jobs {jobs} {PUBLIC} {SECRET}"));
    let one = with_jobs(1);
    let four = with_jobs(4);
    assert_eq!((one.exit, verdicts(&one)), (1, expected));
    assert_eq!(one.stdout, four.stdout);
}

#[test]
fn a_chain_is_followed_across_folders_and_an_oversized_deposit_fails_alone() {
    let desk = Desk::sealed();
    desk.rename("out", "sunday");
    fs::create_dir(desk.path("out")).unwrap();
    let diff = edit(
        XML,
        "type=\"FULL\" id=\"20260104001\"",
        "type=\"DIFF\" id=\"2\" prevId=\"20260104001\"",
    );
    desk.seal(
        "example_2026-01-05_diff_S1_R0",
        &edit(&diff, "2026-01-04T", "2026-01-05T"),
    );
    seal(
        &desk,
        "huge",
        &edit(
            XML,
            "</rde:contents>",
            &format!("{}</rde:contents>", " ".repeat(100_000)),
        ),
    );
    let arguments =
        format!("batch out sunday --as-of 2026-01-05 --limit expanded-size=64K {PUBLIC} {SECRET}");
    let outcome = Outcome::of(&mut desk.rdecheck(&arguments));
    let sizes = regex::Regex::new(r"[\d.]+ KiB|\d[\d,]* bytes|[0-9A-F]{40}").unwrap();
    insta::assert_snapshot!(sizes.replace_all(&outcome.stdout, "…"));
}

#[test]
fn an_interruption_leaves_the_report_of_what_finished() {
    let desk = Desk::new();
    desk.write(
        "in/aaa_2026-01-04_full_S1_R0.xml",
        XML.replace("example<", "aaa<").replace(
            "</rde:contents>",
            &format!("{}</rde:contents>", "<!---->".repeat(300_000)),
        ),
    );
    for number in 0..2000 {
        desk.write(
            &format!("in/t{number}_2026-01-04_full_S1_R0.xml"),
            XML.replace("example<", &format!("t{number}<")),
        );
    }
    let mut command = desk.rdecheck("batch in --jobs 1 --as-of 2026-01-04 --format json -v");
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // The log fills its pipe long before the last deposit, so the run cannot end by itself.
    let mut log = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(
        log.by_ref()
            .filter(|line| line.as_ref().unwrap().contains("reading the content"))
            .nth(2)
            .is_some()
    );
    let mut kill = desk.command("sh", "-c");
    kill.arg(format!("kill -INT {}", child.id()));
    assert!(kill.status().unwrap().success());
    let draining = std::thread::spawn(move || log.count());
    let output = child.wait_with_output().unwrap();
    draining.join().unwrap();
    let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(output.status.code(), Some(3));
    assert_eq!(report["verdict"], "incomplete");
    assert_eq!(report["interrupted"], true);
    let runs = report["runs"].as_array().unwrap();
    assert!((2..2001).contains(&runs.len()) && runs.iter().all(|run| run["verdict"] == "pass"));
    assert!(
        runs[0]["subject"].as_str().unwrap().starts_with("aaa"),
        "the largest goes first"
    );
}

#[test]
fn a_plain_file_does_not_take_a_sealed_deposits_place() {
    let desk = Desk::sealed();
    desk.seal(&stem(5, "diff"), &diff(5, 4, "", ""));
    let forged = edit(XML, r#" id="20260104001""#, r#" id="forged" resend="1""#);
    desk.write(&format!("out/{}.xml", NAME.replace("R0", "R1")), forged);
    let arguments = format!("batch out --as-of 2026-01-05 --format json {PUBLIC} {SECRET}");
    Outcome::of(&mut desk.rdecheck(&arguments)).ends("pass pass incomplete", "", &[]);
}

#[test]
fn icanns_tld_for_evaluations_is_taken_everywhere() {
    let desk = Desk::new();
    let xml = XML
        .replace(".example<", ".zz--main-1234<")
        .replace(">example<", ">zz--main-1234<");
    assert_eq!(
        pack(&desk, &xml, "--tld .ZZ--MAIN-1234 --report --force").exit,
        0
    );
    let report = "--report out/zz--main-1234_2026-01-04_full_R0.rep";
    desk.validate(&format!("out {report} {PUBLIC} {SECRET}"))
        .is((0, "pass pass pass pass pass"), &[]);
    desk.write(
        "tlds.toml",
        "[tld.zz--main-1234]\npublic-key = 'keys/demo-registry.public.asc'",
    );
    let outcome = batch(
        &desk,
        &format!("out --config tlds.toml --suite pdt,integrity,rst2 {SECRET}"),
    );
    assert_eq!(verdicts(&outcome), ["zz--main-1234 pass"]);
    for tld in ["zz--", "zz--main-", "ab--main-1234"] {
        desk.validate(&format!("out --tld {tld}"))
            .refuses("is not a TLD");
    }
}
