//! The options that choose a suite and give it its inputs.

use std::path::PathBuf;
use std::time::Duration;

use crate::Error;
use crate::cli::checking::limit;
use crate::epp::config;
use crate::epp::suites::Suite;
use crate::support::limits::Limits;
use crate::support::settings::{Settings, parse_duration};

#[derive(clap::Args)]
pub(super) struct SuiteArguments {
    /// The suite, such as rst2 for ICANN's current test, or a script file. See the list below
    #[arg(long, value_name = "NAME")]
    pub suite: String,
    /// A file with the test's inputs: TOML, ICANN's JSON, or ICANN's pdtepp.xml. A later file
    /// overrides an earlier one (repeatable)
    #[arg(long, value_name = "FILE")]
    pub config: Vec<PathBuf>,
    /// A top-level domain (TLD) to test. Only for the rst2 suites (repeatable)
    #[arg(long, value_name = "TLD", value_delimiter = ',')]
    tld: Vec<String>,
    /// Override one input, such as EppServerPort=7700 or Variables.domain=a.org (repeatable)
    #[arg(long, value_name = "KEY=VALUE", value_parser = assignment)]
    pub set: Vec<(String, String)>,
    /// Wait at most this long for the registry to publish or carry out a change, such as 10m
    #[arg(long, value_name = "TIME", value_parser = parse_duration)]
    pub wait: Option<Duration>,
    /// Shorten a script's keep-alive step to this time, such as 30s
    #[arg(long, value_name = "TIME", value_parser = parse_duration)]
    pub keep_alive: Option<Duration>,
    /// Change a limit on the size of the input, such as frame-size=8M (repeatable)
    #[arg(long, value_name = "NAME=VALUE", value_parser = limit)]
    limit: Vec<(String, u64)>,
}

impl SuiteArguments {
    /// Reads the configuration files, and applies the options that override them.
    pub fn settings(&self, suite: &Suite) -> Result<Settings, Error> {
        let mut overrides = self.set.clone();
        for (key, time) in [("Wait", self.wait), ("KeepAlive", self.keep_alive)] {
            if let Some(time) = time {
                overrides.push((key.to_owned(), time.as_secs_f64().to_string()));
            }
        }
        let mut settings = config::load(&self.config, &overrides, |file| suite.prefix_of(file))?;
        self.set_tlds(suite, &mut settings)?;
        Ok(settings)
    }

    /// The settings of a sandbox for one run: the TLDs, and the variables that its seeds use too.
    pub fn sandbox_settings(&self, suite: &Suite) -> Result<Settings, Error> {
        let mut overrides = self.set.clone();
        overrides.retain(|(key, _)| {
            let key = key.to_lowercase();
            key == "tld" || key.starts_with("variables.")
        });
        let mut settings = config::load(&[], &overrides, |file| suite.prefix_of(file))?;
        self.set_tlds(suite, &mut settings)?;
        Ok(settings)
    }

    fn set_tlds(&self, suite: &Suite, settings: &mut Settings) -> Result<(), Error> {
        if self.tld.is_empty() {
            return Ok(());
        }
        if !matches!(suite, Suite::Rst2(_)) {
            return Err(Error::usage("--tld is only for the rst2 suites"));
        }
        settings.set("Tld", self.tld.clone().into());
        Ok(())
    }

    pub fn limits(&self) -> Result<Limits, Error> {
        let mut limits = Limits::default();
        for (name, value) in &self.limit {
            limits.set(name, *value)?;
        }
        Ok(limits)
    }
}

pub(super) fn assignment(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=')
        .map(|(key, value)| (key.trim().to_owned(), value.to_owned()))
        .ok_or("write it as KEY=VALUE")
}
