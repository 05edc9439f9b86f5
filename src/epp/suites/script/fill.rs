//! Fills a script's variables, accounts and fragments into its texts.
//!
//! The placeholder of a captured value is checked here but stays, since only a run has the value.

use super::Data;
use crate::epp::plan::{NOW, months, replace_placeholders};
use crate::xml::escape;

/// How deep variables and fragments may refer to each other.
const MOST_DEPTH: usize = 8;

/// Where a text is being filled.
#[derive(Clone, Copy)]
struct Scope<'a> {
    /// In XML, values are escaped and fragments may stand.
    is_xml: bool,
    /// The names that earlier steps capture.
    captured: &'a [String],
    depth: usize,
}

impl Data<'_> {
    pub(super) fn fill_text(&self, text: &str, captured: &[String]) -> Result<String, String> {
        self.fill(
            text,
            Scope {
                is_xml: false,
                captured,
                depth: 0,
            },
        )
    }

    pub(super) fn fill_xml(&self, xml: &str, captured: &[String]) -> Result<String, String> {
        self.fill(
            xml,
            Scope {
                is_xml: true,
                captured,
                depth: 0,
            },
        )
    }

    fn fill(&self, text: &str, scope: Scope<'_>) -> Result<String, String> {
        let mut error = None;
        let filled = replace_placeholders(text, |name, filter| {
            // After an error the rest is left alone, or a loop would be followed from every mention.
            if error.is_some() {
                return None;
            }
            self.resolve(name, filter, scope).unwrap_or_else(|cause| {
                error = Some(cause);
                None
            })
        });
        error.map_or(Ok(filled), Err)
    }

    /// What a placeholder stands for, or nothing if it is to stay.
    fn resolve(
        &self,
        name: &str,
        filter: Option<&str>,
        scope: Scope<'_>,
    ) -> Result<Option<String>, String> {
        if let Some(years) = filter.and_then(|filter| self.years_in_variable(filter)) {
            return self
                .fill(&format!("${{{name}|+{years}y}}"), scope)
                .map(Some);
        }
        let is_captured = name == NOW || scope.captured.iter().any(|known| known == name);
        match filter {
            None if is_captured => Ok(None),
            None => self.value(name, scope).map(Some),
            Some(filter) if is_captured && months(filter).is_some() => Ok(None),
            Some(filter) => Err(format!(
                "${{{name}|{filter}}}: only a captured value takes a filter, which is date, +Ny or +VARIABLE"
            )),
        }
    }

    /// The years that a filter of the form `+VARIABLE` adds.
    fn years_in_variable(&self, filter: &str) -> Option<&String> {
        if months(filter).is_some() {
            return None;
        }
        let years = self.variables.get(filter.strip_prefix('+')?)?;
        years.parse::<u8>().is_ok().then_some(years)
    }

    /// The variable, account or fragment of this name, itself filled in.
    fn value(&self, name: &str, scope: Scope<'_>) -> Result<String, String> {
        if scope.depth == MOST_DEPTH {
            return Err(format!("${{{name}}} refers to itself"));
        }
        let inner = Scope {
            depth: scope.depth + 1,
            ..scope
        };
        let account = self
            .script
            .account_index(name)
            .map(|index| &self.accounts[index].id);
        if let Some(value) = self.variables.get(name).or(account) {
            let value = self.fill(
                value,
                Scope {
                    is_xml: false,
                    ..inner
                },
            )?;
            return Ok(if scope.is_xml { escape(&value) } else { value });
        }
        match self.script.fragments.get(name) {
            Some(fragment) if scope.is_xml => self.fill(fragment, inner),
            _ => Err(format!(
                "${{{name}}} is not a variable, account, fragment or earlier capture"
            )),
        }
    }
}
