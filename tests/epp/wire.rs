//! EPP frames and HTTP responses, written without the code under test.

use std::io::{self, Read, Write};

use crate::kit::text;

/// A frame starts with its length, which counts these bytes too (RFC 5734 §4).
const HEADER_SIZE: usize = 4;

pub fn read_frame(stream: &mut impl Read) -> io::Result<String> {
    let mut header = [0; HEADER_SIZE];
    stream.read_exact(&mut header)?;
    let mut xml = vec![0; u32::from_be_bytes(header) as usize - HEADER_SIZE];
    stream.read_exact(&mut xml)?;
    Ok(text(&xml))
}

pub fn write_frame(stream: &mut impl Write, xml: &str) -> io::Result<()> {
    let length = (HEADER_SIZE + xml.len()) as u32;
    stream.write_all(&[&length.to_be_bytes(), xml.as_bytes()].concat())
}

/// An HTTP response. `head` is a status such as `200 OK`, perhaps followed by header lines.
pub fn http_response(head: &str, body: &str) -> String {
    let length = body.len();
    format!("HTTP/1.1 {head}\r\nConnection: close\r\nContent-Length: {length}\r\n\r\n{body}")
}
