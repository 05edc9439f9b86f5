//! A fast checker that can say only "this is certainly valid".
//!
//! It is compiled from the loaded schemas, and accepts a subset of what they allow. Whatever it
//! doubts or does not support goes to libxml2, the sole author of schema errors.

mod automaton;
#[cfg(any(test, fuzzing))]
pub(crate) mod comparison;
#[cfg(test)]
mod differential;
mod pattern;
mod scan;
mod simple;

use std::collections::HashMap;

pub(super) use automaton::{Sketch, Step};
pub(super) use scan::Scanner;
pub(super) use simple::Simple;

use super::XSD;
use super::model::{Model, TypeId};
use super::names::NameId;

type StateId = usize;
type NamespaceId = usize;

#[derive(Debug)]
pub(super) struct Checker {
    namespaces: HashMap<Box<str>, NamespaceId>,
    /// The content models of all types.
    states: Vec<State>,
    /// By `TypeId`.
    shapes: Vec<Shape>,
}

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
    kind: TypeId,
    next: StateId,
}

/// What an element of some type may hold.
#[derive(Debug)]
struct Shape {
    content: Content,
    /// Those that are supported, of which the required ones come first.
    attributes: Vec<Attribute>,
    required: usize,
}

#[derive(Debug)]
enum Content {
    Unsupported,
    Empty,
    Elements(StateId),
    Value(Simple),
}

#[derive(Debug)]
struct Attribute {
    local: Box<str>,
    name: NameId,
    value: Simple,
}

impl Checker {
    pub fn compile(model: &Model) -> Self {
        let mut checker = Self {
            namespaces: HashMap::new(),
            states: Vec::new(),
            shapes: Vec::new(),
        };
        for kind in 0..model.types.len() {
            let shape = checker.shape(model, kind).filter(|_| !model.is_intricate);
            checker.shapes.push(shape.unwrap_or(Shape {
                content: Content::Unsupported,
                attributes: Vec::new(),
                required: 0,
            }));
        }
        checker
    }

    /// The rule for a type's value, if it has a value and that is supported.
    pub fn simple(&self, kind: TypeId) -> Option<&Simple> {
        if let Content::Value(simple) = &self.shapes[kind].content {
            Some(simple)
        } else {
            None
        }
    }

    /// The state for the children of a type that takes any number of them in any order. Only there
    /// can a child be kept from libxml2 without changing what it makes of the others.
    pub fn any_order(&self, kind: TypeId) -> Option<StateId> {
        let Content::Elements(start) = self.shapes[kind].content else {
            return None;
        };
        let children = |state: StateId| {
            self.states[state]
                .edges
                .iter()
                .map(|edge| (edge.name, edge.kind))
        };
        let (mut reached, mut next) = (vec![start], 0);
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

    fn shape(&mut self, model: &Model, kind: TypeId) -> Option<Shape> {
        let own = &model.types[kind];
        let is_any = |kind: TypeId| {
            model.types[kind]
                .name
                .map(|name| model.names.get(name))
                .is_some_and(|name| (&*name.namespace, &*name.local) == (XSD, "anyType"))
        };
        let has_odd_base = |own: &super::model::Type| {
            own.is_structure
                && own.base.is_some_and(|base| {
                    !model.types[base].is_structure && (own.extends || !is_any(base))
                })
        };
        let content = match own.is_structure {
            _ if own.is_abstract || model.bases(kind).any(has_odd_base) => return None,
            _ if is_any(kind) => Content::Empty,
            true => automaton::compile(self, model, kind)?,
            false => Content::Value(Simple::of(model, kind)?),
        };
        let (mut attributes, mut required, mut seen) = (Vec::new(), 0, Vec::new());
        // A derived type's use of an attribute replaces that of its base.
        for usage in model.bases(kind).flat_map(|kind| &kind.attributes) {
            if seen.contains(&usage.name) {
                continue;
            }
            seen.push(usage.name);
            let name = model.names.get(usage.name);
            let value = usage
                .kind
                .filter(|_| name.namespace.is_empty())
                .and_then(|kind| Simple::of(model, kind));
            match (
                value.map(|value| Attribute {
                    local: name.local.clone(),
                    name: usage.name,
                    value,
                }),
                usage.is_required,
            ) {
                (None, true) => return None,
                (Some(attribute), true) => {
                    attributes.insert(required, attribute);
                    required += 1;
                }
                (attribute, false) => attributes.extend(attribute),
            }
        }
        Some(Shape {
            content,
            attributes,
            required,
        })
    }

    fn namespace(&mut self, uri: &str) -> NamespaceId {
        let next = self.namespaces.len();
        *self.namespaces.entry(uri.into()).or_insert(next)
    }
}
