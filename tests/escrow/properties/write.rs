//! Writes a deposit in the XML model or in the CSV model.

use std::fs;
use std::path::{Path, PathBuf};

use super::model::{KINDS, Kind, Object};

const IETF: &str = "urn:ietf:params:xml:ns:";
const DATE: &str = "2025-01-01T00:00:00Z";
const URL: &str = "https://nic.example/idn";

#[derive(Debug, Clone, Copy)]
pub enum Model {
    /// With whether hosts are deleted by name, and not by ROID.
    Xml(bool),
    Csv,
}

pub struct Deposit {
    /// `FULL`, `DIFF` or `INCR`.
    pub class: &'static str,
    /// The day of January 2026, which is also the id.
    pub day: usize,
    pub counts: [usize; 6],
    pub deletes: Vec<Object>,
    pub contents: Vec<Object>,
}

impl Deposit {
    /// Writes the deposit to a new folder in `root`, and gives the path of its XML file.
    pub fn write(&self, model: Model, root: &Path) -> PathBuf {
        let (class, day) = (self.class, self.day);
        let folder = tempfile::tempdir_in(root).unwrap().keep();
        let [
            mut menu,
            mut counts,
            mut deletes,
            mut contents,
            mut prefixes,
        ] = [const { String::new() }; 5];
        for (kind, count) in KINDS.into_iter().zip(self.counts) {
            let [gone, new] = [&self.deletes, &self.contents].map(|objects| {
                objects
                    .iter()
                    .filter(|object| object.kind == kind)
                    .collect::<Vec<_>>()
            });
            let name = ["Domain", "Host", "Contact", "Registrar", "IDN", "NNDN"][kind as usize];
            let uri = format!(
                "{IETF}{}{name}-1.0",
                if let Model::Csv = model { "csv" } else { "rde" }
            );
            prefixes += &format!(" xmlns:csv{name}='{IETF}csv{name}-1.0'");
            menu += &format!("<objURI>{uri}</objURI>");
            counts += &format!("<count uri='{uri}'>{count}</count>");
            match model {
                Model::Xml(by_name) => {
                    deletes.extend(gone.iter().map(|object| xml_delete(object, &uri, by_name)));
                    contents.extend(new.iter().map(|object| xml_object(object, &uri)));
                }
                Model::Csv => {
                    let gone = csv_table(&deletion_table(kind), &gone, &folder, "gone-");
                    deletes += &format!("<csv{name}:deletes>{gone}</csv{name}:deletes>\n");
                    let new: String = tables(kind)
                        .iter()
                        .map(|table| csv_table(table, &new, &folder, ""))
                        .collect();
                    contents += &format!("<csv{name}:contents>{new}</csv{name}:contents>\n");
                }
            }
        }
        let (word, previous, deletes) = match class {
            "FULL" => ("full", String::new(), String::new()),
            _ => (
                "diff",
                format!(" prevId='{}'", day - 1),
                format!("<deletes>{deletes}</deletes>"),
            ),
        };
        let path = folder.join(format!("example_2026-01-{day:02}_{word}_S1_R0.xml"));
        let xml = format!(
            "<deposit type='{class}' id='{day}'{previous} xmlns='{IETF}rde-1.0'
             xmlns:rdeCsv='{IETF}rdeCsv-1.0' xmlns:d='{IETF}domain-1.0'
             xmlns:c='{IETF}contact-1.0'{prefixes}>
             <watermark>2026-01-{day:02}T00:00:00Z</watermark><rdeMenu><version>1.0</version>{menu}</rdeMenu>
             {deletes}<contents><header xmlns='{IETF}rdeHeader-1.0'><tld>example</tld>{counts}</header>
             {contents}</contents></deposit>"
        );
        fs::write(&path, xml).unwrap();
        path
    }
}

fn xml_delete(object: &Object, uri: &str, by_name: bool) -> String {
    let (tag, text) = match object.kind {
        Kind::Host if !by_name => ("roid", &object.roid),
        Kind::Domain | Kind::Host => ("name", &object.key),
        Kind::Nndn => ("aName", &object.key),
        _ => ("id", &object.key),
    };
    format!("<delete xmlns='{uri}'><{tag}>{text}</{tag}></delete>\n")
}

fn xml_object(object: &Object, uri: &str) -> String {
    fn each<'a>(tag: &str, texts: impl IntoIterator<Item = &'a String>) -> String {
        let name = tag.split(' ').next().unwrap();
        texts
            .into_iter()
            .map(|text| format!("<{tag}>{text}</{name}>\n"))
            .collect()
    }
    let Object {
        key,
        roid,
        sponsor,
        email,
        created,
        expires,
        ..
    } = object;
    let statuses: String = object
        .statuses
        .iter()
        .map(|status| format!("<status s='{status}'/>"))
        .collect();
    let origin = format!(
        "<clID>{sponsor}</clID>{}<crDate>{created}</crDate>",
        each("crRr", &object.creator)
    );
    let (updater, idn_table) = (
        each("upRr", &object.updater),
        each("idnTableId", &object.idn_table),
    );
    let transfer = object.transfer.as_ref().map_or(String::new(), |(requester, actor)| {
        format!(
            "<trnData><trStatus>pending</trStatus><reRr>{requester}</reRr><reDate>{DATE}</reDate>\
             <acRr>{actor}</acRr><acDate>{DATE}</acDate></trnData>"
        )
    });
    let (tag, body) = match object.kind {
        Kind::Domain => {
            let contacts = each("registrant", &object.registrant)
                + &each("contact type='tech'", &object.contacts);
            let hosts = each("d:hostObj", &object.hosts);
            let hosts = each("ns", Some(&hosts).filter(|hosts| !hosts.is_empty()));
            let rest =
                format!("{contacts}{hosts}{origin}<exDate>{expires}</exDate>{updater}{transfer}");
            (
                "domain",
                format!("<name>{key}</name><roid>{roid}</roid>{idn_table}{statuses}{rest}"),
            )
        }
        Kind::Host => {
            let addresses = object
                .addresses
                .iter()
                .map(|(ip, address)| format!("<addr ip='{ip}'>{address}</addr>"));
            let addresses: String = addresses.collect();
            (
                "host",
                format!(
                    "<name>{key}</name><roid>{roid}</roid>{statuses}{addresses}{origin}{updater}"
                ),
            )
        }
        Kind::Contact => {
            let postal = object.postal.iter().map(|(form, city, country)| {
                let city = city.replace('&', "&amp;").replace('<', "&lt;");
                format!(
                    "<postalInfo type='{form}'><c:name>Desk</c:name>\
                     <c:addr><c:city>{city}</c:city><c:cc>{country}</c:cc></c:addr></postalInfo>"
                )
            });
            let rest = format!(
                "{}<email>{email}</email>{origin}{updater}{transfer}",
                postal.collect::<String>()
            );
            (
                "contact",
                format!("<id>{key}</id><roid>{roid}</roid>{statuses}{rest}"),
            )
        }
        Kind::Registrar => (
            "registrar",
            format!("<id>{key}</id><name>Registrar</name><email>{email}</email>"),
        ),
        Kind::Nndn => (
            "NNDN",
            format!("<aName>{key}</aName>{idn_table}<nameState>blocked</nameState>"),
        ),
        Kind::Idn => {
            let urls = format!("<url>{URL}</url><urlPolicy>{URL}</urlPolicy>");
            return format!("<idnTableRef xmlns='{uri}' id='{key}'>{urls}</idnTableRef>\n");
        }
    };
    format!("<{tag} xmlns='{uri}'>{body}</{tag}>\n")
}

/// A table's name, its fields, and the rows that an object has in it.
type Table = (&'static str, &'static str, fn(&Object) -> Vec<Vec<&str>>);

fn csv_table(
    (name, fields, rows): &Table,
    objects: &[&Object],
    folder: &Path,
    prefix: &str,
) -> String {
    let mut writer = ::csv::Writer::from_path(folder.join(format!("{prefix}{name}.csv"))).unwrap();
    objects
        .iter()
        .flat_map(|object| rows(object))
        .for_each(|row| writer.write_record(row).unwrap());
    writer.flush().unwrap();
    let field = |field: &str| {
        format!(
            "<{}{field}/>",
            if field.contains(':') { "" } else { "rdeCsv:" }
        )
    };
    let fields: String = fields.split(' ').map(field).collect();
    format!(
        "<rdeCsv:csv name='{name}'><rdeCsv:fields>{fields}</rdeCsv:fields>\
         <rdeCsv:files><rdeCsv:file>{prefix}{name}.csv</rdeCsv:file></rdeCsv:files></rdeCsv:csv>\n"
    )
}

fn deletion_table(kind: Kind) -> Table {
    let (name, fields, _) = tables(kind)[0];
    match kind {
        Kind::Host => (name, "fRoid", |o| vec![vec![&o.roid]]),
        _ => (name, fields.split(' ').next().unwrap(), |o| {
            vec![vec![&o.key]]
        }),
    }
}

/// The parent table, with the key as its first field, and then the child tables.
fn tables(kind: Kind) -> &'static [Table] {
    match kind {
        Kind::Domain => &[
            (
                "domain",
                "csvDomain:fName fRoid fClID fCrRr fUpRr fCrDate fExDate fRegistrant fIdnTableId",
                |o| {
                    parent(
                        o,
                        &[o.expires, or_empty(&o.registrant), or_empty(&o.idn_table)],
                    )
                },
            ),
            ("domainStatuses", "csvDomain:fName csvDomain:fStatus", |o| {
                statuses(&o.key, o)
            }),
            (
                "domainContacts",
                "csvDomain:fName csvContact:fId csvDomain:fContactType",
                |o| {
                    o.contacts
                        .iter()
                        .map(|contact| vec![&*o.key, contact, "tech"])
                        .collect()
                },
            ),
            ("domainNameServers", "csvDomain:fName csvHost:fName", |o| {
                o.hosts.iter().map(|host| vec![&*o.key, host]).collect()
            }),
            (
                "domainTransfer",
                "csvDomain:fName fTrStatus fReRr fReDate fAcRr fAcDate",
                transfer,
            ),
        ],
        Kind::Host => &[
            (
                "host",
                "csvHost:fName fRoid fClID fCrRr fUpRr fCrDate",
                |o| parent(o, &[]),
            ),
            ("hostStatuses", "fRoid csvHost:fStatus", |o| {
                statuses(&o.roid, o)
            }),
            (
                "hostAddresses",
                "fRoid csvHost:fAddrVersion csvHost:fAddr",
                |o| {
                    o.addresses
                        .iter()
                        .map(|(ip, address)| vec![&*o.roid, ip, address])
                        .collect()
                },
            ),
        ],
        Kind::Contact => &[
            (
                "contact",
                "csvContact:fId fRoid fClID fCrRr fUpRr fCrDate csvContact:fEmail",
                |o| parent(o, &[o.email]),
            ),
            (
                "contactStatuses",
                "csvContact:fId csvContact:fStatus",
                |o| statuses(&o.key, o),
            ),
            (
                "contactPostal",
                "csvContact:fId csvContact:fPostalType csvContact:fName csvContact:fCity csvContact:fCc",
                |o| {
                    o.postal
                        .iter()
                        .map(|(form, city, cc)| vec![&*o.key, form, "Desk", city, cc])
                        .collect()
                },
            ),
            (
                "contactTransfer",
                "csvContact:fId fTrStatus fReRr fReDate fAcRr fAcDate",
                transfer,
            ),
        ],
        Kind::Registrar => &[(
            "registrar",
            "csvRegistrar:fId csvRegistrar:fName csvContact:fEmail",
            |o| vec![vec![&o.key, "Registrar", o.email]],
        )],
        Kind::Idn => &[("idnLanguage", "fIdnTableId fUrl", |o| {
            vec![vec![&o.key, URL]]
        })],
        Kind::Nndn => &[(
            "NNDN",
            "csvNNDN:fAName fIdnTableId csvNNDN:fNameState",
            |o| vec![vec![&o.key, or_empty(&o.idn_table), "blocked"]],
        )],
    }
}

fn parent<'a>(object: &'a Object, more: &[&'a str]) -> Vec<Vec<&'a str>> {
    let Object {
        key,
        roid,
        sponsor,
        creator,
        updater,
        created,
        ..
    } = object;
    vec![
        [
            &[
                key,
                roid,
                sponsor,
                or_empty(creator),
                or_empty(updater),
                created,
            ],
            more,
        ]
        .concat(),
    ]
}

fn statuses<'a>(owner: &'a str, object: &'a Object) -> Vec<Vec<&'a str>> {
    object
        .statuses
        .iter()
        .map(|status| vec![owner, status])
        .collect()
}

fn transfer(object: &Object) -> Vec<Vec<&str>> {
    object
        .transfer
        .iter()
        .map(|(from, to)| vec![&*object.key, "pending", from, DATE, to, DATE])
        .collect()
}

fn or_empty(value: &Option<String>) -> &str {
    value.as_deref().unwrap_or_default()
}
