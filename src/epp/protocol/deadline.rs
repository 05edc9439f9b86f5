//! A TCP stream with one deadline for a whole operation, however slowly its bytes arrive.

use std::io::{self, Read, Write};
use std::net::TcpStream;
use std::time::{Duration, Instant};

#[derive(Debug)]
pub(crate) struct DeadlineStream {
    pub stream: TcpStream,
    pub deadline: Instant,
}

impl DeadlineStream {
    pub fn new(stream: TcpStream, allowed: Duration) -> Self {
        Self {
            stream,
            deadline: Instant::now() + allowed,
        }
    }

    /// Starts the next operation.
    pub fn allow(&mut self, allowed: Duration) {
        self.deadline = Instant::now() + allowed;
    }

    /// Tries `operation` with the time that is left, and again if a signal interrupts it.
    fn attempt<T>(
        &mut self,
        mut operation: impl FnMut(&mut TcpStream, Option<Duration>) -> io::Result<T>,
    ) -> io::Result<T> {
        loop {
            let left = self
                .deadline
                .checked_duration_since(Instant::now())
                .filter(|left| !left.is_zero());
            match operation(&mut self.stream, Some(left.ok_or(io::ErrorKind::TimedOut)?)) {
                // A socket's timeout comes as WouldBlock, on which OpenSSL would ask to be called again.
                Err(error)
                    if matches!(
                        error.kind(),
                        io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted
                    ) => {}
                outcome => return outcome,
            }
        }
    }
}

impl Read for DeadlineStream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.attempt(|stream, left| {
            stream
                .set_read_timeout(left)
                .and_then(|()| stream.read(buffer))
        })
    }
}

impl Write for DeadlineStream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(|stream, left| {
            stream
                .set_write_timeout(left)
                .and_then(|()| stream.write(bytes))
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(crate) fn is_timeout(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        io::ErrorKind::TimedOut | io::ErrorKind::WouldBlock
    )
}
