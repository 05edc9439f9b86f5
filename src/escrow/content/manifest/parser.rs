//! Fills a manifest from the pieces of a deposit's XML file.

use std::ops::ControlFlow;

use super::{Manifest, RDE, Section};
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::content::faults::CONTENT_LIMIT;
use crate::escrow::content::metadata::{
    EPP_PARAMS, EppParams, HEADER, Header, ListedUri, POLICY, Policy,
};
use crate::escrow::content::{Prefixes, located};
use crate::report::Reported::In;
use crate::report::{Findings, Rule, Severity};
use crate::support::limits::Limits;
use crate::support::words::{clip, size};
use crate::xml::{Element, Part, Piece, Schema, Source};

pub(crate) static RULES: &[&Rule] = &[&NOT_A_DEPOSIT];

static NOT_A_DEPOSIT: Rule = Rule {
    code: "RDE_SCHEMA_VALIDATION_ERROR",
    severity: Severity::Error,
    statement: "The root element is deposit, in the namespace urn:ietf:params:xml:ns:rde-1.0.",
    source: "RFC 8909 §5.1",
    remedy: "Check that this is the registry's deposit, in the format of RFC 8909.",
    cases: &[In(&pdt::CONTENT), In(&rst2::RDE_04)],
};

/// The depth of `deposit`.
const ROOT_DEPTH: usize = 0;
/// The depth of its children, such as `watermark` and `contents`.
const SECTION_DEPTH: usize = 1;

/// Where the reading of a deposit stands, and how much of it has been kept.
#[derive(Default)]
pub(crate) struct ManifestParser {
    section: Section,
    root_prefixes: Prefixes,
    section_prefixes: Prefixes,
    /// About how many bytes the manifest takes.
    size: u64,
}

impl ManifestParser {
    /// Notes what a piece says of the root, the watermark or the menu. It breaks, with a finding,
    /// if the document is no deposit at all.
    pub fn take(
        &mut self,
        piece: Piece<'_>,
        manifest: &mut Manifest,
        findings: &mut Findings,
    ) -> ControlFlow<()> {
        let Some(element) = piece.element else {
            return ControlFlow::Continue(());
        };
        match piece.depth {
            ROOT_DEPTH if element.is(RDE, "deposit") => {
                self.take_root(element, piece.source, manifest)
            }
            ROOT_DEPTH => {
                let detail = manifest.at(element.line(), wrong_root(element));
                let location = piece.source.of_element(element, Part::StartTag);
                findings.add(&NOT_A_DEPOSIT, located(detail, location));
                return ControlFlow::Break(());
            }
            SECTION_DEPTH => self.take_section(element, piece.source, manifest),
            _ if self.section == Section::Menu => self.take_menu_entry(element, manifest),
            _ => {}
        }
        ControlFlow::Continue(())
    }

    /// The element of the piece that was last taken, if it is a child of `contents` or `deletes`.
    pub fn object<'a>(&self, piece: Piece<'a>) -> Option<Element<'a>> {
        let holds_objects = matches!(self.section, Section::Contents | Section::Deletes);
        piece
            .element
            .filter(|_| holds_objects && piece.depth > SECTION_DEPTH)
    }

    pub(in crate::escrow::content) fn section(&self) -> Section {
        self.section
    }

    /// The prefixes in scope in the current section.
    pub fn prefixes(&self) -> &Prefixes {
        &self.section_prefixes
    }

    /// Keeps an object if it is a header, a policy or the EPP parameters, or substitutes for one.
    pub fn take_metadata(&mut self, object: Element<'_>, schema: &Schema, manifest: &mut Manifest) {
        for (namespace, _) in schema.lineage(object.namespace(), object.local()) {
            match namespace {
                HEADER => manifest.headers.push(Header::read(object)),
                POLICY => manifest
                    .policies
                    .push(Policy::read(object, self.prefixes())),
                EPP_PARAMS => manifest.epp_params.push(EppParams::read(object)),
                _ => continue,
            }
            self.add_to_size(object);
            return;
        }
    }

    /// Counts an element that the manifest has kept something of.
    pub fn add_to_size(&mut self, element: Element<'_>) {
        self.size += size_in_memory(element);
    }

    /// Breaks, with a finding at `element`, if the manifest has grown past its limit.
    pub fn check_size(
        &self,
        element: Element<'_>,
        limits: &Limits,
        manifest: &Manifest,
        findings: &mut Findings,
    ) -> ControlFlow<()> {
        if self.size <= limits.manifest_size {
            return ControlFlow::Continue(());
        }
        let message = format!(
            "the menu, headers, policies, EPP parameters and CSV definitions take more than {} \
             (limit manifest-size)",
            size(limits.manifest_size)
        );
        findings.add(&CONTENT_LIMIT, manifest.at(element.line(), message));
        ControlFlow::Break(())
    }

    fn take_root(&mut self, root: Element<'_>, source: Source<'_>, manifest: &mut Manifest) {
        let attribute = |name: &str| root.attribute(name).map(|value| clip(&value).into_owned());
        manifest.line = root.line();
        manifest.type_attribute = attribute("type");
        manifest.locations.type_attribute = source.of_element(root, Part::attribute("type"));
        manifest.id = attribute("id");
        manifest.prev_id = attribute("prevId");
        manifest.resend = attribute("resend")
            .and_then(|resend| resend.parse().ok())
            .unwrap_or(0);
        self.root_prefixes = Prefixes::default().within(root);
    }

    fn take_section(&mut self, element: Element<'_>, source: Source<'_>, manifest: &mut Manifest) {
        self.section = match (element.namespace(), element.local()) {
            (RDE, "rdeMenu") => Section::Menu,
            (RDE, "deletes") => Section::Deletes,
            (RDE, "contents") => Section::Contents,
            _ => Section::Other,
        };
        if self.section == Section::Deletes {
            manifest.deletes_line = Some(element.line());
            manifest.locations.deletes = source.of_element(element, Part::StartTag);
        }
        if element.is(RDE, "watermark") {
            manifest.watermark = Some(clip(element.text()).into_owned());
            manifest.watermark_line = element.line();
            manifest.locations.watermark = source.of_element(element, Part::Text);
        }
        self.section_prefixes = self.root_prefixes.within(element);
        // A policy holds on to the prefixes of its section.
        self.add_to_size(element);
    }

    fn take_menu_entry(&mut self, entry: Element<'_>, manifest: &mut Manifest) {
        if entry.is(RDE, "objURI") {
            manifest.menu.push(ListedUri::read(entry));
        }
        self.add_to_size(entry);
    }
}

fn wrong_root(root: Element<'_>) -> String {
    let local = clip(root.local());
    let namespace = match root.namespace() {
        "" => "no namespace".into(),
        namespace => clip(namespace),
    };
    format!("the root element is <{local}> in {namespace}, not <deposit> in {RDE}")
}

/// About as many bytes as it takes to keep all that an element says.
fn size_in_memory(element: Element<'_>) -> u64 {
    /// What an element, an attribute or a binding takes besides its text.
    const OVERHEAD: usize = 64;
    let mut own = OVERHEAD + element.local().len() + element.text().len();
    for (name, value) in element.attributes().chain(element.bindings()) {
        own += OVERHEAD + name.len() + value.len();
    }
    let children: u64 = element.children().map(size_in_memory).sum();
    own as u64 + children
}
