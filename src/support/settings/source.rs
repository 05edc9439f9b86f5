//! The text of a file of settings, in which a fault is placed and shown.

use std::collections::BTreeMap;
use std::iter;
use std::ops::Range;
use std::path::{Path, PathBuf};

use toml::de::{DeTable, DeValue};

use super::fold;
use super::secrets;
use crate::support::excerpt::{Excerpt, MASK};
use crate::support::userfile;
use crate::{Error, ErrorKind};

#[derive(Default)]
pub(crate) struct Source {
    path: PathBuf,
    /// Every line end in it is LF.
    text: String,
    syntax: Syntax,
}

#[derive(Default)]
enum Syntax {
    #[default]
    Toml,
    /// With the place of each key that its elements stand for, by the folded key.
    Xml(BTreeMap<String, Place>),
    /// With the place of each value, by its folded path. A text that is not valid has none.
    Json(Option<BTreeMap<String, Place>>),
}

/// Where a setting is written, in bytes.
#[derive(Clone)]
pub(crate) struct Place {
    pub key: Range<usize>,
    pub value: Range<usize>,
}

/// The bytes that are at fault.
#[derive(Clone)]
pub(crate) enum Mark {
    /// The value of a known key. It is shown unless that key is a secret's.
    Value(Range<usize>),
    /// A key, or text that was not understood. Nothing says that it is no secret.
    Other(Range<usize>),
}

impl Mark {
    fn range(&self) -> Range<usize> {
        let (Self::Value(range) | Self::Other(range)) = self;
        range.clone()
    }
}

impl Source {
    pub fn toml(path: &Path, text: &str) -> Self {
        Self {
            path: path.to_owned(),
            text: text.to_owned(),
            syntax: Syntax::Toml,
        }
    }

    /// Reads a TOML file in UTF-8 or UTF-16.
    pub fn read(path: &Path) -> Result<Self, Error> {
        Self::decode(path, &userfile::bytes(path, super::LARGEST_FILE)?)
    }

    /// The same, from the file's bytes.
    pub fn decode(path: &Path, bytes: &[u8]) -> Result<Self, Error> {
        let cause = match userfile::decode(bytes) {
            Ok(text) => return Ok(Self::toml(path, &text)),
            Err(cause) => cause,
        };
        let source = Self::toml(path, &lossy(bytes));
        let mark = source.find(0..source.text.len(), "\u{fffd}");
        Err(source.error(mark.map(Mark::Other), &cause))
    }

    /// An XML file. It may be in any encoding, since its values are not read from here.
    pub fn xml(path: &Path, bytes: &[u8]) -> Self {
        Self {
            path: path.to_owned(),
            text: userfile::decode(bytes).unwrap_or_else(|_| lossy(bytes)),
            syntax: Syntax::Xml(BTreeMap::new()),
        }
    }

    /// A JSON file. Its `places` are known if it is valid.
    pub(super) fn json(path: &Path, text: String, places: Option<BTreeMap<String, Place>>) -> Self {
        Self {
            path: path.to_owned(),
            text,
            syntax: Syntax::Json(places),
        }
    }

    /// Records which element of an XML file stands for `key`.
    pub fn set_place(&mut self, key: &str, place: Place) {
        if let Syntax::Xml(places) = &mut self.syntax {
            places.insert(fold(key), place);
        }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where a key is set, or else the table that lacks it. In `case.0.id`, the number is the
    /// index in a list.
    pub fn place(&self, key: &str) -> Option<Place> {
        match &self.syntax {
            Syntax::Xml(places) => places.get(&fold(key)).cloned(),
            Syntax::Json(places) => {
                let key = fold(key);
                let mut paths =
                    iter::successors(Some(&*key), |path| Some(path.rsplit_once('.')?.0));
                paths.find_map(|path| places.as_ref()?.get(path).cloned())
            }
            Syntax::Toml => {
                let root = DeTable::parse(&self.text).ok()?.into_inner();
                place_in(&DeValue::Table(root), key)
            }
        }
    }

    /// Where `part` first stands within some bytes.
    pub fn find(&self, within: Range<usize>, part: &str) -> Option<Range<usize>> {
        let start = within.start + self.text.get(within)?.find(part)?;
        Some(start..start + part.len())
    }

    /// Whether a position is in or next to something that is masked.
    pub fn is_masked(&self, position: usize) -> bool {
        let masked = self.masked(&Mark::Other(position..position));
        masked
            .iter()
            .any(|range| (range.start..=range.end).contains(&position))
    }

    pub fn error(&self, mark: Option<Mark>, words: &str) -> Error {
        Error::new(ErrorKind::File, self.describe(mark, words))
    }

    /// `FILE:LINE:COLUMN: words`, and below it the line with its mark.
    pub fn describe(&self, mark: Option<Mark>, words: &str) -> String {
        let path = self.path.display();
        let Some(mark) = mark.filter(|mark| self.text.get(mark.range()).is_some()) else {
            return format!("{path}: {words}");
        };
        let start = mark.range().start;
        let line = self.line_around(start);
        let number = 1 + self.text[..start].matches('\n').count();
        let column = 1 + self.text[line.start..start].chars().count();
        let shown = self.excerpt(line, &mark).to_lines(number as u64);
        format!(
            "{path}:{number}:{column}: {words}\n  {}",
            shown.join("\n  ")
        )
    }

    pub(super) fn line_around(&self, position: usize) -> Range<usize> {
        let start = self.text[..position].rfind('\n').map_or(0, |end| end + 1);
        let length = self.text[start..].find('\n');
        start..length.map_or(self.text.len(), |length| start + length)
    }

    fn masked(&self, mark: &Mark) -> Vec<Range<usize>> {
        let known_value = match mark {
            Mark::Value(range) => Some(range.clone()),
            Mark::Other(_) => None,
        };
        match self.syntax {
            Syntax::Toml => secrets::in_toml(&self.text, known_value),
            Syntax::Json(Some(_)) => secrets::in_json(&self.text, known_value),
            Syntax::Json(None) => secrets::in_broken_json(&self.text),
            Syntax::Xml(_) => secrets::in_xml(&self.text, known_value),
        }
    }

    fn excerpt(&self, line: Range<usize>, mark: &Mark) -> Excerpt {
        let mut masked = self.masked(mark);
        masked.retain(|range| range.start < line.end && range.end > line.start);
        // A mark that reaches into a mask covers all of it.
        let mut marked = mark.range();
        for range in &masked {
            if range.contains(&marked.start) {
                marked = range.start..marked.end.max(range.end);
            }
            if range.start < marked.end {
                marked.end = marked.end.max(range.end);
            }
        }
        let start = marked.start.max(line.start);
        let end = marked.end.min(line.end);
        let [before, marked, after] = [line.start..start, start..end, end..line.end]
            .map(|part| self.with_masks(part, &masked));
        Excerpt::new(&before, &marked, &after)
    }

    fn with_masks(&self, part: Range<usize>, masked: &[Range<usize>]) -> String {
        let mut shown = String::new();
        let mut position = part.start;
        for range in masked {
            if range.start < part.end && range.end > position {
                shown += &self.text[position..range.start.max(position)];
                shown += MASK;
                position = range.end.min(part.end);
            }
        }
        shown + &self.text[position..part.end]
    }
}

pub(super) fn lossy(bytes: &[u8]) -> String {
    let (text, _, _) = encoding_rs::UTF_8.decode(bytes);
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn place_in(parent: &DeValue<'_>, path: &str) -> Option<Place> {
    if let Some(items) = parent.as_array() {
        let (index, rest) = path.split_once('.').unwrap_or((path, ""));
        let item = items.get(index.parse::<usize>().ok()?)?;
        return place_in(item.get_ref(), rest).or(Some(Place {
            key: item.span(),
            value: item.span(),
        }));
    }
    // A key may hold dots itself, and be spelt otherwise than in the path.
    let dots = path.match_indices('.').map(|(index, _)| index);
    let ends: Vec<usize> = dots.chain([path.len()]).collect();
    let table = parent.as_table()?;
    ends.into_iter().rev().find_map(|end| {
        let name = &path[..end];
        let folded = fold(name);
        let (key, value) = table
            .iter()
            .filter(|(key, _)| fold(key.get_ref()) == folded)
            .max_by_key(|(key, _)| key.get_ref() == name)?;
        let inner = path.get(end + 1..);
        let inner = inner.and_then(|rest| place_in(value.get_ref(), rest));
        inner.or(Some(Place {
            key: key.span(),
            value: value.span(),
        }))
    })
}
