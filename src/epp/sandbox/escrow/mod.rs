//! Keeps a sealed full deposit of each of the sandbox's TLDs up to date, in a folder.

mod document;
mod objects;

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use chrono::Utc;

use super::registry::Registry;
use super::state::{State, View};
use crate::Error;
use crate::epp::protocol::Node;

/// The folder, beside the client's configuration, that holds all the files of this module.
pub(super) const FOLDER: &str = "escrow";
pub(super) const DEPOSITS: &str = "deposits";
pub(super) const AGENT_SECRET_KEY: &str = "demo-agent.secret.asc";
const AGENT_PUBLIC_KEY: &str = "demo-agent.public.asc";
const REGISTRY_SECRET_KEY: &str = "demo-registry.secret.asc";
/// The deposit that is being sealed.
const DRAFT: &str = "draft.xml";

const KEYS: [(&str, &str); 4] = [
    (
        AGENT_SECRET_KEY,
        include_str!("../../../../keys/demo-agent.secret.asc"),
    ),
    (
        AGENT_PUBLIC_KEY,
        include_str!("../../../../keys/demo-agent.public.asc"),
    ),
    (
        REGISTRY_SECRET_KEY,
        include_str!("../../../../keys/demo-registry.secret.asc"),
    ),
    (
        "demo-registry.public.asc",
        include_str!("../../../../keys/demo-registry.public.asc"),
    ),
];

/// How often the registry is compared with its last deposits.
const INTERVAL: Duration = Duration::from_millis(300);

/// Something that can seal a deposit. The bridge supplies it.
pub(crate) trait Sealer: Sync {
    /// Replaces any deposit of the same name.
    fn seal(&self, sealing: &Sealing) -> Result<(), Error>;
}

/// The files that sealing takes.
pub(crate) struct Sealing {
    pub document: PathBuf,
    pub agent_key: PathBuf,
    pub signing_key: PathBuf,
    /// Where the sealed deposit goes.
    pub folder: PathBuf,
}

/// The thread that makes the deposits. Dropping this ends it, so that its folder can be removed.
pub(crate) struct Depositing {
    stop: Sender<()>,
    thread: Option<JoinHandle<()>>,
}

struct Depositor {
    state: Arc<State>,
    sealer: &'static dyn Sealer,
    sealing: Sealing,
    /// The contents of each TLD's last deposit.
    deposited: HashMap<String, Node>,
}

/// Writes the keys and the first deposits below `parent`, and then follows the registry.
pub(super) fn start(
    state: &Arc<State>,
    sealer: &'static dyn Sealer,
    parent: &Path,
) -> Result<Depositing, Error> {
    let folder = parent.join(FOLDER);
    fs::create_dir_all(folder.join(DEPOSITS)).map_err(|error| Error::file(&folder, error))?;
    for (name, key) in KEYS {
        write(&folder.join(name), key)?;
    }
    let mut depositor = Depositor {
        state: Arc::clone(state),
        sealer,
        sealing: Sealing {
            document: folder.join(DRAFT),
            agent_key: folder.join(AGENT_PUBLIC_KEY),
            signing_key: folder.join(REGISTRY_SECRET_KEY),
            folder: folder.join(DEPOSITS),
        },
        deposited: HashMap::new(),
    };
    depositor.deposit_changes()?;

    let (stop, stopped) = mpsc::channel();
    let thread = thread::Builder::new().spawn(move || {
        while stopped.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
            if let Err(error) = depositor.deposit_changes() {
                tracing::warn!("sandbox: no deposit was made: {error}");
            }
        }
    });
    let thread = thread.map_err(|error| Error::system(format!("no thread: {error}")))?;
    Ok(Depositing {
        stop,
        thread: Some(thread),
    })
}

impl Depositor {
    fn deposit_changes(&mut self) -> Result<(), Error> {
        let mut registry = Registry::clone(&self.state.view(View::Escrow));
        let watermark = Utc::now();
        for tld in &self.state.policy().zones {
            let contents = document::contents(&mut registry, tld);
            if self.deposited.get(tld) == Some(&contents) {
                continue;
            }
            // Contents that cannot be sealed are not tried again.
            self.deposited.insert(tld.clone(), contents.clone());
            let draft = &self.sealing.document;
            write(draft, &document::deposit(contents, watermark))?;
            let sealed = self.sealer.seal(&self.sealing);
            fs::remove_file(draft).map_err(|error| Error::file(draft, error))?;
            sealed?;
        }
        Ok(())
    }
}

impl Drop for Depositing {
    fn drop(&mut self) {
        // Either call fails only if the thread has ended already.
        let _ = self.stop.send(());
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

fn write(path: &Path, text: &str) -> Result<(), Error> {
    fs::write(path, text).map_err(|error| Error::file(path, error))
}
