//! The test cases on deposits, by suite. A rule names the cases that report it.

pub(crate) mod integrity;
pub(crate) mod pdt;
pub(crate) mod rst2;

use crate::report::CaseDefinition;

/// The case that `validate --report` adds to any suite.
pub(crate) static DEPOSIT_REPORT: CaseDefinition = CaseDefinition {
    id: "DepositReport",
    summary: "The registry's rdeReport agrees with the deposit, and ICANN would accept it",
    source: "draft-lozano-icann-registry-interfaces",
    includes: &[],
};

/// The one case of the run that `batch --since` adds for each TLD.
pub(crate) static SCHEDULE: CaseDefinition = CaseDefinition {
    id: "Schedule",
    summary: "A deposit has arrived for each day, and Sunday's is a full one",
    source: "Registry Agreement, Specification 2",
    includes: &[],
};

/// The one case of the run that `batch` adds if it finds abandoned uploads.
pub(crate) static UPLOADS: CaseDefinition = CaseDefinition {
    id: "Uploads",
    summary: "Warns of uploads that were never finished",
    source: "rdecheck",
    includes: &[],
};

/// The case that a run gains if its verdict is not the one on record.
pub(crate) static NOTIFICATION: CaseDefinition = CaseDefinition {
    id: "Notification",
    summary: "Warns if today's verdict differs from the notification that was written earlier",
    source: "Registry Agreement, Specification 2",
    includes: &[],
};
