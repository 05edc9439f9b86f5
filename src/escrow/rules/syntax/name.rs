//! Domain names of LDH labels and A-labels.

use std::sync::LazyLock;

use regex::Regex;

use crate::support::words::quote;

// The bounds of RFC 1035 §2.3.4, for a name as text and without its final dot.
const LONGEST_NAME: usize = 253;
const LONGEST_LABEL: usize = 63;

/// What every A-label starts with.
const ACE_PREFIX: &str = "xn--";

/// What UTS 46 lets through but IDNA2008 does not (RFC 5892 §2): symbols and punctuation, the
/// disallowed exceptions and blocks, and the signs of appendix A outside their contexts.
static NOT_IDNA_2008: LazyLock<Regex> = LazyLock::new(|| {
    let pattern = r"(?x)
        [^\p{L}\p{Mn}\p{Mc}\p{Nd}\-\u00B7\u0375\u05F3\u05F4\u06FD\u06FE\u0F0B\u200C\u200D\u3007\u30FB]
        | [\u0640\u07FA\u302E\u302F\u3031-\u3035\u303B\u20D0-\u20FF\u{1D100}-\u{1D24F}\u1100-\u11FF\uA960-\uA97F\uD7B0-\uD7FF]
        | (^|[^l])\u00B7 | \u00B7([^l]|$) | \u0375(\P{Greek}|$) | (^|\P{Hebrew})[\u05F3\u05F4]
        | ^[^\p{Han}\p{Hiragana}\p{Katakana}]*\u30FB[^\p{Han}\p{Hiragana}\p{Katakana}]*$";
    Regex::new(pattern).expect("the pattern is valid")
});

/// Whether a lower-case name lies below another.
pub(crate) fn is_under(name: &str, parent: &str) -> bool {
    name.strip_suffix(parent)
        .is_some_and(|rest| rest.ends_with('.'))
}

/// What keeps a name from being valid with two labels or more.
#[derive(Debug, Clone, Copy, PartialEq, Hash)]
pub(crate) enum NameFault {
    NotAscii,
    TooLong,
    FinalDot,
    OneLabel,
    EmptyLabel,
    LongLabel,
    NotLdh,
    OuterHyphen,
    InvalidALabel,
}

impl NameFault {
    /// The name in quotes, and what is wrong with it.
    pub fn describe(self, name: &str) -> String {
        let fault = match self {
            Self::NotAscii => match to_a_labels(name) {
                Some(ascii) => &format!("is not ASCII; as A-labels it is {ascii}"),
                None => "is not ASCII",
            },
            Self::TooLong => "is longer than 253 characters",
            Self::FinalDot => "ends in a dot",
            Self::OneLabel => "has only one label",
            Self::EmptyLabel => "has an empty label",
            Self::LongLabel => "has a label of more than 63 characters",
            Self::NotLdh => "has a character that is not a letter, digit or hyphen",
            Self::OuterHyphen => "has a label that starts or ends with a hyphen",
            Self::InvalidALabel => "has a label that starts with xn-- but is not a valid A-label",
        };
        format!("{} {fault}", quote(name))
    }

    pub fn remedy(self) -> &'static str {
        match self {
            Self::NotAscii => "Write the name with A-labels, which start with xn--.",
            Self::FinalDot => "Write the name without the final dot.",
            Self::OneLabel => "Write the whole name, with its TLD.",
            Self::EmptyLabel => "Write one dot between labels, and none before the first.",
            Self::InvalidALabel => "Encode the label with IDNA2008, which does not allow symbols.",
            Self::TooLong | Self::LongLabel | Self::NotLdh | Self::OuterHyphen => {
                "Check whether the export has changed the name. If it has not, correct the name in the registry."
            }
        }
    }
}

pub(crate) fn name_fault(name: &str) -> Option<NameFault> {
    if !name.is_ascii() {
        Some(NameFault::NotAscii)
    } else if name.len() > LONGEST_NAME {
        Some(NameFault::TooLong)
    } else if name.ends_with('.') {
        Some(NameFault::FinalDot)
    } else if !name.contains('.') {
        Some(NameFault::OneLabel)
    } else {
        let mut labels = name.as_bytes().split(|byte| *byte == b'.');
        labels.find_map(label_fault)
    }
}

fn label_fault(label: &[u8]) -> Option<NameFault> {
    let is_ldh = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'-';
    if label.is_empty() {
        Some(NameFault::EmptyLabel)
    } else if label.len() > LONGEST_LABEL {
        Some(NameFault::LongLabel)
    } else if !label.iter().all(is_ldh) {
        Some(NameFault::NotLdh)
    } else if label.starts_with(b"-") || label.ends_with(b"-") {
        Some(NameFault::OuterHyphen)
    } else if has_ace_prefix(label) && !is_a_label(label) {
        Some(NameFault::InvalidALabel)
    } else {
        None
    }
}

fn has_ace_prefix(label: &[u8]) -> bool {
    let start = label.get(..ACE_PREFIX.len());
    start.is_some_and(|start| start.eq_ignore_ascii_case(ACE_PREFIX.as_bytes()))
}

/// Whether a label with the prefix decodes to a valid U-label, which encodes back to it (RFC 5891
/// §5.4).
fn is_a_label(label: &[u8]) -> bool {
    let label = String::from_utf8_lossy(label).to_ascii_lowercase();
    let Some(unicode) = idna::punycode::decode_to_string(&label[ACE_PREFIX.len()..]) else {
        return false;
    };
    !unicode.is_ascii()
        && !NOT_IDNA_2008.is_match(&unicode)
        && idna::domain_to_ascii_strict(&unicode).is_ok_and(|ascii| ascii == label)
}

/// The name with A-labels in place of U-labels, if that makes it valid.
fn to_a_labels(name: &str) -> Option<String> {
    let mut labels = Vec::new();
    for label in name.split('.') {
        // IDNA would refuse an ASCII label such as that of ICANN's TLD `zz--main-1234`.
        if label.is_ascii() {
            labels.push(label.to_ascii_lowercase());
        } else {
            labels.push(idna::domain_to_ascii_strict(label).ok()?);
        }
    }
    let ascii = labels.join(".");
    name_fault(&ascii).is_none().then_some(ascii)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_labels_follow_idna_2008() {
        let ascii = |unicode: &str| {
            format!(
                "xn--{}.example",
                idna::punycode::encode_str(unicode).unwrap()
            )
        };
        for unicode in [
            "bücher",
            "straße",
            "дети",
            "col·legi",
            "日本・語",
            "עברית",
            "ελληνικός",
        ] {
            assert_eq!(name_fault(&ascii(unicode)), None, "{unicode}");
        }
        for unicode in [
            "☃",
            "i❤u",
            "bÜcher",
            "a·b",
            "u\u{308}ber",
            "a・b",
            "aא",
            "ü-",
            "ـا",
        ] {
            assert!(name_fault(&ascii(unicode)).is_some(), "{unicode}");
        }
    }

    #[test]
    fn names_are_ldh() {
        for name in ["a.example", "A-1.EXAMPLE", "ab--cd.example", "3com.example"] {
            assert_eq!(name_fault(name), None, "{name}");
        }
        let long = format!("{}.example", "a".repeat(64));
        for name in [
            "example",
            "a.example.",
            "a..example",
            "-a.example",
            "a_b.example",
            "xn--abc-.example",
            "xn--.example",
            &long,
        ] {
            assert!(name_fault(name).is_some(), "{name}");
        }
    }
}
