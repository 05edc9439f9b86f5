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
        Self { known, other: Names::default(), nodes: Vec::new(), text: String::new() }
    }

    /// Forgets every node before the first of the `open` elements, whose indexes are updated.
    pub fn drop_before(&mut self, open: &mut [u32]) {
        let first = open.first().map_or(self.nodes.len(), |first| *first as usize);
        if first == 0 {
            return;
        }
        let old = std::mem::replace(self, Self::new(self.known));
        for node in &old.nodes[first..] {
            let name = old.name_of(node);
            let name = self.name(&name.namespace, &name.local);
            let index = self.push(node.kind, name, old.text_of(node), node.line);
            self.nodes[index as usize].end = node.end - first as u32;
        }
        open.iter_mut().for_each(|index| *index -= first as u32);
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
        self.nodes.push(Node { kind, name, end: index + 1, text, line });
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
        let found =
            self.own(Kind::Attribute).find(|(name, _)| *name.local == *local && name.namespace.is_empty());
        found.map(|(_, value)| value)
    }

    /// An unqualified attribute, collapsed.
    pub fn attribute(self, local: &str) -> Option<Cow<'t, str>> {
        self.raw_attribute(local).map(collapse)
    }

    /// The prefixes that this element declares, each with its namespace.
    pub fn bindings(self) -> impl Iterator<Item = (&'t str, &'t str)> {
        self.own(Kind::Binding).map(|(prefix, uri)| (&*prefix.local, uri))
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
