//! Explains cases and codes from the catalogue: for the terminal, and as the manual's reference page.

use std::collections::BTreeMap;

use super::{Rule, Severity};
use crate::support::words::{closest, list};

/// A test case as its suite describes it.
pub(crate) struct CaseInfo {
    pub suite: String,
    pub id: String,
    pub summary: String,
    pub source: String,
    /// Its rules, each with the code and severity under which it reports them.
    pub rules: Vec<(&'static Rule, &'static str, Severity)>,
}

/// A rule under one code, and the cases that report it so.
struct Usage<'a> {
    rule: &'static Rule,
    cases: Vec<(&'a CaseInfo, Severity)>,
}

pub(crate) struct Reference<'a> {
    cases: &'a [CaseInfo],
    codes: BTreeMap<&'static str, Vec<Usage<'a>>>,
}

impl<'a> Reference<'a> {
    pub fn new(cases: &'a [CaseInfo]) -> Self {
        let mut codes: BTreeMap<&str, Vec<Usage>> = BTreeMap::new();
        for case in cases {
            for (rule, code, severity) in &case.rules {
                let usages = codes.entry(code).or_default();
                match usages.iter_mut().find(|usage| usage.rule == *rule) {
                    Some(usage) => usage.cases.push((case, *severity)),
                    None => usages.push(Usage {
                        rule,
                        cases: vec![(case, *severity)],
                    }),
                }
            }
        }
        Self { cases, codes }
    }

    /// Every case and code, a line each.
    pub fn index(&self) -> String {
        let mut text = String::new();
        for cases in self.cases.chunk_by(|one, other| one.suite == other.suite) {
            let width = cases.iter().map(|case| case.id.len()).max().unwrap_or(0);
            text += &format!("Cases of {}\n", cases[0].suite);
            text.extend(
                cases
                    .iter()
                    .map(|case| format!("  {:width$}  {}\n", case.id, case.summary)),
            );
            text += "\n";
        }
        text += "Codes\n";
        text.extend(self.codes.keys().map(|code| format!("  {code}\n")));
        text + "\nrdecheck explain ID gives the rule, its source and the remedy.\n"
    }

    /// A case or a code. The error is the closest id, if one is close.
    pub fn explain(&self, id: &str) -> Result<String, Option<&str>> {
        let cases = self
            .cases
            .iter()
            .filter(|case| case.id.eq_ignore_ascii_case(id))
            .map(|case| {
                let head = format!(
                    "{} (suite {})\n{}\nSource: {}\n",
                    case.id, case.suite, case.summary, case.source
                );
                case.rules
                    .iter()
                    .fold(head, |text, (rule, code, severity)| {
                        format!(
                            "{text}\n  {code} ({})\n{}",
                            severity.as_str(),
                            details(rule)
                        )
                    })
            });
        let codes = self
            .codes
            .iter()
            .filter(|(code, _)| code.eq_ignore_ascii_case(id))
            .map(|(code, usages)| {
                usages.iter().fold(format!("{code}\n"), |text, usage| {
                    format!(
                        "{text}\n{}    Reported: {}\n",
                        details(usage.rule),
                        usage.places()
                    )
                })
            });
        let found: Vec<String> = cases.chain(codes).collect();
        if found.is_empty() {
            return Err(closest(
                id,
                self.cases
                    .iter()
                    .map(|case| &*case.id)
                    .chain(self.codes.keys().copied()),
            ));
        }
        Ok(found.join("\n"))
    }

    pub fn markdown(&self) -> String {
        let cell = |text: &str| {
            text.replace('|', "\\|")
                .replace('<', "\\<")
                .replace('*', "\\*")
        };
        let mut page =
            "# Cases and codes\n\nThis page is the output of `rdecheck explain --markdown`. \
            `rdecheck explain ID` prints one entry.\n"
                .to_owned();
        for cases in self.cases.chunk_by(|one, other| one.suite == other.suite) {
            page += &format!(
                "\n## Cases of {}\n\n| Case | Checks | Source |\n|---|---|---|\n",
                cases[0].suite
            );
            page.extend(cases.iter().map(|case| {
                format!(
                    "| `{}` | {} | {} |\n",
                    case.id,
                    cell(&case.summary),
                    cell(&case.source)
                )
            }));
        }
        page += "\n## Codes\n\nWhere ICANN has one code for several rules, each rule has a row.\n\n\
            | Code | Rule | Source | Remedy | Reported as |\n|---|---|---|---|---|\n";
        for (code, usage) in self
            .codes
            .iter()
            .flat_map(|(code, usages)| usages.iter().map(move |usage| (code, usage)))
        {
            let Rule {
                statement,
                source,
                remedy,
                ..
            } = usage.rule;
            page += &format!(
                "| `{code}` | {} | {} | {} | {} |\n",
                cell(statement),
                cell(source),
                cell(remedy),
                usage.places()
            );
        }
        page
    }
}

impl Usage<'_> {
    /// Such as `warning in IntegrityValues; error in rde-07`.
    fn places(&self) -> String {
        let of = |severity: Severity| {
            let cases = || {
                self.cases
                    .iter()
                    .filter(move |(_, its)| *its == severity)
                    .map(|(case, _)| case)
            };
            let mut names: Vec<&str> = cases()
                .map(|case| {
                    if self.cases.len() > 6 {
                        &*case.suite
                    } else {
                        &*case.id
                    }
                })
                .collect();
            names.dedup();
            (!names.is_empty()).then(|| format!("{} in {}", severity.as_str(), list(names, "and")))
        };
        [Severity::Error, Severity::Warning, Severity::Note]
            .into_iter()
            .filter_map(of)
            .collect::<Vec<_>>()
            .join("; ")
    }
}

fn details(rule: &Rule) -> String {
    let remedy = if rule.remedy.is_empty() {
        String::new()
    } else {
        format!("    Remedy:   {}\n", rule.remedy)
    };
    format!(
        "    Rule:     {}\n    Source:   {}\n{remedy}",
        rule.statement, rule.source
    )
}
