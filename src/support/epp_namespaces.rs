//! The namespaces in IANA's EPP Extension Registry: our own list, or ICANN's as YAML or JSON.

use std::collections::HashSet;
use std::path::Path;

use serde::Deserialize;
use yaml_rust2::{ScanError, Yaml};

use crate::Error;
use crate::support::{userfile, yaml};

const NO_NAMESPACES: &str = "lists no namespaces; give ICANN's list (epp-extensions.yaml or .json), since IANA's own registry does not name them";

/// The registered namespaces of EPP.
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
pub(crate) struct EppNamespaces {
    /// Those that a greeting lists in `objURI`.
    pub objects: HashSet<String>,
    /// Those that a greeting lists in `extURI`.
    pub extensions: HashSet<String>,
    /// The day of the built-in list. A user's list has none.
    date: Option<String>,
}

/// The two lists of the file. Each entry of a list has a `uri`.
#[derive(Clone, Copy)]
enum List {
    Objects,
    Extensions,
}

impl EppNamespaces {
    /// The list in a file or, without one, the built-in list.
    pub fn load(path: Option<&Path>) -> Result<Self, Error> {
        let Some(path) = path else {
            let text = include_str!("epp_namespaces.toml");
            return Ok(toml::from_str(text).expect("the built-in list is sound"));
        };
        Self::parse(&userfile::text(path)?).map_err(|cause| Error::file(path, cause))
    }

    /// Which list this is, for the end of a message.
    pub fn origin(&self) -> String {
        match &self.date {
            Some(date) => format!("in the built-in list of {date}"),
            None => "in the list given with --epp-extensions".to_owned(),
        }
    }

    fn parse(text: &str) -> Result<Self, String> {
        let documents = load(text).map_err(|error| {
            format!("{NO_NAMESPACES} (this file is neither YAML nor JSON: {error})")
        })?;
        let mut namespaces = Self::default();
        for document in &documents {
            namespaces.collect(document, List::Objects);
        }
        if namespaces.objects.is_empty() || namespaces.extensions.is_empty() {
            return Err(NO_NAMESPACES.to_owned());
        }
        Ok(namespaces)
    }

    /// Adds every `uri` at or below `node`, which is a part of `list`.
    fn collect(&mut self, node: &Yaml, list: List) {
        for item in node.as_vec().into_iter().flatten() {
            self.collect(item, list);
        }
        for (key, value) in node.as_hash().into_iter().flatten() {
            match key.as_str() {
                Some("objects") => self.collect(value, List::Objects),
                Some("extensions") => self.collect(value, List::Extensions),
                Some("uri") => self
                    .list_mut(list)
                    .extend(value.as_str().map(str::to_owned)),
                _ => self.collect(value, list),
            }
        }
    }

    fn list_mut(&mut self, list: List) -> &mut HashSet<String> {
        match list {
            List::Objects => &mut self.objects,
            List::Extensions => &mut self.extensions,
        }
    }
}

/// Parses YAML or JSON. It forgives what copying from a web page or an editor's indentation may
/// have added: a code fence, no-break spaces and tabs.
fn load(text: &str) -> Result<Vec<Yaml>, ScanError> {
    // JSON may escape a character as a surrogate pair, which the YAML parser refuses.
    // serde_json writes the character itself.
    if let Ok(json) = serde_json::from_str::<serde_json::Value>(text) {
        return yaml::load(&json.to_string());
    }
    let mut tidy = String::new();
    for line in text.lines() {
        if !line.starts_with("```") {
            tidy += &line.replace('\u{a0}', " ");
        }
        tidy.push('\n');
    }
    let with_tab_width = |width| yaml::load(&tidy.replace('\t', &" ".repeat(width)));
    with_tab_width(2)
        .or_else(|_| with_tab_width(4))
        .or_else(|_| with_tab_width(8))
}

#[cfg(test)]
mod tests {
    use super::*;

    const YAML: &str = "uris:\n  objects:\n    - name: A\n      uri: urn:a\n  \
        extensions:\n    - uri: http://b.example/b\n";

    #[test]
    fn every_form_of_the_list_gives_the_same_namespaces() {
        let expected = EppNamespaces {
            objects: HashSet::from(["urn:a".to_owned()]),
            extensions: HashSet::from(["http://b.example/b".to_owned()]),
            date: None,
        };
        let json = r#"{"uris":{"extensions":[{"uri":"http:\/\/b.example\/b"}],
            "objects":[{"uri":"urn:a"}]}}"#;
        for text in [
            YAML.to_owned(),
            json.to_owned(),
            json.replace("    ", "\t"),
            json.replacen('{', r#"{"note":"\ud83d\ude00","#, 1),
            format!("---\n{YAML}"),
            format!("```yaml\n{YAML}```\n"),
            format!("description: |\n  uri: urn:prose\n{YAML}"),
            YAML.replace("urn:a", "'urn:a' # a comment"),
            YAML.replace(": urn", ":\u{a0}urn"),
            YAML.replace("  ", "\t"),
            YAML.replace("    - name", "\t- name"),
        ] {
            assert_eq!(
                EppNamespaces::parse(&text).as_ref(),
                Ok(&expected),
                "{text}"
            );
        }
    }

    #[test]
    #[ignore = "needs ../shared"]
    fn the_built_in_list_is_icanns() {
        let shared = std::env::var("RDECHECK_SHARED").expect("RDECHECK_SHARED names the folder");
        let path = Path::new(&shared).join("specs/rst-v2/epp-extensions.yaml");
        let mut ours = EppNamespaces::load(None).unwrap();
        let date_line = format!("last-updated: {}", ours.date.take().unwrap());
        assert!(userfile::text(&path).unwrap().contains(&date_line));
        assert_eq!(ours, EppNamespaces::load(Some(&path)).unwrap());
    }

    #[test]
    fn a_syntax_error_is_refused_by_line() {
        let cause = EppNamespaces::parse(&YAML.replace("urn:a", "a: b")).unwrap_err();
        assert!(cause.contains("line 4"), "{cause}");
    }
}
