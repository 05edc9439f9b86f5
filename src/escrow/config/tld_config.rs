//! Each TLD's own keys, schemas and inputs, from the TOML file of `rdecheck batch --config`.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use sequoia_openpgp::{Cert, Fingerprint};

use super::rst2_inputs::{DataModel, HostModel};
use super::schedule::Schedule;
use super::setup::{Setup, SharedSchema, expected_tld, load_schema, load_secret_keys};
use super::{Options, keys};
use crate::Error;
use crate::support::settings::Settings;
use crate::support::words::parse_percentage;

pub(crate) struct TldConfig {
    by_tld: BTreeMap<String, Setup>,
    /// For a TLD that the file does not name.
    default: Setup,
}

/// One TLD's table in the file. What it leaves out comes from the options.
struct TldTable {
    public_keys: Vec<PathBuf>,
    agent_keys: Vec<PathBuf>,
    secret_keys: Vec<PathBuf>,
    schemas: Option<PathBuf>,
    data_model: Option<DataModel>,
    host_model: Option<HostModel>,
    idn_tables: Option<Vec<String>>,
    schedule: Schedule,
    max_loss: Option<u8>,
    /// The table as it was read, to show the line of a value that cannot be used.
    source: Settings,
}

/// The profiles loaded so far, by their folder. Many TLDs share one.
type Profiles = BTreeMap<PathBuf, SharedSchema>;

impl TldConfig {
    pub fn load(options: &Options, file: Option<&Path>) -> Result<Self, Error> {
        let mut default = Setup::load(options)?;
        let tables = file.map(read_tables).transpose()?.unwrap_or_default();

        let mut own_keys: BTreeMap<&str, Vec<Cert>> = BTreeMap::new();
        for (tld, table) in &tables {
            if !table.public_keys.is_empty() {
                let keys = keys::public(&table.public_keys, &options.limits);
                own_keys.insert(tld, table.locate("public-key", keys)?);
            }
        }
        // A key that the file gives to a TLD vouches for no other, even if an option names it too.
        let taken: HashSet<Fingerprint> =
            own_keys.values().flatten().map(Cert::fingerprint).collect();
        let shared_keys = &mut default.envelope.public_keys;
        shared_keys.retain(|key| !taken.contains(&key.fingerprint()));

        let mut profiles = Profiles::new();
        let mut by_tld: BTreeMap<String, Setup> = BTreeMap::new();
        for (tld, table) in &tables {
            let mut setup = default.clone();
            setup.tld.get_or_insert_with(|| tld.clone());
            if let Some(keys) = own_keys.remove(&**tld) {
                setup.envelope.public_keys = keys;
            }
            table.apply_to(&mut setup, options, &mut profiles)?;
            by_tld.insert(tld.clone(), setup);
        }
        Ok(Self { by_tld, default })
    }

    /// The TLDs that the file or an option names.
    pub fn tlds(&self) -> impl Iterator<Item = &str> {
        self.by_tld
            .keys()
            .chain(&self.default.tld)
            .map(String::as_str)
    }

    pub fn setup(&self, tld: Option<&str>) -> &Setup {
        tld.and_then(|tld| self.by_tld.get(tld))
            .unwrap_or(&self.default)
    }
}

/// The tables of the file, by their TLD's A-label.
fn read_tables(path: &Path) -> Result<BTreeMap<String, TldTable>, Error> {
    let mut file = Settings::read(path)?;
    let mut tables: BTreeMap<String, TldTable> = BTreeMap::new();
    for (name, table) in file.tables("tld") {
        let key = format!("tld.{name}");
        let table = TldTable::read(table)?;
        match expected_tld(&name) {
            Ok(tld) if tables.contains_key(&tld) => {
                file.fault(&key, &format!("has two tables for the TLD {tld}"));
            }
            Ok(tld) => {
                tables.insert(tld, table);
            }
            Err(error) => file.fault(&key, &format!("names no TLD: {error}")),
        }
    }
    file.finish()?;
    if tables.is_empty() {
        return Err(Error::file(
            path,
            "names no TLD; give each TLD a table such as [tld.example]",
        ));
    }
    Ok(tables)
}

/// The keys that a setting names. A path is relative to the file, and `gnupg:ID` stays as it is.
fn key_options(settings: &mut Settings, name: &str) -> Vec<PathBuf> {
    let Some(texts) = settings.texts(name) else {
        return Vec::new();
    };
    let mut options = settings.paths(name);
    for (option, text) in options.iter_mut().zip(texts) {
        if keys::gnupg::id(Path::new(&text)).is_some() {
            *option = text.into();
        }
    }
    options
}

impl TldTable {
    fn read(mut settings: Settings) -> Result<Self, Error> {
        let table = Self {
            public_keys: key_options(&mut settings, "public-key"),
            agent_keys: key_options(&mut settings, "agent-key"),
            secret_keys: key_options(&mut settings, "secret-key"),
            schemas: settings.path("schemas"),
            data_model: settings.choice("data-model"),
            host_model: settings.choice("host-model"),
            idn_tables: settings.texts("idn-tables"),
            schedule: Schedule::read(&mut settings),
            max_loss: settings.parsed("max-loss", "a percentage such as 10", parse_percentage),
            source: settings.clone(),
        };
        settings.finish()?;
        Ok(table)
    }

    /// Puts an error in loading what `key` names at that key's place in the file.
    fn locate<T>(&self, key: &str, loaded: Result<T, Error>) -> Result<T, Error> {
        loaded.map_err(|error| {
            self.source
                .error_at(key, &format!("cannot be used: {error}"))
        })
    }

    /// Applies all but the registry's keys, which depend on the other tables.
    fn apply_to(
        &self,
        setup: &mut Setup,
        options: &Options,
        profiles: &mut Profiles,
    ) -> Result<(), Error> {
        setup.schedule = self.schedule;
        setup.max_loss = self.max_loss.unwrap_or(setup.max_loss);
        if !self.agent_keys.is_empty() {
            let agent_keys = keys::public(&self.agent_keys, &options.limits);
            setup.envelope.agent_keys = self.locate("agent-key", agent_keys)?;
        }
        if !self.secret_keys.is_empty() {
            let secret_keys =
                load_secret_keys(&self.secret_keys, &setup.envelope.gpg_agent, options);
            setup.envelope.secret_keys = self.locate("secret-key", secret_keys)?;
        }
        if let Some(folder) = &self.schemas {
            if !profiles.contains_key(folder) {
                let schema = load_schema(Some(folder), options);
                profiles.insert(folder.clone(), self.locate("schemas", schema)?);
            }
            setup.content.schema = Arc::clone(&profiles[folder]);
        }
        if let Some(inputs) = setup.rules.as_mut().and_then(|rules| rules.rst2.as_mut()) {
            inputs.data_model = self.data_model.or(inputs.data_model);
            inputs.host_model = self.host_model.or(inputs.host_model);
            inputs.idn_tables = self.idn_tables.clone().or(inputs.idn_tables.take());
        }
        Ok(())
    }
}
