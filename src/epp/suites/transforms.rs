//! The thirteen transforms that all of ICANN's suites share: their commands, and what they publish.

use std::time::Duration;

use super::inputs::{Inputs, country_code};
use crate::epp::plan::ExpectedInfo;
use crate::epp::probe::{Claim, ListingClaim, ZoneClaim};
use crate::epp::protocol::ResultCode;
use crate::epp::protocol::commands::{address, command, name_servers};
use crate::epp::protocol::dnssec::DnssecData;
use crate::epp::protocol::{NameServer, Node, is_within};

const DAY: Duration = Duration::from_secs(24 * 3600);
const HOUR: Duration = Duration::from_secs(3600);
const DONE_OR_PENDING: &[ResultCode] = &[ResultCode::SUCCESS, ResultCode::PENDING];

/// What differs from suite to suite and from registry to registry.
#[derive(Clone, Copy)]
pub(super) struct Variant {
    pub is_pdt: bool,
    pub is_tldsrs: bool,
    pub is_gateway: bool,
    pub has_host_objects: bool,
}

pub(super) struct Transform {
    /// The object's element for `info`.
    pub info: Node,
    /// Each command with the result codes that it may have.
    pub commands: Vec<(Node, &'static [ResultCode])>,
    /// What `info` says before and after.
    pub presence: [ExpectedInfo; 2],
    /// What DNS and Whois say of the domain before, and within some time after.
    pub before: Vec<Claim>,
    pub after: Vec<(Claim, Duration)>,
    /// Why the case does not apply.
    pub skip: Option<String>,
}

pub(super) type Build = fn(&mut Inputs<'_>, Variant) -> Transform;

impl Transform {
    /// One command on an object that exists before and after.
    fn of(
        object: Node,
        operation: Option<&str>,
        extensions: Vec<Node>,
        codes: &'static [ResultCode],
    ) -> Self {
        // RFC 5731 §3.1.2: without the password, a server may refuse info on another registrar's domain.
        let password = object.at("authInfo").filter(|_| object.local == "transfer");
        let info = Node::named(&object.namespace, "info")
            .with_all(object.children.first().cloned())
            .with_all(password.cloned());
        let (present, commands) = (
            ExpectedInfo::Present(Vec::new()),
            vec![(command(object, operation, extensions), codes)],
        );
        Self {
            info,
            commands,
            presence: [present.clone(), present],
            before: Vec::new(),
            after: Vec::new(),
            skip: None,
        }
    }

    /// The same with the registry's extensions of the case, and the usual codes.
    fn plain(object: Node, inputs: &mut Inputs<'_>) -> Self {
        let extensions = inputs.extensions("", &object.local);
        Self::of(object, None, extensions, DONE_OR_PENDING)
    }

    fn creates(mut self) -> Self {
        self.presence[0] = ExpectedInfo::Absent;
        self
    }

    fn ends(mut self, presence: ExpectedInfo) -> Self {
        self.presence[1] = presence;
        self
    }

    /// Hosts and contacts are updated at once, except through a gateway.
    fn at_once(mut self, variant: Variant) -> Self {
        self.commands[0].1 = if variant.is_gateway {
            DONE_OR_PENDING
        } else {
            &[ResultCode::SUCCESS]
        };
        self.ends(ExpectedInfo::Updated)
    }

    fn needs_host_objects(self, variant: Variant) -> Self {
        Self {
            skip: (!variant.has_host_objects)
                .then(|| "the registry has no host objects: no NsHostUri is set".to_owned()),
            ..self
        }
    }
}

pub(super) fn create_domain(inputs: &mut Inputs<'_>, variant: Variant) -> Transform {
    let servers = ["Ns01", "Ns02"].map(|name| inputs.name(name)).to_vec();
    let transform = Transform::plain(new_domain(inputs, &servers, variant), inputs).creates();
    Transform {
        before: vec![
            Claim::Listing(ListingClaim::Absent),
            Claim::Zone(ZoneClaim::Absent),
        ],
        after: vec![
            (Claim::Zone(ZoneClaim::DelegatedOnlyTo(servers)), DAY),
            (Claim::Listing(ListingClaim::Present), DAY),
        ],
        ..transform
    }
}

pub(super) fn add_glue(inputs: &mut Inputs<'_>, variant: Variant) -> Transform {
    let domain = inputs.name("Name");
    let (mut servers, mut commands): (Vec<NameServer>, Vec<(Node, &[ResultCode])>) =
        Default::default();
    // The later document ignores the inputs for creating the domain, where they are present.
    let start = inputs.start.clone();
    let create =
        |inputs: &mut Inputs| Transform::plain(new_domain(inputs, &[], variant), inputs).commands;
    match variant.is_pdt {
        true => commands.extend(create(inputs)),
        false => drop(
            inputs
                .settings
                .survey(|settings| create(&mut Inputs { settings, start })),
        ),
    }
    for id in ["Ns01", "Ns02"] {
        let (name, ids) = (inputs.name(id), [format!("{id}Ipv4"), format!("{id}Ipv6")]);
        let addresses: Vec<_> = [
            inputs.address(&ids[0], false),
            inputs.address(&ids[1], true),
        ]
        .into_iter()
        .flatten()
        .collect();
        if !name.is_empty() && !domain.is_empty() && !is_within(&name, &domain) {
            inputs
                .settings
                .fault(&inputs.key(id), &format!("must be a host below {domain}"));
        }
        if !inputs.settings.has(&inputs.key(&ids[1])) {
            inputs.settings.require(&inputs.key(&ids[0]));
        }
        let host = Node::new("host:create")
            .leaf("name", &name)
            .with_all(addresses.iter().map(|ip| address("host:addr", ip)));
        commands.extend(
            Some((
                command(host, None, inputs.extensions(id, "create")),
                DONE_OR_PENDING,
            ))
            .filter(|_| variant.has_host_objects),
        );
        servers.push(NameServer { name, addresses });
    }
    let added = name_servers(
        servers
            .iter()
            .map(|NameServer { name, addresses }| (&**name, &addresses[..])),
        variant.has_host_objects,
    );
    let update = Node::new("domain:update")
        .leaf("name", &domain)
        .with(Node::new("domain:add").with_all(added));
    let mut transform = Transform::of(
        update,
        None,
        inputs.extensions("Upd", "update"),
        if variant.is_pdt {
            &[ResultCode::SUCCESS]
        } else {
            DONE_OR_PENDING
        },
    );
    let names: Vec<String> = servers.iter().map(|server| server.name.clone()).collect();
    transform.commands.splice(..0, commands);
    transform.presence[0] = ExpectedInfo::Present(names.clone());
    transform.before = vec![if variant.is_pdt {
        Claim::Zone(ZoneClaim::Absent)
    } else {
        Claim::Zone(ZoneClaim::NotDelegatedTo(names.clone()))
    }];
    Transform {
        after: vec![
            (
                if variant.is_pdt {
                    Claim::Zone(ZoneClaim::DelegatedOnlyTo(names))
                } else {
                    Claim::Zone(ZoneClaim::DelegatedAlsoTo(names))
                },
                DAY,
            ),
            (Claim::Zone(ZoneClaim::Glue(servers)), DAY),
        ],
        ..transform
    }
}

pub(super) fn create_signed_domain(inputs: &mut Inputs<'_>, variant: Variant) -> Transform {
    let (servers, signers) = (
        ["Ns01", "Ns02"].map(|name| inputs.name(name)).to_vec(),
        signers(inputs, variant),
    );
    let extensions = [
        vec![Node::new("secDNS:create").with_all(signers.iter().map(DnssecData::node))],
        inputs.extensions("", "create"),
    ]
    .concat();
    let transform = Transform::of(
        new_domain(inputs, &servers, variant),
        None,
        extensions,
        DONE_OR_PENDING,
    )
    .creates();
    Transform {
        before: vec![Claim::Zone(ZoneClaim::Absent)],
        after: vec![
            (Claim::Zone(ZoneClaim::DelegatedOnlyTo(servers)), DAY),
            (Claim::Zone(ZoneClaim::SignedWith(signers)), DAY),
        ],
        ..transform
    }
}

pub(super) fn renew_domain(inputs: &mut Inputs<'_>, _: Variant) -> Transform {
    let day = inputs.checked("ExpDate", "a date such as 2027-01-31", |text| {
        text.get(..10)?.parse::<chrono::NaiveDate>().ok()
    });
    Transform::plain(
        Node::new("domain:renew")
            .leaf("name", inputs.name("Name"))
            .leaves("curExpDate", day)
            .with_all(inputs.period()),
        inputs,
    )
}

pub(super) fn request_transfer(inputs: &mut Inputs<'_>, _: Variant) -> Transform {
    inputs.required("AuthInfo");
    transfer(inputs, "request")
}

pub(super) fn approve_transfer(inputs: &mut Inputs<'_>, _: Variant) -> Transform {
    // A name without the flag more likely means a forgotten flag than a case to skip.
    if inputs.settings.has(&inputs.key("Name")) {
        inputs.settings.require(&inputs.key("Approve"));
    }
    let skip = (inputs.flag("Approve") != Some(true)
        && !(inputs.settings.has(&inputs.key("Name")) && inputs.flag("Approve").is_none()))
    .then(|| format!("{} is not yes", inputs.key("Approve")));
    Transform {
        skip,
        ..transfer(inputs, "approve")
    }
}

pub(super) fn delete_domain(inputs: &mut Inputs<'_>, _: Variant) -> Transform {
    Transform::plain(
        Node::new("domain:delete").leaf("name", inputs.name("Name")),
        inputs,
    )
    .ends(ExpectedInfo::Deleted)
}

pub(super) fn create_contact(inputs: &mut Inputs<'_>, _: Variant) -> Transform {
    let mut contact = Node::new("contact:create").leaf("id", inputs.required_id("Id"));
    for (infix, kind) in [("PInt", "int"), ("PLoc", "loc")] {
        let mut postal = Inputs {
            start: inputs.key(infix),
            settings: inputs.settings,
        };
        let (start, is_given) = (
            postal.start.clone(),
            postal.settings.has(&postal.key("Name")),
        );
        match postal.flag("Mand").unwrap_or(is_given) {
            true => contact.children.push(postal_info(&mut postal, kind)),
            false => drop(
                postal
                    .settings
                    .survey(|settings| postal_info(&mut Inputs { settings, start }, kind)),
            ),
        }
    }
    if contact.children.len() == 1 {
        inputs.settings.fault(
            &inputs.key("PIntMand"),
            &format!(
                "or {} must be yes: a contact needs an address",
                inputs.key("PLocMand")
            ),
        );
    }
    let is_number = |text: &str| {
        text.strip_prefix('+')
            .and_then(|text| text.split_once('.'))
            .is_some_and(|parts| {
                <[&str; 2]>::from(parts)
                    .iter()
                    .all(|part| part.parse::<u64>().is_ok())
            })
    };
    let [voice, fax] = ["Voice", "Fax"]
        .map(|name| inputs.shaped(name, "a number such as +1.5555550100", is_number));
    let secret =
        Node::new("contact:authInfo").leaf("pw", inputs.optional("Auth").unwrap_or_default());
    Transform::plain(
        contact
            .leaves("voice", voice)
            .leaves("fax", fax)
            .leaf("email", inputs.email())
            .with(secret),
        inputs,
    )
    .creates()
}

pub(super) fn delete_contact(inputs: &mut Inputs<'_>, _: Variant) -> Transform {
    Transform::plain(
        Node::new("contact:delete").leaf("id", inputs.required_id("Id")),
        inputs,
    )
    .ends(ExpectedInfo::Deleted)
}

/// Unlike the other deletes, this one must have taken effect even if it is answered 1001 (§51.4).
pub(super) fn delete_host(inputs: &mut Inputs<'_>, variant: Variant) -> Transform {
    Transform::plain(
        Node::new("host:delete").leaf("name", inputs.name("Name")),
        inputs,
    )
    .ends(ExpectedInfo::Absent)
    .needs_host_objects(variant)
}

pub(super) fn update_host(inputs: &mut Inputs<'_>, variant: Variant) -> Transform {
    // ICANN's XML file takes an address of either family here.
    let added = inputs
        .checked("Ipv4", "an IP address", |text| text.parse().ok())
        .map(|ip| address("host:addr", &ip));
    let update = Node::new("host:update")
        .leaf("name", inputs.name("Name"))
        .with(Node::new("host:add").with_all(added));
    Transform::plain(update, inputs)
        .at_once(variant)
        .needs_host_objects(variant)
}

pub(super) fn update_contact(inputs: &mut Inputs<'_>, variant: Variant) -> Transform {
    let update = Node::new("contact:update")
        .leaf("id", inputs.required_id("Id"))
        .with(Node::new("contact:chg").leaf("email", inputs.email()));
    Transform::plain(update, inputs).at_once(variant)
}

pub(super) fn sign_domain(inputs: &mut Inputs<'_>, variant: Variant) -> Transform {
    let signers = signers(inputs, variant);
    let added = Node::new("secDNS:update")
        .with(Node::new("secDNS:add").with_all(signers.iter().map(DnssecData::node)));
    let extensions = [vec![added], inputs.extensions("", "update")].concat();
    let transform = Transform::of(
        Node::new("domain:update").leaf("name", inputs.name("Name")),
        None,
        extensions,
        DONE_OR_PENDING,
    );
    let after = vec![
        (Claim::Zone(ZoneClaim::SignedWith(signers)), HOUR),
        (Claim::Listing(ListingClaim::Signed), HOUR),
    ];
    // §37.8 wants to see the domain in Whois, where §21.4 only forbids that it shows as signed.
    let listing = if variant.is_tldsrs {
        Claim::Listing(ListingClaim::Unsigned)
    } else {
        Claim::Listing(ListingClaim::NotSigned)
    };
    Transform {
        before: vec![Claim::Zone(ZoneClaim::Unsigned), listing],
        after,
        ..transform
    }
}

fn signers(inputs: &mut Inputs<'_>, variant: Variant) -> Vec<DnssecData> {
    inputs.signers(if variant.is_pdt { 2 } else { 1 })
}

fn new_domain(inputs: &mut Inputs<'_>, servers: &[String], variant: Variant) -> Node {
    let servers = name_servers(
        servers.iter().map(|name| (&**name, &[][..])),
        variant.has_host_objects,
    );
    let domain = Node::new("domain:create")
        .leaf("name", inputs.name("Name"))
        .with_all(inputs.period())
        .with_all(servers);
    let contacts = [
        ("AdminId", "admin"),
        ("TechId", "tech"),
        ("BillingId", "billing"),
    ]
    .map(|(id, kind)| {
        inputs
            .id(id)
            .map(|id| Node::new("domain:contact").attribute("type", kind).text(id))
    });
    // The schema wants a password even of a registry that does not.
    let secret =
        Node::new("domain:authInfo").leaf("pw", inputs.optional("AuthPw").unwrap_or_default());
    domain
        .leaves("registrant", inputs.id("RegistrantId"))
        .with_all(contacts.into_iter().flatten())
        .with(secret)
}

fn transfer(inputs: &mut Inputs<'_>, operation: &str) -> Transform {
    let adds_period = inputs.flag("AddPeriod") == Some(true);
    if adds_period {
        inputs.settings.require(&inputs.key("PeriodValue"));
    }
    let roid = inputs.shaped("AuthRoid", "a ROID such as C1-EXAMPLE", |roid| {
        roid.contains('-')
    });
    let password = inputs.optional("AuthInfo").map(|password| {
        roid.into_iter()
            .fold(Node::new("domain:pw").text(password), |pw, roid| {
                pw.attribute("roid", roid)
            })
    });
    let domain = Node::new("domain:transfer")
        .leaf("name", inputs.name("Name"))
        .with_all(inputs.period().filter(|_| adds_period));
    let domain = domain.with_all(
        Node::new("domain:authInfo")
            .with_all(password)
            .unless_empty(),
    );
    Transform::of(
        domain,
        Some(operation),
        inputs.extensions("", "transfer"),
        DONE_OR_PENDING,
    )
}

fn postal_info(inputs: &mut Inputs<'_>, kind: &str) -> Node {
    let streets = ["Street1", "Street2", "Street3"].map(|name| inputs.optional(name));
    let country = inputs.checked("Cc", "a country code of two letters", country_code);
    let address = Node::new("contact:addr")
        .leaves("street", streets.into_iter().flatten())
        .leaf("city", inputs.required("City"));
    let address = address
        .leaves("sp", inputs.optional("Sp"))
        .leaves("pc", inputs.optional("Pc"))
        .leaves("cc", country);
    Node::new("contact:postalInfo")
        .attribute("type", kind)
        .leaf("name", inputs.required("Name"))
        .leaves("org", inputs.optional("Org"))
        .with(address)
}
