//! Collects findings in bounded memory. All are counted, and each kind keeps examples.

use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use super::{Case, Coverage, Detail, Finding, FindingKind, Label, Rule, Severity};

/// How many examples a kind keeps, however many findings came before it.
pub(super) const EXAMPLES_PER_KIND: usize = 3;

/// The bound of a collection that counts every kind, and words no finding.
const ONLY_COUNT: usize = 0;

/// The findings of one run, in the order in which they were made.
///
/// Checks add to it by rule, and know nothing of cases. A suite then calls [`case`](Self::case)
/// for each of its cases, to pick out the findings that the case reports.
///
/// A rule's findings fall into kinds. A kind is the same fault in the same element or field,
/// whatever the value or the object. So a fault in every domain cannot crowd out a rare one.
#[derive(Debug, Clone)]
pub(crate) struct Findings {
    /// The bound on the findings of one code that are shown, and so on the kinds of one rule. It is
    /// `ONLY_COUNT` if none is kept.
    keep: usize,
    tallies: Vec<Tally>,
    examples: Vec<Example>,
}

/// How many findings a rule has had, kept or not.
#[derive(Debug, Clone)]
struct Tally {
    rule: &'static Rule,
    count: u64,
    examples: usize,
    /// The first `keep` kinds. Findings of any further kind count only in `count`.
    kinds: HashMap<KindId, KindTally>,
}

#[derive(Debug, Clone, Default)]
struct KindTally {
    count: u64,
    examples: usize,
}

/// A hash of whatever tells a kind from the others of its rule.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct KindId(u64);

#[derive(Debug, Clone)]
struct Example {
    rule: &'static Rule,
    kind: KindId,
    /// How many examples of its kind came before it.
    rank: usize,
    detail: Detail,
}

impl Findings {
    /// Shows `keep` findings of each code, and always one, so that a failure shows.
    pub fn new(keep: u64) -> Self {
        Self {
            keep: usize::try_from(keep).unwrap_or(usize::MAX).max(1),
            tallies: Vec::new(),
            examples: Vec::new(),
        }
    }

    /// A collection that only counts. Its kinds have no bound, so it is for a small batch.
    pub fn counting() -> Self {
        Self {
            keep: ONLY_COUNT,
            ..Self::new(1)
        }
    }

    /// Whether any of the findings that were only counted would be kept here. If none would, then
    /// appending them is the same as making them here.
    pub fn wants_example_of(&self, counted: &Self) -> bool {
        counted.tallies.iter().any(|later| {
            self.position(later.rule).is_none_or(|index| {
                let wants = |id: &KindId| self.tallies[index].wants_example(*id, self.keep);
                later.kinds.keys().any(wants)
            })
        })
    }

    /// An empty collection with the same bound.
    pub fn fresh(&self) -> Self {
        Self::new(self.keep as u64)
    }

    /// Adds a finding that says something of its own. Only one in the same words is of its kind.
    pub fn add(&mut self, rule: &'static Rule, detail: Detail) {
        let kind = KindId::of(detail.wording());
        self.count_and_keep(rule, kind, || detail);
    }

    /// Adds a finding of a rule whose findings are all of one kind. It is worded only if it is kept.
    pub fn add_with(&mut self, rule: &'static Rule, detail: impl FnOnce() -> Detail) {
        self.add_of_kind(rule, (), detail);
    }

    /// Adds a finding that is worded only if it is kept.
    ///
    /// `kind` is anything that tells its kind from the rule's others, such as the name of an element.
    /// It must not depend on the value or on the object.
    pub fn add_of_kind(
        &mut self,
        rule: &'static Rule,
        kind: impl Hash,
        detail: impl FnOnce() -> Detail,
    ) {
        self.count_and_keep(rule, KindId::of(kind), detail);
    }

    /// Takes over the findings of a later step.
    pub fn append(&mut self, later: Self) {
        for tally in &later.tallies {
            self.tally(tally.rule).count += tally.count;
        }
        for example in later.examples {
            self.keep_if_wanted(example.rule, example.kind, || example.detail);
        }
        for tally in later.tallies {
            let kinds = &mut self.tally(tally.rule).kinds;
            for (id, later_kind) in tally.kinds {
                kinds
                    .entry(id)
                    .and_modify(|kind| kind.count += later_kind.count);
            }
        }
    }

    /// The rules that have found something.
    pub fn rules(&self) -> impl Iterator<Item = &'static Rule> {
        self.tallies.iter().map(|tally| tally.rule)
    }

    /// Whether any finding's rule is one that `test` accepts.
    pub fn any(&self, test: impl Fn(&'static Rule) -> bool) -> bool {
        self.rules().any(test)
    }

    /// Whether one of `rules` has found an error.
    pub fn has_error(&self, rules: &[&'static Rule]) -> bool {
        self.any(|rule| rule.severity == Severity::Error && rules.contains(&rule))
    }

    /// Makes a case of the findings to which `label` gives a code and a severity.
    pub fn case(
        &self,
        id: &str,
        coverage: Coverage,
        label: impl Fn(&'static Rule) -> Option<Label>,
    ) -> Case {
        let mut counts: BTreeMap<String, u64> = BTreeMap::new();
        for tally in &self.tallies {
            if let Some(label) = label(tally.rule) {
                *counts.entry(label.code.to_owned()).or_default() += tally.count;
            }
        }

        let mut findings: Vec<Finding> = Vec::new();
        let mut kinds: Vec<FindingKind> = Vec::new();
        let mut kind_numbers: HashMap<(usize, KindId), usize> = HashMap::new();
        for (example, label) in self.choose_examples(label) {
            let tally = self
                .position(example.rule)
                .expect("an example has been counted");
            let mut finding = example.detail.to_finding(example.rule, label);
            finding.kind = *kind_numbers
                .entry((tally, example.kind))
                .or_insert_with(|| {
                    kinds.push(FindingKind {
                        code: label.code.to_owned(),
                        severity: label.severity,
                        count: self.tallies[tally].kinds[&example.kind].count,
                    });
                    kinds.len() - 1
                });
            findings.push(finding);
        }
        Case::new(id, coverage, findings, kinds, counts)
    }

    /// The examples that a case shows, errors first and otherwise in order.
    ///
    /// Several rules may share a code, and the bound is on the code. Within it, every kind gets its
    /// first example before any gets a second.
    fn choose_examples(
        &self,
        label: impl Fn(&'static Rule) -> Option<Label>,
    ) -> Vec<(&Example, Label)> {
        let mut chosen: Vec<(usize, Label)> = Vec::new();
        for (index, example) in self.examples.iter().enumerate() {
            chosen.extend(label(example.rule).map(|label| (index, label)));
        }
        chosen.sort_by_key(|(index, label)| {
            let rank = self.examples[*index].rank.min(EXAMPLES_PER_KIND);
            (rank, label.severity)
        });
        let mut shown_by_code: HashMap<&str, usize> = HashMap::new();
        chosen.retain(|(_, label)| {
            let shown = shown_by_code.entry(label.code).or_default();
            *shown += 1;
            *shown <= self.keep
        });
        chosen.sort_by_key(|(index, label)| (label.severity, *index));
        let examples = chosen.into_iter();
        examples
            .map(|(index, label)| (&self.examples[index], label))
            .collect()
    }

    fn count_and_keep(
        &mut self,
        rule: &'static Rule,
        kind: KindId,
        detail: impl FnOnce() -> Detail,
    ) {
        self.keep_if_wanted(rule, kind, detail);
        let tally = self.tally(rule);
        tally.count += 1;
        tally.kinds.entry(kind).and_modify(|kind| kind.count += 1);
    }

    fn keep_if_wanted(&mut self, rule: &'static Rule, id: KindId, detail: impl FnOnce() -> Detail) {
        let keep = self.keep;
        let tally = self.tally(rule);
        if keep == ONLY_COUNT {
            tally.kinds.entry(id).or_default();
        } else if tally.wants_example(id, keep) {
            let kind = tally.kinds.entry(id).or_default();
            let rank = kind.examples;
            kind.examples += 1;
            tally.examples += 1;
            self.examples.push(Example {
                rule,
                kind: id,
                rank,
                detail: detail(),
            });
        }
    }

    fn position(&self, rule: &Rule) -> Option<usize> {
        self.tallies.iter().position(|tally| tally.rule == rule)
    }

    fn tally(&mut self, rule: &'static Rule) -> &mut Tally {
        let index = self.position(rule).unwrap_or_else(|| {
            self.tallies.push(Tally {
                rule,
                count: 0,
                examples: 0,
                kinds: HashMap::new(),
            });
            self.tallies.len() - 1
        });
        &mut self.tallies[index]
    }
}

impl Tally {
    /// The first `keep` findings of a rule are kept, and beyond those the first few of each kind.
    fn wants_example(&self, id: KindId, keep: usize) -> bool {
        match self.kinds.get(&id) {
            Some(kind) => kind.examples < EXAMPLES_PER_KIND || self.examples < keep,
            None => self.kinds.len() < keep,
        }
    }
}

impl KindId {
    fn of(kind: impl Hash) -> Self {
        Self(BuildHasherDefault::<DefaultHasher>::default().hash_one(kind))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    static RULE: Rule = Rule {
        code: "CODE",
        severity: Severity::Error,
        statement: "",
        source: "",
        remedy: "",
        cases: &[],
    };

    /// One finding for each letter, which is its kind. Its message is that and its position.
    fn add_all(findings: &mut Findings, letters: &str, first: usize) {
        for (position, letter) in (first..).zip(letters.chars()) {
            findings.add_of_kind(&RULE, letter, || Detail::new(format!("{letter}{position}")));
        }
    }

    fn case_of(findings: &Findings) -> Case {
        findings.case("id", Coverage::Done, |rule| Some(rule.label()))
    }

    #[test]
    fn a_common_kind_leaves_room_for_rare_ones_within_the_bound() {
        let mut findings = Findings::new(5);
        add_all(&mut findings, "aaaaaaaabacb", 0);
        let case = case_of(&findings);
        let messages: Vec<&str> = case.findings.iter().map(|its| &*its.message).collect();
        assert_eq!(messages, ["a0", "a1", "b8", "c10", "b11"]);
        let kinds: Vec<usize> = case.findings.iter().map(|its| its.kind).collect();
        assert_eq!(kinds, [0, 0, 1, 2, 1]);
        let counts: Vec<u64> = case.kinds.iter().map(|kind| kind.count).collect();
        assert_eq!(counts, [9, 2, 1]);
    }

    #[test]
    fn kinds_beyond_the_bound_are_counted_and_take_no_memory() {
        let mut findings = Findings::new(10);
        for number in 0..100_000 {
            findings.add_of_kind(&RULE, number, || Detail::new("fault"));
        }
        assert_eq!(findings.examples.len(), 10);
        assert_eq!(findings.tallies[0].kinds.len(), 10);
        assert_eq!(case_of(&findings).counts["CODE"], 100_000);
    }

    #[test]
    fn findings_that_are_only_counted_add_up_unless_one_is_wanted() {
        let letters = "aaaaaaabaacaaabbbbadeeccgcaffab";
        let mut whole = Findings::new(4);
        add_all(&mut whole, letters, 0);
        let mut appended = 0;
        for size in 1..8 {
            let mut findings = whole.fresh();
            for first in (0..letters.len()).step_by(size) {
                let batch = &letters[first..letters.len().min(first + size)];
                let mut counted = Findings::counting();
                add_all(&mut counted, batch, first);
                if findings.wants_example_of(&counted) {
                    add_all(&mut findings, batch, first);
                } else {
                    findings.append(counted);
                    appended += 1;
                }
            }
            assert_eq!(case_of(&findings), case_of(&whole), "batches of {size}");
        }
        assert!(appended > 20, "{appended}");
    }

    #[test]
    fn findings_made_in_two_steps_add_up_to_those_made_in_one() {
        let letters = "aaaaaaabaacaaabbbbad";
        let mut whole = Findings::new(6);
        add_all(&mut whole, letters, 0);
        for cut in 0..letters.len() {
            let mut first = whole.fresh();
            let mut second = whole.fresh();
            add_all(&mut first, &letters[..cut], 0);
            add_all(&mut second, &letters[cut..], cut);
            first.append(second);
            assert_eq!(case_of(&first), case_of(&whole), "cut at {cut}");
        }
    }
}
