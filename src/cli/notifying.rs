//! The options that write the agent's notifications.

use std::path::PathBuf;

use crate::escrow::Notifying;

#[derive(clap::Args)]
#[command(next_help_heading = "Notifications to ICANN")]
pub(super) struct Notifications {
    /// Write the escrow agent's notification (rdeNotification) for each deposit to this folder.
    /// Existing ones are kept, and nothing is sent to ICANN
    #[arg(long, value_name = "DIR", requires = "agent_name")]
    notifications: Option<PathBuf>,
    /// The escrow agent's name, for the notifications
    #[arg(long, value_name = "NAME", requires = "notifications", value_parser = name)]
    agent_name: Option<String>,
}

impl Notifications {
    pub fn into_options(self) -> Option<Notifying> {
        Some(Notifying {
            folder: self.notifications?,
            agent: self.agent_name?,
        })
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
