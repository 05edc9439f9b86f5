//! Reads a frame's XML, checks it against the RFCs' schemas, and finds the parts of a response.

use std::ops::ControlFlow;
use std::sync::LazyLock;

use super::{EPP, Node, ResultCode};
use crate::support::limits::Limits;
use crate::support::words::{clip, quote};
use crate::xml::{self, EPP_SCHEMAS, FaultKind, Schema};

static SCHEMA: LazyLock<Schema> =
    LazyLock::new(|| Schema::load(EPP_SCHEMAS, None).expect("the bundled schemas compile"));

/// A well-formed document.
pub(crate) struct Parsed {
    pub root: Node,
    /// How it breaks the schemas. An extension that has no schema here breaks none.
    pub violations: Vec<String>,
    /// The namespaces of its extensions and data that have no schema here.
    pub unvalidated: Vec<String>,
}

/// The error says why the bytes are not well-formed XML.
pub(crate) fn parse(bytes: &[u8], limits: &Limits) -> Result<Parsed, String> {
    parse_with(bytes, None, limits)
}

/// Like `parse`, but with `schema` in place of the RFCs' schemas, if there is one.
pub(crate) fn parse_with(
    bytes: &[u8],
    schema: Option<&Schema>,
    limits: &Limits,
) -> Result<Parsed, String> {
    let schema = schema.unwrap_or_else(|| &SCHEMA);
    let mut root = Node::default();
    let mut violations = Vec::new();
    let mut fatal = None;
    let mut bytes = without_final_nul(bytes);
    let read = xml::read(&mut bytes, schema, limits, &mut |piece| {
        for fault in piece.faults {
            let words = format!("line {}: {}", fault.line, fault.message);
            match fault.kind {
                FaultKind::Invalid => violations.push(words),
                FaultKind::Foreign | FaultKind::Unverifiable => {}
                FaultKind::Malformed | FaultKind::Doctype | FaultKind::Limit => fatal = Some(words),
            }
        }
        // The reader gives the two outer levels without their children, which follow one by one.
        if let Some(node) = piece.element.map(Node::read) {
            if piece.depth == 0 {
                root = node;
            } else if piece.depth == 1 {
                root.children.push(node);
            } else if let Some(parent) = root.children.last_mut() {
                parent.children.push(node);
            }
        }
        ControlFlow::Continue(())
    });
    read.map_err(|error| error.to_string())?;
    if let Some(reason) = fatal {
        return Err(reason);
    }
    let unvalidated = (root.children.iter())
        .flat_map(|message| message.all("resData").chain(message.all("extension")))
        .flat_map(|part| &part.children)
        .filter(|element| !schema.covers(&element.namespace))
        .map(|element| element.namespace.clone())
        .collect();
    Ok(Parsed {
        root,
        violations,
        unvalidated,
    })
}

/// Some servers end a frame with NUL, as C ends a string. In UTF-16, which has NULs all over, a
/// final one is half of a character and stays.
fn without_final_nul(bytes: &[u8]) -> &[u8] {
    match bytes {
        [text @ .., 0] if matches!(text.last(), Some(b'>' | b'\n')) && !text.contains(&0) => text,
        _ => bytes,
    }
}

impl Parsed {
    /// The child of `epp`: a greeting, hello, command or response.
    pub fn message(&self) -> Result<&Node, String> {
        if !self.root.is(EPP, "epp") {
            return Err(format!(
                "the root element is not <epp> in {EPP}, but <{}> in {}",
                clip(&self.root.local),
                quote(&self.root.namespace)
            ));
        }
        match self.root.children.first() {
            Some(message) if message.namespace == EPP => Ok(message),
            _ => Err("<epp> holds no message".to_owned()),
        }
    }
}

/// A frame around a message.
pub(crate) fn document(message: Node) -> String {
    Node::new("epp").with(message).document()
}

/// What every response has. The data of one command is read by its type in `commands`.
#[derive(Debug, Clone)]
pub(crate) struct Response {
    /// The code that decides: the first error, or else the first code.
    pub code: ResultCode,
    pub node: Node,
}

impl Response {
    pub fn read(message: &Node) -> Result<Self, String> {
        if message.local != "response" {
            return Err(format!(
                "it is a <{}>, not a response",
                clip(&message.local)
            ));
        }
        // RFC 5730 §2.6: a success has one result, so an error among several means a failure.
        let code = codes(message)
            .find(|code| !code.is_success())
            .or(codes(message).next());
        Ok(Self {
            code: code.ok_or("the response has no result code")?,
            node: message.clone(),
        })
    }

    pub fn is_success(&self) -> bool {
        self.code.is_success()
    }

    /// The code of each result.
    pub fn codes(&self) -> Vec<ResultCode> {
        codes(&self.node).collect()
    }

    /// Whether a success stands beside another result, which RFC 5730 §2.6 forbids.
    pub fn has_surplus_result(&self) -> bool {
        let codes = self.codes();
        codes.len() > 1 && codes.iter().any(|code| code.is_success())
    }

    /// The server's own words: each result's message, reasons and values.
    pub fn reason(&self) -> String {
        let mut texts = Vec::new();
        for result in self.node.all("result") {
            collect_texts(result, &mut texts);
        }
        texts.join("; ")
    }

    /// The `clTRID` that it repeats.
    pub fn client_transaction_id(&self) -> Option<&str> {
        self.node.value("trID/clTRID")
    }

    /// The elements inside `resData`.
    pub fn result_data(&self) -> impl Iterator<Item = &Node> {
        self.node.all("resData").flat_map(|data| &data.children)
    }

    /// `resData` and `extension`: what two servers must agree on.
    pub fn data(&self) -> Node {
        Node::new("response").with_all(
            ["resData", "extension"]
                .into_iter()
                .filter_map(|local| self.node.at(local).cloned()),
        )
    }
}

/// Collects the texts in and below `node`, but for passwords.
fn collect_texts<'a>(node: &'a Node, texts: &mut Vec<&'a str>) {
    if super::mask::is_secret(node) {
        return;
    }
    if !node.text.is_empty() {
        texts.push(&node.text);
    }
    for child in &node.children {
        collect_texts(child, texts);
    }
}

fn codes(response: &Node) -> impl Iterator<Item = ResultCode> {
    response
        .all("result")
        .filter_map(|result| result.get("code")?.parse().ok())
}

/// The URIs under `svcMenu` or `svcs`. One registry writes a schema's file name after each.
pub(crate) fn service_uris(menu: &Node) -> impl Iterator<Item = &str> {
    object_uris(menu).chain(extension_uris(menu))
}

pub(super) fn object_uris(menu: &Node) -> impl Iterator<Item = &str> {
    menu.all("objURI").filter_map(first_word)
}

pub(super) fn extension_uris(menu: &Node) -> impl Iterator<Item = &str> {
    menu.all("svcExtension")
        .flat_map(|extensions| extensions.all("extURI"))
        .filter_map(first_word)
}

fn first_word(node: &Node) -> Option<&str> {
    node.text.split(' ').next()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::epp::protocol::fields;

    fn read(xml: &[u8]) -> Result<(String, Vec<String>), String> {
        let parsed = parse(xml, &Limits::default())?;
        let message = parsed.message()?;
        let kind = if message.local == "greeting" {
            "greeting".to_owned()
        } else {
            Response::read(message)?.code.to_string()
        };
        Ok((kind, parsed.violations))
    }

    #[test]
    fn prefixes_mean_nothing_and_unknown_extensions_are_no_fault() {
        let xml = format!(
            "<domain:epp xmlns:domain='{EPP}'><domain:response><domain:result code='1000'><domain:msg>ok</domain:msg></domain:result>\
             <domain:extension><x xmlns='urn:example:x'><y/></x><r:infData xmlns:r='urn:ietf:params:xml:ns:rgp-1.0'>\
             <r:rgpStatus s='STATUS'/></r:infData></domain:extension><domain:trID><domain:svTRID>abc</domain:svTRID></domain:trID>\
             </domain:response></domain:epp>"
        );
        assert_eq!(
            read(xml.replace("STATUS", "addPeriod").as_bytes()),
            Ok(("1000".to_owned(), Vec::new()))
        );
        let (_, violations) = read(xml.as_bytes()).unwrap();
        assert!(
            violations.len() == 1 && violations[0].contains("\"STATUS\""),
            "{violations:?}"
        );
        assert!(
            read(xml.replace(EPP, "urn:example:epp").as_bytes())
                .unwrap_err()
                .contains("not <epp>")
        );
        assert!(
            read(format!("<!DOCTYPE x>{xml}").as_bytes())
                .unwrap_err()
                .contains("DOCTYPE")
        );
    }

    #[test]
    #[ignore = "needs ../shared"]
    fn every_sample_frame_is_read_as_its_name_says_or_refused() {
        let folder = std::env::var("RDECHECK_SHARED").expect("RDECHECK_SHARED names the folder")
            + "/samples/epp-frames";
        let files: Vec<_> = walkdir::WalkDir::new(folder)
            .into_iter()
            .map(Result::unwrap)
            .filter(|entry| entry.file_type().is_file())
            .collect();
        assert!(files.len() >= 30);
        for file in files {
            let bytes = std::fs::read(file.path()).unwrap();
            let stem = file.path().file_stem().unwrap().to_str().unwrap();
            match (stem.rsplit('-').next().unwrap(), read(&bytes)) {
                ("MALFORMED", Err(reason)) => {
                    assert!(reason.contains("prefix xsi is not declared"), "{reason}")
                }
                ("NORESULT", Err(reason)) => assert!(reason.contains("no result code"), "{reason}"),
                // The .ee registry has a namespace of its own in place of EPP's.
                (_, Err(reason)) if file.path().parent().unwrap().ends_with("internetee") => {
                    assert!(reason.contains("epp-ee-1.0.xsd"), "{reason}")
                }
                (expected, outcome) => {
                    assert_eq!(
                        outcome.map(|(kind, _)| kind).as_deref(),
                        Ok(expected),
                        "{stem}"
                    );
                    // Every value that an independent parser sees is among our fields.
                    let root = parse(&bytes, &Limits::default()).unwrap().root;
                    let ours: Vec<String> = fields::flatten(&root)
                        .into_iter()
                        .map(|(_, value)| value)
                        .collect();
                    let document =
                        roxmltree::Document::parse(std::str::from_utf8(&bytes).unwrap()).unwrap();
                    for leaf in document
                        .descendants()
                        .filter(|node| node.is_element() && node.children().count() == 1)
                    {
                        let text = xml::collapse(leaf.text().unwrap_or_default()).into_owned();
                        assert!(text.is_empty() || ours.contains(&text), "{stem}: {text}");
                    }
                }
            }
        }
    }
}
