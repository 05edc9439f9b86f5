//! Assembles a set of schemas by namespace, and compiles it.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

use roxmltree::{Document, Node, ParsingOptions};

use super::XSD;
use super::bundled::Bundled;
use super::fast::Checker;
use super::libxml2::{Compiled, Complaint};
use super::model::Model;
use crate::support::userfile;
use crate::{Error, ErrorKind};

/// The namespace of an element `value` of any type, through which `xsi:type` reaches every type.
pub(super) const OWN: &str = "urn:rdecheck:value";

/// A compiled set of schemas, and what we know of their declarations.
#[derive(Debug)]
pub(crate) struct Schema {
    pub(super) compiled: Compiled,
    pub(super) model: Model,
    pub(super) fast: Option<Checker>,
    namespaces: BTreeSet<String>,
}

/// One schema file.
struct Source {
    path: PathBuf,
    text: String,
    /// For an included file that names no namespace, that of the file that includes it.
    namespace: String,
    /// Whether another file includes it.
    included: bool,
}

impl Schema {
    /// Compiles `bundled`, where each `.xsd` file of `folder` replaces the one of its
    /// namespace or adds a namespace.
    pub fn load(bundled: &[Bundled], folder: Option<&Path>) -> Result<Self, Error> {
        let mut sources = folder.map(read_folder).transpose()?.unwrap_or_default();
        for (name, text) in bundled {
            let source = Source::new(PathBuf::from(name), (*text).to_owned())?;
            if sources
                .iter()
                .all(|given| given.namespace != source.namespace)
            {
                sources.push(source);
            }
        }
        let documents = sources
            .iter()
            .map(Source::parse)
            .collect::<Result<Vec<_>, _>>()?;
        let namespaces: BTreeSet<String> = sources
            .iter()
            .map(|source| source.namespace.clone())
            .collect();

        let mut driver = format!("<schema xmlns=\"{XSD}\" targetNamespace=\"{OWN}\">");
        let mut texts: Vec<(String, String)> = Vec::new();
        for (index, (source, document)) in sources.iter().zip(&documents).enumerate() {
            if !source.included {
                let namespace = super::tag::escape(&source.namespace);
                let namespace = if namespace.is_empty() {
                    namespace
                } else {
                    format!("namespace=\"{namespace}\"")
                };
                driver += &format!(
                    "<import {namespace} schemaLocation=\"{}\"/>",
                    location(index)
                );
            }
            texts.push((location(index), rewrite(source, index, document, &sources)));
        }
        driver += "<element name=\"value\"/></schema>";

        let compiled =
            Compiled::new(&driver, texts).map_err(|complaints| explain(&complaints, &sources))?;
        let roots = documents
            .iter()
            .zip(&sources)
            .map(|(document, source)| (document.root_element(), &*source.namespace));
        Ok(Self {
            compiled,
            model: Model::read(&roots.collect::<Vec<_>>()),
            fast: None,
            namespaces,
        })
    }

    /// With `wanted`, what is certainly valid is no longer shown to libxml2.
    pub fn with_fast_path(self, wanted: bool) -> Self {
        Self {
            fast: wanted.then(|| Checker::compile(&self.model)),
            ..self
        }
    }

    /// Whether one of the schemas defines this namespace.
    pub fn covers(&self, namespace: &str) -> bool {
        self.namespaces.contains(namespace)
    }
}

impl Source {
    fn new(path: PathBuf, text: String) -> Result<Self, Error> {
        let mut source = Self {
            path,
            text,
            namespace: String::new(),
            included: false,
        };
        let namespace = source
            .parse()?
            .root_element()
            .attribute("targetNamespace")
            .map(str::to_owned);
        source.namespace = namespace.unwrap_or_default();
        Ok(source)
    }

    fn parse(&self) -> Result<Document<'_>, Error> {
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
    fn include(&self, node: Node<'_, '_>) -> Option<PathBuf> {
        let location = node
            .attribute("schemaLocation")
            .filter(|_| matches!(node.tag_name().name(), "include" | "redefine"))?;
        let path = self.path.with_file_name(location.trim());
        Some(path.canonicalize().unwrap_or(path))
    }
}

fn read_folder(folder: &Path) -> Result<Vec<Source>, Error> {
    let read =
        |path: PathBuf| Source::new(path.clone(), without_declaration(&userfile::text(&path)?));
    let mut sources: Vec<Source> = Vec::new();
    for entry in walkdir::WalkDir::new(folder).sort_by_file_name() {
        let path = entry
            .map_err(|error| Error::new(ErrorKind::File, error.to_string()))?
            .into_path();
        let hidden = path
            .file_name()
            .is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        if !hidden
            && path
                .extension()
                .is_some_and(|extension| extension.eq_ignore_ascii_case("xsd"))
        {
            let source = read(
                path.canonicalize()
                    .map_err(|error| Error::file(&path, error))?,
            )?;
            // A file that only imports the others approves no namespace of its own.
            let declares = |node: Node<'_, '_>| {
                node.is_element() && !matches!(node.tag_name().name(), "import" | "annotation")
            };
            if source.parse()?.root_element().children().any(declares) {
                sources.push(source);
            }
        }
    }
    if sources.is_empty() {
        return Err(Error::file(folder, "no schema (.xsd) found here"));
    }
    let (mut next, mut edges) = (0, Vec::new());
    while let Some(source) = sources.get(next) {
        let includes: Vec<PathBuf> = source
            .parse()?
            .root_element()
            .children()
            .filter_map(|node| source.include(node))
            .collect();
        let namespace = source.namespace.clone();
        for path in includes {
            let index = sources
                .iter()
                .position(|known| known.path == path)
                .unwrap_or(sources.len());
            if index == sources.len() {
                sources.push(read(path)?);
            }
            // Of files that include each other, one must stay to stand for them all.
            if !reaches(&edges, index, next) {
                sources[index].included = true;
                edges.push((next, index));
            }
            if sources[index].namespace.is_empty() {
                sources[index].namespace.clone_from(&namespace);
            }
        }
        next += 1;
    }
    for (index, source) in sources
        .iter()
        .enumerate()
        .filter(|(_, source)| !source.included)
    {
        if let Some(twin) = sources[..index]
            .iter()
            .find(|twin| !twin.included && twin.namespace == source.namespace)
        {
            return Err(Error::file(
                &source.path,
                format!(
                    "defines {}, as {} does",
                    source.namespace,
                    twin.path.display()
                ),
            ));
        }
    }
    Ok(sources)
}

/// Whether a chain of includes, among which there is no cycle, leads from one source to another.
fn reaches(edges: &[(usize, usize)], from: usize, to: usize) -> bool {
    from == to
        || edges
            .iter()
            .any(|(outer, inner)| *outer == from && reaches(edges, *inner, to))
}

/// The text is UTF-8 by now, whatever its XML declaration says. Its lines keep their numbers.
fn without_declaration(text: &str) -> String {
    match text
        .split_once("?>")
        .filter(|_| text.trim_start().starts_with("<?xml"))
    {
        Some((declaration, rest)) => "\n".repeat(declaration.matches('\n').count()) + rest,
        None => text.to_owned(),
    }
}

fn location(index: usize) -> String {
    format!("rdecheck:/{index}")
}

/// A schema's text with imports left to resolve by namespace, includes pointed at our copies,
/// and strict Base64.
fn rewrite(source: &Source, number: usize, document: &Document<'_>, sources: &[Source]) -> String {
    let mut edits: Vec<(Range<usize>, String)> =
        super::base64::stricter(document, &source.namespace, number);
    for node in document.root_element().children() {
        if let Some(attribute) = node.attribute_node("schemaLocation") {
            let index = source
                .include(node)
                .and_then(|path| sources.iter().position(|known| known.path == path));
            let replacement = index.map(|index| format!("schemaLocation=\"{}\"", location(index)));
            edits.push((attribute.range(), replacement.unwrap_or_default()));
        }
    }
    edits.sort_by_key(|(range, _)| range.start);
    let mut text = source.text.clone();
    for (range, replacement) in edits.into_iter().rev() {
        text.replace_range(range, &replacement);
    }
    text
}

fn explain(complaints: &[Complaint], sources: &[Source]) -> Error {
    let Some(first) = complaints.first() else {
        return Error::new(ErrorKind::File, "the schemas do not compile");
    };
    match (0..sources.len()).find(|index| location(*index) == first.file) {
        Some(index) => Error::file(
            &sources[index].path,
            format!(
                "line {}: not a usable schema: {}",
                first.line, first.message
            ),
        ),
        None => Error::new(
            ErrorKind::File,
            format!("the schemas do not compile: {}", first.message),
        ),
    }
}
