//! Measures the commands on small deposits, alone and in a batch.

use crate::commands::{rdecheck, validate};
use crate::inputs::Inputs;
use crate::targets::{at_least, at_most};
use crate::timing::Timings;

const DEPOSITS: u64 = 200;
pub const DOMAINS: u64 = 100;

/// Returns whether every target is met.
pub fn measure(inputs: &Inputs) -> bool {
    let many = inputs.many("many", DEPOSITS, DOMAINS);
    let batch = |jobs: u32| rdecheck(&format!("batch {many} --jobs {jobs}"));
    let mut timings = Timings::default();
    let one = timings.add("one small deposit", validate(&format!("{many}/tld0")));
    let one_job = timings.add("200 small deposits, one thread", batch(1));
    let two_jobs = timings.add("200 small deposits, two threads", batch(2));
    timings.run(inputs);
    at_least(
        1.7,
        "speed of two threads over one",
        timings.ratio(one_job, two_jobs),
    ) & at_most(
        100.0,
        "one small deposit, ms",
        timings.seconds(one) * 1000.0,
    )
}
