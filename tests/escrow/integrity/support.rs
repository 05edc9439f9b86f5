//! Derives deposits from the sound one, and judges reports by the cases that fail.

use crate::kit::*;

/// The totals of the sound deposit.
pub const TOTALS: [(&str, u64); 7] = [
    ("Domain", 3),
    ("Host", 2),
    ("Contact", 2),
    ("Registrar", 2),
    ("IDN", 1),
    ("NNDN", 1),
    ("EppParams", 1),
];

pub fn uri(object: &str) -> String {
    format!("urn:ietf:params:xml:ns:rde{object}-1.0")
}

/// The first `<tag>` element that contains `mark`.
#[track_caller]
pub fn element<'a>(xml: &'a str, tag: &str, mark: &str) -> &'a str {
    let (open, close) = (format!("<{tag}"), format!("</{tag}>"));
    let starts = xml.match_indices(&open).map(|(start, _)| &xml[start..]);
    let mut elements = starts
        .filter(|rest| rest[open.len()..].starts_with([' ', '>']))
        .map(|rest| {
            &rest[..rest
                .find(&close)
                .map_or_else(|| rest.find("/>").unwrap() + 2, |end| end + close.len())]
        });
    elements
        .find(|element| element.contains(mark))
        .expect("the element is there")
}

/// The sound deposit's object of this tag that contains `mark`.
#[track_caller]
pub fn object(tag: &str, mark: &str) -> &'static str {
    element(
        &XML[XML
            .find(&format!("<{tag} xmlns"))
            .expect("the object is there")..],
        tag,
        mark,
    )
}

/// `xml` without its first `<tag>` element.
#[track_caller]
pub fn cut(xml: &str, tag: &str) -> String {
    edit(xml, element(xml, tag, ""), "")
}

pub fn append(xml: &str, objects: &str) -> String {
    edit(
        xml,
        "</rde:contents>",
        &format!("{objects}\n</rde:contents>"),
    )
}

pub fn count(object: &str, attributes: &str, value: u64) -> String {
    format!(
        r#"<header:count uri="{}"{attributes}>{value}</header:count>"#,
        uri(object)
    )
}

/// `xml` with `counts` in place of its first count of `object`.
#[track_caller]
pub fn with_counts(xml: &str, object: &str, counts: &str) -> String {
    edit(xml, element(xml, "header:count", &uri(object)), counts)
}

#[track_caller]
pub fn recount(xml: &str, object: &str, value: u64) -> String {
    with_counts(xml, object, &count(object, "", value))
}

/// `xml` without any object of a type, its count or its menu entry.
pub fn without(xml: &str, object: &str, tag: &str) -> String {
    let mut xml = with_counts(
        &edit(xml, element(xml, "rde:objURI", &uri(object)), ""),
        object,
        "",
    );
    while let Some(start) = xml.find(&format!("<{tag} xmlns")) {
        xml = edit(&xml, element(&xml[start..], tag, ""), "");
    }
    xml
}

/// `xml` without any `<tag>` element.
pub fn cut_all(xml: &str, tag: &str) -> String {
    let mut xml = cut(xml, tag);
    while xml.contains(&format!("</{tag}>")) {
        xml = cut(&xml, tag);
    }
    xml
}

/// The sound deposit under the minimum data model.
pub fn without_contacts() -> String {
    let xml = cut(
        &cut(
            &cut_all(&without(XML, "Contact", "contact"), "registrant"),
            "contact",
        ),
        "policy",
    );
    edit(
        &xml,
        "<objURI>urn:ietf:params:xml:ns:contact-1.0</objURI>",
        "",
    )
}

/// A sound domain that the sound deposit lacks.
pub fn domain(name: &str, roid: &str) -> String {
    object("domain", "two.example")
        .replace("two.example", name)
        .replace("D2-", &format!("{roid}-"))
}

/// The sound full deposit, made on another day of January 2026.
pub fn full(day: u32) -> String {
    XML.replace("20260104001", &id(day))
        .replace("2026-01-04T", &format!("2026-01-{day:02}T"))
}

pub fn id(day: u32) -> String {
    format!("202601{day:02}001")
}

/// A differential deposit on top of that of day `after`, with the totals of the sound deposit.
pub fn diff(day: u32, after: u32, deletes: &str, contents: &str) -> String {
    let xml = edit(
        &full(day),
        r#"type="FULL""#,
        &format!(r#"type="DIFF" prevId="{}""#, id(after)),
    );
    let start = &xml[..xml.find("<rde:contents>").unwrap()];
    let counts = TOTALS
        .map(|(object, total)| count(object, "", total))
        .join("\n");
    format!(
        "{start}<rde:deletes>{deletes}</rde:deletes>\n<rde:contents>\n\
         <header:header><header:tld>example</header:tld>\n{counts}</header:header>\n\
         {contents}\n</rde:contents></rde:deposit>"
    )
}

pub fn incr(day: u32, after: u32, deletes: &str, contents: &str) -> String {
    edit(&diff(day, after, deletes, contents), "DIFF", "INCR")
}

pub fn delete(object: &str, key: &str, value: &str) -> String {
    format!(
        r#"<delete xmlns="{}"><{key}>{value}</{key}></delete>"#,
        uri(object)
    )
}

pub fn stem(day: u32, class: &str) -> String {
    format!("example_2026-01-{day:02}_{class}_S1_R0")
}

/// Validates as of a day after all these deposits.
pub fn run(desk: &Desk, arguments: &str) -> Outcome {
    Outcome::of(&mut desk.rdecheck(&format!(
        "validate --format json --as-of 2026-01-20 {arguments}"
    )))
}

/// Validates plain files, given by stem, in one call.
pub fn run_files(desk: &Desk, files: &[(&str, &str)], options: &str) -> Outcome {
    let mut arguments = options.to_owned();
    for (stem, xml) in files {
        desk.write(&format!("{stem}.xml"), xml);
        arguments += &format!(" {stem}.xml");
    }
    run(desk, &arguments)
}

/// Validates a full deposit by the default suites.
pub fn check(xml: &str) -> Outcome {
    run_files(&Desk::new(), &[(NAME, xml)], "")
}

/// Validates deposits together, each named after its day and type.
pub fn check_chain(deposits: &[&str]) -> Outcome {
    check_chain_at(&Desk::new(), deposits, "")
}

pub fn check_chain_at(desk: &Desk, deposits: &[&str], options: &str) -> Outcome {
    let name = |xml: &str| {
        let day = xml.split_once("<rde:watermark>2026-01-").unwrap().1[..2]
            .parse()
            .unwrap();
        let class = ["FULL", "DIFF", "INCR"]
            .into_iter()
            .find(|class| xml.contains(class))
            .unwrap();
        stem(day, &class.to_lowercase())
    };
    let stems: Vec<String> = deposits.iter().map(|xml| name(xml)).collect();
    let files: Vec<_> = stems
        .iter()
        .map(String::as_str)
        .zip(deposits.iter().copied())
        .collect();
    run_files(desk, &files, options)
}

/// Assertions that do not list the cases that pass. Faults are written as for `Outcome::is`.
pub trait Judge {
    /// Asserts each run's verdict, the ids of the cases that fail, and exactly these faults.
    #[track_caller]
    fn ends(&self, verdicts: &str, failed: &str, faults: &[&str]) -> &Self;

    /// The status of each case with this id.
    fn status(&self, id: &str) -> String;

    #[track_caller]
    fn passes(&self, warnings: &[&str]) -> &Self {
        self.ends("pass", "", warnings)
    }

    #[track_caller]
    fn fails(&self, failed: &str, faults: &[&str]) -> &Self {
        self.ends("fail", failed, faults)
    }
}

impl Judge for Outcome {
    fn ends(&self, verdicts: &str, failed: &str, faults: &[&str]) -> &Self {
        let worst = [("fail", 1), ("incomplete", 3)]
            .into_iter()
            .find(|(word, _)| verdicts.contains(word));
        self.is(
            (
                worst.map_or(0, |(_, exit)| exit),
                self.each_case("status").leak(),
            ),
            faults,
        );
        let runs = self.json["runs"].as_array().unwrap().iter();
        assert_eq!(
            joined(runs, "verdict"),
            verdicts,
            "{}",
            self.each_case("reason")
        );
        assert_eq!(
            joined(self.cases().filter(|case| case["status"] == "fail"), "id"),
            failed
        );
        self
    }

    fn status(&self, id: &str) -> String {
        joined(self.cases().filter(|case| case["id"] == id), "status")
    }
}

fn joined<'a>(items: impl Iterator<Item = &'a serde_json::Value>, field: &str) -> String {
    items
        .filter_map(|item| item[field].as_str())
        .collect::<Vec<_>>()
        .join(" ")
}
