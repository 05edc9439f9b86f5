//! Collects the lines of a text report, and wraps them at words.

use anstyle::{AnsiColor, Style};
use textwrap::WordSplitter;
use textwrap::core::display_width;

use super::TextOptions;
use crate::report::{Report, Verdict};

pub(super) const BOLD: Style = Style::new().bold();
pub(super) const DIM: Style = Style::new().dimmed();
pub(super) const GOOD: Style = AnsiColor::Green.on_default().bold();
pub(super) const BAD: Style = AnsiColor::Red.on_default().bold();
pub(super) const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();

/// The space between two columns of a table.
const COLUMN_GAP: &str = "  ";
/// How much further in each level of a section starts.
const STEP: usize = 2;

pub(super) struct Page<'a> {
    pub report: &'a Report,
    pub options: TextOptions,
    text: String,
}

#[derive(Clone, Copy)]
pub(super) enum Align {
    Left,
    Right,
}

impl<'a> Page<'a> {
    pub fn new(report: &'a Report, options: TextOptions) -> Self {
        Self {
            report,
            options,
            text: String::new(),
        }
    }

    pub fn into_text(self) -> String {
        self.text
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// Whether a line of this text, with its colours, fits the terminal.
    pub fn fits(&self, indent: usize, text: &str) -> bool {
        self.options
            .width
            .is_none_or(|width| indent + display_width(text) <= width)
    }

    /// Adds a line that is never wrapped.
    pub fn line(&mut self, indent: usize, text: &str) {
        self.text += &format!("{:indent$}{text}\n", "");
    }

    pub fn blank_line(&mut self) {
        self.text.push('\n');
    }

    /// Starts a section of a batch.
    pub fn title(&mut self, text: &str) {
        self.paragraph(0, STEP, &format!("{BOLD}{text}{BOLD:#}"));
    }

    /// Adds an entry below a title.
    pub fn item(&mut self, text: &str) {
        self.paragraph(STEP, 3 * STEP, text);
    }

    /// Adds an entry below an item.
    pub fn subitem(&mut self, text: &str) {
        self.paragraph(2 * STEP, 3 * STEP, text);
    }

    /// Adds text that is wrapped at spaces, so that no name or code is broken.
    ///
    /// The first line is indented by `indent`, and the others by `later_indent`.
    pub fn paragraph(&mut self, indent: usize, later_indent: usize, text: &str) {
        let Some(width) = self.options.width else {
            self.line(indent, text);
            return;
        };
        let first = " ".repeat(indent);
        let later = " ".repeat(later_indent);
        let options = textwrap::Options::new(width)
            .initial_indent(&first)
            .subsequent_indent(&later)
            .break_words(false)
            .word_splitter(WordSplitter::NoHyphenation);
        for line in textwrap::wrap(text, options) {
            self.line(0, &line);
        }
    }
}

/// The rows of a table, with each cell padded to the width of its column.
pub(super) fn table<const N: usize>(rows: &[[String; N]], alignment: [Align; N]) -> Vec<String> {
    let widths: [usize; N] = std::array::from_fn(|column| {
        let widths = rows.iter().map(|row| display_width(&row[column]));
        widths.max().unwrap_or(0)
    });
    let pad = |column: usize, cell: &str| {
        let padding = " ".repeat(widths[column] - display_width(cell));
        match alignment[column] {
            Align::Left => format!("{cell}{padding}"),
            Align::Right => format!("{padding}{cell}"),
        }
    };
    let line = |row: &[String; N]| {
        let cells: [String; N] = std::array::from_fn(|column| pad(column, &row[column]));
        cells.join(COLUMN_GAP).trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}

pub(super) fn verdict_style(verdict: Verdict) -> Style {
    match verdict {
        Verdict::Pass => GOOD,
        Verdict::Incomplete => DOUBTFUL,
        Verdict::Fail => BAD,
    }
}
