//! Reads a document of any size as a series of small pieces, validating as it goes.

use std::io::{self, BufRead};
use std::ops::ControlFlow;

use super::libxml2::{Handler, Parser, Stop, Tag};
use super::recovery::Recovery;
use super::tree::{Element, Tree};
use super::{Schema, collapse, wording};
use crate::limits::Limits;
use crate::words::size;

/// Elements at this depth arrive whole; the root has depth 0.
const RECORD_DEPTH: usize = 2;
/// How much is parsed before the pieces are handed on.
const STEP: usize = 64 << 10;

/// An element, in document order, with the faults found in it.
///
/// A record (a grandchild of the root) comes with all its descendants. The root and its children
/// come with their attributes and text, but before and without their children.
#[derive(Clone, Copy)]
pub(crate) struct Piece<'a> {
    pub depth: usize,
    /// `None` for faults that lie between elements.
    pub element: Option<Element<'a>>,
    pub faults: &'a [Fault],
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Fault {
    pub kind: FaultKind,
    pub line: u64,
    pub message: String,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum FaultKind {
    /// A violation of the schema.
    Invalid,
    /// An element from a namespace that no schema defines.
    Foreign,
    /// Such an element where a wildcard asks for a schema.
    Unverifiable,
    /// Not well-formed. This and the following kinds end the reading.
    Malformed,
    Doctype,
    Limit,
}

/// How a reading ended.
pub(crate) struct Reading {
    /// Whether the document was read to its end.
    pub complete: bool,
    /// The document's encoding, unless it is UTF-8.
    pub encoding: Option<String>,
}

/// Reads `input` and hands each piece to `take`, which may end the reading.
pub(crate) fn read(
    input: &mut dyn BufRead,
    schema: &Schema,
    limits: &Limits,
    take: &mut dyn FnMut(Piece<'_>) -> ControlFlow<()>,
) -> io::Result<Reading> {
    let mut parser = Parser::new(Builder::new(schema, limits));
    let mut encoding = None;
    loop {
        let bytes = input.fill_buf()?;
        let bytes = &bytes[..bytes.len().min(STEP)];
        let (length, last) = (bytes.len(), bytes.is_empty());
        let going = push(&mut parser, bytes, last);
        input.consume(length);
        encoding = encoding.or_else(|| parser.encoding());
        let wanted = parser.handler().hand_over(take).is_continue();
        if last || !going || !wanted {
            return Ok(Reading { complete: going && wanted, encoding });
        }
    }
}

/// The faults of a small document.
pub(crate) fn faults(mut document: &[u8], schema: &Schema) -> Vec<Fault> {
    let mut faults = Vec::new();
    let collect = &mut |piece: Piece<'_>| {
        faults.extend_from_slice(piece.faults);
        ControlFlow::Continue(())
    };
    read(&mut document, schema, &Limits::default(), collect).expect("reading from memory cannot fail");
    faults
}

/// Parses some bytes, and tells whether the document is still sound enough to read on.
fn push(parser: &mut Parser<Builder<'_>>, bytes: &[u8], last: bool) -> bool {
    let outcome = parser.push(bytes, last);
    let (line, waiting, first) = (parser.line(), parser.pending().len(), parser.pending().first().copied());
    let builder = parser.handler();
    let (kind, message) = match outcome {
        Err(Stop::Malformed(_)) if last && !builder.started => {
            (FaultKind::Malformed, "the file holds no XML element".to_owned())
        }
        Err(Stop::Malformed(complaint)) => {
            (FaultKind::Malformed, wording::malformed(&complaint, builder.recovery.innermost(), last))
        }
        Err(Stop::Doctype) => (FaultKind::Doctype, "the file has a DOCTYPE".to_owned()),
        Err(Stop::Handler) => (FaultKind::Limit, std::mem::take(&mut builder.excess)),
        Ok(()) if waiting as u64 <= builder.limits.value_size => return true,
        // The parser waits for the semicolon of what it takes for an entity.
        Ok(()) if first == Some(b'&') => (FaultKind::Malformed, wording::BARE_AMPERSAND.to_owned()),
        Ok(()) => (FaultKind::Limit, builder.too_long("a tag or comment")),
    };
    builder.abort(Fault { kind, line, message });
    false
}

/// Turns the parser's events into pieces.
struct Builder<'s> {
    limits: &'s Limits,
    recovery: Recovery<'s>,
    tree: Tree<'s>,
    /// Finished pieces: depth, element and faults.
    pieces: Vec<(usize, Option<u32>, Vec<Fault>)>,
    /// The open elements that are not part of a finished piece, outermost first.
    open: Vec<u32>,
    depth: usize,
    faults: Vec<Fault>,
    /// The text of the innermost element, for as long as it has no child.
    text: Option<String>,
    /// The size of the tree before the open piece.
    piece_start: usize,
    started: bool,
    /// The limit that stopped the parser.
    excess: String,
}

impl<'s> Builder<'s> {
    fn new(schema: &'s Schema, limits: &'s Limits) -> Self {
        Self {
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
            excess: String::new(),
        }
    }

    fn hand_over(&mut self, take: &mut dyn FnMut(Piece<'_>) -> ControlFlow<()>) -> ControlFlow<()> {
        for (depth, element, faults) in self.pieces.drain(..) {
            take(Piece { depth, element: element.map(|index| self.tree.element(index)), faults: &faults })?;
        }
        self.tree.drop_before(&mut self.open);
        self.piece_start = 0;
        ControlFlow::Continue(())
    }

    fn finish_piece(&mut self, depth: usize, element: Option<u32>) {
        if element.is_some() || !self.faults.is_empty() {
            self.pieces.push((depth, element, std::mem::take(&mut self.faults)));
        }
        self.piece_start = self.tree.size();
    }

    /// Ends the reading with what there is of the open piece, so that the fault has its object.
    fn abort(&mut self, fault: Fault) {
        self.faults.push(fault);
        let (depth, element) = (self.depth - self.open.len(), self.open.first().copied());
        for open in self.open.drain(..) {
            self.tree.close(open, "");
        }
        self.finish_piece(depth, element);
    }

    fn too_long(&self, what: &str) -> String {
        format!("{what} is longer than {} (limit value-size)", size(self.limits.value_size))
    }

    fn within_limits(&mut self) -> bool {
        let object_size = self.limits.object_size.min(1 << 31);
        self.excess = if self.depth as u64 > self.limits.xml_depth {
            format!("elements nest more than {} deep (limit xml-depth)", self.limits.xml_depth)
        } else if (self.tree.size() - self.piece_start + self.faults.len() * 256) as u64 > object_size {
            format!("one object takes more than {} (limit object-size)", size(object_size))
        } else if self.text.as_ref().is_some_and(|text| text.len() as u64 > self.limits.value_size) {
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
        if self.depth <= RECORD_DEPTH {
            self.finish_piece(self.depth, element);
        }
        true
    }
}
