//! The suites: ICANN's current three, its older four, and scripts, which are data.

#[cfg(any(test, fuzzing))]
pub(crate) mod fuzzing;
mod icann;
pub(crate) mod rst2;
pub(crate) mod script;
mod template;

use std::path::Path;

pub(crate) use icann::{Icann, Preparation};
pub(crate) use rst2::Rst2;
use script::Script;
pub(crate) use template::template;

use crate::Error;
use crate::epp::client;
use crate::epp::config::{self, RunOptions, conditions};
use crate::epp::plan::Plan;
use crate::report::Rule;
use crate::report::reference::CaseInfo;
use crate::support::settings::{Settings, Source};
use crate::support::words::{closest, list, quote};

pub(crate) const NAMES: [&str; 9] = [
    "rst2",
    "rst2-srsgw",
    "rst2-integration",
    "rst",
    "pdt",
    "tldsrs",
    "srsgw",
    "org",
    "deti",
];

pub(crate) enum Suite {
    Rst2(Rst2),
    Icann(Icann),
    Script(Box<Script>),
}

impl Suite {
    /// A built-in suite by its name, or a script by its file.
    pub fn find(name: &str) -> Result<Self, Error> {
        if let Some(rst2) = Rst2::ALL
            .into_iter()
            .find(|rst2| rst2.name().eq_ignore_ascii_case(name))
        {
            return Ok(Self::Rst2(rst2));
        }
        if let Some(icann) = Icann::ALL
            .into_iter()
            .find(|icann| icann.name().eq_ignore_ascii_case(name))
        {
            return Ok(Self::Icann(icann));
        }
        let script = match name.to_lowercase().as_str() {
            "org" => Script::parse(include_str!("../../../suites/org.toml")),
            "deti" => Script::parse(include_str!("../../../suites/deti.toml")),
            _ if name.contains(['.', '/']) || Path::new(name).is_file() => {
                Script::read(Source::read(Path::new(name))?)
            }
            _ => Err(Error::usage(format!(
                "{} is not a suite; choose one of {}, or name a script file",
                quote(name),
                list(NAMES, "and")
            ))),
        }?;
        Ok(Self::Script(Box::new(script)))
    }

    pub fn built_in() -> impl Iterator<Item = Self> {
        NAMES
            .into_iter()
            .map(|name| Self::find(name).expect("the built-in suites are sound"))
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Rst2(rst2) => rst2.name(),
            Self::Icann(icann) => icann.name(),
            Self::Script(script) => &script.name,
        }
    }

    /// The cases with their rules. A script's cases have `examiner_rules` too.
    pub fn cases(&self, examiner_rules: &[&'static Rule]) -> Vec<CaseInfo> {
        match self {
            Self::Rst2(rst2) => rst2.describe_cases(),
            Self::Icann(icann) => icann.cases(),
            Self::Script(script) => script.cases(examiner_rules),
        }
    }

    /// The start of the ids that an XML file of inputs stands for. The gateway's file is known by
    /// its name, as in `srsgwepp.xml`.
    pub fn prefix_of(&self, file: &Path) -> &'static str {
        let is_gateway = file
            .file_name()
            .is_some_and(|name| name.to_string_lossy().to_lowercase().contains("gw"));
        match self {
            Self::Icann(Icann::Srsgw) if !is_gateway => Icann::Tldsrs.prefix(),
            Self::Icann(icann) => icann.prefix(),
            Self::Rst2(_) | Self::Script(_) => "Epp",
        }
    }

    /// Checks all inputs, and makes the plan from them.
    pub fn plan(&self, mut settings: Settings, options: &RunOptions) -> Result<Plan, Error> {
        declare_keys(&mut settings);
        let plan = match self {
            Self::Rst2(rst2) => Err(Error::usage(format!(
                "the cases of {} depend on the server's answers, so their frames cannot be printed in advance; to see similar frames, run with --sandbox --log DIR",
                rst2.name()
            ))),
            Self::Icann(icann) => icann.plan(&mut settings, options),
            Self::Script(script) => script.plan(&mut settings, options),
        }?;
        settings.finish()?;
        Ok(plan)
    }

    /// Checks the inputs that a sandbox takes: a script's accounts and variables.
    pub fn check_data(&self, mut settings: Settings) -> Result<(), Error> {
        declare_keys(&mut settings);
        if let Self::Script(script) = self {
            script.data(&mut settings);
        }
        settings.finish()
    }
}

/// One file may serve several suites, so the keys of all are known to each.
fn declare_keys(settings: &mut Settings) {
    config::declare_keys(settings);
    for icann in Icann::ALL {
        icann.declare_keys(settings);
    }
    rst2::declare_keys(settings);
    script::declare_keys(settings);
}

/// The rules that any case with an EPP session can raise.
fn session_rules() -> Vec<&'static Rule> {
    [&client::CATALOGUE.concat(), conditions::RULES].concat()
}

/// The error for a `--case` that names none of `ids`.
fn no_such_case<'a>(wanted: &str, suite: &str, ids: impl Iterator<Item = &'a str>) -> Error {
    let advice = closest(wanted, ids).map_or(
        format!("rdecheck epp list --suite {suite} lists them"),
        |id| format!("did you mean {id}?"),
    );
    Error::usage(format!(
        "the suite {suite} has no case {}; {advice}",
        quote(wanted)
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A key that one suite reads without declaring it would be refused by the others.
    #[test]
    fn every_key_that_a_suite_reads_is_declared() {
        let options = RunOptions {
            is_dry: true,
            ..RunOptions::default()
        };
        for suite in Suite::built_in() {
            let mut settings = Settings::empty();
            // These make the cases read the keys that depend on others.
            for icann in Icann::ALL {
                for key in [
                    "NsHostUri",
                    "DomTransfer02Approve",
                    "ConCreate01PIntMand",
                    "ConCreate01PLocMand",
                    "DomCreate01Ext01Field01",
                ] {
                    settings.set(&format!("{}{key}", icann.prefix()), "yes".into());
                }
            }
            declare_keys(&mut settings);
            let declared = settings.known_keys();
            let plan = match &suite {
                Suite::Rst2(_) => continue,
                Suite::Icann(icann) => icann.plan(&mut settings, &options),
                Suite::Script(script) => script.plan(&mut settings, &options),
            };
            assert!(plan.is_ok());
            let undeclared: Vec<String> = settings
                .known_keys()
                .difference(&declared)
                .cloned()
                .collect();
            assert_eq!(undeclared, [""; 0], "{}", suite.name());
        }
    }
}
