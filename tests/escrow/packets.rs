//! DataEscrowVerify01: the messages that GnuPG 2.2 cannot write, made with Sequoia.

mod signers;

use std::io::Write;

use sequoia_openpgp::cert::{Cert, CertBuilder, CertRevocationBuilder, CipherSuite};
use sequoia_openpgp::crypto::SessionKey;
use sequoia_openpgp::packet::key::{PublicParts, UnspecifiedRole};
use sequoia_openpgp::packet::{Key, Tag, pkesk::PKESK3};
use sequoia_openpgp::parse::Parse;
use sequoia_openpgp::serialize::stream::*;
use sequoia_openpgp::serialize::{Serialize, SerializeInto};
use sequoia_openpgp::types::{AEADAlgorithm, Features, ReasonForRevocation, SymmetricAlgorithm};
use sequoia_openpgp::{Packet, Profile};

use crate::kit::*;

/// The envelope fails, and `--keep-going` finds the content sound.
const READ_ANYWAY: Ending = (1, "pass fail pass pass");

/// The agent's encryption subkey.
fn agent(desk: &Desk) -> Key<PublicParts, UnspecifiedRole> {
    let cert = Cert::from_bytes(&desk.read("keys/demo-agent.public.asc")).unwrap();
    cert.keys()
        .subkeys()
        .next()
        .unwrap()
        .key()
        .role_as_unspecified()
        .clone()
}

/// `bytes` after the layers that `wrap` adds.
fn stream(bytes: &[u8], wrap: impl for<'a> FnOnce(Message<'a>) -> Message<'a>) -> Vec<u8> {
    let mut out = Vec::new();
    let mut message = wrap(Message::new(&mut out));
    message.write_all(bytes).unwrap();
    message.finalize().unwrap();
    out
}

/// The sound tar as a literal packet.
fn literal(desk: &Desk) -> Vec<u8> {
    desk.tar(NAME, XML);
    let name = format!("{NAME}.tar");
    stream(&desk.read(&name), |message| {
        LiteralWriter::new(message)
            .filename(&name)
            .unwrap()
            .build()
            .unwrap()
    })
}

/// `packets` in a compressed packet.
fn compressed(packets: &[u8]) -> Vec<u8> {
    stream(packets, |message| Compressor::new(message).build().unwrap())
}

/// Encrypts to the agent, in the packet version that `features` allow.
fn encrypted(desk: &Desk, packets: &[u8], features: Features) -> Vec<u8> {
    let key = agent(desk);
    let mut out = Vec::new();
    let recipient = Recipient::new(features, key.key_handle(), &key);
    let mut message = Encryptor::for_recipients(Message::new(&mut out), [recipient])
        .build()
        .unwrap();
    message.write_all(packets).unwrap();
    message.finalize().unwrap();
    out
}

/// Tag 20 with AES-128 in chunks of 4 KiB, as LibrePGP §5.16 lays it out.
fn ocb(desk: &Desk, packets: &[u8]) -> Vec<u8> {
    let cipher = SymmetricAlgorithm::AES128;
    let key = SessionKey::new(16).unwrap();
    // The packet's version, the cipher, the mode and the size of a chunk.
    let header = [1, 7, 2, 6];
    let start = [0x5a; 15];
    let seal = |index: usize, plain: &[u8], total: &[u8]| {
        let mut nonce = start;
        let mut sealed = vec![0; plain.len() + 16];
        nonce[14] ^= index as u8;
        let associated = [&[0xd4][..], &header, &(index as u64).to_be_bytes(), total].concat();
        let context = AEADAlgorithm::OCB
            .context(cipher, &key, &associated, &nonce)
            .unwrap();
        context
            .for_encryption()
            .unwrap()
            .encrypt_seal(&mut sealed, plain)
            .unwrap();
        sealed
    };
    let mut body = [&header[..], &start].concat();
    body.extend(
        packets
            .chunks(4096)
            .enumerate()
            .flat_map(|(index, chunk)| seal(index, chunk, &[])),
    );
    body.extend(seal(
        packets.len().div_ceil(4096),
        &[],
        &(packets.len() as u64).to_be_bytes(),
    ));
    let session = Packet::from(PKESK3::for_recipient(cipher, &key, &agent(desk)).unwrap());
    let data = stream(&body, |message| {
        ArbitraryWriter::new(message, Tag::AED).unwrap()
    });
    [session.to_vec().unwrap(), data].concat()
}

#[test]
fn authenticated_packets_fail_but_are_read() {
    let desk = Desk::new();
    let packets = literal(&desk);
    for (mut message, faults) in [
        (ocb(&desk, &packets), &["RDE_NOT_RFC_4880: tag 20"][..]),
        (
            encrypted(&desk, &packets, Features::empty().set_seipdv2()),
            &["RDE_NOT_RFC_4880: version 2", "RDE_NOT_RFC_4880: version 6"],
        ),
    ] {
        desk.deliver(&message);
        desk.check("").is(VERIFY_FAILS, faults);
        desk.validate("out").is(VERIFY_FAILS, faults);
        desk.check("--keep-going").is(READ_ANYWAY, faults);
        *message.last_mut().unwrap() ^= 1;
        desk.deliver(&message);
        desk.check("--keep-going").is(
            VERIFY_FAILS,
            &[faults, &["RDE_DECRYPTION_FAILED: damaged"]].concat(),
        );
    }
}

#[test]
fn the_message_holds_one_whole_file() {
    let desk = Desk::new();
    let file = literal(&desk);
    let damaged = "RDE_DECRYPTION_FAILED";
    let stray = "RDE_DECRYPTION_FAILED: the file is followed by bytes";
    let packed = compressed(&file);
    let twice = compressed(&compressed(&file));
    struct Case<'a> {
        packets: Vec<u8>,
        ending: Ending,
        faults: &'a [&'a str],
    }
    let cases = [
        Case {
            packets: twice.clone(),
            ending: PASSES,
            faults: &[],
        },
        Case {
            packets: compressed(&twice),
            ending: VERIFY_FAILS,
            faults: &["RDE_LIMIT_EXCEEDED: limit compression-depth"],
        },
        Case {
            packets: file.repeat(2),
            ending: VERIFY_FAILS,
            faults: &["RDE_DECRYPTION_FAILED: not a single file"],
        },
        Case {
            packets: packed.repeat(2),
            ending: VERIFY_FAILS,
            faults: &["RDE_DECRYPTION_FAILED: not a single file"],
        },
        Case {
            packets: vec![],
            ending: VERIFY_FAILS,
            faults: &[damaged],
        },
        Case {
            packets: file[..file.len() - 1].to_vec(),
            ending: VERIFY_FAILS,
            faults: &[damaged],
        },
        Case {
            packets: compressed(&file[..file.len() - 1]),
            ending: VERIFY_FAILS,
            faults: &[damaged],
        },
        Case {
            packets: [&file[..], b"\n"].concat(),
            ending: VERIFY_FAILS,
            faults: &[stray],
        },
        Case {
            packets: compressed(&[&file[..], &[0; 512]].concat()),
            ending: VERIFY_FAILS,
            faults: &[stray],
        },
    ];
    for Case {
        packets,
        ending,
        faults,
    } in cases
    {
        desk.deliver(encrypted(&desk, &packets, Features::empty().set_seipdv1()));
        desk.check("").is(ending, faults);
    }
}

#[test]
fn marker_packets_are_ignored() {
    let desk = Desk::sealed();
    let sound = desk.read(RYDE);
    for marker in [&b"\xca\x03PGP"[..], b"\xa8\x03PGP", b"\xa9\x00\x03PGP"] {
        desk.deliver([marker, &sound, marker].concat());
        desk.check("").is(PASSES, &[]);
    }
}

#[test]
fn a_tar_that_is_marked_as_text_is_judged_as_gpg_restores_it() {
    let desk = Desk::new();
    let name = format!("{NAME}.tar");
    desk.gpg("--import keys/demo-agent.secret.asc");
    struct Case<'a> {
        xml: &'a str,
        stored_line_end: &'a str,
        is_intact: bool,
    }
    let cases = [
        Case {
            xml: XML,
            stored_line_end: "\r\n",
            is_intact: true,
        },
        Case {
            xml: XML,
            stored_line_end: "\n",
            is_intact: true,
        },
        Case {
            xml: &XML.replace('\n', "\r\n"),
            stored_line_end: "\n",
            is_intact: false,
        },
    ];
    for Case {
        xml,
        stored_line_end,
        is_intact,
    } in cases
    {
        desk.tar(NAME, xml);
        let tar = desk.read(&name);
        let lines: Vec<&[u8]> = tar.split(|byte| *byte == b'\n').collect();
        let header = [&[b't', name.len() as u8], name.as_bytes(), &[0; 4]].concat();
        let body = [header, lines.join(stored_line_end.as_bytes())].concat();
        let literal = stream(&body, |message| {
            ArbitraryWriter::new(message, Tag::Literal).unwrap()
        });
        desk.deliver(encrypted(&desk, &literal, Features::empty().set_seipdv1()));
        desk.gpg(&format!("-o restored --decrypt {RYDE}"));
        assert_eq!(desk.read("restored") == tar, is_intact);
        assert_eq!(desk.check("").exit, i32::from(!is_intact));
    }
}
