//! The part of XPath that policies use: paths of names, with predicates on attributes.
//!
//! This file evaluates a path on the outline of one object, and `parser` reads paths from text.

mod node;
mod parser;

use std::collections::HashSet;

pub(super) use self::node::Node;
pub(super) use self::parser::{Anchor, Parser};
use crate::escrow::content::outline::ObjectOutline;
use crate::xml::{Outline, ietf};

/// Why an expression cannot be evaluated.
pub(super) enum Flaw {
    /// It may be valid XPath, but goes beyond plain paths.
    Unsupported,
    Invalid(String),
}

#[derive(Hash)]
pub(super) struct Path {
    steps: Vec<Step>,
}

/// What stands between two slashes.
#[derive(Hash)]
struct Step {
    axis: Axis,
    is_attribute: bool,
    /// `None` matches any namespace.
    namespace: Option<String>,
    /// `None` matches any local name.
    local: Option<String>,
    predicates: Vec<Predicate>,
}

/// Where a step looks for nodes.
#[derive(Clone, Copy, PartialEq, Hash)]
enum Axis {
    /// `/` precedes the step.
    Child,
    /// `//` precedes the step.
    Descendant,
}

/// `[@attribute]` or `[@attribute='value']`.
#[derive(Hash)]
struct Predicate {
    attribute: String,
    value: Option<String>,
}

impl Path {
    /// The nodes to which the path leads from `start`, in the document that holds `object`.
    pub fn select<'a>(&self, object: &ObjectOutline<'a>, start: Node<'a>) -> Vec<Node<'a>> {
        let mut nodes = vec![start];
        for step in &self.steps {
            nodes = step.find_by_name(&nodes, step.axis);
            for predicate in &step.predicates {
                nodes.retain(|node| predicate.holds(object, *node));
            }
        }
        nodes
    }

    /// Whether its last step names something at any depth below `start`.
    pub fn last_step_occurs_below(&self, start: Node<'_>) -> bool {
        let Some(last) = self.steps.last() else {
            return false;
        };
        !last.find_by_name(&[start], Axis::Descendant).is_empty()
    }

    /// Whether any of its steps has this local name.
    pub fn has_step(&self, local: &str) -> bool {
        self.steps.iter().any(|step| step.is_named(local))
    }

    /// Whether its last step has this local name.
    pub fn ends_in(&self, local: &str) -> bool {
        self.steps.last().is_some_and(|last| last.is_named(local))
    }

    pub fn has_predicate(&self) -> bool {
        self.steps.iter().any(|step| !step.predicates.is_empty())
    }
}

impl Step {
    fn is_named(&self, local: &str) -> bool {
        self.local.as_deref() == Some(local)
    }

    /// The nodes below `parents` that have the step's name, whatever its predicates say.
    fn find_by_name<'a>(&self, parents: &[Node<'a>], axis: Axis) -> Vec<Node<'a>> {
        let mut unvisited: Vec<Node<'a>> =
            parents.iter().flat_map(|node| node.children()).collect();
        // One parent may lie inside another, so a node can be reached twice.
        let mut visited = HashSet::new();
        let mut found = Vec::new();
        while let Some(node) = unvisited.pop() {
            if !visited.insert(node.position()) {
                continue;
            }
            if self.matches(node) {
                found.push(node);
            }
            if axis == Axis::Descendant {
                unvisited.extend(node.children());
            }
        }
        found
    }

    fn matches(&self, node: Node<'_>) -> bool {
        let (namespace, local) = node.name();
        let fits = |wanted: &Option<String>, actual: &str| {
            wanted.as_ref().is_none_or(|wanted| wanted == actual)
        };
        node.is_attribute() == self.is_attribute
            && fits(&self.namespace, namespace)
            && fits(&self.local, local)
    }
}

impl Predicate {
    fn holds(&self, object: &ObjectOutline<'_>, node: Node<'_>) -> bool {
        let Node::Inside(element) = node else {
            return false;
        };
        let attribute = element
            .children()
            .find(|child| child.is_attribute() && child.name() == ("", &*self.attribute));
        let Some(wanted) = &self.value else {
            return attribute.is_some();
        };
        match attribute {
            Some(attribute) => object.value(attribute) == Some(wanted.as_bytes()),
            // An address is IPv4 unless it says otherwise (RFC 5732 §2.5).
            None => is_address(element) && self.attribute == "ip" && wanted == "v4",
        }
    }
}

fn is_address(element: Outline<'_>) -> bool {
    matches!(
        element.name(),
        (ietf!("rdeHost-1.0"), "addr") | (_, "hostAddr")
    )
}
