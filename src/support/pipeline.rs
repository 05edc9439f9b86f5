//! Spreads the reading of one large file over threads, each of which hands its work to the next.

use std::io::{self, BufRead, Cursor, Read};
use std::panic::resume_unwind;
use std::sync::mpsc::{Receiver, sync_channel};
use std::thread;

const CHUNK_SIZE: usize = 256 << 10;
/// How many items may wait between two threads.
const QUEUE_LENGTH: usize = 8;

/// Runs `produce` on this thread and `consume` on another. `produce` hands on its items with a
/// function that returns whether more are wanted. The results of both are returned.
pub(crate) fn pipeline<T: Send, P, C: Send>(
    produce: impl FnOnce(&mut (dyn FnMut(T) -> bool + Send)) -> P,
    consume: impl FnOnce(Receiver<T>) -> C + Send,
) -> (P, C) {
    let (sender, receiver) = sync_channel(QUEUE_LENGTH);
    side_by_side(
        move || produce(&mut move |item| sender.send(item).is_ok()),
        move || consume(receiver),
    )
}

/// Runs `here` on this thread and `there` on another.
pub(crate) fn side_by_side<H, T: Send>(
    here: impl FnOnce() -> H,
    there: impl FnOnce() -> T + Send,
) -> (H, T) {
    thread::scope(|scope| {
        let other = scope.spawn(there);
        let own_result = here();
        let other_result = other.join().unwrap_or_else(|panic| resume_unwind(panic));
        (own_result, other_result)
    })
}

/// Gives `work` the bytes of `input`. If threads are allowed and the input is large, `work` runs on
/// its own thread while this one reads ahead. Its second argument says whether that is so.
pub(crate) fn read_ahead<T: Send>(
    input: &mut dyn BufRead,
    threads: usize,
    work: impl FnOnce(&mut dyn BufRead, bool) -> T + Send,
) -> T {
    if threads == 1 {
        return work(input, false);
    }
    let mut rest = Chunks { input, error: None };
    let first = rest.next();
    let is_large = matches!(&first, Some(Ok(bytes)) if bytes.len() == CHUNK_SIZE);
    let mut chunks = first.into_iter().chain(rest);
    if !is_large {
        return work(&mut ChunkReader::new(chunks), is_large);
    }
    let (_, result) = pipeline(
        |send| chunks.all(send),
        |received| work(&mut ChunkReader::new(received.into_iter()), is_large),
    );
    result
}

/// Cuts a stream into chunks. If a read fails, the bytes before it come first, and then the error.
struct Chunks<'a> {
    input: &'a mut dyn BufRead,
    error: Option<io::Error>,
}

impl Iterator for Chunks<'_> {
    type Item = io::Result<Vec<u8>>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut bytes = Vec::new();
        if self.error.is_none() {
            bytes.reserve_exact(CHUNK_SIZE);
            self.error = self
                .input
                .take(CHUNK_SIZE as u64)
                .read_to_end(&mut bytes)
                .err();
        }
        if bytes.is_empty() {
            self.error.take().map(Err)
        } else {
            Some(Ok(bytes))
        }
    }
}

/// Reads chunks as one stream again.
struct ChunkReader<I> {
    chunks: I,
    current: Cursor<Vec<u8>>,
}

impl<I> ChunkReader<I> {
    fn new(chunks: I) -> Self {
        Self {
            chunks,
            current: Cursor::default(),
        }
    }
}

impl<I: Iterator<Item = io::Result<Vec<u8>>>> BufRead for ChunkReader<I> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.current.fill_buf()?.is_empty() {
            self.current = Cursor::new(self.chunks.next().transpose()?.unwrap_or_default());
        }
        self.current.fill_buf()
    }

    fn consume(&mut self, length: usize) {
        self.current.consume(length);
    }
}

impl<I: Iterator<Item = io::Result<Vec<u8>>>> Read for ChunkReader<I> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?;
        self.current.read(buffer)
    }
}
