//! Which of a script's cases run: those named, and what their sections need before them.

use serde::Deserialize;

use super::{Fault, Script};
use crate::Error;
use crate::epp::plan::{Action, TestCase};
use crate::epp::suites::no_such_case;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Section {
    /// What the ids of its cases start with, up to a dot.
    id: String,
    /// Whether a client under examination may leave it out.
    #[serde(default)]
    optional: bool,
    /// The cases that must run first when the section runs alone.
    #[serde(default)]
    after: Vec<String>,
}

/// Refuses sections that name no case, and steps that an examiner could not follow.
pub(super) fn check(script: &Script, mut cases: Vec<TestCase>) -> Result<(), Fault> {
    for (index, section) in script.sections.iter().enumerate() {
        let check_name = |key: &str, name: &str| {
            if !named(script, name).is_empty() {
                return Ok(());
            }
            let words = format!("a section names {name}, which is not a case");
            Err(Fault::in_value(&format!("section.{index}.{key}"), words))
        };
        for (position, name) in section.after.iter().enumerate() {
            check_name(&format!("after.{position}"), name)?;
        }
        check_name("id", &section.id)?;
    }
    // An examiner learns what was left out from the next command, and these two steps send none.
    mark_optional(script, &mut cases);
    let mut follows_choice = false;
    for (case_index, case) in cases.iter().enumerate() {
        for (step_index, step) in case.steps.iter().enumerate() {
            let is_optional = step.is_optional || case.optional_section.is_some();
            if matches!(step.action, Action::Connect | Action::KeepAlive(_))
                && (is_optional || follows_choice)
            {
                let words = "a connect or keep-alive step cannot be optional, and cannot follow something optional";
                return Err(Fault::in_value("send", words)
                    .under(&script.step_path(case_index, step_index))
                    .of(&format!("case {}", case.id)));
            }
            follows_choice = is_optional;
        }
    }
    Ok(())
}

/// The cases that `wanted` names, or all. There is at least one.
pub(super) fn choose(
    script: &Script,
    mut cases: Vec<TestCase>,
    wanted: &[String],
) -> Result<Vec<TestCase>, Error> {
    let mut is_chosen = vec![wanted.is_empty(); cases.len()];
    for name in wanted {
        let own = named(script, name);
        if own.is_empty() {
            return Err(no_such_case(
                name,
                &script.name,
                script.cases.iter().map(|case| &*case.id),
            ));
        }
        let sections = script
            .sections
            .iter()
            .filter(|section| section.id.eq_ignore_ascii_case(name));
        for index in own {
            is_chosen[index] = true;
        }
        for needed in sections.flat_map(|section| &section.after) {
            for index in named(script, needed) {
                is_chosen[index] = true;
            }
        }
    }
    // A section is optional only in a run of the whole script.
    if wanted.is_empty() {
        mark_optional(script, &mut cases);
    }
    Ok(cases
        .into_iter()
        .zip(is_chosen)
        .filter_map(|(case, is_chosen)| is_chosen.then_some(case))
        .collect())
}

fn mark_optional(script: &Script, cases: &mut [TestCase]) {
    for section in script.sections.iter().filter(|section| section.optional) {
        for index in named(script, &section.id) {
            cases[index].optional_section = Some(section.id.clone());
        }
    }
}

/// The indexes of the cases that an id, the start of ids, or a range `FIRST..LAST` names.
fn named(script: &Script, name: &str) -> Vec<usize> {
    if let Some((first, last)) = name.split_once("..") {
        return match (named(script, first).first(), named(script, last).last()) {
            (Some(&first), Some(&last)) => (first..=last).collect(),
            _ => Vec::new(),
        };
    }
    let is_named = |id: &str| {
        id.to_lowercase()
            .strip_prefix(&name.to_lowercase())
            .is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    };
    (0..script.cases.len())
        .filter(|index| is_named(&script.cases[*index].id))
        .collect()
}
