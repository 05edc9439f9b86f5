//! What defines one of ICANN's cases. The definitions are in `cases`.

use super::Icann;
use super::inputs::CaseInputs;
use super::keys::Keys;
use super::planner::Planner;
use super::transform::{Inapplicable, Transform};
use crate::epp::plan::TestCase;
use crate::report::Rule;

/// A case, for all the suites that have it.
pub(super) struct Case {
    /// The end of its id, and what the keys of its inputs start with after the suite's prefix.
    pub name: &'static str,
    pub summary: &'static str,
    pub sections: Sections,
    /// Every key that it may read.
    pub keys: &'static [Keys],
    pub work: Work,
    /// Its part of what `epp init` writes, where `{Epp}` stands for the suite's prefix.
    pub template: Lines,
    /// Inputs with which it passes on the sandbox, whose objects are in `suites/icann-seeds.toml`.
    pub sandbox_inputs: Lines,
}

/// A case's section in each suite's document. A suite without one does not have the case.
pub(super) struct Sections {
    pub rst: Option<u8>,
    pub pdt: Option<u8>,
    pub tldsrs: Option<u8>,
    pub srsgw: Option<u8>,
}

/// What a case does.
pub(super) enum Work {
    /// It changes an object in one session. In `srsgw`, both servers are asked before and after.
    Transform(BuildTransform),
    /// The same, and the change must show in DNS or Whois. `rst` has an "A" variant that does not
    /// look there.
    PublishedTransform(BuildTransform),
    /// It has steps of its own, which speak EPP.
    Session(OwnSteps),
    /// It has steps of its own, and opens no session.
    Lookup(OwnSteps),
}

pub(super) type BuildTransform = fn(&mut CaseInputs<'_>) -> Result<Transform, Inapplicable>;

pub(super) struct OwnSteps {
    pub plan: fn(&mut Planner<'_>) -> TestCase,
    /// The rules that it can raise beyond those of a session, by the file that checks them.
    pub rules: &'static [&'static [&'static Rule]],
}

/// Lines of a configuration file.
pub(super) struct Lines {
    every_suite: &'static str,
    only_pdt: &'static str,
}

impl Sections {
    pub const NONE: Self = Self {
        rst: None,
        pdt: None,
        tldsrs: None,
        srsgw: None,
    };

    pub fn of(&self, suite: Icann) -> Option<u8> {
        match suite {
            Icann::Rst => self.rst,
            Icann::Pdt => self.pdt,
            Icann::Tldsrs => self.tldsrs,
            Icann::Srsgw => self.srsgw,
        }
    }
}

impl Lines {
    pub const NONE: Self = Self::new("");

    pub const fn new(every_suite: &'static str) -> Self {
        Self {
            every_suite,
            only_pdt: "",
        }
    }

    pub const fn and_in_pdt(self, only_pdt: &'static str) -> Self {
        Self { only_pdt, ..self }
    }

    /// The lines that a suite has, with its prefix filled in.
    pub fn of(&self, suite: Icann) -> String {
        let mut text = self.every_suite.trim_start().to_owned();
        if suite == Icann::Pdt {
            text += self.only_pdt.trim_start();
        }
        text.replace("{Epp}", suite.prefix())
    }
}
