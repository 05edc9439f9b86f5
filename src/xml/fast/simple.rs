//! Accepts the usual spellings of a simple type's values, and doubts all others.

use std::ops::RangeInclusive;

use regex::bytes::Regex;

use super::lexical::{after_date, after_time, is_language, is_uri, is_zone, number};
use super::pattern;
use crate::xml::model::{Model, TypeId};
use crate::xml::{XSD, base64};

/// A simple type, as its built-in base and the facets that restrict it.
#[derive(Debug, Clone)]
pub(in crate::xml) struct SimpleType {
    form: Form,
    /// In characters, or in bytes for binary data.
    length: RangeInclusive<usize>,
    /// The values that an integer may have.
    range: RangeInclusive<i128>,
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
    Date,
    DateTime,
    Hex,
    Base64,
}

impl SimpleType {
    /// One of XML Schema's own types.
    pub fn built_in(local: &str) -> Option<Self> {
        let of_form = |form: Form| Self {
            form,
            length: 0..=usize::MAX,
            range: 0..=0,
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
            _ => return None,
        })
    }

    /// A type of the schemas, if its base and all its facets are supported.
    pub(super) fn of(model: &Model, type_id: TypeId) -> Option<Self> {
        let root = model.names.get(model.bases(type_id).last()?.name?);
        let mut simple = Self::built_in(&root.local).filter(|_| &*root.namespace == XSD)?;
        for step in model.bases(type_id) {
            let mut enumeration = Vec::new();
            let mut patterns = Vec::new();
            for facet in &step.facets {
                match facet.name.as_str() {
                    "enumeration" => enumeration.push(facet.value.as_str().into()),
                    "pattern" => patterns.push(facet.value.as_str()),
                    name => simple.narrow(name, facet.value.trim().parse().ok()?)?,
                }
            }
            if !enumeration.is_empty() {
                simple.enumerations.push(enumeration);
            }
            if !patterns.is_empty() {
                simple.patterns.push(pattern::compile(&patterns)?);
            }
        }
        Some(simple)
    }

    /// Whether a value of XML's characters is certainly valid. `token` is the value collapsed.
    pub fn accepts(&self, value: &str, token: &str) -> bool {
        let bytes = token.as_bytes();
        let has_length = |length: usize| self.length.contains(&length);
        // A character takes one to four bytes, so they seldom need counting.
        let fits = |text: &str| {
            (has_length(text.len()) && has_length(text.len().div_ceil(4)))
                || has_length(text.chars().count())
        };
        let is_well_formed = match self.form {
            Form::Text if self.enumerations.is_empty() && self.patterns.is_empty() => {
                fits(value) && (value.len() == token.len() || !value.contains('\r'))
            }
            Form::Text => value == token && fits(token),
            Form::Token => fits(token),
            Form::Language => is_language(token) && fits(token),
            Form::Uri => is_uri(token) && fits(token),
            Form::Boolean => matches!(token, "true" | "false" | "1" | "0"),
            Form::Integer => {
                number(bytes).is_some_and(|number| self.range.contains(&number.into()))
            }
            Form::Date => after_date(bytes).is_some_and(is_zone),
            Form::DateTime => after_date(bytes).and_then(after_time).is_some_and(is_zone),
            Form::Hex => {
                bytes.len().is_multiple_of(2)
                    && bytes.iter().all(u8::is_ascii_hexdigit)
                    && has_length(bytes.len() / 2)
            }
            Form::Base64 => base64::length(token).is_some_and(has_length),
        };
        is_well_formed
            && self
                .enumerations
                .iter()
                .all(|names| names.iter().any(|name| **name == *token))
            && self.patterns.iter().all(|pattern| {
                bytes.iter().all(|byte| (b' '..=b'~').contains(byte)) && pattern.is_match(bytes)
            })
    }

    /// Applies a facet with a number, if it is supported for this form.
    fn narrow(&mut self, facet: &str, value: i128) -> Option<()> {
        let is_integer = self.form == Form::Integer;
        match facet {
            "length" if !is_integer => self.narrow_length(value, value)?,
            "minLength" if !is_integer => self.narrow_length(value, i128::MAX)?,
            "maxLength" if !is_integer => self.narrow_length(0, value)?,
            "minInclusive" if is_integer => self.narrow_range(value, i128::MAX),
            "maxInclusive" if is_integer => self.narrow_range(i128::MIN, value),
            "minExclusive" if is_integer => self.narrow_range(value.checked_add(1)?, i128::MAX),
            "maxExclusive" if is_integer => self.narrow_range(i128::MIN, value.checked_sub(1)?),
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
