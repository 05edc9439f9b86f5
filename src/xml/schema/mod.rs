//! Assembles a set of schemas by namespace, and compiles it.

mod source;

use std::collections::{BTreeSet, HashSet};
use std::ops::Range;
use std::path::{Path, PathBuf};

use roxmltree::Document;

use self::source::Source;
use super::bundled::Bundled;
use super::fast::Checker;
use super::libxml2::{Compiled, LibxmlError, SchemaText};
use super::model::{Model, SchemaFile};
use super::{XSD, base64, escape};
use crate::{Error, ErrorKind};

/// The namespace of our own element `value`. It is of any type, so that with `xsi:type` a validator
/// can be given any type to check.
pub(super) const VALUE_NAMESPACE: &str = "urn:rdecheck:value";

/// A compiled set of schemas, and what we know of their declarations.
#[derive(Debug)]
pub(crate) struct Schema {
    pub(super) compiled: Compiled,
    pub(super) model: Model,
    /// The fast path, if it is wanted.
    pub(super) fast: Option<Checker>,
    namespaces: BTreeSet<String>,
    /// The local names of the elements that substitute for another, as every record does.
    substitutes: HashSet<Box<[u8]>>,
}

/// A replacement for part of a schema's text.
pub(super) struct Edit {
    pub range: Range<usize>,
    pub text: String,
}

impl Schema {
    /// Compiles `bundled`, where each `.xsd` file of `folder` replaces the one of its
    /// namespace or adds a namespace.
    pub fn load(bundled: &[Bundled], folder: Option<&Path>) -> Result<Self, Error> {
        let mut sources = match folder {
            Some(folder) => source::read_folder(folder)?,
            None => Vec::new(),
        };
        for (name, text) in bundled {
            let source = Source::new(PathBuf::from(name), (*text).to_owned())?;
            if sources
                .iter()
                .all(|given| given.namespace != source.namespace)
            {
                sources.push(source);
            }
        }
        let documents: Vec<Document> = sources
            .iter()
            .map(Source::parse)
            .collect::<Result<_, _>>()?;
        let mut texts = Vec::new();
        let mut files = Vec::new();
        for (index, document) in documents.iter().enumerate() {
            texts.push(SchemaText {
                location: location(index),
                text: rewrite(&sources, index, document),
            });
            files.push(SchemaFile {
                root: document.root_element(),
                namespace: &sources[index].namespace,
            });
        }
        let compiled =
            Compiled::new(&driver(&sources), texts).map_err(|errors| explain(&errors, &sources))?;
        let model = Model::read(&files);
        let substitutes = model
            .elements
            .iter()
            .filter(|element| element.head.is_some());
        let substitutes = substitutes
            .map(|element| model.names.get(element.name).local.as_bytes().into())
            .collect();
        Ok(Self {
            compiled,
            model,
            substitutes,
            fast: None,
            namespaces: sources
                .iter()
                .map(|source| source.namespace.clone())
                .collect(),
        })
    }

    /// With `wanted`, what is certainly valid is no longer shown to libxml2.
    pub fn with_fast_path(self, wanted: bool) -> Self {
        Self {
            fast: wanted.then(|| Checker::compile(&self.model)),
            ..self
        }
    }

    pub fn has_fast_path(&self) -> bool {
        self.fast.is_some()
    }

    /// Whether a record may have this local name.
    pub(super) fn may_name_record(&self, local: &[u8]) -> bool {
        self.substitutes.contains(local)
    }

    /// Whether one of the schemas defines this namespace.
    pub fn covers(&self, namespace: &str) -> bool {
        self.namespaces.contains(namespace)
    }
}

/// The location under which libxml2 knows the source of this index.
fn location(index: usize) -> String {
    format!("rdecheck:/{index}")
}

/// The schema that imports all the others, and declares our element `value`.
fn driver(sources: &[Source]) -> String {
    let mut driver = format!("<schema xmlns=\"{XSD}\" targetNamespace=\"{VALUE_NAMESPACE}\">");
    for (index, source) in sources.iter().enumerate() {
        if source.is_included {
            continue;
        }
        let namespace = match source.namespace.as_str() {
            "" => String::new(),
            namespace => format!("namespace=\"{}\"", escape(namespace)),
        };
        let location = location(index);
        driver += &format!("<import {namespace} schemaLocation=\"{location}\"/>");
    }
    driver + "<element name=\"value\"/></schema>"
}

/// The text of one source as libxml2 gets it: imports are left to resolve by namespace, includes
/// point at our copies, and Base64 is strict.
fn rewrite(sources: &[Source], index: usize, document: &Document<'_>) -> String {
    let source = &sources[index];
    let mut edits = base64::stricter(document, &source.namespace, index);
    for node in document.root_element().children() {
        let Some(attribute) = node.attribute_node("schemaLocation") else {
            continue;
        };
        let included = source
            .included_path(node)
            .and_then(|path| source::position(sources, &path));
        let text = match included {
            Some(included) => format!("schemaLocation=\"{}\"", location(included)),
            None => String::new(),
        };
        edits.push(Edit {
            range: attribute.range(),
            text,
        });
    }
    // The last edit is made first, so that the ranges of the others stay true.
    edits.sort_by_key(|edit| edit.range.start);
    let mut text = source.text.clone();
    for edit in edits.into_iter().rev() {
        text.replace_range(edit.range, &edit.text);
    }
    text
}

/// Our error for schemas that do not compile, from the first of libxml2's.
fn explain(errors: &[LibxmlError], sources: &[Source]) -> Error {
    let Some(LibxmlError {
        file,
        line,
        message,
        ..
    }) = errors.first()
    else {
        return Error::new(ErrorKind::File, "the schemas do not compile");
    };
    match (0..sources.len()).find(|index| location(*index) == *file) {
        Some(index) => Error::file(
            &sources[index].path,
            format!("line {line}: not a usable schema: {message}"),
        ),
        None => Error::new(
            ErrorKind::File,
            format!("the schemas do not compile: {message}"),
        ),
    }
}
