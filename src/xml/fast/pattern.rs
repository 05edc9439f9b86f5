//! XML Schema's patterns, translated for values of printable ASCII.

use regex::bytes::{Regex, RegexBuilder};

/// XML Schema's `\w` leaves out punctuation, and so `_`, but takes in symbols.
const WORD: &str = r"[A-Za-z0-9$+<=>\^`|\~]";

/// A regular expression for any of the patterns, if all use only what means the same in both
/// syntaxes.
pub(super) fn compile(patterns: &[&str]) -> Option<Regex> {
    let translated: Vec<String> = patterns
        .iter()
        .map(|pattern| translate(pattern))
        .collect::<Option<_>>()?;
    RegexBuilder::new(&format!("^(?:{})$", translated.join("|")))
        .unicode(false)
        .build()
        .ok()
}

/// A pattern in the syntax of the `regex` crate, or `None` if it uses anything unsupported.
fn translate(pattern: &str) -> Option<String> {
    let mut out = String::new();
    let mut in_class = false;
    // The start of a pattern is like the start of a group.
    let mut previous = '(';
    let mut characters = pattern.chars();
    while let Some(character) = characters.next() {
        match (character, in_class) {
            ('\\', _) => match characters.next()? {
                'w' => out += WORD,
                'd' => out += "[0-9]",
                's' => out += "[ ]",
                literal if r"\|.-^?*+{}()[]".contains(literal) => out.extend(['\\', literal]),
                _ => return None,
            },
            ('[', false) | (']', true) if previous != '[' && previous != '^' => {
                in_class = !in_class;
                out.push(character);
            }
            ('^', true) if previous == '[' => out.push('^'),
            // Subtraction, and what the other syntax would read as a flag, a lazy repeat or a
            // difference.
            ('[' | ']', _) => return None,
            ('?' | '*' | '+' | '{', false) if "(?*+}|".contains(previous) => return None,
            ('-', true) if previous == '-' => return None,
            ('^' | '$' | '&' | '~', _) => out.extend(['\\', character]),
            (' '..='~', _) => out.push(character),
            _ => return None,
        }
        previous = character;
    }
    Some(out)
}

#[cfg(test)]
mod tests {
    use super::compile;

    #[test]
    fn a_pattern_keeps_its_meaning_or_is_not_supported() {
        let matches = |pattern: &str, value: &str| {
            compile(&[pattern]).map(|regex| regex.is_match(value.as_bytes()))
        };
        assert_eq!(matches(r"(\w|_){1,3}-\w", "a_+-B"), Some(true));
        assert_eq!(matches(r"\w+", "a_b"), Some(false));
        assert_eq!(matches(r"[^\w]", "$"), Some(false));
        assert_eq!(matches("a|b", "ab"), Some(false));
        assert_eq!(matches("^a$", "a"), Some(false));
        for pattern in [r"[a-z-[b]]", r"\p{L}", r"\i\c*", "(?i)a", "a*?", "é"] {
            assert_eq!(matches(pattern, "a"), None, "{pattern}");
        }
    }
}
