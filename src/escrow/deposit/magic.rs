//! Tells from its first bytes what a stream is, so that a finding can name the mix-up.

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Magic {
    Tar,
    Gzip,
    /// Another archive or compression format, by name.
    Packed(&'static str),
    Xml,
    Key,
    ClearSigned,
    Armored,
    Empty,
    Unknown,
}

impl Magic {
    /// Judges by at least the first 512 bytes, where there are that many.
    pub fn of(head: &[u8]) -> Self {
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
            [0..=0x7f | 0xef | 0xfe | 0xff, ..] if ascii.trim_start().starts_with('<') => Self::Xml,
            _ => Self::Unknown,
        }
    }

    /// What the stream is, to follow "is".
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
    let Some(block) = head.get(..512) else {
        return false;
    };
    let sum: u32 = block
        .iter()
        .enumerate()
        .map(|(index, byte)| {
            if (148..156).contains(&index) {
                32
            } else {
                u32::from(*byte)
            }
        })
        .sum();
    tar::Header::from_byte_slice(block)
        .cksum()
        .is_ok_and(|stated| stated == sum)
        || block.iter().all(|byte| *byte == 0)
}
