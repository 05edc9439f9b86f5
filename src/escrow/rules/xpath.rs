//! The part of XPath that policies use: paths of names, with predicates on attributes.
//!
//! They are evaluated on outlines.

use crate::escrow::content::outline::{self, ObjectOutline};
use crate::escrow::content::{Prefixes, RDE};
use crate::xml::{Outline, Schema, ietf, split_qname};

pub(super) struct Path {
    steps: Vec<Step>,
}

struct Step {
    /// Whether `//` precedes it.
    at_any_depth: bool,
    is_attribute: bool,
    /// `None` matches any.
    namespace: Option<String>,
    local: Option<String>,
    predicates: Vec<Predicate>,
}

/// `[@attribute]` or `[@attribute='value']`.
struct Predicate {
    attribute: String,
    value: Option<String>,
}

pub(super) enum Flaw {
    /// XPath, perhaps, but beyond plain paths.
    Unsupported,
    Invalid(String),
}

/// A node of a document that holds one object.
#[derive(Clone, Copy)]
pub(super) enum Node<'a> {
    Document(Outline<'a>),
    Deposit(Outline<'a>),
    Contents(Outline<'a>),
    Inside(Outline<'a>),
}

pub(super) struct Parser<'a> {
    pub prefixes: &'a Prefixes,
    pub schema: &'a Schema,
    /// The prefixes that were not declared, and were taken in their usual sense.
    pub assumed: Vec<String>,
}

impl Parser<'_> {
    /// Reads the alternatives of a union: all of them absolute paths, or all relative.
    pub fn union(&mut self, text: &str, absolute: bool) -> Result<Vec<Path>, Flaw> {
        if text.contains(['(', '$', '{']) {
            return Err(Flaw::Unsupported);
        }
        // Paths are split at these signs, which inside a predicate belong to it.
        let mut predicates = text.split('[').skip(1).map(|rest| rest.split_once(']'));
        if predicates.any(|parts| parts.is_none_or(|(inside, _)| inside.contains(['|', '/']))) {
            return Err(Flaw::Unsupported);
        }
        text.split('|')
            .map(|path| self.path(path.trim(), absolute))
            .collect()
    }

    fn path(&mut self, text: &str, absolute: bool) -> Result<Path, Flaw> {
        if text.is_empty() {
            return Err(Flaw::Invalid("a path is empty".to_owned()));
        }
        let relative = match text.strip_prefix('/') {
            Some(rest) if absolute => rest,
            None if !absolute => text,
            _ => return Err(Flaw::Unsupported),
        };
        let (mut steps, mut at_any_depth) = (Vec::new(), false);
        for step in relative
            .split('/')
            .map(str::trim)
            .filter(|step| *step != ".")
        {
            if !step.is_empty() {
                steps.push(self.step(step, at_any_depth)?);
            }
            at_any_depth = step.is_empty();
        }
        if at_any_depth || steps.len() > 16 {
            Err(Flaw::Unsupported)
        } else {
            Ok(Path { steps })
        }
    }

    fn step(&mut self, text: &str, at_any_depth: bool) -> Result<Step, Flaw> {
        let (text, predicates) = text.split_at(text.find('[').unwrap_or(text.len()));
        let text = text.trim_end();
        let predicates: Vec<Predicate> = predicates
            .split_inclusive(']')
            .map(|predicate| Predicate::parse(predicate).ok_or(Flaw::Unsupported))
            .collect::<Result<_, _>>()?;
        let (name, is_attribute) = text
            .strip_prefix('@')
            .map_or((text.trim_start_matches("child::"), false), |name| {
                (name, true)
            });
        let (prefix, local) = split_qname(name);
        let is_name_test = |word: &str| word == "*" || is_name(word);
        if !is_name_test(local) || !prefix.is_none_or(is_name_test) {
            return Err(Flaw::Unsupported);
        }
        // A name without a prefix could mean nothing in a deposit, so it is taken in any namespace.
        let namespace = prefix
            .filter(|prefix| *prefix != "*")
            .map(|prefix| self.namespace(prefix))
            .transpose()?;
        if namespace.as_ref().is_some_and(|namespace| {
            local != "*" && !is_attribute && !self.schema.declares(namespace, local)
        }) {
            return Err(Flaw::Invalid(format!("the profile has no element {name}")));
        }
        // Outlines hold nothing of the root element's attributes.
        if local == "deposit" && !predicates.is_empty() {
            return Err(Flaw::Unsupported);
        }
        Ok(Step {
            at_any_depth,
            is_attribute,
            namespace,
            local: (local != "*").then(|| local.to_owned()),
            predicates,
        })
    }

    fn namespace(&mut self, prefix: &str) -> Result<String, Flaw> {
        if let Some(declared) = self.prefixes.declared(prefix) {
            return Ok(declared.to_owned());
        }
        let usual = Prefixes::usual(prefix, self.schema)
            .ok_or_else(|| Flaw::Invalid(format!("the prefix {prefix} is not declared")))?;
        if !self.assumed.iter().any(|known| known == prefix) {
            self.assumed.push(prefix.to_owned());
        }
        Ok(usual)
    }
}

impl Path {
    pub fn select<'a>(&self, object: &ObjectOutline<'a>, from: Node<'a>) -> Vec<Node<'a>> {
        self.steps.iter().fold(vec![from], |nodes, step| {
            let mut named = step.select(&nodes, step.at_any_depth);
            named.retain(|node| {
                step.predicates
                    .iter()
                    .all(|predicate| predicate.holds(object, *node))
            });
            named
        })
    }

    /// Whether its last step names something anywhere below `from`.
    pub fn could_mean(&self, from: Node<'_>) -> bool {
        self.steps
            .last()
            .is_some_and(|last| !last.select(&[from], true).is_empty())
    }

    /// Whether any of its steps has this local name.
    pub fn passes(&self, local: &str) -> bool {
        self.steps
            .iter()
            .any(|step| step.local.as_deref() == Some(local))
    }

    /// Whether any of its steps has a predicate.
    pub fn has_predicate(&self) -> bool {
        self.steps.iter().any(|step| !step.predicates.is_empty())
    }

    /// The local name in its last step.
    pub fn ends_in(&self, local: &str) -> bool {
        self.steps
            .last()
            .is_some_and(|last| last.local.as_deref() == Some(local))
    }
}

impl Step {
    fn select<'a>(&self, from: &[Node<'a>], at_any_depth: bool) -> Vec<Node<'a>> {
        let (mut open, mut found): (Vec<Node>, Vec<Node>) = (
            from.iter().flat_map(|node| node.children()).collect(),
            Vec::new(),
        );
        let mut seen = std::collections::HashSet::new();
        while let Some(node) = open.pop() {
            if !seen.insert(node.position()) {
                continue;
            }
            let ((namespace, local), is_attribute) = node.name();
            if is_attribute == self.is_attribute
                && self
                    .namespace
                    .as_ref()
                    .is_none_or(|wanted| wanted == namespace)
                && self.local.as_ref().is_none_or(|wanted| wanted == local)
            {
                found.push(node);
            }
            if at_any_depth {
                open.extend(node.children());
            }
        }
        found
    }
}

impl Predicate {
    /// `None` for any other predicate, and for a comparison with a value that outlines do not keep.
    fn parse(text: &str) -> Option<Self> {
        let test = text.trim().strip_prefix('[')?.strip_suffix(']')?;
        let test = test.trim().strip_prefix('@')?;
        let Some((attribute, literal)) = test.split_once('=') else {
            return is_name(test).then(|| Self {
                attribute: test.to_owned(),
                value: None,
            });
        };
        let attribute = attribute.trim();
        let value = ['\'', '"'].into_iter().find_map(|quote| {
            let inside = literal.trim().strip_prefix(quote)?.strip_suffix(quote)?;
            (!inside.contains(quote)).then_some(inside)
        })?;
        outline::is_kept(attribute).then(|| Self {
            attribute: attribute.to_owned(),
            value: Some(value.to_owned()),
        })
    }

    fn holds(&self, object: &ObjectOutline<'_>, node: Node<'_>) -> bool {
        let Node::Inside(element) = node else {
            return false;
        };
        let attribute = element
            .children()
            .find(|child| child.is_attribute() && child.name() == ("", &*self.attribute));
        match (attribute, self.value.as_deref()) {
            (attribute, None) => attribute.is_some(),
            (Some(attribute), Some(value)) => object.value(attribute) == Some(value.as_bytes()),
            // An address is IPv4 unless it says otherwise (RFC 5732 §2.5).
            (None, Some(value)) => {
                let is_address = matches!(
                    element.name(),
                    (ietf!("rdeHost-1.0"), "addr") | (_, "hostAddr")
                );
                is_address && self.attribute == "ip" && value == "v4"
            }
        }
    }
}

fn is_name(word: &str) -> bool {
    word.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && word
            .chars()
            .all(|c| c.is_alphanumeric() || "_-.".contains(c))
}

impl<'a> Node<'a> {
    fn children(self) -> Vec<Self> {
        match self {
            Self::Document(object) => vec![Self::Deposit(object)],
            Self::Deposit(object) => vec![Self::Contents(object)],
            Self::Contents(object) => vec![Self::Inside(object)],
            Self::Inside(node) => node.children().map(Self::Inside).collect(),
        }
    }

    /// The name, and whether it is an attribute's.
    fn name(self) -> ((&'a str, &'a str), bool) {
        match self {
            Self::Document(_) => (("", ""), false),
            Self::Deposit(_) => ((RDE, "deposit"), false),
            Self::Contents(_) => ((RDE, "contents"), false),
            Self::Inside(node) => (node.name(), node.is_attribute()),
        }
    }

    fn position(self) -> usize {
        match self {
            Self::Document(_) => 0,
            Self::Deposit(_) => 1,
            Self::Contents(_) => 2,
            Self::Inside(node) => 3 + node.position(),
        }
    }
}
