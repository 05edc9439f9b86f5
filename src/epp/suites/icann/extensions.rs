//! Reads a registry's own extensions among a case's inputs: `Ext01Uri`, `Ext01Field01` and so on.

use super::inputs::CaseInputs;
use crate::epp::config::with_schema_location;
use crate::epp::protocol::Node;
use crate::epp::protocol::commands::{self, Command};
use crate::support::settings::Settings;

const MOST_EXTENSIONS: u8 = 20;
/// The most fields in an extension, and the most subfields in a field.
const MOST_FIELDS: u8 = 99;

/// The keys of fields are declared only below what is set. There would be millions otherwise, and
/// a subfield without its field is a mistake.
pub(super) fn declare_keys(settings: &mut Settings, start: &str) {
    for extension in 1..=MOST_EXTENSIONS {
        let start = format!("{start}Ext{extension:02}");
        settings.declare(&start, &["Uri", "Sl", "ExtName", "ExtValue"]);
        if !settings.has_any(&start) {
            continue;
        }
        for field in 1..=MOST_FIELDS {
            settings.declare(
                &start,
                &[format!("Value{field:02}"), format!("Field{field:02}")],
            );
            let start = format!("{start}Field{field:02}");
            if !settings.has(&start) {
                continue;
            }
            for subfield in 1..=MOST_FIELDS {
                settings.declare(&format!("{start}Sub{subfield:02}"), &["Value", "Field"]);
            }
        }
    }
}

impl CaseInputs<'_> {
    /// A command with the extensions that these inputs give it.
    pub fn extend(&mut self, command: &impl Command) -> Node {
        let command = command.to_node();
        let verb = commands::verb(&command).map_or("", |(verb, _)| &verb.local);
        command.with_extensions(self.extensions(verb))
    }

    /// The extensions. One without a name of its own is named after the command's `verb`.
    pub fn extensions(&mut self, verb: &str) -> Vec<Node> {
        (1..=MOST_EXTENSIONS)
            .filter_map(|number| self.below(&format!("Ext{number:02}")).extension(verb))
            .collect()
    }

    fn extension(&mut self, verb: &str) -> Option<Node> {
        let uri = self.optional("Uri");
        let location = self.optional("Sl");
        let name = self.element_name("ExtName");
        let text = self.optional("ExtValue");
        if !self.settings.has_any(&self.start) {
            return None;
        }
        let namespace = uri.as_deref().unwrap_or_default();
        let extension = Node::named(namespace, name.as_deref().unwrap_or(verb))
            .text(text.unwrap_or_default())
            .with_all(self.fields(namespace));
        self.require("Uri");
        match location {
            Some(location) => Some(with_schema_location(extension, namespace, &location)),
            None => Some(extension),
        }
    }

    fn fields(&mut self, namespace: &str) -> Vec<Node> {
        let mut fields = Vec::new();
        for number in 1..=MOST_FIELDS {
            let name_key = format!("Field{number:02}");
            let value_key = format!("Value{number:02}");
            let Some(mut field) = self.field(namespace, &name_key, &value_key) else {
                continue;
            };
            for subfield in 1..=MOST_FIELDS {
                let mut inputs = self.below(&format!("{name_key}Sub{subfield:02}"));
                field
                    .children
                    .extend(inputs.field(namespace, "Field", "Value"));
            }
            fields.push(field);
        }
        fields
    }

    fn field(&mut self, namespace: &str, name_key: &str, value_key: &str) -> Option<Node> {
        let value = self.optional(value_key);
        if value.is_some() {
            self.require(name_key);
        }
        let name = self.element_name(name_key)?;
        Some(Node::named(namespace, &name).text(value.unwrap_or_default()))
    }

    /// A prefix in the name is dropped, since the extension's URI is its namespace.
    fn element_name(&mut self, key: &str) -> Option<String> {
        self.optional_as(key, "the name of an XML element", |text| {
            let local = text.rsplit(':').next()?;
            let is_name = local.starts_with(|c: char| c.is_alphabetic() || c == '_')
                && local
                    .chars()
                    .all(|c| c.is_alphanumeric() || "_-.".contains(c));
            is_name.then(|| local.to_owned())
        })
    }
}
