//! The report as JSON.

use std::io::{self, Write};

use super::Report;
use crate::support::words::is_unprintable;

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    // JSON escapes only the C0 controls, and this output may reach a terminal too.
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
