//! Tells from its first bytes what a stream is, so that a finding can name the mix-up.

use std::ops::Range;

const TAR_HEADER_SIZE: usize = 512;
/// Where a tar header holds its checksum.
const TAR_CHECKSUM: Range<usize> = 148..156;

/// The kind of data in a stream, by its magic number or its first line.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Magic {
    Tar,
    Gzip,
    /// Another archive or compression format, by name.
    Packed(&'static str),
    Xml,
    /// An OpenPGP key, binary or armored.
    Key,
    ClearSigned,
    /// Any other OpenPGP data in ASCII armor.
    Armored,
    Empty,
    Unknown,
}

impl Magic {
    /// How many bytes it takes to tell every kind.
    pub const HEAD_SIZE: usize = TAR_HEADER_SIZE;

    /// `head` must have at least `HEAD_SIZE` bytes, unless the stream is shorter.
    pub fn of(head: &[u8]) -> Self {
        // Without its other bytes, text in UTF-16 reads like text in UTF-8.
        let ascii: String = head
            .iter()
            .filter(|byte| matches!(byte, 1..=127))
            .map(|byte| char::from(*byte))
            .collect();
        match head {
            [] => Self::Empty,
            _ if is_tar_header(head) => Self::Tar,
            [0x1f, 0x8b, ..] => Self::Gzip,
            [b'P', b'K', 3, 4, ..] => Self::Packed("zip"),
            [b'B', b'Z', b'h', ..] => Self::Packed("bzip2"),
            [0xfd, b'7', b'z', b'X', b'Z', ..] => Self::Packed("xz"),
            [0x28, 0xb5, 0x2f, 0xfd, ..] => Self::Packed("zstd"),
            // The tags of public and secret keys, in the old and the new packet format.
            [0x94..=0x96 | 0x98..=0x9a | 0xc5 | 0xc6, ..] => Self::Key,
            _ if ascii.contains("-----BEGIN PGP PUBLIC KEY")
                || ascii.contains("-----BEGIN PGP PRIVATE KEY") =>
            {
                Self::Key
            }
            _ if ascii.contains("-----BEGIN PGP SIGNED MESSAGE") => Self::ClearSigned,
            _ if ascii.contains("-----BEGIN PGP ") => Self::Armored,
            // XML starts with ASCII or with a byte-order mark.
            [0..=0x7f | 0xef | 0xfe | 0xff, ..] if ascii.trim_start().starts_with('<') => Self::Xml,
            _ => Self::Unknown,
        }
    }

    /// Completes a sentence that starts "the file is".
    pub fn describe(self) -> String {
        match self {
            Self::Tar => "a plain tar archive".to_owned(),
            Self::Gzip => "compressed with gzip".to_owned(),
            Self::Packed(format) => format!("packed with {format}"),
            Self::Xml => "plain XML".to_owned(),
            Self::Key => "an OpenPGP key".to_owned(),
            Self::ClearSigned => "a clear-signed text".to_owned(),
            Self::Armored => "armored OpenPGP data".to_owned(),
            Self::Empty => "empty".to_owned(),
            Self::Unknown => "something else".to_owned(),
        }
    }
}

/// The oldest tar format has no magic number, so go by the header's checksum. An archive
/// without members is all zeros.
fn is_tar_header(head: &[u8]) -> bool {
    let Some(block) = head.get(..TAR_HEADER_SIZE) else {
        return false;
    };
    if block.iter().all(|byte| *byte == 0) {
        return true;
    }
    let mut sum = 0;
    for (index, byte) in block.iter().enumerate() {
        // The checksum's own field counts as spaces.
        let byte = if TAR_CHECKSUM.contains(&index) {
            b' '
        } else {
            *byte
        };
        sum += u32::from(byte);
    }
    let stated = tar::Header::from_byte_slice(block).cksum();
    stated.is_ok_and(|stated| stated == sum)
}
