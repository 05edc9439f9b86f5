//! Composes the envelope's layers, and brings a deposit's files to the content reader.

use std::collections::HashSet;
use std::io::{self, BufRead, BufReader, Read};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use crate::escrow::cases::{pdt, rst2};
use crate::escrow::config::setup::Setup;
use crate::escrow::content::{Content, normalized_name, same_file};
use crate::escrow::deposit::discover::{self, Deposit, Form, file_name, folder_of};
use crate::escrow::deposit::name::with_part;
use crate::escrow::envelope::archive::{Listing, Visitor, Walk};
use crate::escrow::envelope::decrypt;
use crate::escrow::envelope::parts::{Joined, UNREADABLE, unreadable};
use crate::report::Reported::{In, WarningIn};
use crate::report::{Coverage, Detail, Findings, Rule, Severity};
use crate::support::words::quote;

pub(crate) static RULES: &[&Rule] = &[&INNER_NAME];

static INNER_NAME: Rule = Rule {
    code: "RDE_INNER_NAME_MISMATCH",
    severity: Severity::Error,
    statement: "The file name inside the OpenPGP message is that of part S1, ending in .tar.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "Encrypt a file of that name, or pass it to gpg --set-filename.",
    cases: &[In(&pdt::VERIFY), WarningIn(&rst2::RDE_03)],
};

/// How far each layer was opened.
pub(crate) struct Unpacked {
    pub decryption: Coverage,
    /// Whether the content reader has had all that the deposit holds.
    pub files: Coverage,
}

/// Reads a deposit into `content`. If an outer layer is broken, what `content` saw is void.
pub(crate) fn unpack(
    deposit: &Deposit,
    setup: &Setup,
    content: &mut Content<'_>,
    findings: &mut Findings,
) -> Unpacked {
    let plain = || Coverage::Inapplicable("the deposit is not encrypted".to_owned());
    if let Form::Xml(path) = &deposit.form {
        return Unpacked {
            decryption: plain(),
            files: read_plain(path, setup, content, findings),
        };
    }
    let (opened, mut listing) = walk(
        deposit,
        xml_name(deposit).as_deref(),
        setup,
        findings,
        &mut visitor(content, true),
    );
    let again = |xml: &str, content: &mut Content<'_>, with_xml: bool| {
        setup.progress().expect(deposit.size());
        walk(
            deposit,
            Some(xml),
            setup,
            &mut Findings::new(1),
            &mut visitor(content, with_xml),
        )
        .1
    };
    if let Some(candidate) = listing.candidate.take().filter(|_| setup.keep_going) {
        listing = again(&candidate, content, true);
    }
    let members: HashSet<String> = listing
        .members
        .iter()
        .map(|member| normalized_name(member))
        .collect();
    // CSV files that came before their manifest take a second pass: plaintext is never kept.
    if let Some(xml) = listing.xml.clone().filter(|_| {
        content
            .unread()
            .any(|name| members.contains(&normalized_name(name)))
    }) {
        tracing::info!("reading the deposit again, for the CSV files before its manifest");
        listing = again(&xml, content, false);
    }
    content.note_members(&listing.members);
    let files = match &opened {
        Coverage::Done if listing.whole && listing.xml.is_some() => Coverage::Done,
        Coverage::Done => {
            Coverage::Blocked("the XML file could not be taken from the archive".to_owned())
        }
        Coverage::Unable(_) => Coverage::Unable("the deposit was not opened".to_owned()),
        other => other.clone(),
    };
    Unpacked {
        decryption: if matches!(deposit.form, Form::Tar(_)) {
            plain()
        } else {
            opened
        },
        files,
    }
}

/// Gives each member to `content`; the XML file only `with_xml`.
fn visitor(
    content: &mut Content<'_>,
    with_xml: bool,
) -> impl FnMut(&str, bool, &mut dyn BufRead) -> io::Result<ControlFlow<()>> {
    move |name, is_xml, data| {
        match (is_xml, with_xml) {
            (true, true) => content.read_xml(name, data)?,
            (true, false) => {}
            (false, _) => content.read_csv(name, data)?,
        }
        Ok(ControlFlow::Continue(()))
    }
}

/// The name that the XML member must have. A plain tar may be named freely.
pub(crate) fn xml_name(deposit: &Deposit) -> Option<String> {
    let prescribed = deposit.is_sealed() || deposit.name().is_conventional();
    prescribed.then(|| format!("{}.xml", with_part(&deposit.stem(), 1)))
}

/// One pass over the members of a deposit's archive.
pub(crate) fn walk(
    deposit: &Deposit,
    xml: Option<&str>,
    setup: &Setup,
    findings: &mut Findings,
    visit: Visitor<'_>,
) -> (Coverage, Listing) {
    let (file, mut inner, mut listing) = (
        file_name(deposit.path()),
        findings.fresh(),
        Listing::default(),
    );
    let mut untar = |data: &mut dyn Read, findings: &mut Findings| {
        listing = Walk {
            file: &file,
            xml,
            limits: &setup.envelope.limits,
            findings,
        }
        .run(data, visit);
        if listing.abandoned {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    let coverage = match &deposit.form {
        Form::Sealed(parts) => {
            tracing::info!("decrypting");
            let expected = format!("{}.tar", with_part(&deposit.stem(), 1));
            let parts = parts
                .iter()
                .filter_map(|part| part.data.as_deref())
                .collect();
            decrypt::open(parts, &setup.envelope, findings, &mut |name, data| {
                if name.to_lowercase() != expected.to_lowercase() {
                    let actual = if name.is_empty() {
                        "empty".to_owned()
                    } else {
                        quote(name)
                    };
                    let message =
                        format!("the file name inside the message is {actual}, not {expected}");
                    inner.add(&INNER_NAME, Detail::new(message).file(&file));
                }
                untar(data, &mut inner)
            })
        }
        Form::Tar(path) | Form::Xml(path) => {
            let _ = untar(&mut Joined::new(vec![path], setup.progress()), &mut inner);
            Coverage::Done
        }
    };
    // A broken message outranks whatever its garbled content seemed to be.
    if coverage != Coverage::Done {
        return (coverage, Listing::default());
    }
    findings.append(inner);
    (coverage, listing)
}

fn read_plain(
    path: &Path,
    setup: &Setup,
    content: &mut Content<'_>,
    findings: &mut Findings,
) -> Coverage {
    let open = |path| BufReader::with_capacity(1 << 16, Joined::new(vec![path], setup.progress()));
    if let Err(error) = content.read_xml(&file_name(path), &mut open(path)) {
        findings.add(&UNREADABLE, unreadable(path, &error));
        return Coverage::Blocked("the file could not be read".to_owned());
    }
    let files: Vec<(String, io::Result<PathBuf>)> = content
        .unread()
        .map(|name| (name.to_owned(), beside(path, name)))
        .collect();
    for (name, file) in &files {
        match file
            .as_ref()
            .map(|file| (file, discover::open(file).and_then(|file| file.metadata())))
        {
            Ok((file, Ok(metadata))) => {
                setup.progress().expect(metadata.len());
                if let Err(error) = content.read_csv(name, &mut open(file)) {
                    findings.add(&UNREADABLE, unreadable(file, &error));
                    return Coverage::Blocked("a CSV file could not be read".to_owned());
                }
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            Ok((_, Err(ref error))) | Err(&ref error) => {
                content.refuse(name, &format!("cannot be read: {error}"))
            }
        }
    }
    Coverage::Done
}

/// The file that a plain manifest means by `name`. No link may lead out of the manifest's folder.
pub(crate) fn beside(manifest: &Path, name: &str) -> io::Result<PathBuf> {
    let folder = folder_of(manifest).canonicalize()?;
    let file = folder.join(name).canonicalize().or_else(|error| {
        discover::list(&folder)?
            .into_iter()
            .find(|file| same_file(&file_name(file), name))
            .ok_or(error)?
            .canonicalize()
    })?;
    if file.starts_with(&folder) {
        Ok(file)
    } else {
        Err(io::Error::other(
            "it is a link that leads out of the manifest's folder",
        ))
    }
}
