//! A key on a smart card, which a script plays in the place of GnuPG's card daemon.

use sequoia_openpgp::Cert;
use sequoia_openpgp::crypto::mpi::PublicKey;
use sequoia_openpgp::parse::Parse;

use super::*;
use crate::support::keys::generate_recipient;

const SERIAL: &str = "D2760001240103040006000000010000";

/// Replaces the secret of the RSA subkey in `card.sec` by a reference to the card.
fn move_to_card(desk: &Desk, key: &str) {
    let cert = Cert::from_bytes(&desk.read("card.sec")).unwrap();
    let PublicKey::RSA { n, e } = cert.keys().subkeys().next().unwrap().key().mpis() else {
        panic!("the subkey is RSA");
    };
    let n = data_encoding::HEXUPPER.encode(n.value());
    let e = data_encoding::HEXUPPER.encode(e.value());
    let listing = text(&desk.gpg(&format!("--with-keygrip --list-keys {key}")));
    let (_, keygrip) = listing.rsplit_once("Keygrip = ").unwrap();
    desk.gpg(&format!("--delete-secret-keys {key}"));
    desk.write(
        &format!("gnupg/private-keys-v1.d/{}.key", keygrip.trim()),
        format!(
            "Key: (shadowed-private-key (rsa (n #00{n}#)(e #{e}#)\
            (shadowed t1-v1 (#{SERIAL}# OPENPGP.2))))\n"
        ),
    );
}

/// What a card answers for the deposit: the cipher, the key and its checksum, without padding.
fn session_key_line(desk: &Desk) -> String {
    let SessionKey { cipher, hex } = session_key(desk);
    let key = data_encoding::HEXUPPER.decode(hex.as_bytes()).unwrap();
    let checksum: u16 = key.iter().map(|byte| u16::from(*byte)).sum();
    let bytes = [&[cipher], &key[..], &checksum.to_be_bytes()].concat();
    bytes.iter().map(|byte| format!("%{byte:02X}")).collect()
}

#[test]
fn a_card_is_asked_once_for_a_deposit_and_its_absence_is_an_error() {
    let desk = Desk::sealed();
    let key = generate_recipient(&desk, "card", "rsa2048");
    desk.encrypt(NAME, &format!("-r {key}"));
    let answer = session_key_line(&desk);
    move_to_card(&desk, &key);
    let arguments = format!("out {PUBLIC} --secret-key gnupg:{key}");
    desk.validate(&arguments).refuses("in GnuPG: ");

    let daemon = format!(
        "echo OK; while read -r command rest; do case $command in
            SERIALNO) echo 'S SERIALNO {SERIAL}';;
            PKDECRYPT) echo asked >> '{}'; echo 'S PADDING 0'; echo 'D {answer}';;
        esac; echo OK; done",
        desk.path("operations").display()
    );
    write_program(&desk, "scdaemon", &daemon);
    desk.write("gnupg/gpg-agent.conf", "");
    let option = format!("scdaemon-program {}", desk.path("scdaemon").display());
    restart_agent(&desk, &option);
    desk.validate(&arguments).is(PASSES, &[]);
    assert_eq!(text(&desk.read("operations")), "asked\n");
}
