//! What a row of the tables on statuses does to a contact or a host.

use super::Row;
use crate::support::words::{clip, list};

pub(super) enum StatusChange {
    Add(String),
    Remove(String),
}

impl StatusChange {
    pub fn of(row: &Row) -> Self {
        let status = row.text("status").to_owned();
        match row.text("action") {
            "add" => Self::Add(status),
            _ => Self::Remove(status),
        }
    }

    pub fn added(&self) -> Vec<String> {
        match self {
            Self::Add(status) => vec![status.clone()],
            Self::Remove(_) => Vec::new(),
        }
    }

    pub fn removed(&self) -> Vec<String> {
        match self {
            Self::Add(_) => Vec::new(),
            Self::Remove(status) => vec![status.clone()],
        }
    }

    /// What is wrong with the statuses that `info` shows after the change, if anything.
    pub fn fault(&self, shown: Option<Vec<String>>) -> Option<String> {
        let Some(shown) = shown.filter(|shown| !shown.is_empty()) else {
            return Some("info shows no status; ICANN wants the new ones".to_owned());
        };
        let wanted = match self {
            Self::Add(status) if !shown.contains(status) => format!("{status} to be there"),
            Self::Remove(status) if shown.contains(status) => format!("{status} to be gone"),
            _ => return None,
        };
        Some(format!(
            "info shows {}; ICANN wants {wanted}",
            clip(&list(&shown, "and"))
        ))
    }
}
