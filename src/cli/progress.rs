//! A progress bar on standard error, for long runs on a terminal.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::output::Output;
use crate::support::progress::Progress;

const TICK: Duration = Duration::from_millis(100);
/// A run that is over within this many ticks shows no bar.
const QUIET_TICKS: u32 = 5;
/// What a shell reports of a process that Ctrl-C has ended.
const EXIT_INTERRUPTED: i32 = 130;

/// Whether a long run shows its progress.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Bar {
    Shown,
    Hidden,
}

impl Bar {
    pub fn of(output: &Output) -> Self {
        if output.is_quiet() {
            Self::Hidden
        } else {
            Self::Shown
        }
    }
}

/// Does `work`, and shows a bar once it has been reading for a while.
///
/// Ctrl-C cancels the work, which then returns what it has. A second Ctrl-C ends the process, and
/// so does one that comes before anything was read.
pub(super) fn with_bar<T>(progress: &Arc<Progress>, bar: Bar, work: impl FnOnce() -> T) -> T {
    let watched = Arc::clone(progress);
    on_interrupt(move || watched.bytes_read() > 0 && !watched.cancel());
    if bar == Bar::Hidden {
        return work();
    }
    let (working, ended) = mpsc::channel::<()>();
    thread::scope(|scope| {
        scope.spawn(move || draw_until(&ended, progress));
        // The bar ends when this is dropped, even if the work panics.
        let _working = working;
        work()
    })
}

fn draw_until(ended: &Receiver<()>, progress: &Progress) {
    let style = ProgressStyle::with_template("{bar:40} {percent:>3}%  {elapsed}, about {eta} left");
    let bar = ProgressBar::no_length().with_style(style.expect("the template is valid"));
    let mut busy_ticks: u32 = 0;
    while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
        // Until something is read, a passphrase prompt may have the terminal.
        if progress.bytes_read() > 0 {
            busy_ticks += 1;
        }
        if busy_ticks > QUIET_TICKS {
            bar.set_length(progress.bytes_expected());
            bar.set_position(progress.bytes_read());
        }
    }
    bar.finish_and_clear();
}

/// A flag that the first Ctrl-C or SIGTERM sets. A second one ends the process.
pub(super) fn cancel_flag() -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    let set = Arc::clone(&flag);
    on_interrupt(move || !set.swap(true, Relaxed));
    flag
}

/// Lets `cancel` handle Ctrl-C and SIGTERM. Where it returns false, the process ends at once.
fn on_interrupt(cancel: impl Fn() -> bool + Send + 'static) {
    // Without a handler, the signal ends the process, which is no worse.
    let _ = ctrlc::set_handler(move || {
        if !cancel() {
            std::process::exit(EXIT_INTERRUPTED);
        }
    });
}
