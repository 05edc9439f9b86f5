//! Accepts the usual spellings of a simple type's values, and doubts all others.

use std::ops::RangeInclusive;

use regex::bytes::Regex;

use super::lexical::{MAX_DIGITS, after_date, is_date_time, is_language, is_uri, is_zone, number};
use super::pattern;
use crate::support::bytes::short_equal;
use crate::xml::model::{Model, TypeId};
use crate::xml::{XSD, base64};

/// A simple type, as its built-in base and the facets that restrict it.
#[derive(Debug, Clone)]
pub(in crate::xml) struct SimpleType {
    form: Form,
    /// In characters, or in bytes for binary data.
    length: RangeInclusive<usize>,
    /// The values that a number may have.
    range: RangeInclusive<i128>,
    /// The most digits that a decimal number may have after its point, and in all.
    fraction_digits: usize,
    total_digits: usize,
    /// Each step of the derivation may add a list and a pattern, and all must be met.
    enumerations: Vec<Vec<Box<str>>>,
    patterns: Vec<Regex>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Form {
    /// Text whose white space is not collapsed.
    Text,
    Token,
    Language,
    Uri,
    Boolean,
    Integer,
    Decimal,
    Date,
    DateTime,
    Hex,
    Base64,
    /// A type whose every value is left to libxml2.
    Other,
}

impl SimpleType {
    /// One of XML Schema's own types.
    pub fn built_in(local: &str) -> Option<Self> {
        let of_form = |form: Form| Self {
            form,
            length: 0..=usize::MAX,
            range: 0..=0,
            fraction_digits: usize::MAX,
            total_digits: usize::MAX,
            enumerations: Vec::new(),
            patterns: Vec::new(),
        };
        // Negative and very large numbers are left to libxml2.
        let integer = |min: i128, max: i128| Self {
            range: min..=max,
            ..of_form(Form::Integer)
        };
        Some(match local {
            "string" | "normalizedString" | "anySimpleType" => of_form(Form::Text),
            "token" => of_form(Form::Token),
            "language" => of_form(Form::Language),
            "anyURI" => of_form(Form::Uri),
            "boolean" => of_form(Form::Boolean),
            "date" => of_form(Form::Date),
            "dateTime" => of_form(Form::DateTime),
            "hexBinary" => of_form(Form::Hex),
            "base64Binary" => of_form(Form::Base64),
            "integer" | "nonNegativeInteger" | "long" | "unsignedLong" => {
                integer(0, i64::MAX.into())
            }
            "positiveInteger" => integer(1, i64::MAX.into()),
            "unsignedInt" => integer(0, u32::MAX.into()),
            "int" => integer(0, i32::MAX.into()),
            "unsignedShort" => integer(0, u16::MAX.into()),
            "short" => integer(0, i16::MAX.into()),
            "unsignedByte" => integer(0, u8::MAX.into()),
            "decimal" => Self {
                range: 0..=i64::MAX.into(),
                ..of_form(Form::Decimal)
            },
            "float" | "double" | "byte" | "negativeInteger" | "nonPositiveInteger" | "duration"
            | "time" | "gYear" | "gYearMonth" | "Name" | "NCName" | "NMTOKEN" => {
                of_form(Form::Other)
            }
            // The rest, such as `QName` and `ID`, cannot be judged apart from their document.
            _ => return None,
        })
    }

    /// A type of the schemas, if its base is supported.
    pub(super) fn of(model: &Model, type_id: TypeId) -> Option<Self> {
        let root = model.names.get(model.bases(type_id).last()?.name?);
        let mut simple = Self::built_in(&root.local).filter(|_| &*root.namespace == XSD)?;
        if simple.restrict(model, type_id).is_none() {
            // A restriction of this type can be any other, such as `QName`.
            if &*root.local == "anySimpleType" {
                return None;
            }
            simple.form = Form::Other;
        }
        Some(simple)
    }

    /// Applies the facets of a type and of its bases, if all are supported.
    fn restrict(&mut self, model: &Model, type_id: TypeId) -> Option<()> {
        for step in model.bases(type_id) {
            let mut enumeration = Vec::new();
            let mut patterns = Vec::new();
            for facet in &step.facets {
                match facet.name.as_str() {
                    "enumeration" => enumeration.push(facet.value.as_str().into()),
                    "pattern" => patterns.push(facet.value.as_str()),
                    name => self.narrow(name, facet.value.trim().parse().ok()?)?,
                }
            }
            if !enumeration.is_empty() {
                self.enumerations.push(enumeration);
            }
            if !patterns.is_empty() {
                self.patterns.push(pattern::compile(&patterns)?);
            }
        }
        Some(())
    }

    /// Whether a value of XML's characters is certainly valid. `token` is the value collapsed.
    #[inline(always)]
    pub fn accepts(&self, value: &str, token: &str) -> bool {
        // The commonest forms come first, and need no call.
        let has_form = match self.form {
            Form::Token => self.fits(token),
            Form::DateTime => is_date_time(token.as_bytes()),
            _ => self.has_form(value, token),
        };
        has_form && (!self.has_lists() || self.meets_lists(token))
    }

    fn has_form(&self, value: &str, token: &str) -> bool {
        let bytes = token.as_bytes();
        let has_length = |length: usize| self.length.contains(&length);
        match self.form {
            Form::Text if self.has_lists() => value == token && self.fits(token),
            Form::Text => self.fits(value) && (value.len() == token.len() || !value.contains('\r')),
            Form::Token => self.fits(token),
            Form::Language => is_language(token) && self.fits(token),
            Form::Uri => is_uri(token) && self.fits(token),
            Form::Boolean => matches!(token, "true" | "false" | "1" | "0"),
            Form::Integer => {
                number(bytes).is_some_and(|number| self.range.contains(&number.into()))
            }
            Form::Decimal => self.has_decimal(token).unwrap_or(false),
            Form::Date => after_date(bytes).is_some_and(is_zone),
            Form::DateTime => is_date_time(bytes),
            Form::Hex => {
                bytes.len().is_multiple_of(2)
                    && bytes.iter().all(u8::is_ascii_hexdigit)
                    && has_length(bytes.len() / 2)
            }
            Form::Base64 => base64::length(token).is_some_and(has_length),
            Form::Other => false,
        }
    }

    /// Whether a number without a sign is in range, and short enough with all its zeros.
    fn has_decimal(&self, token: &str) -> Option<bool> {
        let (whole, fraction) = token.split_once('.').unwrap_or((token, "0"));
        let floor = i128::from(number(whole.as_bytes())?);
        let ceiling = floor + i128::from(number(fraction.as_bytes())? > 0);
        let digits = whole.len() + fraction.len();
        let is_short =
            fraction.len() <= self.fraction_digits && digits <= self.total_digits.min(MAX_DIGITS);
        Some(is_short && self.range.contains(&floor) && self.range.contains(&ceiling))
    }

    /// Whether a text has an allowed number of characters.
    #[inline(always)]
    fn fits(&self, text: &str) -> bool {
        // A character takes one to four bytes, so they seldom need counting.
        let is_clear =
            text.len() <= *self.length.end() && text.len().div_ceil(4) >= *self.length.start();
        is_clear || self.length.contains(&text.chars().count())
    }

    /// Whether it has enumerations or patterns.
    #[inline(always)]
    fn has_lists(&self) -> bool {
        !self.enumerations.is_empty() || !self.patterns.is_empty()
    }

    fn meets_lists(&self, token: &str) -> bool {
        let bytes = token.as_bytes();
        let is_listed =
            |names: &Vec<Box<str>>| names.iter().any(|name| short_equal(bytes, name.as_bytes()));
        let is_printable = || bytes.iter().all(|byte| (b' '..=b'~').contains(byte));
        self.enumerations.iter().all(is_listed)
            && self
                .patterns
                .iter()
                .all(|pattern| is_printable() && pattern.is_match(bytes))
    }

    /// Applies a facet with a number, if it is supported for this form.
    fn narrow(&mut self, facet: &str, value: i128) -> Option<()> {
        let is_number = matches!(self.form, Form::Integer | Form::Decimal);
        match facet {
            "length" if !is_number => self.narrow_length(value, value)?,
            "minLength" if !is_number => self.narrow_length(value, i128::MAX)?,
            "maxLength" if !is_number => self.narrow_length(0, value)?,
            "fractionDigits" if self.form == Form::Decimal => {
                self.fraction_digits = self.fraction_digits.min(value.try_into().ok()?);
            }
            "totalDigits" if self.form == Form::Decimal => {
                self.total_digits = self.total_digits.min(value.try_into().ok()?);
            }
            "minInclusive" if is_number => self.narrow_range(value, i128::MAX),
            "maxInclusive" if is_number => self.narrow_range(i128::MIN, value),
            "minExclusive" if is_number => self.narrow_range(value.checked_add(1)?, i128::MAX),
            "maxExclusive" if is_number => self.narrow_range(i128::MIN, value.checked_sub(1)?),
            _ => return None,
        }
        Some(())
    }

    fn narrow_length(&mut self, min: i128, max: i128) -> Option<()> {
        let min = usize::try_from(min).ok()?;
        let max = usize::try_from(max).unwrap_or(usize::MAX);
        self.length = min.max(*self.length.start())..=max.min(*self.length.end());
        Some(())
    }

    fn narrow_range(&mut self, min: i128, max: i128) {
        self.range = min.max(*self.range.start())..=max.min(*self.range.end());
    }
}
