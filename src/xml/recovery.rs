//! Validates a document's events, and keeps going where libxml2 would give up.
//!
//! After one misplaced element, libxml2 ignores the rest of that element's parent: one stray
//! element in `contents` would hide every later fault of the deposit. From there on, each child
//! is validated alone, by its own declaration.

use super::libxml2::{Attribute, Tag, Validator};
use super::model::{ElementId, TypeId};
use super::names::Name;
use super::schema::{OWN, Schema};
use super::{Fault, FaultKind, XSI, wording};

pub(super) struct Recovery<'s> {
    schema: &'s Schema,
    /// The first validates the document; each further one a child of an abandoned element.
    validators: Vec<Validator<'s>>,
    /// The open elements, up to `depth`; frames beyond it are kept for their buffers.
    frames: Vec<Frame>,
    depth: usize,
    bindings: Vec<(String, String)>,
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
    has_child: bool,
    /// Whether the sibling before it has the same name.
    repeated: bool,
    /// Whether `xsi:type` or `xsi:nil` changes what it may hold.
    is_recast: bool,
}

impl<'s> Recovery<'s> {
    pub fn new(schema: &'s Schema) -> Self {
        Self {
            schema,
            validators: vec![Validator::new(&schema.compiled)],
            frames: Vec::new(),
            depth: 0,
            bindings: Vec::new(),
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
    pub fn passed_over(&mut self, child: &Name) {
        if let Some(frame) = self.frames.get_mut(self.depth) {
            (frame.namespace, frame.local) = (child.namespace.to_string(), child.local.to_string());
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

    fn open(&mut self, tag: Tag<'_>, line: u64) {
        if self.frames.len() == self.depth {
            self.frames.push(Frame::default());
        }
        let has_sibling = self.frames[..self.depth]
            .last_mut()
            .is_some_and(|parent| std::mem::replace(&mut parent.has_child, true));
        let frame = &mut self.frames[self.depth];
        let repeated = has_sibling && frame.local == tag.local && frame.namespace == tag.namespace;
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
            repeated,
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
        self.depth += 1;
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

    /// The declared type of the innermost of the first `depth` open elements.
    fn declared_type(&self, depth: usize) -> Option<TypeId> {
        let model = &self.schema.model;
        let (root, inner) = self.frames[..depth].split_first()?;
        let root = model.elements[model.global_element(&root.namespace, &root.local)?].kind;
        inner.iter().try_fold(root, |kind, frame| {
            Some(model.elements[self.child(kind, &frame.namespace, &frame.local)?].kind)
        })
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
            let frame = &self.frames[self.depth - 1];
            let parent = self.frames[..self.depth - 1]
                .last()
                .map_or("", |parent| &parent.local);
            let known_child = self.declared_type(self.depth).is_some();
            let context = wording::Context {
                namespace: &frame.namespace,
                element: &frame.local,
                parent,
                known_child,
                repeated: frame.repeated,
                value,
            };
            misplaced |= wording::is_misplacement(&complaint);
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
            if faults.last() != Some(&fault) {
                faults.push(fault);
            }
        }
        misplaced
    }
}
