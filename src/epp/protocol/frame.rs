//! EPP's data unit (RFC 5734 §4): a length of four bytes that counts itself, then XML.

use std::io::{self, Read};

const HEADER: usize = 4;

#[derive(Debug)]
pub(crate) enum FrameError {
    /// The peer closed the connection between frames.
    Closed,
    /// It closed after so many of a frame's bytes.
    Cut(usize),
    /// The header's bytes, whose length is too small or beyond the limit.
    Length([u8; HEADER]),
    Io(io::Error),
}

/// The bytes of a frame, to be sent in one write: some servers read it in one.
pub(crate) fn encode(xml: &str) -> Vec<u8> {
    [&((xml.len() + HEADER) as u32).to_be_bytes(), xml.as_bytes()].concat()
}

/// Reads the XML of one frame of at most `limit` bytes.
pub(crate) fn read(stream: &mut impl Read, limit: u64) -> Result<Vec<u8>, FrameError> {
    let mut bytes = Vec::new();
    let mut fill = |total: u64| {
        let outcome = stream
            .take(total - bytes.len() as u64)
            .read_to_end(&mut bytes);
        match (outcome, bytes.len()) {
            (Ok(_), length) if length as u64 == total => {
                Ok([bytes[0], bytes[1], bytes[2], bytes[3]])
            }
            (Err(error), length) if length == 0 || super::is_timeout(&error) => {
                Err(FrameError::Io(error))
            }
            (_, 0) => Err(FrameError::Closed),
            (_, length) => Err(FrameError::Cut(length)),
        }
    };
    let header = fill(HEADER as u64)?;
    let total = u64::from(u32::from_be_bytes(header));
    if total <= HEADER as u64 || total > limit {
        return Err(FrameError::Length(header));
    }
    fill(total)?;
    Ok(bytes.split_off(HEADER))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_frame_is_read_whole_or_refused_by_cause() {
        let frame = encode("<a/>");
        assert_eq!(frame, b"\0\0\0\x08<a/>");
        assert_eq!(read(&mut &frame[..], 8).unwrap(), b"<a/>");
        assert!(matches!(
            read(&mut &frame[..], 7),
            Err(FrameError::Length(_))
        ));
        assert!(matches!(
            read(&mut &[0, 0, 0, 4][..], 8),
            Err(FrameError::Length(_))
        ));
        assert!(matches!(read(&mut &frame[..6], 8), Err(FrameError::Cut(6))));
        assert!(matches!(read(&mut &frame[..2], 8), Err(FrameError::Cut(2))));
        assert!(matches!(read(&mut &frame[..0], 8), Err(FrameError::Closed)));
    }
}
