//! One libFuzzer binary for all targets. `run.sh` starts it, and describes its variables.

#![no_main]

use std::sync::LazyLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;
use std::{env, fs, process, thread};

use cpu_time::ProcessTime;
use nix::sys::signal::{Signal, raise};
use rdecheck::fuzzing::{TARGETS, Target};

/// An input that takes more processor time than this counts as a hang.
const MOST_TIME_PER_INPUT: Duration = Duration::from_secs(10);

static INPUTS_STARTED: AtomicU64 = AtomicU64::new(0);

/// Without `FUZZ_TARGET`, the binary lists the targets and exits.
static TARGET: LazyLock<&Target> = LazyLock::new(|| {
    let Ok(name) = env::var("FUZZ_TARGET") else {
        for target in TARGETS {
            println!("{}", target.name);
        }
        process::exit(0);
    };
    let target = TARGETS.iter().find(|target| target.name == name);
    target.expect("FUZZ_TARGET names a target")
});

libfuzzer_sys::fuzz_target!(init: start(), |bytes: &[u8]| {
    INPUTS_STARTED.fetch_add(1, Relaxed);
    (TARGET.run)(bytes);
});

fn start() {
    let target = *TARGET;
    if let Ok(corpus) = env::var("FUZZ_CORPUS") {
        for (index, seed) in target.seeds().iter().enumerate() {
            fs::write(format!("{corpus}/seed-{index}"), seed).expect("the corpus can be written");
        }
    }
    let budget = env::var("FUZZ_SECONDS").map_or(Duration::MAX, |seconds| {
        Duration::from_secs(seconds.parse().expect("FUZZ_SECONDS is a number"))
    });
    thread::spawn(move || watch_processor_time(budget));
}

/// libFuzzer's own limits go by the clock, so on a busy machine they would count waiting as work.
fn watch_processor_time(budget: Duration) {
    let mut current_input = 0;
    let mut current_since = Duration::ZERO;
    loop {
        thread::sleep(Duration::from_millis(250));
        let used = ProcessTime::now().as_duration();
        let input = INPUTS_STARTED.load(Relaxed);
        if input != current_input {
            current_input = input;
            current_since = used;
        } else if used - current_since > MOST_TIME_PER_INPUT {
            eprintln!("ERROR: one input took more than {MOST_TIME_PER_INPUT:?} of processor time");
            // libFuzzer catches this, and saves the input.
            process::abort();
        }
        if used >= budget {
            // libFuzzer finishes the input, prints its statistics and exits.
            raise(Signal::SIGUSR1).expect("the signal exists");
        }
    }
}
