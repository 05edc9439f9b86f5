//! An XML file of inputs as a tree, in which each element knows where it is written.

use roxmltree::{Document, ParsingOptions};

use crate::Error;
use crate::epp::protocol::{Node, message};
use crate::support::limits::Limits;
use crate::support::settings::{Mark, Place, Source};

/// A file with more nodes is read without places. This bounds the recursion of their parser.
const MOST_NODES: u32 = 5000;

pub(super) struct Element {
    pub local: String,
    pub text: String,
    pub children: Vec<Element>,
    /// Its name, and its text if it has one.
    pub place: Option<Place>,
}

impl Element {
    /// The root element. The values come from the reader of frames, which knows every encoding
    /// and keeps the limits. It tells no columns, so the places come from a second parser.
    pub fn parse(bytes: &[u8], source: &Source) -> Result<Self, Error> {
        let options = ParsingOptions {
            nodes_limit: MOST_NODES,
            ..ParsingOptions::default()
        };
        let document = Document::parse_with_options(source.text(), options);
        match message::parse(bytes, &Limits::default()) {
            Ok(parsed) => {
                let root = document.as_ref().ok().map(Document::root_element);
                Ok(Self::new(parsed.root, root))
            }
            Err(cause) => {
                let position = document.err().and_then(|error| position(&error, source));
                Err(malformed(source, position, &cause))
            }
        }
    }

    /// The children of this name.
    pub fn all<'a>(&'a self, local: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children
            .iter()
            .filter(move |child| child.local == local)
    }

    /// The first element at a path of names, such as `Client/PW`.
    pub fn at(&self, path: &str) -> Option<&Self> {
        path.split('/').try_fold(self, |element, local| {
            element.children.iter().find(|child| child.local == local)
        })
    }

    pub fn name_mark(&self) -> Option<Mark> {
        let place = self.place.as_ref()?;
        Some(Mark::Other(place.key.clone()))
    }

    fn new(node: Node, written: Option<roxmltree::Node<'_, '_>>) -> Self {
        let mut written_children = written
            .iter()
            .flat_map(roxmltree::Node::children)
            .filter(roxmltree::Node::is_element);
        let children = node.children.into_iter();
        Self {
            local: node.local,
            text: node.text,
            children: children
                .map(|child| Self::new(child, written_children.next()))
                .collect(),
            place: written.map(place),
        }
    }
}

fn place(element: roxmltree::Node<'_, '_>) -> Place {
    let input = element.document().input_text();
    let start = element.range().start + "<".len();
    let length = input[start..].find(|c: char| c.is_whitespace() || matches!(c, '/' | '>'));
    let key = start..start + length.unwrap_or(0);
    let value = element
        .children()
        .filter(roxmltree::Node::is_text)
        .find_map(|text| {
            let written = &input[text.range()];
            let start = text.range().end - written.trim_start().len();
            let length = written.trim().len();
            (length > 0).then_some(start..start + length)
        });
    Place {
        value: value.unwrap_or(key.clone()),
        key,
    }
}

/// The byte at which the text stops being XML.
fn position(error: &roxmltree::Error, source: &Source) -> Option<usize> {
    use roxmltree::Error::{
        DtdDetected, NoRootNode, NodesLimitReached, UnclosedRootNode, UnexpectedEndOfStream,
    };
    let text = source.text();
    match error {
        NodesLimitReached => None,
        DtdDetected => text.find("<!DOCTYPE"),
        NoRootNode | UnclosedRootNode | UnexpectedEndOfStream => Some(text.trim_end().len()),
        _ => {
            let lines_before = text
                .split_inclusive('\n')
                .take(error.pos().row as usize - 1);
            let line_start: usize = lines_before.map(str::len).sum();
            let mut characters = text[line_start..].char_indices();
            let (offset, _) = characters.nth(error.pos().col as usize - 1)?;
            Some(line_start + offset)
        }
    }
}

fn malformed(source: &Source, position: Option<usize>, cause: &str) -> Error {
    let cause = match position {
        // The parser's words could repeat a part of a password.
        Some(position) if source.is_masked(position) => {
            "check the tags, and in a value write & as &amp; and < as &lt;"
        }
        Some(_) if cause.starts_with("line ") => {
            cause.split_once(": ").map_or(cause, |(_, words)| words)
        }
        _ => cause,
    };
    let mark = position.map(|position| Mark::Other(position..position));
    source.error(mark, &format!("not well-formed XML: {cause}"))
}
