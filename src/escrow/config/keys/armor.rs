//! Finds the OpenPGP data in a key or signature file, even if it was pasted from a mail.

use crate::support::userfile;

/// Binary data shows a control character within this many bytes.
const BYTES_TO_PROBE: usize = 256;

/// The blocks of armor in a file. A binary file is one block.
pub(crate) fn blocks(bytes: Vec<u8>) -> Vec<Vec<u8>> {
    if is_binary(&bytes) {
        vec![bytes]
    } else {
        armored_blocks(&bytes)
    }
}

/// Whether bytes start as an OpenPGP packet does, and are not text that starts outside ASCII.
fn is_binary(bytes: &[u8]) -> bool {
    let has_packet_tag = bytes.first().is_some_and(|first| !first.is_ascii());
    let has_byte_order_mark = encoding_rs::Encoding::for_bom(bytes).is_some();
    let has_control_character = bytes.iter().take(BYTES_TO_PROBE).any(|byte| *byte < b'\t');
    has_packet_tag && !has_byte_order_mark && has_control_character
}

/// The armored blocks in a text, freed of mail quoting, indentation and the words around them.
fn armored_blocks(bytes: &[u8]) -> Vec<Vec<u8>> {
    // Armor is ASCII, so the encoding of the text around it does not matter.
    let text =
        userfile::decode(bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes).into_owned());
    let mut blocks: Vec<Vec<u8>> = Vec::new();
    let mut is_inside = false;
    for line in text.lines() {
        let line = line.trim_matches(|c: char| c == '>' || c == '\u{feff}' || c.is_whitespace());
        if line.starts_with("-----BEGIN PGP ") {
            blocks.push(format!("{line}\n\n").into_bytes());
            is_inside = true;
            continue;
        }
        // Headers such as `Comment: …` are left out, along with the empty line after them.
        let is_header = line.is_empty() || line.contains(':');
        if is_inside
            && !is_header
            && let Some(block) = blocks.last_mut()
        {
            block.extend(line.bytes());
            block.push(b'\n');
        }
        if line.starts_with("-----END PGP ") {
            is_inside = false;
        }
    }
    blocks
}
