//! The declarations of a set of schemas, for the questions that libxml2 does not answer.
//!
//! The schemas have compiled before they are read here, so they are known to be sound.

mod node;
mod reader;

use std::collections::HashMap;

pub(super) use reader::SchemaFile;

use super::names::{NameId, Names};

/// An index into `Model::elements`.
pub(super) type ElementId = usize;
/// An index into `Model::types`.
pub(super) type TypeId = usize;

#[derive(Debug, Default)]
pub(super) struct Model {
    pub names: Names,
    pub elements: Vec<ElementDeclaration>,
    pub types: Vec<Type>,
    pub global_elements: HashMap<NameId, ElementId>,
    pub global_types: HashMap<NameId, TypeId>,
    /// Whether a schema redefines or blocks anything, of which the model knows nothing.
    pub is_incomplete: bool,
}

#[derive(Debug, Default)]
pub(super) struct ElementDeclaration {
    pub name: NameId,
    pub type_id: TypeId,
    /// The head of its substitution group.
    pub head: Option<ElementId>,
    /// The elements that may stand in its place, itself included.
    pub substitutes: Vec<ElementId>,
    /// Whether its type alone decides if it is valid: it is not abstract, and has no key and no
    /// fixed or default value.
    pub is_plain: bool,
    pub is_abstract: bool,
}

#[derive(Debug, Default)]
pub(super) struct Type {
    pub name: Option<NameId>,
    /// `None` for a built-in type, a list, a union, or a complex type that derives from nothing.
    pub base: Option<TypeId>,
    /// Whether it extends its base, rather than restricts it.
    pub extends: bool,
    /// Whether it is a complex type that holds elements or nothing, and so describes no value.
    pub is_structure: bool,
    pub is_abstract: bool,
    /// A list, a union or an inline base stands here too, as a facet without a value.
    pub facets: Vec<Facet>,
    pub attributes: Vec<AttributeUse>,
    pub content: Option<Particle>,
}

/// A restriction of a simple type's values, such as `maxLength`.
#[derive(Debug)]
pub(super) struct Facet {
    pub name: String,
    pub value: String,
}

/// An attribute, as one type has it.
#[derive(Debug)]
pub(super) struct AttributeUse {
    pub name: NameId,
    /// `None` where it is prohibited, or its value is fixed.
    pub type_id: Option<TypeId>,
    pub is_required: bool,
    /// The default or fixed value.
    pub default: Option<String>,
    /// If that value has a prefix, the namespace that the schema binds it to.
    pub default_namespace: Option<String>,
}

/// A part of a content model, and how often it occurs.
#[derive(Debug)]
pub(super) struct Particle {
    pub term: Term,
    pub min_occurs: u32,
    /// `None` for no bound.
    pub max_occurs: Option<u32>,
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
    pub fn global_type(&self, namespace: &str, local: &str) -> Option<TypeId> {
        self.global_types
            .get(&self.names.find(namespace, local)?)
            .copied()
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
    pub fn bases(&self, type_id: TypeId) -> impl Iterator<Item = &Type> {
        std::iter::successors(Some(&self.types[type_id]), |derived| {
            Some(&self.types[derived.base?])
        })
    }

    /// The particles of a type's content, those that it inherits first.
    pub fn content(&self, type_id: TypeId) -> Vec<&Particle> {
        let definition = &self.types[type_id];
        let mut content = match definition.base {
            Some(base) if definition.extends => self.content(base),
            _ => Vec::new(),
        };
        content.extend(&definition.content);
        content
    }

    /// Whether a wildcard stands anywhere in a type's content.
    pub fn has_wildcard(&self, type_id: TypeId) -> bool {
        self.leaves(type_id)
            .any(|term| matches!(term, Term::Wildcard))
    }

    /// The declaration of a child that a type allows somewhere in its content, itself or through a
    /// substitution group.
    pub fn child(&self, type_id: TypeId, name: NameId) -> Option<ElementId> {
        let global = self.global_elements.get(&name).copied();
        for term in self.leaves(type_id) {
            let Term::Element(child) = *term else {
                continue;
            };
            if self.elements[child].name == name {
                return Some(child);
            }
            if global.is_some_and(|global| self.heads(global).any(|head| head == child)) {
                return global;
            }
        }
        None
    }

    /// The elements and wildcards anywhere in a type's content.
    fn leaves(&self, type_id: TypeId) -> impl Iterator<Item = &Term> {
        let mut pending = self.content(type_id);
        std::iter::from_fn(move || {
            loop {
                match &pending.pop()?.term {
                    Term::Sequence(inner) | Term::Choice(inner) | Term::All(inner) => {
                        pending.extend(inner)
                    }
                    leaf @ (Term::Element(_) | Term::Wildcard) => return Some(leaf),
                }
            }
        })
    }
}
