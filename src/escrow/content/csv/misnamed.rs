//! Tells a standard table under a wrong name from a table that a registry has added.

use super::standard::{self, StandardTable, TABLES};
use super::table::{Column, has_column};
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::content::manifest::Section;
use crate::escrow::content::object::Kind;
use crate::report::Reported::{ErrorAs, In};
use crate::report::{Rule, Severity};
use crate::support::words::quote;

pub(crate) static RULES: &[&Rule] = &[&CSV_TABLE_MISNAMED, &CSV_TABLE_UNKNOWN];

static CSV_TABLE_MISNAMED: Rule = Rule {
    code: "RDE_CSV_TABLE_UNKNOWN",
    severity: Severity::Error,
    statement: "A table that RFC 9022 defines has exactly the RFC's name, and is listed under the right type of object.",
    source: "RFC 9022 §4.6.2.1, §5",
    remedy: "Correct the table's name. Otherwise a registry rebuilt from this deposit would lack these rows.",
    cases: &[In(&pdt::CONTENT), ErrorAs(&rst2::RDE_04, "RDE_INVALID_CSV")],
};

static CSV_TABLE_UNKNOWN: Rule = Rule {
    code: "RDE_CSV_TABLE_UNKNOWN",
    severity: Severity::Warning,
    statement: "A table of a standard object has one of the names that RFC 9022 defines for it.",
    source: "RFC 9022 §4.6.2.1",
    remedy: "Check the spelling. The rows of an unknown table do not count as objects.",
    cases: &[In(&pdt::CONTENT)],
};

/// How many characters in one place two names may differ by, and still be taken for each other.
const MAX_MISTYPED: usize = 2;

/// The rule that a table breaks if RFC 9022 has none of its name for this kind, and the message.
pub(super) fn judge(
    kind: Kind,
    section: Section,
    name: &str,
    columns: &[Column],
) -> (&'static Rule, String) {
    let holds = match section {
        Section::Deletes => "deletions",
        _ => "objects",
    };
    let message = format!(
        "RFC 9022 has no table {} for {} {holds}",
        quote(name),
        kind.noun()
    );
    let Some(meant) = meant_table(kind, section, name, columns) else {
        return (&CSV_TABLE_UNKNOWN, message);
    };
    let meant_name = quote(meant.name);
    let hint = if meant.kind == kind {
        format!("it seems to be {meant_name}")
    } else {
        format!("{meant_name} belongs with the {}s", meant.kind.noun())
    };
    (&CSV_TABLE_MISNAMED, format!("{message}: {hint}"))
}

/// The signs that a table is meant to be a certain standard one. The stronger ones come first, so
/// that the derived order ranks candidates.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Signs {
    has_similar_name: bool,
    has_needed_fields: bool,
    has_only_standard_fields: bool,
}

impl Signs {
    /// It takes two of the three.
    fn suffice(self) -> bool {
        let signs = [
            self.has_similar_name,
            self.has_needed_fields,
            self.has_only_standard_fields,
        ];
        signs.into_iter().filter(|sign| *sign).count() >= 2
    }
}

/// The standard table that a table of an unknown name is meant to be: the one whose name has the
/// same letters, or else the first with the strongest signs.
fn meant_table(
    kind: Kind,
    section: Section,
    name: &str,
    columns: &[Column],
) -> Option<&'static StandardTable> {
    // A child table among the deletions is superfluous, since its rows go with their parent.
    if standard::table(kind, name, Section::Contents).is_some() {
        return None;
    }
    let name = letters(name);
    if let Some(same) = TABLES.iter().find(|table| letters(table.name) == name) {
        return Some(same);
    }
    let mut best_signs = None;
    let mut best = None;
    for table in TABLES {
        let Some(expected) = standard::table(kind, table.name, section) else {
            continue;
        };
        // This table needs only its parent's key, which any table of a contact has.
        let has_purpose =
            table.name != "contactDisclose" || has_column(columns, "csvContact:fDiscloseFlag");
        let signs = Signs {
            has_similar_name: is_similar(&name, &letters(table.name)),
            has_needed_fields: has_purpose
                && expected.needs.iter().all(|need| need.is_met(columns)),
            has_only_standard_fields: columns.iter().all(|column| column.is_standard),
        };
        if signs.suffice() && best_signs.is_none_or(|best_signs| signs > best_signs) {
            best_signs = Some(signs);
            best = Some(table);
        }
    }
    best
}

/// A name's letters and digits, in lower case.
fn letters(name: &str) -> Vec<char> {
    let lower = name.to_lowercase();
    lower.chars().filter(|c| c.is_alphanumeric()).collect()
}

/// Whether little is left of two names without their common start and their common end.
fn is_similar(one: &[char], other: &[char]) -> bool {
    let same = |(a, b): &(&char, &char)| a == b;
    let start = one.iter().zip(other).take_while(same).count();
    let backwards = one[start..].iter().rev().zip(other[start..].iter().rev());
    let end = backwards.take_while(same).count();
    one.len().max(other.len()) - start - end <= MAX_MISTYPED
}
