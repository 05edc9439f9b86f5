//! A few elements of a document, held flat so that reading them allocates nothing per node.

mod element;

pub(crate) use element::Element;

use super::names::{Name, NameId, Names};
use super::source::Position;

/// The place of a node in its tree.
pub(super) type NodeIndex = u32;

/// About how many bytes a name takes that the schemas do not know.
const UNKNOWN_NAME_SIZE: usize = 256;
/// A new tree reserves a quarter more than the last one used, counting at most this much of that.
const MAX_RESERVED_NODES: usize = 1 << 14;
const MAX_RESERVED_TEXT: usize = 1 << 18;

#[derive(Debug, Clone, Copy, PartialEq)]
enum NodeKind {
    Element,
    Attribute,
    /// A namespace declaration: the local name is its prefix, the text its URI.
    Binding,
}

#[derive(Debug, Clone, Copy)]
struct Node {
    kind: NodeKind,
    name: NameId,
    /// The index after the last node inside this one.
    end: NodeIndex,
    text: Span,
    line: u64,
    /// The lower half of an element's offset in the document, which fits in the node's padding.
    offset: u32,
}

/// A range of a tree's text.
#[derive(Debug, Clone, Copy)]
struct Span {
    start: u32,
    end: u32,
}

/// How far a tree had grown at some time.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    /// The index that the next node gets.
    pub next_node: NodeIndex,
    text_length: usize,
}

/// Nodes in document order. Names that the schemas know keep the schemas' numbers.
#[derive(Debug)]
pub(super) struct Tree<'s> {
    known: &'s Names,
    /// The names that the schemas lack. Their numbers follow those of the known ones.
    other: Names,
    nodes: Vec<Node>,
    text: String,
}

impl<'s> Tree<'s> {
    pub fn new(known: &'s Names) -> Self {
        Self {
            known,
            other: Names::default(),
            nodes: Vec::new(),
            text: String::new(),
        }
    }

    /// Gives away every node before the first of the `open` elements, whose indexes are updated.
    pub fn split_before(&mut self, open: &mut [NodeIndex]) -> Self {
        let first = open
            .first()
            .map_or(self.nodes.len(), |first| *first as usize);
        if first == 0 {
            return Self::new(self.known);
        }
        let old = std::mem::replace(self, Self::new(self.known));
        self.nodes
            .reserve(old.nodes.len().min(MAX_RESERVED_NODES) * 5 / 4);
        self.text
            .reserve(old.text.len().min(MAX_RESERVED_TEXT) * 5 / 4);
        for node in &old.nodes[first..] {
            let name = old.name_of(node);
            let name = self.name(&name.namespace, &name.local);
            let index = self.push(node.kind, name, old.text_of(node), Position::default());
            let copy = &mut self.nodes[index as usize];
            copy.end = node.end - first as u32;
            copy.line = node.line;
            copy.offset = node.offset;
        }
        for index in open {
            *index -= first as u32;
        }
        old
    }

    pub fn mark(&self) -> Mark {
        Mark {
            next_node: self.nodes.len() as NodeIndex,
            text_length: self.text.len(),
        }
    }

    /// Forgets what was added since a mark.
    pub fn rewind(&mut self, mark: Mark) {
        self.nodes.truncate(mark.next_node as usize);
        self.text.truncate(mark.text_length);
    }

    /// The memory in use, roughly. Offsets are 32 bits wide, so callers keep this under 4 GiB.
    pub fn size(&self) -> usize {
        self.nodes.len() * size_of::<Node>()
            + self.text.len()
            + self.other.len() as usize * UNKNOWN_NAME_SIZE
    }

    /// The number of a name in this tree.
    pub fn name(&mut self, namespace: &str, local: &str) -> NameId {
        match self.known.find(namespace, local) {
            Some(id) => id,
            None => self.known.len() + self.other.intern(namespace, local),
        }
    }

    /// Starts an element. Its bindings and attributes come next, then its children.
    #[inline(always)]
    pub fn open(&mut self, name: NameId, position: Position) -> NodeIndex {
        self.push(NodeKind::Element, name, "", position)
    }

    #[inline]
    pub fn attribute(&mut self, name: NameId, value: &str) {
        self.push(NodeKind::Attribute, name, value, Position::default());
    }

    pub fn binding(&mut self, prefix: &str, uri: &str) {
        let name = self.name("", prefix);
        self.push(NodeKind::Binding, name, uri, Position::default());
    }

    /// Ends an element, whose text must be collapsed already.
    #[inline(always)]
    pub fn close(&mut self, element: NodeIndex, text: &str) {
        let end = self.nodes.len() as NodeIndex;
        let text = self.store(text);
        let node = &mut self.nodes[element as usize];
        node.end = end;
        node.text = text;
    }

    pub fn element(&self, index: NodeIndex) -> Element<'_> {
        Element { tree: self, index }
    }

    #[inline(always)]
    fn push(&mut self, kind: NodeKind, name: NameId, text: &str, position: Position) -> NodeIndex {
        let index = self.nodes.len() as NodeIndex;
        let text = self.store(text);
        self.nodes.push(Node {
            kind,
            name,
            end: index + 1,
            text,
            line: position.line,
            offset: position.offset as u32,
        });
        index
    }

    #[inline(always)]
    fn store(&mut self, text: &str) -> Span {
        let start = self.text.len() as u32;
        if !text.is_empty() {
            self.text.push_str(text);
        }
        let end = self.text.len() as u32;
        Span { start, end }
    }

    #[inline]
    fn name_of(&self, node: &Node) -> &Name {
        match node.name.checked_sub(self.known.len()) {
            Some(id) => self.other.get(id),
            None => self.known.get(node.name),
        }
    }

    #[inline]
    fn text_of(&self, node: &Node) -> &str {
        let Span { start, end } = node.text;
        self.text
            .get(start as usize..end as usize)
            .unwrap_or_default()
    }
}
