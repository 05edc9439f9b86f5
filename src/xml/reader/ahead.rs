//! Reads a window before those ahead of it have been read, on the guess that it holds whole records.

use std::sync::Mutex;

use super::feed::Reader;
use super::windows::Window;
use crate::support::limits::Limits;
use crate::support::parallel::lock;
use crate::xml::Schema;
use crate::xml::batch::Pieces;
use crate::xml::recovery::Section;

/// Readers that stand between two records of one section, for any thread to use.
pub(super) struct SectionReaders<'s> {
    pub section: Section,
    schema: &'s Schema,
    limits: &'s Limits,
    idle: Mutex<Vec<Reader<'s>>>,
}

impl<'s> SectionReaders<'s> {
    pub fn new(section: Section, schema: &'s Schema, limits: &'s Limits) -> Self {
        Self {
            section,
            schema,
            limits,
            idle: Mutex::default(),
        }
    }

    /// The records of a window, if it starts between two records of the section. The caller must
    /// find out whether it does.
    ///
    /// It gives `None` unless the window holds nothing but whole records, and leaves the section as
    /// it was. So a reader of the whole document may skip such a window.
    pub fn read(&self, window: &Window) -> Option<Pieces<'s>> {
        let idle = lock(&self.idle).pop();
        let mut reader =
            idle.or_else(|| Reader::inside(&self.section, self.schema, self.limits))?;
        reader.move_to(window.start);
        reader.feed(window.bytes()).continue_value()?;
        let pieces = reader.take_pieces();
        if !pieces.are_records() || reader.section(window.end).as_ref() != Some(&self.section) {
            return None;
        }
        lock(&self.idle).push(reader);
        Some(pieces)
    }
}
