//! TLDs as A-labels.

/// RFC 1035 §2.3.4.
const MAX_LABEL_LENGTH: usize = 63;

/// A TLD, or a longer suffix, as lower-case A-labels.
pub(crate) fn a_label(name: &str) -> Option<String> {
    let (below, tld) = name.rsplit_once('.').unwrap_or(("", name));
    if !is_test_tld(tld) {
        return strict_a_label(name);
    }
    let tld = tld.to_ascii_lowercase();
    if name.len() == tld.len() {
        return Some(tld);
    }
    Some(format!("{}.{tld}", strict_a_label(below)?))
}

fn strict_a_label(name: &str) -> Option<String> {
    let ascii = idna::domain_to_ascii_strict(name).ok()?;
    (!ascii.ends_with('.')).then_some(ascii)
}

/// Whether ICANN evaluates providers under this TLD, such as `zz--main-1234`.
///
/// IDNA reserves every label with hyphens in the third and fourth place, so it refuses these.
fn is_test_tld(label: &str) -> bool {
    let Some((prefix, rest)) = label.split_at_checked(4) else {
        return false;
    };
    prefix.eq_ignore_ascii_case("zz--")
        && label.len() <= MAX_LABEL_LENGTH
        && rest.ends_with(|last: char| last.is_ascii_alphanumeric())
        && rest.chars().all(|c| c.is_ascii_alphanumeric() || c == '-')
}
