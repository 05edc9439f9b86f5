//! Whole suites against a registry that behaves, and the choice of cases.

use super::*;

const SHARED: &str = "EPPConnTest EPPDomCreate01 EPPDomCreate02 EPPDomCreate03 EPPDomRenew01 EPPDomTransfer01 \
                      EPPDomTransfer02 EPPDomDelete01 EPPConCreate01 EPPConDelete01 EPPHostDelete01 \
                      EPPHostUpdate01 EPPContactUpdate01 EPPDomUpdate01";

#[test]
fn the_built_in_sandbox_passes_every_case() {
    for (suite, cases, more) in [("rst", 15, " EPPExtensions"), ("pdt", 14, "")] {
        let outcome = run(&Desk::new(), &format!("--suite {suite} --sandbox"));
        assert_all_pass(&outcome, cases);
        assert_eq!(outcome.each_case("id"), format!("{SHARED}{more}"));
        let faults = outcome.faults();
        let codes: Vec<_> = faults.iter().map(|fault| &fault["code"]).collect();
        assert_eq!(codes, [FEW_NODES]);
        assert!(!outcome.stdout.contains("EPP_TIME_SHORTENED"));
    }
}

#[test]
fn a_running_sandbox_passes_and_ends_quietly() {
    for (suite, cases) in [("rst", 15), ("pdt", 14)] {
        let mut sandbox = Server::start(Desk::new(), &format!("sandbox --suite {suite}"));
        assert_eq!(sandbox.input("EppServerIPv4"), "127.0.0.1");
        assert_all_pass(&sandbox.run(&format!("--suite {suite}")), cases);
        sandbox.stop();
        assert_eq!(sandbox.finish().exit, 0);
    }
}

#[test]
fn a_registry_with_host_attributes_skips_only_the_host_cases() {
    for (suite, statuses) in [
        (
            "rst",
            "pass pass pass pass pass pass pass pass pass pass skip skip pass pass pass",
        ),
        (
            "pdt",
            "pass pass pass pass pass pass pass pass pass pass skip skip pass pass",
        ),
    ] {
        run(
            &Desk::new(),
            &format!("--suite {suite} --sandbox --host-attributes"),
        )
        .is((0, statuses), &[FEW_NODES])
        .because("no host objects")
        .notes("EPP_PROPAGATED: the glue of");
    }
}

#[test]
fn a_case_that_is_skipped_needs_no_inputs() {
    let cases = "--case EPPDomTransfer02,EPPDomDelete01";
    rst(&format!(
        "{cases} {}",
        set_options("EppDomTransfer02", "Approve=no Name=")
    ))
    .is((0, "skip pass"), &[])
    .because("EppDomTransfer02Approve is not yes");
    rst(&format!("{cases} --set EppDomTransfer02Approve="))
        .refuses("EppDomTransfer02Approve is missing");
    rst("--case EPPHostDelete01 --host-attributes --set EppHostDelete01Name=").is((3, "skip"), &[]);
}

#[test]
fn the_a_variants_look_at_neither_dns_nor_whois() {
    let unpublished =
        "--fault stale-dns --fault stale-whois --set DnsGlueRecord1= --set WhoisIPv4Port43=";
    let outcome = rst(&format!("--no-propagation {unpublished}"));
    assert_all_pass(&outcome, 15);
    let ids = outcome.each_case("id");
    let variants: Vec<&str> = ids.split(' ').filter(|id| id.ends_with('A')).collect();
    assert_eq!(
        variants,
        [
            "EPPDomCreate01A",
            "EPPDomCreate02A",
            "EPPDomCreate03A",
            "EPPDomUpdate01A"
        ]
    );
    for choice in [
        "--case eppdomcreate03a",
        "--case EPPDomCreate03 --no-propagation",
    ] {
        let outcome = rst(&format!("{choice} {unpublished}"));
        outcome.is(PASS, &[]);
        assert_eq!(outcome.each_case("id"), "EPPDomCreate03A");
    }
}

#[test]
fn pdt_has_no_variants_and_is_incomplete_without_propagation() {
    let pdt = |arguments: &str| run(&Desk::new(), &format!("--suite pdt --sandbox {arguments}"));
    pdt("--no-propagation --case EPPDomCreate01,EPPDomRenew01")
        .is((3, "skip pass"), &[])
        .because("DNS and Whois were not checked");
    pdt("--case EPPDomCreate01A").refuses("did you mean EPPDomCreate01?");
    pdt("--case EPPExtensions").refuses("has no case");
    pdt("--case EPPDomUpdate01 --set EppDomUpdate01DsDigest02=").refuses("DsDigest02 is missing");
}

#[test]
fn the_mandatory_extensions_are_those_named_or_else_those_of_the_login() {
    rst("--case EPPExtensions")
        .is(PASS, &[])
        .notes("EPP_MANDATORY_EXTENSIONS_ASSUMED: secDNS-1.1 and");
    let named = "--case EPPExtensions --set EppMandatoryExtensions=urn:example:launch";
    rst(named).is(FAIL, &["EPP_GREETING_MISSING_EXTURI: urn:example:launch"]);
    let offered = rst(&format!("{named} --extension urn:example:launch"));
    offered.is(PASS, &[]);
    assert!(!offered.stdout.contains("ASSUMED"));
}

#[test]
fn the_list_names_every_case_and_variant() {
    for (suite, lines) in [("rst", 19), ("pdt", 14)] {
        let outcome = Outcome::of(&mut Desk::new().rdecheck(&format!("epp list --suite {suite}")));
        let ids: Vec<&str> = outcome
            .stdout
            .lines()
            .filter_map(|line| line.split(' ').next())
            .collect();
        assert_eq!(outcome.exit, 0);
        assert_eq!(ids.len(), lines);
        assert!(SHARED.split(' ').all(|id| ids.contains(&id)), "{ids:?}");
    }
}
