//! The CSV model (RFC 9022 §4.6), on changed copies of the sound deposit in `testdata/csv`.

mod bytes;
mod definitions;
mod deletes;
mod extensions;
mod files;
mod objects;
mod rows;
mod source;
mod xml_model;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::kit::{Desk, Outcome, edit, line_of, text};

const MANIFEST: &str = "example_2026-01-04_full_S1_R0.xml";

/// The files of a deposit, by name.
#[derive(Clone)]
struct Deposit {
    files: BTreeMap<String, Vec<u8>>,
}

/// The sound deposit of `testdata/csv`.
fn sound() -> Deposit {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("testdata/csv");
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap() {
        let entry = entry.unwrap();
        let name = entry.file_name().display().to_string();
        files.insert(name, fs::read(entry.path()).unwrap());
    }
    Deposit { files }
}

impl Deposit {
    fn text(&self, file: &str) -> String {
        text(&self.files[file])
    }

    /// Adds or replaces a file.
    fn put(mut self, file: &str, bytes: impl AsRef<[u8]>) -> Self {
        self.files.insert(file.to_owned(), bytes.as_ref().to_vec());
        self
    }

    fn without(mut self, file: &str) -> Self {
        self.files.remove(file).expect("the file is there");
        self
    }

    /// Replaces a file by what `change` makes of its text.
    fn change<T: AsRef<[u8]>>(self, file: &str, change: impl FnOnce(&str) -> T) -> Self {
        let changed = change(&self.text(file));
        self.put(file, changed)
    }

    /// Replaces the first `old` in a file.
    fn edit(self, file: &str, old: &str, new: &str) -> Self {
        self.change(file, |text| edit(text, old, new))
    }

    /// Replaces the first `old` in the manifest.
    fn manifest(self, old: &str, new: &str) -> Self {
        self.edit(MANIFEST, old, new)
    }

    /// Edits the manifest from the definition of `table` on.
    fn define(self, table: &str, old: &str, new: &str) -> Self {
        self.change(MANIFEST, |xml| {
            let (before, after) = xml.split_at(xml.find(&format!("name=\"{table}\"")).unwrap());
            format!("{before}{}", edit(after, old, new))
        })
    }

    /// Gives attributes to the element that names `file`.
    fn declare(self, file: &str, attributes: &str) -> Self {
        self.manifest(&format!(">{file}<"), &format!(" {attributes}>{file}<"))
    }

    /// Adds a last field to a table, with one value for all rows.
    fn column(self, table: &str, field: &str, value: &str) -> Self {
        self.define(
            table,
            "</rdeCsv:fields>",
            &format!("{field}</rdeCsv:fields>"),
        )
        .change(&format!("{table}.csv"), |rows| {
            rows.replace('\n', &format!(",{value}\n"))
        })
    }

    fn write(&self, desk: &Desk, folder: &str) {
        for (name, bytes) in &self.files {
            desk.write(&format!("{folder}/{name}"), bytes);
        }
    }

    /// Validates by the default suites.
    fn check(&self) -> Checked {
        self.check_on(&Desk::new(), "")
    }

    /// Writes the deposit to `in/`, and validates it with further options.
    fn check_on(&self, desk: &Desk, more: &str) -> Checked {
        self.write(desk, "in");
        self.run(desk, &format!("in/{MANIFEST} {more}"))
    }

    /// Validates what is on the desk already.
    fn run(&self, desk: &Desk, arguments: &str) -> Checked {
        let mut command = desk.rdecheck(&format!(
            "validate --format json --as-of 2026-01-06 {arguments}"
        ));
        Checked {
            outcome: Outcome::of(&mut command),
            manifest: self.text(MANIFEST),
        }
    }
}

/// The definition of a table whose rows are in `file`. Fields are parted by commas.
fn table(name: &str, fields: &str, file: &str) -> String {
    let fields: String = fields
        .split(", ")
        .map(|field| format!("<{field}/>"))
        .collect();
    format!(
        "<rdeCsv:csv name=\"{name}\"><rdeCsv:fields>{fields}</rdeCsv:fields>\
         <rdeCsv:files><rdeCsv:file>{file}</rdeCsv:file></rdeCsv:files></rdeCsv:csv>\n"
    )
}

/// The outcome of a run, with the manifest in which its lines are looked up.
struct Checked {
    outcome: Outcome,
    manifest: String,
}

impl Checked {
    #[track_caller]
    fn passes(&self) -> &Self {
        self.ends(0, &[])
    }

    #[track_caller]
    fn warns(&self, faults: &[&str]) -> &Self {
        self.ends(0, faults)
    }

    #[track_caller]
    fn fails(&self, faults: &[&str]) -> &Self {
        self.ends(1, faults)
    }

    /// Asserts the exit code, and exactly these errors and warnings in any order. Each is written
    /// `CODE FILE:ROW:FIELD words of its message`, without the row or field that it must not have.
    /// `manifest` stands for any XML file.
    #[track_caller]
    fn ends(&self, exit: i32, faults: &[&str]) -> &Self {
        let mut found = Vec::new();
        for fault in self.outcome.faults() {
            found.push((code_and_place(fault), fault["message"].as_str().unwrap()));
        }
        let mut unmatched = found.clone();
        let mut all_found = true;
        for fault in faults {
            let parts: Vec<&str> = fault.splitn(3, ' ').collect();
            let expected_start = parts[..2].join(" ");
            let words = parts.get(2).unwrap_or(&"");
            let position = unmatched
                .iter()
                .position(|(start, message)| *start == expected_start && message.contains(words));
            if let Some(position) = position {
                unmatched.remove(position);
            } else {
                all_found = false;
            }
        }
        assert!(
            all_found && unmatched.is_empty() && self.outcome.exit == exit,
            "expected {exit} {faults:?}\n   found {} {found:?}\n{}",
            self.outcome.exit,
            self.outcome.stderr,
        );
        self
    }

    /// Asserts that the first fault is at the manifest's first line with this text.
    #[track_caller]
    fn at(&self, text: &str) {
        assert_eq!(
            self.outcome.faults()[0]["line"],
            line_of(&self.manifest, text)
        );
    }

    /// The facts of the first run.
    fn facts(&self) -> &Value {
        &self.outcome.json["runs"][0]["facts"]
    }
}

/// A fault as `CODE FILE:ROW:FIELD`.
fn code_and_place(fault: &Value) -> String {
    let file = fault["file"].as_str().map(|file| {
        if file.ends_with(".xml") {
            "manifest"
        } else {
            file
        }
    });
    let row = fault["row"].as_u64().map(|row| row.to_string());
    let place: Vec<&str> = [file, row.as_deref(), fault["field"].as_str()]
        .into_iter()
        .flatten()
        .collect();
    format!("{} {}", fault["code"].as_str().unwrap(), place.join(":"))
}
