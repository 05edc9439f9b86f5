//! Writes objects in the XML model.

use super::{DATE, URL};
use crate::properties::model::{IpAddress, Kind, Object, PostalAddress, Transfer};

/// The element that deletes an object.
pub fn xml_delete(object: &Object, uri: &str, deletes_hosts_by_name: bool) -> String {
    let (tag, text) = match object.kind {
        Kind::Host if !deletes_hosts_by_name => ("roid", &object.roid),
        Kind::Domain | Kind::Host => ("name", &object.key),
        Kind::Nndn => ("aName", &object.key),
        _ => ("id", &object.key),
    };
    format!("<delete xmlns='{uri}'><{tag}>{text}</{tag}></delete>\n")
}

/// The element that escrows an object.
pub fn xml_object(object: &Object, uri: &str) -> String {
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
    let updater = each("upRr", &object.updater);
    let idn_table = each("idnTableId", &object.idn_table);
    let transfer = object.transfer.as_ref().map_or(String::new(), |Transfer { requester, actor }| {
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
                .map(|IpAddress { version, address }| {
                    format!("<addr ip='{version}'>{address}</addr>")
                });
            let addresses: String = addresses.collect();
            (
                "host",
                format!(
                    "<name>{key}</name><roid>{roid}</roid>{statuses}{addresses}{origin}{updater}"
                ),
            )
        }
        Kind::Contact => {
            let postal = object.postal.iter().map(
                |PostalAddress {
                     form,
                     city,
                     country,
                 }| {
                    let city = city.replace('&', "&amp;").replace('<', "&lt;");
                    format!(
                        "<postalInfo type='{form}'><c:name>Desk</c:name>\
                     <c:addr><c:city>{city}</c:city><c:cc>{country}</c:cc></c:addr></postalInfo>"
                    )
                },
            );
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
