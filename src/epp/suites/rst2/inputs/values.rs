//! Reads the kinds of value that several inputs have.

use std::str::FromStr;

use crate::epp::protocol::{is_host_name, wire_name};
use crate::support::settings::Settings;
use crate::support::words::{list, quote};

/// One of the words that `expected` lists.
pub(super) fn word<T: FromStr>(settings: &mut Settings, key: &str, expected: &str) -> Option<T> {
    settings.parsed(key, expected, |text| text.parse().ok())
}

/// A list whose items are all among `allowed`.
pub(super) fn words(settings: &mut Settings, key: &str, allowed: &[&str]) -> Vec<String> {
    let mut words = settings.texts(key).unwrap_or_default();
    words.retain(|word| {
        let is_allowed = allowed.contains(&word.as_str());
        if !is_allowed {
            let complaint = format!(
                "has {}, but takes only {}",
                quote(word),
                list(allowed, "and")
            );
            settings.fault(key, &complaint);
        }
        is_allowed
    });
    words
}

/// A list of domain or host names, as they go on the wire.
pub(super) fn names(settings: &mut Settings, key: &str) -> Vec<String> {
    let mut names = Vec::new();
    for text in settings.texts(key).unwrap_or_default() {
        let name = wire_name(&text);
        if is_host_name(&name) {
            names.push(name);
        } else {
            settings.fault(
                key,
                &format!("has {}, which is not a host name", quote(&text)),
            );
        }
    }
    names
}

/// A TLD as it goes on the wire. It may be written with a dot before or after it.
pub(super) fn tld(text: &str) -> Option<String> {
    let name = wire_name(text.trim().trim_start_matches('.'));
    is_host_name(&format!("x.{name}")).then_some(name)
}
