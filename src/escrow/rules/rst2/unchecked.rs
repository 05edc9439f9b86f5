//! The notes on checks that did not run because their input was not given.

use crate::escrow::cases::rst2;
use crate::escrow::config::rst2_inputs::Rst2Inputs;
use crate::report::Reported::In;
use crate::report::{Detail, Findings, Rule, Severity};

pub(crate) static RULES: &[&Rule] = &[
    &REPOSITORY_IDS_NOT_CHECKED,
    &REGISTRAR_IDS_NOT_CHECKED,
    &IDN_TABLES_NOT_CHECKED,
];

static REPOSITORY_IDS_NOT_CHECKED: Rule = Rule {
    code: "RDE_CHECK_NOT_RUN",
    severity: Severity::Note,
    statement: "Repository ids are looked up only if --iana-repository-ids is given; otherwise the report says so.",
    source: "ICANN RST v2.0, rde-07",
    remedy: "",
    cases: &[In(&rst2::RDE_07), In(&rst2::RDE_08), In(&rst2::RDE_09)],
};

static REGISTRAR_IDS_NOT_CHECKED: Rule = Rule {
    code: "RDE_CHECK_NOT_RUN",
    severity: Severity::Note,
    statement: "IANA ids are looked up only if --iana-registrar-ids is given; otherwise the report says so.",
    source: "ICANN RST v2.0, rde-10",
    remedy: "",
    cases: &[In(&rst2::RDE_10)],
};

static IDN_TABLES_NOT_CHECKED: Rule = Rule {
    code: "RDE_CHECK_NOT_RUN",
    severity: Severity::Note,
    statement: "The IDN tables are compared with the TLD's only if --idn-table is given; otherwise the report says so.",
    source: "ICANN RST v2.0, rde-11",
    remedy: "",
    cases: &[In(&rst2::RDE_11)],
};

pub(super) fn report(inputs: &Rst2Inputs, findings: &mut Findings) {
    if inputs.repository_ids.is_none() {
        let note = "repository ids were not looked up: no --iana-repository-ids was given";
        findings.add(&REPOSITORY_IDS_NOT_CHECKED, Detail::new(note));
    }
    if inputs.registrar_ids.is_none() {
        let note = "IANA ids were not looked up: no --iana-registrar-ids was given";
        findings.add(&REGISTRAR_IDS_NOT_CHECKED, Detail::new(note));
    }
    if inputs.idn_tables.is_none() {
        let note = "the IDN tables were not compared with the TLD's: no --idn-table was given";
        findings.add(&IDN_TABLES_NOT_CHECKED, Detail::new(note));
    }
}
