//! Asks a SOCKS5 proxy for a connection (RFC 1928), without authentication.

use std::io::{self, Read, Write};
use std::net::{IpAddr, SocketAddr};

const VERSION: u8 = 5;
const NO_AUTHENTICATION: u8 = 0;
const CONNECT: u8 = 1;
const RESERVED: u8 = 0;

/// The types of address (§5).
const IPV4: u8 = 1;
const NAME: u8 = 3;
const IPV6: u8 = 4;

/// The replies (§6).
const SUCCEEDED: u8 = 0;
const NETWORK_UNREACHABLE: u8 = 3;
const HOST_UNREACHABLE: u8 = 4;
const REFUSED: u8 = 5;

/// After this, the stream leads to `target`.
pub(super) fn connect(stream: &mut (impl Read + Write), target: SocketAddr) -> io::Result<()> {
    let method_count = 1;
    stream.write_all(&[VERSION, method_count, NO_AUTHENTICATION])?;
    match receive(stream)? {
        [VERSION, NO_AUTHENTICATION] => {}
        [VERSION, _] => return Err(io::Error::other("the proxy asks for authentication")),
        _ => return Err(io::Error::other("the proxy does not speak SOCKS5")),
    }
    stream.write_all(&request(target))?;
    let address_length = match receive(stream)? {
        [VERSION, SUCCEEDED, _, IPV4] => 4,
        [VERSION, SUCCEEDED, _, IPV6] => 16,
        [VERSION, SUCCEEDED, _, NAME] => usize::from(receive::<1>(stream)?[0]),
        [VERSION, REFUSED, ..] => return Err(io::ErrorKind::ConnectionRefused.into()),
        [VERSION, NETWORK_UNREACHABLE | HOST_UNREACHABLE, ..] => {
            return Err(io::ErrorKind::HostUnreachable.into());
        }
        [_, reply, ..] => return Err(io::Error::other(format!("the proxy's reply is {reply}"))),
    };
    // The reply ends with the proxy's own address and port, which are of no use here.
    stream.read_exact(&mut vec![0; address_length + size_of::<u16>()])
}

fn request(target: SocketAddr) -> Vec<u8> {
    let mut request = vec![VERSION, CONNECT, RESERVED];
    match target.ip() {
        IpAddr::V4(ip) => {
            request.push(IPV4);
            request.extend(ip.octets());
        }
        IpAddr::V6(ip) => {
            request.push(IPV6);
            request.extend(ip.octets());
        }
    }
    request.extend(target.port().to_be_bytes());
    request
}

fn receive<const N: usize>(stream: &mut impl Read) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    match stream.read_exact(&mut bytes) {
        Ok(()) => Ok(bytes),
        Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
            Err(io::Error::other("the proxy closed the connection"))
        }
        Err(error) => Err(error),
    }
}
