//! The fuzz targets for file names, CSV files and their manifests, and the seeds that are cut from the samples.

use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use roxmltree::{Document, Node};

use crate::escrow::config::setup::Setup;
use crate::escrow::config::{Options, Suite};
use crate::escrow::content::fuzzing::TableReader;
use crate::escrow::deposit::name::with_part;
use crate::escrow::deposit::name_rules::{self, Expected};
use crate::escrow::deposit::{Deposit, Form};
pub use crate::escrow::envelope::fuzzing::envelope;
pub(crate) use crate::escrow::envelope::fuzzing::seeds as envelope_seeds;
use crate::escrow::examine::examine;
use crate::escrow::index::Chain;
use crate::escrow::suites;
use crate::report::{Findings, Run};

const XML_SAMPLE: &str = include_str!("../../testdata/example.xml");
const CSV_SAMPLE: &str = include_str!("../../testdata/csv/example_2026-01-04_full_S1_R0.xml");
const CSV_FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/testdata/csv");

/// The name that the one CSV file of an input has.
const CSV_FILE: &str = "a.csv";

/// The batches are so small that even a few rows are cut into several.
static WITH_FAST_PATH: LazyLock<Setup> = LazyLock::new(|| {
    let mut setup = load(&options());
    setup.content.batch_size = 24;
    setup
});
static WITHOUT_FAST_PATH: LazyLock<Setup> = LazyLock::new(|| {
    load(&Options {
        fast_path: false,
        ..options()
    })
});

/// A table of the sample CSV deposit.
struct SampleTable {
    /// The element of its object type, with no other table in it.
    definition: String,
    rows: Vec<u8>,
}

/// The sample's tables, and then its first table in gzip and in UTF-16.
static TABLES: LazyLock<Vec<SampleTable>> = LazyLock::new(|| {
    let document = Document::parse(CSV_SAMPLE).expect("the sample is sound");
    let tables = document
        .descendants()
        .filter(|node| node.has_tag_name("csv"));
    let mut tables: Vec<SampleTable> = tables.map(SampleTable::new).collect();
    tables.extend([tables[0].gzipped(), tables[0].in_utf_16()]);
    tables
});

impl SampleTable {
    fn new(table: Node<'_, '_>) -> Self {
        let file = table.descendants().find(|node| node.has_tag_name("file"));
        let file = file.and_then(|file| file.text()).expect("it has a file");
        let parent = table.parent().expect("it has a parent");
        let namespace = parent.tag_name().namespace().unwrap_or_default();
        let prefix = parent.lookup_prefix(namespace).unwrap_or_default();
        let own = compact(&CSV_SAMPLE[table.range()]).replace(file, CSV_FILE);
        Self {
            definition: format!("<{prefix}:contents>{own}</{prefix}:contents>"),
            rows: fs::read(Path::new(CSV_FOLDER).join(file)).expect("the sample is there"),
        }
    }

    fn gzipped(&self) -> Self {
        let mut rows = Vec::new();
        let mut encoder = flate2::read::GzEncoder::new(&self.rows[..], flate2::Compression::none());
        std::io::copy(&mut encoder, &mut rows).expect("memory can be written");
        self.stored_as("compression='gzip'", rows)
    }

    fn in_utf_16(&self) -> Self {
        let text = format!("\u{feff}{}", String::from_utf8_lossy(&self.rows));
        let rows = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        self.stored_as("encoding='UTF-16'", rows)
    }

    fn stored_as(&self, attribute: &str, rows: Vec<u8>) -> Self {
        let tag = format!("<rdeCsv:file {attribute}>");
        Self {
            definition: self.definition.replace("<rdeCsv:file>", &tag),
            rows,
        }
    }

    fn reader(&self, setup: &'static Setup) -> TableReader {
        TableReader::new(&manifest_with(self.definition.as_bytes()), &setup.content)
    }
}

fn options() -> Options {
    let mut options = Options {
        suites: vec![Suite::Pdt, Suite::Integrity, Suite::Rst2],
        keep_going: true,
        jobs: Some(NonZeroUsize::MIN),
        ..Options::default()
    };
    // A low limit keeps a decompression bomb from slowing the fuzzer.
    options.limits.expanded_size = 1 << 20;
    options
}

fn load(options: &Options) -> Setup {
    Setup::load(options).expect("no file is read")
}

/// Takes a file's name. Nothing may panic.
pub fn names(bytes: &[u8]) {
    let name = String::from_utf8_lossy(bytes);
    let expected = Expected {
        extension: "ryde",
        tld: Some("example"),
        today: WITH_FAST_PATH.clock.today(),
    };
    name_rules::check(&name, expected, &mut Findings::new(10));
    let deposit = Deposit::new(Form::Xml(PathBuf::from(&*name)));
    deposit.claimed_type();
    with_part(&deposit.stem, 1);
}

/// Takes a byte that picks a table of the sample, and that table's file. The records and the
/// findings must be the same with the fast path and in small batches as without either.
pub fn csv(bytes: &[u8]) {
    static READERS: LazyLock<Vec<[TableReader; 2]>> = LazyLock::new(|| {
        let both = |table: &SampleTable| {
            [
                table.reader(&WITH_FAST_PATH),
                table.reader(&WITHOUT_FAST_PATH),
            ]
        };
        TABLES.iter().map(both).collect()
    });
    if let Some((number, file)) = bytes.split_first() {
        let [fast, slow] = &READERS[usize::from(*number) % READERS.len()];
        assert_eq!(fast.read(file), slow.read(file));
    }
}

/// Takes a table's definition, a zero byte, and its file. The whole report must be the same both
/// ways. This is far slower than `csv`, but reaches the definitions and the rules.
pub fn manifest(bytes: &[u8]) {
    let Some(end) = memchr::memchr(0, bytes) else {
        return;
    };
    let definition = &bytes[..end];
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let manifest = folder.path().join("a.xml");
    write(&manifest, &manifest_with(definition));
    write(&folder.path().join(CSV_FILE), &bytes[end + 1..]);
    let deposit = Deposit::new(Form::Xml(manifest));
    assert_eq!(
        check(&deposit, &WITH_FAST_PATH),
        check(&deposit, &WITHOUT_FAST_PATH)
    );
}

/// The smallest manifest that can hold any table of the sample.
fn manifest_with(definition: &[u8]) -> Vec<u8> {
    static START: LazyLock<String> = LazyLock::new(|| smallest_start(CSV_SAMPLE));
    [START.as_bytes(), definition, END.as_bytes()].concat()
}

/// A sample up to its first object, with only one entry in its menu.
fn smallest_start(sample: &str) -> String {
    let (start, _) = sample.split_once("</rde:objURI>").expect("there is a menu");
    compact(start) + "</rde:objURI></rde:rdeMenu><rde:contents>"
}

const END: &str = "</rde:contents></rde:deposit>";

/// XML without its indentation, which would only use up mutations.
fn compact(xml: &str) -> String {
    let lines: Vec<&str> = xml.lines().map(str::trim).collect();
    lines.join(" ").replace("> <", "><")
}

fn write(path: &Path, bytes: &[u8]) {
    fs::write(path, bytes).expect("the temporary folder can be written to");
}

fn check(deposit: &Deposit, setup: &Setup) -> Run {
    suites::run(&examine(deposit, setup, &mut Chain::default()), setup)
}

pub(crate) fn csv_seeds() -> Vec<Vec<u8>> {
    let numbered = TABLES.iter().zip(0..);
    numbered
        .map(|(table, number)| [&[number], &table.rows[..]].concat())
        .collect()
}

pub(crate) fn manifest_seeds() -> Vec<Vec<u8>> {
    let seed = |table: &SampleTable| [table.definition.as_bytes(), &[0], &table.rows].concat();
    TABLES.iter().map(seed).collect()
}

/// A deposit for each object of the XML sample, with that object alone.
pub(crate) fn xml_seeds() -> Vec<Vec<u8>> {
    let document = Document::parse(XML_SAMPLE).expect("the sample is sound");
    let contents = document
        .descendants()
        .find(|node| node.has_tag_name("contents"));
    let objects = contents.expect("it has contents").children();
    let start = smallest_start(XML_SAMPLE);
    objects
        .filter(Node::is_element)
        .map(|object| format!("{start}{}{END}", compact(&XML_SAMPLE[object.range()])).into_bytes())
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::Status;

    #[test]
    fn each_sample_table_is_sound() {
        for table in TABLES.iter() {
            let reading = table.reader(&WITH_FAST_PATH).read(&table.rows);
            assert!(reading.row_count > 0, "{}", table.definition);
            assert_ne!(reading.findings.status, Status::Fail, "{reading:?}");
        }
    }
}
