//! The scanner's reading of what stands between tags: values, white space and comments.

use super::{Scanner, certain};
use crate::xml::fast::SimpleType;
use crate::xml::fast::words::{below, equal, find, non_ascii};
use crate::xml::tree::{NodeIndex, Tree};
use crate::xml::{collapse, is_character};

/// The `;` of a reference is looked for in this many bytes from its `&`.
const MAX_REFERENCE: usize = 12;

impl Scanner<'_> {
    /// Reads an element's text up to its end tag, and closes the element with it.
    #[inline]
    pub(super) fn value(
        &mut self,
        simple: &SimpleType,
        node: NodeIndex,
        tree: &mut Tree<'_>,
    ) -> Option<()> {
        // Most values are printable ASCII without a space.
        let bytes = self.rest.as_bytes();
        let length = find(bytes, |word| {
            below(word, b'!')
                | non_ascii(word)
                | equal(word, b'<')
                | equal(word, b'&')
                | equal(word, b']')
        })?;
        if bytes[length..].starts_with(b"</") {
            let (value, rest) = self.rest.split_at_checked(length)?;
            self.rest = rest;
            certain(simple.accepts(value, value))?;
            tree.close(node, value);
        } else {
            self.assemble_value()?;
            let token = collapse(&self.value);
            certain(simple.accepts(&self.value, &token))?;
            tree.close(node, &token);
        }
        Some(())
    }

    /// Puts a text together in `value`, from plain runs, references and CDATA sections.
    fn assemble_value(&mut self) -> Option<()> {
        let before = self.rest;
        self.value.clear();
        while !self.rest.starts_with("</") {
            let length = memchr::memchr3(b'<', b'&', b']', self.rest.as_bytes())?;
            let (text, rest) = self.rest.split_at(length);
            self.value += text;
            self.rest = match rest.as_bytes() {
                [b'<', b'/', ..] => rest,
                [b'&', ..] => {
                    let mut start = rest.bytes().take(MAX_REFERENCE);
                    let semicolon = start.position(|byte| byte == b';')?;
                    self.value.push(reference(&rest[1..semicolon])?);
                    &rest[semicolon + 1..]
                }
                // Text must not hold the end of a CDATA section.
                [b']', b']', b'>', ..] => return None,
                [b']', ..] => {
                    self.value.push(']');
                    &rest[1..]
                }
                _ => {
                    let (text, rest) = rest.strip_prefix("<![CDATA[")?.split_once("]]>")?;
                    self.value += text;
                    rest
                }
            };
        }
        self.pass_over(&before[..before.len() - self.rest.len()])
    }

    /// Skips white space and comments.
    #[inline(always)]
    pub(super) fn skip_gap(&mut self) -> Option<()> {
        self.skip_space();
        if self.rest.starts_with("<!") {
            self.skip_comments()?;
        }
        Some(())
    }

    #[cold]
    fn skip_comments(&mut self) -> Option<()> {
        while let Some(inside) = self.rest.strip_prefix("<!--") {
            let (comment, rest) = inside.split_once("--")?;
            self.rest = rest.strip_prefix('>')?;
            self.pass_over(comment)?;
            self.skip_space();
        }
        Some(())
    }

    /// Skips white space, and tells whether there was any.
    #[inline(always)]
    pub(super) fn skip_space(&mut self) -> bool {
        let mut length = 0;
        let mut line_ends = 0;
        for byte in self.rest.bytes() {
            match byte {
                b' ' | b'\t' | b'\r' => {}
                b'\n' => line_ends += 1,
                _ => break,
            }
            length += 1;
        }
        self.line += line_ends;
        self.rest = &self.rest[length..];
        length > 0
    }

    /// Checks the characters of a text, and counts its lines.
    fn pass_over(&mut self, text: &str) -> Option<()> {
        if !text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
            certain(text.chars().all(is_character))?;
            self.line += text.bytes().filter(|byte| *byte == b'\n').count() as u64;
        }
        Some(())
    }
}

/// The character that `&name;` stands for.
fn reference(name: &str) -> Option<char> {
    let numbered = |digits: &str, radix: u32| {
        let number = u32::from_str_radix(digits, radix)
            .ok()
            .filter(|_| !digits.starts_with('+'))?;
        char::from_u32(number).filter(|character| is_character(*character))
    };
    match name {
        "amp" => Some('&'),
        "lt" => Some('<'),
        "gt" => Some('>'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        _ => match name.strip_prefix("#x") {
            Some(digits) => numbered(digits, 16),
            None => numbered(name.strip_prefix('#')?, 10),
        },
    }
}
