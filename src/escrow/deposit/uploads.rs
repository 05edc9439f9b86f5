//! Tells the deposits that are still arriving, and the uploads that were abandoned.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::archive::Archive;
use super::files::{extension, file_name};
use super::{Deposit, Form, discover};
use crate::escrow::cases::UPLOADS;
use crate::report::Reported::In;
use crate::report::{Coverage, Detail, Findings, Rule, Run, Severity};
use crate::support::outfile::folder_of;

pub(super) static RULES: &[&Rule] = &[&UPLOAD_ABANDONED];

static UPLOAD_ABANDONED: Rule = Rule {
    code: "RDE_UPLOAD_ABANDONED",
    severity: Severity::Warning,
    statement: "The archive has no unfinished upload: no .filepart, .part or .tmp file, and no temporary file of rsync. A file younger than --settle is not reported.",
    source: "The names that SFTP clients give to a file while they upload it",
    remedy: "Ask the registry whether its upload failed, and then remove the file.",
    cases: &[In(&UPLOADS)],
};

/// A file's time may be this far ahead, by the clock of a file server. Beyond that it is just wrong.
const MAX_CLOCK_SKEW: Duration = Duration::from_secs(3600);

/// Whether a file has the name that a client gives it while it uploads it.
pub(super) fn is_unfinished(path: &Path) -> bool {
    matches!(extension(path).as_str(), "filepart" | "part" | "tmp") || rsync_target(path).is_some()
}

/// The part or signature that rsync is writing, if this is its temporary file `.NAME.XXXXXX`.
fn rsync_target(path: &Path) -> Option<PathBuf> {
    let name = file_name(path);
    let (final_name, random) = name.strip_prefix('.')?.rsplit_once('.')?;
    let target = path.with_file_name(final_name);
    let is_sealed = matches!(extension(&target).as_str(), "ryde" | "sig");
    (is_sealed && random.len() == "XXXXXX".len()).then_some(target)
}

/// Marks the deposits that have a file younger than `settle`, and leaves in `archive.unfinished` only
/// the files that are older.
pub(crate) fn mark_arriving(archive: &mut Archive, settle: Duration) {
    for deposit in &mut archive.deposits {
        let files = deposit.form.files();
        deposit.is_arriving = files.iter().any(|file| is_younger(file, settle));
    }
    let unfinished = &mut archive.unfinished;
    for upload in unfinished.extract_if(.., |upload| is_younger(upload, settle)) {
        let Some(arriving) = deposit_of_upload(&upload) else {
            continue;
        };
        let is_same = |deposit: &&mut Deposit| {
            deposit.subject.eq_ignore_ascii_case(&arriving.subject)
                && deposit.is_sealed() == arriving.is_sealed()
                && folder_of(deposit.path()) == folder_of(&upload)
        };
        match archive.deposits.iter_mut().find(is_same) {
            Some(deposit) => deposit.is_arriving = true,
            None => archive.deposits.push(arriving),
        }
    }
}

/// The sealed deposit that an upload will be a file of, if its name tells one.
fn deposit_of_upload(upload: &Path) -> Option<Deposit> {
    let final_name = rsync_target(upload).unwrap_or_else(|| upload.with_extension(""));
    // Some clients add their suffix, and others put it in place of the extension.
    let candidates = [final_name, upload.with_extension("ryde")];
    let mut deposits = candidates
        .into_iter()
        .flat_map(|path| discover::among(&[path]));
    let mut deposit = deposits.find(|deposit| deposit.name.is_conventional())?;
    if !matches!(deposit.form, Form::Sealed(_)) {
        return None;
    }
    deposit.is_arriving = true;
    Some(deposit)
}

fn is_younger(file: &Path, settle: Duration) -> bool {
    let Ok(modified) = fs::metadata(file).and_then(|file| file.modified()) else {
        return false;
    };
    match modified.elapsed() {
        Ok(age) => age < settle,
        Err(ahead) => ahead.duration() < MAX_CLOCK_SKEW,
    }
}

/// The run that warns of abandoned uploads, if there are any.
pub(crate) fn report_abandoned(uploads: &[PathBuf], max_findings: u64) -> Option<Run> {
    if uploads.is_empty() {
        return None;
    }
    let mut sorted: Vec<&PathBuf> = uploads.iter().collect();
    sorted.sort();
    let mut findings = Findings::new(max_findings);
    for upload in sorted {
        let path = upload.display().to_string();
        let detail = Detail::new(format!("the upload of {path} was never finished"));
        findings.add(&UPLOAD_ABANDONED, detail);
    }
    let case = findings.case(UPLOADS.id, Coverage::Done, |rule| Some(rule.label()));
    Some(Run::new("unfinished uploads".to_owned(), None, vec![case]))
}
