//! Writes the deposit of a thick registry of any size, with the same objects in XML and in CSV.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::objects::Object;
use crate::tables::{self, Table};

pub const DAY: &str = "2026-01-04";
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

pub struct Registry<'a> {
    pub tld: &'a str,
    pub domains: u64,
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
    /// Writes the deposit's XML file, and any CSV files beside it.
    pub fn write(&self, path: &Path, layout: Layout) -> io::Result<()> {
        let mut out = BufWriter::new(File::create(path)?);
        let model = if layout == Layout::Csv { "csv" } else { "rde" };
        self.write_opening(model, &mut out)?;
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

    fn kinds(&self) -> [Kind<'a>; 4] {
        [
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
        ]
    }

    /// Writes everything up to the first object. `model` is `rde` or `csv`.
    fn write_opening(&self, model: &str, out: &mut impl Write) -> io::Result<()> {
        let prefixes = self.kinds().map(|kind| format!("{model}{}", kind.name));
        write!(out, "<rde:deposit type=\"FULL\" id=\"1\"")?;
        let common = ["rde", "rdeHeader", "rdeCsv", "domain", "contact"].map(str::to_owned);
        for prefix in common.iter().chain(&prefixes) {
            write!(out, " xmlns:{prefix}=\"{IETF}{prefix}-1.0\"")?;
        }
        write!(out, " xmlns:secDNS=\"{IETF}secDNS-1.1\">")?;
        write!(out, "<rde:watermark>{DAY}T00:00:00Z</rde:watermark>")?;
        write!(out, "<rde:rdeMenu><rde:version>1.0</rde:version>")?;
        write!(out, "<rde:objURI>{IETF}rdeHeader-1.0</rde:objURI>")?;
        for prefix in &prefixes {
            write!(out, "<rde:objURI>{IETF}{prefix}-1.0</rde:objURI>")?;
        }
        write!(out, "</rde:rdeMenu><rde:contents>")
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
