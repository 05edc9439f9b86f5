//! The fuzz target for ICANN's inputs to RST v2.0.

use std::path::Path;
use std::sync::LazyLock;

pub use super::srsgw::fuzzing::rdap;
use super::{Inputs, References, Rst2};
use crate::Error;
use crate::epp::config::{self, RunOptions};
use crate::support::epp_namespaces::EppNamespaces;

/// Takes the JSON file of inputs, or the list for `--epp-extensions`. Nothing may panic.
pub fn inputs(bytes: &[u8]) {
    let file = tempfile::NamedTempFile::with_suffix(".json").expect("there is a temporary folder");
    std::fs::write(&file, bytes).expect("it can be written");
    if memchr::memmem::find(bytes, b"uris").is_some() {
        let _ = EppNamespaces::load(Some(file.path()));
    } else {
        // The suites read almost the same keys, so each input goes to only one of them.
        let suite = Rst2::ALL[bytes.len() % Rst2::ALL.len()];
        let _ = read(file.path(), suite);
    }
}

/// This does what `Run::new` does, but does not declare every suite's keys, which is slow.
fn read(path: &Path, suite: Rst2) -> Result<(), Error> {
    static BUILT_IN: LazyLock<EppNamespaces> =
        LazyLock::new(|| EppNamespaces::load(None).expect("no file is read"));
    let added = [("Tld", "example"), ("EppClientCertificate", "false")];
    let added = added.map(|(key, value)| (key.to_owned(), value.to_owned()));
    let mut settings = config::load(&[path.to_owned()], &added, |_| "Epp")?;
    // The check of a node's source address would bind a socket.
    if settings.has("Nodes") {
        return Ok(());
    }
    let options = RunOptions {
        is_dry: true,
        ..RunOptions::default()
    };
    let references = References {
        namespaces: BUILT_IN.clone(),
        repository_ids: None,
        schema: None,
    };
    Inputs::read(&mut settings, suite, &options, references);
    settings.finish()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_main_seed_is_accepted() {
        let seed = concat!(env!("CARGO_MANIFEST_DIR"), "/fuzz/seeds/inputs/epp.json");
        for suite in [Rst2::Epp, Rst2::Integration] {
            read(Path::new(seed), suite).unwrap();
        }
    }
}
