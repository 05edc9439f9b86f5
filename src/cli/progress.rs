//! A progress bar on standard error, for long runs on a terminal.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::support::progress::Progress;

/// Does `work`, and shows a bar once it has been reading for half a second. Ctrl-C cancels the
/// work, which then returns what it has; a second one, or one before it has begun, ends the process.
pub(super) fn with_bar<T>(progress: &Arc<Progress>, work: impl FnOnce() -> T) -> T {
    let watched = Arc::clone(progress);
    on_interrupt(move || watched.position().1 > 0 && !watched.cancel());
    let (done, ticks) = mpsc::channel::<()>();
    thread::scope(|scope| {
        scope.spawn(move || {
            let style =
                ProgressStyle::with_template("{bar:40} {percent:>3}%  {elapsed}, about {eta} left");
            let bar = ProgressBar::no_length().with_style(style.expect("the template is valid"));
            let mut busy_ticks = 0;
            while ticks.recv_timeout(Duration::from_millis(100)) == Err(RecvTimeoutError::Timeout) {
                // Until something is read, a passphrase prompt may have the terminal.
                let (read, expected) = progress.position();
                busy_ticks += u32::from(read > 0);
                if busy_ticks > 5 {
                    bar.set_length(expected);
                    bar.set_position(read);
                }
            }
            bar.finish_and_clear();
        });
        let _ends_the_bar = done;
        work()
    })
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
            std::process::exit(130);
        }
    });
}
