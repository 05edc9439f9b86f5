//! Checks a ROID: its form, and its repository id against IANA's list.

use std::sync::LazyLock;

use regex::Regex;

use super::Context;
use crate::report::{Rule, Severity};
use crate::support::words::quote;

pub(crate) static NOT_LOOKED_UP: Rule = Rule {
    code: "EPP_REPOSITORY_ID_NOT_CHECKED",
    severity: Severity::Note,
    statement: "The repository id of a ROID is looked up only if --iana-repository-ids is given; otherwise the report says so.",
    source: "ICANN RST v2.0, epp-14",
    remedy: "",
    cases: &[],
};

/// The repository id that ICANN lends to providers under evaluation.
const LENT_ID: &str = "ICANNRST";

/// `roidType` of RFC 5730 §4.2. In XML Schema, `\w` is all but punctuation, separators and controls.
static FORM: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"^(?:[^\p{P}\p{Z}\p{C}]|_)+-(?:[^\p{P}\p{Z}\p{C}]+)$")
        .expect("the pattern is valid")
});
const LONGEST_LOCAL_PART: usize = 80;
const LONGEST_REPOSITORY_ID: usize = 8;

/// Reports what is wrong with the ROID that info shows under `rule`.
pub(crate) fn check(context: &mut Context<'_>, rule: &'static Rule, roid: Option<&str>) {
    let Some(roid) = roid else {
        return context.report(rule, "info shows no <roid>; ICANN wants one");
    };
    let inputs = context.inputs;
    let wanted = match (repository_id(roid), &inputs.repository_ids) {
        (None, _) => "the form of RFC 5730, such as D1-EXAMPLE",
        (Some(LENT_ID), _) if inputs.plan.is_production() => {
            "the registry's own repository id in production"
        }
        (Some(LENT_ID), _) => return,
        (Some(id), Some(registered)) if registered.contains(id) => return,
        (Some(_), Some(_)) => "a repository id that IANA has registered",
        (Some(_), None) => {
            if context.findings.any(|noted| *noted == NOT_LOOKED_UP) {
                return;
            }
            let note = "the repository id was not looked up: no --iana-repository-ids was given";
            return context.report(&NOT_LOOKED_UP, note);
        }
    };
    let message = format!(
        "info shows the <roid> {}; ICANN wants {wanted}",
        quote(roid)
    );
    context.report(rule, message);
}

/// The part after the hyphen, if the ROID is well-formed.
fn repository_id(roid: &str) -> Option<&str> {
    let (local, id) = roid.split_once('-')?;
    let is_short =
        local.chars().count() <= LONGEST_LOCAL_PART && id.chars().count() <= LONGEST_REPOSITORY_ID;
    (is_short && FORM.is_match(roid)).then_some(id)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_well_formed_roid_has_a_repository_id() {
        assert_eq!(repository_id("D_1-ÉXAMPLE"), Some("ÉXAMPLE"));
        for roid in ["D1", "-A", "D1-", "D-1-A", "D1-A_B", "D1-NINECHARS"] {
            assert_eq!(repository_id(roid), None, "{roid}");
        }
    }
}
