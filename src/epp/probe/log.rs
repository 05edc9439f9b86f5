//! Writes the queries and answers of a look-up to the case's transcript.

use crate::epp::client::SessionContext;
use crate::support::words::quote;

/// A look-up's view of the transcript. Passwords are masked in all that it writes or quotes.
pub(crate) struct Log<'a> {
    pub(super) context: &'a mut SessionContext,
    /// The start of the last answer, on one line and in quotes.
    pub last_answer: Option<String>,
}

impl<'a> Log<'a> {
    pub fn new(context: &'a mut SessionContext) -> Self {
        Self {
            context,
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
        let answer = self.context.redactor.scrub(answer);
        let mut lines: Vec<&str> = answer
            .lines()
            .map(str::trim)
            .filter(|line| !line.is_empty())
            .collect();
        let is_comment = |line: &&str| line.starts_with(['%', '#']);
        if !lines.iter().all(is_comment) {
            lines.retain(|line| !is_comment(line));
        }
        quote(&lines.join(" | "))
    }

    /// The text is indented, so that a Whois comment is not taken for a heading.
    fn add(&mut self, heading: &str, text: &str) {
        let indented: String = text
            .lines()
            .map(|line| format!("  {}\n", line.trim_end()))
            .collect();
        let masked = self.context.redactor.scrub(&indented);
        self.context.transcript.add(heading, &masked);
    }
}
