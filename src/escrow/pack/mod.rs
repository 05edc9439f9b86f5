//! Packs a sound XML or CSV deposit: tar, compress, encrypt, split, sign.

mod parts;
mod recipients;
mod seal;

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use self::parts::Splitter;
use self::seal::Member;
use crate::Error;
use crate::escrow::config::setup::Setup;
use crate::escrow::config::{Options, Suite};
use crate::escrow::deposit::discover::{self, Deposit, Form, file_name};
use crate::escrow::deposit::magic::Magic;
use crate::escrow::deposit::name::{self, DepositType, FileName, a_label, split_part};
use crate::escrow::examine::unpack::beside;
use crate::escrow::examine::{Examination, examine};
use crate::escrow::interfaces::refusals::{self, Refusal};
use crate::escrow::interfaces::report::RdeReport;
use crate::escrow::rules::chain::Chain;
use crate::escrow::suites;
use crate::report::{Coverage, Report, Verdict};
use crate::support::outfile;

pub(crate) struct Packing {
    pub agent_key: PathBuf,
    pub also_to: Vec<PathBuf>,
    pub signing_key: PathBuf,
    pub out: PathBuf,
    /// The most bytes in a part.
    pub split: Option<u64>,
    /// Without it, the deposit's `resend`.
    pub revision: Option<u64>,
    pub thin: bool,
    /// Whether to write the `rdeReport`, and where if not beside the parts.
    pub report: Option<Option<PathBuf>>,
    pub force: bool,
}

pub(crate) struct Packed {
    /// The check of the deposit.
    pub report: Report,
    /// Empty if that check failed.
    pub written: Vec<PathBuf>,
    /// Why ICANN will refuse the `rdeReport` that was written.
    pub refusals: Vec<Refusal>,
}

pub(crate) fn pack(xml: &Path, packing: &Packing, options: &Options) -> Result<Packed, Error> {
    let mut setup = Setup::load(options)?;
    // Whatever else is asked for, nothing is packed that its schemas reject.
    setup.suites.push(Suite::Pdt);
    let recipients = [&packing.agent_key]
        .into_iter()
        .chain(&packing.also_to)
        .map(|path| recipients::encryption_key(path, &setup.envelope.limits));
    let (recipients, signer) = (
        recipients.collect::<Result<Vec<_>, _>>()?,
        recipients::signing_key(&packing.signing_key, options)?,
    );
    if Magic::of(&discover::head(xml).map_err(|error| Error::file(xml, error))?) == Magic::Key {
        return Err(Error::file(
            xml,
            "this is a key, not a deposit; give it with --agent-key or --signing-key",
        ));
    }

    // The names come from the content, so the name that the file has now is of no account.
    let assumed = Some(FileName {
        deposit_type: packing.thin.then_some(DepositType::Thin),
        revision: packing.revision,
        ..FileName::default()
    });
    let deposit = Deposit {
        subject: file_name(xml),
        form: Form::Xml(xml.to_owned()),
        assumed,
    };
    let started = SystemTime::now();
    setup.progress().expect(2 * deposit.size());
    let mut examination = examine(&deposit, &setup, &mut Chain::default());
    let stem = name_of(&examination, packing);
    if let Some(stem) = &stem {
        name::check(
            &format!("{stem}.ryde"),
            "ryde",
            setup.tld.as_deref(),
            setup.clock.today(),
            &mut examination.findings,
        );
        examination.names = Coverage::Done;
    }
    if !matches!(
        examination.deposit_type,
        DepositType::Full | DepositType::Diff
    ) {
        setup.suites.push(Suite::Integrity);
    }
    let checked = Report::new(
        vec![suites::run(&examination, &setup)],
        setup.progress().is_cancelled(),
    );
    if checked.verdict == Verdict::Fail || checked.interrupted {
        return Ok(Packed {
            report: checked,
            written: Vec::new(),
            refusals: Vec::new(),
        });
    }
    let stem = stem.ok_or_else(|| {
        Error::file(
            xml,
            "its header and watermark give no TLD and date to name it by",
        )
    })?;

    let mut members = vec![Member::new(format!("{stem}.xml"), xml.to_owned(), started)?];
    for file in examination.manifest.csv_files() {
        let path =
            beside(xml, &file.name).map_err(|error| Error::file(Path::new(&file.name), error))?;
        members.push(Member::new(
            file.name.trim_start_matches("./").to_owned(),
            path,
            started,
        )?);
    }
    let report_path = (packing.report.clone()).map(|path| {
        path.unwrap_or_else(|| packing.out.join(format!("{}.rep", split_part(&stem).0)))
    });
    fs::create_dir_all(&packing.out).map_err(|error| Error::file(&packing.out, error))?;
    let old = existing(&packing.out, &stem, report_path.as_deref())?;
    if let Some(file) = old.first().filter(|_| !packing.force) {
        return Err(Error::file(
            file,
            "exists already; pack with a higher --revision, or replace it with --force",
        ));
    }

    let failed = |error: &dyn std::fmt::Display| {
        Error::file(
            &packing.out,
            format!("the deposit was not written: {error}"),
        )
    };
    let mut splitter = Splitter::new(
        &packing.out,
        packing.split,
        signer,
        setup.envelope.limits.parts,
    );
    seal::write(
        &stem,
        &members,
        &recipients,
        &mut splitter,
        setup.progress(),
    )
    .map_err(|error| failed(&error))?;
    let drafts = splitter.finish().map_err(|error| failed(&error))?;
    let mut written =
        parts::publish(drafts, &packing.out, &stem, &old).map_err(|error| failed(&error))?;
    let mut refusals: Vec<Refusal> = Vec::new();
    if let Some(path) = report_path
        && let Some(report) = RdeReport::of_deposit(&examination, setup.clock.now())
    {
        outfile::write(&path, report.to_xml().document().as_bytes())?;
        written.push(path);
        refusals = refusals::of_report(&report, None, setup.clock.real());
    }
    Ok(Packed {
        report: checked,
        written,
        refusals,
    })
}

/// The stem of part S1.
fn name_of(examination: &Examination, packing: &Packing) -> Option<String> {
    let manifest = &examination.manifest;
    let tld = a_label(manifest.headers.first()?.tld()?)?;
    let date = name::day(manifest.watermark.as_ref()?.get(..10)?)?;
    let deposit_type = if packing.thin {
        "thin".to_owned()
    } else {
        examination.deposit_type.attribute().to_lowercase()
    };
    Some(format!(
        "{tld}_{date}_{deposit_type}_S1_R{}",
        packing.revision.unwrap_or(manifest.resend)
    ))
}

/// The files of an earlier packing of this deposit. A part of it left over would join the new ones.
fn existing(folder: &Path, stem: &str, report: Option<&Path>) -> Result<Vec<PathBuf>, Error> {
    let mut files = discover::list(folder).map_err(|error| Error::file(folder, error))?;
    files.retain(|file| {
        let is_ours = file.extension().is_some_and(|extension| {
            extension.eq_ignore_ascii_case("ryde") || extension.eq_ignore_ascii_case("sig")
        });
        is_ours
            && split_part(&discover::stem(file))
                .0
                .eq_ignore_ascii_case(&split_part(stem).0)
    });
    files.extend(report.filter(|report| report.is_file()).map(Path::to_owned));
    Ok(files)
}
