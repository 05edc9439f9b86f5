//! Tells a standard table under a wrong name from a table that a registry has added.

use super::definition::Column;
use super::standard;
use crate::escrow::content::Section;
use crate::escrow::content::object::Kind;

/// How many characters in one place two names may differ by, and still be taken for each other.
const MOST_MISTYPED: usize = 2;

/// The standard table, and the kind of its objects, that a table of an unknown name is meant to be.
///
/// The same letters are enough. Otherwise it takes two of three signs: a similar name, all the
/// fields that the standard table needs, and no field of the registry's own.
pub(super) fn meant(
    kind: Kind,
    section: Section,
    name: &str,
    columns: &[Column],
) -> Option<(&'static str, Kind)> {
    let deletes = section == Section::Deletes;
    // A child table among the deletions is superfluous, since its rows go with their parent.
    if standard::table(kind, name, false).is_some() {
        return None;
    }
    let name = letters(name);
    if let Some(same) = standard::tables().find(|(known, _)| letters(known) == name) {
        return Some(same);
    }
    let has = |field: &str| columns.iter().any(|column| column.name == field);
    let is_all_standard = columns.iter().all(|column| column.is_standard);
    let candidates = standard::tables().filter_map(|(known, its_kind)| {
        let (_, needs) = standard::table(kind, known, deletes)?;
        // This table needs only its parent's key, which any table of a contact has.
        let has_purpose = known != "contactDisclose" || has("csvContact:fDiscloseFlag");
        let has_fields = has_purpose
            && needs
                .split(' ')
                .all(|need| need.split('|').any(|set| set.split('+').all(has)));
        let signs = [
            is_similar(&name, &letters(known)),
            has_fields,
            is_all_standard,
        ];
        let number = signs.into_iter().filter(|sign| *sign).count();
        (number >= 2).then_some((signs, known, its_kind))
    });
    let (_, known, its_kind) = candidates.min_by_key(|(signs, ..)| std::cmp::Reverse(*signs))?;
    Some((known, its_kind))
}

fn letters(name: &str) -> Vec<char> {
    let lower = name.to_lowercase();
    lower.chars().filter(|c| c.is_alphanumeric()).collect()
}

fn is_similar(one: &[char], other: &[char]) -> bool {
    let same = |(a, b): &(&char, &char)| a == b;
    let start = one.iter().zip(other).take_while(same).count();
    let rests = one[start..].iter().rev().zip(other[start..].iter().rev());
    let end = rests.take_while(same).count();
    one.len().max(other.len()) - start - end <= MOST_MISTYPED
}
