//! The rules on the names of `.ryde` and `.sig` files.

use chrono::NaiveDate;

use super::files::split_extensions;
use super::name::{DepositType, Fields, day, number_after, registrars_deposit};
use super::tld::a_label;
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
    statement: "The file is a registry's deposit. A name that starts with {IANA id}_RDE_{YYYY-MM-DD} is a registrar's.",
    source: "ICANN PDT, DataEscrowFileName01",
    remedy: "Keep registrars' deposits in another folder. They have a different format, which rdecheck does not read.",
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

pub(crate) static NAME_TOO_OLD: Rule = Rule {
    code: "RDE_FILENAME_TOO_OLD",
    severity: Severity::Error,
    statement: "The date in a file name is at most 40 days old, counted in UTC days.",
    source: "ICANN PDT, DataEscrowFileName01 step 2",
    remedy: "Make a new deposit. To check an old one, give its date with --as-of.",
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
    statement: "The type in a file name is full or diff. Outside the pdt suite, thin and incr are allowed too.",
    source: "ICANN PDT, DataEscrowFileName01 step 3",
    remedy: "Write full or diff in the file name, to match the deposit's type.",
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
    remedy: "Write R0 for the day's first deposit, and R1, R2 and so on each time it is sent again.",
    cases: &[In(&pdt::FILE_NAME), In(&rst2::RDE_01)],
};

static NAME_EXTENSION: Rule = Rule {
    code: "RDE_INVALID_FILENAME",
    severity: Severity::Error,
    statement: "A part's name ends in .ryde. Its signature has the same name, with .sig instead of .ryde.",
    source: "ICANN PDT, DataEscrowFileName01 step 6",
    remedy: "Name the part NAME.ryde, and its signature NAME.sig.",
    cases: &[In(&pdt::FILE_NAME), In(&rst2::RDE_01)],
};

const MAX_AGE_IN_DAYS: i64 = 40;
/// A sender east of Greenwich is in tomorrow already.
const MAX_DAYS_AHEAD: i64 = 1;

/// What a file's name is held against.
#[derive(Clone, Copy)]
pub(crate) struct Expected<'a> {
    /// `ryde` for a part, and `sig` for a signature.
    pub extension: &'static str,
    pub tld: Option<&'a str>,
    pub today: NaiveDate,
}

/// A field of the name that is a letter and a number.
struct Numbering {
    rule: &'static Rule,
    noun: &'static str,
    letter: char,
    first: u64,
}

static PARTS: Numbering = Numbering {
    rule: &NAME_PART,
    noun: "part",
    letter: 'S',
    first: 1,
};

static REVISIONS: Numbering = Numbering {
    rule: &NAME_REVISION,
    noun: "revision",
    letter: 'R',
    first: 0,
};

pub(crate) fn check(name: &str, expected: Expected<'_>, findings: &mut Findings) {
    NameCheck { name, findings }.run(expected);
}

struct NameCheck<'a> {
    name: &'a str,
    findings: &'a mut Findings,
}

impl NameCheck<'_> {
    fn run(&mut self, expected: Expected<'_>) {
        if registrars_deposit(self.name).is_some() {
            let message = "the name is that of a registrar's deposit, not a registry's";
            self.report(&NAME_OF_REGISTRAR, message);
            return;
        }
        let wanted = expected.extension;
        let (stem, extension) = split_extensions(self.name);
        if !extension.eq_ignore_ascii_case(wanted) {
            let message = format!("the extension is {}, not \"{wanted}\"", quote(extension));
            self.report_of_kind(&NAME_EXTENSION, wanted, message);
        }
        let Some(fields) = Fields::of(stem) else {
            let message =
                format!("the name does not have the form TLD_YYYY-MM-DD_type_S#_R#.{wanted}");
            self.report(&NAME_FORM, message);
            return;
        };
        self.check_tld(fields.tld, expected.tld);
        self.check_date(fields.date, expected.today);
        if DepositType::parse(fields.deposit_type).is_none() {
            let message = format!(
                "the type is {}, not \"full\" or \"diff\"",
                quote(fields.deposit_type)
            );
            self.report(&NAME_TYPE, message);
        }
        self.check_number(fields.part, &PARTS);
        self.check_number(fields.revision, &REVISIONS);
    }

    fn check_tld(&mut self, tld: &str, expected: Option<&str>) {
        let ascii = a_label(tld);
        if let Some(ascii) = &ascii
            && !tld.is_ascii()
        {
            let message = format!("{} is a U-label; its A-label is {ascii}", quote(tld));
            self.report(&NAME_U_LABEL, message);
        }
        match expected {
            Some(expected) if ascii.as_deref() != Some(expected) => {
                self.report(
                    &NAME_TLD,
                    format!("the TLD is {}, not {expected}", quote(tld)),
                );
            }
            None if ascii.is_none() => {
                self.report(&NAME_TLD, format!("{} is not a TLD", quote(tld)))
            }
            _ => {}
        }
    }

    fn check_date(&mut self, text: &str, today: NaiveDate) {
        let Some(date) = day(text) else {
            let message = format!("{} is not a real date in the form YYYY-MM-DD", quote(text));
            self.report(&NAME_DATE, message);
            return;
        };
        let age = (today - date).num_days();
        let ahead = -age;
        if age > MAX_AGE_IN_DAYS {
            let message = format!(
                "{date} is {age} days before {today}; a deposit may be at most {MAX_AGE_IN_DAYS} days old"
            );
            self.report(&NAME_TOO_OLD, message);
        } else if ahead > MAX_DAYS_AHEAD {
            let message = format!("{date} is in the future: {ahead} days after {today}");
            self.report(&NAME_IN_FUTURE, message);
        }
    }

    fn check_number(&mut self, field: &str, numbering: &Numbering) {
        let Numbering {
            rule,
            noun,
            letter,
            first,
        } = *numbering;
        let Some(number) = number_after(letter, field) else {
            let message = format!("the {noun} is {}, not {letter} and a number", quote(field));
            self.report(rule, message);
            return;
        };
        if number < first {
            let message = format!("the {noun} is {field}, but numbering starts at {letter}{first}");
            self.report_of_kind(rule, "too low", message);
        } else if field[1..] != number.to_string() {
            let message = format!("the {noun} {field} has a leading zero; write {letter}{number}");
            self.report_of_kind(rule, "leading zero", message);
        }
    }

    fn report(&mut self, rule: &'static Rule, message: impl Into<String>) {
        self.findings
            .add_with(rule, || Detail::new(message).file(self.name));
    }

    fn report_of_kind(&mut self, rule: &'static Rule, kind: &str, message: String) {
        self.findings
            .add_of_kind(rule, kind, || Detail::new(message).file(self.name));
    }
}
