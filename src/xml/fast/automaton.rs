//! Turns a content model into a deterministic automaton for a subset of what it allows.
//!
//! A wildcard matches nothing here, `all` keeps its declared order, and large counts are capped.

use std::collections::{BTreeMap, BTreeSet};

use super::{Checker, Content, Edge, State};
use crate::xml::model::{ElementId, Model, Particle, Term, TypeId};
use crate::xml::names::{Name, NameId};

/// A particle is unrolled into no more copies than this.
const MAX_REPEATS: u32 = 20;
/// A content model that needs more points or states than this is not supported.
const MAX_STATES: usize = 2000;

/// A content model as a nondeterministic automaton, which starts at its first point.
///
/// Its states are called points, to tell them from the states of the deterministic one.
pub(in crate::xml) struct Nfa<'m> {
    model: &'m Model,
    /// Each point's steps, with the points that they lead to.
    pub points: Vec<Vec<(Step, usize)>>,
    /// The point at which the content is complete.
    pub end: usize,
}

/// What it takes to get from one point to another.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::xml) enum Step {
    /// A step that takes no element.
    Epsilon,
    Element(ElementId),
    Wildcard,
}

/// The elements of one name that may come next, and the points that they lead to.
#[derive(Default)]
struct Successors {
    elements: Vec<ElementId>,
    points: BTreeSet<usize>,
}

/// Adds the states of a type's content to the checker, by the subset construction: each state
/// stands for the set of points that some children can lead to.
pub(super) fn compile(checker: &mut Checker, model: &Model, type_id: TypeId) -> Option<Content> {
    let nfa = Nfa::of(model, type_id)?;
    let first = checker.states.len();
    let mut sets = vec![nfa.start()];
    let mut states = Vec::new();
    while let Some(set) = sets.get(states.len()) {
        if states.len() == MAX_STATES {
            return None;
        }
        let is_final = set.contains(&nfa.end);
        let mut edges = Vec::new();
        for (name, successors) in nfa.successors(set) {
            let Some(type_id) = common_type(model, &successors.elements) else {
                continue;
            };
            let target = nfa.closure(successors.points);
            let next = sets
                .iter()
                .position(|set| *set == target)
                .unwrap_or(sets.len());
            if next == sets.len() {
                sets.push(target);
            }
            let Name { namespace, local } = model.names.get(name);
            edges.push(Edge {
                namespace: checker.namespace(namespace),
                local: local.clone(),
                name,
                type_id,
                next: first + next,
            });
        }
        states.push(State { is_final, edges });
    }
    if states[0].edges.is_empty() {
        return states[0].is_final.then_some(Content::Empty);
    }
    checker.states.extend(states);
    Some(Content::Elements(first))
}

/// The type of some declarations of one name, if they agree on it and it alone decides their
/// validity.
fn common_type(model: &Model, elements: &[ElementId]) -> Option<TypeId> {
    let type_id = model.elements[elements[0]].type_id;
    let mut declarations = elements.iter().map(|element| &model.elements[*element]);
    declarations
        .all(|declaration| declaration.is_plain && declaration.type_id == type_id)
        .then_some(type_id)
}

impl<'m> Nfa<'m> {
    /// `None` if the content model is too large.
    pub fn of(model: &'m Model, type_id: TypeId) -> Option<Self> {
        let mut nfa = Self {
            model,
            points: vec![Vec::new()],
            end: 0,
        };
        for particle in model.content(type_id) {
            nfa.end = nfa.particle(particle, nfa.end)?;
        }
        Some(nfa)
    }

    /// The points that the automaton is at before any child.
    pub fn start(&self) -> BTreeSet<usize> {
        self.closure([0].into())
    }

    /// What may follow some points, by name.
    fn successors(&self, points: &BTreeSet<usize>) -> BTreeMap<NameId, Successors> {
        let mut by_name: BTreeMap<NameId, Successors> = BTreeMap::new();
        for (step, to) in points.iter().flat_map(|point| &self.points[*point]) {
            if let Step::Element(element) = *step {
                let successors = by_name
                    .entry(self.model.elements[element].name)
                    .or_default();
                successors.elements.push(element);
                successors.points.insert(*to);
            }
        }
        by_name
    }

    /// Adds the ways through a particle, and gives the point where they end.
    fn particle(&mut self, particle: &Particle, mut from: usize) -> Option<usize> {
        let end = self.point()?;
        let copies = particle
            .max_occurs
            .unwrap_or(particle.min_occurs.max(1))
            .min(MAX_REPEATS);
        for copy in 0..=copies {
            if copy >= particle.min_occurs {
                self.points[from].push((Step::Epsilon, end));
            }
            if copy < copies {
                let start = self.point()?;
                self.points[from].push((Step::Epsilon, start));
                from = self.term(&particle.term, start)?;
                if particle.max_occurs.is_none() && copy + 1 == copies {
                    self.points[from].push((Step::Epsilon, start));
                }
            }
        }
        Some(end)
    }

    /// Adds the ways through a term, and gives the point where they end.
    fn term(&mut self, term: &Term, from: usize) -> Option<usize> {
        let model = self.model;
        let end = self.point()?;
        match term {
            Term::Element(head) => {
                let members = model.elements[*head].substitutes.iter();
                self.points[from].extend(members.map(|member| (Step::Element(*member), end)));
            }
            Term::Sequence(inner) | Term::All(inner) => {
                let mut last = from;
                for particle in inner {
                    last = self.particle(particle, last)?;
                }
                self.points[last].push((Step::Epsilon, end));
            }
            // An alternative that may occur no times is no alternative.
            Term::Choice(inner) => {
                for particle in inner
                    .iter()
                    .filter(|particle| particle.max_occurs != Some(0))
                {
                    let last = self.particle(particle, from)?;
                    self.points[last].push((Step::Epsilon, end));
                }
            }
            Term::Wildcard => self.points[from].push((Step::Wildcard, end)),
        }
        Some(end)
    }

    /// Adds a point, unless there are too many.
    fn point(&mut self) -> Option<usize> {
        self.points.push(Vec::new());
        Some(self.points.len() - 1).filter(|point| *point < MAX_STATES)
    }

    /// The points, and all that can be reached from them without an element.
    pub fn closure(&self, mut points: BTreeSet<usize>) -> BTreeSet<usize> {
        let mut open: Vec<usize> = points.iter().copied().collect();
        while let Some(point) = open.pop() {
            for (step, to) in &self.points[point] {
                if *step == Step::Epsilon && points.insert(*to) {
                    open.push(*to);
                }
            }
        }
        points
    }
}
