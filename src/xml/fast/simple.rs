//! Accepts the usual spellings of a simple type's values, and doubts all others.

use std::ops::RangeInclusive;

use chrono::NaiveDate;
use regex::bytes::Regex;

use super::pattern;
use crate::xml::model::{Model, TypeId};
use crate::xml::{XSD, base64};

#[derive(Debug, Clone)]
pub(in crate::xml) struct Simple {
    form: Form,
    /// In characters, or in bytes for binary data.
    length: RangeInclusive<usize>,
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

impl Simple {
    /// One of XML Schema's own types.
    pub fn built_in(local: &str) -> Option<Self> {
        let (form, least, most) = match local {
            "string" | "normalizedString" | "anySimpleType" => (Form::Text, 0, 0),
            "token" => (Form::Token, 0, 0),
            "language" => (Form::Language, 0, 0),
            "anyURI" => (Form::Uri, 0, 0),
            "boolean" => (Form::Boolean, 0, 0),
            "date" => (Form::Date, 0, 0),
            "dateTime" => (Form::DateTime, 0, 0),
            "hexBinary" => (Form::Hex, 0, 0),
            "base64Binary" => (Form::Base64, 0, 0),
            "integer" | "nonNegativeInteger" | "long" | "unsignedLong" => {
                (Form::Integer, 0, i64::MAX)
            }
            "positiveInteger" => (Form::Integer, 1, i64::MAX),
            "unsignedInt" => (Form::Integer, 0, u32::MAX.into()),
            "int" => (Form::Integer, 0, i32::MAX.into()),
            "unsignedShort" => (Form::Integer, 0, u16::MAX.into()),
            "short" => (Form::Integer, 0, i16::MAX.into()),
            "unsignedByte" => (Form::Integer, 0, u8::MAX.into()),
            _ => return None,
        };
        Some(Self {
            form,
            length: 0..=usize::MAX,
            range: least..=most.into(),
            enumerations: Vec::new(),
            patterns: Vec::new(),
        })
    }

    pub(super) fn of(model: &Model, kind: TypeId) -> Option<Self> {
        let root = model.names.get(model.bases(kind).last()?.name?);
        let mut simple = Self::built_in(&root.local).filter(|_| &*root.namespace == XSD)?;
        for step in model.bases(kind) {
            let values = |facet: &str| {
                step.facets
                    .iter()
                    .filter(|(name, _)| name == facet)
                    .map(|(_, value)| &**value)
                    .collect::<Vec<&str>>()
            };
            let (names, patterns) = (values("enumeration"), values("pattern"));
            simple
                .enumerations
                .extend((!names.is_empty()).then(|| names.into_iter().map(Box::from).collect()));
            if !patterns.is_empty() {
                simple.patterns.push(pattern::compile(&patterns)?);
            }
            for (facet, value) in step
                .facets
                .iter()
                .filter(|(facet, _)| facet != "enumeration" && facet != "pattern")
            {
                simple.narrow(facet, value.trim().parse().ok()?)?;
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
        let (length, range) = (&mut self.length, &mut self.range);
        let mut bound_length = |least: i128, most: i128| {
            *length = usize::try_from(least).ok()?.max(*length.start())
                ..=usize::try_from(most)
                    .unwrap_or(usize::MAX)
                    .min(*length.end());
            Some(())
        };
        match (facet, self.form == Form::Integer) {
            ("length", false) => return bound_length(value, value),
            ("minLength", false) => return bound_length(value, i128::MAX),
            ("maxLength", false) => return bound_length(0, value),
            ("minInclusive", true) => *range = value.max(*range.start())..=*range.end(),
            ("maxInclusive", true) => *range = *range.start()..=value.min(*range.end()),
            ("minExclusive", true) => return self.narrow("minInclusive", value.checked_add(1)?),
            ("maxExclusive", true) => return self.narrow("maxInclusive", value.checked_sub(1)?),
            _ => return None,
        }
        Some(())
    }
}

fn number(digits: &[u8]) -> Option<u64> {
    let is_number = (1..=18).contains(&digits.len()) && digits.iter().all(u8::is_ascii_digit);
    is_number.then(|| {
        digits
            .iter()
            .fold(0, |number, digit| number * 10 + u64::from(digit - b'0'))
    })
}

/// What follows a valid day.
fn after_date(text: &[u8]) -> Option<&[u8]> {
    let (day @ [_, _, _, _, b'-', _, _, b'-', _, _], rest) = text.split_first_chunk()? else {
        return None;
    };
    let year = number(&day[..4]).filter(|year| *year > 0)?;
    NaiveDate::from_ymd_opt(
        year as i32,
        number(&day[5..7])? as u32,
        number(&day[8..])? as u32,
    )
    .map(|_| rest)
}

/// What follows a valid time of day.
fn after_time(text: &[u8]) -> Option<&[u8]> {
    let (time @ [b'T', _, _, b':', _, _, b':', _, _], rest) = text.split_first_chunk()? else {
        return None;
    };
    if number(&time[1..3])? > 23 || number(&time[4..6])? > 59 || number(&time[7..])? > 59 {
        return None;
    }
    let Some(fraction) = rest.strip_prefix(b".") else {
        return Some(rest);
    };
    let digits = fraction
        .iter()
        .take_while(|byte| byte.is_ascii_digit())
        .count();
    (1..=9).contains(&digits).then(|| &fraction[digits..])
}

fn is_zone(text: &[u8]) -> bool {
    match text {
        [] | [b'Z'] => true,
        [b'+' | b'-', _, _, b':', _, _] => number(&text[1..3])
            .zip(number(&text[4..]))
            .is_some_and(|(hours, minutes)| hours < 14 && minutes < 60),
        _ => false,
    }
}

fn is_language(text: &str) -> bool {
    let is_part = |(index, part): (usize, &str)| {
        (1..=8).contains(&part.len())
            && part
                .bytes()
                .all(|byte| byte.is_ascii_alphabetic() || (index > 0 && byte.is_ascii_digit()))
    };
    text.split('-').enumerate().all(is_part)
}

/// A scheme, and then nothing that would need a closer look, such as a port or an escape.
fn is_uri(text: &str) -> bool {
    text.split_once(':').is_some_and(|(scheme, rest)| {
        let is_plain = |byte: u8| {
            byte.is_ascii_alphanumeric()
                || b"-._~/".contains(&byte)
                || (byte == b':' && !rest.starts_with('/'))
        };
        !scheme.is_empty()
            && scheme.bytes().all(|byte| byte.is_ascii_alphabetic())
            && !rest.is_empty()
            && rest.bytes().all(is_plain)
    })
}
