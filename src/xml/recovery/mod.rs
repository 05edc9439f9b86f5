//! Validates a document's events, and keeps going where libxml2 would give up.
//!
//! After one misplaced element, libxml2 ignores the rest of that element's parent: one stray
//! element in `contents` would hide every later fault of the deposit. From there on, each child
//! is validated alone, by its own declaration.

mod diagnosis;
mod doubts;
mod frame;
mod section;

use self::diagnosis::Placement;
use self::frame::{Frame, ValidatorId};
pub(super) use self::section::Section;
use super::libxml2::{Attribute, StartTag, Validator};
use super::model::{ElementId, TypeId};
use super::names::{Name, NameId};
use super::order::ContentModels;
use super::schema::VALUE_NAMESPACE;
use super::source::Position;
use super::{Binding, Fault, FaultKind, Part, Schema, XSI, split_qname, wording};

const DOCUMENT_VALIDATOR: ValidatorId = 0;
/// The prefix under which we name a type to a validator. No document is likely to use it.
const TYPE_PREFIX: &str = "rdecheck.type";

pub(super) struct RecoveringValidator<'s> {
    schema: &'s Schema,
    /// The first validates the document; each further one a child of an abandoned element.
    validators: Vec<Validator<'s>>,
    /// The open elements, up to `depth`; frames beyond it are kept for their buffers.
    frames: Vec<Frame>,
    depth: usize,
    bindings: Vec<Binding>,
    content_models: ContentModels<'s>,
}

impl<'s> RecoveringValidator<'s> {
    pub fn new(schema: &'s Schema) -> Self {
        Self {
            schema,
            validators: vec![Validator::new(&schema.compiled)],
            frames: Vec::new(),
            depth: 0,
            bindings: Vec::new(),
            content_models: ContentModels::new(&schema.model),
        }
    }

    /// The local name of the innermost open element.
    pub fn innermost(&self) -> Option<&str> {
        self.open_frames().last().map(|frame| &*frame.local)
    }

    pub fn innermost_position(&self) -> Option<Position> {
        self.open_frames().last().map(|frame| frame.position)
    }

    /// The local name of the element that is open at a depth.
    pub fn open_at(&self, depth: usize) -> Option<&str> {
        self.open_frames().get(depth).map(|frame| &*frame.local)
    }

    /// The prefixes in scope, innermost last.
    pub fn bindings(&self) -> &[Binding] {
        &self.bindings
    }

    /// The innermost element's type, if that alone decides what its children must be.
    pub fn certain_type(&self) -> Option<TypeId> {
        let model = &self.schema.model;
        let mut type_id = None;
        for frame in self.open_frames() {
            let element = match type_id {
                None => model.global_element(&frame.namespace, &frame.local)?,
                Some(parent) => self.child(parent, &frame.namespace, &frame.local)?,
            };
            let declaration = &model.elements[element];
            if !declaration.is_plain || frame.has_xsi_override {
                return None;
            }
            type_id = Some(declaration.type_id);
        }
        type_id
    }

    /// Notes that the innermost element's last child was one that the fast path took.
    pub fn note_skipped_child(&mut self, child: NameId) {
        if let Some(parent) = self.frames[..self.depth].last_mut() {
            parent.remember(Some(child));
        }
    }

    pub fn start(&mut self, tag: StartTag<'_>, position: Position, faults: &mut Vec<Fault>) {
        let parent = self.open_frames().last();
        let changes_namespace = parent.is_none_or(|parent| parent.namespace != tag.namespace);
        if changes_namespace && !tag.namespace.is_empty() && !self.schema.covers(tag.namespace) {
            let message = wording::foreign(tag.namespace, tag.local);
            faults.push(Fault::at(
                FaultKind::Foreign,
                position,
                Part::StartTag,
                message,
            ));
        }
        let inherited = parent.map_or(Some(DOCUMENT_VALIDATOR), Frame::content_validator);
        self.note_child(tag, faults);
        self.open(tag, position);
        let Some(validator) = inherited else {
            self.start_alone(tag, Placement::Unchallenged, faults);
            return;
        };
        self.validators[validator].start(tag);
        let placement = self.report(validator, "", faults);
        if placement == Placement::Rejected && self.depth > 1 {
            self.parent_mut().is_abandoned = true;
            self.current_mut().rejected_by = Some(validator);
            self.start_alone(tag, placement, faults);
        } else {
            self.current_mut().validator = Some(validator);
        }
    }

    pub fn text(&mut self, text: &str, faults: &mut Vec<Fault>) {
        if let Some(frame) = self.open_frames().last()
            && let Some(validator) = frame.content_validator()
            && !frame.has_reported_text
        {
            self.validators[validator].text(text);
            let faults_before = faults.len();
            self.report(validator, "", faults);
            self.current_mut().has_reported_text = faults.len() > faults_before;
        }
    }

    /// Ends the innermost element, whose own text is `value`.
    pub fn end(&mut self, value: &str, faults: &mut Vec<Fault>) {
        let Some(frame) = self.open_frames().last() else {
            return;
        };
        let outer_bindings = frame.outer_bindings;
        for validator in frame.validators() {
            self.validators[validator].end();
            self.report(validator, value, faults);
        }
        self.bindings.truncate(outer_bindings);
        self.depth -= 1;
    }

    fn open(&mut self, tag: StartTag<'_>, position: Position) {
        let outer_bindings = self.bindings.len();
        for (prefix, uri) in tag.bindings {
            self.bindings.push(Binding::new(prefix, uri));
        }
        let xsi_type = tag.attribute(XSI, "type");
        let stated_type = xsi_type.and_then(|qname| self.type_named(qname));
        let frame = self.open_frame(tag.namespace, tag.local, position);
        frame.outer_bindings = outer_bindings;
        frame.has_xsi_override = xsi_type.is_some() || tag.attribute(XSI, "nil").is_some();
        frame.stated_type = stated_type;
    }

    fn open_frame(&mut self, namespace: &str, local: &str, position: Position) -> &mut Frame {
        if self.frames.len() == self.depth {
            self.frames.push(Frame::default());
        }
        self.depth += 1;
        let frame = self.current_mut();
        frame.reset(namespace, local);
        frame.position = position;
        frame
    }

    /// The global type that a prefixed name stands for here.
    fn type_named(&self, qname: &str) -> Option<TypeId> {
        let (prefix, local) = split_qname(qname.trim());
        let prefix = prefix.unwrap_or_default();
        let binding = self
            .bindings
            .iter()
            .rfind(|binding| binding.prefix == prefix);
        let namespace = binding.map_or("", |binding| &binding.uri);
        self.schema.model.global_type(namespace, local)
    }

    /// Validates the innermost element, a child of an abandoned one, by its own declaration.
    fn start_alone(&mut self, tag: StartTag<'_>, placement: Placement, faults: &mut Vec<Fault>) {
        let model = &self.schema.model;
        let Some(parent) = self.declared_type(self.depth - 1) else {
            return;
        };
        let Some(element) = self.child(parent, tag.namespace, tag.local) else {
            if placement == Placement::Unchallenged && !model.has_wildcard(parent) {
                let wording = wording::not_allowed(tag.local, &self.parent().local);
                faults.push(self.fault_in_innermost(FaultKind::Invalid, wording));
            }
            return;
        };
        // Only a global element can be a validator's root. A local one is checked by the name of
        // its type or, if that has none, through its children.
        if model.global_element(tag.namespace, tag.local) == Some(element) {
            self.start_as_root(tag, None, faults);
        } else if let Some(type_name) = model.types[model.elements[element].type_id].name {
            self.start_as_root(tag, Some(model.names.get(type_name)), faults);
        }
    }

    /// Gives the innermost element to an idle validator. With `type_name`, it goes there as our own
    /// element `value`, with that type.
    fn start_as_root(
        &mut self,
        tag: StartTag<'_>,
        type_name: Option<&Name>,
        faults: &mut Vec<Fault>,
    ) {
        let validator = self.idle_validator();
        let in_scope = self.bindings.iter().rev();
        let mut bindings: Vec<(&str, &str)> = in_scope
            .map(|binding| (&*binding.prefix, &*binding.uri))
            .collect();
        let mut attributes = tag.attributes.to_vec();
        let mut root = tag;
        let qname;
        if let Some(type_name) = type_name {
            root.namespace = VALUE_NAMESPACE;
            root.local = "value";
            qname = format!("{TYPE_PREFIX}:{}", type_name.local);
            bindings.insert(0, (TYPE_PREFIX, &type_name.namespace));
            if tag.attribute(XSI, "type").is_none() {
                attributes.push(Attribute::xsi_type(&qname));
            }
        }
        root.bindings = &bindings;
        root.attributes = &attributes;
        self.validators[validator].start(root);
        self.current_mut().validator = Some(validator);
        self.report(validator, "", faults);
    }

    /// A validator that no open element uses. One is added if need be.
    fn idle_validator(&mut self) -> ValidatorId {
        let last_busy = self.open_frames().iter().flat_map(Frame::validators).max();
        let idle = last_busy.map_or(DOCUMENT_VALIDATOR, |busy| busy + 1);
        if idle == self.validators.len() {
            self.validators.push(Validator::new(&self.schema.compiled));
        }
        idle
    }

    /// The type of the innermost of the first `depth` open elements.
    fn declared_type(&self, depth: usize) -> Option<TypeId> {
        let model = &self.schema.model;
        let mut type_id = None;
        for frame in &self.frames[..depth] {
            let global = || model.global_element(&frame.namespace, &frame.local);
            let element = match type_id {
                None => global(),
                // What a validator has admitted through a wildcard goes by its global declaration.
                Some(parent) => self
                    .child(parent, &frame.namespace, &frame.local)
                    .or_else(|| frame.validator.and_then(|_| global())),
            };
            let declared = element.map(|element| model.elements[element].type_id);
            type_id = Some(frame.stated_type.or(declared)?);
        }
        type_id
    }

    /// The declaration of a child in a type's content.
    fn child(&self, parent: TypeId, namespace: &str, local: &str) -> Option<ElementId> {
        let model = &self.schema.model;
        model.child(parent, model.names.find(namespace, local)?)
    }

    fn open_frames(&self) -> &[Frame] {
        &self.frames[..self.depth]
    }

    fn current(&self) -> &Frame {
        &self.frames[self.depth - 1]
    }

    fn current_mut(&mut self) -> &mut Frame {
        &mut self.frames[self.depth - 1]
    }

    fn parent(&self) -> &Frame {
        &self.frames[self.depth - 2]
    }

    fn parent_mut(&mut self) -> &mut Frame {
        &mut self.frames[self.depth - 2]
    }
}
