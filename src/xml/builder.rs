//! Turns the parser's events, and the records of the fast path, into pieces.

use std::ops::ControlFlow;

use super::fast::Scanner;
use super::libxml2::{Handler, Tag};
use super::recovery::Recovery;
use super::tree::Tree;
use super::{Fault, FaultKind, Piece, Schema, collapse};
use crate::support::limits::Limits;
use crate::support::words::{number, size};

/// Elements at this depth arrive whole; the root has depth 0.
pub(super) const RECORD_DEPTH: usize = 2;
/// The fast path looks up every prefix in scope each time that it starts.
const MOST_BINDINGS: usize = 200;

/// Finished pieces, which can go to another thread.
pub(super) struct Batch<'s> {
    tree: Tree<'s>,
    /// Depth, element and faults.
    pieces: Vec<(usize, Option<u32>, Vec<Fault>)>,
}

impl Batch<'_> {
    pub fn hand_over(&self, take: &mut dyn FnMut(Piece<'_>) -> ControlFlow<()>) -> ControlFlow<()> {
        self.pieces.iter().try_for_each(|(depth, element, faults)| {
            take(Piece {
                depth: *depth,
                element: element.map(|index| self.tree.element(index)),
                faults,
            })
        })
    }
}

pub(super) struct Builder<'s> {
    pub schema: &'s Schema,
    limits: &'s Limits,
    pub recovery: Recovery<'s>,
    tree: Tree<'s>,
    pieces: Vec<(usize, Option<u32>, Vec<Fault>)>,
    /// The open elements that are not part of a finished piece, outermost first.
    open: Vec<u32>,
    pub depth: usize,
    faults: Vec<Fault>,
    /// The text of the innermost element, for as long as it has no child.
    text: Option<String>,
    /// The size of the tree before the open piece.
    piece_start: usize,
    pub started: bool,
    /// How many records the parser has read, and how many the fast path.
    pub parsed: u64,
    pub skimmed: u64,
    /// The limit that stopped the parser.
    pub excess: String,
}

impl<'s> Builder<'s> {
    pub fn new(schema: &'s Schema, limits: &'s Limits) -> Self {
        Self {
            schema,
            limits,
            recovery: Recovery::new(schema),
            tree: Tree::new(&schema.model.names),
            pieces: Vec::new(),
            open: Vec::new(),
            depth: 0,
            faults: Vec::new(),
            text: None,
            piece_start: 0,
            started: false,
            parsed: 0,
            skimmed: 0,
            excess: String::new(),
        }
    }

    pub fn take_batch(&mut self) -> Batch<'s> {
        self.piece_start = 0;
        Batch {
            tree: self.tree.split_before(&mut self.open),
            pieces: std::mem::take(&mut self.pieces),
        }
    }

    /// Takes the records at the start of `text` that are certainly valid, if it follows a record and
    /// starts on `line`. Gives the bytes and the lines that they take.
    pub fn skim(&mut self, text: &str, line: u64) -> Option<(usize, u64)> {
        let is_clear = self.depth == RECORD_DEPTH && self.open.is_empty() && self.faults.is_empty();
        let checker = self
            .schema
            .fast
            .as_ref()
            .filter(|_| is_clear && self.recovery.bindings().len() <= MOST_BINDINGS)?;
        let start = checker.any_order(self.recovery.certain_type()?)?;
        let (mut scanner, mut last) = (
            Scanner::new(
                checker,
                self.limits,
                start,
                self.recovery.bindings(),
                text,
                line,
            ),
            None,
        );
        while let Some((element, name)) = scanner.record(&mut self.tree) {
            self.pieces.push((RECORD_DEPTH, Some(element), Vec::new()));
            (last, self.skimmed) = (Some(name), self.skimmed + 1);
        }
        let taken = (text.len() - scanner.rest.len(), scanner.line - line);
        self.piece_start = self.tree.size();
        if let Some(name) = last {
            self.recovery.passed_over(name);
        }
        Some(taken)
    }

    fn finish_piece(&mut self, depth: usize, element: Option<u32>) {
        if element.is_some() || !self.faults.is_empty() {
            self.pieces
                .push((depth, element, std::mem::take(&mut self.faults)));
        }
        self.piece_start = self.tree.size();
    }

    /// Ends the reading with what there is of the open piece, so that the fault has its object.
    pub fn abort(&mut self, kind: FaultKind, line: u64, message: String) {
        self.faults.push(Fault {
            kind,
            line,
            message,
        });
        let (depth, element) = (self.depth - self.open.len(), self.open.first().copied());
        for open in self.open.drain(..) {
            self.tree.close(open, "");
        }
        self.finish_piece(depth, element);
    }

    pub fn too_long(&self, what: &str) -> String {
        format!(
            "{what} is longer than {} (limit value-size)",
            size(self.limits.value_size)
        )
    }

    fn within_limits(&mut self) -> bool {
        let object_size = self.limits.object_size.min(1 << 31);
        self.excess = if self.depth as u64 > self.limits.xml_depth {
            format!(
                "elements nest more than {} deep (limit xml-depth)",
                self.limits.xml_depth
            )
        } else if (self.tree.size() - self.piece_start + self.faults.len() * 256) as u64
            > object_size
        {
            format!(
                "one object takes more than {} (limit object-size)",
                size(object_size)
            )
        } else if self
            .text
            .as_ref()
            .is_some_and(|text| text.len() as u64 > self.limits.value_size)
        {
            self.too_long("a value")
        } else {
            return true;
        };
        false
    }
}

impl Handler for Builder<'_> {
    fn start(&mut self, tag: Tag<'_>, line: u64) -> bool {
        if (1..=RECORD_DEPTH).contains(&self.depth) {
            let parent = self.open.pop();
            parent.inspect(|parent| self.tree.close(*parent, ""));
            self.finish_piece(self.depth - 1, parent);
        }
        if (tag.attributes.len() + tag.bindings.len()) as u64 > self.limits.xml_attributes {
            self.excess = format!(
                "an element has more than {} attributes (limit xml-attributes)",
                number(self.limits.xml_attributes)
            );
            return false;
        }
        let name = self.tree.name(tag.namespace, tag.local);
        self.open.push(self.tree.open(name, line));
        for (prefix, uri) in tag.bindings {
            self.tree.binding(prefix, uri);
        }
        for attribute in tag.attributes {
            let name = self.tree.name(attribute.namespace, attribute.local);
            self.tree.attribute(name, attribute.value);
        }
        self.recovery.start(tag, line, &mut self.faults);
        self.text.get_or_insert_default().clear();
        (self.depth, self.started) = (self.depth + 1, true);
        self.within_limits()
    }

    fn text(&mut self, text: &str) -> bool {
        self.recovery.text(text, &mut self.faults);
        if let Some(value) = &mut self.text {
            value.push_str(text);
        }
        self.within_limits()
    }

    fn end(&mut self) -> bool {
        let text = self.text.take().unwrap_or_default();
        self.recovery.end(&text, &mut self.faults);
        self.depth -= 1;
        let element = self.open.pop();
        element.inspect(|element| self.tree.close(*element, &collapse(&text)));
        self.parsed += u64::from(self.depth == RECORD_DEPTH);
        if self.depth <= RECORD_DEPTH {
            self.finish_piece(self.depth, element);
        }
        true
    }
}
