//! Reads the declarations of schema files into a model.

use std::collections::HashMap;

use roxmltree::{Node, NodeId};

use super::node::{SchemaNode, SymbolSpace};
use super::{
    AttributeUse, ElementDeclaration, ElementId, Facet, Model, Particle, Term, Type, TypeId,
};
use crate::xml::names::NameId;
use crate::xml::{XSD, split_qname};

/// A `schema` element, and the namespace that it defines.
#[derive(Clone, Copy)]
pub(in crate::xml) struct SchemaFile<'a, 'i> {
    pub root: Node<'a, 'i>,
    pub namespace: &'a str,
}

impl Model {
    pub fn read(files: &[SchemaFile<'_, '_>]) -> Self {
        let mut reader = Reader {
            files,
            model: Self::default(),
            globals: HashMap::new(),
            seen: HashMap::new(),
        };
        for (name, node) in reader.find_globals() {
            if node.symbol_space() == SymbolSpace::Element {
                let element = reader.element(node);
                reader.model.global_elements.insert(name, element);
            } else if node.is_type() {
                reader.named_type(name);
            }
        }
        let mut nodes = files.iter().flat_map(|file| file.root.descendants());
        let mut model = reader.model;
        model.is_incomplete = nodes.any(redefines_or_blocks);
        for element in 0..model.elements.len() {
            for head in Vec::from_iter(model.heads(element)) {
                model.elements[head].substitutes.push(element);
            }
        }
        model
    }
}

fn redefines_or_blocks(node: Node<'_, '_>) -> bool {
    node.has_tag_name((XSD, "redefine"))
        || node.has_attribute("block")
        || node.has_attribute("blockDefault")
}

struct Reader<'r, 'a, 'i> {
    files: &'r [SchemaFile<'a, 'i>],
    model: Model,
    globals: HashMap<(SymbolSpace, NameId), SchemaNode<'a, 'i>>,
    /// The element declarations by file and node. They may refer to themselves, so each is numbered
    /// before it is read.
    seen: HashMap<(usize, NodeId), ElementId>,
}

impl<'a, 'i> Reader<'_, 'a, 'i> {
    /// Notes every global declaration, so that references resolve, and gives them in order.
    fn find_globals(&mut self) -> Vec<(NameId, SchemaNode<'a, 'i>)> {
        let mut found = Vec::new();
        for (file, SchemaFile { root, namespace }) in self.files.iter().enumerate() {
            for node in root.children() {
                let node = SchemaNode { file, node };
                if let Some(local) = node.attribute("name") {
                    let name = self.model.names.intern(namespace, local);
                    self.globals.insert((node.symbol_space(), name), node);
                    found.push((name, node));
                }
            }
        }
        found
    }

    fn element(&mut self, node: SchemaNode<'a, 'i>) -> ElementId {
        let node = self
            .referred(node, "ref", SymbolSpace::Element)
            .unwrap_or(node);
        if let Some(element) = self.seen.get(&(node.file, node.node.id())) {
            return *element;
        }
        let element = self.model.elements.len();
        self.seen.insert((node.file, node.node.id()), element);
        self.model.elements.push(ElementDeclaration::default());
        let name = self.declared_name(node, "elementFormDefault");
        let head = self
            .referred(node, "substitutionGroup", SymbolSpace::Element)
            .map(|head| self.element(head));
        let type_id = self.type_of(node, "anyType");
        let has_key = node.children().any(|child| !child.is_type());
        let is_abstract = node.is_abstract();
        let has_value = node
            .attribute("fixed")
            .or(node.attribute("default"))
            .is_some();
        let is_plain = !is_abstract && !has_value && !has_key;
        self.model.elements[element] = ElementDeclaration {
            name,
            type_id,
            head,
            substitutes: Vec::new(),
            is_plain,
            is_abstract,
        };
        element
    }

    /// The type of an element or attribute: named, inline, its head's, or else `otherwise`.
    fn type_of(&mut self, node: SchemaNode<'a, 'i>, otherwise: &str) -> TypeId {
        if let Some(name) = self.qname(node, "type") {
            return self.named_type(name);
        }
        if let Some(inline) = node.children().find(|child| child.is_type()) {
            let type_id = self.model.types.len();
            self.model.types.push(Type::default());
            self.model.types[type_id] = self.definition(inline, None);
            return type_id;
        }
        if let Some(head) = self.referred(node, "substitutionGroup", SymbolSpace::Element) {
            return self.type_of(head, otherwise);
        }
        let name = self.model.names.intern(XSD, otherwise);
        self.named_type(name)
    }

    /// The global type of this name, which is read on first use. A built-in one has no definition.
    fn named_type(&mut self, name: NameId) -> TypeId {
        if let Some(type_id) = self.model.global_types.get(&name) {
            return *type_id;
        }
        let type_id = self.model.types.len();
        self.model.global_types.insert(name, type_id);
        self.model.types.push(Type {
            name: Some(name),
            ..Type::default()
        });
        if let Some(node) = self.globals.get(&(SymbolSpace::Type, name)).copied() {
            self.model.types[type_id] = self.definition(node, Some(name));
        }
        type_id
    }

    fn definition(&mut self, node: SchemaNode<'a, 'i>, name: Option<NameId>) -> Type {
        let is_structure = node.tag() == "complexType"
            && node.children().all(|child| child.tag() != "simpleContent");
        let mut definition = Type {
            name,
            is_structure,
            is_abstract: node.is_abstract(),
            ..Type::default()
        };
        self.read_into(&mut definition, node);
        definition
    }

    /// Adds what the children of `node` say to a type's definition.
    fn read_into(&mut self, definition: &mut Type, node: SchemaNode<'a, 'i>) {
        for child in node.children() {
            match child.tag() {
                "simpleContent" | "complexContent" => self.read_into(definition, child),
                "extension" | "restriction" => {
                    definition.extends = child.tag() == "extension";
                    definition.base = self.qname(child, "base").map(|base| self.named_type(base));
                    self.read_into(definition, child);
                }
                "attributeGroup" => {
                    if let Some(group) = self.referred(child, "ref", SymbolSpace::AttributeGroup) {
                        self.read_into(definition, group);
                    }
                }
                "attribute" => definition.attributes.push(self.attribute(child)),
                "sequence" | "choice" | "all" | "group" => {
                    definition.content = Some(self.particle(child));
                }
                "anyAttribute" => {}
                facet => definition.facets.push(Facet {
                    name: facet.to_owned(),
                    value: child.raw_attribute("value").unwrap_or_default().to_owned(),
                }),
            }
        }
    }

    fn attribute(&mut self, usage: SchemaNode<'a, 'i>) -> AttributeUse {
        let declaration = self
            .referred(usage, "ref", SymbolSpace::Attribute)
            .unwrap_or(usage);
        let value = |name: &str| {
            usage
                .raw_attribute(name)
                .or(declaration.raw_attribute(name))
        };
        let default = value("default").or(value("fixed")).map(str::to_owned);
        let prefix = default
            .as_deref()
            .and_then(|default| split_qname(default).0);
        let default_namespace = prefix
            .and_then(|prefix| usage.node.lookup_namespace_uri(Some(prefix)))
            .map(str::to_owned);
        let is_free = value("fixed").is_none() && usage.attribute("use") != Some("prohibited");
        AttributeUse {
            name: self.declared_name(declaration, "attributeFormDefault"),
            type_id: is_free.then(|| self.type_of(declaration, "anySimpleType")),
            is_required: usage.attribute("use") == Some("required"),
            default,
            default_namespace,
        }
    }

    fn particle(&mut self, node: SchemaNode<'a, 'i>) -> Particle {
        let group = self
            .referred(node, "ref", SymbolSpace::Group)
            .filter(|_| node.tag() == "group");
        let body = group
            .and_then(|group| group.children().next())
            .unwrap_or(node);
        let mut inner = || body.children().map(|child| self.particle(child)).collect();
        let term = match body.tag() {
            "sequence" => Term::Sequence(inner()),
            "choice" => Term::Choice(inner()),
            "all" => Term::All(inner()),
            "element" => Term::Element(self.element(body)),
            _ => Term::Wildcard,
        };
        let count = |name: &str| {
            node.attribute(name)
                .map_or(1, |count| count.parse().unwrap_or(u32::MAX))
        };
        Particle {
            term,
            min_occurs: count("minOccurs"),
            max_occurs: (node.attribute("maxOccurs") != Some("unbounded"))
                .then(|| count("maxOccurs")),
        }
    }

    /// The name that a declaration gives. `form_default` is the schema's attribute that says
    /// whether local names of this sort are qualified.
    fn declared_name(&mut self, node: SchemaNode<'a, 'i>, form_default: &str) -> NameId {
        let SchemaFile { root, namespace } = self.files[node.file];
        let form = node.attribute("form").or(root.attribute(form_default));
        let qualified = node.node.parent() == Some(root) || form == Some("qualified");
        self.model.names.intern(
            if qualified { namespace } else { "" },
            node.attribute("name").unwrap_or_default(),
        )
    }

    /// The name that an attribute's prefixed value stands for.
    fn qname(&mut self, node: SchemaNode<'a, 'i>, attribute: &str) -> Option<NameId> {
        let value = node.attribute(attribute)?;
        let (prefix, local) = split_qname(value);
        let SchemaFile {
            root,
            namespace: target,
        } = self.files[node.file];
        // An included file without a namespace takes on that of its includer.
        let otherwise = if root.has_attribute("targetNamespace") {
            ""
        } else {
            target
        };
        Some(self.model.names.intern(
            node.node.lookup_namespace_uri(prefix).unwrap_or(otherwise),
            local,
        ))
    }

    /// The global declaration that an attribute names.
    fn referred(
        &mut self,
        node: SchemaNode<'a, 'i>,
        attribute: &str,
        space: SymbolSpace,
    ) -> Option<SchemaNode<'a, 'i>> {
        let name = self.qname(node, attribute)?;
        self.globals.get(&(space, name)).copied()
    }
}
