//! Finds out why an element's children do not fit its content model.
//!
//! libxml2 blames the first child that it did not expect, and lists optional elements among those
//! that it did. The cause is often another element: one that is missing.

use std::collections::{BTreeSet, HashMap};

use super::fast::{Nfa, Step};
use super::model::{Model, Term, TypeId};
use super::names::NameId;

/// A child's name, or `None` if no schema knows it.
pub(super) type Child = Option<NameId>;

/// The elements of which one must come. Empty where a wildcard lets any element do.
pub(super) type Alternatives = Vec<NameId>;

/// The points of an automaton at which some children may have left it.
type Points = BTreeSet<usize>;

/// A longer run of missing elements is not looked for.
const MAX_MISSING: usize = 32;

/// Why a child cannot stand where it does, or its parent cannot end.
pub(super) enum Cause {
    /// These must come first, in this order.
    Missing(Vec<Alternatives>),
    /// The child belongs before this earlier sibling.
    BelongsBefore(NameId),
    Repeated,
    /// The child cannot stand with this sibling, as in a choice.
    CannotFollow(NameId),
}

/// The content models of a schema, each turned into an automaton when a fault first needs it.
pub(super) struct ContentModels<'m> {
    model: &'m Model,
    /// `None` for a content model that is too large.
    automata: HashMap<TypeId, Option<Nfa<'m>>>,
}

impl<'m> ContentModels<'m> {
    pub fn new(model: &'m Model) -> Self {
        Self {
            model,
            automata: HashMap::new(),
        }
    }

    /// Why `child` cannot follow `siblings` in an element of the type `parent`.
    pub fn misplaced(&mut self, parent: TypeId, siblings: &[Child], child: Child) -> Option<Cause> {
        let is_repeated = child.is_some() && siblings.contains(&child);
        if self.absent_from_all(parent, siblings).is_some() {
            return is_repeated.then_some(Cause::Repeated);
        }
        let is_declared = child.is_some_and(|name| self.model.child(parent, name).is_some());
        let walk = self.walk(parent)?;
        let here = walk.through(walk.start(), siblings)?;
        if let Some(missing) = walk.missing(here, |points| !walk.after(points, child).is_empty()) {
            return (!missing.is_empty()).then_some(Cause::Missing(missing));
        }
        if !is_declared {
            return None;
        }
        match walk.rightful_place(siblings, child) {
            Some(place) => siblings[place].map(Cause::BelongsBefore),
            None if is_repeated => Some(Cause::Repeated),
            None => siblings.last()?.map(Cause::CannotFollow),
        }
    }

    /// Why an element of the type `parent` cannot end after `children`.
    pub fn unfinished(&mut self, parent: TypeId, children: &[Child]) -> Option<Cause> {
        let missing = self.absent_from_all(parent, children).or_else(|| {
            let walk = self.walk(parent)?;
            let here = walk.through(walk.start(), children)?;
            walk.missing(here, |points| points.contains(&walk.nfa.end))
        })?;
        (!missing.is_empty()).then_some(Cause::Missing(missing))
    }

    /// If the content is an `all` group, which has no order: the required members that are absent.
    fn absent_from_all(&self, parent: TypeId, children: &[Child]) -> Option<Vec<Alternatives>> {
        let model = self.model;
        let Term::All(members) = &model.content(parent).first()?.term else {
            return None;
        };
        let present: Vec<_> = children
            .iter()
            .filter_map(|child| model.child(parent, (*child)?))
            .flat_map(|element| model.heads(element))
            .collect();
        let absent = members.iter().filter_map(|member| match member.term {
            Term::Element(element) if member.min_occurs > 0 && !present.contains(&element) => {
                Some(vec![model.elements[element].name])
            }
            _ => None,
        });
        Some(absent.collect())
    }

    fn walk(&mut self, type_id: TypeId) -> Option<Walk<'_>> {
        let model = self.model;
        let nfa = self
            .automata
            .entry(type_id)
            .or_insert_with(|| Nfa::of(model, type_id));
        Some(Walk {
            model,
            nfa: nfa.as_ref()?,
        })
    }
}

/// Follows children through one content model.
struct Walk<'a> {
    model: &'a Model,
    nfa: &'a Nfa<'a>,
}

impl Walk<'_> {
    fn start(&self) -> Points {
        self.nfa.start()
    }

    /// The steps that take an element, each with the point that it leads to.
    fn steps(&self, points: &Points) -> impl Iterator<Item = (Step, usize)> {
        points
            .iter()
            .flat_map(|point| self.nfa.points[*point].iter().copied())
            .filter(|(step, _)| *step != Step::Epsilon)
    }

    /// The points that a child leads to. There are none if it cannot come here.
    fn after(&self, points: &Points, child: Child) -> Points {
        let taken = self.steps(points).filter(|(step, _)| match step {
            Step::Element(element) => Some(self.model.elements[*element].name) == child,
            _ => true,
        });
        self.nfa.closure(taken.map(|(_, to)| to).collect())
    }

    /// The points that some children lead to, if each can come where it does.
    fn through(&self, from: Points, children: &[Child]) -> Option<Points> {
        let mut points = from;
        for child in children {
            points = self.after(&points, *child);
            if points.is_empty() {
                return None;
            }
        }
        Some(points)
    }

    /// The fewest elements that lead from `here` to points that `suffice`.
    fn missing(
        &self,
        here: Points,
        suffice: impl Fn(&Points) -> bool,
    ) -> Option<Vec<Alternatives>> {
        // Each layer holds the points that one more element reaches for the first time.
        let mut seen = here.clone();
        let mut layers = Vec::new();
        let mut layer = here;
        while !suffice(&layer) {
            if layer.is_empty() || layers.len() == MAX_MISSING {
                return None;
            }
            let mut next = self
                .nfa
                .closure(self.steps(&layer).map(|(_, to)| to).collect());
            next.retain(|point| seen.insert(*point));
            layers.push(std::mem::replace(&mut layer, next));
        }

        // Going back, only the steps that lead on to the goal are kept.
        layer.retain(|point| suffice(&[*point].into()));
        let mut goal = layer;
        let mut missing = Vec::new();
        for mut layer in layers.into_iter().rev() {
            let leads_on =
                |(_, to): &(Step, usize)| !self.nfa.closure([*to].into()).is_disjoint(&goal);
            missing.push(self.names(self.steps(&layer).filter(leads_on)));
            layer.retain(|point| self.steps(&[*point].into()).any(|step| leads_on(&step)));
            goal = layer;
        }
        missing.reverse();
        Some(missing)
    }

    /// The names on some steps, without the abstract head of a substitution group.
    fn names(&self, steps: impl Iterator<Item = (Step, usize)>) -> Alternatives {
        let mut names = Vec::new();
        for (step, _) in steps {
            let Step::Element(element) = step else {
                return Vec::new();
            };
            let element = &self.model.elements[element];
            if !element.is_abstract && !names.contains(&element.name) {
                names.push(element.name);
            }
        }
        names
    }

    /// The last place among `siblings` that takes `child`, if they all fit around it there.
    fn rightful_place(&self, siblings: &[Child], child: Child) -> Option<usize> {
        let mut points = self.start();
        let mut last = None;
        for (place, sibling) in siblings.iter().enumerate() {
            let with_child = self.after(&points, child);
            if !with_child.is_empty() {
                last = Some((place, with_child));
            }
            points = self.after(&points, *sibling);
        }
        let (place, with_child) = last?;
        self.through(with_child, &siblings[place..]).map(|_| place)
    }
}

#[cfg(test)]
mod tests;
