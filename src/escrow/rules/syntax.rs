//! The syntax of domain names, e-mail addresses and country codes.

use std::sync::LazyLock;

use regex::Regex;

/// The assigned codes of ISO 3166-1 alpha-2.
const COUNTRIES: &[u8] = b"AD AE AF AG AI AL AM AO AQ AR AS AT AU AW AX AZ BA BB BD BE BF BG BH BI BJ BL BM BN BO BQ BR BS \
    BT BV BW BY BZ CA CC CD CF CG CH CI CK CL CM CN CO CR CU CV CW CX CY CZ DE DJ DK DM DO DZ EC EE EG EH ER ES ET FI \
    FJ FK FM FO FR GA GB GD GE GF GG GH GI GL GM GN GP GQ GR GS GT GU GW GY HK HM HN HR HT HU ID IE IL IM IN IO IQ IR \
    IS IT JE JM JO JP KE KG KH KI KM KN KP KR KW KY KZ LA LB LC LI LK LR LS LT LU LV LY MA MC MD ME MF MG MH MK ML MM \
    MN MO MP MQ MR MS MT MU MV MW MX MY MZ NA NC NE NF NG NI NL NO NP NR NU NZ OM PA PE PF PG PH PK PL PM PN PR PS PT \
    PW PY QA RE RO RS RU RW SA SB SC SD SE SG SH SI SJ SK SL SM SN SO SR SS ST SV SX SY SZ TC TD TF TG TH TJ TK TL TM \
    TN TO TR TT TV TW TZ UA UG UM US UY UZ VA VC VE VG VI VN VU WF WS YE YT ZA ZM ZW ";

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

pub(super) fn is_country(code: &str) -> bool {
    COUNTRIES
        .as_chunks::<3>()
        .0
        .binary_search_by(|known| known[..2].cmp(code.as_bytes()))
        .is_ok()
}

/// Whether a lower-case name lies below another.
pub(super) fn is_under(name: &str, parent: &str) -> bool {
    name.strip_suffix(parent)
        .is_some_and(|rest| rest.ends_with('.'))
}

/// What is wrong with a name of at least two labels, to follow the name itself.
pub(super) fn name_fault(name: &str) -> Option<String> {
    if !name.is_ascii() {
        let remedy = a_labels(name).map(|ascii| format!("; as A-labels it is {ascii}"));
        return Some(format!("is not ASCII{}", remedy.unwrap_or_default()));
    }
    let label_fault = |label: &[u8]| match label {
        [] => Some("has an empty label"),
        _ if label.len() > 63 => Some("has a label of more than 63 characters"),
        _ if !label
            .iter()
            .all(|byte| byte.is_ascii_alphanumeric() || *byte == b'-') =>
        {
            Some("has a character that is no letter, digit or hyphen")
        }
        [b'-', ..] | [.., b'-'] => Some("has a label that starts or ends with a hyphen"),
        [b'x' | b'X', b'n' | b'N', b'-', b'-', ..]
            if !is_a_label(&String::from_utf8_lossy(label).to_ascii_lowercase()) =>
        {
            Some("has a label that starts with xn-- but is no valid A-label")
        }
        _ => None,
    };
    let fault = match name.len() {
        254.. => Some("is longer than 253 characters"),
        _ if name.ends_with('.') => Some("ends in a dot"),
        _ if !name.contains('.') => Some("has only one label"),
        _ => name
            .as_bytes()
            .split(|byte| *byte == b'.')
            .find_map(label_fault),
    };
    fault.map(str::to_owned)
}

/// Leaves ASCII labels alone, since IDNA would refuse a TLD like ICANN's `zz--main-1234`.
fn a_labels(name: &str) -> Option<String> {
    let labels = name.split('.').map(|label| match label.is_ascii() {
        true => Some(label.to_ascii_lowercase()),
        false => idna::domain_to_ascii_strict(label).ok(),
    });
    let ascii = labels.collect::<Option<Vec<String>>>()?.join(".");
    name_fault(&ascii).is_none().then_some(ascii)
}

/// RFC 5891 §5.4: it decodes to a valid U-label, which encodes back to it.
fn is_a_label(label: &str) -> bool {
    idna::punycode::decode_to_string(&label[4..]).is_some_and(|unicode| {
        !unicode.is_ascii()
            && !NOT_IDNA_2008.is_match(&unicode)
            && idna::domain_to_ascii_strict(&unicode).is_ok_and(|ascii| ascii == label)
    })
}

/// An `addr-spec` of RFC 5322 §3.4.1, without the obsolete forms.
pub(super) fn is_email(address: &str) -> bool {
    let is_atom_text = |byte: &u8| {
        byte.is_ascii_graphic()
            && !matches!(byte, b'"' | b'(' | b')' | b',' | b':'..=b'<' | b'>' | b'@' | b'['..=b']')
    };
    let is_dot_atom = |text: &str| {
        text.as_bytes()
            .split(|byte| *byte == b'.')
            .all(|atom| !atom.is_empty() && atom.iter().all(is_atom_text))
    };
    let is_enclosed = |text: &str, open: char, close: char| {
        let inside = text
            .strip_prefix(open)
            .and_then(|text| text.strip_suffix(close));
        let unescaped = inside.map(|inside| inside.replace("\\\\", "").replace("\\\"", ""));
        unescaped.is_some_and(|inside| {
            !inside.ends_with('\\')
                && inside
                    .chars()
                    .all(|c| matches!(c, ' '..='~') && c != open && c != close)
        })
    };
    address.rsplit_once('@').is_some_and(|(local, domain)| {
        (is_dot_atom(local) || is_enclosed(local, '"', '"'))
            && (is_dot_atom(domain) || is_enclosed(domain, '[', ']'))
    })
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

    #[test]
    fn addresses_follow_rfc_5322() {
        for address in [
            "a@b.example",
            "a.b+c/d@b",
            "\"a b\\\"@\"@b.example",
            "a@[192.0.2.1]",
        ] {
            assert!(is_email(address), "{address}");
        }
        for address in [
            "a",
            "a@",
            "@b",
            "a..b@c",
            "a b@c",
            "a@b@c",
            "a@b.",
            "ü@b.example",
            "<a@b>",
            "\"a\"b\"@c",
        ] {
            assert!(!is_email(address), "{address}");
        }
    }

    #[test]
    fn all_249_countries_are_found() {
        let letters = || 'A'..='Z';
        assert_eq!(
            letters()
                .flat_map(|a| letters().map(move |b| format!("{a}{b}")))
                .filter(|code| is_country(code))
                .count(),
            249
        );
        assert!(is_country("GB") && !is_country("UK") && !is_country("gb"));
    }
}
