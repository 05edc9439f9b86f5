//! A view of one element of a tree.

use std::borrow::Cow;

use super::{Node, NodeIndex, NodeKind, Tree};
use crate::xml::collapse;
use crate::xml::names::Name;
use crate::xml::outline::{Entry, OutlineWriter};

/// An element with its attributes and descendants.
#[derive(Clone, Copy)]
pub(crate) struct Element<'t> {
    pub(super) tree: &'t Tree<'t>,
    pub(super) index: NodeIndex,
}

impl<'t> Element<'t> {
    #[inline]
    pub fn namespace(self) -> &'t str {
        &self.tree.name_of(self.node()).namespace
    }

    #[inline]
    pub fn local(self) -> &'t str {
        &self.tree.name_of(self.node()).local
    }

    pub fn is(self, namespace: &str, local: &str) -> bool {
        self.local() == local && self.namespace() == namespace
    }

    /// Whether it is in a namespace. That is quickest with one from `Schema::namespace`.
    #[inline(always)]
    pub fn is_in(self, namespace: &str) -> bool {
        let own = self.namespace();
        std::ptr::eq(own, namespace) || own == namespace
    }

    /// The line on which the start tag ends.
    #[inline]
    pub fn line(self) -> u64 {
        self.node().line
    }

    /// The offset at which the start tag ends, given one that is less than 4 GiB later.
    pub(in crate::xml) fn offset(self, later: u64) -> u64 {
        let distance = (later as u32).wrapping_sub(self.node().offset);
        later.saturating_sub(u64::from(distance))
    }

    /// A number by which `with_index` finds it again.
    pub fn index(self) -> u32 {
        self.index
    }

    /// The element of the same piece that has this index.
    pub fn with_index(self, index: u32) -> Self {
        Self { index, ..self }
    }

    /// The collapsed text of an element without children.
    #[inline]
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
        self.own(NodeKind::Attribute)
            .filter(|(name, _)| name.namespace.is_empty())
            .map(|(name, value)| (&*name.local, value))
    }

    /// The qualified attributes, each with its value as written.
    pub fn qualified_attributes(self) -> impl Iterator<Item = (&'t Name, &'t str)> {
        self.own(NodeKind::Attribute)
            .filter(|(name, _)| !name.namespace.is_empty())
    }

    /// The prefixes that this element declares, each with its namespace.
    pub fn bindings(self) -> impl Iterator<Item = (&'t str, &'t str)> {
        self.own(NodeKind::Binding)
            .map(|(prefix, uri)| (&*prefix.local, uri))
    }

    pub fn children(self) -> impl Iterator<Item = Element<'t>> {
        let tree = self.tree;
        let end = self.node().end;
        let mut next = self.index + 1;
        std::iter::from_fn(move || {
            while next < end {
                let index = next;
                let node = &tree.nodes[index as usize];
                next = node.end;
                if node.kind == NodeKind::Element {
                    return Some(Element { tree, index });
                }
            }
            None
        })
    }

    /// This element, and each one inside it down to that of this index.
    pub(in crate::xml) fn path_to(self, index: NodeIndex) -> impl Iterator<Item = Element<'t>> {
        let holds_it = move |child: &Self| (child.index..child.node().end).contains(&index);
        std::iter::successors(Some(self), move |parent| parent.children().find(holds_it))
    }

    /// The first child with this local name.
    pub fn child(self, local: &str) -> Option<Element<'t>> {
        self.children().find(|child| child.local() == local)
    }

    /// Writes this element's outline in place of what `out` holds. `keeps_value` chooses, by their
    /// names, the unqualified attributes whose values are part of it.
    pub fn outline(self, keeps_value: impl Fn(&str) -> bool, out: &mut Vec<u8>) {
        let tree = self.tree;
        let nodes = &tree.nodes[self.index as usize..self.node().end as usize];
        // Names that no schema knows have no lasting number, and nothing asks for them.
        let unknown = tree.known.len();
        let mut writer = OutlineWriter::new(out, nodes.len());
        writer.set_entries(nodes.iter().map(|node| Entry {
            name: match node.kind {
                NodeKind::Element | NodeKind::Attribute => node.name.min(unknown),
                NodeKind::Binding => unknown,
            },
            is_attribute: node.kind != NodeKind::Element,
            end: node.end - self.index,
        }));
        for node in nodes.iter().filter(|node| node.kind == NodeKind::Attribute) {
            let name = tree.name_of(node);
            if name.namespace.is_empty() && keeps_value(&name.local) {
                writer.push_value(tree.text_of(node));
            }
        }
        writer.finish();
    }

    #[inline]
    fn node(self) -> &'t Node {
        &self.tree.nodes[self.index as usize]
    }

    /// The element's own attributes or bindings, which stand right after it.
    fn own(self, kind: NodeKind) -> impl Iterator<Item = (&'t Name, &'t str)> {
        let tree = self.tree;
        tree.nodes[self.index as usize + 1..]
            .iter()
            .take_while(|node| node.kind != NodeKind::Element)
            .filter(move |node| node.kind == kind)
            .map(move |node| (tree.name_of(node), tree.text_of(node)))
    }
}
