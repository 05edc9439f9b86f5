//! Keys in the shapes that OpenPGP libraries give them, and the causes for which one is refused.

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

use super::{BEFORE, edit_key, generate};
use crate::kit::*;
use crate::pack::pack;

const AGENT: &str = "--agent-key keys/demo-agent.public.asc";
const REGISTRY: &str = "--signing-key keys/demo-registry.secret.asc";

type Primary = Key<SecretParts, PrimaryRole>;
type Subkey = Key<SecretParts, SubordinateRole>;

/// A day in 2020, on which these keys and their self-signatures are made.
fn long_ago() -> SystemTime {
    SystemTime::UNIX_EPOCH + Duration::from_secs(1_600_000_000)
}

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

#[test]
fn a_refusal_by_pack_names_its_cause() {
    let desk = Desk::new();
    let signing = |file: &str| pack(&desk, XML, &format!("{AGENT} --signing-key {file}"));
    let encrypting = |file: &str| pack(&desk, XML, &format!("{REGISTRY} --agent-key {file}"));

    with_subkeys(&desk, "nistp256", "1d");
    encrypting("key.sec").refuses("had expired on 2026-01-02");

    let key = generate(&desk, "curve", "brainpoolP256r1", "never");
    desk.gpg(&format!("--quick-add-key {key} brainpoolP256r1 encr never"));
    export(&desk, &key);
    signing("key.sec").refuses("cannot compute on the curve brainpoolP256r1");
    encrypting("key.sec").refuses("cannot compute on the curve brainpoolP256r1");

    let key = generate(&desk, "stub", "nistp256", "never");
    desk.gpg(&format!("--quick-add-key {key} nistp256 encr never"));
    desk.gpg(&format!("-o stub.sec --export-secret-subkeys {key}"));
    signing("stub.sec").refuses("came without its secret");

    let primary = ecdsa();
    let mut packets = certified(&primary, None);
    save(&desk, "bare.sec", &packets[..2]);
    signing("bare.sec").refuses("has no valid self-signature");

    packets.extend(bound(&primary, &ecdh(), None));
    packets[0] = primary.encrypt_secret(&"unknown".into()).unwrap().into();
    save(&desk, "locked.sec", &packets);
    signing("locked.sec").refuses("is still locked");

    let mut early = ecdsa();
    early
        .set_creation_time(SystemTime::now() + Duration::from_secs(86_400))
        .unwrap();
    save(&desk, "early.sec", &[early.into()]);
    signing("early.sec").refuses("is not valid before");
}

#[test]
fn a_signing_subkey_needs_its_back_signature() {
    let desk = Desk::sealed();
    let primary = ecdsa();
    let subkey = ecdsa().role_into_subordinate();
    let signature = SignatureBuilder::new(SignatureType::Binary)
        .sign_message(&mut subkey.clone().into_keypair().unwrap(), desk.read(RYDE))
        .unwrap();
    save(&desk, SIG, &[signature.into()]);
    let certifying = certified(&primary, Some(KeyFlags::empty().set_certification()));
    for flags in [None, Some(KeyFlags::empty().set_signing())] {
        save(
            &desk,
            "key.sec",
            &[certifying.clone(), bound(&primary, &subkey, flags)].concat(),
        );
        desk.check("--public-key key.sec").is(
            VERIFY_FAILS,
            &["RDE_INVALID_SIGNATURE: without the back-signature"],
        );
        pack(&desk, XML, &format!("{AGENT} --signing-key key.sec"))
            .refuses("without the back-signature");
    }
}

#[test]
fn a_lone_subkey_is_called_one() {
    let desk = Desk::sealed();
    let subkey = ecdh();
    let packets = bound(&ecdsa(), &subkey, None);
    save(&desk, "lone.sec", &packets);
    save(&desk, "lone.pub", &[subkey.take_secret().0.into()]);
    let cause = "a subkey without its primary key";
    desk.validate("out --secret-key lone.sec").refuses(cause);
    desk.validate("out --public-key lone.pub").refuses(cause);
    pack(&desk, XML, &format!("{REGISTRY} --agent-key lone.pub")).refuses(cause);
    desk.validate(&format!("out --public-key {SIG}"))
        .refuses("it is a signature");
}

#[test]
fn a_recipient_whose_secret_is_a_stub_is_not_called_locked() {
    let desk = Desk::new();
    let key = text(&desk.gpg(&format!(
        "{BEFORE} --status-fd 1 --quick-gen-key stub@test.example rsa2048 encr never"
    )));
    let key = key
        .lines()
        .find_map(|line| line.strip_prefix("[GNUPG:] KEY_CREATED P "))
        .unwrap();
    desk.tar(NAME, XML);
    desk.encrypt(NAME, &format!("-r {key}"));
    desk.gpg(&format!("--quick-add-key {key} nistp256 encr never"));
    desk.gpg(&format!("-o stub.sec --export-secret-subkeys {key}"));
    desk.validate(&format!("out {PUBLIC} --secret-key stub.sec"))
        .is(UNOPENED, &[])
        .because("came without its secret");
}
