//! integration-03: new objects show in an escrow deposit.
//!
//! ICANN fetches the deposits by SFTP. Here they are read from a local folder.

use std::collections::BTreeMap;
use std::time::Duration;

use super::watch::{self, Awaited, Look, Terms};
use super::{HOUR, created};
use crate::epp::probe::deposits::{FolderFault, ObjectName, WatchedFolder};
use crate::epp::suites::rst2::{Case, Context, Outcome, Stop, Tlds};
use crate::report::{Rule, Severity};
use crate::support::words::count;

pub(super) static CASE: Case = Case {
    id: "integration-03",
    summary: "New objects appear in an escrow deposit within 24 hours",
    rules: &[&UNREADABLE, &MISSING, &watch::SEEN],
    tables: &[],
    tlds: Tlds::First,
    run,
};

static UNREADABLE: Rule = Rule {
    code: "INTEGRATION_RDE_SFTP_SERVER_UNREACHABLE",
    severity: Severity::Warning,
    statement: "rdecheck can list the folder of deposits. It reads this folder where ICANN would use SFTP.",
    source: "ICANN RST v2.0, integration-03",
    remedy: "Check DepositFolder. If it is on a mounted file system, check the mount.",
    cases: &[],
};

static MISSING: Rule = Rule {
    code: "INTEGRATION_DOMAIN_NOT_PRESENT_IN_RDE",
    severity: Severity::Error,
    statement: "Each new domain, host and contact is in a .ryde deposit within 24 hours of its crDate.",
    source: "ICANN RST v2.0, integration-03",
    remedy: "Check that a deposit reaches the folder each day, and that DepositSecretKey opens it.",
    cases: &[],
};

const DAY: Duration = HOUR.saturating_mul(24);

static TERMS: Terms = Terms {
    within: DAY,
    missing: &MISSING,
    look_failed: &UNREADABLE,
};

/// What the deposits have shown so far.
struct Search<'a> {
    folder: &'a mut dyn WatchedFolder,
    /// The objects that no deposit has held yet.
    missing: Vec<ObjectName>,
    /// How many deposits were read to their end.
    read: u64,
    /// Why a deposit could not be read, by its name. It may still be arriving.
    unread: BTreeMap<String, String>,
}

fn run(context: &mut Context<'_>) -> Outcome {
    let Some(folder) = &context.inputs.deposits else {
        let reason = "no deposit can be opened without DepositFolder and DepositSecretKey";
        return Err(Stop::Unable(reason.to_owned()));
    };
    let mut folder = folder.borrow_mut();
    // An earlier run with the same seed may have left the same names in older deposits.
    folder.skip_present().map_err(|fault| match fault {
        FolderFault::Unreadable(reason) | FolderFault::KeyUnusable(reason) => Stop::Unable(reason),
    })?;

    let registrations = created::in_each_tld(context)?;
    let objects = registrations.into_iter().flat_map(|made| made.objects);
    let awaited = objects.map(|object| Awaited {
        subject: format!("{} in a deposit", object.name),
        since: object.at,
        item: object.name,
    });
    let awaited: Vec<Awaited<ObjectName>> = awaited.collect();
    let mut search = Search {
        folder: folder.as_mut(),
        missing: awaited.iter().map(|object| object.item.clone()).collect(),
        read: 0,
        unread: BTreeMap::new(),
    };
    watch::watch(context, &TERMS, awaited, |context, object| {
        search.look(context, object)
    })?;
    Ok(())
}

impl Search<'_> {
    fn look(&mut self, context: &Context<'_>, object: &ObjectName) -> Look {
        if self.missing.contains(object) {
            match self.read_new_deposits(context) {
                Ok(()) => {}
                Err(FolderFault::KeyUnusable(reason)) => return Look::Impossible(reason),
                Err(FolderFault::Unreadable(message)) => {
                    return Look::Failed {
                        message,
                        retry_after: None,
                    };
                }
            }
        }
        if !self.missing.contains(object) {
            return Look::Seen;
        }
        let mut cause = match self.read {
            0 => "no new deposit could be read".to_owned(),
            read => format!("it is not in the {} that arrived", count(read, "deposit")),
        };
        for (deposit, reason) in &self.unread {
            cause += &format!("; {deposit}: {reason}");
        }
        Look::NotYet(cause)
    }

    fn read_new_deposits(&mut self, context: &Context<'_>) -> Result<(), FolderFault> {
        for searched in self.folder.look(&self.missing, context.cancelled())? {
            match searched.found {
                Ok(found) => {
                    self.read += 1;
                    self.unread.remove(&searched.deposit);
                    self.missing.retain(|object| !found.contains(object));
                }
                Err(reason) => {
                    self.unread.insert(searched.deposit, reason);
                }
            }
        }
        Ok(())
    }
}
