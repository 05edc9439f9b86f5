//! Keeps passwords out of excerpts, also where the XML is not well-formed or is cut off.

use std::ops::Range;

use crate::support::excerpt::MASK;

/// The local names of the elements whose content is secret.
const NAMES: [&[u8]; 3] = [b"pw", b"newPW", b"authInfo"];

/// The ranges of `bytes` that lie inside secret elements, in order, without those elements' tags.
///
/// What follows a start tag is secret until its end tag, if there is one. What precedes an end tag
/// that has no start tag is secret too.
pub(super) fn find(bytes: &[u8]) -> Vec<Range<usize>> {
    let mut secrets = Vec::new();
    let mut open = 0_usize;
    let mut last_end = 0;
    for start in memchr::memchr_iter(b'<', bytes) {
        let Some(tag) = secret_tag(&bytes[start..]) else {
            continue;
        };
        let is_end_tag = tag.starts_with(b"</");
        if open > 0 || is_end_tag {
            secrets.push(last_end..start);
        }
        if is_end_tag {
            open = open.saturating_sub(1);
        } else if !tag.ends_with(b"/>") {
            open += 1;
        }
        last_end = start + tag.len();
    }
    if open > 0 {
        secrets.push(last_end..bytes.len());
    }
    secrets
}

/// A range of `bytes` as text, with a mask in place of each secret.
pub(super) fn masked(bytes: &[u8], range: Range<usize>, secrets: &[Range<usize>]) -> String {
    let mut text = String::new();
    let mut at = range.start;
    for secret in secrets {
        let hidden = secret.start.max(at)..secret.end.min(range.end);
        if !hidden.is_empty() && !bytes[hidden.clone()].trim_ascii().is_empty() {
            text += &String::from_utf8_lossy(&bytes[at..hidden.start]);
            text += MASK;
            at = hidden.end;
        }
    }
    text + &String::from_utf8_lossy(&bytes[at..range.end])
}

/// The tag that `bytes` start with, if it is a secret element's. If it lacks its `>`, it is taken
/// to end with its name.
fn secret_tag(bytes: &[u8]) -> Option<&[u8]> {
    let inside = bytes.strip_prefix(b"</").unwrap_or(&bytes[1..]);
    let ends_name = |byte: &u8| matches!(byte, 0..=b' ' | b'<' | b'>' | b'/');
    let name = inside.split(ends_name).next()?;
    let local = name.rsplit(|byte| *byte == b':').next()?;
    if !NAMES
        .iter()
        .any(|secret| secret.eq_ignore_ascii_case(local))
    {
        return None;
    }
    let name_end = bytes.len() - inside.len() + name.len();
    let rest = &bytes[name_end..];
    Some(match memchr::memchr2(b'<', b'>', rest) {
        Some(end) if rest[end] == b'>' => &bytes[..=name_end + end],
        _ => &bytes[..name_end],
    })
}

#[cfg(test)]
mod tests {
    use super::{find, masked};

    #[test]
    fn every_form_of_secret_is_masked_and_nothing_else() {
        for (xml, expected) in [
            (
                "<pw>a</pw>b<newPW >c</newPW>",
                "<pw>#</pw>b<newPW >#</newPW>",
            ),
            (
                "<d:authInfo> <d:pw roid='A-B'><![CDATA[<a>]]></d:pw></d:authInfo>",
                "<d:authInfo> <d:pw roid='A-B'>#</d:pw></d:authInfo>",
            ),
            (
                "<authInfo><ext>a</ext></authInfo>",
                "<authInfo>#</authInfo>",
            ),
            ("<pw/>a<pwd>b</pwd><pw></pw>", "<pw/>a<pwd>b</pwd><pw></pw>"),
            ("<a><pw>cut sho", "<a><pw>#"),
            ("ut short</pw><a>", "#</pw><a>"),
            ("<pw secret</pw>", "<pw#</pw>"),
        ] {
            let bytes = xml.as_bytes();
            let text = masked(bytes, 0..bytes.len(), &find(bytes));
            assert_eq!(text, expected.replace('#', "********"));
        }
    }
}
