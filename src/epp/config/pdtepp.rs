//! Turns ICANN's `pdtepp.xml` or `srsgwepp.xml` into the ids of its tables.

use toml::{Table, Value};

use crate::epp::protocol::{Node, message};
use crate::support::limits::Limits;
use crate::support::words::closest;

/// An element that holds a case's inputs, and the start of their ids.
const CASES: [(&str, &str); 13] = [
    ("DomainCreate01", "DomCreate01"),
    ("DomainCreate02", "DomCreate02"),
    ("DomainCreate03", "DomCreate03"),
    ("DomainRenew01", "DomRenew01"),
    ("DomainTransfer01", "DomTransfer01"),
    ("DomainTransfer02", "DomTransfer02"),
    ("DomainDelete01", "DomDelete01"),
    ("ContactCreate01", "ConCreate01"),
    ("ContactDelete01", "ConDelete01"),
    ("HostDelete01", "HostDelete01"),
    ("HostUpdate01", "HostUpdate01"),
    ("ContactUpdate01", "ContactUpdate01"),
    ("DomainUpdate01", "DomUpdate01"),
];

/// The elements whose ids end otherwise than they are named. The rest keep their names, so that
/// a misspelt element comes out as an unknown id.
const RENAMED: [(&str, &str); 14] = [
    ("Admin", "AdminId"),
    ("Tech", "TechId"),
    ("Billing", "BillingId"),
    ("ContactID", "Id"),
    ("IP", "Ipv4"),
    ("StateProvince", "Sp"),
    ("PostalCode", "Pc"),
    ("CountryCode", "Cc"),
    ("Algorithm", "Alg"),
    ("PublicKey", "PubKey"),
    ("Create", ""),
    ("Update", "Upd"),
    ("PostalInfoInt", "PInt"),
    ("PostalInfoLoc", "PLoc"),
];

/// The path of each value that belongs to no case, and the end of its id.
const CONNECTION: [(&str, &str); 17] = [
    ("Server/IPv4/Address", "ServerIPv4"),
    ("Server/IPv4/Port", "ServerPort"),
    ("Server/IPv6/Address", "ServerIPv6"),
    ("Server/IPv6/Port", "ServerIPv6Port"),
    ("Server/Certificate", "ServerCertificateBase64"),
    ("Client/CLID", "LoginId"),
    ("Client/PW", "LoginPwd"),
    ("Client/KeyPair/P12", "ClientKeyPairBase64"),
    ("Client/KeyPair/PW", "ClientKeyPairPwd"),
    ("Login/Domain/URI", "NsDomainUri"),
    ("Login/Domain/SL", "NsDomainSl"),
    ("Login/Contact/URI", "NsContactUri"),
    ("Login/Contact/SL", "NsContactSl"),
    ("Login/Host/URI", "NsHostUri"),
    ("Login/Host/SL", "NsHostSl"),
    ("Login/SecDNS/URI", "ExtSecDnsUri"),
    ("Login/SecDNS/SL", "ExtSecDnsSl"),
];

/// The elements whose children are picked by name, with all that each may hold. Any other child
/// would be lost, and with it perhaps a part of a test.
const CLOSED: [(&str, &[&str]); 15] = [
    ("Server", &["IPv4", "IPv6", "Certificate"]),
    ("IPv4", &["Address", "Port"]),
    ("IPv6", &["Address", "Port"]),
    ("Client", &["CLID", "PW", "KeyPair"]),
    ("KeyPair", &["P12", "PW"]),
    (
        "Login",
        &["Domain", "Contact", "Host", "SecDNS", "Extension"],
    ),
    ("Domain", &["URI", "SL"]),
    ("Contact", &["URI", "SL"]),
    ("Host", &["URI", "SL"]),
    ("SecDNS", &["URI", "SL"]),
    ("Extension", &["ExtName", "URI", "SL", "ExtValue", "Field"]),
    ("Field", &["Name", "Value", "Field"]),
    ("Period", &["Value", "Type"]),
    ("Street", &["Line"]),
    ("DNSSEC", &["DNSKEY", "DS"]),
];

/// The ids that have been read so far, with their values.
struct Ids(Table);

/// `prefix` is the start of every id, and ends in `Epp`.
pub(super) fn read(bytes: &[u8], prefix: &str) -> Result<Table, String> {
    let root = message::parse(bytes, &Limits::default())
        .map_err(|cause| format!("not well-formed XML: {cause}"))?
        .root;
    if !["PDTEPP", "SRSGWEPP"].contains(&&*root.local.to_uppercase()) {
        return Err("the root element is not <PDTEPP>".to_owned());
    }
    let strays = strays(&root);
    if !strays.is_empty() {
        return Err(strays.join("\n  "));
    }
    let mut ids = Ids(Table::new());
    for (path, id) in CONNECTION {
        ids.set(format!("{prefix}{id}"), root.value(path));
    }
    for (number, extension) in numbered(root.at("Login"), "Extension") {
        ids.set(format!("{prefix}ExtUri-{number}"), extension.value("URI"));
        ids.set(format!("{prefix}ExtSl-{number}"), extension.value("SL"));
    }
    for case in &root.children {
        if matches!(&*case.local, "Server" | "Client" | "Login") {
            continue;
        }
        let (_, id) = CASES
            .iter()
            .find(|(element, _)| *element == case.local)
            .ok_or_else(|| stray(&root, case, CASES.iter().map(|(element, _)| *element)))?;
        let start = format!("{prefix}{id}");
        ids.group(&start, case);
        // The tables have two flags that the XML states by the mere presence of an element.
        if id.starts_with("DomTransfer") && case.at("Period").is_some() {
            ids.set(format!("{start}AddPeriod"), Some("yes"));
        }
        if *id == "DomTransfer02" {
            ids.set(format!("{start}Approve"), Some("yes"));
        }
    }
    Ok(ids.0)
}

impl Ids {
    fn set(&mut self, id: String, value: Option<&str>) {
        if let Some(value) = value {
            self.0.insert(id, Value::from(value));
        }
    }

    /// Reads the children of an element, whose ids begin with `start`.
    fn group(&mut self, start: &str, group: &Node) {
        for child in &group.children {
            let id = format!("{start}{}", renamed(child));
            match &*child.local {
                "Extension" => {}
                "Period" => {
                    self.set(format!("{id}Value"), child.value("Value"));
                    self.set(id, child.value("Type"));
                }
                "Street" => {
                    for (number, line) in numbered(Some(child), "Line") {
                        self.set(format!("{id}{number}"), Some(&line.text));
                    }
                }
                "DNSSEC" => self.dnssec(start, child),
                "Name" if group.local.starts_with("NS") => {
                    self.set(start.to_owned(), Some(&child.text))
                }
                "PostalInfoInt" | "PostalInfoLoc" => {
                    self.set(format!("{id}Mand"), Some("yes"));
                    self.group(&id, child);
                }
                _ if child.children.is_empty() && id != start && child.local != "Update" => {
                    self.set(id, Some(&child.text))
                }
                _ => self.group(&id, child),
            }
        }
        for (number, extension) in numbered(Some(group), "Extension") {
            self.extension(&format!("{start}Ext{number:02}"), extension);
        }
    }

    fn dnssec(&mut self, start: &str, dnssec: &Node) {
        let mut key_type = String::new();
        for (element, letter, infix) in [("DS", 'D', "Ds"), ("DNSKEY", 'K', "Kd")] {
            key_type.extend(dnssec.at(element).map(|_| letter));
            for (number, record) in numbered(Some(dnssec), element) {
                for field in &record.children {
                    let id = format!("{start}{infix}{}{number:02}", renamed(field));
                    self.set(id, Some(&field.text));
                }
            }
        }
        self.set(format!("{start}KeyType"), Some(&key_type));
    }

    fn extension(&mut self, start: &str, extension: &Node) {
        for name in ["URI", "SL", "ExtName", "ExtValue"] {
            self.set(format!("{start}{name}"), extension.value(name));
        }
        for (number, field) in numbered(Some(extension), "Field") {
            self.set(format!("{start}Field{number:02}"), field.value("Name"));
            self.set(format!("{start}Value{number:02}"), field.value("Value"));
            for (inner, subfield) in numbered(Some(field), "Field") {
                self.set(
                    format!("{start}Field{number:02}Sub{inner:02}Field"),
                    subfield.value("Name"),
                );
                self.set(
                    format!("{start}Field{number:02}Sub{inner:02}Value"),
                    subfield.value("Value"),
                );
            }
        }
    }
}

/// A complaint for each element, at any depth, that its parent may not hold.
fn strays(parent: &Node) -> Vec<String> {
    let allowed = CLOSED
        .iter()
        .find(|(name, _)| *name == parent.local)
        .map(|(_, allowed)| allowed);
    let check = |child: &Node| match allowed {
        Some(allowed) if !allowed.contains(&&*child.local) => {
            vec![stray(parent, child, allowed.iter().copied())]
        }
        _ => strays(child),
    };
    parent.children.iter().flat_map(check).collect()
}

fn stray<'a>(parent: &Node, child: &Node, allowed: impl Iterator<Item = &'a str>) -> String {
    let advice = closest(&child.local, allowed).map(|name| format!("; did you mean <{name}>?"));
    format!(
        "<{}> does not belong in <{}>{}",
        child.local,
        parent.local,
        advice.unwrap_or_default()
    )
}

fn renamed(element: &Node) -> &str {
    RENAMED
        .iter()
        .find(|(name, _)| *name == element.local)
        .map_or(&element.local, |(_, id)| id)
}

/// The children of this name, each with its number from 1.
fn numbered<'a>(
    parent: Option<&'a Node>,
    local: &'a str,
) -> impl Iterator<Item = (usize, &'a Node)> {
    (1..).zip(parent.into_iter().flat_map(move |parent| parent.all(local)))
}
