//! The gateway suites, the scripts, and the examiner.

use crate::kit::Desk;
use crate::rig::*;

#[test]
fn each_suite_passes_against_the_sandbox() {
    for (suite, cases) in [("tldsrs", 14), ("srsgw", 15), ("org", 96), ("deti", 54)] {
        all_pass(&run(&Desk::new(), &format!("--suite {suite} --sandbox")), cases);
    }
}
