//! Checks that a deposit's parts are all there, and joins them as one stream.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::escrow::discover::{self, Part, file_name};
use crate::escrow::progress::Progress;
use crate::limits::Limits;
use crate::report::catalogue::envelope::*;
use crate::report::{Detail, Findings};
use crate::words::number;

/// Reports parts that are missing, doubled or unreadable. Tells whether the rest can be joined.
pub(crate) fn check(parts: &[Part], limits: &Limits, findings: &mut Findings) -> bool {
    if parts.len() as u64 > limits.parts {
        let message = format!(
            "the deposit has more than {} parts (limit parts)",
            number(limits.parts)
        );
        findings.add(&ENVELOPE_LIMIT, Detail::new(message));
        return false;
    }
    let (mut sound, mut next) = (true, 1);
    for (index, part) in parts.iter().enumerate() {
        let Some(path) = part.data.as_ref().or(part.signature.as_ref()) else {
            continue;
        };
        let (number, mut fault) = (part.number.unwrap_or(next), |rule, detail: Detail| {
            findings.add(rule, detail);
            sound = false;
        });
        if number > next {
            let message = match number - 1 {
                last if last == next => format!("part S{next} is missing"),
                last => format!("parts S{next} to S{last} are missing"),
            };
            fault(&PART_MISSING, Detail::new(message));
        }
        if index > 0 && parts[index - 1].number == part.number {
            fault(
                &PART_TWICE,
                Detail::new(format!("part S{number} has another file like this one"))
                    .file(file_name(path)),
            );
        } else if part.data.is_none() {
            let message = format!("part S{number} is missing: this signature has no .ryde file");
            fault(&PART_MISSING, Detail::new(message).file(file_name(path)));
        } else if let Err(error) = discover::open(path) {
            fault(&UNREADABLE, unreadable(path, &error));
        }
        next = number.saturating_add(1);
    }
    sound
}

pub(crate) fn unreadable(path: &Path, error: &io::Error) -> Detail {
    Detail::new(format!("the file cannot be read: {error}")).file(file_name(path))
}

/// Files read one after the other, each opened in its turn.
pub(crate) struct Joined<'a> {
    paths: std::vec::IntoIter<&'a Path>,
    current: Option<File>,
    progress: &'a Progress,
}

impl<'a> Joined<'a> {
    pub fn new(paths: Vec<&'a Path>, progress: &'a Progress) -> Self {
        Self {
            paths: paths.into_iter(),
            current: None,
            progress,
        }
    }
}

impl Read for Joined<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let length = self
                .current
                .as_mut()
                .map_or(Ok(0), |file| file.read(buffer))?;
            if length > 0 || buffer.is_empty() {
                return self.progress.advance(length as u64).map(|()| length);
            }
            let Some(path) = self.paths.next() else {
                return Ok(0);
            };
            self.current = Some(discover::open(path)?);
        }
    }
}
