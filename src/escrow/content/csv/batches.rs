//! Cuts a CSV file's text into batches of rows, and checks those on the threads of the pool.
//!
//! A batch ends with a line. If that line ends inside a quoted value, the guess was wrong, and the
//! batches on both sides of it are read again in their order.

use std::io::{self, Read};
use std::ops::ControlFlow;

use super::records::Ending;
use super::rows::{FileRows, Rows};
use crate::escrow::content::object::Record;
use crate::escrow::content::{RecordBatch, Sink};
use crate::report::Findings;
use crate::support::filling::{Rest, fill};
use crate::support::parallel::in_order;

/// Rows are much shorter than objects in XML. What this many bytes come to still fits in the cache.
const MAX_BATCH_SIZE: usize = 64 << 10;
/// The rows of a batch that is checked out of turn are numbered as if this many came before them.
/// That keeps the rules on a file's first row from them.
const ASSUMED_ROWS: u64 = 1;

/// The reading of one file's rows in their order.
pub(super) struct Batches<'a, S> {
    file: &'a FileRows<'a>,
    sink: &'a mut S,
    /// How many rows have been read, malformed ones included.
    pub count: u64,
    /// The start of a row that the last batch has cut in two.
    unfinished: Vec<u8>,
    /// How long that was when it was last found to be unfinished.
    tried_length: usize,
    /// The faults of the rows against the manifest.
    pub row_findings: Findings,
    /// What the sink has found.
    pub sink_findings: Findings,
}

struct Lines {
    text: Vec<u8>,
    is_first: bool,
    rest: Rest,
}

/// What a batch comes to, if it starts with a row. Its findings are only counted.
struct CheckedBatch<B> {
    records: B,
    count: u64,
    row_findings: Findings,
    sink_findings: Findings,
}

impl<'a, S: Sink> Batches<'a, S> {
    /// The findings get the bound of `findings`.
    pub fn new(file: &'a FileRows<'a>, sink: &'a mut S, findings: &Findings) -> Self {
        sink.origin(&file.origin);
        Self {
            file,
            sink,
            count: 0,
            unfinished: Vec::new(),
            tried_length: 0,
            row_findings: findings.fresh(),
            sink_findings: findings.fresh(),
        }
    }

    /// Reads the rows of a file whose text is UTF-8 by now.
    pub fn read(&mut self, text: &mut dyn Read) -> io::Result<()> {
        let file = self.file;
        let empty_batch = self.sink.new_batch();
        let is_parallel = file.options.schema.has_fast_path() && !file.table.has_deletions();
        let work = |lines: Lines| {
            let is_inner = !lines.is_first && matches!(lines.rest, Rest::MayFollow);
            let checked = if is_parallel && is_inner {
                CheckedBatch::of(&lines.text, empty_batch.clone(), file)
            } else {
                None
            };
            (lines, checked)
        };
        let mut outcome = Ok(());
        in_order(
            cut(text, file.options.batch_size.min(MAX_BATCH_SIZE)),
            work,
            |(lines, checked)| {
                if let Some(checked) = checked.filter(|checked| self.has_nothing_new(checked)) {
                    self.append(checked);
                    return ControlFlow::Continue(());
                }
                self.unfinished.extend_from_slice(&lines.text);
                match lines.rest {
                    Rest::MayFollow if self.is_within_long_row() => ControlFlow::Continue(()),
                    Rest::MayFollow => self.take(Ending::MayGoOn),
                    Rest::Nothing => self.take(Ending::EndsFile),
                    Rest::Error(error) => {
                        self.take(Ending::MayGoOn)?;
                        outcome = Err(error);
                        ControlFlow::Break(())
                    }
                }
            },
        );
        outcome
    }

    /// Whether a batch does start with a row, and has no finding that must be shown.
    fn has_nothing_new(&self, checked: &CheckedBatch<S::Batch>) -> bool {
        self.unfinished.is_empty()
            && self.count >= ASSUMED_ROWS
            && !self.row_findings.wants_example_of(&checked.row_findings)
            && !self.sink_findings.wants_example_of(&checked.sink_findings)
    }

    fn append(&mut self, checked: CheckedBatch<S::Batch>) {
        self.sink.append(checked.records, self.count - ASSUMED_ROWS);
        self.count += checked.count;
        self.row_findings.append(checked.row_findings);
        self.sink_findings.append(checked.sink_findings);
    }

    /// A row of many batches is tried again only when it has doubled, or it would take quadratic time.
    fn is_within_long_row(&self) -> bool {
        self.unfinished.len() < 2 * self.tried_length
    }

    /// Takes the unfinished rows one by one. It breaks if the rest of the file is not worth reading.
    fn take(&mut self, ending: Ending) -> ControlFlow<()> {
        let send = |record: &Record<'_>| self.sink.record(record, &mut self.sink_findings);
        let mut rows = Rows::new(self.file, self.count, send, &mut self.row_findings);
        let flow = rows.read(&self.unfinished, ending);
        self.count = rows.count();
        self.unfinished.drain(..flow?);
        self.tried_length = self.unfinished.len();
        ControlFlow::Continue(())
    }
}

impl<B: RecordBatch> CheckedBatch<B> {
    /// Adds the rows of `text` to the empty `records`. It gives `None` unless they end with it.
    fn of(text: &[u8], mut records: B, file: &FileRows<'_>) -> Option<Self> {
        let mut row_findings = Findings::counting();
        let mut sink_findings = Findings::counting();
        let send = |record: &Record<'_>| records.record(record, &mut sink_findings);
        let mut rows = Rows::new(file, ASSUMED_ROWS, send, &mut row_findings);
        let used = rows.read(text, Ending::MayGoOn).continue_value()?;
        let count = rows.count() - ASSUMED_ROWS;
        (used == text.len()).then_some(Self {
            records,
            count,
            row_findings,
            sink_findings,
        })
    }
}

/// Cuts a text after its last line end in each `size` bytes, or after those if they have none.
fn cut(input: &mut dyn Read, size: usize) -> impl Iterator<Item = Lines> {
    let mut next = Some(Vec::new());
    let mut is_first = true;
    std::iter::from_fn(move || {
        let mut text = next.take()?;
        let rest = fill(&mut text, size, input);
        if let Rest::MayFollow = rest {
            let end = memchr::memrchr(b'\n', &text).map_or(text.len(), |line_end| line_end + 1);
            let mut start_of_next = Vec::with_capacity(size);
            start_of_next.extend(text.drain(end..));
            next = Some(start_of_next);
        }
        Some(Lines {
            text,
            is_first: std::mem::take(&mut is_first),
            rest,
        })
    })
}
