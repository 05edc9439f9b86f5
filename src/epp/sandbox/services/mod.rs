//! What the sandbox serves beside EPP. Each service has one file, and only reads the registry.

pub(super) mod dns;
pub(super) mod rdap;
mod rdap_objects;
pub(super) mod rir;
pub(super) mod whois;

use std::io::{self, BufRead, BufReader, Read};
use std::time::Duration;

use super::state::{Fault, State};
use crate::epp::protocol::DeadlineStream;

const MAX_QUERY_SIZE: u64 = 16 * 1024;
/// The delay under `Fault::SlowWhois`. ICANN allows a query 10 seconds.
const SLOW_ANSWER_DELAY: Duration = Duration::from_secs(30);

/// The lines of a query, without their line ends.
fn query_lines(stream: &mut DeadlineStream) -> impl Iterator<Item = io::Result<String>> {
    BufReader::new(stream.take(MAX_QUERY_SIZE)).lines()
}

/// Reads a Whois query, and returns its last word. Keywords may precede it, as in `domain NAME`.
fn read_whois_query(stream: &mut DeadlineStream) -> io::Result<String> {
    let line = query_lines(stream).next().transpose()?.unwrap_or_default();
    let last_word = line.split_whitespace().last().unwrap_or_default();
    Ok(last_word.to_owned())
}

fn delay_if_slow(state: &State) {
    if state.has_fault(&Fault::SlowWhois) {
        std::thread::sleep(SLOW_ANSWER_DELAY);
    }
}
