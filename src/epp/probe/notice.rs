//! Tells what a Whois server means by an answer in prose. RFC 3912 has no result codes.

use std::sync::LazyLock;

use regex::{Regex, RegexBuilder};

/// Words that state a refusal. Terms of use, which only threaten one, do not have them.
static REFUSAL: LazyLock<Regex> = LazyLock::new(|| {
    any_of(&[
        r"(limit|rate|quota|queries|requests|connections) (exceeded|reached)",
        r"^\W*(\w+[:,.!] )?you('ve| have) (exceeded|reached)",
        r"^\W*(error\W*)?(access|permission) denied",
        r"^%+ ?error: ?[2-9]\d\d",
        r"unable to (service|query)",
    ])
});

/// Words that say that the server knows no such object.
static NOT_FOUND: LazyLock<Regex> = LazyLock::new(|| {
    any_of(&[
        r"\bnot[ _]?found\b",
        r"\bno[ _]?(match|found|such|entries)",
        r"\bno (\w+ ){1,3}found\b",
        r"^\W*no (data|domain|information|objects?|records?|results?)\b",
        r"\bnothing (\w+ )?found\b",
        r"\bnot (been |yet )?registered\b",
        r"\b(does not|doesn't|do not) exist\b",
        r"^\W*((this|the) )?(domain )?(name )?is (available|free|reserved)\b",
        r"^\W*(available|free|reserved)( domain)?( name)?\W*$",
        r"status\W+(\d+ )?(available|free|reserved)\b",
        r"\b(unallocated|unassigned|not (assigned|allocated))\b",
        r"\breturned 0 objects\b",
    ])
});

/// Words of a refusal that terms of use have too. They count only where nothing else is said.
static POSSIBLE_REFUSAL: LazyLock<Regex> = LazyLock::new(|| {
    any_of(&[
        r"\b(exceed|excessive|quota|throttl|too (many|fast|frequent)|slow down|rate.?limit)",
        r"\b(denied|refused|blocked|banned|blacklisted|forbidden|not (authori[sz]ed|allowed))\b",
        r"\b(busy|unavailable|overloaded|maintenance|error|failed|timeout|timed out)\b",
        r"\b(try (again|later)|please wait|limit reached|query limit)\b",
    ])
});

/// What the prose of an answer says.
#[derive(Debug, PartialEq)]
pub(super) enum Notice<'a> {
    /// The server refuses to answer, in this line.
    Refusal(&'a str),
    NotFound,
    /// This line may be a refusal, or may be part of the terms of use.
    PossibleRefusal(&'a str),
    Unknown,
}

/// The words of `query` are ignored, since a domain may be called `error.example`.
pub(super) fn read<'a>(answer: &'a str, query: &str) -> Notice<'a> {
    let line_with = |words: &Regex| {
        answer
            .lines()
            .map(str::trim)
            .find(|line| words.is_match(&line.to_lowercase().replace(query, "")))
    };
    if let Some(line) = line_with(&REFUSAL) {
        return Notice::Refusal(line);
    }
    if line_with(&NOT_FOUND).is_some() {
        return Notice::NotFound;
    }
    match line_with(&POSSIBLE_REFUSAL) {
        Some(line) => Notice::PossibleRefusal(line),
        None => Notice::Unknown,
    }
}

/// Matches any of the patterns, in any letter case.
pub(super) fn any_of(patterns: &[&str]) -> Regex {
    RegexBuilder::new(&patterns.join("|"))
        .case_insensitive(true)
        .build()
        .expect("the patterns are valid")
}
