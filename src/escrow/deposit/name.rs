//! Reads the names of a deposit's files: `{TLD}_{YYYY-MM-DD}_{type}_S{part}_R{revision}.{extension}`.

use chrono::NaiveDate;

use super::tld::a_label;

/// The type of a deposit, as its name or its XML gives it.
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
        match Fields::of(stem) {
            Some(fields) if registrars_deposit(stem).is_none() => Self {
                tld: a_label(fields.tld),
                date: day(fields.date),
                deposit_type: DepositType::parse(fields.deposit_type),
                revision: number_after('R', fields.revision),
            },
            _ => Self::default(),
        }
    }

    /// Whether this is a deposit's name, and not just any name with four underscores.
    pub fn is_conventional(&self) -> bool {
        self.date.is_some() && self.deposit_type.is_some()
    }
}

/// The five fields of a name, as they are written.
pub(super) struct Fields<'a> {
    pub tld: &'a str,
    pub date: &'a str,
    pub deposit_type: &'a str,
    pub part: &'a str,
    pub revision: &'a str,
}

impl<'a> Fields<'a> {
    pub fn of(stem: &'a str) -> Option<Self> {
        let words: Vec<&str> = stem.split('_').collect();
        let [tld, date, deposit_type, part, revision] = words[..] else {
            return None;
        };
        Some(Self {
            tld,
            date,
            deposit_type,
            part,
            revision,
        })
    }
}

/// A stem with its part number taken out.
pub(crate) struct PartName {
    /// What all parts of the deposit have in common.
    pub rest: String,
    pub number: Option<u64>,
}

/// Finds the part number in a stem, even in one that is otherwise wrong.
pub(crate) fn split_part(stem: &str) -> PartName {
    let mut words: Vec<&str> = stem.split('_').collect();
    let position = words
        .iter()
        .rposition(|word| number_after('S', word).is_some());
    let number = match position {
        // The first word is the TLD, even if it reads like a part number.
        None | Some(0) => None,
        Some(position) => number_after('S', words.remove(position)),
    };
    PartName {
        rest: words.join("_"),
        number,
    }
}

/// The stem of part `part` of the deposit that `stem` belongs to.
pub(crate) fn with_part(stem: &str, part: u64) -> String {
    let Some(Fields {
        tld,
        date,
        deposit_type,
        revision,
        ..
    }) = Fields::of(stem)
    else {
        return stem.to_owned();
    };
    format!("{tld}_{date}_{deposit_type}_S{part}_{revision}")
}

/// What the names of a registrar's deposit start with, `{IANA id}_RDE_{YYYY-MM-DD}`, if this is one.
pub(crate) fn registrars_deposit(name: &str) -> Option<String> {
    let mut words = name.split(['_', '.']);
    let id = words.next()?;
    let mark = words.next()?;
    let date = words.next()?;
    let is_registrars =
        id.parse::<u64>().is_ok() && mark.eq_ignore_ascii_case("RDE") && day(date).is_some();
    is_registrars.then(|| format!("{id}_RDE_{date}"))
}

/// A date written exactly as `YYYY-MM-DD`.
pub(crate) fn day(text: &str) -> Option<NaiveDate> {
    let day: NaiveDate = text.parse().ok()?;
    let is_exact = text.len() == "YYYY-MM-DD".len() && day.to_string() == text;
    is_exact.then_some(day)
}

/// The number in a field such as `S1` or `r0`.
pub(super) fn number_after(letter: char, field: &str) -> Option<u64> {
    let digits = field.strip_prefix([letter, letter.to_ascii_lowercase()])?;
    // The standard parser would take a plus sign too.
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    digits.parse().ok()
}
