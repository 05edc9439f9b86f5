//! The registry's objects, as XML and as CSV rows. Each follows from its number alone.

use crate::random::Random;
use crate::registry::{Content, Registry};

/// One object in both models.
pub struct Object {
    /// Its element. `@` stands for the object's own prefix, and `|` for a line break.
    pub xml: String,
    pub rows: Vec<Row>,
}

/// One or more lines of a CSV table.
pub struct Row {
    pub table: &'static str,
    pub text: String,
}

impl Row {
    fn new(table: &'static str, text: String) -> Self {
        Self { table, text }
    }
}

impl Registry<'_> {
    pub fn hosts(&self) -> u64 {
        (self.domains / 10).max(2)
    }

    pub fn domain_name(&self, number: u64) -> String {
        format!("{}{number}.{}", Random(number << 2).word(), self.tld)
    }

    pub fn domain(&self, number: u64) -> Object {
        let mut random = Random(number);
        let name = self.domain_name(number);
        let mut contact_id = || format!("P{:08}", random.below(self.domains));
        let holder = contact_id();
        let admin = contact_id();
        let tech = contact_id();
        let first = random.below(self.hosts());
        let ns1 = host_name(first);
        let ns2 = host_name((first + 1) % self.hosts());
        let sponsor = random.registrar();
        let created = self.creation_date(&mut random);
        let expires = random.timestamp(2027);
        let updated = random.timestamp(2021);
        let mut rows = vec![
            Row::new(
                "domain",
                format!(
                    "{name},D{number}-BENCH,{holder},{sponsor},{sponsor},{created},{expires},{sponsor},{updated}"
                ),
            ),
            Row::new(
                "domainContacts",
                format!("{name},{admin},admin\n{name},{tech},tech"),
            ),
            Row::new("domainStatuses", format!("{name},ok")),
            Row::new("domainNameServers", format!("{name},{ns1}\n{name},{ns2}")),
        ];
        let mut dnssec = String::new();
        if number.is_multiple_of(10) {
            let tag = random.below(65_536);
            let digest: String = (0..4)
                .map(|_| format!("{:016X}", random.below(u64::MAX)))
                .collect();
            rows.push(Row::new("dnssec", format!("{name},{tag},13,2,{digest}")));
            dnssec = format!(
                "|<@secDNS><secDNS:dsData>\
            | <secDNS:keyTag>{tag}</secDNS:keyTag><secDNS:alg>13</secDNS:alg>\
            | <secDNS:digestType>2</secDNS:digestType><secDNS:digest>{digest}</secDNS:digest>\
            |</secDNS:dsData></@secDNS>"
            );
        }
        let contacts = match self.content {
            Content::NoContacts => String::new(),
            _ => format!(
                "|<@registrant>{holder}</@registrant>|<@contact type=\"admin\">{admin}</@contact>\
                |<@contact type=\"tech\">{tech}</@contact>"
            ),
        };
        let children = format!(
            "|<@name>{name}</@name>|<@roid>D{number}-BENCH</@roid>\
            |<@status s=\"ok\"/>{contacts}|<@ns>\
            | <domain:hostObj>{ns1}</domain:hostObj>| <domain:hostObj>{ns2}</domain:hostObj>\
            |</@ns>|<@clID>{sponsor}</@clID>|<@crRr>{sponsor}</@crRr>\
            |<@crDate>{created}</@crDate>|<@exDate>{expires}</@exDate>\
            |<@upRr>{sponsor}</@upRr>|<@upDate>{updated}</@upDate>{dnssec}"
        );
        let xml = self.domain_element(&children, &mut random);
        Object { xml, rows }
    }

    /// A domain's element around its standard children.
    fn domain_element(&self, children: &str, random: &mut Random) -> String {
        let mut extension = || {
            let tier = random.below(5);
            let cents = random.below(100_000);
            format!(
                "|<premium:tier>tier-{tier}</premium:tier>\
                |<premium:fee currency=\"EUR\">{}.{:02}</premium:fee>",
                cents / 100,
                cents % 100
            )
        };
        match self.content {
            Content::ExtendedElement => format!(
                "<premium:domain>{children}{}|</premium:domain>",
                extension()
            ),
            Content::ExtendedType => format!(
                "<@domain xsi:type=\"premium:domainType\">{children}{}|</@domain>",
                extension()
            ),
            Content::Thick | Content::NoContacts | Content::BadDates => {
                format!("<@domain>{children}|</@domain>")
            }
        }
    }

    fn creation_date(&self, random: &mut Random) -> String {
        let time = random.timestamp(2015);
        if self.content != Content::BadDates {
            return time;
        }
        format!(
            "{}.{}.{} {}",
            &time[8..10],
            &time[5..7],
            &time[..4],
            &time[11..16]
        )
    }

    pub fn host(&self, number: u64) -> Object {
        let mut random = Random(number << 1);
        let name = host_name(number);
        let sponsor = random.registrar();
        let created = self.creation_date(&mut random);
        let xml = format!(
            "<@host>|<@name>{name}</@name>|<@roid>H{number}-BENCH</@roid>\
            |<@status s=\"ok\"/>|<@clID>{sponsor}</@clID>|<@crDate>{created}</@crDate>\
            |</@host>"
        );
        Object {
            xml,
            rows: vec![
                Row::new(
                    "host",
                    format!("{name},H{number}-BENCH,{sponsor},{created}"),
                ),
                Row::new("hostStatuses", format!("H{number}-BENCH,ok")),
            ],
        }
    }

    pub fn contact(&self, number: u64) -> Object {
        let mut random = Random(!number);
        let id = format!("P{number:08}");
        let name = format!("{} {}", random.word(), random.word());
        let city = random.word();
        let code = random.below(100_000);
        let voice = format!("+46.{}", random.below(1 << 32));
        let email = format!("{}@{}.test", random.word(), random.word());
        let sponsor = random.registrar();
        let created = self.creation_date(&mut random);
        let xml = format!(
            "<@contact>|<@id>{id}</@id>|<@roid>P{number}-BENCH</@roid>|<@status s=\"ok\"/>\
            |<@postalInfo type=\"int\">| <contact:name>{name}</contact:name>| <contact:addr>\
            |  <contact:city>{city}</contact:city>|  <contact:pc>{code}</contact:pc>\
            |  <contact:cc>SE</contact:cc>| </contact:addr>|</@postalInfo>\
            |<@voice>{voice}</@voice>|<@email>{email}</@email>|<@clID>{sponsor}</@clID>\
            |<@crRr>{sponsor}</@crRr>|<@crDate>{created}</@crDate>|</@contact>"
        );
        let rows = vec![
            Row::new(
                "contact",
                format!("{id},P{number}-BENCH,{voice},{email},{sponsor},{sponsor},{created}"),
            ),
            Row::new("contactStatuses", format!("{id},ok")),
            Row::new("contactPostal", format!("{id},int,{name},{city},{code},SE")),
        ];
        Object { xml, rows }
    }

    pub fn registrar(&self, number: u64) -> Object {
        let id = format!("registrar{number}");
        let name = Random(number).word();
        let gurid = 5000 + number;
        let created = self.creation_date(&mut Random(number));
        let xml = format!(
            "<@registrar>|<@id>{id}</@id>|<@name>{name}</@name>|<@gurid>{gurid}</@gurid>\
            |<@email>{id}@example.net</@email>|<@crDate>{created}</@crDate>|</@registrar>"
        );
        Object {
            xml,
            rows: vec![Row::new(
                "registrar",
                format!("{id},{name},{gurid},{id}@example.net,{created}"),
            )],
        }
    }
}

fn host_name(number: u64) -> String {
    format!("ns.{}{number}.test", Random(number + 7).word())
}
