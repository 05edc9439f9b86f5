//! The options that write the agent's notifications.

use std::path::PathBuf;

use crate::Error;
use crate::escrow::interfaces::notice::Notice;
use crate::escrow::interfaces::notification::write_all;

#[derive(clap::Args)]
#[command(next_help_heading = "Notifications to ICANN")]
pub(super) struct Notifying {
    /// Write an rdeNotification per deposit into this folder; nothing is sent
    #[arg(long, value_name = "DIR", requires = "agent_name")]
    notifications: Option<PathBuf>,
    /// The escrow agent's name, for the notifications
    #[arg(long, value_name = "NAME", requires = "notifications", value_parser = name)]
    agent_name: Option<String>,
}

impl Notifying {
    /// Writes the notifications, if they were asked for. Returns the remarks on them.
    pub fn write(&self, notices: &[Notice]) -> Result<Vec<String>, Error> {
        let (Some(folder), Some(agent)) = (&self.notifications, &self.agent_name) else {
            return Ok(Vec::new());
        };
        write_all(notices, agent, folder)
    }
}

fn name(text: &str) -> Result<String, &'static str> {
    let name = text.trim();
    if (1..=255).contains(&name.chars().count()) {
        Ok(name.to_owned())
    } else {
        Err("a name has 1 to 255 characters")
    }
}
