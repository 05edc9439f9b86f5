//! An element of an EPP frame, known by its namespace and never by a prefix.

use std::fmt::Display;

use super::{CONTACT, DOMAIN, EPP, HOST, RGP, SEC_DNS};
use crate::xml::{Element, Tag, XSI};

/// The prefixes that the RFCs use, each with its namespace.
pub(crate) const USUAL_PREFIXES: [(&str, &str); 5] = [
    ("domain", DOMAIN),
    ("host", HOST),
    ("contact", CONTACT),
    ("secDNS", SEC_DNS),
    ("rgp", RGP),
];

/// The namespace that the prefix `xml` always stands for.
const XML: &str = "http://www.w3.org/XML/1998/namespace";

/// An element with all that is inside it. Frames are small, so each is held as a tree of these.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Node {
    pub namespace: String,
    pub local: String,
    /// A qualified name is written `xsi:nil`, `xml:lang`, or else `{namespace}local`.
    pub attributes: Vec<(String, String)>,
    /// Its white space is collapsed, if it was read from a frame.
    pub text: String,
    pub children: Vec<Node>,
}

/// The namespace that the RFCs use a prefix for.
pub(crate) fn namespace_of(prefix: &str) -> Option<&'static str> {
    USUAL_PREFIXES
        .iter()
        .find(|(usual, _)| *usual == prefix)
        .map(|(_, namespace)| *namespace)
}

/// The prefix that the RFCs use for a namespace.
pub(super) fn prefix_of(namespace: &str) -> Option<&'static str> {
    USUAL_PREFIXES
        .iter()
        .find(|(_, usual)| *usual == namespace)
        .map(|(prefix, _)| *prefix)
}

impl Node {
    /// An element named as the RFCs name it: `domain:create`, or `command` for EPP's own.
    pub fn new(name: &str) -> Self {
        match name.split_once(':') {
            Some((prefix, local)) => Self::named(
                namespace_of(prefix).expect("only the RFCs' prefixes are written in the code"),
                local,
            ),
            None => Self::named(EPP, name),
        }
    }

    pub fn named(namespace: &str, local: &str) -> Self {
        Self {
            namespace: namespace.to_owned(),
            local: local.to_owned(),
            ..Self::default()
        }
    }

    pub fn text(self, text: impl Display) -> Self {
        Self {
            text: text.to_string(),
            ..self
        }
    }

    pub fn attribute(mut self, name: &str, value: impl Display) -> Self {
        self.attributes.push((name.to_owned(), value.to_string()));
        self
    }

    pub fn with(self, child: Self) -> Self {
        self.with_all([child])
    }

    pub fn with_all(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    /// Adds a child of this element's namespace, with a text.
    pub fn leaf(self, local: &str, text: impl Display) -> Self {
        self.leaves(local, [text])
    }

    /// Adds such a child per text, which suits a list and an `Option` alike.
    pub fn leaves<T: Display>(mut self, local: &str, texts: impl IntoIterator<Item = T>) -> Self {
        let leaves: Vec<Self> = texts
            .into_iter()
            .map(|text| Self::named(&self.namespace, local).text(text))
            .collect();
        self.children.extend(leaves);
        self
    }

    /// The element, unless it has no children.
    pub fn unless_empty(self) -> Option<Self> {
        (!self.children.is_empty()).then_some(self)
    }

    pub fn is(&self, namespace: &str, local: &str) -> bool {
        self.namespace == namespace && self.local == local
    }

    /// The children with this name in this element's own namespace.
    pub fn all<'a>(&'a self, local: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children
            .iter()
            .filter(move |child| child.is(&self.namespace, local))
    }

    /// The first element at a path such as `chg/authInfo/pw`, in this element's own namespace.
    pub fn at(&self, path: &str) -> Option<&Self> {
        path.split('/')
            .try_fold(self, |node, local| node.find(&self.namespace, local))
    }

    pub fn find(&self, namespace: &str, local: &str) -> Option<&Self> {
        self.children
            .iter()
            .find(|child| child.is(namespace, local))
    }

    /// The text at a path.
    pub fn value(&self, path: &str) -> Option<&str> {
        self.at(path).map(|node| &*node.text)
    }

    /// An attribute's value.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.attributes
            .iter()
            .find(|(its, _)| its == name)
            .map(|(_, value)| &**value)
    }

    /// Calls `visit` on this element and on each inside it.
    pub fn walk(&mut self, visit: &mut impl FnMut(&mut Self)) {
        visit(self);
        self.children.iter_mut().for_each(|child| child.walk(visit));
    }

    /// The element without the `xsi` attributes, which are addressed to a validator.
    pub fn without_xsi(mut self) -> Self {
        self.walk(&mut |node| {
            node.attributes
                .retain(|(name, _)| !name.starts_with("xsi:"))
        });
        self
    }

    pub fn document(&self) -> String {
        self.tag("", &[]).document()
    }

    pub(super) fn read(element: Element<'_>) -> Self {
        let qualified = element.qualified_attributes().map(|(name, value)| {
            let name = match &*name.namespace {
                XSI => format!("xsi:{}", name.local),
                XML => format!("xml:{}", name.local),
                namespace => format!("{{{namespace}}}{}", name.local),
            };
            (name, value)
        });
        let attributes = element
            .attributes()
            .map(|(name, value)| (name.to_owned(), value))
            .chain(qualified)
            .map(|(name, value)| (name, crate::xml::collapse(value).into_owned()));
        Self {
            attributes: attributes.collect(),
            text: element.text().to_owned(),
            children: element.children().map(Self::read).collect(),
            ..Self::named(element.namespace(), element.local())
        }
    }

    /// `outer_default` is the default namespace around this element, and `outer_prefixes` are the
    /// prefixes that are declared there.
    fn tag(&self, outer_default: &str, outer_prefixes: &[&str]) -> Tag {
        let mut default = outer_default;
        let mut prefixes = outer_prefixes.to_vec();
        let tag = if let Some(prefix) = prefix_of(&self.namespace) {
            let declaration = (!prefixes.contains(&prefix)).then_some(&self.namespace);
            prefixes.push(prefix);
            Tag::text(format!("{prefix}:{}", self.local), &self.text)
                .optional_attribute(&format!("xmlns:{prefix}"), declaration)
        } else {
            default = &self.namespace;
            let declaration = (default != outer_default).then_some(default);
            Tag::text(&self.local, &self.text).optional_attribute("xmlns", declaration)
        };
        let children = self
            .children
            .iter()
            .map(|child| child.tag(default, &prefixes));
        self.add_attributes(tag).children(children)
    }

    /// An attribute in a namespace gets a prefix of its own: `a1`, `a2` and so on.
    fn add_attributes(&self, mut tag: Tag) -> Tag {
        if self
            .attributes
            .iter()
            .any(|(name, _)| name.starts_with("xsi:"))
        {
            tag = tag.attribute("xmlns:xsi", XSI);
        }
        for (number, (name, value)) in (1..).zip(&self.attributes) {
            let qualified = name
                .strip_prefix('{')
                .and_then(|name| name.rsplit_once('}'));
            tag = match qualified {
                Some((namespace, local)) => tag
                    .attribute(&format!("xmlns:a{number}"), namespace)
                    .attribute(&format!("a{number}:{local}"), value),
                None => tag.attribute(name, value),
            };
        }
        tag
    }
}
