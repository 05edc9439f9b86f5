//! A program that uses each public item of release 0.1.0, with the types that it had.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, SystemTime};

use rdecheck::Error;
use rdecheck::escrow::{self, DataModel, HostModel, Options, Suite};
use rdecheck::report::{Case, Facts, Finding, Format, Report, Run, Severity, Status, Verdict};
use serde::Serialize;
use serde_json::{Value, json};

use crate::desk_of;
use crate::kit::{Desk, text};

const VERSION: &str = "0.1.0";
/// 2026-01-04, the day of the stored deposits, in seconds since 1970.
const DAY: Duration = Duration::from_secs(1_767_484_800);

/// The options of an agent who checks on the deposit's day.
fn options(desk: &Desk) -> Options {
    let mut options = Options::default();
    options.tld = Some("example".to_owned());
    options.public_keys = vec![desk.path("keys/demo-registry.public.asc")];
    options.secret_keys = vec![desk.path("keys/demo-agent.secret.asc")];
    options.agent_keys = vec![desk.path("keys/demo-agent.public.asc")];
    options.as_of = Some(SystemTime::UNIX_EPOCH + DAY);
    options
}

fn validate(desk: &Desk, path: &str) -> Report {
    escrow::validate(&[desk.path(path)], &options(desk)).unwrap()
}

/// The case of this id in the first run.
fn case<'r>(report: &'r Report, id: &str) -> &'r Case {
    let cases: &Vec<Case> = &report.runs[0].cases;
    cases.iter().find(|case| case.id == id).unwrap()
}

#[test]
fn every_option_is_taken() {
    let desk = desk_of(VERSION);
    let mut options = options(&desk);
    assert_eq!(options.suites, [Suite::Pdt, Suite::Integrity]);
    options.suites = vec![Suite::Pdt, Suite::Integrity, Suite::Rst2];
    options.passphrase = Some(String::from("not needed"));
    options.schemas = Some(desk.path("profile"));
    options.data_model = Some(DataModel::Maximum);
    options.host_model = Some(HostModel::Objects);
    options.idn_tables = Some(vec![String::from("de")]);
    options.iana_repository_ids = None::<PathBuf>;
    options.iana_registrar_ids = None::<PathBuf>;
    options.epp_extensions = None::<PathBuf>;
    options.keep_going = true;
    options.max_findings = 10_u64;
    options.report = Some(desk.path("packed/example.rep"));
    options.jobs = NonZeroUsize::new(1);
    let report = escrow::validate(&[desk.path("packed/xml")], &options).unwrap();
    for id in [
        "DataEscrowVerify01",
        "IntegrityCounts",
        "rde-08",
        "DepositReport",
    ] {
        assert_eq!(case(&report, id).status, Status::Pass, "{id}");
    }
}

#[test]
fn every_limit_keeps_its_name() {
    let desk = desk_of(VERSION);
    let mut options = options(&desk);
    let names = "xml-depth xml-attributes value-size object-size manifest-size expanded-size \
                 compression-depth tar-members parts key-size frame-size answer-size connections";
    for name in names.split(' ') {
        options.set_limit(name, 1_u64 << 20).unwrap();
    }
    options.set_limit("xml-depth", 2).unwrap();
    let report = escrow::validate(&[desk.path("plain/sound.xml")], &options).unwrap();
    assert_eq!(report.verdict, Verdict::Fail);
    let error: Error = options.set_limit("absent", 1).unwrap_err();
    assert!(error.to_string().contains("absent"));
}

#[test]
fn batch_takes_a_file_of_tlds() {
    let desk = desk_of(VERSION);
    let mut options = Options::default();
    options.as_of = Some(SystemTime::UNIX_EPOCH + DAY);
    let verdict = |config: Option<&Path>| {
        let report: Result<Report, Error> =
            escrow::batch(&[desk.path("packed/xml")], config, &options);
        report.unwrap().verdict
    };
    assert_eq!(verdict(Some(&desk.path("tlds.toml"))), Verdict::Pass);
    assert_eq!(verdict(None), Verdict::Incomplete);
    assert!(escrow::validate(&["absent"], &options).is_err());
}

#[test]
fn a_report_keeps_its_fields() {
    let desk = desk_of(VERSION);
    let report = validate(&desk, "plain/faulty.xml");
    assert_eq!(report.format, 1_u32);
    assert!(!report.interrupted);

    let runs: &Vec<Run> = &report.runs;
    let subject: &String = &runs[0].subject;
    assert!(subject.contains("faulty"));
    assert_eq!(runs[0].verdict, Verdict::Fail);

    let facts: &Facts = runs[0].facts.as_ref().unwrap();
    assert_eq!(
        PathBuf::from(String::clone(&facts.path)),
        desk.path("plain/faulty.xml")
    );
    assert_eq!(facts.size, desk.read("plain/faulty.xml").len() as u64);
    assert_eq!(facts.tld, Some("example".to_owned()));
    assert_eq!(facts.id, Some("20260104001".to_owned()));
    assert_eq!(facts.deposit_type, Some("FULL".to_owned()));
    assert_eq!(facts.watermark, Some("2026-01-04T00:00:00Z".to_owned()));
    let objects: &BTreeMap<String, u64> = &facts.objects;
    assert_eq!(objects["domain"], 3);
    let sponsors: &BTreeMap<String, u64> = &facts.domains_per_registrar;
    assert_eq!(sponsors["reg-north"], 2);
    assert_ne!(*facts, Facts::default());

    let skipped = case(&report, "DataEscrowVerify01");
    let reason: &Option<String> = &skipped.reason;
    assert_eq!(skipped.status, Status::Skip);
    assert!(reason.is_some() && !skipped.incomplete);
    assert_eq!(case(&report, "IntegrityCounts").status, Status::Blocked);

    let failed = case(&report, "DataEscrowContent01");
    let findings: &Vec<Finding> = &failed.findings;
    let finding = &findings[0];
    let counts: &BTreeMap<String, u64> = &failed.counts;
    assert_eq!(failed.status, Status::Fail);
    assert_eq!(finding.code, String::from("RDE_SCHEMA_VALIDATION_ERROR"));
    assert_eq!(counts[&finding.code], 1);
    assert_eq!(finding.severity, Severity::Error);
    assert!(String::as_str(&finding.message).contains("roid"));
    assert_eq!(finding.file, Some("faulty.xml".to_owned()));
    assert_eq!(finding.line, Some(60_u64));
    assert_eq!(finding.row, None::<u64>);
    assert_eq!(finding.field, None::<String>);
    assert_eq!(finding.object, Some("domain two.example".to_owned()));
    assert_ne!(finding.help, None::<String>);
}

#[test]
fn a_report_is_written_in_every_format() {
    let report = validate(&desk_of(VERSION), "plain/sound.xml");
    let written = |format: Format| {
        let mut out = Vec::new();
        let result: std::io::Result<()> = report.write(format, &mut out as &mut dyn std::io::Write);
        result.unwrap();
        text(&out)
    };
    assert!(written(Format::Text).contains("DataEscrowContent01"));
    assert!(written(Format::Junit).contains("<testsuites"));
    assert!(written(Format::Html).contains("<html"));
    let json: Value = serde_json::from_str(&written(Format::Json)).unwrap();
    assert_eq!(json, json!(report));
}

#[test]
fn variants_keep_their_names_and_order() {
    fn names<T: clap::ValueEnum + Copy + Debug + Eq + Send + Sync>(values: &[T]) -> Vec<String> {
        let name = |value: &T| value.to_possible_value().unwrap().get_name().to_owned();
        values.iter().map(name).collect()
    }
    let data_models = [
        DataModel::Minimum,
        DataModel::Maximum,
        DataModel::PerRegistrar,
    ];
    assert_eq!(names(&data_models), ["minimum", "maximum", "per-registrar"]);
    assert_eq!(
        names(&[HostModel::Objects, HostModel::Attributes]),
        ["objects", "attributes"]
    );
    assert_eq!(
        names(&[Suite::Pdt, Suite::Integrity, Suite::Rst2]),
        ["pdt", "integrity", "rst2"]
    );
    let formats = [Format::Text, Format::Json, Format::Junit, Format::Html];
    assert_eq!(names(&formats), ["text", "json", "junit", "html"]);

    let verdicts = [Verdict::Pass, Verdict::Incomplete, Verdict::Fail];
    assert_eq!(json!(verdicts), json!(["pass", "incomplete", "fail"]));
    let severities = [Severity::Error, Severity::Warning, Severity::Note];
    assert_eq!(json!(severities), json!(["error", "warning", "note"]));
    assert!(verdicts.is_sorted() && severities.is_sorted());
    let statuses = [Status::Pass, Status::Fail, Status::Skip, Status::Blocked];
    assert_eq!(json!(statuses), json!(["pass", "fail", "skip", "blocked"]));
}

/// The compiler checks that each type keeps its traits.
const _: () = {
    const fn is_data<T: Clone + Debug + PartialEq + Serialize + Send + Sync + 'static>() {}
    const fn is_word<T: Copy + Debug + Eq + Send + Sync>() {}
    const fn is_ordered<T: Copy + Debug + Ord + Send + Sync>() {}
    const fn is_options<T: Clone + Default + Send + Sync + 'static>() {}
    const fn is_error<T: Clone + std::error::Error + Send + Sync + 'static>() {}
    is_data::<(Report, Run, Facts, Case, Finding)>();
    is_word::<Status>();
    is_ordered::<(Verdict, Severity)>();
    is_options::<Options>();
    is_error::<Error>();
    let _: fn() -> ExitCode = rdecheck::cli::main;
};
