//! Packs a sound XML or CSV deposit: tar, compress, encrypt, split, sign.

mod archive;
mod check;
mod compress;
mod parts;
mod recipients;
mod seal;
mod signer;

use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};

use self::archive::Member;
use self::check::check;
use self::parts::Splitter;
use crate::Error;
use crate::escrow::config::setup::Setup;
use crate::escrow::config::{Options, Suite};

use crate::escrow::deposit::magic::Magic;
use crate::escrow::deposit::name::split_part;
use crate::escrow::deposit::{discover, files, gzip, piped};
use crate::escrow::examine::{Examination, file_beside};
use crate::escrow::interfaces::refusals::{self, Refusal};
use crate::escrow::interfaces::report::RdeReport;
use crate::report::{Report, Verdict};
use crate::support::{outfile, parallel};

/// How a deposit is to be packed.
pub(crate) struct Packing {
    pub agent_key: PathBuf,
    pub also_to: Vec<PathBuf>,
    pub signing_key: PathBuf,
    pub out: PathBuf,
    /// Files and folders that hold the earlier deposits of its chain.
    pub after: Vec<PathBuf>,
    /// The most bytes in a part.
    pub split: Option<u64>,
    /// Without it, the deposit's `resend`.
    pub revision: Option<u64>,
    pub thin: bool,
    /// Where to write the `rdeReport`, if at all.
    pub report: Option<ReportPlace>,
    /// Whether to replace the files of an earlier packing.
    pub force: bool,
}

pub(crate) enum ReportPlace {
    BesideParts,
    At(PathBuf),
}

pub(crate) struct Packed {
    /// The check of the deposit, with the files that were written if it allowed that.
    pub report: Report,
    /// Why ICANN will refuse the `rdeReport` that was written.
    pub refusals: Vec<Refusal>,
}

pub(crate) fn pack(xml: &Path, packing: &Packing, options: &Options) -> Result<Packed, Error> {
    parallel::on_pool(options.threads(), || check_and_seal(xml, packing, options))?
}

fn check_and_seal(xml: &Path, packing: &Packing, options: &Options) -> Result<Packed, Error> {
    let mut options = options.clone();
    if !packing.after.is_empty() {
        // No other suite looks at a chain.
        options.suites.push(Suite::Integrity);
    }
    let options = &options;
    let setup = Setup::load(options)?;
    let mut recipients = Vec::new();
    for path in [&packing.agent_key].into_iter().chain(&packing.also_to) {
        recipients.push(recipients::encryption_key(path, &options.limits)?);
    }
    let signer = recipients::signing_key(&packing.signing_key, options)?;
    check_is_deposit_file(xml)?;
    let archive = discover::in_archive(&packing.after)?;

    let checked = check(xml, &archive, packing, &setup);
    setup.check_gnupg()?;
    let mut packed = Packed {
        report: checked.report,
        refusals: Vec::new(),
    };
    // Whoever names a chain relies on its check.
    let lacks_chain = !packing.after.is_empty() && checked.examination.gap_in_chain().is_some();
    if packed.report.verdict == Verdict::Fail || packed.report.interrupted || lacks_chain {
        return Ok(packed);
    }
    let Some(stem) = checked.stem else {
        return Err(Error::file(
            xml,
            "cannot be named: its header and watermark do not give a TLD and a date",
        ));
    };

    let members = members(xml, &stem, &checked.examination)?;
    let report_path = packing.report_path(&stem);
    fs::create_dir_all(&packing.out).map_err(|error| Error::file(&packing.out, error))?;
    let old_files = earlier_packing(&packing.out, &stem, report_path.as_deref())?;
    if let Some(file) = old_files.first()
        && !packing.force
    {
        let cause = "exists already; pack with a higher --revision, or replace it with --force";
        return Err(Error::file(file, cause));
    }

    let not_written = |error: &dyn Display| {
        Error::file(
            &packing.out,
            format!("the deposit was not written: {error}"),
        )
    };
    let mut splitter = Splitter::new(&packing.out, packing.split, signer, options.limits.parts);
    seal::write(
        &stem,
        &members,
        &recipients,
        &mut splitter,
        setup.progress(),
    )
    .map_err(|error| not_written(&error))?;
    let drafts = splitter.finish().map_err(|error| not_written(&error))?;
    let mut written = parts::publish(drafts, &packing.out, &stem, &old_files)
        .map_err(|error| not_written(&error))?;

    if let Some(path) = report_path
        && let Some(report) = RdeReport::of_deposit(&checked.examination, setup.clock.now())
    {
        outfile::write(&path, report.to_xml().document().as_bytes())?;
        written.push(path);
        packed.refusals = refusals::of_report(&report, None, setup.clock.real());
    }
    let written = written.iter().map(|path| path.display().to_string());
    packed.report.written = written.collect();
    Ok(packed)
}

impl Packing {
    fn report_path(&self, stem: &str) -> Option<PathBuf> {
        Some(match self.report.as_ref()? {
            ReportPlace::BesideParts => self.out.join(format!("{}.rep", split_part(stem).rest)),
            ReportPlace::At(path) => path.clone(),
        })
    }
}

fn check_is_deposit_file(xml: &Path) -> Result<(), Error> {
    if piped::is_standard_input(xml) {
        let message = "pack reads a deposit twice, so it needs a file, not standard input";
        return Err(Error::usage(message));
    }
    let head = files::head(xml).map_err(|error| Error::file(xml, error))?;
    if Magic::of(&head) == Magic::Key {
        let cause = "this is a key, not a deposit; give it with --agent-key or --signing-key";
        return Err(Error::file(xml, cause));
    }
    Ok(())
}

/// The XML file and the CSV files that it names, as the examination has read them.
fn members(xml: &Path, stem: &str, examination: &Examination) -> Result<Vec<Member>, Error> {
    let checked = &examination.fingerprints;
    let mut first = Member::new(format!("{stem}.xml"), xml.to_owned(), checked)?;
    first.is_inflated = gzip::is_gzipped(xml);
    let mut members = vec![first];
    for file in examination.manifest.csv_files() {
        let path = file_beside(xml, &file.name)
            .map_err(|error| Error::file(Path::new(&file.name), error))?;
        let name = file.name.trim_start_matches("./").to_owned();
        members.push(Member::new(name, path, checked)?);
    }
    Ok(members)
}

/// The files of an earlier packing of this deposit. A part of it left over would join the new ones.
fn earlier_packing(
    folder: &Path,
    stem: &str,
    report: Option<&Path>,
) -> Result<Vec<PathBuf>, Error> {
    let subject = split_part(stem).rest;
    let mut found = files::list(folder).map_err(|error| Error::file(folder, error))?;
    found.retain(|file| {
        let is_sealed = matches!(files::extension(file).as_str(), "ryde" | "sig");
        is_sealed
            && split_part(&files::stem(file))
                .rest
                .eq_ignore_ascii_case(&subject)
    });
    found.extend(report.filter(|report| report.is_file()).map(Path::to_owned));
    Ok(found)
}
