//! What ICANN's v2.0 tests are told about a registry, and the lists that they look things up in.

use std::collections::HashSet;
use std::path::Path;

use super::Options;
use crate::Error;
use crate::support::userfile;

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

#[derive(Clone, Default)]
pub(crate) struct Rst2Inputs {
    pub data_model: Option<DataModel>,
    pub host_model: Option<HostModel>,
    pub idn_tables: Option<Vec<String>>,
    pub repository_ids: Option<HashSet<String>>,
    pub registrar_ids: Option<HashSet<String>>,
    pub epp_namespaces: Option<EppNamespaces>,
}

#[derive(Clone, Default)]
pub(crate) struct EppNamespaces {
    pub objects: HashSet<String>,
    pub extensions: HashSet<String>,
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
        // IANA writes a repository id as `EXAMPLE, #x0045 #x0058 ...`.
        let repository_id = |cell: &str| {
            let id = cell.split([',', ' ', '\n']).next()?;
            ((1..=8).contains(&id.chars().count()) && (cell == id || cell.contains("#x")))
                .then(|| id.to_owned())
        };
        let registrar_id = |cell: &str| {
            Some(
                cell.trim_end_matches(".0")
                    .replace([',', '.', ' ', '\u{a0}'], "")
                    .parse::<u64>()
                    .ok()?
                    .to_string(),
            )
        };
        Ok(Self {
            data_model: options.data_model,
            host_model: options.host_model,
            idn_tables: options.idn_tables.clone(),
            repository_ids: options
                .iana_repository_ids
                .as_deref()
                .map(|path| column(path, "EPP Repository ID", repository_id))
                .transpose()?,
            registrar_ids: options
                .iana_registrar_ids
                .as_deref()
                .map(|path| column(path, "ID", registrar_id))
                .transpose()?,
            epp_namespaces: options
                .epp_extensions
                .as_deref()
                .map(epp_namespaces)
                .transpose()?,
        })
    }
}

/// The values under a heading of one of IANA's CSV files, however a spreadsheet has saved it again.
fn column(
    path: &Path,
    heading: &str,
    read: impl Fn(&str) -> Option<String>,
) -> Result<HashSet<String>, Error> {
    let text = userfile::text(path)?;
    let values = |delimiter: u8| -> Option<HashSet<String>> {
        let reader = csv::ReaderBuilder::new()
            .delimiter(delimiter)
            .has_headers(false)
            .flexible(true)
            .trim(csv::Trim::All)
            .from_reader(text.as_bytes());
        let mut rows = reader.into_records().map_while(Result::ok);
        let column = rows.find_map(|row| {
            row.iter()
                .position(|cell| cell.eq_ignore_ascii_case(heading))
        })?;
        Some(rows.filter_map(|row| read(row.get(column)?)).collect())
            .filter(|values: &HashSet<String>| !values.is_empty())
    };
    let found = [b',', b';', b'\t', b'|'].into_iter().find_map(values);
    found.ok_or_else(|| {
        Error::file(
            path,
            format!("not IANA's CSV file: it has no values under the heading \"{heading}\""),
        )
    })
}

/// ICANN's list of the namespaces in IANA's EPP Extension Registry, as YAML or JSON.
fn epp_namespaces(path: &Path) -> Result<EppNamespaces, Error> {
    let text = userfile::text(path)?;
    let key = regex::Regex::new(
        r#"(?m)(?:^[\s-]*|")(objects|extensions|uri)["']?\s*:[ \t]*["']?([^\s"',\[{]*)"#,
    )
    .expect("the pattern is valid");
    let (mut namespaces, mut in_objects) = (EppNamespaces::default(), true);
    for (_, [key, value]) in key.captures_iter(&text).map(|found| found.extract()) {
        match key {
            "uri" if in_objects => namespaces.objects.extend([value.replace("\\/", "/")]),
            "uri" => namespaces.extensions.extend([value.replace("\\/", "/")]),
            _ => in_objects = key == "objects",
        }
    }
    if namespaces.objects.is_empty() || namespaces.extensions.is_empty() {
        let cause = "lists no namespaces; IANA's registry names none, so give ICANN's list of them, epp-extensions.yaml or .json";
        return Err(Error::file(path, cause));
    }
    Ok(namespaces)
}
