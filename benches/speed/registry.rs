//! Writes the deposits of a registry of any size, with the same objects in XML and in CSV.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use chrono::{Days, NaiveDate};

use crate::objects::Object;
use crate::tables::{self, Table};

/// The Sunday of the full deposit.
const FIRST_DAY: NaiveDate = NaiveDate::from_ymd_opt(2026, 1, 4).unwrap();
/// A differential deposit deletes one domain, adds one, and changes this many.
const CHANGED_DOMAINS: u64 = 10;
const PREMIUM: &str = "urn:example:premium";
pub const REGISTRARS: u64 = 200;
const IETF: &str = "urn:ietf:params:xml:ns:";

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    Indented,
    OneLine,
    DefaultNamespaces,
    HeaderLast,
    Csv,
}

/// What a registry's objects hold.
#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    /// A contact for each domain, and a host for every ten.
    Thick,
    /// No contacts, as ICANN's minimum data model allows.
    NoContacts,
    /// Each domain is an extension's element, which substitutes for the standard one.
    ExtendedElement,
    /// Each domain names an extension's type with `xsi:type`.
    ExtendedType,
    /// Each creation date is written as in `08.07.2015 12:00`.
    BadDates,
}

#[derive(Clone, Copy)]
pub struct Registry<'a> {
    pub tld: &'a str,
    pub domains: u64,
    pub content: Content,
    layout: Layout,
}

/// The date so many days after the full deposit.
pub fn day(number: u64) -> NaiveDate {
    FIRST_DAY + Days::new(number)
}

/// One kind of object in a registry.
struct Kind<'a> {
    /// As in `rdeDomain` and `csvDomain`.
    name: &'static str,
    count: u64,
    make: fn(&Registry<'a>, u64) -> Object,
    tables: &'static [Table],
}

impl<'a> Registry<'a> {
    pub const fn new(tld: &'a str, domains: u64) -> Self {
        Self {
            tld,
            domains,
            content: Content::Thick,
            layout: Layout::Indented,
        }
    }

    pub fn with(self, content: Content) -> Self {
        Self { content, ..self }
    }

    pub fn written(self, layout: Layout) -> Self {
        Self { layout, ..self }
    }

    /// Writes the full deposit's XML file, and any CSV files beside it.
    pub fn write_full(&self, path: &Path) -> io::Result<()> {
        let mut out = BufWriter::new(File::create(path)?);
        let layout = self.layout;
        let model = if layout == Layout::Csv { "csv" } else { "rde" };
        self.write_opening(model, 0, &mut out)?;
        write!(out, "<rde:contents>")?;
        if layout != Layout::HeaderLast {
            self.write_header(model, &mut out)?;
        }
        for kind in self.kinds() {
            let objects = (0..kind.count).map(|number| (kind.make)(self, number));
            if layout == Layout::Csv {
                tables::write(&mut out, path, kind.name, kind.tables, objects)?;
            } else {
                for object in objects {
                    out.write_all(laid_out(&object.xml, kind.name, layout).as_bytes())?;
                }
            }
        }
        if layout == Layout::HeaderLast {
            self.write_header(model, &mut out)?;
        }
        writeln!(out, "</rde:contents></rde:deposit>")?;
        out.flush()
    }

    /// Writes the differential deposit of so many days after the full one, in XML.
    pub fn write_differential(&self, path: &Path, number: u64) -> io::Result<()> {
        let mut out = BufWriter::new(File::create(path)?);
        self.write_opening("rde", number, &mut out)?;
        let deleted = self.domain_name(number);
        write!(
            out,
            "<rde:deletes><rdeDomain:delete><rdeDomain:name>{deleted}</rdeDomain:name>"
        )?;
        write!(out, "</rdeDomain:delete></rde:deletes><rde:contents>")?;
        self.write_header("rde", &mut out)?;
        let changed = (0..CHANGED_DOMAINS).map(|index| number * 1000 + index);
        for domain in changed.chain([self.domains + number]) {
            let xml = laid_out(&self.domain(domain).xml, "Domain", self.layout);
            out.write_all(xml.as_bytes())?;
        }
        writeln!(out, "</rde:contents></rde:deposit>")?;
        out.flush()
    }

    fn kinds(&self) -> Vec<Kind<'a>> {
        let mut kinds = vec![
            Kind {
                name: "Domain",
                count: self.domains,
                make: Self::domain,
                tables: tables::DOMAIN,
            },
            Kind {
                name: "Host",
                count: self.hosts(),
                make: Self::host,
                tables: tables::HOST,
            },
            Kind {
                name: "Contact",
                count: self.domains,
                make: Self::contact,
                tables: tables::CONTACT,
            },
            Kind {
                name: "Registrar",
                count: REGISTRARS,
                make: Self::registrar,
                tables: tables::REGISTRAR,
            },
        ];
        if self.content == Content::NoContacts {
            kinds.retain(|kind| kind.name != "Contact");
        }
        kinds
    }

    /// Writes the start of the deposit of a day, up to the end of its menu. `model` is `rde` or `csv`.
    fn write_opening(&self, model: &str, number: u64, out: &mut impl Write) -> io::Result<()> {
        let kinds = self.kinds().into_iter();
        let prefixes: Vec<String> = kinds.map(|kind| format!("{model}{}", kind.name)).collect();
        match number.checked_sub(1) {
            None => write!(out, "<rde:deposit type=\"FULL\" id=\"{number}\"")?,
            Some(last) => write!(
                out,
                "<rde:deposit type=\"DIFF\" id=\"{number}\" prevId=\"{last}\""
            )?,
        }
        write!(out, " xmlns:premium=\"{PREMIUM}\"")?;
        write!(
            out,
            " xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\""
        )?;
        let common = ["rde", "rdeHeader", "rdeCsv", "domain", "contact"].map(str::to_owned);
        for prefix in common.iter().chain(&prefixes) {
            write!(out, " xmlns:{prefix}=\"{IETF}{prefix}-1.0\"")?;
        }
        write!(out, " xmlns:secDNS=\"{IETF}secDNS-1.1\">")?;
        write!(
            out,
            "<rde:watermark>{}T00:00:00Z</rde:watermark>",
            day(number)
        )?;
        write!(out, "<rde:rdeMenu><rde:version>1.0</rde:version>")?;
        write!(out, "<rde:objURI>{IETF}rdeHeader-1.0</rde:objURI>")?;
        for prefix in &prefixes {
            write!(out, "<rde:objURI>{IETF}{prefix}-1.0</rde:objURI>")?;
        }
        if self.content == Content::ExtendedElement {
            write!(out, "<rde:objURI>{PREMIUM}</rde:objURI>")?;
        }
        write!(out, "</rde:rdeMenu>")
    }

    fn write_header(&self, model: &str, out: &mut impl Write) -> io::Result<()> {
        write!(out, "<rdeHeader:header>")?;
        write!(out, "<rdeHeader:tld>{}</rdeHeader:tld>", self.tld)?;
        for Kind { name, count, .. } in self.kinds() {
            write!(out, "<rdeHeader:count uri=\"{IETF}{model}{name}-1.0\">")?;
            write!(out, "{count}</rdeHeader:count>")?;
        }
        write!(out, "</rdeHeader:header>")
    }
}

/// Fills in the prefixes and the line breaks of an object's XML.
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
