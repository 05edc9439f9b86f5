//! A thick registry of any size, the same in XML and in CSV. Each object follows from its number.

use std::fmt::Write as _;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

pub const DAY: &str = "2026-01-04";
const REGISTRARS: u64 = 200;
const IETF: &str = "urn:ietf:params:xml:ns:";

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    Indented,
    OneLine,
    DefaultNamespaces,
    HeaderLast,
    Csv,
}

pub struct Registry<'a> {
    pub tld: &'a str,
    pub domains: u64,
}

/// An object's element, and its rows, each with the name of its table.
struct Object {
    xml: String,
    rows: Vec<(&'static str, String)>,
}

/// The kinds of object, each with its tables and their fields. A first field that ends in `^` is the parent's key.
const KINDS: [(&str, &[(&str, &str)]); 4] = [
    (
        "Domain",
        &[
            (
                "domain",
                "csvDomain:fName rdeCsv:fRoid rdeCsv:fRegistrant rdeCsv:fClID rdeCsv:fCrRr rdeCsv:fCrDate rdeCsv:fExDate rdeCsv:fUpRr rdeCsv:fUpDate",
            ),
            (
                "domainContacts",
                "csvDomain:fName^ csvContact:fId csvDomain:fContactType",
            ),
            ("domainStatuses", "csvDomain:fName^ csvDomain:fStatus"),
            ("domainNameServers", "csvDomain:fName^ csvHost:fName"),
            (
                "dnssec",
                "csvDomain:fName^ csvDomain:fKeyTag csvDomain:fDsAlg csvDomain:fDigestType csvDomain:fDigest",
            ),
        ],
    ),
    (
        "Host",
        &[
            (
                "host",
                "csvHost:fName rdeCsv:fRoid rdeCsv:fClID rdeCsv:fCrDate",
            ),
            ("hostStatuses", "rdeCsv:fRoid^ csvHost:fStatus"),
        ],
    ),
    (
        "Contact",
        &[
            (
                "contact",
                "csvContact:fId rdeCsv:fRoid csvContact:fVoice csvContact:fEmail rdeCsv:fClID rdeCsv:fCrRr rdeCsv:fCrDate",
            ),
            ("contactStatuses", "csvContact:fId^ csvContact:fStatus"),
            (
                "contactPostal",
                "csvContact:fId^ csvContact:fPostalType csvContact:fName csvContact:fCity csvContact:fPc csvContact:fCc",
            ),
        ],
    ),
    (
        "Registrar",
        &[(
            "registrar",
            "csvRegistrar:fId csvRegistrar:fName csvRegistrar:fGurid csvContact:fEmail",
        )],
    ),
];

impl Registry<'_> {
    /// Writes the deposit's XML file, and any CSV files beside it.
    pub fn write(&self, path: &Path, layout: Layout) -> io::Result<()> {
        let (mut out, model) = (
            BufWriter::new(File::create(path)?),
            if layout == Layout::Csv { "csv" } else { "rde" },
        );
        let counts = [self.domains, self.hosts(), self.domains, REGISTRARS];
        let (mut menu, mut header) = (
            String::new(),
            format!(
                "<rdeHeader:header><rdeHeader:tld>{}</rdeHeader:tld>",
                self.tld
            ),
        );
        let mut prefixes: Vec<String> = ["rde", "rdeHeader", "rdeCsv", "domain", "contact"]
            .map(str::to_owned)
            .into();
        for ((kind, _), count) in KINDS.iter().zip(counts) {
            let _ = write!(menu, "<rde:objURI>{IETF}{model}{kind}-1.0</rde:objURI>");
            let _ = write!(
                header,
                "<rdeHeader:count uri=\"{IETF}{model}{kind}-1.0\">{count}</rdeHeader:count>"
            );
            prefixes.push(format!("{model}{kind}"));
        }
        header += "</rdeHeader:header>";
        let declarations: String = prefixes
            .iter()
            .map(|prefix| format!(" xmlns:{prefix}=\"{IETF}{prefix}-1.0\""))
            .collect();
        write!(
            out,
            "<rde:deposit type=\"FULL\" id=\"1\"{declarations} xmlns:secDNS=\"{IETF}secDNS-1.1\">"
        )?;
        write!(
            out,
            "<rde:watermark>{DAY}T00:00:00Z</rde:watermark><rde:rdeMenu><rde:version>1.0</rde:version>"
        )?;
        write!(
            out,
            "<rde:objURI>{IETF}rdeHeader-1.0</rde:objURI>{menu}</rde:rdeMenu><rde:contents>"
        )?;
        let (first, last) = if layout == Layout::HeaderLast {
            ("", &*header)
        } else {
            (&*header, "")
        };
        out.write_all(first.as_bytes())?;
        for (((kind, tables), count), make) in KINDS.into_iter().zip(counts).zip([
            Self::domain,
            Self::host,
            Self::contact,
            Self::registrar,
        ]) {
            let mut objects = (0..count).map(|number| make(self, number));
            match layout {
                Layout::Csv => write_tables(&mut out, path, kind, tables, objects)?,
                _ => objects.try_for_each(|object| {
                    out.write_all(laid_out(&object.xml, kind, layout).as_bytes())
                })?,
            }
        }
        writeln!(out, "{last}</rde:contents></rde:deposit>")?;
        out.flush()
    }

    fn hosts(&self) -> u64 {
        (self.domains / 10).max(2)
    }

    fn domain(&self, number: u64) -> Object {
        let mut dice = Dice(number);
        let name = format!("{}{number}.{}", dice.word(), self.tld);
        let [holder, admin, tech] = [(); 3].map(|()| format!("P{:08}", dice.below(self.domains)));
        let first = dice.below(self.hosts());
        let [ns1, ns2] = [first, (first + 1) % self.hosts()].map(host_name);
        let (sponsor, created, expires, updated) = (
            dice.registrar(),
            dice.moment(2015),
            dice.moment(2027),
            dice.moment(2021),
        );
        let mut rows = vec![
            (
                "domain",
                format!(
                    "{name},D{number}-BENCH,{holder},{sponsor},{sponsor},{created},{expires},{sponsor},{updated}"
                ),
            ),
            (
                "domainContacts",
                format!("{name},{admin},admin\n{name},{tech},tech"),
            ),
            ("domainStatuses", format!("{name},ok")),
            ("domainNameServers", format!("{name},{ns1}\n{name},{ns2}")),
        ];
        let mut signing = String::new();
        if number.is_multiple_of(10) {
            let (tag, digest) = (
                dice.below(65_536),
                [(); 4]
                    .map(|()| format!("{:016X}", dice.below(u64::MAX)))
                    .concat(),
            );
            rows.push(("dnssec", format!("{name},{tag},13,2,{digest}")));
            signing = format!(
                "|<@secDNS><secDNS:dsData>| <secDNS:keyTag>{tag}</secDNS:keyTag><secDNS:alg>13</secDNS:alg>\
                | <secDNS:digestType>2</secDNS:digestType><secDNS:digest>{digest}</secDNS:digest>|</secDNS:dsData></@secDNS>"
            );
        }
        let xml = format!(
            "<@domain>|<@name>{name}</@name>|<@roid>D{number}-BENCH</@roid>|<@status s=\"ok\"/>|<@registrant>{holder}</@registrant>\
            |<@contact type=\"admin\">{admin}</@contact>|<@contact type=\"tech\">{tech}</@contact>\
            |<@ns>| <domain:hostObj>{ns1}</domain:hostObj>| <domain:hostObj>{ns2}</domain:hostObj>|</@ns>\
            |<@clID>{sponsor}</@clID>|<@crRr>{sponsor}</@crRr>|<@crDate>{created}</@crDate>|<@exDate>{expires}</@exDate>\
            |<@upRr>{sponsor}</@upRr>|<@upDate>{updated}</@upDate>{signing}|</@domain>"
        );
        Object { xml, rows }
    }

    fn host(&self, number: u64) -> Object {
        let mut dice = Dice(number << 1);
        let (name, sponsor, created) = (host_name(number), dice.registrar(), dice.moment(2015));
        let xml = format!(
            "<@host>|<@name>{name}</@name>|<@roid>H{number}-BENCH</@roid>|<@status s=\"ok\"/>\
            |<@clID>{sponsor}</@clID>|<@crDate>{created}</@crDate>|</@host>"
        );
        Object {
            xml,
            rows: vec![
                (
                    "host",
                    format!("{name},H{number}-BENCH,{sponsor},{created}"),
                ),
                ("hostStatuses", format!("H{number}-BENCH,ok")),
            ],
        }
    }

    fn contact(&self, number: u64) -> Object {
        let mut dice = Dice(!number);
        let (id, name, city) = (
            format!("P{number:08}"),
            format!("{} {}", dice.word(), dice.word()),
            dice.word(),
        );
        let (code, voice, email) = (
            dice.below(100_000),
            format!("+46.{}", dice.below(1 << 32)),
            format!("{}@{}.test", dice.word(), dice.word()),
        );
        let (sponsor, created) = (dice.registrar(), dice.moment(2015));
        let xml = format!(
            "<@contact>|<@id>{id}</@id>|<@roid>P{number}-BENCH</@roid>|<@status s=\"ok\"/>|<@postalInfo type=\"int\">\
            | <contact:name>{name}</contact:name>| <contact:addr>|  <contact:city>{city}</contact:city>|  <contact:pc>{code}</contact:pc>\
            |  <contact:cc>SE</contact:cc>| </contact:addr>|</@postalInfo>|<@voice>{voice}</@voice>|<@email>{email}</@email>\
            |<@clID>{sponsor}</@clID>|<@crRr>{sponsor}</@crRr>|<@crDate>{created}</@crDate>|</@contact>"
        );
        let rows = vec![
            (
                "contact",
                format!("{id},P{number}-BENCH,{voice},{email},{sponsor},{sponsor},{created}"),
            ),
            ("contactStatuses", format!("{id},ok")),
            ("contactPostal", format!("{id},int,{name},{city},{code},SE")),
        ];
        Object { xml, rows }
    }

    fn registrar(&self, number: u64) -> Object {
        let (id, name, gurid) = (
            format!("registrar{number}"),
            Dice(number).word(),
            5000 + number,
        );
        let xml = format!(
            "<@registrar>|<@id>{id}</@id>|<@name>{name}</@name>|<@gurid>{gurid}</@gurid>|<@email>{id}@example.net</@email>|</@registrar>"
        );
        Object {
            xml,
            rows: vec![("registrar", format!("{id},{name},{gurid},{id}@example.net"))],
        }
    }
}

fn host_name(number: u64) -> String {
    format!("ns.{}{number}.test", Dice(number + 7).word())
}

/// In an object's XML, `@` stands for its own prefix and `|` for a line break.
fn laid_out(xml: &str, kind: &str, layout: Layout) -> String {
    let prefixed = || {
        xml.replace("<@", &format!("<rde{kind}:"))
            .replace("</@", &format!("</rde{kind}:"))
    };
    match layout {
        Layout::OneLine => prefixed().replace('|', ""),
        Layout::DefaultNamespaces => {
            let plain = xml
                .replace("<@", "<")
                .replace("</@", "</")
                .replace('|', "\n  ");
            plain.replacen('>', &format!(" xmlns=\"{IETF}rde{kind}-1.0\">"), 1) + "\n"
        }
        _ => prefixed().replace('|', "\n  ") + "\n",
    }
}

fn write_tables(
    manifest: &mut impl Write,
    path: &Path,
    kind: &str,
    tables: &[(&str, &str)],
    objects: impl Iterator<Item = Object>,
) -> io::Result<()> {
    write!(manifest, "<csv{kind}:contents>")?;
    let mut files: Vec<(&str, BufWriter<File>)> = Vec::new();
    for (table, fields) in tables {
        let fields: String = fields
            .split(' ')
            .map(|field| format!("<{}/>", field.replace('^', " parent=\"true\"")))
            .collect();
        write!(
            manifest,
            "<rdeCsv:csv name=\"{table}\"><rdeCsv:fields>{fields}</rdeCsv:fields>"
        )?;
        write!(
            manifest,
            "<rdeCsv:files><rdeCsv:file>{table}.csv</rdeCsv:file></rdeCsv:files></rdeCsv:csv>"
        )?;
        files.push((
            table,
            BufWriter::new(File::create(path.with_file_name(format!("{table}.csv")))?),
        ));
    }
    for (table, row) in objects.flat_map(|object| object.rows) {
        files
            .iter_mut()
            .filter(|(name, _)| *name == table)
            .try_for_each(|(_, file)| writeln!(file, "{row}"))?;
    }
    files.iter_mut().try_for_each(|(_, file)| file.flush())?;
    write!(manifest, "</csv{kind}:contents>")
}

/// Seeded numbers, from a linear congruential generator with its bits folded.
struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: u64) -> u64 {
        self.0 = (self.0 ^ self.0 >> 29)
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (self.0 ^ self.0 >> 32) % bound
    }

    fn word(&mut self) -> String {
        let letters = 4 + self.below(5);
        (0..letters)
            .map(|index| {
                if index % 2 == 0 {
                    "bdfgklmnprstv"
                } else {
                    "aeiou"
                }
                .as_bytes()
            })
            .map(|set| char::from(set[self.below(set.len() as u64) as usize]))
            .collect()
    }

    fn registrar(&mut self) -> String {
        format!("registrar{}", self.below(REGISTRARS))
    }

    /// Some time in the four years from `year` on.
    fn moment(&mut self, year: u64) -> String {
        let [years, month, day, hour, minute, second] =
            [4, 12, 28, 24, 60, 60].map(|bound| self.below(bound));
        format!(
            "{}-{:02}-{:02}T{hour:02}:{minute:02}:{second:02}Z",
            year + years,
            month + 1,
            day + 1
        )
    }
}
