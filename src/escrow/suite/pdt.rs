//! The seven data escrow cases of ICANN's Pre-Delegation Testing.

use super::{Cases, envelope_reach};
use crate::escrow::name::Class;
use crate::report::catalogue::content::{DEPOSIT, PROFILE, XML};
use crate::report::catalogue::envelope::{ALGORITHMS, ARCHIVE, ENCRYPTION, SIGNATURES};
use crate::report::catalogue::names::NAMES;
use crate::report::{Case, Reach};

const FULL: [&str; 4] =
    ["DataEscrowFileName01", "DataEscrowVerify01", "DataEscrowProfile", "DataEscrowContent01"];
const DIFF: [&str; 4] =
    ["DataEscrowFileName02", "DataEscrowVerify02", "DataEscrowProfile", "DataEscrowContent02"];

pub(super) fn add(cases: &mut Cases<'_>) {
    let examination = cases.examination;
    let ids = match examination.class {
        Class::Full => FULL,
        Class::Diff => DIFF,
        Class::Thin | Class::Incr => {
            let reason = Reach::Inapplicable("pdt covers full and differential deposits only".to_owned());
            let ids = [FULL[0], DIFF[0], FULL[1], DIFF[1], FULL[2], FULL[3], DIFF[3]];
            return cases.cases.extend(ids.map(|id| Case::not_run(id, reason.clone())));
        }
    };
    let steps: [(Reach, &[&[_]]); 4] = [
        (examination.names.clone(), &[NAMES]),
        (envelope_reach(examination), &[SIGNATURES, ALGORITHMS, ENCRYPTION, ARCHIVE]),
        (examination.document.clone(), &[PROFILE]),
        (examination.document.clone(), &[XML, DEPOSIT]),
    ];
    for (id, (reach, families)) in ids.into_iter().zip(steps) {
        cases.add(id, reach, families);
        cases.require();
    }
}
