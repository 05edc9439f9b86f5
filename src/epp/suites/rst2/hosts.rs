//! Makes the hosts that cases need: valid ones, and those that their tables describe.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use super::{Account, Context, Outcome, Row, domains, pending};
use crate::epp::protocol::commands::host;
use crate::epp::protocol::{Node, is_within, wire_name};
use crate::report::Rule;

/// A fresh name in the TLD that ICANN keeps for external hosts.
pub(super) fn external_name(context: &mut Context<'_>) -> String {
    format!("ns1.{}.icann", context.random.chars(18))
}

/// An IPv4 and an IPv6 address, in that order.
///
/// They are from the routable networks of ICANN's tables, since a server may refuse those for
/// documentation. No table has the same ones.
pub(super) fn addresses(context: &mut Context<'_>) -> Vec<IpAddr> {
    let v4_network = Ipv4Addr::new(208, 77, 190, 0).to_bits();
    let v6_network = Ipv6Addr::new(0x2602, 0x800, 0x900e, 0x1257, 0, 0, 0, 0).to_bits();
    let v4 = Ipv4Addr::from_bits(v4_network + context.random.number(1..=190));
    let v6 = Ipv6Addr::from_bits(v6_network + u128::from(context.random.number(0x100..=0xffff)));
    vec![v4.into(), v6.into()]
}

/// The same, with none of those that are `taken`.
pub(super) fn other_addresses(context: &mut Context<'_>, taken: &[IpAddr]) -> Vec<IpAddr> {
    loop {
        let drawn = addresses(context);
        if !drawn.iter().any(|address| taken.contains(address)) {
            return drawn;
        }
    }
}

/// Creates a host as a case's set-up.
pub(super) fn create(
    context: &mut Context<'_>,
    account: Account,
    name: &str,
    addresses: &[IpAddr],
) -> Outcome {
    let create = host::Create {
        name: name.to_owned(),
        addresses: addresses.to_vec(),
    };
    let answer = context.must(account, &create)?;
    pending::await_creation(context, account, &answer, &host::Info { name: create.name })
}

/// Creates an external host, and returns its name.
pub(super) fn create_external(context: &mut Context<'_>, account: Account) -> Outcome<String> {
    let name = external_name(context);
    create(context, account, &name, &[])?;
    Ok(name)
}

/// Creates a domain and a host below it, and returns the host's name.
pub(super) fn create_internal(
    context: &mut Context<'_>,
    account: Account,
    addresses: &[IpAddr],
) -> Outcome<String> {
    let name = format!("ns1.{}", domains::create(context, account)?.name);
    create(context, account, &name, addresses)?;
    Ok(name)
}

/// Has the second registrar create a host with addresses below a domain of the first, and reports
/// `rule` unless that is refused.
pub(super) fn expect_foreign_glue_refused(
    context: &mut Context<'_>,
    domain: &str,
    rule: &'static Rule,
) -> Outcome {
    context.step("create a host with addresses below it, as the other registrar");
    let create = host::Create {
        name: format!("ns1.{domain}"),
        addresses: addresses(context),
    };
    let answer = context.send(Account::Second, &create)?;
    context.expect_refused(&answer, rule);
    Ok(())
}

/// The `<addr>` of a row, as it stands there. A row without an `ip` has none.
pub(super) fn address_of(row: &Row) -> Option<Node> {
    let family = row.text("ip");
    let address = Node::new("host:addr").attribute("ip", family);
    (!family.is_empty()).then(|| address.text(row.text("addr")))
}

/// The domains that the rows of a table have had created for their hosts.
#[derive(Default)]
pub(super) struct Parents {
    created: Vec<String>,
}

impl Parents {
    /// Creates the registrable domain above the row's host, if the row wants it and it is missing.
    pub fn provide(&mut self, context: &mut Context<'_>, account: Account, row: &Row) -> Outcome {
        let host = wire_name(row.text("name"));
        let exists = self.created.iter().any(|domain| is_within(&host, domain));
        if row.text("createParentFirst") != "true" || exists {
            return Ok(());
        }
        let tld = &context.tld.name;
        let label = host
            .rsplit('.')
            .nth(tld.split('.').count())
            .expect("a host that needs a parent lies below the TLD");
        let name = format!("{label}.{tld}");
        let mut create = domains::draft(context, account, &name)?;
        create.name_servers = domains::name_servers(context, account)?;
        domains::submit(context, account, &create)?;
        self.created.push(name);
        Ok(())
    }
}
