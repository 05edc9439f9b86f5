//! The steps of all cases in one list, with the one that is due and those that may be left out.

use crate::epp::plan::{Plan, Step};

pub(super) struct Steps<'p> {
    all: Vec<NumberedStep<'p>>,
    /// The index of the step that is due, or `end()` once all are done.
    due: usize,
}

#[derive(Clone, Copy)]
pub(super) struct NumberedStep<'p> {
    pub step: &'p Step,
    /// The index of its case in the plan.
    pub case: usize,
    /// Its index in that case.
    pub number: usize,
    optional_section: Option<&'p str>,
}

impl<'p> Steps<'p> {
    pub fn new(plan: &'p Plan) -> Self {
        let mut all = Vec::new();
        for (case_index, case) in plan.cases.iter().enumerate() {
            for (number, step) in case.steps.iter().enumerate() {
                all.push(NumberedStep {
                    step,
                    case: case_index,
                    number,
                    optional_section: case.optional_section.as_deref(),
                });
            }
        }
        Self { all, due: 0 }
    }

    pub fn get(&self, index: usize) -> NumberedStep<'p> {
        self.all[index]
    }

    pub fn due(&self) -> Option<NumberedStep<'p>> {
        self.all.get(self.due).copied()
    }

    /// The index after the last step.
    pub fn end(&self) -> usize {
        self.all.len()
    }

    pub fn advance(&mut self) {
        self.due += 1;
    }

    /// Makes a later step due, and returns the cases that are thereby left out whole.
    pub fn skip_to(&mut self, index: usize) -> Vec<usize> {
        let reached_case = self.all.get(index).map(|step| step.case);
        let mut left_out = Vec::new();
        for step in &self.all[self.due..index] {
            if step.number == 0 && Some(step.case) != reached_case {
                left_out.push(step.case);
            }
        }
        self.due = index;
        left_out
    }

    /// The indices of the steps that may come next: the one that is due, and each that is reached
    /// by leaving out something optional.
    pub fn candidates(&self) -> impl Iterator<Item = usize> {
        self.reachable().filter(|index| *index < self.end())
    }

    /// Whether the client may leave out all that remains.
    pub fn is_rest_optional(&self) -> bool {
        self.reachable().any(|index| index == self.end())
    }

    fn reachable(&self) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(self.due), |index| self.after_leaving_out(*index))
    }

    /// Where the client goes on if it leaves out the step or the section that starts at `index`.
    /// A section that has been begun is no longer optional.
    fn after_leaving_out(&self, index: usize) -> Option<usize> {
        let current = self.all.get(index)?;
        let section = current.optional_section;
        let is_first = index == 0 || self.all[index - 1].optional_section != section;
        if section.is_some() && is_first {
            let rest = self.all[index..].iter();
            let length = rest
                .take_while(|step| step.optional_section == section)
                .count();
            return Some(index + length);
        }
        current.step.is_optional.then_some(index + 1)
    }
}
