//! What the targets in `fuzz/` run. Each takes any bytes, and panics only on a fault of ours.

use std::sync::LazyLock;

pub use crate::epp::sandbox::fuzzing::{configuration, frames};
pub use crate::escrow::fuzzing::{csv, envelope, names};
use crate::support::limits::Limits;
use crate::xml::{DEPOSIT_SCHEMAS, Schema, same_both_ways};

/// Reads a document with the fast path and with libxml2 alone, and compares the results.
pub fn xml(bytes: &[u8]) {
    static SCHEMAS: LazyLock<[Schema; 2]> = LazyLock::new(|| {
        [true, false].map(|uses_fast_path| {
            Schema::load(DEPOSIT_SCHEMAS, None)
                .expect("the bundled schemas compile")
                .with_fast_path(uses_fast_path)
        })
    });
    same_both_ways(bytes, &SCHEMAS, &Limits::default());
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What fuzzing has found goes in this list.
    #[test]
    fn no_target_panics_on_its_seed() {
        let table = [
            b"domain.csv\n",
            &include_bytes!("../testdata/csv/domain.csv")[..],
        ]
        .concat();
        type Target = fn(&[u8]);
        let inputs: [(Target, &[u8]); _] = [
            (configuration, include_bytes!("../suites/icann-seeds.toml")),
            (
                configuration,
                b"EppLoginId = 'a'\nEppDomCreate01Name = 'a.example'",
            ),
            (csv, &table),
            (
                envelope,
                include_bytes!("../testdata/good/example_2026-01-04_full_S1_R0.ryde"),
            ),
            (frames, include_bytes!("../testdata/frames.txt")),
            (names, "пример_2026-02-30_full_S0_R.ryde".as_bytes()),
            (xml, include_bytes!("../testdata/example.xml")),
        ];
        for (target, bytes) in inputs {
            let half = &bytes[..bytes.len() / 2];
            for input in [bytes, half, b""] {
                assert!(std::panic::catch_unwind(|| target(input)).is_ok());
            }
        }
    }
}
