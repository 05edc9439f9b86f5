//! A few elements of a document, held flat so that reading them allocates nothing per node.

use std::borrow::Cow;

use super::collapse;
use super::names::{Name, NameId, Names};

#[derive(Debug, Clone, Copy, PartialEq)]
enum Kind {
    Element,
    Attribute,
    /// A namespace declaration: the local name is its prefix, the text its URI.
    Binding,
}

#[derive(Debug, Clone, Copy)]
struct Node {
    kind: Kind,
    name: NameId,
    /// The index after the last node inside this one.
    end: u32,
    text: (u32, u32),
    line: u64,
}

/// Nodes in document order. Names that the schemas know keep the schemas' numbers.
#[derive(Debug)]
pub(super) struct Tree<'s> {
    known: &'s Names,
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
    pub fn split_before(&mut self, open: &mut [u32]) -> Self {
        let first = open
            .first()
            .map_or(self.nodes.len(), |first| *first as usize);
        if first == 0 {
            return Self::new(self.known);
        }
        let old = std::mem::replace(self, Self::new(self.known));
        self.nodes.reserve(old.nodes.len().min(1 << 14) * 5 / 4);
        self.text.reserve(old.text.len().min(1 << 18) * 5 / 4);
        for node in &old.nodes[first..] {
            let name = old.name_of(node);
            let name = self.name(&name.namespace, &name.local);
            let index = self.push(node.kind, name, old.text_of(node), node.line);
            self.nodes[index as usize].end = node.end - first as u32;
        }
        open.iter_mut().for_each(|index| *index -= first as u32);
        old
    }

    /// The index of the next node, and the length of the text.
    pub fn mark(&self) -> (u32, usize) {
        (self.nodes.len() as u32, self.text.len())
    }

    /// Forgets what was added since a mark.
    pub fn rewind(&mut self, mark: (u32, usize)) {
        self.nodes.truncate(mark.0 as usize);
        self.text.truncate(mark.1);
    }

    /// The memory in use, roughly. Offsets are 32 bits wide, so callers keep this under 4 GiB.
    pub fn size(&self) -> usize {
        self.nodes.len() * size_of::<Node>() + self.text.len() + self.other.len() as usize * 256
    }

    pub fn name(&mut self, namespace: &str, local: &str) -> NameId {
        (self.known.find(namespace, local))
            .unwrap_or_else(|| self.known.len() + self.other.intern(namespace, local))
    }

    /// Starts an element. Its bindings and attributes come next, then its children.
    pub fn open(&mut self, name: NameId, line: u64) -> u32 {
        self.push(Kind::Element, name, "", line)
    }

    pub fn attribute(&mut self, name: NameId, value: &str) {
        self.push(Kind::Attribute, name, value, 0);
    }

    pub fn binding(&mut self, prefix: &str, uri: &str) {
        let name = self.name("", prefix);
        self.push(Kind::Binding, name, uri, 0);
    }

    /// Ends an element, whose text must be collapsed already.
    pub fn close(&mut self, element: u32, text: &str) {
        let (end, text) = (self.nodes.len() as u32, self.store(text));
        let node = &mut self.nodes[element as usize];
        (node.end, node.text) = (end, text);
    }

    pub fn element(&self, index: u32) -> Element<'_> {
        Element { tree: self, index }
    }

    fn push(&mut self, kind: Kind, name: NameId, text: &str, line: u64) -> u32 {
        let (index, text) = (self.nodes.len() as u32, self.store(text));
        self.nodes.push(Node {
            kind,
            name,
            end: index + 1,
            text,
            line,
        });
        index
    }

    fn store(&mut self, text: &str) -> (u32, u32) {
        let start = self.text.len() as u32;
        self.text.push_str(text);
        (start, self.text.len() as u32)
    }

    fn name_of(&self, node: &Node) -> &Name {
        match node.name.checked_sub(self.known.len()) {
            Some(id) => self.other.get(id),
            None => self.known.get(node.name),
        }
    }

    fn text_of(&self, node: &Node) -> &str {
        &self.text[node.text.0 as usize..node.text.1 as usize]
    }
}

/// An element with its attributes and descendants.
#[derive(Clone, Copy)]
pub(crate) struct Element<'t> {
    tree: &'t Tree<'t>,
    index: u32,
}

impl<'t> Element<'t> {
    pub fn namespace(self) -> &'t str {
        &self.tree.name_of(self.node()).namespace
    }

    pub fn local(self) -> &'t str {
        &self.tree.name_of(self.node()).local
    }

    pub fn is(self, namespace: &str, local: &str) -> bool {
        self.local() == local && self.namespace() == namespace
    }

    /// The line on which the start tag ends.
    pub fn line(self) -> u64 {
        self.node().line
    }

    /// The collapsed text of an element without children.
    pub fn text(self) -> &'t str {
        self.tree.text_of(self.node())
    }

    /// An unqualified attribute, as written.
    pub fn raw_attribute(self, local: &str) -> Option<&'t str> {
        self.attributes()
            .find(|(name, _)| *name == local)
            .map(|(_, value)| value)
    }

    /// An unqualified attribute, collapsed.
    pub fn attribute(self, local: &str) -> Option<Cow<'t, str>> {
        self.raw_attribute(local).map(collapse)
    }

    /// The unqualified attributes, as written.
    pub fn attributes(self) -> impl Iterator<Item = (&'t str, &'t str)> {
        self.own(Kind::Attribute)
            .filter(|(name, _)| name.namespace.is_empty())
            .map(|(name, value)| (&*name.local, value))
    }

    /// The qualified attributes, each with its value as written.
    pub fn qualified_attributes(self) -> impl Iterator<Item = (&'t Name, &'t str)> {
        self.own(Kind::Attribute)
            .filter(|(name, _)| !name.namespace.is_empty())
    }

    /// The prefixes that this element declares, each with its namespace.
    pub fn bindings(self) -> impl Iterator<Item = (&'t str, &'t str)> {
        self.own(Kind::Binding)
            .map(|(prefix, uri)| (&*prefix.local, uri))
    }

    pub fn children(self) -> impl Iterator<Item = Element<'t>> {
        let (tree, end, mut next) = (self.tree, self.node().end, self.index + 1);
        std::iter::from_fn(move || {
            while next < end {
                let (index, node) = (next, &tree.nodes[next as usize]);
                next = node.end;
                if node.kind == Kind::Element {
                    return Some(Element { tree, index });
                }
            }
            None
        })
    }

    /// The first child with this local name.
    pub fn child(self, local: &str) -> Option<Element<'t>> {
        self.children().find(|child| child.local() == local)
    }

    /// Writes the names of this element, its descendants and their attributes, without any text.
    pub fn outline(self, out: &mut Vec<u8>) {
        out.clear();
        let nodes = &self.tree.nodes[self.index as usize..self.node().end as usize];
        for node in nodes {
            // Names that no schema knows have no lasting number, and nothing asks for them.
            let name = match node.kind {
                Kind::Element => node.name.min(self.tree.known.len()),
                Kind::Attribute => node.name.min(self.tree.known.len()) | Outline::ATTRIBUTE,
                Kind::Binding => Outline::ATTRIBUTE | self.tree.known.len(),
            };
            out.extend_from_slice(
                &(u64::from(name) << 32 | u64::from(node.end - self.index)).to_le_bytes(),
            );
        }
    }

    fn node(self) -> &'t Node {
        &self.tree.nodes[self.index as usize]
    }

    fn own(self, kind: Kind) -> impl Iterator<Item = (&'t Name, &'t str)> {
        let tree = self.tree;
        (tree.nodes[self.index as usize + 1..].iter())
            .take_while(|node| node.kind != Kind::Element)
            .filter(move |node| node.kind == kind)
            .map(move |node| (tree.name_of(node), tree.text_of(node)))
    }
}

/// A node in what `Element::outline` wrote.
#[derive(Clone, Copy)]
pub(crate) struct Outline<'a> {
    known: &'a Names,
    nodes: &'a [[u8; 8]],
    index: usize,
}

impl<'a> Outline<'a> {
    const ATTRIBUTE: NameId = 1 << 31;

    pub(super) fn new(known: &'a Names, bytes: &'a [u8]) -> Self {
        Self {
            known,
            nodes: bytes.as_chunks().0,
            index: 0,
        }
    }

    /// The namespace and local name, both empty if no schema knows them.
    pub fn name(self) -> (&'a str, &'a str) {
        let name = Some(self.fields().0 & !Self::ATTRIBUTE).filter(|name| *name < self.known.len());
        name.map(|name| self.known.get(name))
            .map_or(("", ""), |name| (&name.namespace, &name.local))
    }

    /// Its number in document order.
    pub fn position(self) -> usize {
        self.index
    }

    pub fn is_attribute(self) -> bool {
        self.fields().0 & Self::ATTRIBUTE != 0
    }

    /// The attributes and child elements.
    pub fn children(self) -> impl Iterator<Item = Self> {
        let at = move |index: usize| (index < self.fields().1).then_some(Self { index, ..self });
        std::iter::successors(at(self.index + 1), move |child| at(child.fields().1))
    }

    fn fields(self) -> (NameId, usize) {
        let node = u64::from_le_bytes(self.nodes[self.index]);
        ((node >> 32) as NameId, node as u32 as usize)
    }
}
