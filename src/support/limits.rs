//! The bounds on foreign input, each far above real use and each adjustable by name.

use super::words::{GIB, KIB, MIB, TIB, list};
use crate::Error;

/// How much of each thing a check accepts before it refuses the input.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Limits {
    /// Nesting of XML elements.
    pub xml_depth: u64,
    /// Attributes and namespace declarations of one element.
    pub xml_attributes: u64,
    /// Bytes in one XML value, tag or comment, or in one CSV record.
    pub value_size: u64,
    /// Bytes that one XML object takes in memory.
    pub object_size: u64,
    /// Bytes that a deposit's menu, headers, policies, EPP parameters and CSV definitions take
    /// together.
    pub manifest_size: u64,
    /// Bytes of a deposit, or of one CSV file, after inflation.
    pub expanded_size: u64,
    /// Compressed packets inside one another.
    pub compression_depth: u64,
    /// Members of a deposit's tar.
    pub tar_members: u64,
    /// Parts of one deposit.
    pub parts: u64,
    /// Bytes in a key or signature file.
    pub key_size: u64,
    /// Bytes in an EPP frame.
    pub frame_size: u64,
    /// Bytes in a Whois or RDAP answer.
    pub answer_size: u64,
    /// Connections that each of the sandbox's services holds at once.
    pub connections: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            xml_depth: 64,
            xml_attributes: 1000,
            value_size: MIB,
            object_size: 256 * MIB,
            manifest_size: 16 * MIB,
            expanded_size: TIB,
            compression_depth: 2,
            tar_members: 10_000,
            parts: 10_000,
            key_size: 16 * MIB,
            frame_size: MIB,
            answer_size: MIB,
            connections: 100,
        }
    }
}

impl Limits {
    /// Sets the limit that the manual calls `name`.
    pub fn set(&mut self, name: &str, value: u64) -> Result<(), Error> {
        let mut named = [
            ("xml-depth", &mut self.xml_depth),
            ("xml-attributes", &mut self.xml_attributes),
            ("value-size", &mut self.value_size),
            ("object-size", &mut self.object_size),
            ("manifest-size", &mut self.manifest_size),
            ("expanded-size", &mut self.expanded_size),
            ("compression-depth", &mut self.compression_depth),
            ("tar-members", &mut self.tar_members),
            ("parts", &mut self.parts),
            ("key-size", &mut self.key_size),
            ("frame-size", &mut self.frame_size),
            ("answer-size", &mut self.answer_size),
            ("connections", &mut self.connections),
        ];
        if let Some((_, limit)) = named.iter_mut().find(|(known, _)| *known == name) {
            **limit = value;
            return Ok(());
        }
        let names = list(named.iter().map(|(known, _)| known), "and");
        Err(Error::usage(format!(
            "there is no limit named {name}; the limits are {names}"
        )))
    }
}

/// Reads a number with an optional binary suffix: `4096`, `64K`, `500M`, `1.5GiB`.
pub(crate) fn parse_size(text: &str) -> Result<u64, String> {
    let text = text.trim();
    let not_a_size = || format!("\"{text}\" is not a size such as 4096, 64K, 500M or 2G");
    let unit_start = text.find(char::is_alphabetic).unwrap_or(text.len());
    let (digits, unit) = text.split_at(unit_start);
    let unit = match unit.to_ascii_uppercase().as_str() {
        "" | "B" => 1,
        "K" | "KB" | "KIB" => KIB,
        "M" | "MB" | "MIB" => MIB,
        "G" | "GB" | "GIB" => GIB,
        "T" | "TB" | "TIB" => TIB,
        _ => return Err(not_a_size()),
    };
    let value: f64 = digits.trim().parse().map_err(|_| not_a_size())?;
    let bytes = value * unit as f64;
    if !(1.0..u64::MAX as f64).contains(&bytes) {
        return Err(not_a_size());
    }
    Ok(bytes as u64)
}

#[cfg(test)]
mod tests {
    use super::parse_size;

    #[test]
    fn sizes_take_binary_suffixes() {
        assert_eq!(parse_size("4096"), Ok(4096));
        assert_eq!(parse_size("500M"), Ok(500 << 20));
        assert_eq!(parse_size("1.5 gib"), Ok(3 << 29));
        for wrong in ["", "0", "-1", "M", "5X", "1e99"] {
            assert!(parse_size(wrong).is_err(), "{wrong}");
        }
    }
}
