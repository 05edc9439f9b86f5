//! The targets that `fuzz/` runs. Each takes any bytes, and panics only on a fault of ours.

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

pub use crate::epp::probe::fuzzing::{rir, whois};
pub use crate::epp::sandbox::fuzzing::frames;
pub use crate::epp::suites::fuzzing::configuration;
pub use crate::epp::suites::rst2::fuzzing::{inputs, rdap};
pub use crate::escrow::fuzzing::{csv, envelope, manifest, names};
use crate::escrow::fuzzing::{csv_seeds, envelope_seeds, manifest_seeds, xml_seeds};
use crate::support::limits::Limits;
use crate::xml::{DEPOSIT_SCHEMAS, Schema, same_both_ways, same_in_windows};

/// A function to fuzz.
pub struct Target {
    /// Its name for `fuzz/run.sh`, and that of its folder in `fuzz/seeds/`.
    pub name: &'static str,
    /// The function.
    pub run: fn(&[u8]),
    /// Makes seeds from the project's samples.
    make_seeds: fn() -> Vec<Vec<u8>>,
}

/// All targets, in the order in which `fuzz/run.sh` runs them.
pub static TARGETS: &[Target] = &[
    Target::new("names", names, Vec::new),
    Target::new("whois", whois, Vec::new),
    Target::new("rdap", rdap, Vec::new),
    Target::new("rir", rir, Vec::new),
    Target::new("inputs", inputs, Vec::new),
    Target::new("configuration", configuration, Vec::new),
    Target::new("frames", frames, frame_seeds),
    Target::new("envelope", envelope, envelope_seeds),
    Target::new("xml", xml, xml_seeds),
    Target::new("csv", csv, csv_seeds),
    Target::new("manifest", manifest, manifest_seeds),
    Target::new("batches", batches, batch_seeds),
];

impl Target {
    const fn new(name: &'static str, run: fn(&[u8]), make_seeds: fn() -> Vec<Vec<u8>>) -> Self {
        Self {
            name,
            run,
            make_seeds,
        }
    }

    /// The inputs that fuzzing starts from. An input that has shown a fault belongs in the target's
    /// folder in `fuzz/seeds/`, where the tests run it too.
    pub fn seeds(&self) -> Vec<Vec<u8>> {
        let mut seeds = (self.make_seeds)();
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("fuzz/seeds");
        let files = fs::read_dir(folder.join(self.name)).into_iter().flatten();
        for file in files.flatten() {
            seeds.push(fs::read(file.path()).expect("a seed can be read"));
        }
        seeds
    }
}

/// The bundled schemas with the fast path and without it.
static SCHEMAS: LazyLock<[Schema; 2]> = LazyLock::new(|| {
    [true, false].map(|uses_fast_path| {
        Schema::load(DEPOSIT_SCHEMAS, None)
            .expect("the bundled schemas compile")
            .with_fast_path(uses_fast_path)
    })
});

/// Reads a document with the fast path and with libxml2 alone, and compares the results.
pub fn xml(bytes: &[u8]) {
    same_both_ways(bytes, &SCHEMAS, &Limits::default());
}

/// The same in small windows, which are read out of turn. The first byte gives their size.
pub fn batches(bytes: &[u8]) {
    if let Some((size, document)) = bytes.split_first() {
        let window_size = 16 + 2 * usize::from(*size);
        same_in_windows(document, &SCHEMAS, &Limits::default(), window_size);
    }
}

/// Small deposits with something between their hosts that a cut may fall into.
fn batch_seeds() -> Vec<Vec<u8>> {
    let host = "<host xmlns='urn:ietf:params:xml:ns:rdeHost-1.0'><name>a.b</name><roid>A-B</roid>\
        <status s='ok'/><clID>abc</clID></host>\n";
    let around = |middle: &str| {
        let start = "<deposit xmlns='urn:ietf:params:xml:ns:rde-1.0' type='FULL' id='1'><contents>";
        format!("P{start}{host}{host}{middle}{host}{host}</contents></deposit>").into_bytes()
    };
    let comment = format!("<!--{host}{host}-->");
    let cdata = format!("<![CDATA[{host}{host}]]>");
    let faulty = host.replace("ok", "bad").replace("A-B", "");
    ["", &comment, &cdata, &faulty, "<stray/>", "text"]
        .map(around)
        .into()
}

/// Each sample frame alone, and after the two that create a domain and its host.
fn frame_seeds() -> Vec<Vec<u8>> {
    let frames: Vec<&str> = include_str!("../testdata/frames.txt").lines().collect();
    let creation = frames[..2].join("\n");
    let mut seeds = Vec::new();
    for frame in frames {
        seeds.push(frame.into());
        if frame.contains("a.example") {
            seeds.push(format!("{creation}\n{frame}").into());
        }
    }
    seeds
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_target_panics_on_its_seeds() {
        for target in TARGETS {
            let seeds = target.seeds();
            assert!(!seeds.is_empty(), "{} has no seed", target.name);
            for seed in &seeds {
                for input in [seed, &seed[..seed.len() / 2], &[]] {
                    let outcome = std::panic::catch_unwind(|| (target.run)(input));
                    assert!(outcome.is_ok(), "{}: {}", target.name, input.escape_ascii());
                }
            }
        }
    }
}
