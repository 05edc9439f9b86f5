//! Finds the bytes to mark, from an offset that the parser has given.

use std::ops::Range;

use memchr::{memmem, memrchr};

/// What to mark at an offset. That of an element is the `>` or `/>` of its start tag.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Part {
    StartTag,
    /// The element's text, or its start tag if it has none.
    Text,
    /// The attribute that has this name, and no prefix.
    Attribute(String),
    /// An attribute that has this local name, and a prefix.
    QualifiedAttribute(String),
    /// The tag that the offset lies in, or that ends there.
    Markup,
    /// The last `&` before the offset, with the name that follows it.
    Reference,
    /// The next `]]>`.
    CdataEnd,
    Character,
    /// The place after the last thing that is not white space.
    End,
}

impl Part {
    pub fn attribute(name: &str) -> Self {
        Self::Attribute(name.to_owned())
    }

    /// The bytes to mark. It gives `None` if `bytes` do not hold such a part at `anchor`.
    pub(super) fn find(&self, bytes: &[u8], anchor: usize) -> Option<Range<usize>> {
        let (before, after) = bytes.split_at_checked(anchor)?;
        match self {
            Self::StartTag => start_tag(bytes, anchor),
            Self::Text => {
                let tag = start_tag(bytes, anchor)?;
                Some(text(bytes, anchor).unwrap_or(tag))
            }
            Self::Attribute(name) => attribute(bytes, anchor, |its| its == name.as_bytes()),
            Self::QualifiedAttribute(local) => {
                let end = format!(":{local}");
                attribute(bytes, anchor, |its| {
                    its.ends_with(end.as_bytes()) && !its.starts_with(b"xmlns:")
                })
            }
            Self::Markup => {
                let start = memrchr(b'<', before)?;
                let is_closed = !before.ends_with(b">") && after.starts_with(b">");
                Some(start..anchor + usize::from(is_closed))
            }
            Self::Reference => Some(memrchr(b'&', before)?..anchor),
            Self::CdataEnd => {
                let start = anchor + memmem::find(after, b"]]>")?;
                Some(start..start + "]]>".len())
            }
            Self::Character => {
                let rest = after.iter().skip(1);
                let length = 1 + rest.take_while(|byte| is_continuation(**byte)).count();
                Some(anchor..bytes.len().min(anchor + length))
            }
            Self::End => {
                let end = before.trim_ascii_end().len();
                Some(end..end)
            }
        }
    }
}

/// Whether a byte of UTF-8 belongs to the same character as the one before it.
pub(in crate::xml) fn is_continuation(byte: u8) -> bool {
    matches!(byte, 0x80..=0xbf)
}

/// Where the tag that ends at `anchor` starts, or else its last line, without the indentation.
pub(super) fn start_on_line(bytes: &[u8], anchor: usize) -> usize {
    let start = memchr::memrchr2(b'<', b'\n', &bytes[..anchor]).unwrap_or(anchor);
    anchor - bytes[start..anchor].trim_ascii_start().len()
}

fn start_tag(bytes: &[u8], anchor: usize) -> Option<Range<usize>> {
    let end = match bytes[anchor..] {
        [b'>', ..] => anchor + ">".len(),
        [b'/', b'>', ..] => anchor + "/>".len(),
        _ => return None,
    };
    // No attribute may hold a `<` (XML 1.0 §3.1).
    Some(memrchr(b'<', &bytes[..anchor])?..end)
}

/// An element's text without the white space around it, unless that leaves nothing.
fn text(bytes: &[u8], anchor: usize) -> Option<Range<usize>> {
    let content = bytes[anchor..].strip_prefix(b">")?.trim_ascii_start();
    let start = bytes.len() - content.len();
    let length = content[..memmem::find(content, b"</")?]
        .trim_ascii_end()
        .len();
    (length > 0).then_some(start..start + length)
}

/// The first attribute with a wanted name, up to its closing quote, or else the whole tag.
fn attribute(
    bytes: &[u8],
    anchor: usize,
    is_wanted: impl Fn(&[u8]) -> bool,
) -> Option<Range<usize>> {
    let tag = start_tag(bytes, anchor)?;
    let next = |byte: u8, from: usize| Some(from + memchr::memchr(byte, &bytes[from..tag.end])?);
    let mut at = tag.start;
    while let Some(equals) = next(b'=', at) {
        let up_to_name = bytes[at..equals].trim_ascii_end();
        let name = up_to_name.rsplit(u8::is_ascii_whitespace).next()?;
        let start = at + up_to_name.len() - name.len();
        let value = bytes[equals + 1..tag.end].trim_ascii_start();
        let opening_quote = tag.end - value.len();
        at = next(*value.first()?, opening_quote + 1)? + 1;
        if is_wanted(name) {
            return Some(start..at);
        }
    }
    Some(tag)
}
