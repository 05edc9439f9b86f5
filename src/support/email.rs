//! E-mail addresses.

/// Whether it is an `addr-spec` of RFC 5322 §3.4.1, without the obsolete forms.
pub(crate) fn is_email(address: &str) -> bool {
    let Some((local, domain)) = address.rsplit_once('@') else {
        return false;
    };
    (is_dot_atom(local) || is_enclosed(local, '"', '"'))
        && (is_dot_atom(domain) || is_enclosed(domain, '[', ']'))
}

fn is_dot_atom(text: &str) -> bool {
    let mut atoms = text.as_bytes().split(|byte| *byte == b'.');
    atoms.all(|atom| !atom.is_empty() && atom.iter().all(is_atom_byte))
}

/// Printable ASCII, apart from the `specials` of RFC 5322 §3.2.3.
fn is_atom_byte(byte: &u8) -> bool {
    let is_special = matches!(
        byte,
        b'(' | b')' | b'<' | b'>' | b'[' | b']' | b':' | b';' | b'@' | b'\\' | b',' | b'"'
    );
    byte.is_ascii_graphic() && !is_special
}

/// Whether it is a quoted string, or a domain literal in brackets.
fn is_enclosed(text: &str, open: char, close: char) -> bool {
    let Some(inside) = text
        .strip_prefix(open)
        .and_then(|rest| rest.strip_suffix(close))
    else {
        return false;
    };
    let without_escapes = inside.replace(r"\\", "").replace(r#"\""#, "");
    let is_allowed = |c: char| matches!(c, ' '..='~') && c != open && c != close;
    !without_escapes.ends_with('\\') && without_escapes.chars().all(is_allowed)
}

#[cfg(test)]
mod tests {
    use super::*;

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
}
