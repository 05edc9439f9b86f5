//! Reads schema files from a user's folder, with the files that they include.

use std::path::{Path, PathBuf};

use roxmltree::{Document, Node, ParsingOptions};

use crate::support::userfile;
use crate::xml::XSD;
use crate::{Error, ErrorKind};

/// One schema file.
pub(super) struct Source {
    pub path: PathBuf,
    pub text: String,
    /// For an included file that names no namespace, that of the file that includes it.
    pub namespace: String,
    /// Whether another file includes it.
    pub is_included: bool,
}

impl Source {
    pub fn new(path: PathBuf, text: String) -> Result<Self, Error> {
        let mut source = Self {
            path,
            text,
            namespace: String::new(),
            is_included: false,
        };
        let namespace = source
            .parse()?
            .root_element()
            .attribute("targetNamespace")
            .map(str::to_owned);
        source.namespace = namespace.unwrap_or_default();
        Ok(source)
    }

    pub fn parse(&self) -> Result<Document<'_>, Error> {
        let options = ParsingOptions {
            allow_dtd: true,
            ..ParsingOptions::default()
        };
        let document = Document::parse_with_options(&self.text, options)
            .map_err(|error| Error::file(&self.path, format!("not well-formed XML: {error}")))?;
        if !document.root_element().has_tag_name((XSD, "schema")) {
            return Err(Error::file(&self.path, "not an XML Schema"));
        }
        Ok(document)
    }

    /// The file that an `include` or `redefine` in this one names.
    pub fn included_path(&self, node: Node<'_, '_>) -> Option<PathBuf> {
        let location = node
            .attribute("schemaLocation")
            .filter(|_| matches!(node.tag_name().name(), "include" | "redefine"))?;
        let path = self.path.with_file_name(location.trim());
        Some(path.canonicalize().unwrap_or(path))
    }

    fn read(path: PathBuf) -> Result<Self, Error> {
        let text = without_declaration(&userfile::text(&path)?);
        Self::new(path, text)
    }

    /// Whether it does more than import other schemas.
    fn declares_anything(&self) -> Result<bool, Error> {
        let document = self.parse()?;
        let mut elements = document.root_element().children().filter(Node::is_element);
        Ok(elements.any(|node| !matches!(node.tag_name().name(), "import" | "annotation")))
    }

    fn included_paths(&self) -> Result<Vec<PathBuf>, Error> {
        let document = self.parse()?;
        let children = document.root_element().children();
        Ok(children
            .filter_map(|node| self.included_path(node))
            .collect())
    }
}

/// The index of the source with this path.
pub(super) fn position(sources: &[Source], path: &Path) -> Option<usize> {
    sources.iter().position(|source| source.path == path)
}

/// The schemas in and below a folder, and then any others that they include.
pub(super) fn read_folder(folder: &Path) -> Result<Vec<Source>, Error> {
    let mut sources = Vec::new();
    for entry in walkdir::WalkDir::new(folder).sort_by_file_name() {
        let entry = entry.map_err(|error| Error::new(ErrorKind::File, error.to_string()))?;
        let path = entry.path();
        if !is_schema_file(path) {
            continue;
        }
        let canonical = path
            .canonicalize()
            .map_err(|error| Error::file(path, error))?;
        let source = Source::read(canonical)?;
        // A file that only imports the others approves no namespace of its own.
        if source.declares_anything()? {
            sources.push(source);
        }
    }
    if sources.is_empty() {
        return Err(Error::file(folder, "no schema (.xsd) found here"));
    }
    follow_includes(&mut sources)?;
    check_namespaces_differ(&sources)?;
    Ok(sources)
}

fn is_schema_file(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default();
    let is_hidden = name.as_encoded_bytes().starts_with(b".");
    let extension = path.extension().unwrap_or_default();
    !is_hidden && extension.eq_ignore_ascii_case("xsd")
}

/// That one source includes another, by their indexes.
struct Inclusion {
    outer: usize,
    inner: usize,
}

/// Marks the sources that others include, and reads those that are not among them yet.
fn follow_includes(sources: &mut Vec<Source>) -> Result<(), Error> {
    let mut inclusions = Vec::new();
    let mut outer = 0;
    while outer < sources.len() {
        let namespace = sources[outer].namespace.clone();
        for path in sources[outer].included_paths()? {
            let inner = position(sources, &path).unwrap_or(sources.len());
            if inner == sources.len() {
                sources.push(Source::read(path)?);
            }
            // Of files that include each other, one must stay to stand for them all.
            if !reaches(&inclusions, inner, outer) {
                sources[inner].is_included = true;
                inclusions.push(Inclusion { outer, inner });
            }
            if sources[inner].namespace.is_empty() {
                sources[inner].namespace.clone_from(&namespace);
            }
        }
        outer += 1;
    }
    Ok(())
}

/// Whether a chain of includes, among which there is no cycle, leads from one source to another.
fn reaches(inclusions: &[Inclusion], from: usize, to: usize) -> bool {
    let leads_there =
        |inclusion: &Inclusion| inclusion.outer == from && reaches(inclusions, inclusion.inner, to);
    from == to || inclusions.iter().any(leads_there)
}

/// Two files may define one namespace only if one includes the other.
fn check_namespaces_differ(sources: &[Source]) -> Result<(), Error> {
    let mut earlier: Vec<&Source> = Vec::new();
    for source in sources.iter().filter(|source| !source.is_included) {
        if let Some(other) = earlier
            .iter()
            .find(|other| other.namespace == source.namespace)
        {
            let message = format!(
                "defines {}, which {} also defines",
                source.namespace,
                other.path.display()
            );
            return Err(Error::file(&source.path, message));
        }
        earlier.push(source);
    }
    Ok(())
}

/// Removes the XML declaration, since the text is UTF-8 by now whatever that says. The lines keep
/// their numbers.
fn without_declaration(text: &str) -> String {
    if text.trim_start().starts_with("<?xml")
        && let Some((declaration, rest)) = text.split_once("?>")
    {
        return "\n".repeat(declaration.matches('\n').count()) + rest;
    }
    text.to_owned()
}
