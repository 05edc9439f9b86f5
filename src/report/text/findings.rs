//! A case's findings as text: each kind once, with its count and a few examples.

use annotate_snippets::{Level, Renderer};

use super::page::{Align, BAD, BOLD, DIM, DOUBTFUL, Page, table};
use crate::report::group::KindGroup;
use crate::report::{Case, Difference, Finding, Severity};
use crate::support::words::{count, number, printable};

/// How much further in the lines below a finding's message start.
const STEP: usize = 2;
/// Without a terminal, the source is as wide as it was clipped.
const UNLIMITED_WIDTH: usize = 1000;

pub(super) fn write(page: &mut Page<'_>, case: &Case, indent: usize) {
    let mut writer = Writer { page, indent };
    for group in case.by_code() {
        if group.severity == Severity::Note && writer.page.options.quiet {
            continue;
        }
        for (index, kind) in group.kinds.iter().enumerate() {
            if let Some(earlier) = kind.shown_under(writer.page.report) {
                writer.inherited(kind, earlier);
                continue;
            }
            writer.kind(kind);
            // Where kinds in a row share a remedy, it is shown once, after the last of them.
            let next = group
                .kinds
                .get(index + 1)
                .filter(|next| next.shown_under(writer.page.report).is_none());
            if let Some(help) = &kind.first().help
                && next.is_none_or(|next| next.first().help.as_ref() != Some(help))
            {
                writer.detail(&format!("{BOLD}help{BOLD:#}: {}", printable(help)));
            }
        }
        if group.of_other_kinds() > 0 {
            let others = number(group.of_other_kinds());
            writer.heading(&format!(
                "and {others} more of {}, of other kinds",
                group.code
            ));
        }
    }
}

struct Writer<'p, 'r> {
    page: &'p mut Page<'r>,
    indent: usize,
}

impl Writer<'_, '_> {
    fn kind(&mut self, kind: &KindGroup<'_>) {
        let first = kind.first();
        self.message(first, first.headline());
        let place = first.place();
        if !place.is_empty() {
            self.detail(&format!("at {}", printable(&place)));
        }
        self.source(first);
        self.differences(&first.differences);
        for particular in &first.particulars {
            self.detail(&printable(particular));
        }

        let examples = kind.examples();
        for example in &examples[1..] {
            self.further_example(example, first);
        }
        let omitted = kind.total.saturating_sub(examples.len() as u64);
        if omitted > 0 {
            let total = number(kind.total);
            self.detail(&format!(
                "and {} more: {BOLD}{total} of this kind{BOLD:#}",
                number(omitted)
            ));
        } else if kind.total > 1 {
            self.detail(&format!("{BOLD}{} of this kind{BOLD:#}", kind.total));
        }
        if let Some(earlier) = &first.inherited_from {
            self.detail(&format!("inherited from {}", printable(earlier)));
        }
    }

    fn inherited(&mut self, kind: &KindGroup<'_>, earlier: &str) {
        let faults = count(kind.total, "fault");
        self.message(
            kind.first(),
            &format!("{faults} inherited from {earlier}; see the details there"),
        );
    }

    fn message(&mut self, finding: &Finding, message: &str) {
        let message = printable(message);
        let severity = finding.severity.as_str();
        let style = match finding.severity {
            Severity::Error => BAD,
            Severity::Warning => DOUBTFUL,
            Severity::Note => return self.heading(&format!("{DIM}{severity}: {message}{DIM:#}")),
        };
        let code = &finding.code;
        self.heading(&format!(
            "{style}{severity}{style:#}: {message} {DIM}[{code}]{DIM:#}"
        ));
    }

    /// Says of a second or third example what the first does not.
    fn further_example(&mut self, example: &Finding, first: &Finding) {
        let place = example.place();
        let line = match (place.is_empty(), example.message == first.message) {
            (true, true) => return,
            (true, false) => format!("also: {}", example.message),
            (false, true) => format!("also at {place}"),
            (false, false) => format!("also at {place}: {}", example.message),
        };
        self.detail(&printable(&line));
    }

    fn source(&mut self, finding: &Finding) {
        let Some(excerpt) = &finding.marked_excerpt else {
            return;
        };
        let level = match finding.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let indent = self.indent + STEP;
        let width = self.page.options.width.unwrap_or(UNLIMITED_WIDTH);
        let renderer = Renderer::styled().term_width(width.saturating_sub(indent));
        for line in excerpt.render(finding.source_line(), level, &renderer) {
            self.page.line(indent, &line);
        }
    }

    fn differences(&mut self, differences: &[Difference]) {
        if differences.is_empty() {
            return;
        }
        let headings =
            ["FIELD", "EXPECTED", "SENT"].map(|heading| format!("{DIM}{heading}{DIM:#}"));
        let mut rows = vec![headings];
        for difference in differences {
            rows.push(difference.cells().map(|cell| printable(cell).into_owned()));
        }
        let indent = self.indent + STEP;
        let lines = table(&rows, [Align::Left; 3]);
        if lines.iter().all(|line| self.page.fits(indent, line)) {
            lines.iter().for_each(|line| self.page.line(indent, line));
            return;
        }
        for [field, expected, sent] in &rows[1..] {
            self.detail(&format!("{field}: expected {expected}, sent {sent}"));
        }
    }

    fn heading(&mut self, text: &str) {
        self.page
            .paragraph(self.indent, self.indent + 2 * STEP, text);
    }

    fn detail(&mut self, text: &str) {
        self.page
            .paragraph(self.indent + STEP, self.indent + 2 * STEP, text);
    }
}
