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

/// The bytes of a frame. They are to be sent in one write, because some servers read only once.
pub(crate) fn encode(xml: &str) -> Vec<u8> {
    let length = (xml.len() + HEADER) as u32;
    [&length.to_be_bytes(), xml.as_bytes()].concat()
}

/// Reads the XML of one frame of at most `limit` bytes.
pub(crate) fn read(stream: &mut impl Read, limit: u64) -> Result<Vec<u8>, FrameError> {
    let mut bytes = Vec::new();
    fill(stream, &mut bytes, HEADER as u64)?;
    let header = [bytes[0], bytes[1], bytes[2], bytes[3]];
    let total = u64::from(u32::from_be_bytes(header));
    if total <= HEADER as u64 || total > limit {
        return Err(FrameError::Length(header));
    }
    fill(stream, &mut bytes, total)?;
    Ok(bytes.split_off(HEADER))
}

/// Reads until there are `total` bytes.
fn fill(stream: &mut impl Read, bytes: &mut Vec<u8>, total: u64) -> Result<(), FrameError> {
    let missing = total - bytes.len() as u64;
    match stream.take(missing).read_to_end(bytes) {
        Ok(_) if bytes.len() as u64 == total => Ok(()),
        Err(error) if bytes.is_empty() || super::is_timeout(&error) => Err(FrameError::Io(error)),
        _ if bytes.is_empty() => Err(FrameError::Closed),
        _ => Err(FrameError::Cut(bytes.len())),
    }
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
