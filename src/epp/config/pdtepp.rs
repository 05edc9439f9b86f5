//! Turns ICANN's `pdtepp.xml` or `srsgwepp.xml` into the ids of its tables.

use std::path::Path;
use std::sync::Arc;

use toml::{Table, Value};

use super::element::Element;
use crate::support::settings::{Settings, Source};
use crate::support::words::closest;
use crate::{Error, ErrorKind};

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

/// Only this many elements that do not belong are shown. A file with more is the wrong file.
const MOST_STRAYS: usize = 20;

/// The ids that have been read so far, with their values.
struct Ids {
    values: Table,
    source: Source,
}

/// An element that its parent may not hold.
struct Stray<'a> {
    element: &'a Element,
    words: String,
}

/// `prefix` is the start of every id, and ends in `Epp`.
pub(super) fn read(path: &Path, bytes: &[u8], prefix: &str) -> Result<Settings, Error> {
    let source = Source::xml(path, bytes);
    let root = Element::parse(bytes, &source)?;
    if !["PDTEPP", "SRSGWEPP"].contains(&&*root.local.to_uppercase()) {
        return Err(source.error(root.name_mark(), "the root element is not <PDTEPP>"));
    }
    let strays = strays(&root);
    if !strays.is_empty() {
        return Err(refuse(&source, &strays));
    }
    let mut ids = Ids {
        values: Table::new(),
        source,
    };
    for (path, id) in CONNECTION {
        ids.set(format!("{prefix}{id}"), root.at(path));
    }
    for (number, extension) in numbered(root.at("Login"), "Extension") {
        ids.set(format!("{prefix}ExtUri-{number}"), extension.at("URI"));
        ids.set(format!("{prefix}ExtSl-{number}"), extension.at("SL"));
    }
    for case in &root.children {
        if matches!(&*case.local, "Server" | "Client" | "Login") {
            continue;
        }
        let (_, id) = CASES
            .iter()
            .find(|(element, _)| *element == case.local)
            .ok_or_else(|| {
                let allowed = CASES.iter().map(|(element, _)| *element);
                refuse(&ids.source, &[stray(&root, case, allowed)])
            })?;
        let start = format!("{prefix}{id}");
        ids.group(&start, case);
        // The tables have two flags that the XML states by the mere presence of an element.
        if id.starts_with("DomTransfer") && case.at("Period").is_some() {
            ids.imply(format!("{start}AddPeriod"), "yes", case);
        }
        if *id == "DomTransfer02" {
            ids.imply(format!("{start}Approve"), "yes", case);
        }
    }
    Ok(Settings::new(&Arc::new(ids.source), "", ids.values))
}

impl Ids {
    /// Gives an id the text of an element, if there is one.
    fn set(&mut self, id: String, element: Option<&Element>) {
        if let Some(element) = element {
            self.imply(id, &element.text, element);
        }
    }

    /// Gives an id the value that an element stands for.
    fn imply(&mut self, id: String, value: &str, element: &Element) {
        if let Some(place) = &element.place {
            self.source.set_place(&id, place.clone());
        }
        self.values.insert(id, Value::from(value));
    }

    /// Reads the children of an element, whose ids begin with `start`.
    fn group(&mut self, start: &str, group: &Element) {
        for child in &group.children {
            let id = format!("{start}{}", renamed(child));
            match &*child.local {
                "Extension" => {}
                "Period" => {
                    self.set(format!("{id}Value"), child.at("Value"));
                    self.set(id, child.at("Type"));
                }
                "Street" => {
                    for (number, line) in numbered(Some(child), "Line") {
                        self.set(format!("{id}{number}"), Some(line));
                    }
                }
                "DNSSEC" => self.dnssec(start, child),
                "Name" if group.local.starts_with("NS") => self.set(start.to_owned(), Some(child)),
                "PostalInfoInt" | "PostalInfoLoc" => {
                    self.imply(format!("{id}Mand"), "yes", child);
                    self.group(&id, child);
                }
                _ if child.children.is_empty() && id != start && child.local != "Update" => {
                    self.set(id, Some(child))
                }
                _ => self.group(&id, child),
            }
        }
        for (number, extension) in numbered(Some(group), "Extension") {
            self.extension(&format!("{start}Ext{number:02}"), extension);
        }
    }

    fn dnssec(&mut self, start: &str, dnssec: &Element) {
        let mut key_type = String::new();
        for (element, letter, infix) in [("DS", 'D', "Ds"), ("DNSKEY", 'K', "Kd")] {
            key_type.extend(dnssec.at(element).map(|_| letter));
            for (number, record) in numbered(Some(dnssec), element) {
                for field in &record.children {
                    let id = format!("{start}{infix}{}{number:02}", renamed(field));
                    self.set(id, Some(field));
                }
            }
        }
        self.imply(format!("{start}KeyType"), &key_type, dnssec);
    }

    fn extension(&mut self, start: &str, extension: &Element) {
        for name in ["URI", "SL", "ExtName", "ExtValue"] {
            self.set(format!("{start}{name}"), extension.at(name));
        }
        for (number, field) in numbered(Some(extension), "Field") {
            self.set(format!("{start}Field{number:02}"), field.at("Name"));
            self.set(format!("{start}Value{number:02}"), field.at("Value"));
            for (inner, subfield) in numbered(Some(field), "Field") {
                self.set(
                    format!("{start}Field{number:02}Sub{inner:02}Field"),
                    subfield.at("Name"),
                );
                self.set(
                    format!("{start}Field{number:02}Sub{inner:02}Value"),
                    subfield.at("Value"),
                );
            }
        }
    }
}

/// Each element, at any depth, that its parent may not hold.
fn strays<'a>(parent: &'a Element) -> Vec<Stray<'a>> {
    let allowed = CLOSED
        .iter()
        .find(|(name, _)| *name == parent.local)
        .map(|(_, allowed)| allowed);
    let check = |child: &'a Element| match allowed {
        Some(allowed) if !allowed.contains(&&*child.local) => {
            vec![stray(parent, child, allowed.iter().copied())]
        }
        _ => strays(child),
    };
    parent.children.iter().flat_map(check).collect()
}

fn stray<'a, 'n>(
    parent: &Element,
    child: &'a Element,
    allowed: impl Iterator<Item = &'n str>,
) -> Stray<'a> {
    let advice = closest(&child.local, allowed).map(|name| format!("; did you mean <{name}>?"));
    let words = format!(
        "<{}> does not belong in <{}>{}",
        child.local,
        parent.local,
        advice.unwrap_or_default()
    );
    Stray {
        element: child,
        words,
    }
}

fn refuse(source: &Source, strays: &[Stray<'_>]) -> Error {
    let shown: Vec<String> = (strays.iter().take(MOST_STRAYS))
        .map(|stray| source.describe(stray.element.name_mark(), &stray.words))
        .collect();
    if let [only] = &shown[..] {
        return Error::new(ErrorKind::File, only);
    }
    let list = shown.join("\n").replace('\n', "\n  ");
    Error::file(source.path(), format!("{} faults:\n  {list}", strays.len()))
}

fn renamed(element: &Element) -> &str {
    RENAMED
        .iter()
        .find(|(name, _)| *name == element.local)
        .map_or(&element.local, |(_, id)| id)
}

/// The children of this name, each with its number from 1.
fn numbered<'a>(
    parent: Option<&'a Element>,
    local: &'a str,
) -> impl Iterator<Item = (usize, &'a Element)> {
    (1..).zip(parent.into_iter().flat_map(move |parent| parent.all(local)))
}
