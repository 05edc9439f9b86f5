//! An element of a schema file, with the few questions that the model's reader asks of it.

use roxmltree::Node;

/// The sorts of global declaration. Each has names of its own (XML Schema Part 1, §2.5).
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum SymbolSpace {
    Element,
    /// Simple and complex types share their names.
    Type,
    Attribute,
    AttributeGroup,
    Group,
    Other,
}

#[derive(Clone, Copy)]
pub(super) struct SchemaNode<'a, 'i> {
    /// The index of its file.
    pub file: usize,
    pub node: Node<'a, 'i>,
}

impl<'a, 'i> SchemaNode<'a, 'i> {
    pub fn tag(self) -> &'i str {
        self.node.tag_name().name()
    }

    pub fn symbol_space(self) -> SymbolSpace {
        match self.tag() {
            "element" => SymbolSpace::Element,
            "simpleType" | "complexType" => SymbolSpace::Type,
            "attribute" => SymbolSpace::Attribute,
            "attributeGroup" => SymbolSpace::AttributeGroup,
            "group" => SymbolSpace::Group,
            _ => SymbolSpace::Other,
        }
    }

    pub fn is_type(self) -> bool {
        self.symbol_space() == SymbolSpace::Type
    }

    /// An attribute's value, without white space at its ends.
    pub fn attribute(self, name: &str) -> Option<&'a str> {
        self.raw_attribute(name).map(str::trim)
    }

    pub fn raw_attribute(self, name: &str) -> Option<&'a str> {
        self.node.attribute(name)
    }

    pub fn is_abstract(self) -> bool {
        matches!(self.attribute("abstract"), Some("true" | "1"))
    }

    /// The child elements, but for annotations.
    pub fn children(self) -> impl Iterator<Item = Self> {
        self.node
            .children()
            .filter(Node::is_element)
            .map(move |node| Self { node, ..self })
            .filter(|child| child.tag() != "annotation")
    }
}
