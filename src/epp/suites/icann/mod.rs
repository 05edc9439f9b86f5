//! ICANN's four suites, and which cases each has.

mod plan;

use super::transforms::{self, Build};
use crate::epp::client::rules::*;
use crate::report::reference::{CaseInfo, LabeledRule};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Icann {
    Rst,
    Pdt,
    Tldsrs,
    Srsgw,
}

#[derive(Clone, Copy)]
enum Work {
    Address,
    Connectivity,
    /// With the start of its inputs' ids.
    Transform(&'static str, Build),
    Extensions,
}

/// The end of a case's id, what it does, and its section in each suite's document; 0 where it has none.
#[rustfmt::skip]
const CASES: [(&str, &str, Work, [u8; 4]); 16] = [
    ("AddrVer", "The gateway's addresses are registered in its country", Work::Address, [0, 0, 0, 40]),
    ("ConnTest", "Log in and out, over IPv4 and IPv6", Work::Connectivity, [5, 2, 24, 41]),
    ("DomCreate01", "Create a domain", Work::Transform("DomCreate01", transforms::create_domain), [6, 3, 25, 42]),
    ("DomCreate02", "Give a domain two name servers with glue", Work::Transform("DomCreate02", transforms::add_glue), [8, 4, 26, 43]),
    ("DomCreate03", "Create a signed domain", Work::Transform("DomCreate03", transforms::create_signed_domain), [10, 5, 27, 44]),
    ("DomRenew01", "Renew a domain", Work::Transform("DomRenew01", transforms::renew_domain), [12, 6, 28, 45]),
    ("DomTransfer01", "Request a domain's transfer", Work::Transform("DomTransfer01", transforms::request_transfer), [13, 7, 29, 46]),
    ("DomTransfer02", "Approve a domain's transfer", Work::Transform("DomTransfer02", transforms::approve_transfer), [14, 8, 30, 47]),
    ("DomDelete01", "Delete a domain", Work::Transform("DomDelete01", transforms::delete_domain), [15, 9, 31, 48]),
    ("ConCreate01", "Create a contact", Work::Transform("ConCreate01", transforms::create_contact), [16, 10, 32, 49]),
    ("ConDelete01", "Delete a contact", Work::Transform("ConDelete01", transforms::delete_contact), [17, 11, 33, 50]),
    ("HostDelete01", "Delete a host", Work::Transform("HostDelete01", transforms::delete_host), [18, 12, 34, 51]),
    ("HostUpdate01", "Add an address to a host", Work::Transform("HostUpdate01", transforms::update_host), [19, 13, 35, 52]),
    ("ContactUpdate01", "Change a contact's e-mail address", Work::Transform("ContactUpdate01", transforms::update_contact), [20, 14, 36, 53]),
    ("DomUpdate01", "Add DNSSEC records to a domain", Work::Transform("DomUpdate01", transforms::sign_domain), [21, 15, 37, 54]),
    ("Extensions", "The greeting lists the mandatory extensions", Work::Extensions, [23, 0, 0, 0]),
];

/// The cases that look at DNS or Whois. In `rst` each has an "A" variant that does not.
const PUBLISHING: [&str; 4] = ["DomCreate01", "DomCreate02", "DomCreate03", "DomUpdate01"];

/// A case of one suite.
struct Entry {
    id: String,
    summary: String,
    section: u8,
    work: Work,
    publishes: bool,
    is_variant: bool,
}

impl Icann {
    pub const ALL: [Self; 4] = [Self::Rst, Self::Pdt, Self::Tldsrs, Self::Srsgw];

    pub fn name(self) -> &'static str {
        ["rst", "pdt", "tldsrs", "srsgw"][self as usize]
    }

    /// The start of its inputs' ids.
    pub fn prefix(self) -> &'static str {
        ["Epp", "Epp", "TLDSRSEpp", "SRSGwEpp"][self as usize]
    }

    pub(super) fn cases(self) -> Vec<CaseInfo> {
        let describe = |entry: Entry| {
            let own = match entry.work {
                Work::Address => ADDRESS,
                Work::Connectivity => CONNECTIVITY,
                Work::Extensions => GREETING,
                Work::Transform(..) if self == Self::Srsgw => GATEWAY,
                Work::Transform(..) if entry.publishes && !entry.is_variant => {
                    &[crate::epp::probe::RULES, &[&PROPAGATED]].concat()
                }
                Work::Transform(..) => &[],
            };
            let shared = if matches!(entry.work, Work::Address) {
                &[]
            } else {
                SESSION
            };
            CaseInfo {
                suite: format!("epp {}", self.name()),
                source: format!(
                    "ICANN {} §{}",
                    if self == Self::Pdt {
                        "PDT EPP"
                    } else {
                        "RST EPP"
                    },
                    entry.section
                ),
                rules: own
                    .iter()
                    .chain(shared)
                    .map(|rule| LabeledRule::new(rule))
                    .collect(),
                id: entry.id,
                summary: entry.summary,
            }
        };
        self.entries().into_iter().map(describe).collect()
    }

    fn entries(self) -> Vec<Entry> {
        let mut entries = Vec::new();
        for (name, summary, work, sections) in CASES
            .into_iter()
            .filter(|(.., sections)| sections[self as usize] > 0)
        {
            let (section, publishes) = (sections[self as usize], PUBLISHING.contains(&name));
            let id = match self {
                Self::Rst | Self::Pdt => format!("EPP{name}"),
                Self::Tldsrs => format!("TLDSRSEPP{}", name.replace("Contact", "Con")),
                Self::Srsgw => format!("SRSGW{}", name.replace("Contact", "Con")),
            };
            entries.push(Entry {
                id: id.clone(),
                summary: summary.to_owned(),
                section,
                work,
                publishes,
                is_variant: false,
            });
            if publishes && self == Self::Rst {
                let summary = format!("{summary}, without DNS and Whois");
                entries.push(Entry {
                    id: id + "A",
                    summary,
                    section: section + 1,
                    work,
                    publishes,
                    is_variant: true,
                });
            }
        }
        entries
    }
}
