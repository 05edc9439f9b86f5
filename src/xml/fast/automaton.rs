//! Turns a content model into a deterministic automaton for a subset of what it allows.
//!
//! A wildcard matches nothing here, `all` keeps its declared order, and large counts are capped.

use std::collections::{BTreeMap, BTreeSet};

use super::{Checker, Content, Edge, State};
use crate::xml::model::{ElementId, Model, Particle, Term, TypeId};
use crate::xml::names::NameId;

const MOST_REPEATS: u32 = 20;
const MOST_STATES: usize = 2000;

/// An automaton with choices, which starts at its first point.
pub(in crate::xml) struct Sketch<'m> {
    model: &'m Model,
    /// Each point's steps, with the points that they lead to.
    pub points: Vec<Vec<(Step, usize)>>,
    /// The point at which the content is complete.
    pub end: usize,
}

/// What it takes to get from one point to another.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::xml) enum Step {
    Free,
    Element(ElementId),
    Wildcard,
}

pub(super) fn compile(checker: &mut Checker, model: &Model, kind: TypeId) -> Option<Content> {
    let sketch = Sketch::of(model, kind)?;
    let (first, mut sets, mut states) = (
        checker.states.len(),
        vec![sketch.closure([0].into())],
        Vec::new(),
    );
    while let Some(set) = sets
        .get(states.len())
        .filter(|_| states.len() < MOST_STATES)
        .cloned()
    {
        let mut targets: BTreeMap<NameId, (Vec<ElementId>, BTreeSet<usize>)> = BTreeMap::new();
        for (element, to) in set
            .iter()
            .flat_map(|point| &sketch.points[*point])
            .filter_map(|(step, to)| match step {
                Step::Element(element) => Some((*element, *to)),
                Step::Free | Step::Wildcard => None,
            })
        {
            let (elements, points) = targets.entry(model.elements[element].name).or_default();
            elements.push(element);
            points.insert(to);
        }
        let mut edges = Vec::new();
        for (name, (elements, points)) in targets {
            let kind = model.elements[elements[0]].kind;
            if elements
                .iter()
                .map(|element| &model.elements[*element])
                .all(|element| element.is_plain && element.kind == kind)
            {
                let (target, words) = (sketch.closure(points), model.names.get(name));
                let next = sets
                    .iter()
                    .position(|set| *set == target)
                    .unwrap_or(sets.len());
                sets.extend((next == sets.len()).then_some(target));
                edges.push(Edge {
                    namespace: checker.namespace(&words.namespace),
                    local: words.local.clone(),
                    name,
                    kind,
                    next: first + next,
                });
            }
        }
        states.push(State {
            is_final: set.contains(&sketch.end),
            edges,
        });
    }
    match &states[0] {
        _ if states.len() < sets.len() => None,
        State { edges, is_final } if edges.is_empty() => is_final.then_some(Content::Empty),
        _ => {
            checker.states.extend(states);
            Some(Content::Elements(first))
        }
    }
}

impl<'m> Sketch<'m> {
    /// `None` if the content model is too large.
    pub fn of(model: &'m Model, kind: TypeId) -> Option<Self> {
        let mut sketch = Self {
            model,
            points: vec![Vec::new()],
            end: 0,
        };
        for particle in model.content(kind) {
            sketch.end = sketch.particle(particle, sketch.end)?;
        }
        Some(sketch)
    }

    /// Adds the ways through a particle, and gives the point where they end.
    fn particle(&mut self, particle: &Particle, mut from: usize) -> Option<usize> {
        let end = self.point()?;
        let copies = particle
            .most
            .unwrap_or(particle.least.max(1))
            .min(MOST_REPEATS);
        for copy in 0..=copies {
            if copy >= particle.least {
                self.points[from].push((Step::Free, end));
            }
            if copy < copies {
                let start = self.point()?;
                self.points[from].push((Step::Free, start));
                from = self.term(&particle.term, start)?;
                if particle.most.is_none() && copy + 1 == copies {
                    self.points[from].push((Step::Free, start));
                }
            }
        }
        Some(end)
    }

    fn term(&mut self, term: &Term, from: usize) -> Option<usize> {
        let (model, end) = (self.model, self.point()?);
        match term {
            Term::Element(head) => {
                let members = (0..model.elements.len())
                    .filter(|member| model.heads(*member).any(|its| its == *head));
                self.points[from].extend(members.map(|member| (Step::Element(member), end)));
            }
            Term::Sequence(inner) | Term::All(inner) => {
                let last = inner
                    .iter()
                    .try_fold(from, |from, particle| self.particle(particle, from))?;
                self.points[last].push((Step::Free, end));
            }
            // An alternative that may occur no times is no alternative.
            Term::Choice(inner) => {
                for particle in inner.iter().filter(|particle| particle.most != Some(0)) {
                    let last = self.particle(particle, from)?;
                    self.points[last].push((Step::Free, end));
                }
            }
            Term::Wildcard => self.points[from].push((Step::Wildcard, end)),
        }
        Some(end)
    }

    fn point(&mut self) -> Option<usize> {
        self.points.push(Vec::new());
        Some(self.points.len() - 1).filter(|point| *point < MOST_STATES)
    }

    /// The points, and all that can be reached from them without an element.
    pub fn closure(&self, mut points: BTreeSet<usize>) -> BTreeSet<usize> {
        let mut open: Vec<usize> = points.iter().copied().collect();
        while let Some(point) = open.pop() {
            open.extend(
                self.points[point]
                    .iter()
                    .filter(|(step, to)| *step == Step::Free && points.insert(*to))
                    .map(|(_, to)| *to),
            );
        }
        points
    }
}
