//! Tells which member of the tar is the deposit's XML file, and reports it if there is none.

use super::Walk;
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::deposit::files::split_extension;
use crate::report::Reported::In;
use crate::report::{Rule, Severity};
use crate::support::words::{clip, list, quote};

pub(crate) static RULES: &[&Rule] = &[&XML_MISSING, &XML_IN_FOLDER, &MEMBER_DOT_SLASH];

static XML_MISSING: Rule = Rule {
    code: "RDE_MISSING_FILES",
    severity: Severity::Error,
    statement: "The tar contains the XML file. It has the name of part S1, ending in .xml.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "Give the XML file the deposit's name before archiving it.",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_04)],
};

static XML_IN_FOLDER: Rule = Rule {
    code: "RDE_MISSING_FILES",
    severity: Severity::Error,
    statement: "The XML file is not in a subdirectory.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "Archive from inside the folder: tar -C FOLDER -cf NAME.tar NAME.xml.",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_04)],
};

static MEMBER_DOT_SLASH: Rule = Rule {
    code: "RDE_MEMBER_PATH_UNTIDY",
    severity: Severity::Warning,
    statement: "The XML file's name in the tar does not start with ./, which some escrow agents treat as a subdirectory.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "Give tar the file names, not the folder \".\".",
    cases: &[In(&pdt::VERIFY)],
};

/// A finding names at most this many members.
const MAX_MEMBERS_NAMED: usize = 3;

impl Walk<'_> {
    pub(super) fn is_the_xml(&self, name: &str) -> bool {
        match self.xml {
            Some(expected) => name.to_lowercase() == expected.to_lowercase(),
            None => !name.contains('/') && !name.starts_with('.') && has_xml_extension(name),
        }
    }

    /// `path` is the XML member's name as archived, and `name` is that without a leading `./`.
    pub(super) fn check_xml_path(&mut self, name: &str, path: &str) {
        if name != path {
            let message = format!("the XML file is archived as {}", quote(path));
            self.add(&MEMBER_DOT_SLASH, message);
        }
    }

    /// Reports that no member is the XML file. Returns the one that was probably meant.
    pub(super) fn report_missing_xml(&mut self, members: &[String]) -> Option<String> {
        for member in members {
            if let Some((_, name)) = member.rsplit_once('/')
                && self.is_the_xml(name)
            {
                let message = format!("the XML file is in a subdirectory: {}", clip(member));
                self.add(&XML_IN_FOLDER, message);
                return Some(member.clone());
            }
        }
        let expected = self.xml.unwrap_or("XML file");
        let message = if members.is_empty() {
            format!("the tar holds no {expected}: it is empty")
        } else {
            format!(
                "the tar holds no {expected}; it holds {}",
                name_some(members)
            )
        };
        self.add(&XML_MISSING, message);
        members
            .iter()
            .find(|member| has_xml_extension(member))
            .cloned()
    }
}

fn name_some(members: &[String]) -> String {
    let first = members.iter().take(MAX_MEMBERS_NAMED);
    let mut names = list(first.map(|member| clip(member)), "and");
    if members.len() > MAX_MEMBERS_NAMED {
        names += ", among others";
    }
    names
}

fn has_xml_extension(name: &str) -> bool {
    split_extension(name).1.eq_ignore_ascii_case("xml")
}
