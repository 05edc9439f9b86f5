//! Small changes to a document, of the sorts on which two parsers might disagree.

use std::ops::Range;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::xml::reader::WINDOW;

/// Values at the edges of XML Schema's types, and of XML's own syntax.
#[rustfmt::skip]
pub(super) const VALUES: &[&str] = &[
    "", " ", "a", "ab", "abc", " abc ", "a  b", "a\tb", "a\r\nb", "a\rb", "abcdefghijklmnop",
    "abcdefghijklmnopq", "üüü", "üü", "日本語日本語日本語日本語日本語日本語", "😀😀", "0", "1", "01", "+1", "-1",
    "-0", "1.0", "1.25", ".5", "5.", "1.2.3", "255", "256", "65535", "65536", "2147483648", "99999999999999999999", " 7 ",
    "true", "True", "ok", " ok", "OK", "int", "v6", "admin", "A_1-B", "A-B_", "A.1-B", "$-$",
    "é-é", "A-123456789", "+1.5", "+1234.5", "+1.", "en", "en-", "en-US", "1a", "abcdefghi",
    "AB", "ABC", "aG", "AQ==", "AR==", "AQ", "A Q = =", "AQ==AQ==", "A*Q==", "2026-01-04",
    "2026-01-04Z", "2026-02-29", "2024-02-29T00:00:00Z", "1900-02-29T00:00:00Z",
    "0000-01-01T00:00:00Z", "2026-01-04T24:00:00Z", "2026-01-04T24:00:01Z",
    "2026-01-04T23:59:60Z", "2026-01-04T00:00:00.Z", "2026-01-04T00:00:00.123+13:59",
    "2026-01-04T00:00:00+14:01", "2026-01-04T00:00:00", "2026-13-04T00:00:00Z",
    "2026-01-04t00:00:00z", "\n2026-01-04T00:00:00Z\n", "http://a.example/b", "http://a:b/",
    "http://", "urn:a:b", "a:%", ":a", "a&amp;b", "&lt;&gt;&quot;", "&#65;&#x42;C", "&#X41;",
    "&#x+41;", "&#0;", "&#xFFFE;", "&#xD800;", "&#32;abc&#10;", "&#13;", "&nbsp;", "a&b", "&;",
    "a]b]]c", "a]]>b", "a>b", "<![CDATA[abc]]>", "a<![CDATA[<&\n]]]>c", "<![CDATA[]]>",
    "a<!-- c -->bc", "a<?p?>bc", "a\u{1}bc", "a\u{7f}\u{85}c", "a\u{ffff}c", "<x/>",
];

/// Markup to put in, well-formed or nearly so.
#[rustfmt::skip]
const SNIPPETS: &[&str] = &[
    " ", "\n", "\r\n", "\r", "\t", "x", "<", ">", "/", "&", "\"", "'", "=", ":", "\0", "é",
    "]]>", "&#32;", "<!-- a\n -->", "<!---->", "<!-- - -->", "<!-- -- -->", "<!--->-->",
    "<!-- a --->", "<!-- \u{1} -->", "<!--\r-->", "<?pi a\n?>", "<?xml a?>", "<![CDATA[ ]]>",
    "<![CDATA[", "<x/>", "<rde:content/>", "</x>", "<!DOCTYPE x>", " a='1'", " s='ok'",
    " lang='en'", "\n lang=\"e n\"", " xml:lang='en'", " xmlns='urn:x'", " xmlns=''",
    " xmlns:p=''", " xmlns:p='urn:x'", " xmlns:p='a b'", " xmlns:p='a' xmlns:p='a'",
    " xmlns:1='urn:x'", " xmlnsp='a'", " xmlns:xml='urn:x'",
    " xmlns:p='http://www.w3.org/XML/1998/namespace'",
    " xmlns:p='http://www.w3.org/2000/xmlns/'", " xmlns:rdeDomain='urn:x'",
    " xmlns:domain='urn:x'", " xmlns:rdeDomain='urn:ietf:params:xml:ns:rdeDomain-1.0'",
    " xmlns:rdeHost='urn:ietf:params:xml:ns:rdeContact-1.0'",
    " xmlns:i='http://www.w3.org/2001/XMLSchema-instance' i:nil='true'",
    " xmlns:i='http://www.w3.org/2001/XMLSchema-instance' i:type='rde:deletesType'",
];

/// Each `Index` picks one of the places where the change can be made.
#[derive(Debug, Clone)]
pub(super) enum Mutation {
    Value(Index, &'static str),
    Attribute(Index, &'static str),
    /// Inserts a snippet after the first of two bytes, or before the second.
    Insert(Index, [u8; 2], &'static str),
    Anywhere(Index, &'static str),
    Byte(Index, u8),
    RemoveLine(Index),
    CopyLine(Index, Index),
    Everywhere(&'static str, &'static str),
    /// Moves this place to the end of the reader's window, or near it.
    Boundary(Index),
}

pub(super) fn mutation() -> impl Strategy<Value = Mutation> {
    let layouts = [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("\n", " "),
        ("\"", "'"),
        ("UTF-8", "ISO-8859-1"),
        (">\n", "\n>"),
        ("<?xml", "\u{feff}<?xml"),
    ];
    let place = any::<Index>;
    let value = || select(VALUES);
    let snippet = || select(SNIPPETS);
    let neighbours = select(vec![*b">\0", *b"\0>", *b"\0<"]);
    prop_oneof![
        8 => (place(), value()).prop_map(|(at, value)| Mutation::Value(at, value)),
        2 => (place(), value()).prop_map(|(at, value)| Mutation::Attribute(at, value)),
        6 => (place(), neighbours, snippet())
            .prop_map(|(at, bytes, snippet)| Mutation::Insert(at, bytes, snippet)),
        1 => (place(), snippet()).prop_map(|(at, snippet)| Mutation::Anywhere(at, snippet)),
        1 => (place(), any::<u8>()).prop_map(|(at, byte)| Mutation::Byte(at, byte)),
        2 => place().prop_map(Mutation::RemoveLine),
        2 => (place(), place()).prop_map(|(from, to)| Mutation::CopyLine(from, to)),
        2 => select(layouts.to_vec()).prop_map(|(old, new)| Mutation::Everywhere(old, new)),
        1 => place().prop_map(Mutation::Boundary),
    ]
}

impl Mutation {
    /// Changes the document, unless that has no place for this change.
    pub fn apply(&self, bytes: &mut Vec<u8>) {
        if let Some((range, new)) = self.edit(bytes) {
            bytes.splice(range, new);
        }
    }

    /// The range to replace, and what to put there.
    fn edit(&self, bytes: &[u8]) -> Option<(Range<usize>, Vec<u8>)> {
        Some(match *self {
            Self::Value(at, value) => {
                let starts_value =
                    |rest: &[u8]| matches!(rest, [b'>', next, ..] if next.is_ascii_alphanumeric());
                let start = pick(bytes, at, starts_value)? + 1;
                (until(bytes, start, b'<')?, value.into())
            }
            Self::Attribute(at, value) => {
                let starts_value =
                    |rest: &[u8]| rest.starts_with(b"=\"") && !rest.starts_with(b"=\"urn");
                let start = pick(bytes, at, starts_value)? + 2;
                (until(bytes, start, b'"')?, value.into())
            }
            Self::Insert(at, [after, before], snippet) => {
                let fits = |rest: &[u8]| rest.len() > 1 && (rest[0] == after || rest[1] == before);
                let at = pick(bytes, at, fits)? + 1;
                (at..at, snippet.into())
            }
            Self::Anywhere(at, snippet) => {
                let at = at.index(bytes.len());
                (at..at, snippet.into())
            }
            Self::Byte(at, byte) => {
                let at = at.index(bytes.len());
                (at..at + 1, vec![byte])
            }
            Self::RemoveLine(at) => (line(bytes, at)?, Vec::new()),
            Self::CopyLine(from, to) => {
                let to = line(bytes, to)?.start;
                (to..to, bytes[line(bytes, from)?].to_vec())
            }
            Self::Everywhere(old, new) => {
                let text = std::str::from_utf8(bytes).ok()?;
                (0..bytes.len(), text.replace(old, new).into())
            }
            Self::Boundary(at) => {
                let start = memchr::memmem::find(bytes, b"<rde:watermark")?;
                let padding = WINDOW.checked_sub(at.index(bytes.len()))?;
                (start..start, vec![b'\n'; padding])
            }
        })
    }
}

/// One of the places from which the rest of the document passes `test`.
fn pick(bytes: &[u8], index: Index, test: impl Fn(&[u8]) -> bool) -> Option<usize> {
    let places: Vec<usize> = (0..bytes.len()).filter(|at| test(&bytes[*at..])).collect();
    (!places.is_empty()).then(|| *index.get(&places))
}

fn until(bytes: &[u8], start: usize, end: u8) -> Option<Range<usize>> {
    Some(start..start + memchr::memchr(end, &bytes[start..])?)
}

fn line(bytes: &[u8], index: Index) -> Option<Range<usize>> {
    let start = pick(bytes, index, |rest| rest[0] == b'\n')? + 1;
    until(bytes, start, b'\n')
}
