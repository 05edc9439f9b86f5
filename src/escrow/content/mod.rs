//! Reads a deposit's XML and CSV files: bytes in, records out, each checked against the profile.
//!
//! `Content` is the way in. It gives each object to a `Sink` as a `Record`, whichever model it came
//! in, and keeps all else that the XML file says in a `Manifest`.

mod catalogue;
pub(crate) mod csv;
mod document;
mod faults;
mod files;
#[cfg(any(test, fuzzing))]
pub(super) mod fuzzing;
mod manifest;
pub(crate) mod metadata;
pub(crate) mod object;
pub(crate) mod outline;
mod prefixes;
mod profile;
mod reader;
mod sink;
mod source;
mod xml;
mod xml_batch;
mod xml_records;

pub(crate) use catalogue::{CATALOGUE, is_invalid, lacks_csv_files};
pub(crate) use files::{normalized_name, same_file};
pub(crate) use manifest::checks::WATERMARK_MISMATCH;
pub(crate) use manifest::parser::ManifestParser;
pub(crate) use manifest::{Manifest, ObjectType, RDE};
pub(crate) use prefixes::Prefixes;
pub(crate) use reader::Content;
pub(crate) use sink::{RecordBatch, Sink};
pub(crate) use source::{located, with_help};
