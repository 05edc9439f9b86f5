//! What ICANN's v2.0 tests are told about a registry.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::Options;
use crate::Error;
use crate::support::epp_namespaces::EppNamespaces;
use crate::support::iana_lists;

/// How much contact data the registry collects: ICANN's `general.registryDataModel`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum DataModel {
    /// No contacts
    Minimum,
    /// A registrant for every domain
    Maximum,
    /// It depends on the registrar
    PerRegistrar,
}

/// How the registry holds name servers: ICANN's `epp.hostModel`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum HostModel {
    /// As host objects
    Objects,
    /// As attributes of each domain
    Attributes,
}

/// The inputs of the v2.0 tests. An option is `None` if the user has not given it.
#[derive(Clone, Default)]
pub(crate) struct Rst2Inputs {
    pub data_model: Option<DataModel>,
    pub host_model: Option<HostModel>,
    pub idn_tables: Option<Vec<String>>,
    /// IANA's EPP Repository Identifiers.
    pub repository_ids: Option<HashSet<String>>,
    /// IANA's Registrar IDs.
    pub registrar_ids: Option<HashSet<String>>,
    pub epp_namespaces: EppNamespaces,
}

impl DataModel {
    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Self::Minimum => "minimum",
            Self::Maximum => "maximum",
            Self::PerRegistrar => "per-registrar",
        }
    }
}

impl HostModel {
    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Self::Objects => "objects",
            Self::Attributes => "attributes",
        }
    }
}

impl Rst2Inputs {
    pub fn load(options: &Options) -> Result<Self, Error> {
        Ok(Self {
            data_model: options.data_model,
            host_model: options.host_model,
            idn_tables: options.idn_tables.clone(),
            repository_ids: read_if_given(
                &options.iana_repository_ids,
                iana_lists::repository_ids,
            )?,
            registrar_ids: read_if_given(&options.iana_registrar_ids, iana_lists::registrar_ids)?,
            epp_namespaces: EppNamespaces::load(options.epp_extensions.as_deref())?,
        })
    }
}

fn read_if_given<T>(
    path: &Option<PathBuf>,
    read: fn(&Path) -> Result<T, Error>,
) -> Result<Option<T>, Error> {
    path.as_deref().map(read).transpose()
}
