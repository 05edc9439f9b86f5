//! The report as JSON.

use std::io::{self, Write};

use super::Report;
use crate::support::words::is_unprintable;

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    // This output may reach a terminal, and serde_json escapes only the controls below U+0020.
    let mut json = String::new();
    for c in serde_json::to_string_pretty(report)?.chars() {
        if c != '\n' && is_unprintable(c) {
            json.push_str(&format!("\\u{:04x}", u32::from(c)));
        } else {
            json.push(c);
        }
    }
    writeln!(out, "{json}")
}
