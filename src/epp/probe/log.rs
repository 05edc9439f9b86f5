//! Writes the queries and answers of a look-up to the case's transcript.

use crate::epp::client::SessionContext;
use crate::support::words::quote;

pub(crate) struct Log<'a> {
    wire: &'a mut SessionContext,
    /// The start of the last answer, on one line and in quotes.
    pub last_answer: Option<String>,
}

impl<'a> Log<'a> {
    pub fn new(wire: &'a mut SessionContext) -> Self {
        Self {
            wire,
            last_answer: None,
        }
    }

    pub(super) fn query(&mut self, server: &str, query: &str) {
        self.add(&format!("query to {server}"), query);
    }

    pub(super) fn answer(&mut self, server: &str, answer: &str) {
        self.add(&format!("answer from {server}"), answer);
        self.last_answer = Some(self.quote(answer));
    }

    /// An answer on one line. Its comments are left out, unless it has nothing else.
    pub(super) fn quote(&self, answer: &str) -> String {
        let answer = self.wire.redactor.scrub(answer);
        let (comments, content): (Vec<&str>, Vec<&str>) = answer
            .lines()
            .map(str::trim)
            .filter(|line| !line.is_empty())
            .partition(|line| line.starts_with(['%', '#']));
        let lines = if content.is_empty() {
            comments
        } else {
            content
        };
        quote(&lines.join(" | "))
    }

    /// The text is indented, so that a Whois comment is not taken for a heading.
    fn add(&mut self, heading: &str, text: &str) {
        let indented: String = text
            .lines()
            .map(|line| format!("  {}\n", line.trim_end()))
            .collect();
        let masked = self.wire.redactor.scrub(&indented);
        self.wire.transcript.add(heading, &masked);
    }
}
