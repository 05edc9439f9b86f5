//! `rdecheck epp prepare`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::suite_arguments::assignment;
use crate::Error;
use crate::cli::progress::cancel_flag;
use crate::epp::client::tls::Leniency;
use crate::epp::config::{self, RunOptions};
use crate::epp::suites::{Icann, Preparation, Suite};
use crate::report::Verdict;
use crate::support::outfile::folder_of;
use crate::support::words::printable;

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// One of ICANN's older suites: rst (Registry System Testing before v2.0), tldsrs or srsgw (the
    /// same for a registry with a gateway), or pdt (Pre-Delegation Testing). rst2 needs no
    /// preparation
    #[arg(long, value_name = "NAME")]
    suite: String,
    /// A file with the server and two registrar accounts: TOML, or ICANN's pdtepp.xml. A later file
    /// overrides an earlier one (repeatable)
    #[arg(long, value_name = "FILE", required = true)]
    config: Vec<PathBuf>,
    /// The top-level domain (TLD) to create the domains in
    #[arg(long, value_name = "TLD")]
    tld: String,
    /// Write the configuration for `epp run` to this new file
    #[arg(long, value_name = "FILE")]
    output: PathBuf,
    /// Override one input, such as EppLoginId2=registrar-2 (repeatable)
    #[arg(long, value_name = "KEY=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,
    /// Do not verify the server's certificate
    #[arg(long)]
    insecure: bool,
    /// Allow TLS 1.0 and 1.1, and weak keys
    #[arg(long)]
    allow_old_tls: bool,
}

pub(super) fn run(arguments: Arguments) -> Result<Verdict, Error> {
    let suite = Suite::find(&arguments.suite)?;
    let icann = older_suite(&suite)?;
    let output = &arguments.output;
    let draft = private_draft(output)?;
    let settings = config::load(&arguments.config, &arguments.set, |file| {
        suite.prefix_of(file)
    })?;
    let options = RunOptions {
        leniency: Leniency {
            skip_verification: arguments.insecure,
            allow_old_tls: arguments.allow_old_tls,
        },
        ..RunOptions::default()
    };
    let preparation = Preparation::new(icann, settings, &arguments.tld, &options)?;

    let mut created = Vec::new();
    let mut on_created = |object: &str| {
        print_line(&format!("created {object}"));
        created.push(object.to_owned());
    };
    preparation
        .perform(output, &cancel_flag(), &mut on_created)
        .and_then(|text| {
            save(draft, output, &text).map_err(|error| Error::file(output, error).to_string())
        })
        .map_err(|cause| unfinished(&cause, &created))?;
    print_line(&format!(
        "next: rdecheck epp run --suite {} --config {}",
        suite.name(),
        output.display()
    ));
    Ok(Verdict::Pass)
}

fn older_suite(suite: &Suite) -> Result<Icann, Error> {
    let reason = match suite {
        Suite::Icann(icann) => return Ok(*icann),
        Suite::Rst2(_) => "its cases create their own objects",
        Suite::Script(_) => {
            "a script creates its own objects, and the registry that sets the test provides the rest"
        }
    };
    Err(Error::usage(format!(
        "{} cannot be prepared: {reason}; epp prepare is for rst, pdt, tldsrs and srsgw",
        suite.name()
    )))
}

/// A file that only its owner can read, since it will hold passwords. It is made before anything
/// is sent, so that no object is created for a configuration that cannot be saved.
fn private_draft(output: &Path) -> Result<NamedTempFile, Error> {
    if output.symlink_metadata().is_ok() {
        return Err(Error::file(
            output,
            "exists already, and was not overwritten",
        ));
    }
    NamedTempFile::with_prefix_in(".rdecheck-", folder_of(output))
        .map_err(|error| Error::file(output, format!("cannot be written: {}", error.kind())))
}

fn save(mut draft: NamedTempFile, output: &Path, text: &str) -> io::Result<()> {
    draft.write_all(text.as_bytes())?;
    draft.persist_noclobber(output)?;
    Ok(())
}

fn unfinished(cause: &str, created: &[String]) -> Error {
    let remains = match created {
        [] => "Nothing else was done.".to_owned(),
        _ => format!("These remain in the registry:\n  {}", created.join("\n  ")),
    };
    Error::system(format!("{cause}\nNo configuration was written. {remains}"))
}

/// A closed pipe must not stop the work halfway.
fn print_line(line: &str) {
    let _ = writeln!(io::stdout(), "{}", printable(line));
}
