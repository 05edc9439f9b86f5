//! Builds small XML documents. Every value is escaped on the way out.

use std::fmt::{Display, Write};

use chrono::{DateTime, SecondsFormat, Utc};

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
        value
            .into_iter()
            .fold(self, |tag, value| tag.attribute(name, value))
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
        let mut out = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".to_owned();
        self.write(&mut out, 0);
        out
    }

    fn write(&self, out: &mut String, indent: usize) {
        let name = &self.name;
        let attributes: String = self
            .attributes
            .iter()
            .map(|(name, value)| format!(" {name}=\"{}\"", escape(value)))
            .collect();
        let _ = match (&*self.text, &self.children[..]) {
            ("", []) => writeln!(out, "{:indent$}<{name}{attributes}/>", ""),
            (text, []) => writeln!(
                out,
                "{:indent$}<{name}{attributes}>{}</{name}>",
                "",
                escape(text)
            ),
            (text, children) => {
                let _ = writeln!(out, "{:indent$}<{name}{attributes}>{}", "", escape(text));
                children
                    .iter()
                    .for_each(|child| child.write(out, indent + 2));
                writeln!(out, "{:indent$}</{name}>", "")
            }
        };
    }
}

/// Text for a value or an attribute. A character that XML cannot hold becomes U+FFFD.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\t' | '\n' | '\r' => escaped.push_str(&format!("&#{};", u32::from(c))),
            _ => escaped.push(if super::is_character(c) {
                c
            } else {
                '\u{fffd}'
            }),
        }
    }
    escaped
}

/// A moment as a `dateTime` in UTC.
pub(crate) fn date_time(moment: DateTime<Utc>) -> String {
    moment.to_rfc3339_opts(SecondsFormat::Secs, true)
}
