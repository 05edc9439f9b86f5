//! Reads records straight from UTF-8 text into a tree, for as long as each is certainly well-formed,
//! and valid but for some values.
//!
//! Every function here gives `None` for doubt, which includes reaching the end of the text.

mod recent;
mod start_tag;
mod tags;
mod text;

use self::recent::{Place, RecentTags, ScopeId};
use self::start_tag::ElementStart;
use self::tags::{Prefix, TagEnd};
use super::{Checker, Content, Edge, Shape, StateId};
use crate::support::limits::Limits;
use crate::xml::names::NameId;
use crate::xml::piece::RECORD_DEPTH;
use crate::xml::source::Position;
use crate::xml::tree::{NodeIndex, Tree};
use crate::xml::{Binding, XSI};

/// This keeps the recursion shallow, whatever the limit on depth is.
const MAX_DEPTH: u64 = 30;
/// The prefixes that are in scope around the records.
const OUTER_SCOPE: ScopeId = 0;

pub(in crate::xml) struct Scanner<'a> {
    checker: &'a Checker,
    limits: &'a Limits,
    /// The state that says which records may come.
    start: StateId,
    text: &'a str,
    /// The end of `text` that is left to read.
    rest: &'a [u8],
    /// The line that `rest` starts on.
    line: u64,
    /// The offset at which `text` ends.
    end: u64,
    /// The prefixes in scope, innermost last.
    prefixes: Vec<Prefix<'a>>,
    /// The highest number that a scope has been given.
    last_scope: ScopeId,
    recent: RecentTags<'a>,
    /// The buffer for a value that is not in the text in one piece.
    value: String,
    doubts: Vec<Doubt>,
}

/// A part of an element that may be invalid, although the element stands where it may.
pub(in crate::xml) struct Doubt {
    pub element: NodeIndex,
    pub position: Position,
    pub type_name: NameId,
    pub part: Doubted,
}

pub(in crate::xml) enum Doubted {
    /// The value of one of its attributes.
    Attributes,
    /// Its text, which is not collapsed.
    Value(String),
}

/// An element that has been added to the tree.
#[derive(Clone, Copy)]
struct Opened<'a> {
    node: NodeIndex,
    position: Position,
    shape: &'a Shape,
}

impl<'a> Scanner<'a> {
    /// `text` stands between the children of an element whose content is at `start`, with
    /// `bindings` in scope.
    pub fn new(
        checker: &'a Checker,
        limits: &'a Limits,
        start: StateId,
        bindings: &'a [Binding],
        text: &'a str,
        position: Position,
    ) -> Self {
        let prefix = |text: &'a str, uri: &str| Prefix {
            text,
            namespace: checker.namespaces.get(uri).copied(),
        };
        let declared = bindings
            .iter()
            .map(|binding| prefix(&binding.prefix, &binding.uri));
        Self {
            checker,
            limits,
            start,
            text,
            rest: text.as_bytes(),
            line: position.line,
            end: position.offset + text.len() as u64,
            // Until a default namespace is declared, a name without a prefix has none.
            prefixes: std::iter::once(prefix("", "")).chain(declared).collect(),
            last_scope: OUTER_SCOPE,
            recent: RecentTags::new(),
            value: String::new(),
            doubts: Vec::new(),
        }
    }

    /// Where the text that is left starts.
    #[inline(always)]
    pub fn position(&self) -> Position {
        Position {
            line: self.line,
            offset: self.end - self.rest.len() as u64,
        }
    }

    /// Adds the next record to the tree, and gives its name. In doubt, part of it may have been
    /// added, and the scanner is of no further use.
    pub fn record(&mut self, tree: &mut Tree<'_>) -> Option<NameId> {
        let length_before = self.rest.len();
        let depth_left = self.limits.xml_depth.saturating_sub(RECORD_DEPTH as u64);
        self.doubts.clear();
        let place = Place {
            state: self.start,
            scope: OUTER_SCOPE,
        };
        let tag = match self.recent.find(place, self.rest) {
            Some(tag) => tag,
            None => self.learn_start_tag(place)?,
        };
        let edge = self.element(place, tag, depth_left.min(MAX_DEPTH), tree)?;
        certain((length_before - self.rest.len()) as u64 <= self.limits.value_size)?;
        Some(edge.name)
    }

    /// What libxml2 must judge of the last record, in document order.
    pub fn doubts(&self) -> &[Doubt] {
        &self.doubts
    }

    /// Reads the children of an element, up to its end tag. The first of them is at `place`.
    fn children(&mut self, mut place: Place, depth_left: u64, tree: &mut Tree<'_>) -> Option<()> {
        loop {
            let tag = match self.recent.find(place, self.rest) {
                Some(tag) => tag,
                None if self.skip_to_end_tag() => break,
                None => self.learn_start_tag(place)?,
            };
            place.state = self.element(place, tag, depth_left, tree)?.next;
        }
        certain(self.checker.states[place.state].is_final)
    }

    /// Adds the next start tag to the recent ones, and gives its index there.
    fn learn_start_tag(&mut self, place: Place) -> Option<usize> {
        let tag = self.peek_start_tag(place)?;
        Some(self.recent.add(tag))
    }

    /// Reads the element that starts with one of the recent tags.
    #[inline(always)]
    fn element(
        &mut self,
        place: Place,
        tag: usize,
        depth_left: u64,
        tree: &mut Tree<'_>,
    ) -> Option<&'a Edge> {
        let depth_left = depth_left.checked_sub(1)?;
        let outer_prefixes = self.prefixes.len();
        let (start, opened) = self.open(place, tag, tree)?;
        match (&start.shape.content, start.end) {
            (Content::Value(simple), TagEnd::Open) => self.value(simple, opened, tree)?,
            (Content::Value(simple), TagEnd::Empty) => {
                if !simple.accepts("", "") {
                    self.doubt_value(opened, "")?;
                }
                tree.close(opened.node, "");
            }
            (&Content::Elements(state), TagEnd::Open) => {
                let scope = start.scope;
                self.children(Place { state, scope }, depth_left, tree)?;
                tree.close(opened.node, "");
            }
            (&Content::Elements(state), TagEnd::Empty) => {
                certain(self.checker.states[state].is_final)?;
                tree.close(opened.node, "");
            }
            (Content::Empty, _) => tree.close(opened.node, ""),
            (Content::Unsupported, _) => return None,
        }
        if start.end == TagEnd::Open {
            self.end_tag(start.qname)?;
        }
        self.prefixes.truncate(outer_prefixes);
        Some(start.edge)
    }

    /// Skips one of the recent tags, and adds its element to the tree.
    #[inline(always)]
    fn open(
        &mut self,
        place: Place,
        tag: usize,
        tree: &mut Tree<'_>,
    ) -> Option<(ElementStart<'a>, Opened<'a>)> {
        let tag = self.recent.get(place, tag);
        let start = tag.element;
        self.rest = &self.rest[tag.markup.len()..];
        self.line += tag.line_ends;
        // Like libxml2, this places an element before the `>` or `/>` of its start tag.
        let mut position = self.position();
        position.offset -= 1 + u64::from(start.end == TagEnd::Empty);
        let opened = Opened {
            node: tree.open(start.edge.name, position),
            position,
            shape: start.shape,
        };
        for declaration in &tag.declarations {
            tree.binding(declaration.prefix.text, declaration.uri);
            self.prefixes.push(declaration.prefix);
        }
        for attribute in &tag.attributes {
            let name = attribute.name.unwrap_or_else(|| tree.name(XSI, "type"));
            tree.attribute(name, attribute.value);
        }
        if tag.has_doubted_attribute {
            self.doubt(opened, Doubted::Attributes)?;
        }
        Some((start, opened))
    }

    #[cold]
    fn doubt_value(&mut self, element: Opened<'_>, value: &str) -> Option<()> {
        // A parser changes the line ends that are written out, and keeps those of references.
        certain(!value.contains('\r'))?;
        self.doubt(element, Doubted::Value(value.to_owned()))
    }

    #[cold]
    fn doubt(&mut self, element: Opened<'_>, part: Doubted) -> Option<()> {
        self.doubts.push(Doubt {
            element: element.node,
            position: element.position,
            type_name: element.shape.name?,
            part,
        });
        Some(())
    }

    /// Skips `markup`, and tells whether it was there.
    #[inline(always)]
    fn skip(&mut self, markup: &str) -> bool {
        let rest = self.rest.strip_prefix(markup.as_bytes());
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    /// Takes the next bytes, if they are whole characters.
    #[inline(always)]
    fn take(&mut self, length: usize) -> Option<&'a str> {
        let start = self.text.len() - self.rest.len();
        self.rest = self.rest.get(length..)?;
        self.text.get(start..start + length)
    }
}

/// Doubt, unless the condition holds.
#[inline(always)]
fn certain(condition: bool) -> Option<()> {
    condition.then_some(())
}
