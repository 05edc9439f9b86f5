//! Turns a validator's errors into faults, with the help of what is known of the open elements.

use super::RecoveringValidator;
use super::frame::{Gap, ValidatorId};
use crate::xml::libxml2::{LibxmlError, StartTag};
use crate::xml::order::{Alternatives, Cause};
use crate::xml::piece::Signature;
use crate::xml::wording::Wording;
use crate::xml::{Fault, FaultKind, wording};

/// What a validator has said of the place where the innermost element stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Placement {
    Unchallenged,
    Rejected,
}

impl RecoveringValidator<'_> {
    /// Adds a validator's new errors to `faults`. `value` is the innermost element's text, once
    /// that has ended.
    pub(super) fn report(
        &mut self,
        validator: ValidatorId,
        value: &str,
        faults: &mut Vec<Fault>,
    ) -> Placement {
        let mut placement = Placement::Unchallenged;
        for error in self.validators[validator].take_errors() {
            let is_misplacement = error.is_misplacement();
            let cause = if is_misplacement {
                self.why_misplaced()
            } else if error.is_about_children() {
                self.why_unfinished()
            } else {
                None
            };
            let fault = self.fault(&error, cause.as_ref(), value);
            if is_misplacement {
                placement = Placement::Rejected;
                if let Some(Cause::Missing(missing)) = cause {
                    self.note_gap(&missing, &fault, faults.len());
                }
            }
            if faults.last() != Some(&fault) {
                faults.push(fault);
            }
        }
        placement
    }

    /// Remembers a child of the innermost element. If it was reported as missing, it is in truth
    /// out of order, and the fault is reworded unless it has been handed on.
    pub(super) fn note_child(&mut self, tag: StartTag<'_>, faults: &mut [Fault]) {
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
            let wording = wording::out_of_order(tag.local, &gap.before);
            fault.signature = Signature::of((fault.signature, &wording.gist));
            fault.message = wording.message;
            fault.help = wording.help;
        }
    }

    fn fault(&self, error: &LibxmlError, cause: Option<&Cause>, value: &str) -> Fault {
        let frame = self.current();
        let is_root = self.depth == 1;
        let context = wording::Context {
            namespace: &frame.namespace,
            element: &frame.local,
            parent: if is_root { "" } else { &self.parent().local },
            is_known_child: error.is_misplacement() && self.is_known_child(),
            cause,
            model: &self.schema.model,
            value,
        };
        let lacks_schema =
            error.is_undeclared() && !is_root && !self.schema.covers(&frame.namespace);
        let kind = if lacks_schema {
            FaultKind::Unverifiable
        } else {
            FaultKind::Invalid
        };
        let mut fault = self.fault_in_innermost(kind, wording::invalid(error, &context));
        fault.attribute = error.unqualified_attribute().map(str::to_owned);
        fault
    }

    pub(super) fn fault_in_innermost(&self, kind: FaultKind, wording: Wording) -> Fault {
        // The gist names the element, unless the fault is its parent's.
        let ancestors = self.frames[..self.depth - 1].iter();
        let path: Vec<_> = ancestors.map(|its| (&its.namespace, &its.local)).collect();
        Fault {
            signature: Signature::of((path, wording.gist)),
            help: wording.help,
            ..Fault::at(kind, self.current().position, wording.part, wording.message)
        }
    }

    /// Remembers that `fault`, which will have this index, calls some children missing.
    fn note_gap(&mut self, missing: &[Alternatives], fault: &Fault, index: usize) {
        let mut missing = missing.concat();
        // An element that has stood here before may well come again in its place.
        let siblings = &self.parent().children;
        missing.retain(|name| !siblings.contains(&Some(*name)));
        let gap = Gap {
            missing,
            before: self.current().local.clone(),
            fault: fault.clone(),
            index,
        };
        self.parent_mut().gap = Some(gap);
    }

    /// Whether the innermost element's parent declares it somewhere in its content.
    fn is_known_child(&self) -> bool {
        let frame = self.current();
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
        let type_id = self.declared_type(self.depth - 1)?;
        let (child, siblings) = parent.all_children()?.split_last()?;
        self.content_models.misplaced(type_id, siblings, *child)
    }

    /// Why the innermost element cannot end yet.
    fn why_unfinished(&mut self) -> Option<Cause> {
        let type_id = self.declared_type(self.depth)?;
        let children = self.frames[self.depth - 1].all_children()?;
        self.content_models.unfinished(type_id, children)
    }
}
