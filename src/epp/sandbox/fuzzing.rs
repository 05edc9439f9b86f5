//! The fuzz target for EPP frames.

use std::sync::LazyLock;

use super::registry::{Registry, respond};
use super::{ICANN_SEEDS, seeding};
use crate::epp::config::{self, Policy};

use crate::epp::protocol::message::{self, Response};
use crate::epp::protocol::{fields, frame, mask};
use crate::epp::suites::script::Script;

use crate::support::limits::Limits;

/// The first account of `ICANN_SEEDS`.
const ACCOUNT: &str = "registrar-1";

/// Takes frames, one on each line. Whatever the registry answers to a valid command must be a valid
/// response, and nothing may panic.
pub fn frames(bytes: &[u8]) {
    static SEEDED: LazyLock<Registry> = LazyLock::new(seeded_registry);
    let mut registry = SEEDED.clone();
    let limits = Limits::default();
    let _ = frame::read(&mut &bytes[..], limits.frame_size);
    for line in bytes.split(|byte| *byte == b'\n') {
        mask::frame(&String::from_utf8_lossy(line));
        let Ok(parsed) = message::parse(line, &limits) else {
            continue;
        };
        let Ok(sent) = parsed.message() else {
            continue;
        };
        let _ = Response::read(sent).map(|response| response.reason());
        fields::differences(sent, &fields::normalise(sent.clone(), &[]));

        let command = sent.clone().without_xsi();
        if !parsed.violations.is_empty() || command.local != "command" {
            // The server tries an invalid command on a copy too.
            let _ = registry.clone().execute(ACCOUNT, &command);
            continue;
        }
        let outcome = registry.execute(ACCOUNT, &command);
        let response = respond(outcome, &registry.policy, command.value("clTRID"), 1);
        let answer = message::document(response);
        let violations = message::parse(answer.as_bytes(), &limits).map(|parsed| parsed.violations);
        assert_eq!(violations, Ok(Vec::new()), "{answer}");
    }
}

fn seeded_registry() -> Registry {
    let script = Script::parse(ICANN_SEEDS).expect("the seeds are sound");
    let mut no_settings = config::load(&[], &[], |_| "").expect("nothing is read");
    let data = script.data(&mut no_settings);
    let seeded = seeding::seed(&script, &data, Policy::default()).expect("the seeds are accepted");
    seeded.registry
}
