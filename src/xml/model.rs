//! The declarations of a set of schemas, for the questions that libxml2 does not answer.
//!
//! The schemas have compiled before they are read here, so they are known to be sound.

use std::collections::HashMap;

use roxmltree::{Node, NodeId};

use super::names::{NameId, Names};
use super::{XSD, split_qname};

pub(super) type ElementId = usize;
pub(super) type TypeId = usize;

#[derive(Debug, Default)]
pub(super) struct Model {
    pub names: Names,
    pub elements: Vec<ElementDeclaration>,
    pub types: Vec<Type>,
    pub global_elements: HashMap<NameId, ElementId>,
    pub global_types: HashMap<NameId, TypeId>,
    /// Whether a schema redefines or blocks anything, of which the model knows nothing.
    pub is_intricate: bool,
}

#[derive(Debug, Default)]
pub(super) struct ElementDeclaration {
    pub name: NameId,
    pub kind: TypeId,
    /// The head of its substitution group.
    pub head: Option<ElementId>,
    /// Whether its type alone decides if it is valid: it is not abstract, fixed or under a key.
    pub is_plain: bool,
    pub is_abstract: bool,
}

#[derive(Debug, Default)]
pub(super) struct Type {
    pub name: Option<NameId>,
    /// `None` for a built-in type, a list, a union, or a complex type that derives from nothing.
    pub base: Option<TypeId>,
    pub extends: bool,
    /// Whether it is a complex type that holds elements or nothing, and so describes no value.
    pub is_structure: bool,
    pub is_abstract: bool,
    /// Each facet with its value. A list, a union or an inline base stands here too, without one.
    pub facets: Vec<(String, String)>,
    pub attributes: Vec<AttributeUse>,
    pub content: Option<Particle>,
}

#[derive(Debug)]
pub(super) struct AttributeUse {
    pub name: NameId,
    /// `None` where it is prohibited, or its value is fixed.
    pub kind: Option<TypeId>,
    pub is_required: bool,
    /// The default or fixed value.
    pub default: Option<String>,
    /// If that value has a prefix, the namespace that the schema binds it to.
    pub default_namespace: Option<String>,
}

#[derive(Debug)]
pub(super) struct Particle {
    pub term: Term,
    pub least: u32,
    /// `None` for no bound.
    pub most: Option<u32>,
}

#[derive(Debug)]
pub(super) enum Term {
    Element(ElementId),
    Sequence(Vec<Particle>),
    Choice(Vec<Particle>),
    All(Vec<Particle>),
    Wildcard,
}

impl Model {
    /// Reads `schema` elements, each with the namespace that it defines.
    pub fn read(schemas: &[(Node<'_, '_>, &str)]) -> Self {
        let mut reader = Reader {
            schemas,
            model: Self::default(),
            globals: HashMap::new(),
            seen: HashMap::new(),
        };
        let mut globals: Vec<(NameId, Place)> = Vec::new();
        for (file, (root, namespace)) in schemas.iter().enumerate() {
            for node in root.children() {
                if let Some(local) = node.attribute("name") {
                    let (name, place) = (
                        reader.model.names.intern(namespace, local.trim()),
                        Place { file, node },
                    );
                    reader
                        .globals
                        .insert((symbol_space(place.tag()), name), place);
                    globals.push((name, place));
                }
            }
        }
        for (name, place) in globals {
            match symbol_space(place.tag()) {
                "element" => {
                    let element = reader.element(place);
                    reader.model.global_elements.insert(name, element);
                }
                "type" => drop(reader.named_type(name)),
                _ => {}
            }
        }
        let is_intricate = |node: Node<'_, '_>| {
            node.has_tag_name((XSD, "redefine"))
                || node.has_attribute("block")
                || node.has_attribute("blockDefault")
        };
        Self {
            is_intricate: schemas
                .iter()
                .flat_map(|(root, _)| root.descendants())
                .any(is_intricate),
            ..reader.model
        }
    }

    pub fn global_element(&self, namespace: &str, local: &str) -> Option<ElementId> {
        self.global_elements
            .get(&self.names.find(namespace, local)?)
            .copied()
    }

    /// An element, the head of its substitution group, that one's head, and so on.
    pub fn heads(&self, element: ElementId) -> impl Iterator<Item = ElementId> {
        std::iter::successors(Some(element), |element| self.elements[*element].head)
    }

    /// A type, its base, that one's base, and so on.
    pub fn bases(&self, kind: TypeId) -> impl Iterator<Item = &Type> {
        std::iter::successors(Some(&self.types[kind]), |kind| {
            Some(&self.types[kind.base?])
        })
    }

    /// The particles of a type's content, those that it inherits first.
    pub fn content(&self, kind: TypeId) -> Vec<&Particle> {
        let kind = &self.types[kind];
        let mut content = kind
            .base
            .filter(|_| kind.extends)
            .map(|base| self.content(base))
            .unwrap_or_default();
        content.extend(&kind.content);
        content
    }

    /// The element terms and wildcards (`None`) anywhere in a type's content.
    pub fn children(&self, kind: TypeId) -> Vec<Option<ElementId>> {
        let (mut open, mut children) = (self.content(kind), Vec::new());
        while let Some(particle) = open.pop() {
            match &particle.term {
                Term::Element(element) => children.push(Some(*element)),
                Term::Wildcard => children.push(None),
                Term::Sequence(inner) | Term::Choice(inner) | Term::All(inner) => {
                    open.extend(inner)
                }
            }
        }
        children
    }

    /// The declaration of a child that `kind` allows somewhere in its content.
    pub fn child(&self, kind: TypeId, name: NameId) -> Option<ElementId> {
        let global = self.global_elements.get(&name).copied();
        self.children(kind).into_iter().flatten().find_map(|child| {
            match self.elements[child].name == name {
                true => Some(child),
                false => global.filter(|global| self.heads(*global).any(|head| head == child)),
            }
        })
    }
}

/// Simple and complex types share their names; every other kind of declaration has its own.
fn symbol_space(tag: &str) -> &str {
    if matches!(tag, "simpleType" | "complexType") {
        "type"
    } else {
        tag
    }
}

#[derive(Clone, Copy)]
struct Place<'a, 'i> {
    file: usize,
    node: Node<'a, 'i>,
}

impl<'a, 'i> Place<'a, 'i> {
    fn tag(self) -> &'i str {
        self.node.tag_name().name()
    }

    fn attribute(self, name: &str) -> Option<&'a str> {
        self.node.attribute(name).map(str::trim)
    }

    fn flag(self, name: &str) -> bool {
        matches!(self.attribute(name), Some("true" | "1"))
    }

    fn children(self) -> impl Iterator<Item = Self> {
        let children = self
            .node
            .children()
            .filter(Node::is_element)
            .map(move |node| Self { node, ..self });
        children.filter(|child| child.tag() != "annotation")
    }
}

struct Reader<'r, 'a, 'i> {
    schemas: &'r [(Node<'a, 'i>, &'r str)],
    model: Model,
    globals: HashMap<(&'i str, NameId), Place<'a, 'i>>,
    /// Declarations may refer to themselves, so each is numbered before it is read.
    seen: HashMap<(usize, NodeId), ElementId>,
}

impl<'a, 'i> Reader<'_, 'a, 'i> {
    fn element(&mut self, place: Place<'a, 'i>) -> ElementId {
        let place = self.referred(place, "ref", "element").unwrap_or(place);
        if let Some(element) = self.seen.get(&(place.file, place.node.id())) {
            return *element;
        }
        let element = self.model.elements.len();
        self.seen.insert((place.file, place.node.id()), element);
        self.model.elements.push(ElementDeclaration::default());
        let name = self.declared_name(place, "elementFormDefault");
        let head = self
            .referred(place, "substitutionGroup", "element")
            .map(|head| self.element(head));
        let kind = self.type_of(place, "anyType");
        let has_key = place
            .children()
            .any(|child| symbol_space(child.tag()) != "type");
        let is_abstract = place.flag("abstract");
        let is_plain = !is_abstract && place.attribute("fixed").is_none() && !has_key;
        self.model.elements[element] = ElementDeclaration {
            name,
            kind,
            head,
            is_plain,
            is_abstract,
        };
        element
    }

    /// The type of an element or attribute: named, inline, its head's, or else `otherwise`.
    fn type_of(&mut self, place: Place<'a, 'i>, otherwise: &str) -> TypeId {
        if let Some(name) = self.qname(place, "type") {
            return self.named_type(name);
        }
        if let Some(inline) = place
            .children()
            .find(|child| symbol_space(child.tag()) == "type")
        {
            let kind = self.model.types.len();
            self.model.types.push(Type::default());
            self.model.types[kind] = self.definition(inline, None);
            return kind;
        }
        if let Some(head) = self.referred(place, "substitutionGroup", "element") {
            return self.type_of(head, otherwise);
        }
        let name = self.model.names.intern(XSD, otherwise);
        self.named_type(name)
    }

    fn named_type(&mut self, name: NameId) -> TypeId {
        if let Some(kind) = self.model.global_types.get(&name) {
            return *kind;
        }
        let kind = self.model.types.len();
        self.model.global_types.insert(name, kind);
        self.model.types.push(Type {
            name: Some(name),
            ..Type::default()
        });
        if let Some(place) = self.globals.get(&("type", name)).copied() {
            self.model.types[kind] = self.definition(place, Some(name));
        }
        kind
    }

    fn definition(&mut self, place: Place<'a, 'i>, name: Option<NameId>) -> Type {
        let is_structure = place.tag() == "complexType"
            && place.children().all(|child| child.tag() != "simpleContent");
        let mut kind = Type {
            name,
            is_structure,
            is_abstract: place.flag("abstract"),
            ..Type::default()
        };
        self.read_into(&mut kind, place);
        kind
    }

    fn read_into(&mut self, kind: &mut Type, place: Place<'a, 'i>) {
        for child in place.children() {
            match child.tag() {
                "simpleContent" | "complexContent" => self.read_into(kind, child),
                "extension" | "restriction" => {
                    kind.extends = child.tag() == "extension";
                    kind.base = self.qname(child, "base").map(|base| self.named_type(base));
                    self.read_into(kind, child);
                }
                "attributeGroup" => {
                    if let Some(group) = self.referred(child, "ref", "attributeGroup") {
                        self.read_into(kind, group);
                    }
                }
                "attribute" => kind.attributes.push(self.attribute(child)),
                "sequence" | "choice" | "all" | "group" => {
                    kind.content = Some(self.particle(child))
                }
                "anyAttribute" => {}
                facet => kind.facets.push((
                    facet.to_owned(),
                    child.node.attribute("value").unwrap_or_default().to_owned(),
                )),
            }
        }
    }

    fn attribute(&mut self, usage: Place<'a, 'i>) -> AttributeUse {
        let declaration = self.referred(usage, "ref", "attribute").unwrap_or(usage);
        let value = |name: &str| {
            usage
                .node
                .attribute(name)
                .or(declaration.node.attribute(name))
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
            kind: is_free.then(|| self.type_of(declaration, "anySimpleType")),
            is_required: usage.attribute("use") == Some("required"),
            default,
            default_namespace,
        }
    }

    fn particle(&mut self, place: Place<'a, 'i>) -> Particle {
        let group = self
            .referred(place, "ref", "group")
            .filter(|_| place.tag() == "group");
        let body = group
            .and_then(|group| group.children().next())
            .unwrap_or(place);
        let mut inner = || body.children().map(|child| self.particle(child)).collect();
        let term = match body.tag() {
            "sequence" => Term::Sequence(inner()),
            "choice" => Term::Choice(inner()),
            "all" => Term::All(inner()),
            "element" => Term::Element(self.element(body)),
            _ => Term::Wildcard,
        };
        let count = |name: &str| {
            place
                .attribute(name)
                .map_or(1, |count| count.parse().unwrap_or(u32::MAX))
        };
        Particle {
            term,
            least: count("minOccurs"),
            most: (place.attribute("maxOccurs") != Some("unbounded")).then(|| count("maxOccurs")),
        }
    }

    fn declared_name(&mut self, place: Place<'a, 'i>, form_default: &str) -> NameId {
        let (root, namespace) = self.schemas[place.file];
        let form = place.attribute("form").or(root.attribute(form_default));
        let qualified = place.node.parent() == Some(root) || form == Some("qualified");
        self.model.names.intern(
            if qualified { namespace } else { "" },
            place.attribute("name").unwrap_or_default(),
        )
    }

    fn qname(&mut self, place: Place<'a, 'i>, attribute: &str) -> Option<NameId> {
        let value = place.attribute(attribute)?;
        let (prefix, local) = split_qname(value);
        let (root, target) = self.schemas[place.file];
        // An included file without a namespace takes on that of its includer.
        let otherwise = if root.has_attribute("targetNamespace") {
            ""
        } else {
            target
        };
        Some(self.model.names.intern(
            place.node.lookup_namespace_uri(prefix).unwrap_or(otherwise),
            local,
        ))
    }

    fn referred(
        &mut self,
        place: Place<'a, 'i>,
        attribute: &str,
        space: &'static str,
    ) -> Option<Place<'a, 'i>> {
        let name = self.qname(place, attribute)?;
        self.globals.get(&(space, name)).copied()
    }
}
