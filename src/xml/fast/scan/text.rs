//! The scanner's reading of what stands between tags: values, white space and comments.

use memchr::{memchr2, memmem};

use super::{Opened, Scanner, certain};
use crate::support::bytes::{equal, every_byte, find_unusual};
use crate::xml::fast::SimpleType;
use crate::xml::tree::Tree;
use crate::xml::{collapse, is_character};

/// The `;` of a reference is looked for in this many bytes after its `&`.
const MAX_REFERENCE: usize = 12;

impl<'a> Scanner<'a> {
    /// Reads an element's text up to its end tag, and closes the element with it.
    #[inline(always)]
    pub(super) fn value(
        &mut self,
        simple: &SimpleType,
        element: Opened<'_>,
        tree: &mut Tree<'_>,
    ) -> Option<()> {
        let length = plain_length(self.rest)?;
        if !self.rest[length..].starts_with(b"</") {
            return self.unusual_value(simple, element, tree);
        }
        let value = self.take(length)?;
        tree.close(element.node, value);
        if !simple.accepts(value, value) {
            self.doubt_value(element, value)?;
        }
        Some(())
    }

    #[inline(never)]
    fn unusual_value(
        &mut self,
        simple: &SimpleType,
        element: Opened<'_>,
        tree: &mut Tree<'_>,
    ) -> Option<()> {
        self.assemble_value()?;
        let token = collapse(&self.value);
        tree.close(element.node, &token);
        if !simple.accepts(&self.value, &token) {
            self.doubt_value(element, &self.value.clone())?;
        }
        Some(())
    }

    /// Puts a text together in `value`, from plain runs, references and CDATA sections.
    fn assemble_value(&mut self) -> Option<()> {
        self.value.clear();
        loop {
            let run = self.take_characters(memchr2(b'<', b'&', self.rest)?)?;
            // Text must not hold the end of a CDATA section.
            certain(!run.contains("]]>"))?;
            self.value += run;
            if self.skip("&") {
                let mut start = self.rest.iter().take(MAX_REFERENCE);
                let name = self.take(start.position(|byte| *byte == b';')?)?;
                self.value.push(reference(name)?);
                self.skip(";");
            } else if self.skip("<![CDATA[") {
                let section = self.take_characters(memmem::find(self.rest, b"]]>")?)?;
                self.value += section;
                self.skip("]]>");
            } else {
                return certain(self.rest.starts_with(b"</"));
            }
        }
    }

    /// Skips to the next tag if that is an end tag, and tells whether it is.
    #[inline]
    pub(super) fn skip_to_end_tag(&mut self) -> bool {
        let rest = self.rest;
        let line = self.line;
        let is_end_tag = self.skip_gap().is_some() && self.rest.starts_with(b"</");
        if !is_end_tag {
            self.rest = rest;
            self.line = line;
        }
        is_end_tag
    }

    /// Skips white space and comments.
    #[inline]
    pub(super) fn skip_gap(&mut self) -> Option<()> {
        self.skip_space();
        while self.skip("<!--") {
            self.take_characters(memmem::find(self.rest, b"--")?)?;
            certain(self.skip("-->"))?;
            self.skip_space();
        }
        Some(())
    }

    /// Skips white space, and tells whether there was any.
    #[inline]
    pub(super) fn skip_space(&mut self) -> bool {
        let before = self.rest.len();
        while let [byte @ 0..=b' ', rest @ ..] = self.rest
            && b" \n\t\r".contains(byte)
        {
            self.line += u64::from(*byte == b'\n');
            self.rest = rest;
        }
        self.rest.len() < before
    }

    /// Takes the next bytes if they are characters of XML, and counts their lines.
    fn take_characters(&mut self, length: usize) -> Option<&'a str> {
        let text = self.take(length)?;
        if !text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
            certain(text.chars().all(is_character))?;
            self.line += text.bytes().filter(|byte| *byte == b'\n').count() as u64;
        }
        Some(text)
    }
}

/// How far a value is printable ASCII that needs no change, as most values are to their end.
#[inline(always)]
fn plain_length(bytes: &[u8]) -> Option<usize> {
    // The two angle brackets differ in one bit.
    let is_bracket = |word: u64| equal(word | every_byte(b'<' ^ b'>'), b'>');
    let mut length = 0;
    loop {
        let word_length = find_unusual(&bytes[length..], b'&', is_bracket)?;
        length += word_length;
        // One space between two words is not collapsed.
        match bytes[length..] {
            [b' ', next, ..] if word_length > 0 && next != b'<' => length += 1,
            _ => return Some(length),
        }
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
