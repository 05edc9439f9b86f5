//! The fuzz target for RDAP answers and their comparison.

use super::canonical_json::difference;
use crate::epp::probe::fuzzing::rdap_answer;

/// Takes an RDAP answer, or two with a zero byte between them. An object must equal itself, and
/// whether two differ must not depend on their order.
pub fn rdap(bytes: &[u8]) {
    let answers = bytes.splitn(2, |byte| *byte == 0);
    let objects: Vec<_> = answers.filter_map(rdap_answer).collect();
    match &objects[..] {
        [only] => assert_eq!(difference(only.clone(), only.clone()), None),
        [first, second] => assert_eq!(
            difference(first.clone(), second.clone()).is_some(),
            difference(second.clone(), first.clone()).is_some()
        ),
        _ => {}
    }
}
