//! Finds, removes and adds elements in the text of a deposit.

use crate::kit::edit;

/// The first `<tag>` element that contains `mark`.
#[track_caller]
pub fn element<'a>(xml: &'a str, tag: &str, mark: &str) -> &'a str {
    let open = format!("<{tag}");
    let close = format!("</{tag}>");
    for (start, _) in xml.match_indices(&open) {
        let rest = &xml[start..];
        let has_longer_name = !rest[open.len()..].starts_with([' ', '>']);
        if has_longer_name {
            continue;
        }
        let length = match rest.find(&close) {
            Some(end) => end + close.len(),
            None => rest.find("/>").unwrap() + "/>".len(),
        };
        let element = &rest[..length];
        if element.contains(mark) {
            return element;
        }
    }
    panic!("no <{tag}> contains {mark:?}");
}

/// `xml` without its first `<tag>` element.
#[track_caller]
pub fn cut(xml: &str, tag: &str) -> String {
    edit(xml, element(xml, tag, ""), "")
}

/// `xml` without any `<tag>` element.
pub fn cut_all(xml: &str, tag: &str) -> String {
    let mut xml = cut(xml, tag);
    while xml.contains(&format!("</{tag}>")) {
        xml = cut(&xml, tag);
    }
    xml
}

/// `xml` with `objects` at the end of its contents.
pub fn append(xml: &str, objects: &str) -> String {
    edit(
        xml,
        "</rde:contents>",
        &format!("{objects}\n</rde:contents>"),
    )
}

/// `text` in UTF-16LE. It has a byte-order mark only if `text` starts with one.
pub fn utf16_le(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}
