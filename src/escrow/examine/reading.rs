//! Brings a deposit's files to the content reader, from its archive or from its folder.

use std::collections::HashSet;
use std::io::{self, BufRead, Read};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use super::fingerprint::{FingerprintReader, Fingerprints};
use super::members::{Pass, visit_all, xml_name};
use super::plain;
use crate::escrow::config::setup::Setup;
use crate::escrow::content::{Content, Sink, normalized_name, same_file};
use crate::escrow::deposit::files::{self, file_name};
use crate::escrow::deposit::{Deposit, Form};
use crate::escrow::envelope::archive::Listing;
use crate::escrow::envelope::parts::{Joined, UNREADABLE, unreadable};
use crate::report::{Coverage, Findings};
use crate::support::outfile::folder_of;
use crate::support::progress::Progress;

/// How far each layer was opened.
pub(super) struct Opened {
    pub decryption: Coverage,
    /// Whether the content reader has had all that the deposit holds.
    pub files: Coverage,
    pub fingerprints: Fingerprints,
}

/// The members that a pass over the archive gives to the content reader.
#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    All,
    CsvFiles,
}

/// Reads a deposit into `content`. What that has seen counts only if `Opened::files` is done.
pub(super) fn read_files(
    deposit: &Deposit,
    setup: &Setup,
    content: &mut Content<'_, impl Sink>,
    findings: &mut Findings,
) -> Opened {
    let not_encrypted = || Coverage::Inapplicable("the deposit is not encrypted".to_owned());
    match &deposit.form {
        Form::Sealed(_) => read_archive(deposit, setup, content, findings),
        Form::Tar(_) => Opened {
            decryption: not_encrypted(),
            ..read_archive(deposit, setup, content, findings)
        },
        Form::Xml(_) => {
            let mut fingerprints = Fingerprints::new();
            Opened {
                decryption: not_encrypted(),
                files: read_plain_xml(deposit, setup, content, findings, &mut fingerprints),
                fingerprints,
            }
        }
    }
}

fn read_archive<S: Sink>(
    deposit: &Deposit,
    setup: &Setup,
    content: &mut Content<'_, S>,
    findings: &mut Findings,
) -> Opened {
    let xml = xml_name(deposit);
    let Pass {
        decryption,
        mut listing,
    } = visit_all(
        deposit,
        xml.as_deref(),
        &setup.envelope,
        findings,
        &mut reader(content, Wanted::All),
    );
    if deposit.pipe.is_some() && listing.whole && has_unread_member(content, &listing) {
        let reason = "the tar has CSV files before their manifest, and standard input cannot be read twice; give the tar as a file";
        let files = Coverage::Unable(reason.to_owned());
        return Opened {
            decryption,
            files,
            fingerprints: Fingerprints::new(),
        };
    }
    // The first pass has reported the faults of the envelope.
    let read_again = |xml: &str, content: &mut Content<'_, S>, wanted: Wanted| {
        setup.progress().expect(deposit.size());
        let ignored = &mut Findings::new(1);
        visit_all(
            deposit,
            Some(xml),
            &setup.envelope,
            ignored,
            &mut reader(content, wanted),
        )
        .listing
    };
    if setup.keep_going
        && deposit.pipe.is_none()
        && let Some(misnamed_xml) = listing.candidate.take()
    {
        listing = read_again(&misnamed_xml, content, Wanted::All);
    }
    // CSV files that came before their manifest take a second pass: plaintext is never kept.
    if let Some(xml) = &listing.xml
        && deposit.pipe.is_none()
        && has_unread_member(content, &listing)
    {
        tracing::info!("reading the deposit again, for the CSV files before its manifest");
        listing = read_again(xml, content, Wanted::CsvFiles);
    }
    content.note_members(&listing.members);

    let files = match &decryption {
        Coverage::Done if listing.whole && listing.xml.is_some() => Coverage::Done,
        Coverage::Done => {
            Coverage::Blocked("the XML file could not be taken from the archive".to_owned())
        }
        Coverage::Unable(_) => Coverage::Unable("the deposit was not opened".to_owned()),
        other => other.clone(),
    };
    Opened {
        decryption,
        files,
        fingerprints: Fingerprints::new(),
    }
}

fn has_unread_member(content: &Content<'_, impl Sink>, listing: &Listing) -> bool {
    let members: HashSet<String> = listing
        .members
        .iter()
        .map(|name| normalized_name(name))
        .collect();
    content
        .unread()
        .any(|name| members.contains(&normalized_name(name)))
}

/// A visitor that gives the wanted members to `content`.
fn reader(
    content: &mut Content<'_, impl Sink>,
    wanted: Wanted,
) -> impl FnMut(&str, bool, &mut dyn BufRead) -> io::Result<ControlFlow<()>> {
    move |name, is_xml, data| {
        if !is_xml {
            content.read_csv(name, data)?;
        } else if wanted == Wanted::All {
            content.read_xml(name, data)?;
        }
        Ok(ControlFlow::Continue(()))
    }
}

/// Reads a plain XML file, and the CSV files that it names.
fn read_plain_xml(
    deposit: &Deposit,
    setup: &Setup,
    content: &mut Content<'_, impl Sink>,
    findings: &mut Findings,
    fingerprints: &mut Fingerprints,
) -> Coverage {
    let xml = deposit.path();
    let progress = setup.progress();
    let read = |data: &mut dyn Read| {
        let mut data = FingerprintReader::new(data);
        content.read_xml(&file_name(xml), &mut plain::buffered(&mut data))?;
        fingerprints.insert(xml.to_owned(), data.fingerprint);
        Ok(())
    };
    let coverage = plain::read_xml(deposit, &setup.envelope.limits, progress, findings, read);
    if coverage != Coverage::Done {
        return coverage;
    }
    if deposit.pipe.is_some() && content.unread().next().is_some() {
        let reason = "the CSV files of a manifest on standard input cannot be found; give the manifest as a file, or pipe in a tar";
        return Coverage::Unable(reason.to_owned());
    }
    read_csv_files(xml, progress, content, findings, fingerprints)
}

/// Reads the CSV files that a plain manifest names, from its folder.
fn read_csv_files(
    xml: &Path,
    progress: &Progress,
    content: &mut Content<'_, impl Sink>,
    findings: &mut Findings,
    fingerprints: &mut Fingerprints,
) -> Coverage {
    let names: Vec<String> = content.unread().map(str::to_owned).collect();
    for name in names {
        let found = file_beside(xml, &name).and_then(|path| {
            progress.expect(files::open(&path)?.metadata()?.len());
            Ok(path)
        });
        let path = match found {
            Ok(path) => path,
            // The content reader reports the files that it never got.
            Err(error) if error.kind() == io::ErrorKind::NotFound => continue,
            Err(error) => {
                content.refuse(&name, &format!("cannot be read: {error}"));
                continue;
            }
        };
        let mut data = FingerprintReader::new(Joined::new(vec![&path], progress));
        if let Err(error) = content.read_csv(&name, &mut plain::buffered(&mut data)) {
            findings.add(&UNREADABLE, unreadable(&path, &error));
            return Coverage::Blocked("a CSV file could not be read".to_owned());
        }
        fingerprints.insert(path.clone(), data.fingerprint);
    }
    Coverage::Done
}

/// The file that a plain manifest means by `name`. No link may lead out of the manifest's folder.
pub(crate) fn file_beside(manifest: &Path, name: &str) -> io::Result<PathBuf> {
    let folder = folder_of(manifest).canonicalize()?;
    let file = match folder.join(name).canonicalize() {
        Ok(file) => file,
        Err(error) => {
            let mut others = files::list(&folder)?.into_iter();
            let in_other_case = others.find(|file| same_file(&file_name(file), name));
            in_other_case.ok_or(error)?.canonicalize()?
        }
    };
    if !file.starts_with(&folder) {
        return Err(io::Error::other(
            "it is a link that leads out of the manifest's folder",
        ));
    }
    Ok(file)
}
