//! Reads records straight from UTF-8 text into a tree, for as long as each is certainly well-formed and valid.
//!
//! Every function here gives `None` for doubt, which includes reaching the end of the text.

use super::{Checker, Content, Edge, NamespaceId, Shape, Simple, StateId};
use crate::support::limits::Limits;
use crate::xml::names::NameId;
use crate::xml::tree::Tree;
use crate::xml::{collapse, is_character};

/// Keeps the recursion shallow, whatever the limit on depth is.
const MOST_DEPTH: u64 = 30;
/// Each is compared with those before it.
const MOST_ATTRIBUTES: u64 = 64;

pub(in crate::xml) struct Scanner<'a> {
    checker: &'a Checker,
    limits: &'a Limits,
    /// What may come next.
    start: StateId,
    /// The text that is left, and the line that it starts on.
    pub rest: &'a str,
    pub line: u64,
    /// The prefixes in scope, innermost last, each with its namespace if any element is in that.
    scope: Vec<(&'a str, Option<NamespaceId>)>,
    /// The attributes of the start tag in hand.
    attributes: Vec<(&'a str, &'a str)>,
    /// A value that is not in the text in one piece.
    value: String,
}

impl<'a> Scanner<'a> {
    /// `text` stands between the children of an element whose content is at `start`, with `bindings` in scope.
    pub fn new(
        checker: &'a Checker,
        limits: &'a Limits,
        start: StateId,
        bindings: &'a [(String, String)],
        text: &'a str,
        line: u64,
    ) -> Self {
        let bindings = [("", "")]
            .into_iter()
            .chain(bindings.iter().map(|(prefix, uri)| (&**prefix, &**uri)));
        let scope = bindings
            .map(|(prefix, uri)| (prefix, checker.namespaces.get(uri).copied()))
            .collect();
        Self {
            checker,
            limits,
            start,
            rest: text,
            line,
            scope,
            attributes: Vec::new(),
            value: String::new(),
        }
    }

    /// Adds the next record to the tree, and gives its index and name. In doubt, the tree, `rest` and
    /// `line` stay as they were, and the scanner is of no further use.
    pub fn record(&mut self, tree: &mut Tree<'_>) -> Option<(u32, NameId)> {
        let (rest, line, mark, size) = (self.rest, self.line, tree.mark(), tree.size());
        let depth = self.limits.xml_depth.saturating_sub(2).min(MOST_DEPTH);
        let edge = self
            .gap()
            .and_then(|()| self.element(self.start, ("", None), depth, tree));
        let is_small = (rest.len() - self.rest.len()) as u64 <= self.limits.value_size
            && (tree.size() - size) as u64 <= self.limits.object_size;
        if edge.is_none() || !is_small {
            (self.rest, self.line) = (rest, line);
            tree.rewind(mark);
        }
        edge.filter(|_| is_small).map(|edge| (mark.0, edge.name))
    }

    /// Reads an element that `state` allows. `outer` is its parent's prefix, with its colon, and namespace.
    fn element(
        &mut self,
        state: StateId,
        outer: (&'a str, Option<NamespaceId>),
        depth: u64,
        tree: &mut Tree<'_>,
    ) -> Option<&'a Edge> {
        self.rest = self.rest.strip_prefix('<').filter(|_| depth > 0)?;
        let (qname, outer_scope) = (self.name()?, self.scope.len());
        let is_empty = self.rest_of_tag()?;
        let declares = self
            .attributes
            .iter()
            .any(|(name, _)| name.starts_with("xmlns"));
        if declares {
            self.declare()?;
        }
        let (prefix, namespace) = match !declares
            && !outer.0.is_empty()
            && same(qname.as_bytes().get(..outer.0.len()), outer.0)
        {
            true => outer,
            false => self.resolve(qname)?,
        };
        let (local, checker) = (&qname.as_bytes()[prefix.len()..], self.checker);
        let edge = checker.states[state]
            .edges
            .iter()
            .find(|edge| Some(edge.namespace) == namespace && same(Some(local), &edge.local))?;
        let (shape, node) = (&checker.shapes[edge.kind], tree.open(edge.name, self.line));
        if shape.required > 0 || !self.attributes.is_empty() {
            self.add_attributes(shape, tree)?;
        }
        match (&shape.content, is_empty) {
            (Content::Unsupported, _) => return None,
            (Content::Value(simple), false) => self.value(simple, node, tree)?,
            (Content::Value(simple), true) => {
                simple.accepts("", "").then(|| tree.close(node, ""))?
            }
            (Content::Empty, _) => tree.close(node, ""),
            (Content::Elements(start), _) => {
                let mut state = *start;
                while !is_empty && self.gap().map(|()| !self.rest.starts_with("</"))? {
                    state = self
                        .element(state, (prefix, namespace), depth - 1, tree)?
                        .next;
                }
                checker.states[state]
                    .is_final
                    .then(|| tree.close(node, ""))?;
            }
        }
        if !is_empty {
            self.end_tag(qname)?;
        }
        self.scope.truncate(outer_scope);
        Some(edge)
    }

    /// Takes everything up to white space, `/`, `=` or `>`. It is a sound name if it equals a known one.
    fn name(&mut self) -> Option<&'a str> {
        let length = find(self.rest.as_bytes(), |word| {
            below(word, b'!') | equal(word, b'/') | equal(word, b'=') | equal(word, b'>')
        })?;
        let name;
        (name, self.rest) = self.rest.split_at_checked(length)?;
        Some(name)
    }

    /// Reads a start tag's attributes and its end. Tells whether it is an empty element's tag.
    fn rest_of_tag(&mut self) -> Option<bool> {
        self.attributes.clear();
        loop {
            let is_spaced = self.space();
            if let Some((rest, is_empty)) = self
                .rest
                .strip_prefix('>')
                .map(|rest| (rest, false))
                .or_else(|| Some((self.rest.strip_prefix("/>")?, true)))
            {
                self.rest = rest;
                return Some(is_empty);
            }
            let name = self.name().filter(|name| {
                is_spaced
                    && (self.attributes.len() as u64)
                        < self.limits.xml_attributes.min(MOST_ATTRIBUTES)
                    && self.attributes.iter().all(|(other, _)| other != name)
            })?;
            let [b'=', quote @ (b'"' | b'\''), inside @ ..] = self.rest.as_bytes() else {
                return None;
            };
            let length = inside.iter().position(|byte| {
                byte == quote || !matches!(byte, b' '..=b'%' | b'\''..=b';' | b'='..=b'~')
            })?;
            self.attributes.push((
                name,
                self.rest
                    .get(2..2 + length)
                    .filter(|_| inside[length] == *quote)?,
            ));
            self.rest = &self.rest[3 + length..];
        }
    }

    #[inline(always)]
    fn end_tag(&mut self, qname: &str) -> Option<()> {
        let rest = self
            .rest
            .strip_prefix("</")
            .filter(|rest| same(rest.as_bytes().get(..qname.len()), qname))?;
        self.rest = rest.get(qname.len()..)?;
        self.space();
        self.rest = self.rest.strip_prefix('>')?;
        Some(())
    }

    /// Puts the namespace declarations of the tag in hand in scope.
    fn declare(&mut self) -> Option<()> {
        for (name, uri) in self
            .attributes
            .iter()
            .filter(|(name, _)| name.starts_with("xmlns"))
        {
            let is_name = |prefix: &&str| {
                prefix.starts_with(|c: char| c.is_ascii_alphabetic())
                    && prefix
                        .bytes()
                        .all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte))
            };
            let prefix = if *name == "xmlns" {
                ""
            } else {
                name.strip_prefix("xmlns:")
                    .filter(is_name)
                    .filter(|prefix| !prefix.starts_with("xml"))?
            };
            // The namespaces of `xml` and `xmlns` are reserved.
            if uri.is_empty() || uri.contains("/XML/") || uri.contains("/xmlns") {
                return None;
            }
            self.scope
                .push((prefix, self.checker.namespaces.get(*uri).copied()));
        }
        Some(())
    }

    /// A name's prefix, with its colon, and its namespace.
    fn resolve(&self, qname: &'a str) -> Option<(&'a str, Option<NamespaceId>)> {
        let colon = qname
            .bytes()
            .position(|byte| byte == b':')
            .filter(|colon| *colon > 0);
        let (_, namespace) = self
            .scope
            .iter()
            .rev()
            .find(|(prefix, _)| same(qname.as_bytes().get(..colon.unwrap_or(0)), prefix))?;
        Some((&qname[..colon.map_or(0, |colon| colon + 1)], *namespace))
    }

    fn add_attributes(&self, shape: &Shape, tree: &mut Tree<'_>) -> Option<()> {
        for (prefix, uri) in self
            .attributes
            .iter()
            .filter_map(|(name, uri)| Some((name.strip_prefix("xmlns")?, uri)))
        {
            tree.binding(prefix.trim_start_matches(':'), uri);
        }
        let mut required = 0;
        for (name, value) in self
            .attributes
            .iter()
            .filter(|(name, _)| !name.starts_with("xmlns"))
        {
            let (index, attribute) = shape
                .attributes
                .iter()
                .enumerate()
                .find(|(_, attribute)| *attribute.local == **name)?;
            attribute
                .value
                .accepts(value, &collapse(value))
                .then(|| tree.attribute(attribute.name, value))?;
            required += usize::from(index < shape.required);
        }
        (required == shape.required).then_some(())
    }

    /// Reads an element's text up to its end tag.
    fn value(&mut self, simple: &Simple, node: u32, tree: &mut Tree<'_>) -> Option<()> {
        // Most values are printable ASCII without a space.
        let bytes = self.rest.as_bytes();
        let length = find(bytes, |word| {
            below(word, b'!')
                | (word & HIGH)
                | equal(word, b'<')
                | equal(word, b'&')
                | equal(word, b']')
        })?;
        if bytes[length..].starts_with(b"</") {
            let value;
            (value, self.rest) = self.rest.split_at_checked(length)?;
            return simple
                .accepts(value, value)
                .then(|| tree.close(node, value));
        }
        let before = self.rest;
        self.value.clear();
        while !self.rest.starts_with("</") {
            let (text, rest) =
                self.rest
                    .split_at(memchr::memchr3(b'<', b'&', b']', self.rest.as_bytes())?);
            self.value += text;
            self.rest = match rest.as_bytes() {
                [b'<', b'/', ..] => rest,
                [b'&', ..] => {
                    let (name, rest) = rest[1..]
                        .split_at_checked(rest.bytes().take(12).position(|byte| byte == b';')?)?;
                    self.value.push(reference(name.strip_suffix(';')?)?);
                    rest
                }
                [b']', ..] => rest
                    .strip_prefix(']')
                    .filter(|rest| !rest.starts_with("]>"))
                    .inspect(|_| self.value.push(']'))?,
                _ => {
                    let (text, rest) = rest.strip_prefix("<![CDATA[")?.split_once("]]>")?;
                    self.value += text;
                    rest
                }
            };
        }
        self.passed(&before[..before.len() - self.rest.len()])?;
        let token = collapse(&self.value);
        simple
            .accepts(&self.value, &token)
            .then(|| tree.close(node, &token))
    }

    /// Skips white space and comments.
    fn gap(&mut self) -> Option<()> {
        self.space();
        while let Some(inside) = self.rest.strip_prefix("<!--") {
            let (comment, rest) = inside.split_once("--")?;
            self.rest = rest.strip_prefix('>')?;
            self.passed(comment)?;
            self.space();
        }
        Some(())
    }

    /// Skips white space, and tells whether there was any.
    #[inline(always)]
    fn space(&mut self) -> bool {
        let mut length = 0;
        while let Some(byte @ (b' ' | b'\t' | b'\r' | b'\n')) = self.rest.as_bytes().get(length) {
            self.line += u64::from(*byte == b'\n');
            length += 1;
        }
        self.rest = &self.rest[length..];
        length > 0
    }

    /// Checks the characters of a text, and counts its lines.
    fn passed(&mut self, text: &str) -> Option<()> {
        if !text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
            text.chars().all(is_character).then_some(())?;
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
        _ => name.strip_prefix("#x").map_or_else(
            || numbered(name.strip_prefix('#')?, 10),
            |digits| numbered(digits, 16),
        ),
    }
}

#[inline(always)]
fn same(bytes: Option<&[u8]>, text: &str) -> bool {
    let Some(bytes) = bytes.filter(|bytes| bytes.len() == text.len()) else {
        return false;
    };
    // Two words from either end cover most names, without a call to memcmp.
    fn ends<const N: usize>(bytes: &[u8]) -> (Option<&[u8; N]>, Option<&[u8; N]>) {
        (bytes.first_chunk(), bytes.last_chunk())
    }
    match bytes.len() {
        0 => true,
        2..4 => ends::<2>(bytes) == ends(text.as_bytes()),
        4..8 => ends::<4>(bytes) == ends(text.as_bytes()),
        8..16 => ends::<8>(bytes) == ends(text.as_bytes()),
        16..=32 => ends::<16>(bytes) == ends(text.as_bytes()),
        _ => bytes == text.as_bytes(),
    }
}

const LOW: u64 = u64::from_le_bytes([0x01; 8]);
const HIGH: u64 = u64::from_le_bytes([0x80; 8]);

/// The place of the first byte that `test` marks. Names and values are too short for `memchr` to
/// pay, so this looks at eight bytes at a time in an ordinary register.
fn find(bytes: &[u8], test: impl Fn(u64) -> u64) -> Option<usize> {
    bytes
        .as_chunks::<8>()
        .0
        .iter()
        .enumerate()
        .find_map(|(index, word)| {
            let marks = test(u64::from_le_bytes(*word));
            (marks != 0).then(|| index * 8 + marks.trailing_zeros() as usize / 8)
        })
}

/// Sets the high bit of the first byte that is less than `bound`, and of none before it.
fn below(word: u64, bound: u8) -> u64 {
    word.wrapping_sub(LOW * u64::from(bound)) & !word & HIGH
}

fn equal(word: u64, byte: u8) -> u64 {
    below(word ^ (LOW * u64::from(byte)), 1)
}
