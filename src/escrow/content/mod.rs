//! Reads a deposit's XML and checks it against the profile.

mod manifest;

use std::io::{self, BufRead};
use std::ops::ControlFlow;

pub(crate) use manifest::Manifest;

use super::name::FileName;
use super::setup::Setup;
use crate::report::catalogue::content::*;
use crate::report::{Detail, Findings};
use crate::words::clip;
use crate::xml::{self, Element, FaultKind, Piece};

pub(crate) struct Content<'a> {
    setup: &'a Setup,
    name: FileName,
    manifest: Manifest,
    findings: Findings,
}

impl<'a> Content<'a> {
    pub fn new(name: FileName, setup: &'a Setup) -> Self {
        Self { setup, name, manifest: Manifest::default(), findings: Findings::new(setup.max_findings) }
    }

    pub fn read_xml(&mut self, file: &str, data: &mut dyn BufRead) -> io::Result<()> {
        let setup = self.setup;
        file.clone_into(&mut self.manifest.file);
        let reading = xml::read(data, &setup.schema, &setup.limits, &mut |piece| self.take(piece))?;
        (self.manifest.complete, self.manifest.encoding) = (reading.complete, reading.encoding);
        Ok(())
    }

    pub fn finish(mut self) -> (Manifest, Findings) {
        self.manifest.check(&self.name, &self.setup.schema, &mut self.findings);
        (self.manifest, self.findings)
    }

    fn take(&mut self, piece: Piece<'_>) -> ControlFlow<()> {
        if let Some(element) = piece.element
            && let Err(detail) = self.manifest.take(piece.depth, element)
        {
            self.findings.add(&NOT_A_DEPOSIT, detail);
            return ControlFlow::Break(());
        }
        for fault in piece.faults {
            let rule = match fault.kind {
                FaultKind::Invalid => &SCHEMA_VIOLATION,
                FaultKind::Foreign => &UNAPPROVED_EXTENSION,
                FaultKind::Malformed => &XML_MALFORMED,
                FaultKind::Doctype => &XML_DOCTYPE,
                FaultKind::Limit => &CONTENT_LIMIT,
            };
            let object = || piece.element.filter(|_| piece.depth > 1).and_then(label);
            self.findings.add_with(rule, || {
                Detail::new(&fault.message).file(&self.manifest.file).line(fault.line).object(object())
            });
        }
        if let Some(element) =
            piece.element.filter(|element| piece.depth > 1 && element.namespace().contains(":csv"))
        {
            self.findings
                .add(&SCHEMA_VIOLATION, Detail::new("the CSV model is not checked").line(element.line()));
        }
        ControlFlow::Continue(())
    }
}

/// What to call an object in a finding, such as `domain one.example`.
fn label(element: Element<'_>) -> Option<String> {
    let name = ["id", "name", "aName", "roid"]
        .into_iter()
        .find_map(|key| element.child(key))
        .map(|key| key.text().into());
    Some(format!("{} {}", element.local(), clip(&name.or(element.attribute("id"))?)))
}
