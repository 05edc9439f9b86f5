//! A cut or a flipped bit in any layer never passes where the format can tell, and never panics.
//!
//! The layers around the damaged one are sound, so that they do not give it away.

use std::io::{Read, Write};
use std::path::Path;

use flate2::read::{GzDecoder, ZlibDecoder};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::capped::capped;
use crate::kit::*;
use crate::sealing::*;

const TRIALS: usize = 24;
const MEMBER: &str = "example_2026-01-04_full_S1_R0.xml";

#[derive(Debug, Clone, Copy)]
enum Damage {
    /// Keeps only so many bytes.
    Cut(usize),
    /// Inverts one bit of the byte at an offset.
    Flip { place: usize, bit: u8 },
}

impl Damage {
    /// Both ends, where the framing is, and then seeded places, half of them near the start.
    fn trials(length: usize) -> Vec<Self> {
        let place = prop_oneof![0..length, 0..length.min(512)];
        let any = prop_oneof![
            1 => place.clone().prop_map(Self::Cut),
            2 => (place, 0..8u8).prop_map(|(place, bit)| Self::Flip { place, bit }),
        ];
        let mut runner = TestRunner::deterministic();
        let ends = [
            Self::Cut(0),
            Self::Cut(length - 1),
            Self::Flip { place: 0, bit: 0 },
            Self::Flip {
                place: length - 1,
                bit: 0,
            },
        ];
        ends.into_iter()
            .chain((0..TRIALS).map(|_| any.new_tree(&mut runner).unwrap().current()))
            .collect()
    }

    fn done_to(self, sound: &[u8]) -> Vec<u8> {
        let mut bytes = sound.to_vec();
        match self {
            Self::Cut(length) => bytes.truncate(length),
            Self::Flip { place, bit } => bytes[place] ^= 1 << bit,
        }
        bytes
    }
}

/// Asserts that `sound` passes, and that no damaged copy does if the format can reveal the damage.
///
/// `write` makes a deposit around the given bytes, in the given folder. `is_detectable` is given
/// the damage and the damaged bytes.
fn never_passes(
    sound: &[u8],
    is_detectable: impl Fn(Damage, &[u8]) -> bool,
    write: impl Fn(&Desk, &str, &[u8]),
) {
    let desk = Desk::new();
    let trials = Damage::trials(sound.len());
    write(&desk, "out/sound", sound);
    for (index, damage) in trials.iter().enumerate() {
        write(&desk, &format!("out/{index}"), &damage.done_to(sound));
    }
    // A plain file whose TLD has a key is incomplete, however sound it is.
    let is_sealed = desk.path(&format!("out/sound/{NAME}.ryde")).exists();
    let public = if is_sealed { PUBLIC } else { "" };
    let batch = format!("batch out --format json --as-of 2026-01-04 --jobs 2 {public} {SECRET}");
    let outcome = Outcome::of(&mut capped(&desk, &batch));
    assert_eq!((outcome.exit, &*outcome.stderr), (1, ""));
    let passes = |folder: &str| {
        let is_in_folder = |path: &str| Path::new(path).starts_with(format!("out/{folder}"));
        let mut runs = outcome.json["runs"].as_array().unwrap().iter();
        runs.find(|run| is_in_folder(run["facts"]["path"].as_str().unwrap()))
            .unwrap()["verdict"]
            == "pass"
    };
    assert!(passes("sound"));
    let mut missed = Vec::new();
    for (index, damage) in trials.into_iter().enumerate() {
        if is_detectable(damage, &damage.done_to(sound)) && passes(&index.to_string()) {
            missed.push(damage);
        }
    }
    assert!(missed.is_empty(), "{missed:?} of {} bytes", sound.len());
}

/// The sound deposit as a tar.
fn archive() -> Vec<u8> {
    tar(&[(MEMBER, XML.as_bytes())])
}

/// The sound deposit as an OpenPGP message.
fn message() -> Vec<u8> {
    encrypted(&compressed(&zlib(&literal(&archive()))))
}

/// Writes a part and its signature to `folder`.
fn deliver(desk: &Desk, folder: &str, part: &[u8], signature: &[u8]) {
    desk.write(&format!("{folder}/{NAME}.ryde"), part);
    desk.write(&format!("{folder}/{NAME}.sig"), signature);
}

/// Encrypts and signs OpenPGP packets as a deposit in `folder`.
fn seal(desk: &Desk, folder: &str, packets: &[u8]) {
    let part = encrypted(packets);
    deliver(desk, folder, &part, &signature(&part));
}

/// Whether `decoder` gives exactly `sound`, without an error.
fn inflates_to(mut decoder: impl Read, sound: &[u8]) -> bool {
    let mut bytes = Vec::new();
    decoder.read_to_end(&mut bytes).is_ok() && bytes == sound
}

#[test]
fn in_the_signature() {
    let part = message();
    let sound = signature(&part);
    // Nothing covers the unhashed subpackets, the digest's prefix or the count of bits (RFC 4880 §5.2.3).
    let length_at =
        |place: usize| 2 + usize::from(u16::from_be_bytes([sound[place], sound[place + 1]]));
    let hashed = if sound[1] < 192 { 6 } else { 7 };
    let unhashed = hashed + length_at(hashed);
    let open = unhashed..unhashed + length_at(unhashed) + 4;
    never_passes(
        &sound,
        |damage, _| !matches!(damage, Damage::Flip { place, .. } if open.contains(&place)),
        |desk, folder, signature| deliver(desk, folder, &part, signature),
    );
}

#[test]
fn in_the_part_after_it_was_signed() {
    let sound = message();
    let signature = signature(&sound);
    never_passes(
        &sound,
        |_, _| true,
        |desk, folder, part| deliver(desk, folder, part, &signature),
    );
}

#[test]
fn in_the_part_before_it_was_signed() {
    // Bytes 13 and 14 count the bits of the encrypted session key, and say nothing of their own.
    never_passes(
        &message(),
        |damage, _| !matches!(damage, Damage::Flip { place: 13 | 14, .. }),
        |desk, folder, part| deliver(desk, folder, part, &signature(part)),
    );
}

#[test]
fn in_the_compressed_data() {
    let packet = literal(&archive());
    never_passes(
        &zlib(&packet),
        |_, bytes| !inflates_to(ZlibDecoder::new(bytes), &packet),
        |desk, folder, bytes| seal(desk, folder, &compressed(bytes)),
    );
}

#[test]
fn in_the_tar() {
    // A tar's checksum covers its header, except for the checksum's own field.
    let is_detectable = |damage, _: &[u8]| match damage {
        Damage::Cut(length) => length < 512 + XML.len(),
        Damage::Flip { place, .. } => place < 512 && !(148..156).contains(&place),
    };
    never_passes(&archive(), is_detectable, |desk, folder, bytes| {
        seal(desk, folder, &literal(bytes))
    });
}

#[test]
fn in_the_xml() {
    never_passes(
        XML.as_bytes(),
        |_, bytes| !str::from_utf8(bytes).is_ok_and(|xml| roxmltree::Document::parse(xml).is_ok()),
        |desk, folder, bytes| desk.write(&format!("{folder}/{MEMBER}"), bytes),
    );
}

#[test]
fn in_a_csv_file_with_a_checksum() {
    let crc32 = &include_bytes!("../../../testdata/csv/dnssec-key.csv")[..];
    let sha256 = &include_bytes!("../../../testdata/csv/dnssec-ds.csv")[..];
    for (file, sound) in [("dnssec-key.csv", crc32), ("dnssec-ds.csv", sha256)] {
        never_passes(
            sound,
            |_, _| true,
            |desk, folder, bytes| {
                write_csv_deposit(desk, folder);
                desk.write(&format!("{folder}/{file}"), bytes);
            },
        );
    }
}

#[test]
fn in_a_gzipped_csv_file() {
    let rows = include_bytes!("../../../testdata/csv/hostStatuses.csv");
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(rows).unwrap();
    never_passes(
        &encoder.finish().unwrap(),
        |_, bytes| !inflates_to(GzDecoder::new(bytes), rows),
        |desk, folder, bytes| {
            write_csv_deposit(desk, folder);
            let manifest = format!("{folder}/{MEMBER}");
            let xml = text(&desk.read(&manifest));
            desk.write(
                &manifest,
                edit(
                    &xml,
                    ">hostStatuses.csv",
                    " compression='gzip'>hostStatuses.csv",
                ),
            );
            desk.write(&format!("{folder}/hostStatuses.csv"), bytes);
        },
    );
}
