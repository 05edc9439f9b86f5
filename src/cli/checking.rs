//! The options that say what a deposit is checked against.

use std::io::IsTerminal;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use chrono::NaiveTime;

use crate::Error;
use crate::escrow::deposit::name;
use crate::escrow::{DataModel, HostModel, Options, Suite};
use crate::support::limits::parse_size;
use crate::support::userfile;

const RST2: &str = "Inputs of rst2";

#[derive(clap::Args)]
pub(super) struct Keys {
    /// The registry's public key: a file, a folder or gnupg:ID (repeatable)
    #[arg(long, value_name = "KEY")]
    public_key: Vec<PathBuf>,
    /// The key that opens the deposit: a file, a folder or gnupg:ID (repeatable)
    #[arg(long, value_name = "KEY")]
    secret_key: Vec<PathBuf>,
    /// The agent's public key, to which the deposit must be encrypted: a file, a folder or gnupg:ID (repeatable)
    #[arg(long, value_name = "KEY")]
    agent_key: Vec<PathBuf>,
}

/// The options of every command that opens a deposit.
#[derive(clap::Args, Default)]
pub(super) struct Opening {
    /// A file with the secret key's passphrase [default: $RDECHECK_PASSPHRASE, else a prompt]
    #[arg(long, value_name = "FILE")]
    passphrase_file: Option<PathBuf>,
    /// The expected TLD, as an A-label or a U-label [default: the deposit's own]
    #[arg(long)]
    tld: Option<String>,
    /// Run cases whose prerequisite failed, as far as the data can be read
    #[arg(long)]
    keep_going: bool,
    /// Change a limit on input, such as value-size=8M (repeatable)
    #[arg(long, value_name = "NAME=VALUE", value_parser = limit)]
    limit: Vec<(String, u64)>,
}

#[derive(clap::Args)]
pub(super) struct Checking {
    #[command(flatten)]
    opening: Opening,
    /// The suites to run, separated by commas
    #[arg(
        long,
        value_delimiter = ',',
        ignore_case = true,
        default_value = "pdt,integrity"
    )]
    suite: Vec<Suite>,
    /// The approved profile: a schema here replaces the bundled one of its namespace, or adds an extension
    #[arg(long, value_name = "DIR")]
    schemas: Option<PathBuf>,
    /// The day against which age is judged [default: today, UTC]
    #[arg(long, value_name = "YYYY-MM-DD", value_parser = day)]
    as_of: Option<SystemTime>,
    /// How many findings of each code to show; all are counted
    #[arg(long, value_name = "N", default_value_t = 100)]
    max_findings: u64,
    /// How many deposits to check at once; 1 keeps all work on one thread [default: one per core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Let libxml2 validate everything, which is slower and gives the same report
    #[arg(long)]
    no_fast_path: bool,
    /// The registry's data model [default: inferred]
    #[arg(long, ignore_case = true, help_heading = RST2)]
    data_model: Option<DataModel>,
    /// The registry's host model [default: inferred]
    #[arg(long, ignore_case = true, help_heading = RST2)]
    host_model: Option<HostModel>,
    /// The language tags of the TLD's IDN tables, or "" for none (repeatable)
    #[arg(long, value_name = "TAG", value_delimiter = ',', help_heading = RST2)]
    idn_table: Option<Vec<String>>,
    /// IANA's CSV file of EPP repository identifiers
    #[arg(long, value_name = "FILE", help_heading = RST2)]
    iana_repository_ids: Option<PathBuf>,
    /// IANA's CSV file of registrar ids
    #[arg(long, value_name = "FILE", help_heading = RST2)]
    iana_registrar_ids: Option<PathBuf>,
    /// ICANN's list of the namespaces in IANA's EPP Extension Registry [default: a built-in one]
    #[arg(long, value_name = "FILE", help_heading = RST2)]
    epp_extensions: Option<PathBuf>,
}

impl Keys {
    pub fn add_to(self, options: &mut Options) {
        options.public_keys = self.public_key;
        options.secret_keys = self.secret_key;
        options.agent_keys = self.agent_key;
    }
}

impl Opening {
    pub fn into_options(self) -> Result<Options, Error> {
        let passphrase = match &self.passphrase_file {
            Some(path) => Some(first_line(path)?),
            None => std::env::var("RDECHECK_PASSPHRASE").ok(),
        };
        let mut options = Options {
            tld: self.tld,
            passphrase,
            keep_going: self.keep_going,
            ask_passphrase: std::io::stdin()
                .is_terminal()
                .then_some(|question| rpassword::prompt_password(question).ok()),
            ..Options::default()
        };
        for (name, value) in &self.limit {
            options.set_limit(name, *value)?;
        }
        Ok(options)
    }
}

impl Checking {
    pub fn into_options(self) -> Result<Options, Error> {
        Ok(Options {
            suites: self.suite,
            schemas: self.schemas,
            as_of: self.as_of,
            data_model: self.data_model,
            host_model: self.host_model,
            idn_tables: self.idn_table.as_deref().map(language_tags),
            iana_repository_ids: self.iana_repository_ids,
            iana_registrar_ids: self.iana_registrar_ids,
            epp_extensions: self.epp_extensions,
            jobs: self.jobs,
            fast_path: !self.no_fast_path,
            max_findings: self.max_findings,
            ..self.opening.into_options()?
        })
    }
}

/// The first line of a file that is not empty.
fn first_line(path: &Path) -> Result<String, Error> {
    let text = userfile::text(path)?;
    let line = text.lines().find(|line| !line.is_empty());
    Ok(line.unwrap_or_default().to_owned())
}

/// The values of `--idn-table`. An empty one stands for no table at all.
fn language_tags(values: &[String]) -> Vec<String> {
    let tags = values.iter().map(|value| value.trim());
    tags.filter(|tag| !tag.is_empty())
        .map(str::to_owned)
        .collect()
}

/// Reads a date as the start of that UTC day.
pub(super) fn day(text: &str) -> Result<SystemTime, &'static str> {
    let date = name::day(text.trim()).ok_or("not a real date in the form YYYY-MM-DD")?;
    Ok(date.and_time(NaiveTime::MIN).and_utc().into())
}

pub(super) fn limit(text: &str) -> Result<(String, u64), String> {
    let (name, value) = text
        .split_once('=')
        .ok_or("write a limit as NAME=VALUE, such as value-size=8M")?;
    Ok((name.trim().to_owned(), parse_size(value)?))
}
