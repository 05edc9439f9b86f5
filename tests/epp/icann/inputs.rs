//! The configuration: `epp init`, the environment, and the check before the first connection.

use super::*;
use crate::kit::edit;

#[test]
fn what_init_writes_passes_once_it_is_filled_in() {
    for (suite, cases) in [("rst", 15), ("pdt", 14)] {
        let sandbox = Server::start(Desk::new(), &format!("sandbox --suite {suite}"));
        let desk = &sandbox.desk;
        let init = format!("epp init --suite {suite} --output box/own.toml");
        assert_eq!(Outcome::of(&mut desk.rdecheck(&init)).exit, 0);
        Outcome::of(&mut desk.rdecheck(&init)).refuses("exists already");

        let arguments = format!("--suite {suite} --config box/own.toml");
        run(desk, &arguments).refuses("EppLoginId is missing");

        let template = text(&desk.read("box/own.toml"));
        desk.write("box/own.toml", fill_in(&template, &sandbox));
        assert_all_pass(&run(desk, &arguments), cases);
    }
}

/// Gives a template the sandbox's values for its blanks, and for the settings of the connection.
fn fill_in(template: &str, sandbox: &Server) -> String {
    const CONNECTION: [&str; 3] = [
        "EppServerPort",
        "EppServerCertificatePem",
        "EppClientKeyPairPem",
    ];
    let mut filled = String::new();
    for line in template.lines() {
        match line.trim_start_matches("# ").split_once(" = ") {
            Some((key, value)) if value == "\"\"" || CONNECTION.contains(&key) => {
                filled += &format!("{key} = '{}'\n", sandbox.input(key));
            }
            _ => filled += &format!("{line}\n"),
        }
    }
    filled
}

#[test]
fn every_optional_line_of_init_is_a_known_setting() {
    let desk = Desk::new();
    let template = Outcome::of(&mut desk.rdecheck("epp init --suite rst")).stdout;
    let is_setting = |line: &&str| line.starts_with('[') || line.split(' ').nth(1) == Some("=");
    let settings: Vec<&str> = template
        .lines()
        .map(|line| line.trim_start_matches("# "))
        .filter(is_setting)
        .filter(|line| !line.contains("env ="))
        .collect();
    desk.write("all.toml", settings.join("\n"));
    let outcome = run(&desk, "--suite rst --config all.toml --dry-run");
    outcome.refuses("is missing");
    assert!(!outcome.stderr.contains("known setting"));
    assert!(!outcome.stderr.contains("but must be"));
}

#[test]
fn all_faults_are_listed_before_anything_is_sent() {
    let sandbox = sandbox("");
    let inputs = text(&sandbox.desk.read("box/epp.toml"));
    sandbox.desk.write(
        "box/bad.toml",
        edit(&inputs, "EppDomDelete01Name", "EppDomDelete01Nmae"),
    );
    let faults = [
        ("EppServerPort=70000", "must be a port number"),
        ("EppServerIPv4=127.0.0.256", "must be an IPv4 address"),
        ("EppDomCreate01Name=a_b.example", "must be a domain name"),
        ("EppDomCreate01PeriodValue=0", "from 1 to 99"),
        (
            "EppDomCreate02Ns01=ns1.other.example",
            "must be a host below glue.example",
        ),
        (
            "EppDomCreate02Ns02Ipv6=192.0.2.1",
            "must be an IPv6 address",
        ),
        (
            "EppDomCreate03DsDigest01=ABC",
            "pairs of hexadecimal digits",
        ),
        ("EppDomRenew01ExpDate=31/01/2027", "a date such as"),
        (
            "EppDomRenew01Ext01Field01=a",
            "EppDomRenew01Ext01Uri is missing",
        ),
        ("EppConCreate01Voice=555-0100", "a number such as"),
        ("EppDomUpdate01KeyType=X", "D, K or DK"),
        ("DnsGlueRecord1=", "DnsGlueRecord1 is missing"),
    ];
    let overrides = set_options("", &faults.map(|(assignment, _)| assignment).join(" "));
    let outcome = run(
        &sandbox.desk,
        &format!("--suite rst --config box/bad.toml --log log {overrides}"),
    );
    for (_, words) in faults {
        outcome.refuses(words);
    }
    outcome.refuses("EppDomDelete01Nmae is not a known setting; did you mean EppDomDelete01Name?");
    outcome.refuses("14 faults");
    assert!(!sandbox.desk.path("log").exists());
}

#[test]
fn any_value_may_come_from_the_environment() {
    let sandbox = sandbox("");
    let with = |key: &str, value: Option<&str>| {
        sandbox
            .desk
            .write("env.toml", format!("{key} = {{ env = 'EPP_VALUE' }}"));
        let line = "epp run --suite rst --case EPPDomCreate03 --format json --config box/epp.toml --config env.toml";
        let mut command = sandbox.desk.rdecheck(line);
        if let Some(value) = value {
            command.env("EPP_VALUE", value);
        }
        Outcome::of(&mut command)
    };
    with("EppLoginPwd", None).refuses("EPP_VALUE, which is not set");
    for key in [
        "EppLoginPwd",
        "EppServerIPv4",
        "DnsGlueRecord1",
        "EppServerCertificatePem",
    ] {
        with(key, Some("")).refuses(&format!(
            "{key} comes from the environment variable EPP_VALUE, which is empty"
        ));
    }
    with("EppLoginPwd", Some("not-this-one")).is(FAIL, &["EPP_LOGIN_ERROR: got 2200"]);
    with("epploginpwd", Some(&sandbox.input("EppLoginPwd"))).is(PASS, &[]);
}

#[test]
fn a_sandbox_leaves_a_users_configuration_alone() {
    let desk = Desk::new();
    desk.write("box/epp.toml", "EppLoginId = 'mine'");
    Outcome::of(&mut desk.rdecheck("epp sandbox --suite rst --dir box"))
        .refuses("would be overwritten");
}

#[test]
fn a_fault_names_the_file_or_option_that_it_comes_from() {
    let desk = Desk::new();
    desk.write("first.toml", "EppLoginId = 'a'\nEppLoginPwd = 'b'");
    desk.write(
        "second.toml",
        "EppServerPort = 'c'\n[Nodes.near]\nRegion = 'd'",
    );
    desk.write("third.toml", "Timeout = '1s'");
    let with = |more: &str| {
        let start = "--suite rst --case EPPConnTest --dry-run --config first.toml";
        run(&desk, &format!("{start} {more}"))
    };
    for (more, words) in [
        ("--set EppServerPort=x", "--set: EppServerPort is \"x\""),
        ("--set EppServerPrt=1", "--set: EppServerPrt is not a known"),
        ("--set EppLoginId=", "--set: EppLoginId is missing"),
        ("--set Nodes.far.Region=x", "--set: Nodes.far.Region is"),
        ("--config second.toml", "second.toml: 2 faults"),
    ] {
        let outcome = with(more);
        outcome.refuses(words);
        assert!(!outcome.stderr.contains("first.toml"), "{}", outcome.stderr);
    }
    let mixed = with("--config second.toml --set Nodes.near.Source=x");
    mixed.refuses("second.toml:1:17: EppServerPort is");
    mixed.refuses("second.toml:3:10: Nodes.near.Region is");
    mixed.refuses("--set: Nodes.near.Source must be");
    with("--case EPPDomDelete01").refuses("first.toml: EppDomDelete01Name is missing");
    with("--case EPPDomDelete01 --config third.toml")
        .refuses("rdecheck: EppDomDelete01Name is missing");
}

#[test]
fn a_tld_that_idna_reserves_is_taken_everywhere() {
    const TLD: &str = "zz--main-1234";
    let names = set_options(
        "Epp",
        &format!(
            "DomCreate01Name=пример.{TLD} DomCreate02Name=пример.{TLD} \
                  DomCreate02Ns01=ns1.пример.{TLD} DomCreate02Ns02=ns2.xn--e1afmkfd.{TLD} \
                  DomCreate03Name=signed.{TLD} DomUpdate01Name=пример.{TLD} \
                  ServerName=epp.nic.{TLD}"
        ),
    );
    let cases = "EPPDomCreate01,EPPDomCreate02,EPPDomCreate03,EPPDomUpdate01";
    for wants_rdap in [false, true] {
        let sandbox = sandbox("");
        let inputs = text(&sandbox.desk.read("box/epp.toml"));
        if wants_rdap {
            let inputs = edit(&inputs, "# RdapBaseUrl", "RdapBaseUrl");
            sandbox.desk.write("box/epp.toml", inputs);
        }
        // Each case changes the domain, so each waits for its own change before the next runs.
        for case in cases.split(',') {
            let arguments = format!("--suite rst --case {case} --insecure {names}");
            sandbox.run(&arguments).is(PASS, &["EPP_TLS_NOT_VERIFIED"]);
        }
    }
    for (suite, label, cases) in [("org", "first", 96), ("deti", "пример", 54)] {
        let domains = set_options(
            "Variables.",
            &format!("domain1={label}.{TLD} domain2=second.{TLD}"),
        );
        let arguments = format!("--suite {suite} --sandbox {domains}");
        assert_all_pass(&run(&Desk::new(), &arguments), cases);
    }
}
