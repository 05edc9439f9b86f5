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
    /// rst, pdt, tldsrs, srsgw, org, deti, or a script file
    #[arg(long, value_name = "NAME")]
    pub suite: String,
    /// The inputs: TOML, or ICANN's pdtepp.xml (repeatable; a later file overrides an earlier)
    #[arg(long, value_name = "FILE")]
    pub config: Vec<PathBuf>,
    /// Override one input, such as EppServerPort=7700 or Variables.domain=a.org (repeatable)
    #[arg(long, value_name = "KEY=VALUE", value_parser = assignment)]
    pub set: Vec<(String, String)>,
    /// Shorten the waits for DNS and Whois, such as to 10m
    #[arg(long, value_name = "TIME", value_parser = parse_duration)]
    pub wait: Option<Duration>,
    /// Shorten a script's keep-alive, such as to 30s
    #[arg(long, value_name = "TIME", value_parser = parse_duration)]
    pub keep_alive: Option<Duration>,
    /// Change a limit on input, such as frame-size=8M (repeatable)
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
        config::load(&self.config, &overrides, |file| suite.prefix_of(file))
    }

    pub fn limits(&self) -> Result<Limits, Error> {
        let mut limits = Limits::default();
        for (name, value) in &self.limit {
            limits.set(name, *value)?;
        }
        Ok(limits)
    }
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=')
        .map(|(key, value)| (key.trim().to_owned(), value.to_owned()))
        .ok_or("write it as KEY=VALUE")
}
