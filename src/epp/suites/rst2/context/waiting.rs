//! Waits for a registry to do something.

use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use super::Context;
use crate::epp::config::Remark;
use crate::epp::suites::rst2::{Outcome, Stop};
use crate::report::Detail;

const FIRST_PAUSE: Duration = Duration::from_millis(50);
const LONGEST_PAUSE: Duration = Duration::from_secs(300);
/// However slowly a wait comes to look, it looks at least so many times.
const FEWEST_LOOKS: u32 = 20;
/// Servers close idle sessions, so a longer sleep logs out first.
const LONGEST_IDLE: Duration = Duration::from_secs(60);

impl Context<'_> {
    /// The time that ICANN allows, or else the shorter `Wait`, of which the report then has a note.
    pub fn patience(&mut self, documented: Duration) -> Duration {
        let Some(wait) = self.inputs.wait.filter(|wait| *wait < documented) else {
            return documented;
        };
        let remark = Remark::shortened("wait", Some(documented), wait);
        if !self.shortened_waits.contains(&documented) {
            self.shortened_waits.push(documented);
            self.findings.add(remark.rule, Detail::new(remark.message));
        }
        wait
    }

    /// The flag that Ctrl-C sets, for work that takes long without a sleep.
    pub fn cancelled(&self) -> &AtomicBool {
        self.control.cancelled
    }

    pub fn sleep(&mut self, time: Duration) -> Outcome {
        if time > LONGEST_IDLE {
            self.hang_up();
        }
        self.control.pause_until(Instant::now() + time);
        self.check_interruption()
    }

    /// Looks at once, and then ever more slowly, until `look` finds something or the time is up.
    pub fn wait_for<T>(
        &mut self,
        documented: Duration,
        mut look: impl FnMut(&mut Self) -> Result<Option<T>, Stop>,
    ) -> Outcome<Option<T>> {
        let started = Instant::now();
        let mut pause = FIRST_PAUSE;
        loop {
            if let Some(found) = look(self)? {
                return Ok(Some(found));
            }
            let allowed = self.patience(documented);
            let left = allowed.saturating_sub(started.elapsed());
            if left.is_zero() {
                return Ok(None);
            }
            self.sleep(pause.min(left))?;
            pause = (pause * 2).min((allowed / FEWEST_LOOKS).clamp(FIRST_PAUSE, LONGEST_PAUSE));
        }
    }
}
