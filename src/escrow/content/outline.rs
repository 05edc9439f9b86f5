//! What is remembered of an XML object for the policies, which may come after it.
//!
//! That is its outline: the names of its elements and attributes, and the values of a few
//! attributes. A deposit has millions of objects, but few different outlines.

use std::cell::OnceCell;
use std::collections::HashMap;

use crate::xml::{Outline, OutlineValues, Schema};

/// Whether an attribute's values are kept. These have few, so that objects still share outlines.
pub(crate) fn is_kept(attribute: &str) -> bool {
    matches!(attribute, "type" | "s" | "ip" | "flag")
}

/// An object, as far as its outline tells.
pub(crate) struct ObjectOutline<'a> {
    pub root: Outline<'a>,
    values: OutlineValues<'a>,
    /// The values by the positions of their attributes, once one has been asked for.
    by_position: OnceCell<HashMap<usize, &'a [u8]>>,
}

impl<'a> ObjectOutline<'a> {
    /// Reads a record's outline. It gives `None` for the empty outline of a CSV row.
    pub fn read(bytes: &'a [u8], schema: &'a Schema) -> Option<Self> {
        let (root, values) = schema.outline(bytes)?;
        Some(Self {
            root,
            values,
            by_position: OnceCell::new(),
        })
    }

    /// The value of one of the object's attributes, if it is kept.
    pub fn value(&self, attribute: Outline<'_>) -> Option<&'a [u8]> {
        let by_position = self.by_position.get_or_init(|| {
            let mut positions = Vec::new();
            find_kept(self.root, &mut positions);
            positions.into_iter().zip(self.values.iter()).collect()
        });
        by_position.get(&attribute.position()).copied()
    }
}

/// Collects the positions of the kept attributes in and below `node`, in document order.
fn find_kept(node: Outline<'_>, positions: &mut Vec<usize>) {
    let (namespace, local) = node.name();
    if node.is_attribute() && namespace.is_empty() && is_kept(local) {
        positions.push(node.position());
    }
    for child in node.children() {
        find_kept(child, positions);
    }
}
