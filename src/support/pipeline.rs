//! Spreads the reading of one large file over threads, each of which hands its work to the next.

use std::io::{self, BufRead, Cursor, Read};
use std::panic::resume_unwind;
use std::sync::mpsc::{Receiver, sync_channel};
use std::thread;

const CHUNK: usize = 256 << 10;
/// How many items may wait between two threads.
const SLACK: usize = 8;

/// Runs `produce` on this thread and `consume` on another. `produce` hands on its items with a
/// function that tells whether more are wanted.
pub(crate) fn pipeline<T: Send, P, C: Send>(
    produce: impl FnOnce(&mut (dyn FnMut(T) -> bool + Send)) -> P,
    consume: impl FnOnce(Receiver<T>) -> C + Send,
) -> (P, C) {
    let (sender, receiver) = sync_channel(SLACK);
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
        (
            here(),
            other.join().unwrap_or_else(|panic| resume_unwind(panic)),
        )
    })
}

/// Gives `work` the bytes of `input`. If threads are allowed and the input is large, `work` runs on
/// its own thread while this one reads ahead, and it is told so.
pub(crate) fn read_ahead<T: Send>(
    input: &mut dyn BufRead,
    threads: usize,
    work: impl FnOnce(&mut dyn BufRead, bool) -> T + Send,
) -> T {
    if threads == 1 {
        return work(input, false);
    }
    let mut chunks = Chunks { input, error: None };
    let first = chunks.next();
    if first
        .as_ref()
        .is_none_or(|chunk| chunk.as_ref().map_or(true, |bytes| bytes.len() < CHUNK))
    {
        return work(
            &mut Joined {
                chunks: first.into_iter().chain(chunks),
                current: Cursor::default(),
            },
            false,
        );
    }
    let produce = |send: &mut (dyn FnMut(io::Result<Vec<u8>>) -> bool + Send)| {
        first.into_iter().chain(chunks).all(send)
    };
    pipeline(produce, |chunks| {
        work(
            &mut Joined {
                chunks: chunks.into_iter(),
                current: Cursor::default(),
            },
            true,
        )
    })
    .1
}

/// A stream in pieces. The bytes before an error come before it.
struct Chunks<'a> {
    input: &'a mut dyn BufRead,
    error: Option<io::Error>,
}

impl Iterator for Chunks<'_> {
    type Item = io::Result<Vec<u8>>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut bytes = Vec::new();
        if self.error.is_none() {
            bytes.reserve_exact(CHUNK);
            self.error = self.input.take(CHUNK as u64).read_to_end(&mut bytes).err();
        }
        if bytes.is_empty() {
            self.error.take().map(Err)
        } else {
            Some(Ok(bytes))
        }
    }
}

/// Pieces as a stream again.
struct Joined<I> {
    chunks: I,
    current: Cursor<Vec<u8>>,
}

impl<I: Iterator<Item = io::Result<Vec<u8>>>> BufRead for Joined<I> {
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

impl<I: Iterator<Item = io::Result<Vec<u8>>>> Read for Joined<I> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?;
        self.current.read(buffer)
    }
}
