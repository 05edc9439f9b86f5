//! ICANN's four older suites, which share their cases.

mod case;
mod cases;
mod dnssec;
mod domain;
mod extensions;
mod inputs;
mod keys;
mod planner;
mod prepare;
mod services;
mod transform;

use case::{Case, Lines, Work};
use cases::CASES;
pub(crate) use prepare::Preparation;

use super::session_rules;
use crate::epp::config::connection::Connection;
use crate::epp::plan::runner::{gateway, waiting};
use crate::epp::probe;
use crate::report::Rule;
use crate::report::reference::{CaseInfo, LabeledRule};
use crate::support::settings::Settings;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Icann {
    /// Registry System Testing, before version 2.0.
    Rst,
    /// Pre-Delegation Testing, its predecessor.
    Pdt,
    /// The tests of a TLD's own server that come before those of a gateway.
    Tldsrs,
    /// The tests of a gateway to the TLD's server.
    Srsgw,
}

/// What the template says before the cases' inputs.
const TEMPLATE_HEAD: Lines = Lines::new(
    r#"
# --- The cases ---
#
# `rdecheck epp prepare` can create the test objects and fill in the values below. If you use it,
# leave them blank, unless a comment says otherwise. It needs a second registrar, for the transfers:
# {Epp}LoginId2 = "registrar-2"
# {Epp}LoginPwd2 = { env = "EPP_PASSWORD_2" }
# Its certificate and key, if they are not the first registrar's.
# {Epp}ClientKeyPairPem2 = "client2.pem"
#
# Without `epp prepare`, fill in every value, except where a comment says that it may stay blank.
# If you run only some cases with --case, only their values are needed.
"#,
);

/// A case as one suite lists it.
struct Entry {
    case: &'static Case,
    id: String,
    section: u8,
    /// Whether it is the "A" variant, which leaves out DNS and Whois.
    is_variant: bool,
}

impl Icann {
    pub const ALL: [Self; 4] = [Self::Rst, Self::Pdt, Self::Tldsrs, Self::Srsgw];

    pub fn name(self) -> &'static str {
        match self {
            Self::Rst => "rst",
            Self::Pdt => "pdt",
            Self::Tldsrs => "tldsrs",
            Self::Srsgw => "srsgw",
        }
    }

    /// What the keys of its inputs start with.
    pub fn prefix(self) -> &'static str {
        match self {
            Self::Rst | Self::Pdt => "Epp",
            Self::Tldsrs => "TLDSRSEpp",
            Self::Srsgw => "SRSGwEpp",
        }
    }

    /// The inputs with which its cases pass on the sandbox. `${glued}` stands for the domain that
    /// gets glue, and `${expiry|date}` for the day on which the domain to be renewed expires.
    pub fn sandbox_inputs(self) -> String {
        self.paragraphs(|case| &case.sandbox_inputs)
    }

    /// Its cases' part of what `epp init` writes.
    pub(super) fn template(self) -> String {
        TEMPLATE_HEAD.of(self) + "\n" + &self.paragraphs(|case| &case.template)
    }

    pub(super) fn declare_keys(self, settings: &mut Settings) {
        Connection::declare_keys(settings, self.prefix());
        prepare::declare_keys(settings, self.prefix());
        services::declare_keys(settings, self);
        for case in self.own_cases() {
            let start = format!("{}{}", self.prefix(), case.name);
            for keys in case.keys {
                keys.declare(settings, &start);
            }
        }
    }

    pub(super) fn cases(self) -> Vec<CaseInfo> {
        let document = if self == Self::Pdt { "PDT" } else { "RST" };
        let describe = |entry: Entry| CaseInfo {
            suite: format!("epp {}", self.name()),
            summary: entry.summary(),
            source: format!("ICANN {document} EPP §{}", entry.section),
            rules: self
                .rules(&entry)
                .into_iter()
                .map(LabeledRule::new)
                .collect(),
            id: entry.id,
        };
        self.entries().into_iter().map(describe).collect()
    }

    /// The rules that a case can raise in this suite.
    fn rules(self, entry: &Entry) -> Vec<&'static Rule> {
        let mut rules = match &entry.case.work {
            Work::Lookup(own) => return own.rules.concat(),
            Work::Session(own) => own.rules.concat(),
            Work::Transform(_) | Work::PublishedTransform(_) if self == Self::Srsgw => {
                gateway::RULES.to_vec()
            }
            Work::PublishedTransform(_) if !entry.is_variant => {
                [probe::RULES, waiting::RULES].concat()
            }
            Work::Transform(_) | Work::PublishedTransform(_) => Vec::new(),
        };
        rules.extend(session_rules());
        rules
    }

    fn entries(self) -> Vec<Entry> {
        let mut entries = Vec::new();
        for &case in CASES {
            let Some(section) = case.sections.of(self) else {
                continue;
            };
            let id = self.id_of(case);
            entries.push(Entry {
                case,
                id: id.clone(),
                section,
                is_variant: false,
            });
            if self.has_variant(case) {
                entries.push(Entry {
                    case,
                    id: id + "A",
                    section: section + 1,
                    is_variant: true,
                });
            }
        }
        entries
    }

    fn id_of(self, case: &Case) -> String {
        let short_name = case.name.replace("Contact", "Con");
        match self {
            Self::Rst | Self::Pdt => format!("EPP{}", case.name),
            Self::Tldsrs => format!("TLDSRSEPP{short_name}"),
            Self::Srsgw => format!("SRSGW{short_name}"),
        }
    }

    fn has_variant(self, case: &Case) -> bool {
        self == Self::Rst && matches!(case.work, Work::PublishedTransform(_))
    }

    fn own_cases(self) -> impl Iterator<Item = &'static Case> {
        CASES
            .iter()
            .copied()
            .filter(move |case| case.sections.of(self).is_some())
    }

    /// Some lines of each case, with an empty line between the cases.
    fn paragraphs(self, lines: fn(&Case) -> &Lines) -> String {
        let paragraphs: Vec<String> = self
            .own_cases()
            .map(|case| lines(case).of(self))
            .filter(|text| !text.is_empty())
            .collect();
        paragraphs.join("\n")
    }
}

impl Entry {
    fn summary(&self) -> String {
        if self.is_variant {
            format!("{}, without DNS and Whois", self.case.summary)
        } else {
            self.case.summary.to_owned()
        }
    }
}
