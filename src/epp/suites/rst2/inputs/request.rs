//! What ICANN takes from the request for a test, and not from its inputs.

use crate::epp::suites::rst2::{Case, all_cases, rules};
use crate::support::settings::Settings;
use crate::support::words::{list, quote};

pub(super) const KEYS: &[&str] = &[PLAN_KEY, SKIP_KEY, IGNORE_KEY];
const PLAN_KEY: &str = "TestPlan";
const SKIP_KEY: &str = "SkipTestCases";
const IGNORE_KEY: &str = "IgnoreErrorCodes";

/// ICANN's test plans, by what they mean to these suites.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) enum TestPlan {
    /// The evaluation of a provider, or a single suite.
    #[default]
    Evaluation,
    Production,
    /// A change of provider. It is run in production too.
    ProviderChange,
}

/// Each of ICANN's plans that has one of these suites.
const PLANS: [(&str, TestPlan); 9] = [
    ("StandardPreDelegationTest", TestPlan::Production),
    ("StandardRSPChangeTest", TestPlan::ProviderChange),
    ("PreDelegationTestWithSRSGateway", TestPlan::Production),
    ("SRSGatewayTest", TestPlan::Production),
    ("MainRSPEvaluationTest", TestPlan::Evaluation),
    ("SRSGatewayRSPTest", TestPlan::Evaluation),
    ("StandardEPPOnly", TestPlan::Evaluation),
    ("StandardSRSGatewayOnly", TestPlan::Evaluation),
    ("StandardIntegrationTestOnly", TestPlan::Evaluation),
];

/// The exemptions that ICANN has granted.
pub(crate) struct Request {
    skipped: Vec<&'static str>,
    ignored: Vec<Ignored>,
}

struct Ignored {
    case: &'static str,
    code: String,
}

impl TestPlan {
    pub fn is_production(self) -> bool {
        self != Self::Evaluation
    }

    pub(super) fn read(settings: &mut Settings) -> Self {
        let names = list(PLANS.map(|(name, _)| name), "or");
        let plan = settings.parsed(PLAN_KEY, &names, |text| {
            PLANS
                .iter()
                .find(|(name, _)| name.eq_ignore_ascii_case(text))
        });
        plan.map(|(_, plan)| *plan).unwrap_or_default()
    }
}

impl Request {
    pub(super) fn read(settings: &mut Settings) -> Self {
        let mut skipped = Vec::new();
        for id in settings.texts(SKIP_KEY).unwrap_or_default() {
            match all_cases().find(|case| case.has_id(&id)) {
                Some(case) => skipped.push(case.id),
                None => settings.fault(
                    SKIP_KEY,
                    &format!("has {}, which is not a case", quote(&id)),
                ),
            }
        }
        Self {
            skipped,
            ignored: read_ignored(settings),
        }
    }

    pub fn skips(&self, case: &Case) -> bool {
        self.skipped.contains(&case.id)
    }

    pub fn ignores(&self, case: &Case, code: &str) -> bool {
        let mut all = self.ignored.iter();
        all.any(|ignored| ignored.case == case.id && ignored.code == code)
    }
}

fn read_ignored(settings: &mut Settings) -> Vec<Ignored> {
    let mut table = settings.table(IGNORE_KEY);
    let mut ignored = Vec::new();
    for case in all_cases() {
        for code in table.texts(case.id).unwrap_or_default() {
            if rules::is_critical(&code) {
                table.fault(case.id, &format!("has {code}, which cannot be ignored"));
            } else if !case.all_rules().any(|rule| rule.code == code) {
                let complaint = format!("has {}, which is not a code of that case", quote(&code));
                table.fault(case.id, &complaint);
            }
            ignored.push(Ignored {
                case: case.id,
                code,
            });
        }
    }
    settings.absorb(table);
    ignored
}
