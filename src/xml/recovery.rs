//! Validates a document's events, and keeps going where libxml2 would give up.
//!
//! After one misplaced element, libxml2 ignores the rest of that element's parent: one stray
//! element in `contents` would hide every later fault of the deposit. From there on, each child
//! is validated alone, by its own declaration.

use super::libxml2::{Attribute, Tag, Validator};
use super::model::{ElementId, TypeId};
use super::names::NameId;
use super::order::{Cause, Child, ContentModels};
use super::schema::{OWN, Schema};
use super::{Fault, FaultKind, XSI, split_qname, wording};

/// No more of an element's children are remembered, since `contents` has millions.
const MOST_CHILDREN: usize = 10_000;

pub(super) struct Recovery<'s> {
    schema: &'s Schema,
    /// The first validates the document; each further one a child of an abandoned element.
    validators: Vec<Validator<'s>>,
    /// The open elements, up to `depth`; frames beyond it are kept for their buffers.
    frames: Vec<Frame>,
    depth: usize,
    bindings: Vec<(String, String)>,
    content_models: ContentModels<'s>,
}

#[derive(Default)]
struct Frame {
    namespace: String,
    local: String,
    line: u64,
    /// How many bindings were in scope outside the element.
    outer_bindings: usize,
    /// The validator that rejected the start tag, and still awaits the end tag.
    rejected_by: Option<usize>,
    /// The validator that checks the element.
    validator: Option<usize>,
    /// Whether that validator has given up on further children.
    abandoned: bool,
    /// Whether stray text has been reported, which arrives in pieces.
    text_reported: bool,
    /// Its children so far, up to `MOST_CHILDREN`.
    children: Vec<Child>,
    gap: Option<Gap>,
    /// Whether `xsi:type` or `xsi:nil` changes what it may hold.
    is_recast: bool,
    /// The type that `xsi:type` names.
    stated_type: Option<TypeId>,
}

/// Children that were reported as missing, and may yet turn up out of order.
struct Gap {
    missing: Vec<NameId>,
    /// The local name of the child that they must precede.
    before: String,
    fault: Fault,
    /// The fault's index among those of its piece.
    index: usize,
}

impl Frame {
    fn remember(&mut self, child: Child) {
        if self.children.len() < MOST_CHILDREN {
            self.children.push(child);
        }
    }

    /// Its children so far, unless there were too many to remember.
    fn all_children(&self) -> Option<&[Child]> {
        Some(&self.children[..]).filter(|children| children.len() < MOST_CHILDREN)
    }
}

impl<'s> Recovery<'s> {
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
        self.frames[..self.depth].last().map(|frame| &*frame.local)
    }

    pub fn innermost_line(&self) -> Option<u64> {
        self.frames[..self.depth].last().map(|frame| frame.line)
    }

    /// The local name of the element that is open at a depth.
    pub fn open_at(&self, depth: usize) -> Option<&str> {
        self.frames[..self.depth]
            .get(depth)
            .map(|frame| &*frame.local)
    }

    /// The prefixes in scope, innermost last.
    pub fn bindings(&self) -> &[(String, String)] {
        &self.bindings
    }

    /// The innermost element's type, if that alone decides what its children must be.
    pub fn certain_type(&self) -> Option<TypeId> {
        let (model, mut kind) = (&self.schema.model, None);
        for frame in &self.frames[..self.depth] {
            let global = || model.global_element(&frame.namespace, &frame.local);
            let element = &model.elements[kind.map_or_else(global, |kind| {
                self.child(kind, &frame.namespace, &frame.local)
            })?];
            kind = Some(Some(element.kind).filter(|_| element.is_plain && !frame.is_recast)?);
        }
        kind
    }

    /// Notes that the innermost element's last child was one that needed no validation.
    pub fn passed_over(&mut self, child: NameId) {
        if let Some(parent) = self.frames[..self.depth].last_mut() {
            parent.remember(Some(child));
        }
    }

    pub fn start(&mut self, tag: Tag<'_>, line: u64, faults: &mut Vec<Fault>) {
        let parent = self.frames[..self.depth].last();
        let changes_namespace = parent.is_none_or(|parent| parent.namespace != tag.namespace);
        if changes_namespace && !tag.namespace.is_empty() && !self.schema.covers(tag.namespace) {
            faults.push(Fault {
                kind: FaultKind::Foreign,
                line,
                message: wording::foreign(tag.namespace, tag.local),
            });
        }
        let inherited = parent.map_or(Some(0), |parent| {
            parent.validator.filter(|_| !parent.abandoned)
        });
        self.note_child(tag, faults);
        self.open(tag, line);
        let Some(validator) = inherited else {
            return self.start_alone(tag, false, faults);
        };
        self.validators[validator].start(tag);
        if self.report(validator, "", faults) && self.depth > 1 {
            self.frames[self.depth - 2].abandoned = true;
            self.frames[self.depth - 1].rejected_by = Some(validator);
            self.start_alone(tag, true, faults);
        } else {
            self.frames[self.depth - 1].validator = Some(validator);
        }
    }

    pub fn text(&mut self, text: &str, faults: &mut Vec<Fault>) {
        let Some(frame) = self.frames[..self.depth].last() else {
            return;
        };
        let Some(validator) = frame
            .validator
            .filter(|_| !frame.abandoned && !frame.text_reported)
        else {
            return;
        };
        self.validators[validator].text(text);
        let before = faults.len();
        self.report(validator, "", faults);
        self.frames[self.depth - 1].text_reported = faults.len() > before;
    }

    /// Ends the innermost element, whose own text is `value`.
    pub fn end(&mut self, value: &str, faults: &mut Vec<Fault>) {
        let Some(frame) = self.frames[..self.depth].last() else {
            return;
        };
        let outer_bindings = frame.outer_bindings;
        for validator in [frame.validator, frame.rejected_by].into_iter().flatten() {
            self.validators[validator].end();
            self.report(validator, value, faults);
        }
        self.bindings.truncate(outer_bindings);
        self.depth -= 1;
    }

    /// Remembers a child of the innermost element. If it was reported as missing, it is in truth out
    /// of order, and the fault is reworded unless it has been handed on.
    fn note_child(&mut self, tag: Tag<'_>, faults: &mut [Fault]) {
        let Some(parent) = self.frames[..self.depth].last_mut() else {
            return;
        };
        let child = self.schema.model.names.find(tag.namespace, tag.local);
        parent.remember(child);
        let is_filled = |gap: &mut Gap| child.is_some_and(|name| gap.missing.contains(&name));
        if let Some(gap) = parent.gap.take_if(is_filled)
            && let Some(fault) = faults.get_mut(gap.index)
            && *fault == gap.fault
        {
            fault.message = wording::out_of_order(tag.local, &gap.before);
        }
    }

    fn open(&mut self, tag: Tag<'_>, line: u64) {
        if self.frames.len() == self.depth {
            self.frames.push(Frame::default());
        }
        let frame = &mut self.frames[self.depth];
        let mut children = std::mem::take(&mut frame.children);
        children.clear();
        let (mut namespace, mut local) = (
            std::mem::take(&mut frame.namespace),
            std::mem::take(&mut frame.local),
        );
        tag.namespace.clone_into(&mut namespace);
        tag.local.clone_into(&mut local);
        *frame = Frame {
            namespace,
            local,
            line,
            children,
            is_recast: tag.attributes.iter().any(|attribute| {
                attribute.namespace == XSI && matches!(attribute.local, "type" | "nil")
            }),
            outer_bindings: self.bindings.len(),
            ..Frame::default()
        };
        self.bindings.extend(
            tag.bindings
                .iter()
                .map(|(prefix, uri)| ((*prefix).to_owned(), (*uri).to_owned())),
        );
        self.frames[self.depth].stated_type = self.stated_type(tag);
        self.depth += 1;
    }

    fn stated_type(&self, tag: Tag<'_>) -> Option<TypeId> {
        let attribute = tag
            .attributes
            .iter()
            .find(|attribute| attribute.namespace == XSI && attribute.local == "type")?;
        let (prefix, local) = split_qname(attribute.value.trim());
        let binding = self
            .bindings
            .iter()
            .rfind(|(bound, _)| bound == prefix.unwrap_or_default());
        let namespace = binding.map_or("", |(_, uri)| uri);
        let model = &self.schema.model;
        model
            .global_types
            .get(&model.names.find(namespace, local)?)
            .copied()
    }

    /// Validates a child of an abandoned element. `reported` says that its place is a fault already.
    fn start_alone(&mut self, tag: Tag<'_>, reported: bool, faults: &mut Vec<Fault>) {
        let model = &self.schema.model;
        let Some(parent) = self.declared_type(self.depth - 1) else {
            return;
        };
        let Some(element) = self.child(parent, tag.namespace, tag.local) else {
            if !reported && !model.children(parent).contains(&None) {
                let message = wording::not_allowed(tag.local, &self.frames[self.depth - 2].local);
                faults.push(Fault {
                    kind: FaultKind::Invalid,
                    line: self.frames[self.depth - 1].line,
                    message,
                });
            }
            return;
        };
        let in_scope = self
            .bindings
            .iter()
            .rev()
            .map(|(prefix, uri)| (&**prefix, &**uri));
        let mut bindings: Vec<(&str, &str)> = in_scope.collect();
        let (mut attributes, mut root) = (tag.attributes.to_vec(), (tag.namespace, tag.local));
        let qname: String;
        if model.global_element(tag.namespace, tag.local) != Some(element) {
            // Only a global element can be a root. A local one is checked by the name of its
            // type or, if that has none, through its children.
            let Some(kind) = model.types[model.elements[element].kind]
                .name
                .map(|name| model.names.get(name))
            else {
                return;
            };
            qname = format!("rdecheck.type:{}", kind.local);
            bindings.insert(0, ("rdecheck.type", &kind.namespace));
            if !attributes
                .iter()
                .any(|attribute| attribute.namespace == XSI && attribute.local == "type")
            {
                attributes.push(Attribute {
                    namespace: XSI,
                    local: "type",
                    value: &qname,
                });
            }
            root = (OWN, "value");
        }
        let busy = self.frames[..self.depth]
            .iter()
            .flat_map(|frame| [frame.validator, frame.rejected_by])
            .flatten();
        let validator = busy.max().map_or(0, |busy| busy + 1);
        if validator == self.validators.len() {
            self.validators.push(Validator::new(&self.schema.compiled));
        }
        self.validators[validator].start(Tag {
            namespace: root.0,
            local: root.1,
            bindings: &bindings,
            attributes: &attributes,
        });
        self.frames[self.depth - 1].validator = Some(validator);
        self.report(validator, "", faults);
    }

    /// The type of the innermost of the first `depth` open elements.
    fn declared_type(&self, depth: usize) -> Option<TypeId> {
        let model = &self.schema.model;
        let mut kind = None;
        for frame in &self.frames[..depth] {
            let global = || model.global_element(&frame.namespace, &frame.local);
            let element = match kind {
                None => global(),
                // What a validator has admitted through a wildcard goes by its global declaration.
                Some(parent) => self
                    .child(parent, &frame.namespace, &frame.local)
                    .or_else(|| frame.validator.and_then(|_| global())),
            };
            let declared = element.map(|element| model.elements[element].kind);
            kind = Some(frame.stated_type.or(declared)?);
        }
        kind
    }

    /// Whether the innermost element's parent declares it somewhere in its content.
    fn is_known_child(&self) -> bool {
        let frame = &self.frames[self.depth - 1];
        self.declared_type(self.depth - 1)
            .and_then(|parent| self.child(parent, &frame.namespace, &frame.local))
            .is_some()
    }

    /// Why the innermost element cannot stand where it does.
    fn why_misplaced(&mut self) -> Option<Cause> {
        let [.., parent, frame] = &self.frames[..self.depth] else {
            return None;
        };
        // A stray element of the parent's own namespace is not meant for a wildcard further on.
        if parent.namespace == frame.namespace && !self.is_known_child() {
            return None;
        }
        let kind = self.declared_type(self.depth - 1)?;
        let (child, siblings) = parent.all_children()?.split_last()?;
        self.content_models.misplaced(kind, siblings, *child)
    }

    /// Why the innermost element cannot end yet.
    fn why_unfinished(&mut self) -> Option<Cause> {
        let kind = self.declared_type(self.depth)?;
        let children = self.frames[self.depth - 1].all_children()?;
        self.content_models.unfinished(kind, children)
    }

    fn child(&self, parent: TypeId, namespace: &str, local: &str) -> Option<ElementId> {
        self.schema
            .model
            .child(parent, self.schema.model.names.find(namespace, local)?)
    }

    /// Words a validator's complaints, and tells whether it rejected the innermost element's place.
    fn report(&mut self, validator: usize, value: &str, faults: &mut Vec<Fault>) -> bool {
        let mut misplaced = false;
        for complaint in self.validators[validator].complaints() {
            let is_misplacement = wording::is_misplacement(&complaint);
            let cause = if is_misplacement {
                self.why_misplaced()
            } else if wording::is_about_children(&complaint) {
                self.why_unfinished()
            } else {
                None
            };
            let frame = &self.frames[self.depth - 1];
            let parent = self.frames[..self.depth - 1]
                .last()
                .map_or("", |parent| &parent.local);
            let context = wording::Context {
                namespace: &frame.namespace,
                element: &frame.local,
                parent,
                known_child: is_misplacement && self.is_known_child(),
                cause: cause.as_ref(),
                names: &self.schema.model.names,
                value,
            };
            misplaced |= is_misplacement;
            let lacks_schema = wording::is_undeclared(&complaint)
                && self.depth > 1
                && !self.schema.covers(&frame.namespace);
            let fault = Fault {
                kind: if lacks_schema {
                    FaultKind::Unverifiable
                } else {
                    FaultKind::Invalid
                },
                line: frame.line,
                message: wording::invalid(&complaint, &context),
            };
            if is_misplacement && let Some(Cause::Missing(missing)) = cause {
                // An element that has stood here before may well come again in its place.
                let siblings = &self.frames[self.depth - 2].children;
                let mut missing = missing.concat();
                missing.retain(|name| !siblings.contains(&Some(*name)));
                self.frames[self.depth - 2].gap = Some(Gap {
                    missing,
                    before: frame.local.clone(),
                    fault: fault.clone(),
                    index: faults.len(),
                });
            }
            if faults.last() != Some(&fault) {
                faults.push(fault);
            }
        }
        misplaced
    }
}
