//! DataEscrowVerify01: the messages that GnuPG 2.2 cannot write, made with Sequoia.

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

const READ_ANYWAY: Ending = (1, "pass fail pass pass");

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

fn compressed(packets: &[u8]) -> Vec<u8> {
    stream(packets, |message| Compressor::new(message).build().unwrap())
}

fn encrypted(desk: &Desk, packets: &[u8], features: Features) -> Vec<u8> {
    let (key, mut out) = (agent(desk), Vec::new());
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
    let (cipher, key) = (SymmetricAlgorithm::AES128, SessionKey::new(16).unwrap());
    let (header, start) = ([1, 7, 2, 6], [0x5a; 15]);
    let seal = |index: usize, plain: &[u8], total: &[u8]| {
        let (mut nonce, mut sealed) = (start, vec![0; plain.len() + 16]);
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
fn a_version_6_signature_fails() {
    let desk = Desk::sealed();
    let builder = CertBuilder::new()
        .set_profile(Profile::RFC9580)
        .unwrap()
        .set_cipher_suite(CipherSuite::P256);
    let (cert, _) = builder.add_signing_subkey().generate().unwrap();
    let key = cert
        .keys()
        .subkeys()
        .secret()
        .next()
        .unwrap()
        .key()
        .clone()
        .into_keypair()
        .unwrap();
    let signature = stream(&desk.read(RYDE), |message| {
        Signer::new(message, key)
            .unwrap()
            .detached()
            .build()
            .unwrap()
    });
    desk.write(SIG, signature);
    cert.serialize(&mut std::fs::File::create(desk.path("six.pub")).unwrap())
        .unwrap();
    desk.check("--public-key six.pub --keep-going")
        .is(READ_ANYWAY, &["RDE_NOT_RFC_4880: version 6 signature"]);
}

#[test]
fn the_message_holds_one_whole_file() {
    let desk = Desk::new();
    let (file, damaged) = (literal(&desk), "RDE_DECRYPTION_FAILED");
    let stray = "RDE_DECRYPTION_FAILED: the file is followed by bytes";
    let (packed, twice) = (compressed(&file), compressed(&compressed(&file)));
    for (packets, ending, faults) in [
        (twice.clone(), PASSES, &[][..]),
        (
            compressed(&twice),
            VERIFY_FAILS,
            &["RDE_LIMIT_EXCEEDED: limit compression-depth"],
        ),
        (
            file.repeat(2),
            VERIFY_FAILS,
            &["RDE_DECRYPTION_FAILED: not one file"],
        ),
        (
            packed.repeat(2),
            VERIFY_FAILS,
            &["RDE_DECRYPTION_FAILED: not one file"],
        ),
        (vec![], VERIFY_FAILS, &[damaged]),
        (file[..file.len() - 1].to_vec(), VERIFY_FAILS, &[damaged]),
        (
            compressed(&file[..file.len() - 1]),
            VERIFY_FAILS,
            &[damaged],
        ),
        ([&file[..], b"\n"].concat(), VERIFY_FAILS, &[stray]),
        (
            compressed(&[&file[..], &[0; 512]].concat()),
            VERIFY_FAILS,
            &[stray],
        ),
    ] {
        desk.deliver(encrypted(&desk, &packets, Features::empty().set_seipdv1()));
        desk.check("").is(ending, faults);
    }
}

#[test]
fn only_a_designated_revoker_revokes_anothers_key() {
    let desk = Desk::sealed();
    let new = || {
        CertBuilder::new()
            .set_cipher_suite(CipherSuite::P256)
            .add_signing_subkey()
    };
    let [revoker, stranger] = [(); 2].map(|()| new().generate().unwrap().0);
    let (cert, _) = new()
        .set_revocation_keys(vec![(&revoker).into()])
        .generate()
        .unwrap();
    let key = cert
        .keys()
        .subkeys()
        .secret()
        .next()
        .unwrap()
        .key()
        .clone()
        .into_keypair()
        .unwrap();
    let signature = stream(&desk.read(RYDE), |message| {
        Signer::new(message, key)
            .unwrap()
            .detached()
            .build()
            .unwrap()
    });
    desk.write(SIG, signature);
    for (issuer, ending, faults) in [
        (stranger, PASSES, &[][..]),
        (
            revoker,
            VERIFY_FAILS,
            &["RDE_INVALID_SIGNATURE: as compromised"],
        ),
    ] {
        let mut issuer = issuer
            .keys()
            .secret()
            .next()
            .unwrap()
            .key()
            .clone()
            .into_keypair()
            .unwrap();
        let revocation = CertRevocationBuilder::new()
            .set_reason_for_revocation(ReasonForRevocation::KeyCompromised, b"")
            .and_then(|builder| builder.build(&mut issuer, &cert, None));
        let (revoked, _) = cert.clone().insert_packets(revocation.unwrap()).unwrap();
        desk.write("revoked.pub", revoked.to_vec().unwrap());
        desk.check("--public-key revoked.pub").is(ending, faults);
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
    let (desk, name) = (Desk::new(), format!("{NAME}.tar"));
    desk.gpg("--import keys/demo-agent.secret.asc");
    for (xml, stored_line_end, is_intact) in [
        (XML, "\r\n", true),
        (XML, "\n", true),
        (&XML.replace('\n', "\r\n"), "\n", false),
    ] {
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
