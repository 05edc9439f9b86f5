//! The names of a deposit's files: `{TLD}_{YYYY-MM-DD}_{type}_S{part}_R{revision}.{extension}`.

use chrono::NaiveDate;

use crate::escrow::cases::{pdt, rst2};
use crate::report::Reported::{In, WarningIn};
use crate::report::{Detail, Findings, Rule, Severity};
use crate::support::words::quote;

pub(crate) static RULES: &[&Rule] = &[
    &NAME_FORM,
    &NAME_OF_REGISTRAR,
    &NAME_TLD,
    &NAME_U_LABEL,
    &NAME_DATE,
    &NAME_TOO_OLD,
    &NAME_IN_FUTURE,
    &NAME_TYPE,
    &NAME_PART,
    &NAME_REVISION,
    &NAME_EXTENSION,
];

static NAME_FORM: Rule = Rule {
    code: "RDE_INVALID_FILENAME",
    severity: Severity::Error,
    statement: "A file name has the form {TLD}_{YYYY-MM-DD}_{type}_S{part}_R{revision}.{extension}.",
    source: "ICANN PDT, DataEscrowFileName01",
    remedy: "Name the file like example_2026-01-31_full_S1_R0.ryde.",
    cases: &[In(&pdt::FILE_NAME), In(&rst2::RDE_01)],
};

static NAME_OF_REGISTRAR: Rule = Rule {
    code: "RDE_INVALID_FILENAME",
    severity: Severity::Error,
    statement: "The file is not a registrar's, whose name starts with {IANA id}_RDE_{YYYY-MM-DD}.",
    source: "ICANN PDT, DataEscrowFileName01",
    remedy: "Keep it apart: registrar data escrow has another format, which rdecheck does not read.",
    cases: &[In(&pdt::FILE_NAME), In(&rst2::RDE_01)],
};

static NAME_TLD: Rule = Rule {
    code: "RDE_INVALID_FILENAME",
    severity: Severity::Error,
    statement: "A file name starts with the expected TLD.",
    source: "ICANN PDT, DataEscrowFileName01 step 1",
    remedy: "Start the name with the TLD, without a dot.",
    cases: &[In(&pdt::FILE_NAME), In(&rst2::RDE_01)],
};

static NAME_U_LABEL: Rule = Rule {
    code: "RDE_INVALID_FILENAME",
    severity: Severity::Error,
    statement: "An internationalised TLD is written as its A-label.",
    source: "ICANN PDT, DataEscrowFileName01 step 1",
    remedy: "Write the A-label in the file name.",
    cases: &[In(&pdt::FILE_NAME), In(&rst2::RDE_01)],
};

static NAME_DATE: Rule = Rule {
    code: "RDE_INVALID_FILENAME",
    severity: Severity::Error,
    statement: "The date in a file name is a real day, written YYYY-MM-DD.",
    source: "ICANN PDT, DataEscrowFileName01 step 2",
    remedy: "Write the watermark's date as YYYY-MM-DD.",
    cases: &[In(&pdt::FILE_NAME), In(&rst2::RDE_01)],
};

static NAME_TOO_OLD: Rule = Rule {
    code: "RDE_FILENAME_TOO_OLD",
    severity: Severity::Error,
    statement: "The date in a file name is at most 40 days old, counted in UTC days.",
    source: "ICANN PDT, DataEscrowFileName01 step 2",
    remedy: "Make a fresh deposit, or judge an old one on its own day with --as-of.",
    cases: &[In(&pdt::FILE_NAME), WarningIn(&rst2::RDE_01)],
};

static NAME_IN_FUTURE: Rule = Rule {
    code: "RDE_FILENAME_IN_FUTURE",
    severity: Severity::Error,
    statement: "The date in a file name is no later than tomorrow.",
    source: "ICANN PDT, DataEscrowFileName01 step 2",
    remedy: "Check the clock of the machine that names the deposit.",
    cases: &[In(&pdt::FILE_NAME), WarningIn(&rst2::RDE_01)],
};

static NAME_TYPE: Rule = Rule {
    code: "RDE_INVALID_FILENAME",
    severity: Severity::Error,
    statement: "The type in a file name is full or diff; outside the pdt suite also thin or incr.",
    source: "ICANN PDT, DataEscrowFileName01 step 3",
    remedy: "Write full or diff, as the deposit's type is.",
    cases: &[In(&pdt::FILE_NAME), In(&rst2::RDE_01)],
};

static NAME_PART: Rule = Rule {
    code: "RDE_INVALID_FILENAME",
    severity: Severity::Error,
    statement: "The part is S and a number from 1, without leading zeros.",
    source: "ICANN PDT, DataEscrowFileName01 step 4",
    remedy: "Number the parts S1, S2, S3; a deposit in one file is S1.",
    cases: &[In(&pdt::FILE_NAME), In(&rst2::RDE_01)],
};

static NAME_REVISION: Rule = Rule {
    code: "RDE_INVALID_FILENAME",
    severity: Severity::Error,
    statement: "The revision is R and a number from 0, without leading zeros.",
    source: "ICANN PDT, DataEscrowFileName01 step 5",
    remedy: "Write R0 for the day's first deposit, and R1, R2 for those sent again.",
    cases: &[In(&pdt::FILE_NAME), In(&rst2::RDE_01)],
};

static NAME_EXTENSION: Rule = Rule {
    code: "RDE_INVALID_FILENAME",
    severity: Severity::Error,
    statement: "A part ends in .ryde, and its signature in .sig in place of that.",
    source: "ICANN PDT, DataEscrowFileName01 step 6",
    remedy: "Give NAME.ryde the signature NAME.sig.",
    cases: &[In(&pdt::FILE_NAME), In(&rst2::RDE_01)],
};

const MAX_AGE_IN_DAYS: i64 = 40;

/// The sort of a deposit, as its name or its XML gives it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum DepositType {
    Full,
    Diff,
    Incr,
    /// Bulk registration data: a full deposit of domains and registrars only.
    Thin,
}

impl DepositType {
    /// Reads a name's type or a deposit's `type` attribute.
    pub fn parse(word: &str) -> Option<Self> {
        match word.to_ascii_lowercase().as_str() {
            "full" => Some(Self::Full),
            "diff" => Some(Self::Diff),
            "incr" | "inc" => Some(Self::Incr),
            "thin" => Some(Self::Thin),
            _ => None,
        }
    }

    /// The `type` attribute of such a deposit.
    pub fn attribute(self) -> &'static str {
        match self {
            Self::Full | Self::Thin => "FULL",
            Self::Diff => "DIFF",
            Self::Incr => "INCR",
        }
    }

    /// Whether it holds the whole registry, and not the changes since an earlier deposit.
    pub fn is_whole(self) -> bool {
        matches!(self, Self::Full | Self::Thin)
    }
}

/// As much as can be read from a name, right or wrong.
#[derive(Debug, Clone, Default)]
pub(crate) struct FileName {
    /// The TLD as an A-label.
    pub tld: Option<String>,
    pub date: Option<NaiveDate>,
    pub deposit_type: Option<DepositType>,
    pub revision: Option<u64>,
}

impl FileName {
    pub fn read(stem: &str) -> Self {
        let Some([tld, date, deposit_type, _, revision]) =
            fields(stem).filter(|_| registrars_deposit(stem).is_none())
        else {
            return Self::default();
        };
        Self {
            tld: a_label(tld),
            date: day(date),
            deposit_type: DepositType::parse(deposit_type),
            revision: numbered(revision, 'R'),
        }
    }

    /// Whether this is a deposit's name, and not just any name with four underscores.
    pub fn is_conventional(&self) -> bool {
        self.date.is_some() && self.deposit_type.is_some()
    }
}

/// The sort of deposit that a name claims, even if the name does not parse.
pub(crate) fn claimed_type(stem: &str) -> DepositType {
    let says_diff = || {
        stem.split(|c: char| !c.is_ascii_alphabetic())
            .any(|word| word.eq_ignore_ascii_case("diff"))
    };
    FileName::read(stem).deposit_type.unwrap_or_else(|| {
        if says_diff() {
            DepositType::Diff
        } else {
            DepositType::Full
        }
    })
}

/// What the names of a registrar's deposit start with, `{IANA id}_RDE_{YYYY-MM-DD}`, if this is one.
pub(crate) fn registrars_deposit(name: &str) -> Option<String> {
    let mut words = name.split(['_', '.']);
    let (id, mark, date) = (words.next()?, words.next()?, words.next()?);
    (id.parse::<u64>().is_ok() && mark.eq_ignore_ascii_case("RDE") && day(date).is_some())
        .then(|| format!("{id}_RDE_{date}"))
}

/// A name's stem and its extension.
pub(crate) fn split_extension(name: &str) -> (&str, &str) {
    name.rsplit_once('.').unwrap_or((name, ""))
}

/// What the parts of one deposit have in common, and this part's number.
pub(crate) fn split_part(stem: &str) -> (String, Option<u64>) {
    let mut words: Vec<&str> = stem.split('_').collect();
    let position = words
        .iter()
        .rposition(|word| numbered(word, 'S').is_some())
        .filter(|position| *position > 0);
    let part = position.and_then(|position| numbered(words.remove(position), 'S'));
    (words.join("_"), part)
}

/// The stem of part `part` of the deposit that `stem` belongs to.
pub(crate) fn with_part(stem: &str, part: u64) -> String {
    match fields(stem) {
        Some([tld, date, deposit_type, _, revision]) => {
            format!("{tld}_{date}_{deposit_type}_S{part}_{revision}")
        }
        None => stem.to_owned(),
    }
}

/// A TLD, or a longer suffix, as lower-case A-labels.
pub(crate) fn a_label(name: &str) -> Option<String> {
    let (below, tld) = name.rsplit_once('.').unwrap_or(("", name));
    if !is_test_tld(tld) {
        return strict_a_label(name);
    }
    let tld = tld.to_ascii_lowercase();
    if name.len() == tld.len() {
        return Some(tld);
    }
    Some(format!("{}.{tld}", strict_a_label(below)?))
}

fn strict_a_label(name: &str) -> Option<String> {
    let ascii = idna::domain_to_ascii_strict(name).ok()?;
    (!ascii.ends_with('.')).then_some(ascii)
}

/// Whether ICANN evaluates providers under this TLD, such as `zz--main-1234`.
///
/// IDNA reserves every label with hyphens in the third and fourth place, so it refuses these.
pub(crate) fn is_test_tld(label: &str) -> bool {
    let Some((prefix, rest)) = label.split_at_checked(4) else {
        return false;
    };
    prefix.eq_ignore_ascii_case("zz--")
        && label.len() <= 63
        && rest.ends_with(|last: char| last.is_ascii_alphanumeric())
        && rest.chars().all(|c| c.is_ascii_alphanumeric() || c == '-')
}

/// Checks the name of a part (`extension` is `ryde`) or of a signature (`sig`).
pub(crate) fn check(
    name: &str,
    extension: &str,
    expected_tld: Option<&str>,
    today: NaiveDate,
    findings: &mut Findings,
) {
    let mut fault =
        |rule: &'static Rule, message: String| findings.add(rule, Detail::new(message).file(name));
    if registrars_deposit(name).is_some() {
        return fault(
            &NAME_OF_REGISTRAR,
            "the name is that of a registrar's deposit, not a registry's".to_owned(),
        );
    }
    let (mut stem, mut actual_extension) = split_extension(name);
    if let (inner, ryde) = split_extension(stem)
        && ryde.eq_ignore_ascii_case("ryde")
    {
        (stem, actual_extension) = (inner, &name[inner.len() + 1..]);
    }
    if !actual_extension.eq_ignore_ascii_case(extension) {
        fault(
            &NAME_EXTENSION,
            format!(
                "the extension is {}, not \"{extension}\"",
                quote(actual_extension)
            ),
        );
    }
    let Some([tld, date, deposit_type, part, revision]) = fields(stem) else {
        return fault(
            &NAME_FORM,
            format!("the name does not have the form TLD_YYYY-MM-DD_type_S#_R#.{extension}"),
        );
    };

    let ascii = a_label(tld);
    if let Some(ascii) = ascii.as_ref().filter(|_| !tld.is_ascii()) {
        fault(
            &NAME_U_LABEL,
            format!("{} is a U-label; its A-label is {ascii}", quote(tld)),
        );
    }
    match expected_tld {
        Some(expected) if ascii.as_deref() != Some(expected) => fault(
            &NAME_TLD,
            format!("the TLD is {}, not {expected}", quote(tld)),
        ),
        None if ascii.is_none() => fault(&NAME_TLD, format!("{} is not a TLD", quote(tld))),
        _ => {}
    }
    match day(date).map(|day| (today - day).num_days()) {
        None => fault(
            &NAME_DATE,
            format!("{} is not a real date in the form YYYY-MM-DD", quote(date)),
        ),
        Some(age) if age > MAX_AGE_IN_DAYS => fault(
            &NAME_TOO_OLD,
            format!(
                "{date} is {age} days before {today}; a deposit may be {MAX_AGE_IN_DAYS} days old at most"
            ),
        ),
        Some(age) if age < -1 => fault(
            &NAME_IN_FUTURE,
            format!("{date} is in the future: {} days after {today}", -age),
        ),
        Some(_) => {}
    }
    if DepositType::parse(deposit_type).is_none() {
        fault(
            &NAME_TYPE,
            format!(
                "the type is {}, not \"full\" or \"diff\"",
                quote(deposit_type)
            ),
        );
    }
    for (rule, what, field, letter, least) in [
        (&NAME_PART, "part", part, 'S', 1),
        (&NAME_REVISION, "revision", revision, 'R', 0),
    ] {
        match numbered(field, letter) {
            None => fault(
                rule,
                format!("the {what} is {}, not {letter} and a number", quote(field)),
            ),
            Some(number) if number < least => fault(
                rule,
                format!("the {what} is {field}, but numbering starts at {letter}{least}"),
            ),
            Some(number) if field[1..] != number.to_string() => fault(
                rule,
                format!("the {what} {field} has a leading zero; write {letter}{number}"),
            ),
            Some(_) => {}
        }
    }
}

fn fields(stem: &str) -> Option<[&str; 5]> {
    stem.split('_').collect::<Vec<_>>().try_into().ok()
}

/// A date written exactly as `YYYY-MM-DD`.
pub(crate) fn day(text: &str) -> Option<NaiveDate> {
    text.parse::<NaiveDate>()
        .ok()
        .filter(|day| text.len() == 10 && day.to_string() == text)
}

fn numbered(field: &str, letter: char) -> Option<u64> {
    let digits = field.strip_prefix([letter, letter.to_ascii_lowercase()])?;
    digits
        .parse()
        .ok()
        .filter(|_| digits.bytes().all(|byte| byte.is_ascii_digit()))
}
