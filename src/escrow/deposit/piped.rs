//! A plain deposit on standard input, which can be read only once.

use std::io::{self, IsTerminal, Read};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use encoding_rs::Encoding;

use super::gzip::inflated_head;
use super::magic::Magic;
use super::{Deposit, Form};
use crate::Error;
use crate::support::progress::Progress;

/// What a report calls the deposit and its file.
const NAME: &str = "standard input";
/// How much is read ahead and kept, to tell the deposit's form and its place in a chain.
const HEAD_SIZE: u64 = 256 << 10;

/// The bytes of a deposit on standard input.
#[derive(Debug)]
pub(crate) struct Pipe {
    head: Vec<u8>,
    /// Whether a reader goes on with standard input after the head.
    has_rest: bool,
    size_of_rest: AtomicU64,
}

/// Whether a user's path stands for standard input.
pub(crate) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Reads the start of standard input, and makes a deposit of it.
pub(crate) fn deposit() -> Result<Deposit, Error> {
    let path = Path::new(NAME);
    if io::stdin().is_terminal() {
        let cause = "this is a terminal; pipe a deposit in, or name its file";
        return Err(Error::file(path, cause));
    }
    let mut head: Vec<u8> = Vec::new();
    let read = io::stdin().take(HEAD_SIZE).read_to_end(&mut head);
    read.map_err(|error| Error::file(path, error))?;
    let form = form_of(&head).map_err(|cause| Error::file(path, cause))?;
    let pipe = Pipe {
        has_rest: head.len() as u64 == HEAD_SIZE,
        head,
        size_of_rest: AtomicU64::new(0),
    };
    Ok(Deposit {
        pipe: Some(Arc::new(pipe)),
        ..Deposit::new(form)
    })
}

fn form_of(head: &[u8]) -> Result<Form, &'static str> {
    const SEALED: &str = "this is not a plain deposit; give a sealed deposit as a file, so that its name and signature can be checked";
    match Magic::of(&head[..head.len().min(Magic::HEAD_SIZE)]) {
        Magic::Empty => Err("it is empty"),
        Magic::Key => Err("this is a key, not a deposit"),
        Magic::Armored | Magic::ClearSigned => Err(SEALED),
        // An OpenPGP packet starts with its highest bit set, and so does a byte-order mark.
        Magic::Unknown if !head[0].is_ascii() && Encoding::for_bom(head).is_none() => Err(SEALED),
        Magic::Gzip if Magic::of(&inflated_head(head)) == Magic::Tar => Ok(Form::Tar(NAME.into())),
        Magic::Tar | Magic::Packed(_) => Ok(Form::Tar(NAME.into())),
        Magic::Xml | Magic::Gzip | Magic::Unknown => Ok(Form::Xml(NAME.into())),
    }
}

impl Pipe {
    /// The head alone. It can be read any number of times, and takes nothing from standard input.
    pub fn head_only(&self) -> Self {
        Self {
            head: self.head.clone(),
            has_rest: false,
            size_of_rest: AtomicU64::new(0),
        }
    }

    pub fn is_gzipped(&self) -> bool {
        Magic::of(&self.head) == Magic::Gzip
    }

    /// The bytes that have come so far.
    pub fn size(&self) -> u64 {
        self.head.len() as u64 + self.size_of_rest.load(Relaxed)
    }

    pub fn reader<'a>(&'a self, progress: &'a Progress) -> impl Read + 'a {
        self.head.as_slice().chain(Rest {
            pipe: self,
            progress,
        })
    }
}

/// What follows the head.
struct Rest<'a> {
    pipe: &'a Pipe,
    progress: &'a Progress,
}

impl Read for Rest<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if !self.pipe.has_rest {
            return Ok(0);
        }
        let length = io::stdin().read(buffer)?;
        self.pipe.size_of_rest.fetch_add(length as u64, Relaxed);
        self.progress.advance(length as u64)?;
        Ok(length)
    }
}
