//! Reads a policy's expressions, and refuses any XPath that goes beyond plain paths.

use super::{Axis, Flaw, Path, Predicate, Step};
use crate::escrow::content::{Prefixes, outline};
use crate::xml::{Schema, split_qname};

const MOST_STEPS: usize = 16;
const WILDCARD: &str = "*";

/// Where a path starts.
#[derive(Clone, Copy)]
pub(crate) enum Anchor {
    /// At the document, with a slash.
    Absolute,
    Relative,
}

pub(crate) struct Parser<'a> {
    prefixes: &'a Prefixes,
    schema: &'a Schema,
    assumed_prefixes: Vec<String>,
}

impl<'a> Parser<'a> {
    pub fn new(prefixes: &'a Prefixes, schema: &'a Schema) -> Self {
        Self {
            prefixes,
            schema,
            assumed_prefixes: Vec::new(),
        }
    }

    /// The prefixes so far that were not declared, and were taken as RFC 9022 uses them.
    pub fn assumed_prefixes(&self) -> &[String] {
        &self.assumed_prefixes
    }

    /// Reads the alternatives of a union, all of which must start at `anchor`.
    pub(in crate::escrow::rules) fn union(
        &mut self,
        text: &str,
        anchor: Anchor,
    ) -> Result<Vec<Path>, Flaw> {
        // These signs belong to functions, variables and braced names.
        if text.contains(['(', '$', '{']) || !can_be_split(text) {
            return Err(Flaw::Unsupported);
        }
        text.split('|')
            .map(|path| self.path(path.trim(), anchor))
            .collect()
    }

    fn path(&mut self, text: &str, anchor: Anchor) -> Result<Path, Flaw> {
        if text.is_empty() {
            return Err(Flaw::Invalid("a path is empty".to_owned()));
        }
        let relative = match (anchor, text.strip_prefix('/')) {
            (Anchor::Absolute, Some(rest)) => rest,
            (Anchor::Relative, None) => text,
            _ => return Err(Flaw::Unsupported),
        };
        let mut steps = Vec::new();
        let mut axis = Axis::Child;
        for step in relative.split('/') {
            match step.trim() {
                "." => {}
                // Nothing stands between the two slashes of `//`.
                "" => axis = Axis::Descendant,
                step => {
                    steps.push(self.step(step, axis)?);
                    axis = Axis::Child;
                }
            }
        }
        let ends_in_slash = axis == Axis::Descendant;
        if ends_in_slash || steps.len() > MOST_STEPS {
            return Err(Flaw::Unsupported);
        }
        Ok(Path { steps })
    }

    fn step(&mut self, text: &str, axis: Axis) -> Result<Step, Flaw> {
        let (test, brackets) = text.split_at(text.find('[').unwrap_or(text.len()));
        let mut predicates = Vec::new();
        for predicate in brackets.split_inclusive(']') {
            predicates.push(parse_predicate(predicate).ok_or(Flaw::Unsupported)?);
        }

        let test = test.trim_end();
        let is_attribute = test.starts_with('@');
        let name = test
            .strip_prefix('@')
            .unwrap_or_else(|| test.trim_start_matches("child::"));
        let (prefix, local) = split_qname(name);
        let is_name_test = |word: &str| word == WILDCARD || is_name(word);
        if !is_name_test(local) || !prefix.is_none_or(is_name_test) {
            return Err(Flaw::Unsupported);
        }

        let namespace = match prefix {
            // A deposit has no element outside a namespace, so a bare name is taken in any.
            None | Some(WILDCARD) => None,
            Some(prefix) => Some(self.namespace(prefix)?),
        };
        if let Some(namespace) = &namespace
            && local != WILDCARD
            && !is_attribute
            && !self.schema.declares(namespace, local)
        {
            return Err(Flaw::Invalid(format!("the profile has no element {name}")));
        }
        // Outlines hold nothing of the root element's attributes.
        if local == "deposit" && !predicates.is_empty() {
            return Err(Flaw::Unsupported);
        }
        Ok(Step {
            axis,
            is_attribute,
            namespace,
            local: (local != WILDCARD).then(|| local.to_owned()),
            predicates,
        })
    }

    fn namespace(&mut self, prefix: &str) -> Result<String, Flaw> {
        if let Some(declared) = self.prefixes.declared(prefix) {
            return Ok(declared.to_owned());
        }
        let Some(usual) = Prefixes::usual(prefix, self.schema) else {
            return Err(Flaw::Invalid(format!(
                "the prefix {prefix} is not declared"
            )));
        };
        if !self.assumed_prefixes.iter().any(|known| known == prefix) {
            self.assumed_prefixes.push(prefix.to_owned());
        }
        Ok(usual)
    }
}

/// Whether splitting at `|` and `/` leaves every predicate whole.
fn can_be_split(text: &str) -> bool {
    let mut after_brackets = text.split('[').skip(1);
    after_brackets.all(|rest| match rest.split_once(']') {
        Some((predicate, _)) => !predicate.contains(['|', '/']),
        None => false,
    })
}

/// `None` for any other sort of predicate, and for a comparison with a value that outlines do not
/// keep.
fn parse_predicate(text: &str) -> Option<Predicate> {
    let inside = text.trim().strip_prefix('[')?.strip_suffix(']')?;
    let test = inside.trim().strip_prefix('@')?;
    let Some((attribute, literal)) = test.split_once('=') else {
        return is_name(test).then(|| Predicate {
            attribute: test.to_owned(),
            value: None,
        });
    };
    let attribute = attribute.trim();
    let literal = literal.trim();
    let value = unquote(literal, '\'').or_else(|| unquote(literal, '"'))?;
    outline::is_kept(attribute).then(|| Predicate {
        attribute: attribute.to_owned(),
        value: Some(value.to_owned()),
    })
}

fn unquote(literal: &str, quote: char) -> Option<&str> {
    let inside = literal.strip_prefix(quote)?.strip_suffix(quote)?;
    (!inside.contains(quote)).then_some(inside)
}

fn is_name(word: &str) -> bool {
    let may_start = |c: char| c.is_alphabetic() || c == '_';
    let may_follow = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-' | '.');
    word.starts_with(may_start) && word.chars().all(may_follow)
}
