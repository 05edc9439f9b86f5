//! Writes a deposit in the XML model or in the CSV model.

mod csv;
mod xml;

use std::fs;
use std::path::{Path, PathBuf};

use self::csv::{csv_table, deletion_table, tables};
use self::xml::{xml_delete, xml_object};
use super::model::{KINDS, Kind, Object};

const IETF: &str = "urn:ietf:params:xml:ns:";
const DATE: &str = "2025-01-01T00:00:00Z";
const URL: &str = "https://nic.example/idn";

/// The model in which a deposit is written.
#[derive(Debug, Clone, Copy)]
pub enum Model {
    Xml { deletes_hosts_by_name: bool },
    Csv,
}

/// What a deposit says, apart from the model in which it is written.
pub struct Deposit {
    /// `FULL`, `DIFF` or `INCR`.
    pub deposit_type: &'static str,
    /// The day of January 2026, which is also the id.
    pub day: usize,
    pub counts: [usize; 6],
    pub deletes: Vec<Object>,
    pub contents: Vec<Object>,
}

impl Deposit {
    /// Writes the deposit to a new folder in `root`, and gives the path of its XML file.
    pub fn write(&self, model: Model, root: &Path) -> PathBuf {
        let deposit_type = self.deposit_type;
        let day = self.day;
        let folder = tempfile::tempdir_in(root).unwrap().keep();
        let mut menu = String::new();
        let mut counts = String::new();
        let mut deletes = String::new();
        let mut contents = String::new();
        let mut prefixes = String::new();
        for (kind, count) in KINDS.into_iter().zip(self.counts) {
            let gone = of_kind(&self.deletes, kind);
            let new = of_kind(&self.contents, kind);
            let name = ["Domain", "Host", "Contact", "Registrar", "IDN", "NNDN"][kind as usize];
            let uri = format!(
                "{IETF}{}{name}-1.0",
                if let Model::Csv = model { "csv" } else { "rde" }
            );
            prefixes += &format!(" xmlns:csv{name}='{IETF}csv{name}-1.0'");
            menu += &format!("<objURI>{uri}</objURI>");
            counts += &format!("<count uri='{uri}'>{count}</count>");
            match model {
                Model::Xml {
                    deletes_hosts_by_name,
                } => {
                    deletes.extend(
                        gone.iter()
                            .map(|object| xml_delete(object, &uri, deletes_hosts_by_name)),
                    );
                    contents.extend(new.iter().map(|object| xml_object(object, &uri)));
                }
                Model::Csv => {
                    let gone = csv_table(&deletion_table(kind), &gone, &folder, "gone-");
                    deletes += &format!("<csv{name}:deletes>{gone}</csv{name}:deletes>\n");
                    let new: String = tables(kind)
                        .iter()
                        .map(|table| csv_table(table, &new, &folder, ""))
                        .collect();
                    contents += &format!("<csv{name}:contents>{new}</csv{name}:contents>\n");
                }
            }
        }
        let is_full = deposit_type == "FULL";
        let word = if is_full { "full" } else { "diff" };
        let previous = if is_full {
            String::new()
        } else {
            format!(" prevId='{}'", day - 1)
        };
        let deletes = if is_full {
            String::new()
        } else {
            format!("<deletes>{deletes}</deletes>")
        };
        let path = folder.join(format!("example_2026-01-{day:02}_{word}_S1_R0.xml"));
        let xml = format!(
            "<deposit type='{deposit_type}' id='{day}'{previous} xmlns='{IETF}rde-1.0'
             xmlns:rdeCsv='{IETF}rdeCsv-1.0' xmlns:d='{IETF}domain-1.0'
             xmlns:c='{IETF}contact-1.0'{prefixes}>
             <watermark>2026-01-{day:02}T00:00:00Z</watermark><rdeMenu><version>1.0</version>{menu}</rdeMenu>
             {deletes}<contents><header xmlns='{IETF}rdeHeader-1.0'><tld>example</tld>{counts}</header>
             {contents}</contents></deposit>"
        );
        fs::write(&path, xml).unwrap();
        path
    }
}

fn of_kind(objects: &[Object], kind: Kind) -> Vec<&Object> {
    objects
        .iter()
        .filter(|object| object.kind == kind)
        .collect()
}
