//! No folder of the source imports one that imports it.

use std::fs;
use std::path::Path;

use regex::Regex;

/// A folder may use those before it in its list, and no others.
const TOP: &[&str] = &["support", "xml", "report", "escrow", "epp", "bridge", "cli"];
const ESCROW: &[&str] = &[
    "cases",
    "deposit",
    "config",
    "envelope",
    "content",
    "index",
    "rules",
    "examine",
    "suites",
    "interfaces",
    "validate",
    "pack",
    "unpack",
];
const EPP: &[&str] = &[
    "protocol", "client", "probe", "config", "plan", "suites", "sandbox", "examiner",
];

/// The files of `layers` that use a later one of them. `module` is the path of their parent.
fn uses_of_later_layers(folder: &str, module: &str, layers: &[&str]) -> Vec<String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    // Every folder must be in the list, or it could hide a circle.
    for entry in fs::read_dir(&root).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        assert!(
            !entry.path().is_dir() || layers.contains(&&*name),
            "{folder}/{name}"
        );
    }
    let mut faults = Vec::new();
    for (index, layer) in layers.iter().enumerate().take(layers.len() - 1) {
        let later = layers[index + 1..].join("|");
        let import = Regex::new(&format!(r"\b{module}::(\{{[^;]*?\b)?({later})\b")).unwrap();
        for entry in walkdir::WalkDir::new(root.join(layer)) {
            let path = entry.unwrap().into_path();
            if path.is_dir() || path.ends_with("tests.rs") {
                continue;
            }
            let source = fs::read_to_string(&path).unwrap();
            let without_tests = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
            if let Some(found) = import.find(without_tests) {
                faults.push(format!("{}: {}", path.display(), found.as_str()));
            }
        }
    }
    faults
}

#[test]
fn the_epp_side_does_not_use_the_escrow_side() {
    let import = Regex::new(r"\bcrate::(\{[^;]*?\b)?escrow\b").unwrap();
    for entry in walkdir::WalkDir::new(Path::new(env!("CARGO_MANIFEST_DIR")).join("src/epp")) {
        let path = entry.unwrap().into_path();
        let is_at_fault = path.is_file() && import.is_match(&fs::read_to_string(&path).unwrap());
        assert!(!is_at_fault, "{}", path.display());
    }
}

#[test]
fn each_folder_uses_only_those_below_it() {
    let faults = [
        uses_of_later_layers("src", "crate", TOP),
        uses_of_later_layers("src/escrow", "crate::escrow", ESCROW),
        uses_of_later_layers("src/epp", "crate::epp", EPP),
    ];
    assert_eq!(faults.concat(), [""; 0]);
}
