//! Lists the commands that create what the cases expect.
//!
//! Each is modelled on the case that sends such a command, so it has the data and the extensions
//! that this registry wants.

use std::net::IpAddr;

use super::values::Names;
use crate::epp::protocol::commands::domain::{AuthInfo, Transfer, TransferOperation};
use crate::epp::protocol::commands::{domain, host};
use crate::epp::protocol::{HostModel, Node};
use crate::epp::suites::icann::Icann;
use crate::epp::suites::icann::cases::read_contact;
use crate::epp::suites::icann::inputs::CaseInputs;

/// The account under test, and the other side of its transfers.
pub(super) const FIRST_ACCOUNT: usize = 0;
pub(super) const SECOND_ACCOUNT: usize = 1;

pub(super) struct Creation {
    pub account: usize,
    /// Such as `domain a.example`.
    pub object: String,
    pub command: Node,
}

struct List<'a, 'b> {
    /// The inputs below the suite's prefix, all filled in.
    inputs: &'a mut CaseInputs<'b>,
    creations: Vec<Creation>,
}

pub(super) fn list(inputs: &mut CaseInputs<'_>, names: &Names) -> Vec<Creation> {
    let has_hosts = inputs.host_model == HostModel::Objects;
    let mut list = List {
        inputs,
        creations: Vec::new(),
    };
    for key in [
        "DomCreate01RegistrantId",
        "ConDelete01Id",
        "ContactUpdate01Id",
    ] {
        let id = list.inputs.id(key);
        list.add_contact(FIRST_ACCOUNT, id);
    }
    if has_hosts {
        for name in list.inputs.below("DomCreate01").name_servers() {
            list.add_host(name, None);
        }
    }
    let mut cases = vec!["DomUpdate01", "DomRenew01", "DomDelete01"];
    // In `pdt`, the case on glue creates its domain.
    if list.inputs.suite != Icann::Pdt {
        cases.push("DomCreate02");
    }
    for case in cases {
        let create = list.domain_for(case);
        list.add_domain(FIRST_ACCOUNT, &create);
    }
    if has_hosts {
        list.add_internal_hosts(names.domain("hosts"));
    }
    list.add_incoming_domain(names.contact("holder2"));
    if list.inputs.flag("DomTransfer02Approve") == Some(true) {
        list.add_outgoing_domain();
    }
    list.creations
}

impl List<'_, '_> {
    fn add_internal_hosts(&mut self, parent: String) {
        let create = self.domain(parent);
        self.add_domain(FIRST_ACCOUNT, &create);
        let address = self.host_address();
        for key in ["HostDelete01Name", "HostUpdate01Name"] {
            let name = self.inputs.name(key);
            self.add_host(name, address);
        }
    }

    /// One of the glue addresses, other than the address that the update is to add.
    fn host_address(&mut self) -> Option<IpAddr> {
        let mut read = |key: &str| self.inputs.optional(key)?.parse::<IpAddr>().ok();
        let added = read("HostUpdate01Ipv4");
        ["Ns01Ipv4", "Ns02Ipv4", "Ns01Ipv6", "Ns02Ipv6"]
            .iter()
            .filter_map(|key| read(&format!("DomCreate02{key}")))
            .find(|address| Some(*address) != added)
    }

    fn add_incoming_domain(&mut self, holder: String) {
        let mut create = self.domain_for("DomTransfer01");
        create.password = self.inputs.required("DomTransfer01AuthInfo");
        let roles = [
            &mut create.registrant,
            &mut create.admin,
            &mut create.tech,
            &mut create.billing,
        ];
        for id in roles.into_iter().flatten() {
            id.clone_from(&holder);
        }
        self.add_contact(SECOND_ACCOUNT, holder);
        self.add_domain(SECOND_ACCOUNT, &create);
    }

    fn add_outgoing_domain(&mut self) {
        let mut create = self.domain_for("DomTransfer02");
        create.password = self.inputs.required("DomTransfer02AuthInfo");
        self.add_domain(FIRST_ACCOUNT, &create);
        let mut model = self.inputs.below("DomTransfer01");
        let adds_period = model.flag("AddPeriod") == Some(true);
        let request = Transfer {
            period: model.period().filter(|_| adds_period),
            auth_info: Some(AuthInfo::own(&create.password)),
            ..Transfer::of(TransferOperation::Request, &create.name)
        };
        let command = model.extend(&request);
        self.add(
            SECOND_ACCOUNT,
            format!("transfer request for {}", create.name),
            command,
        );
    }

    fn domain_for(&mut self, case: &str) -> domain::Create {
        let name = self.inputs.below(case).name("Name");
        self.domain(name)
    }

    fn domain(&mut self, name: String) -> domain::Create {
        let mut model = self.inputs.below("DomCreate01");
        let name_servers = model.name_servers();
        domain::Create {
            name,
            ..model.domain_create(&name_servers)
        }
    }

    fn add_domain(&mut self, account: usize, create: &domain::Create) {
        let command = self.inputs.below("DomCreate01").extend(create);
        self.add(account, format!("domain {}", create.name), command);
    }

    fn add_contact(&mut self, account: usize, id: String) {
        let mut model = self.inputs.below("ConCreate01");
        let mut create = read_contact(&mut model);
        create.id = id;
        let command = model.extend(&create);
        self.add(account, format!("contact {}", create.id), command);
    }

    fn add_host(&mut self, name: String, address: Option<IpAddr>) {
        let create = host::Create {
            name,
            addresses: Vec::from_iter(address),
        };
        let command = self.inputs.below("DomCreate02Ns01").extend(&create);
        self.add(FIRST_ACCOUNT, format!("host {}", create.name), command);
    }

    fn add(&mut self, account: usize, object: String, command: Node) {
        self.creations.push(Creation {
            account,
            object,
            command,
        });
    }
}
