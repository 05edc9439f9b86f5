//! Each TLD's own keys, schemas and inputs, from the TOML file of `rdecheck batch --config`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::keys;
use super::setup::{Options, Setup, expected_tld};
use crate::Error;
use crate::settings::Settings;
use crate::xml::{DEPOSIT_SCHEMAS, Schema};

pub(crate) struct Tenants {
    /// For a TLD that the file does not name.
    otherwise: Setup,
    by_tld: BTreeMap<String, Setup>,
}

impl Tenants {
    pub fn load(options: &Options, config: Option<&Path>) -> Result<Self, Error> {
        let mut tenants = Self {
            otherwise: Setup::load(options)?,
            by_tld: BTreeMap::new(),
        };
        let Some(config) = config else {
            return Ok(tenants);
        };
        let mut file = Settings::read(config)?;
        let mut schemas: BTreeMap<PathBuf, Arc<Schema>> = BTreeMap::new();
        let mut without_keys: Vec<String> = Vec::new();
        for (name, mut table) in file.tables("tld") {
            let tld = expected_tld(&name).map_err(|error| Error::file(config, error))?;
            let mut setup = tenants.otherwise.clone();
            setup.tld.get_or_insert(tld.clone());
            let (public, agent, secret) = (
                table.paths("public-key"),
                table.paths("agent-key"),
                table.paths("secret-key"),
            );
            let folder = table.path("schemas");
            setup.rst2.data_model = table.choice("data-model").or(setup.rst2.data_model);
            setup.rst2.host_model = table.choice("host-model").or(setup.rst2.host_model);
            setup.rst2.idn_tables = table.texts("idn-tables").or(setup.rst2.idn_tables);
            table.finish()?;

            setup.public_keys = keys::public(&public, &setup.limits)?;
            if public.is_empty() {
                without_keys.push(tld.clone());
            }
            if !agent.is_empty() {
                setup.agent_keys = keys::public(&agent, &setup.limits)?;
            }
            if !secret.is_empty() {
                setup.secret_keys = Arc::new(keys::secret(
                    &secret,
                    &options.passphrases(),
                    &setup.limits,
                )?);
            }
            if let Some(folder) = folder {
                let known = schemas.get(&folder).cloned();
                setup.schema = known.map_or_else(
                    || {
                        Schema::load(DEPOSIT_SCHEMAS, Some(&folder))
                            .map(|schema| Arc::new(schema.with_fast_path(options.fast_path)))
                    },
                    Ok,
                )?;
                schemas.insert(folder, Arc::clone(&setup.schema));
            }
            if tenants.by_tld.insert(tld.clone(), setup).is_some() {
                return Err(Error::file(config, format!("the TLD {tld} has two tables")));
            }
        }
        file.finish()?;
        if tenants.by_tld.is_empty() {
            return Err(Error::file(
                config,
                "names no TLD; give each a table such as [tld.example]",
            ));
        }
        // A key that the file gives to a TLD vouches for no other, even if an option names it too.
        let taken: Vec<_> = tenants
            .by_tld
            .values()
            .flat_map(|setup| &setup.public_keys)
            .map(|cert| cert.fingerprint())
            .collect();
        tenants
            .otherwise
            .public_keys
            .retain(|cert| !taken.contains(&cert.fingerprint()));
        for (_, setup) in tenants
            .by_tld
            .iter_mut()
            .filter(|(tld, _)| without_keys.contains(tld))
        {
            setup.public_keys.clone_from(&tenants.otherwise.public_keys);
        }
        Ok(tenants)
    }

    pub fn setup(&self, tld: Option<&str>) -> &Setup {
        tld.and_then(|tld| self.by_tld.get(tld))
            .unwrap_or(&self.otherwise)
    }
}
