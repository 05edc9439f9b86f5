//! Declares the keys of a case's inputs, so that a run that leaves the case out still knows them.

use super::{dnssec, extensions};
use crate::support::settings::Settings;

/// Some keys of a case.
pub(super) enum Keys {
    /// These, after the suite's prefix and the case's name.
    Own(&'static [&'static str]),
    /// These, with a further part before them, such as `PInt`.
    Below(&'static str, &'static [&'static str]),
    /// Those of the DNSSEC records.
    Dnssec,
    /// Those of the registry's extensions to the case's main command.
    Extensions,
    /// Those of the extensions to another of its commands, such as `Ns01`.
    ExtensionsOf(&'static str),
    /// Keys that are written as they stand, without a prefix.
    Global(&'static [&'static str]),
}

impl Keys {
    /// `start` is a suite's prefix with the case's name.
    pub fn declare(&self, settings: &mut Settings, start: &str) {
        match self {
            Self::Own(names) => settings.declare(start, names),
            Self::Below(part, names) => settings.declare(&format!("{start}{part}"), names),
            Self::Dnssec => dnssec::declare_keys(settings, start),
            Self::Extensions => extensions::declare_keys(settings, start),
            Self::ExtensionsOf(part) => {
                extensions::declare_keys(settings, &format!("{start}{part}"))
            }
            Self::Global(names) => settings.declare("", names),
        }
    }
}
