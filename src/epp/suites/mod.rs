//! The suites: ICANN's four, which share their transforms, and scripts, which are data.

mod icann;
mod inputs;
pub(crate) mod script;
mod template;
mod transforms;

use std::path::Path;

pub(crate) use icann::Icann;
use script::Script;
pub(crate) use template::template;

use crate::Error;
use crate::epp::config::RunOptions;
use crate::epp::plan::Plan;
use crate::report::Rule;
use crate::report::reference::CaseInfo;
use crate::support::settings::Settings;
use crate::support::userfile;
use crate::support::words::{closest, list, quote};

pub(crate) const NAMES: [&str; 6] = ["rst", "pdt", "tldsrs", "srsgw", "org", "deti"];

pub(crate) enum Suite {
    Icann(Icann),
    Script(Box<Script>),
}

impl Suite {
    /// A built-in suite by its name, or a script by its file.
    pub fn find(name: &str) -> Result<Self, Error> {
        let script = |text: &str| {
            Script::parse(text)
                .map(|script| Self::Script(Box::new(script)))
                .map_err(|cause| Error::file(Path::new(name), cause))
        };
        if let Some(icann) = Icann::ALL
            .into_iter()
            .find(|icann| icann.name().eq_ignore_ascii_case(name))
        {
            return Ok(Self::Icann(icann));
        }
        match name.to_lowercase().as_str() {
            "org" => script(include_str!("../../../suites/org.toml")),
            "deti" => script(include_str!("../../../suites/deti.toml")),
            _ if name.contains(['.', '/']) || Path::new(name).is_file() => {
                script(&userfile::text(Path::new(name))?)
            }
            _ => Err(Error::usage(format!(
                "{} is no suite; there are {}, or name a script file",
                quote(name),
                list(NAMES, "and")
            ))),
        }
    }

    pub fn built_in() -> impl Iterator<Item = Self> {
        NAMES
            .into_iter()
            .map(|name| Self::find(name).expect("the built-in suites are sound"))
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Icann(icann) => icann.name(),
            Self::Script(script) => &script.name,
        }
    }

    /// The cases with their rules. A script's cases have `examiner_rules` too.
    pub fn cases(&self, examiner_rules: &[&'static Rule]) -> Vec<CaseInfo> {
        match self {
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
            Self::Script(_) => "Epp",
        }
    }

    /// Checks all inputs, and makes the plan from them.
    pub fn plan(&self, mut settings: Settings, choices: &RunOptions) -> Result<Plan, Error> {
        know_keys(&mut settings);
        let plan = match self {
            Self::Icann(icann) => icann.plan(&mut settings, choices),
            Self::Script(script) => script.plan(&mut settings, choices),
        }?;
        settings.finish().map(|()| plan)
    }

    /// Checks the inputs that a sandbox takes: a script's accounts and variables.
    pub fn check_data(&self, mut settings: Settings) -> Result<(), Error> {
        know_keys(&mut settings);
        if let Self::Script(script) = self {
            script.data(&mut settings);
        }
        settings.finish()
    }
}

/// One file may serve several suites, so the keys of all are known to each.
fn know_keys(settings: &mut Settings) {
    let survey = RunOptions {
        is_dry: true,
        ..RunOptions::default()
    };
    settings.survey(|settings| {
        Icann::ALL
            .into_iter()
            .for_each(|icann| drop(icann.plan(settings, &survey)));
        script::know_keys(settings);
    });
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
