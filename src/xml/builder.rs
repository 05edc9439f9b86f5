//! Turns the parser's events, and the records of the fast path, into pieces.

use super::batch::{Pieces, StoredPiece};
use super::fast::{Scanner, StateId};
use super::libxml2::{Handler, StartTag};
use super::piece::RECORD_DEPTH;
use super::recovery::{RecoveringValidator, Section};
use super::source::{self, Position};
use super::tree::{NodeIndex, Tree};
use super::{Fault, FaultKind, Schema, collapse, wording};
use crate::support::limits::Limits;
use crate::support::words::{number, size};

/// The fast path copies and looks up every prefix in scope each time that it starts. So it is not
/// used with more bindings than this, or with more bytes in all of them.
const MAX_BINDINGS: usize = 200;
const MAX_BINDING_BYTES: usize = 16 << 10;
/// A tree's offsets are 32 bits wide, so no limit lets an object grow past this.
const MAX_OBJECT_SIZE: u64 = 1 << 31;
/// About how many bytes a fault takes.
const FAULT_SIZE: usize = 256;

pub(super) struct Builder<'s> {
    schema: &'s Schema,
    limits: &'s Limits,
    pub validator: RecoveringValidator<'s>,
    tree: Tree<'s>,
    pieces: Vec<StoredPiece>,
    /// The open elements that are not part of a finished piece, outermost first.
    open: Vec<NodeIndex>,
    /// How many elements are open in the document.
    depth: usize,
    /// The faults of the open piece.
    faults: Vec<Fault>,
    /// How many of them it had before the text since the last tag, if there is such text.
    faults_before_text: Option<usize>,
    /// The text of the innermost element, for as long as it has no child.
    text: Option<String>,
    /// The size of the tree before the open piece.
    piece_start: usize,
    /// The fast path's state for the records of the open section, if they may come in any order.
    record_state: Option<StateId>,
    /// Whether the root's start tag has been read.
    pub has_root: bool,
    /// How many records libxml2 has read.
    pub parsed_records: u64,
    /// How many of `pieces` the fast path has read.
    fast_records: u64,
}

impl<'s> Builder<'s> {
    pub fn new(schema: &'s Schema, limits: &'s Limits) -> Self {
        Self {
            schema,
            limits,
            validator: RecoveringValidator::new(schema),
            tree: Tree::new(&schema.model.names),
            pieces: Vec::new(),
            open: Vec::new(),
            depth: 0,
            faults: Vec::new(),
            faults_before_text: None,
            text: None,
            piece_start: 0,
            record_state: None,
            has_root: false,
            parsed_records: 0,
            fast_records: 0,
        }
    }

    /// Gives away the finished pieces. The open one stays.
    pub fn take_pieces(&mut self) -> Pieces<'s> {
        self.piece_start = 0;
        let next_list = Vec::with_capacity(self.pieces.len() * 5 / 4);
        Pieces {
            tree: self.tree.split_before(&mut self.open),
            list: std::mem::replace(&mut self.pieces, next_list),
            fast_records: std::mem::take(&mut self.fast_records),
        }
    }

    /// The first offset whose text an unfinished piece may show, once `offset` has been reached.
    pub fn first_needed(&self, offset: u64) -> u64 {
        let open = self.open.first().map(|index| self.tree.element(*index));
        let start = open.map_or(offset, |element| element.offset(offset));
        source::first_shown(start, offset)
    }

    /// The section, if the fast path could take the next record.
    pub fn section(&self) -> Option<Section> {
        self.state_between_records()?;
        self.validator.section()
    }

    /// Goes on as if some records of a section had been read, and not just its start tags.
    pub fn continue_section(&mut self, section: &Section) -> Option<()> {
        if self.depth != RECORD_DEPTH {
            return None;
        }
        self.validator.continue_section(section);
        self.open.clear();
        self.faults.clear();
        self.text = None;
        self.take_pieces();
        Some(())
    }

    /// The fast path's state for the next record, if it can be used at this point of the document.
    fn state_between_records(&self) -> Option<StateId> {
        let follows_record = self.depth == RECORD_DEPTH && self.open.is_empty();
        self.record_state
            .filter(|_| follows_record && self.faults.is_empty() && self.has_small_scope())
    }

    fn has_small_scope(&self) -> bool {
        let bindings = self.validator.bindings();
        let sizes = bindings
            .iter()
            .map(|binding| binding.prefix.len() + binding.uri.len());
        bindings.len() <= MAX_BINDINGS && sizes.sum::<usize>() <= MAX_BINDING_BYTES
    }

    /// Takes the records at the start of `text` that are certainly valid but for some values, and
    /// gives where they end. It gives `None` if the fast path cannot be used here.
    pub fn scan_records(&mut self, text: &str, position: Position) -> Option<Position> {
        let checker = self.schema.fast.as_ref()?;
        let start = self.state_between_records()?;
        let bindings = self.validator.bindings().to_vec();
        let mut scanner = Scanner::new(checker, self.limits, start, &bindings, text, position);
        let mut scanned = position;
        let mut last_name = None;
        loop {
            let mark = self.tree.mark();
            let size_before = self.tree.size();
            let Some(name) = scanner.record(&mut self.tree) else {
                self.tree.rewind(mark);
                break;
            };
            let mut faults = Vec::new();
            for doubt in scanner.doubts() {
                let record = self.tree.element(mark.next_node);
                self.validator.judge(record, doubt, &mut faults);
            }
            let size = self.tree.size() - size_before + faults.len() * FAULT_SIZE;
            if size as u64 > self.limits.object_size {
                self.tree.rewind(mark);
                break;
            }
            scanned = scanner.position();
            self.pieces.push(StoredPiece {
                depth: RECORD_DEPTH,
                element: Some(mark.next_node),
                faults,
                end: scanned.offset,
            });
            self.fast_records += 1;
            last_name = Some(name);
        }
        self.piece_start = self.tree.size();
        if let Some(name) = last_name {
            self.validator.note_skipped_child(name);
        }
        Some(scanned)
    }

    /// Ends the reading with what there is of the open piece, so that the fault has its object.
    pub fn abort(&mut self, fault: Fault, offset: u64) {
        // Malformed text is not judged, since how much of it libxml2 has passed on depends on the cuts.
        if fault.kind == FaultKind::Malformed
            && let Some(count) = self.faults_before_text
        {
            self.faults.truncate(count);
        }
        self.faults.push(fault);
        let depth = self.depth - self.open.len();
        let element = self.open.first().copied();
        for open in self.open.drain(..) {
            self.tree.close(open, "");
        }
        self.finish_piece(depth, element, offset);
    }

    fn finish_piece(&mut self, depth: usize, element: Option<NodeIndex>, end: u64) {
        if element.is_some() || !self.faults.is_empty() {
            let faults = std::mem::take(&mut self.faults);
            self.pieces.push(StoredPiece {
                depth,
                element,
                faults,
                end,
            });
        }
        self.piece_start = self.tree.size();
    }

    /// Closes the innermost element of the open piece, if there is one, and gives it.
    fn close_innermost(&mut self, text: &str) -> Option<NodeIndex> {
        let element = self.open.pop()?;
        self.tree.close(element, &collapse(text));
        Some(element)
    }

    fn check_limits(&self) -> Result<(), String> {
        let limits = self.limits;
        if self.depth as u64 > limits.xml_depth {
            let depth = limits.xml_depth;
            return Err(format!(
                "elements nest more than {depth} deep (limit xml-depth)"
            ));
        }
        let object_limit = limits.object_size.min(MAX_OBJECT_SIZE);
        let object_size = self.tree.size() - self.piece_start + self.faults.len() * FAULT_SIZE;
        if object_size as u64 > object_limit {
            let limit = size(object_limit);
            return Err(format!(
                "one object takes more than {limit} (limit object-size)"
            ));
        }
        if self.text.as_ref().map_or(0, String::len) as u64 > limits.value_size {
            return Err(wording::too_long("a value", limits));
        }
        Ok(())
    }
}

impl Handler for Builder<'_> {
    fn start(&mut self, tag: StartTag<'_>, position: Position) -> Result<(), String> {
        self.faults_before_text = None;
        // The root and its children are handed on before their own children.
        if (1..=RECORD_DEPTH).contains(&self.depth) {
            let parent = self.close_innermost("");
            self.finish_piece(self.depth - 1, parent, position.offset);
        }
        if (tag.attributes.len() + tag.bindings.len()) as u64 > self.limits.xml_attributes {
            let limit = number(self.limits.xml_attributes);
            return Err(format!(
                "an element has more than {limit} attributes (limit xml-attributes)"
            ));
        }
        let name = self.tree.name(tag.namespace, tag.local);
        self.open.push(self.tree.open(name, position));
        for (prefix, uri) in tag.bindings {
            self.tree.binding(prefix, uri);
        }
        for attribute in tag.attributes {
            let name = self.tree.name(attribute.namespace, attribute.local);
            self.tree.attribute(name, attribute.value);
        }
        self.validator.start(tag, position, &mut self.faults);
        self.text.get_or_insert_default().clear();
        self.depth += 1;
        if self.depth == RECORD_DEPTH
            && let Some(checker) = &self.schema.fast
        {
            let section_type = self.validator.certain_type();
            self.record_state = section_type.and_then(|type_id| checker.any_order(type_id));
        }
        self.has_root = true;
        self.check_limits()
    }

    fn text(&mut self, text: &str) -> Result<(), String> {
        self.faults_before_text.get_or_insert(self.faults.len());
        self.validator.text(text, &mut self.faults);
        if let Some(value) = &mut self.text {
            value.push_str(text);
        }
        self.check_limits()
    }

    fn end(&mut self, offset: u64) {
        self.faults_before_text = None;
        let text = self.text.take().unwrap_or_default();
        self.validator.end(&text, &mut self.faults);
        self.depth -= 1;
        let element = self.close_innermost(&text);
        if self.depth == RECORD_DEPTH {
            self.parsed_records += 1;
        }
        if self.depth <= RECORD_DEPTH {
            self.finish_piece(self.depth, element, offset);
        }
    }
}
