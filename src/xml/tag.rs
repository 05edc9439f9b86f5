//! Builds small XML documents. Every value is escaped on the way out.

use std::fmt::Display;
use std::io::{self, Write};

use chrono::{DateTime, SecondsFormat, Utc};
use quick_xml::Writer;
use quick_xml::escape::partial_escape;
use quick_xml::events::{BytesDecl, BytesStart, BytesText, Event};

use super::is_character;

const INDENT: usize = 2;

/// An element, named as it is to be written. Namespaces are declared as attributes.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Tag {
    name: String,
    attributes: Vec<(String, String)>,
    text: String,
    children: Vec<Tag>,
}

impl Tag {
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            ..Self::default()
        }
    }

    /// An element that holds a text.
    pub fn text(name: impl Into<String>, text: impl Display) -> Self {
        Self {
            text: text.to_string(),
            ..Self::new(name)
        }
    }

    pub fn attribute(mut self, name: &str, value: impl Display) -> Self {
        self.attributes.push((name.to_owned(), value.to_string()));
        self
    }

    pub fn optional_attribute(self, name: &str, value: Option<impl Display>) -> Self {
        match value {
            Some(value) => self.attribute(name, value),
            None => self,
        }
    }

    pub fn child(self, child: Self) -> Self {
        self.children([child])
    }

    pub fn children(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    /// The element as an indented document in UTF-8.
    pub fn document(&self) -> String {
        let mut writer = Writer::new_with_indent(Vec::new(), b' ', INDENT);
        self.write_document(&mut writer)
            .expect("writing to memory cannot fail");
        String::from_utf8(writer.into_inner()).expect("only text was written")
    }

    fn write_document(&self, writer: &mut Writer<Vec<u8>>) -> io::Result<()> {
        writer.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
        self.write(writer)?;
        writeln!(writer.get_mut())
    }

    fn write(&self, writer: &mut Writer<Vec<u8>>) -> io::Result<()> {
        let mut start = BytesStart::new(&self.name);
        for (name, value) in &self.attributes {
            // The writer takes bytes as they are, and would escape a string once more.
            start.push_attribute((name.as_bytes(), escape(value).as_bytes()));
        }
        if self.text.is_empty() && self.children.is_empty() {
            return writer.write_event(Event::Empty(start));
        }
        writer.write_event(Event::Start(start.borrow()))?;
        let text = escape(&self.text);
        if self.children.is_empty() {
            writer.write_event(Event::Text(BytesText::from_escaped(text)))?;
        } else {
            // After a text event, the writer would not start a line for the first child.
            writer.get_mut().write_all(text.as_bytes())?;
        }
        for child in &self.children {
            child.write(writer)?;
        }
        writer.write_event(Event::End(start.to_end()))
    }
}

/// Text for a value or an attribute. A character that XML cannot hold becomes U+FFFD.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in partial_escape(text).chars() {
        match c {
            '"' => escaped.push_str("&quot;"),
            // A parser turns these into spaces in an attribute (XML 1.0 §3.3.3).
            '\t' => escaped.push_str("&#9;"),
            '\n' => escaped.push_str("&#10;"),
            '\r' => escaped.push_str("&#13;"),
            _ if is_character(c) => escaped.push(c),
            _ => escaped.push(char::REPLACEMENT_CHARACTER),
        }
    }
    escaped
}

/// A moment as a `dateTime` in UTC.
pub(crate) fn date_time(moment: DateTime<Utc>) -> String {
    moment.to_rfc3339_opts(SecondsFormat::Secs, true)
}

#[cfg(test)]
mod tests {
    use super::Tag;

    #[test]
    fn a_document_is_indented_and_escaped() {
        let mixed = Tag::text("mixed", "before").child(Tag::new("empty"));
        let root = Tag::new("root")
            .attribute("a", "<&>\"'\t")
            .child(Tag::text("text", "<&>\"'\r\n\u{1}"))
            .child(mixed);
        let lines = [
            r#"<?xml version="1.0" encoding="UTF-8"?>"#,
            r#"<root a="&lt;&amp;&gt;&quot;'&#9;">"#,
            "  <text>&lt;&amp;&gt;&quot;'&#13;&#10;\u{fffd}</text>",
            "  <mixed>before",
            "    <empty/>",
            "  </mixed>",
            "</root>\n",
        ];
        assert_eq!(root.document(), lines.join("\n"));
    }
}
