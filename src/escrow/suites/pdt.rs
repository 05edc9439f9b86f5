//! Runs the data escrow cases of ICANN's Pre-Delegation Testing. Each blocks those after it.

use super::{CaseList, envelope_coverage};
use crate::escrow::cases::pdt;
use crate::escrow::deposit::name::DepositType;
use crate::report::Coverage;

pub(super) fn covers(deposit_type: DepositType) -> bool {
    matches!(deposit_type, DepositType::Full | DepositType::Diff)
}

pub(super) fn add_cases(list: &mut CaseList<'_>) {
    let examination = list.examination;
    let [file_name, verify, content] = match examination.deposit_type {
        DepositType::Full => [&pdt::FILE_NAME, &pdt::VERIFY, &pdt::CONTENT],
        DepositType::Diff => [
            &pdt::FILE_NAME_OF_DIFF,
            &pdt::VERIFY_OF_DIFF,
            &pdt::CONTENT_OF_DIFF,
        ],
        DepositType::Incr | DepositType::Thin => return skip_all(list),
    };
    list.add_prerequisite(file_name, examination.names.clone());
    list.add_prerequisite(verify, envelope_coverage(examination));
    list.add_prerequisite(&pdt::PROFILE, examination.document.clone());
    list.add_prerequisite(content, examination.document.clone());
}

fn skip_all(list: &mut CaseList<'_>) {
    let reason = "pdt covers full and differential deposits only";
    for case in pdt::ALL {
        list.add_not_run(case, Coverage::Inapplicable(reason.to_owned()));
    }
}
