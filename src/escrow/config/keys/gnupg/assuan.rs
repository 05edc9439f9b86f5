//! A connection to gpg-agent, in its line protocol Assuan. Nothing that passes here is logged.

use std::io::{self, BufRead, BufReader, ErrorKind, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use sequoia_openpgp::crypto::mem::Protected;
use socket2::{Domain, SockAddr, Socket, Type};

use super::programs;
use super::refusal::Refusal;
use crate::support::progress::Progress;

/// How long an answer may take while no person is asked.
const PATIENCE: Duration = Duration::from_secs(120);
/// How often a wait looks whether the run was interrupted.
const TICK: Duration = Duration::from_millis(200);
/// Escaped, this many bytes still fit Assuan's line of 1,000.
const BYTES_PER_LINE: usize = 300;

pub(super) struct Connection<'a> {
    socket: BufReader<Socket>,
    progress: &'a Progress,
    /// `None` while a person may be typing.
    patience: Option<Duration>,
}

/// A command, and what the agent may ask for while it runs.
#[derive(Default)]
pub(super) struct Request<'a> {
    pub command: &'a str,
    pub ciphertext: Option<&'a [u8]>,
    pub passphrase: Option<&'a str>,
}

#[derive(Clone)]
pub(super) struct Answer {
    pub data: Protected,
    /// The status lines, such as `PADDING 0`.
    pub status: Vec<String>,
}

impl<'a> Connection<'a> {
    /// Connects to the agent, and starts it if it does not run.
    pub fn open(path: &Path, progress: &'a Progress) -> Result<Self, Refusal> {
        let socket = match connect(path) {
            Ok(socket) => socket,
            Err(_) => {
                programs::launch_agent()?;
                connect(path)?
            }
        };
        let mut connection = Self {
            socket: BufReader::new(socket),
            progress,
            patience: Some(PATIENCE),
        };
        // The agent greets first.
        connection.read_answer(&Request::default())?;
        Ok(connection)
    }

    pub fn wait_without_limit(&mut self) {
        self.patience = None;
    }

    pub fn command(&mut self, command: &str) -> Result<Answer, Refusal> {
        self.request(&Request {
            command,
            ..Request::default()
        })
    }

    pub fn request(&mut self, request: &Request<'_>) -> Result<Answer, Refusal> {
        self.write_line(request.command.as_bytes())?;
        self.read_answer(request)
    }

    fn read_answer(&mut self, request: &Request<'_>) -> Result<Answer, Refusal> {
        let mut data = Vec::new();
        let mut status = Vec::new();
        loop {
            let line = self.read_line()?;
            if let Some(escaped) = line.strip_prefix(b"D ") {
                unescape(escaped, &mut data);
                continue;
            }
            let line = String::from_utf8_lossy(&line);
            let (keyword, rest) = line.split_once(' ').unwrap_or((&line, ""));
            match keyword {
                "OK" => {
                    let data = data.into();
                    return Ok(Answer { data, status });
                }
                "ERR" => return Err(Refusal::parse(rest)),
                "S" => status.push(rest.to_owned()),
                "INQUIRE" => self.answer_inquiry(rest, request)?,
                _ => {}
            }
        }
    }

    fn answer_inquiry(&mut self, inquiry: &str, request: &Request<'_>) -> io::Result<()> {
        let data = match inquiry.split(' ').next() {
            Some("CIPHERTEXT") => request.ciphertext,
            Some("PASSPHRASE") => request.passphrase.map(str::as_bytes),
            _ => None,
        };
        let Some(data) = data else {
            return self.write_line(b"CAN");
        };
        for chunk in data.chunks(BYTES_PER_LINE) {
            let escaped: String = chunk.iter().map(|byte| format!("%{byte:02X}")).collect();
            self.write_line(format!("D {escaped}").as_bytes())?;
        }
        self.write_line(b"END")
    }

    fn write_line(&mut self, line: &[u8]) -> io::Result<()> {
        self.socket.get_mut().write_all(&[line, b"\n"].concat())
    }

    fn read_line(&mut self) -> io::Result<Vec<u8>> {
        let started = Instant::now();
        let mut line = Vec::new();
        while let Err(error) = self.socket.read_until(b'\n', &mut line) {
            if error.kind() != ErrorKind::WouldBlock {
                return Err(error);
            }
            // This fails once the run is interrupted.
            self.progress.advance(0)?;
            if self.patience.is_some_and(|limit| started.elapsed() > limit) {
                return Err(ErrorKind::TimedOut.into());
            }
        }
        match line.pop() {
            Some(b'\n') => Ok(line),
            _ => Err(io::Error::other("it closed the connection")),
        }
    }
}

fn connect(path: &Path) -> io::Result<Socket> {
    let socket = Socket::new(Domain::UNIX, Type::STREAM, None)?;
    socket.connect(&SockAddr::unix(path)?)?;
    socket.set_read_timeout(Some(TICK))?;
    Ok(socket)
}

/// Appends the bytes of a data line, in which `%0A` stands for the byte 10.
fn unescape(escaped: &[u8], out: &mut Vec<u8>) {
    let mut pieces = escaped.split(|byte| *byte == b'%');
    out.extend(pieces.next().unwrap_or_default());
    for piece in pieces {
        let (digits, rest) = piece.split_at(piece.len().min(2));
        let byte = data_encoding::HEXUPPER_PERMISSIVE.decode(digits);
        out.extend(byte.unwrap_or_default());
        out.extend(rest);
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_data_line_is_unescaped_once() {
        let mut data = Vec::new();
        super::unescape(b"%0Aa%250D%0d\xff", &mut data);
        assert_eq!(data, b"\na%0D\r\xff");
    }
}
