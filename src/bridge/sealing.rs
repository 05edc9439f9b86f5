//! Seals the sandbox's deposits, as `rdecheck pack` does.

use std::num::NonZeroUsize;

use crate::Error;
use crate::epp::sandbox::{Sealer, Sealing};
use crate::escrow::pack::{Packing, pack};
use crate::escrow::{Options, Suite};

pub(crate) struct DepositSealer;

impl Sealer for DepositSealer {
    fn seal(&self, sealing: &Sealing) -> Result<(), Error> {
        let packing = Packing {
            agent_key: sealing.agent_key.clone(),
            also_to: Vec::new(),
            signing_key: sealing.signing_key.clone(),
            out: sealing.folder.clone(),
            after: Vec::new(),
            split: None,
            revision: None,
            thin: false,
            report: None,
            force: true,
        };
        // A sandbox with a fault may hold objects that break the rules, and still deposits them.
        let options = Options {
            suites: vec![Suite::Pdt],
            jobs: Some(NonZeroUsize::MIN),
            ..Options::default()
        };
        let report = pack(&sealing.document, &packing, &options)?.report;
        if report.written.is_empty() {
            let cases = report.runs.iter().flat_map(|run| &run.cases);
            let first = cases.flat_map(|case| &case.findings).next();
            let cause = first.map_or("it is not valid", |finding| &finding.message);
            return Err(Error::file(&sealing.document, cause));
        }
        Ok(())
    }
}
