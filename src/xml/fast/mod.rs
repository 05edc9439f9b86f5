//! A fast checker that can say only "this is certainly valid".
//!
//! It is compiled from the loaded schemas, and accepts a subset of what they allow. Whatever it
//! doubts or does not support goes to libxml2, the sole author of schema errors.

mod automaton;
#[cfg(any(test, fuzzing))]
pub(crate) mod comparison;
#[cfg(test)]
mod differential;
mod lexical;
mod pattern;
mod scan;
mod simple;

use hashbrown::HashMap;

pub(super) use automaton::{Nfa, Step};
pub(super) use scan::{Doubt, Doubted, Scanner};
pub(super) use simple::SimpleType;

use super::model::{AttributeUse, Model, Type, TypeId};
use super::names::NameId;
use super::{XSD, XSI};

/// An index into `Checker::states`.
pub(super) type StateId = usize;
/// The number of a namespace in `Checker::namespaces`.
type NamespaceId = usize;

/// The schemas as automata for content models, and as tests for simple values.
#[derive(Debug)]
pub(super) struct Checker {
    namespaces: HashMap<Box<str>, NamespaceId>,
    /// The number of the namespace of `xsi:type`.
    xsi: NamespaceId,
    /// The types that hold elements, by local name, for `xsi:type` to name.
    structures: HashMap<Box<str>, Vec<(NamespaceId, TypeId)>>,
    /// The content models of all types.
    states: Vec<State>,
    /// By `TypeId`.
    shapes: Vec<Shape>,
}

/// A place between two of an element's children.
#[derive(Debug)]
struct State {
    /// Whether the content may end here.
    is_final: bool,
    edges: Vec<Edge>,
}

/// A child that may come next.
#[derive(Debug)]
struct Edge {
    namespace: NamespaceId,
    local: Box<str>,
    name: NameId,
    type_id: TypeId,
    next: StateId,
}

/// What an element of some type may hold.
#[derive(Debug)]
struct Shape {
    /// The name by which libxml2 can be asked about a value of the type, if there is one.
    name: Option<NameId>,
    base: Option<TypeId>,
    content: Content,
    /// Those that are supported, of which the required ones come first.
    attributes: Vec<Attribute>,
    /// How many of them are required.
    required: usize,
}

#[derive(Debug)]
enum Content {
    Unsupported,
    Empty,
    Elements(StateId),
    Value(SimpleType),
}

#[derive(Debug)]
struct Attribute {
    local: Box<str>,
    name: NameId,
    value: SimpleType,
}

impl Checker {
    pub fn compile(model: &Model) -> Self {
        let mut checker = Self {
            namespaces: HashMap::new(),
            xsi: 0,
            structures: HashMap::new(),
            states: Vec::new(),
            shapes: Vec::new(),
        };
        checker.xsi = checker.namespace(XSI);
        for (type_id, definition) in model.types.iter().enumerate() {
            let shape = checker
                .shape(model, type_id)
                .filter(|_| !model.is_incomplete);
            checker.shapes.push(shape.unwrap_or(Shape {
                name: None,
                base: definition.base,
                content: Content::Unsupported,
                attributes: Vec::new(),
                required: 0,
            }));
            if let Some(name) = definition.name.filter(|_| definition.is_structure) {
                let name = model.names.get(name);
                let namespace = checker.namespace(&name.namespace);
                let namesakes = checker.structures.entry(name.local.clone()).or_default();
                namesakes.push((namespace, type_id));
            }
        }
        checker
    }

    /// The rule for a type's value, if it has a value and that is supported.
    pub fn simple(&self, type_id: TypeId) -> Option<&SimpleType> {
        match &self.shapes[type_id].content {
            Content::Value(simple) => Some(simple),
            _ => None,
        }
    }

    /// The state for the children of a type that takes any number of them in any order. Only there
    /// can a child be kept from libxml2 without changing what it makes of the others.
    pub fn any_order(&self, type_id: TypeId) -> Option<StateId> {
        let Content::Elements(start) = self.shapes[type_id].content else {
            return None;
        };
        let children = |state: StateId| {
            self.states[state]
                .edges
                .iter()
                .map(|edge| (edge.name, edge.type_id))
        };
        let mut reached = vec![start];
        let mut next = 0;
        while let Some(&state) = reached.get(next) {
            for edge in &self.states[state].edges {
                if !self.states[edge.next].is_final || !children(edge.next).eq(children(start)) {
                    return None;
                }
                if !reached.contains(&edge.next) {
                    reached.push(edge.next);
                }
            }
            next += 1;
        }
        Some(start)
    }

    /// The structure of this name, if it is the type `declared` or derives from it.
    fn derived(&self, declared: TypeId, namespace: NamespaceId, local: &str) -> Option<TypeId> {
        let mut namesakes = self.structures.get(local)?.iter();
        let (_, stated) = namesakes.find(|(its_namespace, _)| *its_namespace == namespace)?;
        let mut bases = std::iter::successors(Some(*stated), |derived| self.shapes[*derived].base);
        bases.any(|base| base == declared).then_some(*stated)
    }

    /// `None` if the type is not supported.
    fn shape(&mut self, model: &Model, type_id: TypeId) -> Option<Shape> {
        let definition = &model.types[type_id];
        if definition.is_abstract
            || model
                .bases(type_id)
                .any(|step| has_unsupported_base(model, step))
        {
            return None;
        }
        let content = if is_any_type(model, type_id) {
            // Of all that `anyType` allows, only an empty element is taken for certain.
            Content::Empty
        } else if definition.is_structure {
            automaton::compile(self, model, type_id)?
        } else {
            Content::Value(SimpleType::of(model, type_id)?)
        };
        // libxml2's own `base64Binary` is laxer than what the schemas were rewritten to use.
        let name = definition
            .name
            .filter(|_| !is_built_in(model, type_id, "base64Binary"));
        let mut shape = Shape {
            name,
            base: definition.base,
            content,
            attributes: Vec::new(),
            required: 0,
        };
        let mut seen = Vec::new();
        // A derived type's use of an attribute replaces that of its base.
        for usage in model.bases(type_id).flat_map(|step| &step.attributes) {
            if seen.contains(&usage.name) {
                continue;
            }
            seen.push(usage.name);
            let attribute = Attribute::of(model, usage);
            if usage.is_required {
                shape.attributes.insert(shape.required, attribute?);
                shape.required += 1;
            } else {
                shape.attributes.extend(attribute);
            }
        }
        Some(shape)
    }

    /// The number of a namespace, which is added if it is new.
    fn namespace(&mut self, uri: &str) -> NamespaceId {
        let next = self.namespaces.len();
        *self.namespaces.entry(uri.into()).or_insert(next)
    }
}

impl Attribute {
    /// `None` if the attribute is not supported.
    fn of(model: &Model, usage: &AttributeUse) -> Option<Self> {
        let name = model.names.get(usage.name);
        if !name.namespace.is_empty() {
            return None;
        }
        Some(Self {
            local: name.local.clone(),
            name: usage.name,
            value: SimpleType::of(model, usage.type_id?)?,
        })
    }
}

fn is_any_type(model: &Model, type_id: TypeId) -> bool {
    is_built_in(model, type_id, "anyType")
}

fn is_built_in(model: &Model, type_id: TypeId, local: &str) -> bool {
    let name = model.types[type_id].name.map(|name| model.names.get(name));
    name.is_some_and(|name| &*name.namespace == XSD && &*name.local == local)
}

/// Whether a structure derives from a type that is none, other than by restricting `anyType`.
fn has_unsupported_base(model: &Model, derived: &Type) -> bool {
    let Some(base) = derived.base else {
        return false;
    };
    let restricts_any_type = !derived.extends && is_any_type(model, base);
    derived.is_structure && !model.types[base].is_structure && !restricts_any_type
}
