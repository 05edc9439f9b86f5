//! Works out what a start tag means: its element, its type and its attributes.

use super::recent::{Place, ScopeId};
use super::tags::{Prefix, RawAttribute, TagEnd};
use super::{Scanner, certain};
use crate::xml::collapse;
use crate::xml::fast::{Edge, Shape};
use crate::xml::model::TypeId;
use crate::xml::names::NameId;

/// A start tag that may stand where it does.
pub(super) struct StartTag<'a> {
    pub place: Place,
    /// The tag as written, with the white space and the comments before it.
    pub markup: &'a [u8],
    /// How many line ends that holds.
    pub line_ends: u64,
    pub element: ElementStart<'a>,
    pub declarations: Vec<Declaration<'a>>,
    pub attributes: Vec<TagAttribute<'a>>,
    /// Whether the value of one of them may be invalid.
    pub has_doubted_attribute: bool,
}

/// What reading the rest of an element needs to know of its start tag.
#[derive(Clone, Copy)]
pub(super) struct ElementStart<'a> {
    pub qname: &'a str,
    pub edge: &'a Edge,
    pub shape: &'a Shape,
    pub end: TagEnd,
    /// The prefixes in scope inside it.
    pub scope: ScopeId,
}

pub(super) struct Declaration<'a> {
    pub prefix: Prefix<'a>,
    pub uri: &'a str,
}

pub(super) struct TagAttribute<'a> {
    /// `None` for `xsi:type`.
    pub name: Option<NameId>,
    pub value: &'a str,
}

impl<'a> Scanner<'a> {
    /// Reads ahead to the end of the next start tag. The scanner itself stays where it is.
    #[inline(never)]
    pub(super) fn peek_start_tag(&mut self, place: Place) -> Option<StartTag<'a>> {
        let rest = self.rest;
        let line = self.line;
        let outer_prefixes = self.prefixes.len();
        let tag = self.start_tag(place);
        self.rest = rest;
        self.line = line;
        self.prefixes.truncate(outer_prefixes);
        tag
    }

    fn start_tag(&mut self, place: Place) -> Option<StartTag<'a>> {
        let before = self.rest;
        let first_line = self.line;
        self.skip_gap()?;
        certain(self.skip("<"))?;
        let qname = self.name()?;
        let (raw_attributes, end) = self.attributes_and_end()?;
        let (declaring, raw_attributes): (Vec<_>, Vec<_>) = raw_attributes
            .into_iter()
            .partition(RawAttribute::is_declaration);
        let mut scope = place.scope;
        let mut declarations = Vec::new();
        for raw in declaring {
            let prefix = self.declare(raw)?;
            declarations.push(Declaration {
                prefix,
                uri: raw.value,
            });
            self.last_scope += 1;
            scope = self.last_scope;
        }

        let (namespace, local) = self.resolve(qname)?;
        let mut edges = self.checker.states[place.state].edges.iter();
        let edge = edges.find(|edge| edge.namespace == namespace && *edge.local == *local)?;
        let type_id = self.type_of(&raw_attributes, edge.type_id)?;
        let mut tag = StartTag {
            place,
            markup: &before[..before.len() - self.rest.len()],
            line_ends: self.line - first_line,
            element: ElementStart {
                qname,
                edge,
                shape: &self.checker.shapes[type_id],
                end,
                scope,
            },
            declarations,
            attributes: Vec::new(),
            has_doubted_attribute: false,
        };
        tag.add_attributes(&raw_attributes)?;
        Some(tag)
    }

    /// The type that an `xsi:type` names, if it may stand for the declared one, or else that one.
    fn type_of(&self, attributes: &[RawAttribute<'a>], declared: TypeId) -> Option<TypeId> {
        let mut prefixed = attributes.iter().filter(|raw| raw.has_prefix());
        let Some(attribute) = prefixed.next() else {
            return Some(declared);
        };
        certain(prefixed.next().is_none())?;
        certain(self.resolve(attribute.name)? == (self.checker.xsi, "type"))?;
        let (namespace, local) = self.resolve(attribute.value)?;
        self.checker.derived(declared, namespace, local)
    }
}

impl<'a> StartTag<'a> {
    /// Takes the attributes, if the element's type has them all and requires no others.
    fn add_attributes(&mut self, raw_attributes: &[RawAttribute<'a>]) -> Option<()> {
        let shape = self.element.shape;
        let mut required = 0;
        for raw in raw_attributes {
            let mut name = None;
            if !raw.has_prefix() {
                let mut known = shape.attributes.iter();
                let index = known.position(|attribute| *attribute.local == *raw.name)?;
                let attribute = &shape.attributes[index];
                self.has_doubted_attribute |=
                    !attribute.value.accepts(raw.value, &collapse(raw.value));
                required += usize::from(index < shape.required);
                name = Some(attribute.name);
            }
            self.attributes.push(TagAttribute {
                name,
                value: raw.value,
            });
        }
        certain(required == shape.required)
    }
}
