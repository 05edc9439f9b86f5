//! The folder of an agent's notifications. They are records: each is written once, whole, and stays.

use std::collections::BTreeMap;
use std::fs;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use chrono::NaiveDate;

use super::notification::Status;
use crate::Error;
use crate::escrow::deposit::files;
use crate::support::limits::Limits;
use crate::support::{outfile, userfile};
use crate::xml::{self, Schema};

const SUFFIX: &str = ".notification.xml";
/// What stands for the type in the name of a notification on a missing deposit.
const MISSING: &str = "missing";

/// A notification is named after its deposit's subject. As in a deposit's name, case does not count.
pub(crate) struct Records {
    folder: PathBuf,
    /// The names that were there when the run began, by their lower-case form.
    names: BTreeMap<String, String>,
    schema: Schema,
}

impl Records {
    pub fn open(folder: &Path) -> Result<Self, Error> {
        let unusable = |error: std::io::Error| Error::file(folder, error);
        fs::create_dir_all(folder).map_err(unusable)?;
        let mut names: BTreeMap<String, String> = BTreeMap::new();
        for entry in fs::read_dir(folder).map_err(unusable)? {
            let file_name = entry.map_err(unusable)?.file_name();
            if let Some(name) = file_name.to_string_lossy().strip_suffix(SUFFIX) {
                names.insert(name.to_lowercase(), name.to_owned());
            }
        }
        Ok(Self {
            folder: folder.to_owned(),
            names,
            schema: super::schema()?,
        })
    }

    pub fn name_of_missing(tld: &str, date: NaiveDate) -> String {
        format!("{tld}_{date}_{MISSING}")
    }

    pub fn has(&self, name: &str) -> bool {
        self.names.contains_key(&name.to_lowercase())
    }

    pub fn path_of(&self, name: &str) -> PathBuf {
        let name = self
            .names
            .get(&name.to_lowercase())
            .map_or(name, String::as_str);
        self.folder.join(format!("{name}{SUFFIX}"))
    }

    /// The notification of any deposit that a TLD has sent for a day.
    pub fn any_of_deposit(&self, tld: &str, date: NaiveDate) -> Option<PathBuf> {
        let start = format!("{tld}_{date}_");
        let names = self.names.range(start.clone()..).map(|(name, _)| name);
        let mut of_day = names.take_while(|name| name.starts_with(&start));
        // Release 0.1.0 notified of thin files too, which are no escrow deposits.
        let name = of_day.find(|name| !name.ends_with(MISSING) && !name.contains("_thin_"))?;
        Some(self.path_of(name))
    }

    /// What the notification of this name says, if there is one that can be read.
    pub fn status_of(&self, name: &str) -> Option<Status> {
        let path = self.path_of(name);
        files::open(&path).ok()?;
        let limits = Limits::default();
        let bytes = userfile::bytes(&path, limits.object_size).ok()?;
        let mut status: Option<Status> = None;
        let reading = xml::read(
            &mut &bytes[..],
            &self.schema,
            &limits,
            &mut |piece| match piece.element {
                Some(element) if piece.depth == 1 && element.local() == "status" => {
                    status = Status::parse(element.text());
                    ControlFlow::Break(())
                }
                _ => ControlFlow::Continue(()),
            },
        );
        reading.ok().and(status)
    }

    /// Writes a notification, unless one of that name is there. Returns whether it was written.
    pub fn add(&self, name: &str, document: &str) -> Result<bool, Error> {
        outfile::write_new(&self.path_of(name), document.as_bytes())
    }
}
