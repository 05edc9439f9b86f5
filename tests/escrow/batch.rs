//! `rdecheck batch`: many deposits, each TLD with its own key.

use std::fs;
use std::process::Stdio;

use crate::kit::*;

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

fn verdicts(outcome: &Outcome) -> Vec<String> {
    let runs = outcome.json["runs"].as_array().expect(&outcome.stderr);
    runs.iter()
        .map(|run| {
            format!(
                "{} {}",
                run["subject"].as_str().unwrap().split('_').next().unwrap(),
                run["verdict"].as_str().unwrap()
            )
        })
        .collect()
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
        expected.push(format!(
            "{tld} {}",
            if (1..=5).contains(&(number % 10)) {
                "fail"
            } else {
                "pass"
            }
        ));
    }
    let [one, four] =
        [1, 4].map(|jobs| batch(&desk, &format!("all --jobs {jobs} {PUBLIC} {SECRET}")));
    assert_eq!((one.exit, verdicts(&one)), (1, expected));
    assert_eq!(one.stdout, four.stdout);
}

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
        ("[tld.aaa]\npublic-key = C:\\keys", "line 2 is not valid"),
        ("[tld.aaa]\n[tld.AAA]", "two tables"),
        ("", "names no TLD"),
    ] {
        desk.write("tlds.toml", config);
        batch(&desk, "out --config tlds.toml").refuses(words);
    }
    batch(&desk, "keys").refuses("no deposit found");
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
    let mut log = std::io::BufRead::lines(std::io::BufReader::new(child.stderr.take().unwrap()));
    assert!(
        log.by_ref()
            .filter(|line| line.as_ref().unwrap().contains("reading the content"))
            .nth(2)
            .is_some()
    );
    desk.tool("sh", &format!("-c kill${{IFS}}-INT${{IFS}}{}", child.id()));
    let draining = std::thread::spawn(move || log.count());
    let output = child.wait_with_output().unwrap();
    draining.join().unwrap();
    let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(
        (
            output.status.code(),
            &report["verdict"],
            &report["interrupted"]
        ),
        (Some(3), &"incomplete".into(), &true.into())
    );
    let runs = report["runs"].as_array().unwrap();
    assert!((2..2001).contains(&runs.len()) && runs.iter().all(|run| run["verdict"] == "pass"));
    assert!(
        runs[0]["subject"].as_str().unwrap().starts_with("aaa"),
        "the largest goes first"
    );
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

#[test]
fn a_plain_file_does_not_take_a_sealed_deposits_place() {
    use crate::integrity::support::{Judge, diff, stem};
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
        crate::pack::pack(&desk, &xml, "--tld .ZZ--MAIN-1234 --report --force").exit,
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
