//! Describes the place between two records, so that another reader can start there.

use super::RecoveringValidator;
use super::frame::Frame;
use crate::xml::{Binding, escape};

/// All that bears on how the next record is read. A section is a child of the root.
#[derive(Clone, PartialEq)]
pub(in crate::xml) struct Section {
    /// The start tags of the root and of the section, with their namespace declarations.
    pub start_tags: String,
    /// Whether its children are validated one by one, as they are after a misplaced one.
    is_abandoned: bool,
    has_reported_text: bool,
}

impl RecoveringValidator<'_> {
    /// The section, if it is the innermost open element.
    pub fn section(&self) -> Option<Section> {
        let [root, section] = self.open_frames() else {
            return None;
        };
        let root_tag = start_tag(root, &self.bindings[..section.outer_bindings])?;
        let section_tag = start_tag(section, &self.bindings)?;
        Some(Section {
            start_tags: root_tag + &section_tag,
            is_abandoned: section.content_validator().is_none(),
            has_reported_text: section.has_reported_text,
        })
    }

    /// Takes over the state of a section, whose start tags have just been read.
    pub fn continue_section(&mut self, section: &Section) {
        let frame = self.current_mut();
        frame.is_abandoned = section.is_abandoned;
        frame.has_reported_text = section.has_reported_text;
    }
}

/// An open element's start tag, without its attributes. `bindings` are those in scope inside it.
fn start_tag(frame: &Frame, bindings: &[Binding]) -> Option<String> {
    let is_bound = |prefix: &&str| {
        let innermost = bindings.iter().rfind(|binding| binding.prefix == *prefix);
        innermost.map_or("", |binding| &binding.uri) == frame.namespace
    };
    let prefixes = bindings.iter().map(|binding| &*binding.prefix);
    let mut tag = match prefixes.chain([""]).find(is_bound)? {
        "" => format!("<{}", frame.local),
        prefix => format!("<{prefix}:{}", frame.local),
    };
    for Binding { prefix, uri } in &bindings[frame.outer_bindings..] {
        let colon = if prefix.is_empty() { "" } else { ":" };
        tag += &format!(" xmlns{colon}{prefix}=\"{}\"", escape(uri));
    }
    Some(tag + ">")
}
