//! Keys in the shapes that OpenPGP libraries give them.

mod refusals;

use std::time::{Duration, SystemTime};

use sequoia_openpgp::Packet;
use sequoia_openpgp::cert::Cert;
use sequoia_openpgp::crypto::S2K;
use sequoia_openpgp::packet::key::{Key4, PrimaryRole, SecretParts, SubordinateRole};
use sequoia_openpgp::packet::signature::SignatureBuilder;
use sequoia_openpgp::packet::{Key, UserID};
use sequoia_openpgp::parse::Parse;
use sequoia_openpgp::serialize::SerializeInto;
use sequoia_openpgp::types::{Curve, HashAlgorithm, KeyFlags, SignatureType, SymmetricAlgorithm};

use crate::kit::*;
use crate::support::keys::{BEFORE, edit_key, generate};
use crate::support::packing::pack;

const AGENT: &str = "--agent-key keys/demo-agent.public.asc";
const REGISTRY: &str = "--signing-key keys/demo-registry.secret.asc";

type Primary = Key<SecretParts, PrimaryRole>;
type Subkey = Key<SecretParts, SubordinateRole>;

/// A day in 2020, on which these keys and their self-signatures are made.
fn long_ago() -> SystemTime {
    SystemTime::UNIX_EPOCH + Duration::from_secs(1_600_000_000)
}

/// `key` as a primary key that was made long ago.
fn dated(mut key: Key4<SecretParts, PrimaryRole>) -> Primary {
    key.set_creation_time(long_ago()).unwrap();
    key.into()
}

fn rsa() -> Primary {
    dated(Key4::generate_rsa(2048).unwrap())
}

fn ecdsa() -> Primary {
    dated(Key4::generate_ecc(true, Curve::NistP256).unwrap())
}

fn ecdh() -> Subkey {
    dated(Key4::generate_ecc(false, Curve::NistP256).unwrap()).role_into_subordinate()
}

/// The start of a self-signature, with key flags if there are any.
fn self_signature(kind: SignatureType, flags: Option<KeyFlags>) -> SignatureBuilder {
    let builder = SignatureBuilder::new(kind)
        .set_signature_creation_time(long_ago())
        .unwrap();
    match flags {
        Some(flags) => builder.set_key_flags(flags).unwrap(),
        None => builder,
    }
}

/// A primary key with its user id.
fn certified(key: &Primary, flags: Option<KeyFlags>) -> Vec<Packet> {
    let user = UserID::from("library@test.example");
    let mut signer = key.clone().into_keypair().unwrap();
    let signature = self_signature(SignatureType::GenericCertification, flags)
        .sign_userid_binding(&mut signer, None, &user)
        .unwrap();
    vec![key.clone().into(), user.into(), signature.into()]
}

/// A subkey with its binding, which has no back-signature.
fn bound(primary: &Primary, subkey: &Subkey, flags: Option<KeyFlags>) -> Vec<Packet> {
    let mut signer = primary.clone().into_keypair().unwrap();
    let signature = self_signature(SignatureType::SubkeyBinding, flags)
        .sign_subkey_binding(&mut signer, None, subkey)
        .unwrap();
    vec![subkey.clone().into(), signature.into()]
}

/// Writes packets to a file, in binary form.
fn save(desk: &Desk, name: &str, packets: &[Packet]) {
    let bytes: Vec<u8> = packets
        .iter()
        .flat_map(|packet| packet.to_vec().unwrap())
        .collect();
    desk.write(name, bytes);
}

/// Packs with the secret keys in two files, and checks the result with `validate` and `batch`.
#[track_caller]
fn round_trip(desk: &Desk, registry: &str, agent: &str) -> Outcome {
    let packed = pack(
        desk,
        XML,
        &format!("--force --signing-key {registry} --agent-key {agent}"),
    );
    assert_eq!(packed.exit, 0, "{}", packed.stderr);
    let keys = format!("out --public-key {registry} --secret-key {agent}");
    let batch = format!("batch --suite pdt --format json --as-of 2026-01-04 {keys}");
    Outcome::of(&mut desk.rdecheck(&batch)).is(PASSES, &[]);
    let outcome = desk.validate(&keys);
    outcome.is(PASSES, &[]);
    outcome
}

#[test]
fn without_flags_the_algorithm_decides() {
    let desk = Desk::new();
    save(&desk, "rsa.sec", &certified(&rsa(), None));
    round_trip(&desk, "rsa.sec", "rsa.sec");

    let primary = ecdsa();
    let signing_only = certified(&primary, None);
    save(&desk, "ecdsa.sec", &signing_only);
    pack(&desk, XML, &format!("{REGISTRY} --agent-key ecdsa.sec"))
        .refuses("its keys are for other uses");
    save(
        &desk,
        "both.sec",
        &[signing_only, bound(&primary, &ecdh(), None)].concat(),
    );
    round_trip(&desk, "both.sec", "both.sec")
        .notes("RDE_SIGNED_BY: ECDSA")
        .notes("RDE_ENCRYPTED_TO: ECDH");
}

#[test]
fn flags_and_then_the_usual_role_choose_among_keys() {
    let desk = Desk::new();
    let primary = rsa();
    let subkey = ecdh();
    let for_both = KeyFlags::empty().set_signing().set_storage_encryption();
    for (flags, recipient) in [
        (None, subkey.fingerprint()),
        (Some(for_both), primary.fingerprint()),
    ] {
        save(
            &desk,
            "key.sec",
            &[certified(&primary, flags), bound(&primary, &subkey, None)].concat(),
        );
        round_trip(&desk, "key.sec", "key.sec").notes(&format!("RDE_ENCRYPTED_TO: {recipient:X}"));
    }
}

#[test]
fn the_empty_passphrase_need_not_be_given() {
    let desk = Desk::new();
    let key = rsa();
    let mut packets = certified(&key, None);
    let (public, secret) = key.take_secret();
    let quick = S2K::new_iterated(HashAlgorithm::SHA256, 65536).unwrap();
    let locked = secret
        .encrypt_with(&public, quick, SymmetricAlgorithm::AES256, None, &"".into())
        .unwrap();
    assert!(locked.is_encrypted());
    packets[0] = public.add_secret(locked).0.into();
    save(&desk, "locked.sec", &packets);
    round_trip(&desk, "locked.sec", "locked.sec");

    desk.write("another", "the passphrase of another key");
    desk.validate("out --public-key locked.sec --secret-key locked.sec --passphrase-file another")
        .is(PASSES, &[]);
}

/// Makes a key on `curve` with subkeys on P-256 to sign and to encrypt, which last for `expiry`.
fn with_subkeys(desk: &Desk, curve: &str, expiry: &str) -> String {
    let key = generate(desk, curve, curve, "never");
    desk.gpg(&format!(
        "{BEFORE} --quick-add-key {key} nistp256/ecdsa sign {expiry}"
    ));
    desk.gpg(&format!(
        "{BEFORE} --quick-add-key {key} nistp256 encr {expiry}"
    ));
    export(desk, &key);
    key
}

/// Exports a secret key to `key.sec`.
fn export(desk: &Desk, key: &str) {
    desk.gpg(&format!("-o key.sec --export-secret-keys {key}"));
}

#[test]
fn subkeys_serve_under_a_primary_key_on_another_curve() {
    let desk = Desk::new();
    for curve in [
        "brainpoolP256r1",
        "brainpoolP384r1",
        "brainpoolP512r1",
        "secp256k1",
    ] {
        with_subkeys(&desk, curve, "never");
        round_trip(&desk, "key.sec", "key.sec").notes("RDE_SIGNED_BY: P-256");
    }
}

#[test]
fn such_a_primary_key_still_binds_expires_and_revokes() {
    let desk = Desk::sealed();
    let key = with_subkeys(&desk, "brainpoolP256r1", "never");
    desk.sign(NAME, &format!("-u {key}"));
    let check = || desk.check("--public-key key.sec");
    check().is(PASSES, &[]);

    // The last byte belongs to the binding of the one subkey that is exported.
    let cert = Cert::from_bytes(&desk.read("key.sec")).unwrap();
    let mut subkeys = cert.keys().subkeys().map(|subkey| subkey.key());
    let signer = subkeys
        .find(|subkey| subkey.pk_algo().for_signing())
        .unwrap()
        .fingerprint();
    let mut forged = desk.gpg(&format!("--export {signer:X}!"));
    *forged.last_mut().unwrap() ^= 1;
    desk.write("key.sec", forged);
    check().is(
        VERIFY_FAILS,
        &["RDE_INVALID_SIGNATURE: no valid self-signature"],
    );

    edit_key(&desk, &key, 2, "expire\n1d\nsave\n");
    export(&desk, &key);
    check().is(
        VERIFY_FAILS,
        &["RDE_INVALID_SIGNATURE: had expired on 2026-01-03"],
    );
    edit_key(&desk, &key, 3, "expire\n0\nsave\n");
    export(&desk, &key);
    check().is(PASSES, &[]);

    edit_key(&desk, &key, 4, "key 2\nrevkey\ny\n3\n\ny\nsave\n");
    export(&desk, &key);
    check().is(PASSES, &[]);
    pack(&desk, XML, &format!("{REGISTRY} --agent-key key.sec"))
        .refuses("had been revoked on 2026-01-04");
    edit_key(&desk, &key, 5, "revkey\ny\n1\n\ny\nsave\n");
    export(&desk, &key);
    check().is(VERIFY_FAILS, &["RDE_INVALID_SIGNATURE: as compromised"]);
}
