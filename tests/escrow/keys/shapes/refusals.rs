//! The causes for which a key is refused.

use super::*;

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
    signing("key.sec").refuses("does not support the curve brainpoolP256r1");
    encrypting("key.sec").refuses("does not support the curve brainpoolP256r1");

    let key = generate(&desk, "stub", "nistp256", "never");
    desk.gpg(&format!("--quick-add-key {key} nistp256 encr never"));
    desk.gpg(&format!("-o stub.sec --export-secret-subkeys {key}"));
    signing("stub.sec").refuses("was exported without its secret");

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
        .because("was exported without its secret");
}
