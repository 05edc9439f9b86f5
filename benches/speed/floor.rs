//! The floor: decrypt and inflate a deposit, and look at none of it.

use std::io;

use sequoia_openpgp::parse::{PacketParser, PacketParserResult, Parse};
use sequoia_openpgp::{Cert, Packet, Result};

/// Gives the number of bytes inside.
pub fn open(deposit: &str, secret_key: &str) -> Result<u64> {
    let cert = Cert::from_file(secret_key)?;
    let mut session = None;
    let mut length = 0;
    let mut next = PacketParser::from_file(deposit)?;
    while let PacketParserResult::Some(mut parser) = next {
        match (&parser.packet, &session) {
            (Packet::PKESK(packet), _) => {
                let named = cert.keys().secret().find(|key| {
                    packet
                        .recipient()
                        .is_some_and(|id| id.aliases(key.key().key_handle()))
                });
                let key = named.expect("the key is the agent's").key().clone();
                session = packet.decrypt(&mut key.into_keypair()?, None);
            }
            (Packet::SEIP(_), Some((cipher, key))) => parser.decrypt(*cipher, key)?,
            (Packet::Literal(_), _) => length += io::copy(&mut parser, &mut io::sink())?,
            _ => {}
        }
        (_, next) = parser.recurse()?;
    }
    Ok(length)
}
