//! Records the finding codes that the tests see, which `tests/codes.sh` compares with the catalogue.

use std::env;
use std::fs::File;
use std::path::Path;

use serde_json::Value;

/// The environment variable that names the folder of the record. `make test` sets it.
const FOLDER_VARIABLE: &str = "RDECHECK_SEEN_CODES";

/// Leaves an empty file for the code of each finding, so that parallel tests need no lock.
/// Nothing is recorded unless a folder is named.
pub fn record<'a>(findings: impl Iterator<Item = &'a Value>) {
    let Some(folder) = env::var_os(FOLDER_VARIABLE) else {
        return;
    };
    for finding in findings {
        let code = finding["code"].as_str().expect("a finding has a code");
        let file = Path::new(&folder).join(code);
        File::create(file).expect("the folder for seen codes can be written");
    }
}
