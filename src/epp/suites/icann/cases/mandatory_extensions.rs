//! Looks in the greeting for the extensions that the Registry Agreement demands.

use crate::epp::config::Remark;
use crate::epp::plan::runner::greeting;
use crate::epp::plan::{Action, Step, TestCase};
use crate::epp::suites::icann::case::{Case, Lines, OwnSteps, Sections, Work};
use crate::epp::suites::icann::keys::Keys;
use crate::epp::suites::icann::planner::{MAIN_ACTOR, Planner};
use crate::report::{Rule, Severity};
use crate::support::words::list;

pub(super) static CASE: Case = Case {
    name: "Extensions",
    summary: "The greeting lists the mandatory extensions",
    sections: Sections {
        rst: Some(23),
        ..Sections::NONE
    },
    keys: &[Keys::Global(&[KEY])],
    work: Work::Session(OwnSteps {
        plan,
        rules: &[greeting::RULES, &[&EXTENSIONS_ASSUMED]],
    }),
    template: TEMPLATE,
    sandbox_inputs: Lines::NONE,
};

static EXTENSIONS_ASSUMED: Rule = Rule {
    code: "EPP_MANDATORY_EXTENSIONS_ASSUMED",
    severity: Severity::Note,
    statement: "The report says so if EppMandatoryExtensions is not set. The login's extensions are then used instead of those in the Registry Agreement.",
    source: "ICANN RST EPP §23.3",
    remedy: "",
    cases: &[],
};

const KEY: &str = "EppMandatoryExtensions";

fn plan(planner: &mut Planner<'_>) -> TestCase {
    let mut case = TestCase::default();
    let mut uris = planner.settings.texts(KEY).unwrap_or_default();
    if uris.is_empty() {
        uris.clone_from(&planner.actors[MAIN_ACTOR].extensions);
        let message = format!(
            "{KEY} is not set, so the login's extensions are taken as mandatory: {}",
            list(&uris, "and")
        );
        case.remarks.push(Remark::new(&EXTENSIONS_ASSUMED, message));
    }
    case.steps.push(Step::new(MAIN_ACTOR, Action::Offers(uris)));
    case
}

const TEMPLATE: Lines = Lines::new(
    r#"
# The extensions that your Registry Agreement makes mandatory. Default: those of the login.
# EppMandatoryExtensions = ["urn:ietf:params:xml:ns:secDNS-1.1", "urn:ietf:params:xml:ns:rgp-1.0"]
"#,
);
