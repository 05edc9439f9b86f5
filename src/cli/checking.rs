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

const RST2: &str = "Inputs for --suite rst2";

#[derive(clap::Args)]
pub(super) struct Keys {
    /// The registry's public key, to verify the signatures. A KEY is a file, a folder, or gnupg:ID
    /// for a key in your GnuPG keyring (repeatable)
    #[arg(long, value_name = "KEY")]
    public_key: Vec<PathBuf>,
    /// The secret key that decrypts the deposit, usually the escrow agent's (repeatable)
    #[arg(long, value_name = "KEY")]
    secret_key: Vec<PathBuf>,
    /// The escrow agent's public key, to check that the deposit is encrypted to it (repeatable)
    #[arg(long, value_name = "KEY")]
    agent_key: Vec<PathBuf>,
}

/// The options of every command that opens a deposit.
#[derive(clap::Args, Default)]
pub(super) struct Opening {
    /// A file with the secret key's passphrase [default: $RDECHECK_PASSPHRASE, else a prompt]
    #[arg(long, value_name = "FILE")]
    passphrase_file: Option<PathBuf>,
    /// The top-level domain (TLD) that the deposit must be for, in ASCII or Unicode
    /// [default: the one that the deposit names]
    #[arg(long)]
    tld: Option<String>,
    /// After a case fails, still run the cases that depend on it, as far as the data can be read
    #[arg(long)]
    keep_going: bool,
    /// Change a limit on the size of the input, such as value-size=8M (repeatable)
    #[arg(long, value_name = "NAME=VALUE", value_parser = limit)]
    limit: Vec<(String, u64)>,
}

#[derive(clap::Args)]
pub(super) struct Checking {
    #[command(flatten)]
    opening: Opening,
    /// The escrow suites to run, separated by commas. pdt is ICANN's older test, integrity checks
    /// that the registry could be rebuilt, and rst2 is ICANN's current test
    #[arg(
        long,
        value_delimiter = ',',
        ignore_case = true,
        default_value = "pdt,integrity"
    )]
    suite: Vec<Suite>,
    /// A folder with the registry's approved XML schemas (its profile). Each one replaces the
    /// built-in schema of its namespace, or adds an extension
    #[arg(long, value_name = "DIR")]
    schemas: Option<PathBuf>,
    /// Check dates as if today were this day, such as for an old deposit [default: today, UTC]
    #[arg(long, value_name = "YYYY-MM-DD", value_parser = day)]
    as_of: Option<SystemTime>,
    /// Show at most this many findings of each code. The rest are only counted
    #[arg(long, value_name = "N", default_value_t = 100)]
    max_findings: u64,
    /// How many threads share the work, on one deposit or on many [default: one per core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Take no shortcuts: libxml2 validates everything, in order. This is slower, and gives the same report
    #[arg(long)]
    no_fast_path: bool,
    /// Which contact data the registry keeps [default: inferred from the deposit]
    #[arg(long, ignore_case = true, help_heading = RST2)]
    data_model: Option<DataModel>,
    /// How the registry stores name servers [default: inferred from the deposit]
    #[arg(long, ignore_case = true, help_heading = RST2)]
    host_model: Option<HostModel>,
    /// The language tags of the TLD's tables for internationalized domain names (IDN), or "" for
    /// none (repeatable)
    #[arg(long, value_name = "TAG", value_delimiter = ',', help_heading = RST2)]
    idn_table: Option<Vec<String>>,
    /// Check repository ids against this CSV file from IANA (Internet Assigned Numbers Authority)
    #[arg(long, value_name = "FILE", help_heading = RST2)]
    iana_repository_ids: Option<PathBuf>,
    /// Check registrar ids against this CSV file from IANA
    #[arg(long, value_name = "FILE", help_heading = RST2)]
    iana_registrar_ids: Option<PathBuf>,
    /// ICANN's list of registered EPP (Extensible Provisioning Protocol) extensions
    /// [default: a built-in list]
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
