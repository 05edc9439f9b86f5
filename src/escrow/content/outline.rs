//! What is remembered of an XML object for the policies, which may come after it.
//!
//! That is its outline of names, then the values of the kept attributes in document order, each
//! ended by a zero byte, and last the length of the outline.

use std::cell::OnceCell;
use std::collections::HashMap;

use crate::xml::{Element, Outline, Schema};

/// Whether an attribute's values are kept. These have few, so that objects still share outlines.
pub(crate) fn is_kept(attribute: &str) -> bool {
    matches!(attribute, "type" | "s" | "ip" | "flag")
}

pub(super) fn write(object: Element<'_>, out: &mut Vec<u8>) {
    object.outline(out);
    let length = out.len();
    write_values(object, out);
    out.extend_from_slice(&length.to_le_bytes());
}

fn write_values(element: Element<'_>, out: &mut Vec<u8>) {
    for (_, value) in element.attributes().filter(|(name, _)| is_kept(name)) {
        out.extend_from_slice(value.trim_ascii().as_bytes());
        out.push(0);
    }
    for child in element.children() {
        write_values(child, out);
    }
}

/// An object as `write` left it.
pub(crate) struct ObjectOutline<'a> {
    pub root: Outline<'a>,
    values: &'a [u8],
    by_position: OnceCell<HashMap<usize, &'a [u8]>>,
}

impl<'a> ObjectOutline<'a> {
    /// `None` for the empty outline of a CSV row.
    pub fn read(bytes: &'a [u8], schema: &'a Schema) -> Option<Self> {
        let (rest, length) = bytes.split_last_chunk()?;
        let (names, values) = rest.split_at(usize::from_le_bytes(*length));
        Some(Self {
            root: schema.outline(names),
            values,
            by_position: OnceCell::new(),
        })
    }

    /// The value of one of the object's attributes, if it is kept.
    pub fn value(&self, attribute: Outline<'_>) -> Option<&'a [u8]> {
        let by_position = self.by_position.get_or_init(|| {
            let mut positions = Vec::new();
            find_kept(self.root, &mut positions);
            let values = self.values.split(|byte| *byte == 0);
            positions.into_iter().zip(values).collect()
        });
        by_position.get(&attribute.position()).copied()
    }
}

fn find_kept(node: Outline<'_>, positions: &mut Vec<usize>) {
    let (namespace, local) = node.name();
    if node.is_attribute() && namespace.is_empty() && is_kept(local) {
        positions.push(node.position());
    }
    for child in node.children() {
        find_kept(child, positions);
    }
}
