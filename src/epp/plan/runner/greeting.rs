//! The step that reads a greeting's list of extensions.

use super::{Halt, Runner, halt_on};
use crate::epp::client::Failure;
use crate::report::{Rule, Severity};

pub(crate) static RULES: &[&Rule] = &[&EXTENSION_MISSING];

static EXTENSION_MISSING: Rule = Rule {
    code: "EPP_GREETING_MISSING_EXTURI",
    severity: Severity::Error,
    statement: "The greeting lists each mandatory extension.",
    source: "ICANN RST EPP §23",
    remedy: "List the extension under svcExtension.",
    cases: &[],
};

impl Runner<'_> {
    pub(super) fn check_offers(&mut self, actor: usize, uris: &[String]) -> Result<(), Halt> {
        let greeting = self.client.greeting(actor)?;
        let mut failures = Vec::new();
        for uri in uris {
            if !greeting.offers(uri) {
                let message = format!("the greeting does not list {uri}");
                failures.push(Failure::new(&EXTENSION_MISSING, message));
            }
        }
        halt_on(failures)
    }
}
