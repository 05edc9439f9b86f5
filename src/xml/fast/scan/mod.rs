//! Reads records straight from UTF-8 text into a tree, for as long as each is certainly well-formed
//! and valid.
//!
//! Every function here gives `None` for doubt, which includes reaching the end of the text.

mod tags;
mod text;

use self::tags::TagEnd;
use super::words::same;
use super::{Checker, Content, Edge, NamespaceId, Shape, StateId};
use crate::support::limits::Limits;
use crate::xml::names::NameId;
use crate::xml::piece::RECORD_DEPTH;
use crate::xml::source::Position;
use crate::xml::tree::{NodeIndex, Tree};
use crate::xml::{Binding, collapse};

/// This keeps the recursion shallow, whatever the limit on depth is.
const MAX_DEPTH: u64 = 30;

pub(in crate::xml) struct Scanner<'a> {
    checker: &'a Checker,
    limits: &'a Limits,
    /// The state that says which records may come.
    start: StateId,
    /// The text that is left.
    rest: &'a str,
    /// The line that `rest` starts on.
    line: u64,
    /// The offset at which `rest` ends.
    end: u64,
    /// The prefixes in scope, without their colons, innermost last.
    scope: Vec<Prefix<'a>>,
    /// The attributes of the current start tag.
    attributes: Vec<RawAttribute<'a>>,
    /// The buffer for a value that is not in the text in one piece.
    value: String,
}

/// A record that has been added to the tree.
pub(in crate::xml) struct ScannedRecord {
    pub element: NodeIndex,
    pub name: NameId,
}

#[derive(Clone, Copy, Default)]
struct Prefix<'a> {
    text: &'a str,
    /// `None` if the schemas have no element in the namespace that it is bound to.
    namespace: Option<NamespaceId>,
}

/// An attribute or a namespace declaration, as written.
#[derive(Clone, Copy)]
struct RawAttribute<'a> {
    name: &'a str,
    value: &'a str,
}

impl RawAttribute<'_> {
    fn is_declaration(&self) -> bool {
        self.name.starts_with("xmlns")
    }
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
        // Until a default namespace is declared, a name without a prefix has none.
        let scope = std::iter::once(prefix("", "")).chain(declared).collect();
        Self {
            checker,
            limits,
            start,
            rest: text,
            line: position.line,
            end: position.offset + text.len() as u64,
            scope,
            attributes: Vec::new(),
            value: String::new(),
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

    /// Adds the next record to the tree. In doubt, the tree, `rest` and `line` stay as they were,
    /// and the scanner is of no further use.
    pub fn record(&mut self, tree: &mut Tree<'_>) -> Option<ScannedRecord> {
        let rest = self.rest;
        let line = self.line;
        let mark = tree.mark();
        let size = tree.size();
        let depth_left = self.limits.xml_depth.saturating_sub(RECORD_DEPTH as u64);
        if self.skip_gap().is_some()
            && let Some(edge) = self.element(
                self.start,
                Prefix::default(),
                depth_left.min(MAX_DEPTH),
                tree,
            )
            && (rest.len() - self.rest.len()) as u64 <= self.limits.value_size
            && (tree.size() - size) as u64 <= self.limits.object_size
        {
            return Some(ScannedRecord {
                element: mark.next_node,
                name: edge.name,
            });
        }
        self.rest = rest;
        self.line = line;
        tree.rewind(mark);
        None
    }

    /// Reads an element that `state` allows. `outer` is its parent's prefix, with the colon.
    fn element(
        &mut self,
        state: StateId,
        outer: Prefix<'a>,
        depth_left: u64,
        tree: &mut Tree<'_>,
    ) -> Option<&'a Edge> {
        if depth_left == 0 {
            return None;
        }
        self.rest = self.rest.strip_prefix('<')?;
        let qname = self.name()?;
        let outer_scope = self.scope.len();
        let is_empty = self.rest_of_tag()? == TagEnd::Empty;
        let declares = self.attributes.iter().any(RawAttribute::is_declaration);
        if declares {
            self.declare()?;
        }
        // Most elements have their parent's prefix, which needs no search.
        let has_outer_prefix = !declares
            && !outer.text.is_empty()
            && same(qname.as_bytes().get(..outer.text.len()), outer.text);
        let prefix = if has_outer_prefix {
            outer
        } else {
            self.resolve(qname)?
        };
        let local = &qname.as_bytes()[prefix.text.len()..];
        let checker = self.checker;
        let edge = checker.states[state].edges.iter().find(|edge| {
            Some(edge.namespace) == prefix.namespace && same(Some(local), &edge.local)
        })?;

        let shape = &checker.shapes[edge.type_id];
        // Like libxml2, this places an element before the `>` or `/>` of its start tag.
        let mut position = self.position();
        position.offset -= 1 + u64::from(is_empty);
        let node = tree.open(edge.name, position);
        if shape.required > 0 || !self.attributes.is_empty() {
            self.add_attributes(shape, tree)?;
        }
        match &shape.content {
            Content::Unsupported => return None,
            Content::Value(simple) if is_empty => {
                certain(simple.accepts("", ""))?;
                tree.close(node, "");
            }
            Content::Value(simple) => self.value(simple, node, tree)?,
            Content::Empty => tree.close(node, ""),
            Content::Elements(start) => {
                let mut state = *start;
                while !is_empty && self.has_next_child()? {
                    state = self.element(state, prefix, depth_left - 1, tree)?.next;
                }
                certain(checker.states[state].is_final)?;
                tree.close(node, "");
            }
        }
        if !is_empty {
            self.end_tag(qname)?;
        }
        self.scope.truncate(outer_scope);
        Some(edge)
    }

    /// Skips to the next tag, and tells whether that is not an end tag.
    #[inline(always)]
    fn has_next_child(&mut self) -> Option<bool> {
        self.skip_gap()?;
        Some(!self.rest.starts_with("</"))
    }

    /// Adds the current tag's bindings to the tree, and then its attributes.
    fn add_attributes(&self, shape: &Shape, tree: &mut Tree<'_>) -> Option<()> {
        for raw in &self.attributes {
            if let Some(prefix) = raw.name.strip_prefix("xmlns") {
                tree.binding(prefix.trim_start_matches(':'), raw.value);
            }
        }
        let mut required = 0;
        for raw in self.attributes.iter().filter(|raw| !raw.is_declaration()) {
            let index = shape
                .attributes
                .iter()
                .position(|attribute| *attribute.local == *raw.name)?;
            let attribute = &shape.attributes[index];
            certain(attribute.value.accepts(raw.value, &collapse(raw.value)))?;
            tree.attribute(attribute.name, raw.value);
            required += usize::from(index < shape.required);
        }
        certain(required == shape.required)
    }
}

/// Doubt, unless the condition holds.
#[inline(always)]
fn certain(condition: bool) -> Option<()> {
    condition.then_some(())
}
