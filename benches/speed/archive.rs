//! Measures what years of earlier deposits add to an agent's daily run.

use std::fs::{self, File};
use std::io;
use std::path::Path;

use chrono::{Datelike, Days, NaiveDate, Weekday};

use crate::commands::rdecheck_as_of;
use crate::inputs::Inputs;
use crate::registry::day;
use crate::small;
use crate::targets::at_most;
use crate::timing::Timings;

const TLDS: u64 = 500;
const EARLIER_DAYS: u64 = 3 * 365;
const EARLIER_FOLDER: &str = "earlier";

/// Returns whether every target is met.
pub fn measure(inputs: &Inputs) -> bool {
    let window = inputs.many("window", TLDS, small::DOMAINS);
    make_earlier_files(&inputs.folder, day(0)).expect("the work folder can be written");

    let daily_run =
        |folders: &str| rdecheck_as_of(day(1), &format!("batch {folders} --since {}", day(0)));
    let mut timings = Timings::default();
    let alone = timings.add("daily run, 500 TLDs", daily_run(&window));
    let in_archive = timings.add(
        "daily run, 500 TLDs and three years",
        daily_run(&format!("{window} {EARLIER_FOLDER}")),
    );
    timings.run(inputs);

    let extra_time = timings.seconds(in_archive) - timings.seconds(alone);
    let extra_memory = timings.megabytes(in_archive) - timings.megabytes(alone);
    at_most(3.0, "extra time for three years, s", extra_time)
        & at_most(200.0, "extra memory for three years, MB", extra_memory)
}

/// Makes a part and a signature for each TLD and each day before `day`, unless they are there.
///
/// The files of a TLD are links to one empty file, so they take no room and are no deposits if opened.
fn make_earlier_files(work_folder: &Path, day: NaiveDate) -> io::Result<()> {
    let root = work_folder.join(EARLIER_FOLDER);
    let finished = root.with_extension("finished");
    if finished.exists() {
        return Ok(());
    }
    if root.exists() {
        fs::remove_dir_all(&root)?;
    }
    let empty = root.with_extension("empty");
    for tld in (0..TLDS).map(|number| format!("tld{number}")) {
        let folder = root.join(&tld);
        fs::create_dir_all(&folder)?;
        // A file system bounds the links to one file, so each TLD gets a new one.
        File::create(&empty)?;
        for date in (1..=EARLIER_DAYS).map(|days| day - Days::new(days)) {
            let deposit_type = match date.weekday() {
                Weekday::Sun => "full",
                _ => "diff",
            };
            for extension in ["ryde", "sig"] {
                let name = format!("{tld}_{date}_{deposit_type}_S1_R0.{extension}");
                fs::hard_link(&empty, folder.join(name))?;
            }
        }
        fs::remove_file(&empty)?;
    }
    fs::write(finished, "")
}
