//! The choices that ICANN leaves to a registry, spelt as its inputs spell them.

use std::fmt;
use std::str::FromStr;

use serde::Deserialize;

use crate::support::words::list;

/// Whether domains have contacts (Registration Data Policy, section 7).
#[derive(Debug, Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum DataModel {
    Minimum,
    #[default]
    Maximum,
    /// Each registrar has one of the other two.
    PerRegistrar,
}

/// What a registrar sends to have a domain signed (RFC 5910 §4).
#[derive(Debug, Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum DnssecInterface {
    #[default]
    DsData,
    KeyData,
}

/// Which name servers have their addresses in the zone.
#[derive(Debug, Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum GluePolicy {
    /// Those below the domain that they serve.
    #[default]
    Narrow,
    /// All those below the TLD.
    Wide,
}

impl fmt::Display for DataModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Minimum => "minimum",
            Self::Maximum => "maximum",
            Self::PerRegistrar => "per-registrar",
        })
    }
}

impl fmt::Display for DnssecInterface {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::DsData => "dsData",
            Self::KeyData => "keyData",
        })
    }
}

impl fmt::Display for GluePolicy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Narrow => "narrow",
            Self::Wide => "wide",
        })
    }
}

impl FromStr for DataModel {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        choose(text, &[Self::Minimum, Self::Maximum, Self::PerRegistrar])
    }
}

impl FromStr for DnssecInterface {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        choose(text, &[Self::DsData, Self::KeyData])
    }
}

impl FromStr for GluePolicy {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        choose(text, &[Self::Narrow, Self::Wide])
    }
}

/// Finds the choice that is spelt `text`. The error lists them all.
fn choose<T: Copy + fmt::Display>(text: &str, choices: &[T]) -> Result<T, String> {
    let found = choices.iter().find(|choice| choice.to_string() == text);
    found.copied().ok_or_else(|| {
        let names = choices.iter().map(T::to_string);
        format!("it must be {}", list(names, "or"))
    })
}
