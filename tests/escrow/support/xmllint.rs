//! Validates with xmllint the XML that the binary writes.

use std::fs;

use crate::kit::Desk;

/// Validates against the bundled schemas, which a check of their own holds equal to the published
/// ones.
pub fn assert_valid(desk: &Desk, file: &str) {
    let mut imports = String::new();
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/schemas")).unwrap() {
        let entry = entry.unwrap();
        let file_name = entry.file_name().into_string().unwrap();
        let Some(name) = file_name.strip_suffix(".xsd") else {
            continue;
        };
        desk.write(&format!("xsd/{name}.xsd"), fs::read(entry.path()).unwrap());
        imports += &format!(
            "<import namespace='urn:ietf:params:xml:ns:{name}' schemaLocation='{name}.xsd'/>"
        );
    }
    let driver = format!(
        "<schema xmlns='http://www.w3.org/2001/XMLSchema' targetNamespace='urn:all'>{imports}</schema>"
    );
    desk.write("xsd/all.xsd", driver);
    desk.tool(
        "xmllint",
        &format!("--noout --nonet --schema xsd/all.xsd {file}"),
    );
}
