//! The canonical S-expressions (RFC 9804) in which gpg-agent takes and gives numbers.

/// A ciphertext, such as `(enc-val (rsa (a …)))`. Its numbers are unsigned and big-endian.
pub(crate) fn ciphertext(algorithm: &str, numbers: &[(&str, &[u8])]) -> Vec<u8> {
    let mut out = format!("(7:enc-val({}:{algorithm}", algorithm.len()).into_bytes();
    for (name, number) in numbers {
        out.extend(format!("({}:{name}{}:", name.len(), number.len()).bytes());
        out.extend(*number);
        out.push(b')');
    }
    out.extend(b"))");
    out
}

/// The value in the first list of the form `(name value)`, at any depth.
pub(crate) fn value<'a>(mut expression: &'a [u8], name: &str) -> Option<&'a [u8]> {
    loop {
        if let [b'(' | b')', rest @ ..] = expression {
            let opens_list = expression.starts_with(b"(");
            expression = rest;
            if opens_list && take_atom(&mut expression) == Some(name.as_bytes()) {
                return take_atom(&mut expression);
            }
        } else {
            take_atom(&mut expression)?;
        }
    }
}

/// Takes `length:bytes` from the start of `input`.
fn take_atom<'a>(input: &mut &'a [u8]) -> Option<&'a [u8]> {
    let colon = input.iter().position(|byte| *byte == b':')?;
    let length = str::from_utf8(&input[..colon]).ok()?.parse().ok()?;
    let (atom, rest) = input[colon + 1..].split_at_checked(length)?;
    *input = rest;
    Some(atom)
}

#[cfg(test)]
mod tests {
    use super::value;

    #[test]
    fn bytes_inside_a_number_are_not_taken_for_a_list() {
        let signature = b"(7:sig-val(3:dsa(1:r8:(1:s1:x))(1:s2:ok)))";
        assert_eq!(value(signature, "r"), Some(&b"(1:s1:x)"[..]));
        assert_eq!(value(signature, "s"), Some(&b"ok"[..]));
        assert_eq!(value(signature, "e"), None);
        assert_eq!(value(b"(5:value9:short)", "value"), None);
    }
}
