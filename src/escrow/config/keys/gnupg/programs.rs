//! Runs GnuPG's programs, so that they neither prompt nor use the network.

use std::io::ErrorKind;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use crate::Error;

/// With `--no-options`, nothing in gpg.conf can change the output or start a search for a key.
const GPG_OPTIONS: &[&str] = &[
    "--no-options",
    "--batch",
    "--no-tty",
    "--disable-dirmngr",
    "--no-auto-key-locate",
    "--trust-model=always",
];

/// What gpg writes to its standard output.
pub(super) fn gpg(arguments: &[&str]) -> Result<Vec<u8>, Error> {
    run("gpg", &[GPG_OPTIONS, arguments].concat())
}

/// Where gpg-agent listens, if it runs.
pub(super) fn agent_socket() -> Result<PathBuf, Error> {
    let output = run("gpgconf", &["--list-dirs", "agent-socket"])?;
    let line = String::from_utf8_lossy(&output);
    Ok(line.trim_end_matches('\n').into())
}

pub(super) fn launch_agent() -> Result<(), Error> {
    run("gpgconf", &["--launch", "gpg-agent"])
        .map(drop)
        .map_err(|error| Error::system(format!("gpg-agent cannot be started: {error}")))
}

/// The terminal on which gpg-agent is to prompt.
pub(super) fn terminal() -> Option<String> {
    let output = Command::new("tty").stdin(Stdio::inherit()).output().ok();
    output
        .filter(|output| output.status.success())
        .and_then(|output| String::from_utf8(output.stdout).ok())
        .map(|name| name.trim().to_owned())
        .or_else(|| std::env::var("GPG_TTY").ok())
}

fn run(program: &str, arguments: &[&str]) -> Result<Vec<u8>, Error> {
    let output = Command::new(program)
        .args(arguments)
        // A gpg-agent that is started here outlives the run, and so would its environment.
        .env_remove("RDECHECK_PASSPHRASE")
        .stdin(Stdio::null())
        .output()
        .map_err(|error| match error.kind() {
            ErrorKind::NotFound => {
                format!("{program} is not on the PATH; install GnuPG, or give a key file")
            }
            _ => format!("{program} cannot be run: {error}"),
        })
        .map_err(Error::system)?;
    if !output.status.success() {
        let complaints = String::from_utf8_lossy(&output.stderr);
        let lines: Vec<&str> = complaints.lines().collect();
        let message = format!("{program} failed ({}): {}", output.status, lines.join("; "));
        return Err(Error::system(message));
    }
    Ok(output.stdout)
}
