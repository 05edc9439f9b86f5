//! The notifications that a run has added, as text.

use std::collections::BTreeSet;
use std::path::Path;

use super::page::Page;
use super::places::Places;
use crate::report::AddedNotification;
use crate::support::words::{count, printable};

/// With more notifications of one status than this, their files are not named.
const MOST_FILES_NAMED: usize = 12;
const PASSED: &str = "DVPN";
const STATUSES: [&str; 3] = ["DVFN", "DRFN", PASSED];

pub(super) fn write(page: &mut Page<'_>) {
    let is_shown = |added: &&AddedNotification| !page.options.quiet || added.status != PASSED;
    let shown: Vec<&AddedNotification> =
        page.report.notifications.iter().filter(is_shown).collect();
    let Some(first) = shown.first() else { return };
    let folder = Path::new(&first.file).parent().unwrap_or(Path::new(""));
    let title = format!("Notifications added to {}", folder.display());
    page.title(&printable(&title));

    for status in STATUSES {
        let mut of_status = shown.clone();
        of_status.retain(|added| added.status == status);
        if of_status.len() <= MOST_FILES_NAMED {
            for added in of_status {
                let name = Path::new(&added.file).file_name().unwrap_or_default();
                let name = name.to_string_lossy();
                page.line(2, &format!("{status}  {}", printable(&name)));
            }
        } else {
            write_briefly(page, status, &of_status);
        }
    }
    page.blank_line();
}

fn write_briefly(page: &mut Page<'_>, status: &str, of_status: &[&AddedNotification]) {
    let tlds: BTreeSet<&str> = of_status.iter().map(|added| &*added.tld).collect();
    let files = count(of_status.len() as u64, "file");
    page.item(&format!(
        "{status}  {files}, for {}",
        count(tlds.len() as u64, "TLD")
    ));
    if status == PASSED {
        return;
    }
    let mut places = Places::default();
    for added in of_status {
        places.add(&added.tld, added.date);
    }
    for line in places.lines(&Places::default()) {
        page.subitem(&printable(&line));
    }
}
