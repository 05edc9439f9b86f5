//! Reads the inputs that several cases on domains share.

use super::inputs::CaseInputs;
use super::transform::{Request, Transform};
use crate::epp::protocol::NameServer;
use crate::epp::protocol::commands::domain::{
    AuthInfo, Create, Info, Period, Transfer, TransferOperation,
};

pub(super) const CREATE_KEYS: &[&str] = &[
    "Name",
    "Period",
    "PeriodValue",
    "AdminId",
    "TechId",
    "BillingId",
    "AuthPw",
    "RegistrantId",
];
pub(super) const NAME_SERVER_KEYS: &[&str] = &["Ns01", "Ns02"];
pub(super) const TRANSFER_KEYS: &[&str] = &[
    "AuthInfo",
    "AuthRoid",
    "AddPeriod",
    "Name",
    "Period",
    "PeriodValue",
];

/// The `info` of a domain that the registrar sponsors.
pub(super) fn info(name: &str) -> Info {
    Info {
        name: name.to_owned(),
        auth_info: None,
    }
}

impl CaseInputs<'_> {
    /// The names under `NAME_SERVER_KEYS`.
    pub fn name_servers(&mut self) -> Vec<String> {
        NAME_SERVER_KEYS.iter().map(|key| self.name(key)).collect()
    }

    /// The command from `CREATE_KEYS`, with these name servers and no glue.
    pub fn domain_create(&mut self, name_servers: &[String]) -> Create {
        let without_glue = |name: &String| NameServer {
            name: name.clone(),
            addresses: Vec::new(),
        };
        Create {
            name: self.name("Name"),
            period: self.period(),
            host_model: self.host_model,
            name_servers: name_servers.iter().map(without_glue).collect(),
            admin: self.optional_id("AdminId"),
            tech: self.optional_id("TechId"),
            billing: self.optional_id("BillingId"),
            password: self.optional("AuthPw").unwrap_or_default(),
            registrant: self.optional_id("RegistrantId"),
            dnssec: Vec::new(),
        }
    }

    /// `PeriodValue` in the unit `Period`, which is years unless it is set.
    pub fn period(&mut self) -> Option<Period> {
        let unit = self.optional_if("Period", "Y or M", |unit| {
            matches!(unit, "y" | "Y" | "m" | "M")
        });
        let value = self.optional_as("PeriodValue", "a number from 1 to 99", |text| {
            text.parse().ok().filter(|value| (1..=99).contains(value))
        })?;
        match unit.as_deref() {
            Some("m" | "M") => Some(Period::Months(value)),
            _ => Some(Period::Years(value)),
        }
    }

    /// The transform from `TRANSFER_KEYS`.
    pub fn transfer(&mut self, operation: TransferOperation) -> Transform {
        let adds_period = self.flag("AddPeriod") == Some(true);
        if adds_period {
            self.require("PeriodValue");
        }
        let roid = self.optional_if("AuthRoid", "a ROID such as C1-EXAMPLE", |roid| {
            roid.contains('-')
        });
        let password = self.optional("AuthInfo");
        let transfer = Transfer {
            operation,
            name: self.name("Name"),
            period: self.period().filter(|_| adds_period),
            auth_info: password.map(|password| AuthInfo { password, roid }),
        };
        let request = Request::new(self.extend(&transfer));
        // RFC 5731 §3.1.2: without the password, a server may refuse info on another registrar's domain.
        let info = Info {
            name: transfer.name,
            auth_info: transfer.auth_info,
        };
        Transform::new(request, &info)
    }
}
