//! What the sandbox serves beside EPP.

pub(super) mod dns;
pub(super) mod rdap;
pub(super) mod rir;
pub(super) mod whois;

use std::io::{self, BufRead, BufReader, Read};

use crate::epp::protocol::DeadlineStream;

const QUERY_SIZE: u64 = 16 << 10;

/// The lines of a query, without their ends.
fn lines(stream: &mut DeadlineStream) -> impl Iterator<Item = io::Result<String>> {
    BufReader::new(stream.take(QUERY_SIZE)).lines()
}
