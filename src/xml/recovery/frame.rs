//! What is remembered of each open element.

use crate::xml::Fault;
use crate::xml::model::TypeId;
use crate::xml::names::NameId;
use crate::xml::order::Child;
use crate::xml::source::Position;

/// No more of an element's children are remembered, since `contents` has millions.
const MAX_CHILDREN: usize = 10_000;

/// The index of one of libxml2's validators.
pub(super) type ValidatorId = usize;

#[derive(Default)]
pub(super) struct Frame {
    pub namespace: String,
    pub local: String,
    /// Where its start tag ends.
    pub position: Position,
    /// How many bindings were in scope outside the element.
    pub outer_bindings: usize,
    /// The validator that rejected the start tag, and still awaits the end tag.
    pub rejected_by: Option<ValidatorId>,
    /// The validator that checks the element.
    pub validator: Option<ValidatorId>,
    /// Whether that validator has given up on further children.
    pub is_abandoned: bool,
    /// Stray text arrives in pieces, and is reported only once.
    pub has_reported_text: bool,
    /// Its children so far, up to `MAX_CHILDREN`.
    pub children: Vec<Child>,
    pub gap: Option<Gap>,
    /// Whether `xsi:type` or `xsi:nil` changes what it may hold.
    pub has_xsi_override: bool,
    /// The type that `xsi:type` names.
    pub stated_type: Option<TypeId>,
}

/// Children that were reported as missing, and may yet turn up out of order.
pub(super) struct Gap {
    pub missing: Vec<NameId>,
    /// The local name of the child that they must precede.
    pub before: String,
    pub fault: Fault,
    /// The fault's index among those of its piece.
    pub index: usize,
}

impl Frame {
    /// Makes this the frame of a new element, and keeps its buffers.
    pub fn reset(&mut self, namespace: &str, local: &str) {
        let old = std::mem::take(self);
        self.namespace = old.namespace;
        self.local = old.local;
        self.children = old.children;
        namespace.clone_into(&mut self.namespace);
        local.clone_into(&mut self.local);
        self.children.clear();
    }

    /// The validator that takes the element's further content.
    pub fn content_validator(&self) -> Option<ValidatorId> {
        self.validator.filter(|_| !self.is_abandoned)
    }

    /// The validators that await the element's end tag.
    pub fn validators(&self) -> impl Iterator<Item = ValidatorId> + use<> {
        [self.validator, self.rejected_by].into_iter().flatten()
    }

    pub fn remember(&mut self, child: Child) {
        if self.children.len() < MAX_CHILDREN {
            self.children.push(child);
        }
    }

    /// Its children so far, unless there were too many to remember.
    pub fn all_children(&self) -> Option<&[Child]> {
        (self.children.len() < MAX_CHILDREN).then_some(&self.children)
    }
}
