//! Reads a document of any size as a series of small pieces, validating as it goes.
//!
//! `windows` cuts the input, and `feed` reads one window after the other. In parallel, `ahead` reads
//! windows out of turn. Its result counts only if the reader in order proves its guess right.

mod ahead;
mod feed;
mod unparsed;
mod windows;

use std::io::{self, Read};
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use self::ahead::SectionReaders;
use self::feed::Reader;
use self::windows::{Window, Windows};
use super::batch::{Batch, Pieces};
use super::recovery::Section;
use super::{Fault, Piece, Schema};
use crate::support::filling::Rest;
use crate::support::limits::Limits;
use crate::support::parallel::{in_order, lock};

/// How much is parsed before the pieces are handed on, unless the caller chooses.
pub(crate) const WINDOW: usize = 256 << 10;

/// How a reading ended.
#[derive(Default)]
pub(crate) struct Reading {
    /// Whether the document was read to its end.
    pub complete: bool,
    /// The encoding of a complete document, unless it is UTF-8.
    pub encoding: Option<String>,
    /// How many records took the fast path.
    pub fast_records: u64,
    /// How many windows were read out of turn, and so could be read in parallel.
    pub parallel_windows: u64,
}

/// Reads `input` and hands each piece to `take`, which may end the reading.
pub(crate) fn read(
    input: &mut dyn Read,
    schema: &Schema,
    limits: &Limits,
    take: &mut dyn FnMut(Piece<'_>) -> ControlFlow<()>,
) -> io::Result<Reading> {
    let mut document = Document::new(schema, limits);
    let _ = Windows::new(input, schema, WINDOW).try_for_each(|window| {
        document.read(window, |batch| batch.pieces().try_for_each(&mut *take))
    });
    document.outcome()
}

/// Reads `input` in windows of up to `window_size` bytes, on the threads of the pool.
///
/// `take` gets each window's pieces in order, and may end the reading. Most windows hold only
/// records. Any thread may give those to `prepare` beforehand, and `take` then gets its result too.
/// `prepare` must change nothing, since it may also be shown what proves to be part of a comment.
pub(crate) fn read_in_parallel<Prepared: Send>(
    input: &mut dyn Read,
    schema: &Schema,
    limits: &Limits,
    window_size: usize,
    prepare: impl Fn(Batch<'_>) -> Option<Prepared> + Sync,
    mut take: impl FnMut(Batch<'_>, Option<Prepared>) -> ControlFlow<()> + Send,
) -> io::Result<Reading> {
    let mut document = Document::new(schema, limits);
    // The section in which the reader in order has last stood between two records.
    let latest: Mutex<Option<Arc<SectionReaders<'_>>>> = Mutex::default();
    let read_ahead = |window: &Window| {
        let readers = lock(&latest).clone()?;
        let pieces = readers.read(window)?;
        let prepared = prepare(pieces.with_text(&window.text));
        Some(ReadAhead {
            readers,
            pieces,
            prepared,
        })
    };
    let work = |window: Window| {
        let ahead = match window.rest {
            Rest::MayFollow => read_ahead(&window),
            Rest::Nothing | Rest::Error(_) => None,
        };
        (window, ahead)
    };
    in_order(
        Windows::new(input, schema, window_size),
        work,
        |(window, ahead)| {
            if let Some(ahead) = ahead
                && document.is_in(&ahead.readers)
            {
                document.skip(&window, &ahead.pieces);
                return take(ahead.pieces.with_text(&window.text), ahead.prepared);
            }
            document.read(window, |batch| take(batch, None))?;
            document.share_section(&mut lock(&latest));
            ControlFlow::Continue(())
        },
    );
    document.outcome()
}

/// The faults of a small document.
pub(crate) fn faults(mut document: &[u8], schema: &Schema) -> Vec<Fault> {
    let mut faults = Vec::new();
    let collect = &mut |piece: Piece<'_>| {
        faults.extend_from_slice(piece.faults);
        ControlFlow::Continue(())
    };
    read(&mut document, schema, &Limits::default(), collect)
        .expect("reading from memory cannot fail");
    faults
}

/// A window that was read out of turn.
struct ReadAhead<'s, Prepared> {
    /// They name the section that the window was taken to start in.
    readers: Arc<SectionReaders<'s>>,
    pieces: Pieces<'s>,
    prepared: Option<Prepared>,
}

/// The reading of a document's windows in their order.
struct Document<'s> {
    schema: &'s Schema,
    limits: &'s Limits,
    reader: Reader<'s>,
    /// The section in which the last window has ended, if it has ended between two records.
    section: Option<Section>,
    reading: Reading,
    error: Option<io::Error>,
}

impl<'s> Document<'s> {
    fn new(schema: &'s Schema, limits: &'s Limits) -> Self {
        Self {
            schema,
            limits,
            reader: Reader::new(schema, limits),
            section: None,
            reading: Reading::default(),
            error: None,
        }
    }

    /// Reads the next window, and hands on its pieces. It breaks when the reading has ended.
    fn read(
        &mut self,
        window: Window,
        take: impl FnOnce(Batch<'_>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let mut flow = self.reader.feed(window.bytes());
        if let (ControlFlow::Continue(()), Rest::Nothing) = (flow, &window.rest) {
            flow = self.reader.finish();
        }
        let text = self.reader.take_text(&window.text);
        let pieces = self.reader.take_pieces();
        self.reading.fast_records += pieces.fast_records;
        take(pieces.with_text(&text))?;
        flow?;
        match window.rest {
            Rest::MayFollow => {
                self.section = self.reader.section(window.end);
                return ControlFlow::Continue(());
            }
            Rest::Nothing => {
                self.reading.complete = true;
                self.reading.encoding = self.reader.encoding.take();
            }
            Rest::Error(error) => self.error = Some(error),
        }
        ControlFlow::Break(())
    }

    /// Whether the next window starts where these readers stand.
    fn is_in(&self, readers: &SectionReaders<'_>) -> bool {
        self.section.as_ref() == Some(&readers.section)
    }

    /// Moves past a window that has been read out of turn.
    fn skip(&mut self, window: &Window, pieces: &Pieces<'_>) {
        self.reader.move_to(window.end);
        self.reading.fast_records += pieces.fast_records;
        self.reading.parallel_windows += 1;
    }

    /// Gives the other threads readers for the current section, unless they have them.
    fn share_section(&self, shared: &mut Option<Arc<SectionReaders<'s>>>) {
        if let Some(section) = &self.section
            && !shared.as_ref().is_some_and(|readers| self.is_in(readers))
        {
            let readers = SectionReaders::new(section.clone(), self.schema, self.limits);
            *shared = Some(Arc::new(readers));
        }
    }

    fn outcome(self) -> io::Result<Reading> {
        self.error.map_or(Ok(self.reading), Err)
    }
}
