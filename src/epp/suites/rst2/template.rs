//! The commented configuration that `epp init` writes for these suites.

use super::Rst2;

/// A line that starts with `== ` names the suites that have the lines below it.
const PARTS: &str = include_str!("template.txt");

impl Rst2 {
    pub(in crate::epp::suites) fn template(self) -> String {
        let mut text = String::new();
        let mut is_wanted = true;
        for line in PARTS.split_inclusive('\n') {
            match line.strip_prefix("== ") {
                Some(suites) => {
                    is_wanted = suites
                        .split_whitespace()
                        .any(|name| name == "all" || name == self.name())
                }
                None if is_wanted => text += line,
                None => {}
            }
        }
        text.replace("{suite}", self.name())
    }
}
