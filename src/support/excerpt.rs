//! A piece of a source line with one place marked, to show where a fault is.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::words::printable;

/// How many characters are kept before the mark, in it, and after it.
const MAX_BEFORE: usize = 60;
const MAX_MARKED: usize = 80;
const MAX_AFTER: usize = 40;
const ELLIPSIS: char = '…';

/// What stands in place of a password.
pub(crate) const MASK: &str = "********";

/// Where in its line a fault is, and what stands there.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Location {
    /// In characters from 1.
    pub column: u64,
    pub excerpt: Excerpt,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Excerpt {
    text: String,
    /// The bytes of `text` that are at fault.
    mark: Range<usize>,
    /// How many lines after the line of its finding it stands.
    lines_away: i64,
}

impl Excerpt {
    /// The line on which `marked` starts, clipped around it and without its indentation.
    ///
    /// `before` and `after` may run over several lines. The caller has masked any password in them.
    pub fn new(before: &str, marked: &str, after: &str) -> Self {
        let before = last_line(before).trim_start();
        let after = if marked.contains(is_line_end) {
            ""
        } else {
            first_line(after)
        };
        let marked = first_line(marked);

        let mut text = keep_end(before, MAX_BEFORE);
        let start = text.len();
        text += &keep_start(marked, MAX_MARKED);
        let mark = start..text.len();
        if marked.chars().nth(MAX_MARKED).is_none() {
            text += &keep_start(after.trim_end(), MAX_AFTER);
        }
        Self {
            text,
            mark,
            lines_away: 0,
        }
    }

    /// Says that it stands this many lines after the line of its finding, or before it.
    pub fn lines_away(self, lines_away: i64) -> Self {
        Self { lines_away, ..self }
    }

    /// The number of its own line, given that of its finding.
    pub fn line(&self, of_finding: u64) -> u64 {
        of_finding.saturating_add_signed(self.lines_away)
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text before the mark, in it and after it, each safe to print.
    pub fn printable_parts(&self) -> [String; 3] {
        let before = &self.text[..self.mark.start];
        let marked = &self.text[self.mark.clone()];
        let after = &self.text[self.mark.end..];
        [before, marked, after].map(|part| printable(&part.replace('\t', " ")).into_owned())
    }

    /// The lines that show it as a compiler would, without colour. `number` is its finding's line.
    pub fn to_lines(&self, number: u64) -> Vec<String> {
        self.render(
            number,
            Level::ERROR,
            &Renderer::plain().term_width(usize::from(u16::MAX)),
        )
    }

    /// The same, with the mark in the colour of `level`, and as `renderer` says.
    pub fn render(&self, number: u64, level: Level<'_>, renderer: &Renderer) -> Vec<String> {
        let parts = self.printable_parts();
        let [before, marked, _] = &parts;
        let source = parts.concat();
        let mark = before.len()..before.len() + marked.len();
        let snippet = Snippet::source(&source)
            .line_start(usize::try_from(self.line(number)).unwrap_or(0))
            .annotation(AnnotationKind::Primary.span(mark));
        let rendered = renderer.render(&[Group::with_level(level).element(snippet)]);
        // The first line is an empty margin, which only takes up room.
        rendered.lines().skip(1).map(str::to_owned).collect()
    }
}

fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

fn first_line(text: &str) -> &str {
    text.split(is_line_end).next().unwrap_or_default()
}

fn last_line(text: &str) -> &str {
    text.rsplit(is_line_end).next().unwrap_or_default()
}

fn keep_start(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((end, _)) => format!("{}{ELLIPSIS}", &text[..end]),
        None => text.to_owned(),
    }
}

fn keep_end(text: &str, characters: usize) -> String {
    match text.char_indices().nth_back(characters) {
        Some((dropped, character)) => {
            format!("{ELLIPSIS}{}", &text[dropped + character.len_utf8()..])
        }
        None => text.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::Excerpt;

    #[test]
    fn it_is_the_marked_line_without_its_indentation() {
        let excerpt = Excerpt::new("<a>\r\n    <roid>", "no roid", "</roid>\r\n</a>");
        assert_eq!(
            excerpt.to_lines(59),
            ["59 | <roid>no roid</roid>", "   |       ^^^^^^^"]
        );
        assert_eq!(Excerpt::new("<a>", "one\ntwo", "</a>").text(), "<a>one");
    }

    #[test]
    fn a_long_line_is_clipped_around_the_mark() {
        let long = "å".repeat(1000);
        let expected = format!("…{}X{}…", "å".repeat(60), "å".repeat(40));
        assert_eq!(Excerpt::new(&long, "X", &long).text(), expected);
        assert_eq!(Excerpt::new("", &long, "tail").text(), "å".repeat(80) + "…");
    }

    #[test]
    fn the_mark_stays_under_its_text_whatever_comes_before_it() {
        let excerpt = Excerpt::new("a\t\u{1b}[2J", "bad", "");
        assert_eq!(
            excerpt.to_lines(1),
            [r"1 | a \u{1b}[2Jbad", "  |            ^^^"]
        );
        assert_eq!(
            Excerpt::new("a,", "", "").to_lines(1),
            ["1 | a,", "  |   ^"]
        );
    }
}
