//! The fuzz targets for EPP frames and for configurations.

use std::sync::LazyLock;

use super::registry::{Registry, respond};
use super::{ICANN_SEEDS, seeding};
use crate::epp::config::{self, Policy, RunOptions};
use crate::epp::plan::runner::dry_run;
use crate::epp::protocol::message::{self, Response};
use crate::epp::protocol::{fields, frame, mask};
use crate::epp::suites::script::Script;
use crate::epp::suites::{Icann, Suite};
use crate::support::limits::Limits;

/// Frames, one on each line. Whatever the registry answers to them must be a valid response.
pub fn frames(bytes: &[u8]) {
    static SEEDED: LazyLock<Registry> = LazyLock::new(|| {
        let (script, mut none) = (
            Script::parse(ICANN_SEEDS).expect("the seeds are sound"),
            config::load(&[], &[], |_| "").expect("nothing is read"),
        );
        seeding::seed(&script, &script.data(&mut none), Policy::default())
            .expect("the seeds are accepted")
            .0
    });
    let (mut registry, limits) = (SEEDED.clone(), Limits::default());
    let _ = frame::read(&mut &bytes[..], limits.frame_size);
    for line in bytes.split(|byte| *byte == b'\n') {
        mask::frame(&String::from_utf8_lossy(line));
        let Ok(parsed) = message::parse(line, &limits) else {
            continue;
        };
        let Ok(sent) = parsed.message() else { continue };
        let _ = Response::read(sent).map(|response| response.reason());
        fields::differences(sent, &fields::normalise(sent.clone(), &[]));
        let sent = &sent.clone().without_xsi();
        if !parsed.violations.is_empty() || sent.local != "command" {
            let _ = registry.clone().execute("registrar-1", sent);
            continue;
        }
        let answer = message::document(respond(
            registry.execute("registrar-1", sent),
            &registry.policy,
            sent.value("clTRID"),
            1,
        ));
        assert_eq!(
            message::parse(answer.as_bytes(), &limits).map(|parsed| parsed.violations),
            Ok(Vec::new()),
            "{answer}"
        );
    }
}

/// A configuration, in TOML or in ICANN's XML, or a script.
pub fn configuration(bytes: &[u8]) {
    let file = tempfile::NamedTempFile::new().expect("there is a temporary folder");
    std::fs::write(&file, bytes).expect("it can be written");
    let (suite, files) = match Script::parse(&String::from_utf8_lossy(bytes)) {
        Ok(script) => (Suite::Script(Box::new(script)), Vec::new()),
        Err(_) => (Suite::Icann(Icann::Pdt), vec![file.path().to_owned()]),
    };
    let plan = config::load(&files, &[], |_| "Epp").and_then(|settings| {
        suite.plan(
            settings,
            &RunOptions {
                is_dry: true,
                ..RunOptions::default()
            },
        )
    });
    let _ = plan.map(|plan| dry_run(&plan));
}
