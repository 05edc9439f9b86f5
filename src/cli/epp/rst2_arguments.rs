//! The options of `epp run` that only the suites of RST v2.0 have.

use std::path::PathBuf;
use std::sync::Arc;

use crate::Error;
use crate::epp::suites::rst2::References;
use crate::support::epp_namespaces::EppNamespaces;
use crate::support::iana_lists;
use crate::xml::{EPP_SCHEMAS, Schema};

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "The rst2 suites")]
pub(super) struct Rst2Arguments {
    /// Repeat an earlier run's random names and values. Its report gives the seed
    #[arg(long, value_name = "NUMBER")]
    pub seed: Option<u64>,
    /// Also validate EPP extensions, against the XML schemas in this folder
    #[arg(long, value_name = "DIR")]
    schemas: Option<PathBuf>,
    /// ICANN's list of registered EPP extensions [default: a built-in list]
    #[arg(long, value_name = "FILE")]
    epp_extensions: Option<PathBuf>,
    /// Check repository ids against this CSV file from IANA (Internet Assigned Numbers Authority)
    #[arg(long, value_name = "FILE")]
    iana_repository_ids: Option<PathBuf>,
}

impl Rst2Arguments {
    /// Refuses them for any other suite.
    pub fn check_unused(&self) -> Result<(), Error> {
        if *self == Self::default() {
            return Ok(());
        }
        Err(Error::usage(
            "--seed, --schemas, --epp-extensions and --iana-repository-ids are only for the rst2 suites",
        ))
    }

    pub fn references(&self) -> Result<References, Error> {
        let repository_ids = self.iana_repository_ids.as_deref();
        let schema = self
            .schemas
            .as_deref()
            .map(|folder| Schema::load(EPP_SCHEMAS, Some(folder)));
        Ok(References {
            namespaces: EppNamespaces::load(self.epp_extensions.as_deref())?,
            repository_ids: repository_ids.map(iana_lists::repository_ids).transpose()?,
            schema: schema.transpose()?.map(Arc::new),
        })
    }
}
