//! Signatures by keys that only Sequoia can make.

use super::*;

/// Signs `RYDE` with the first subkey of `cert`.
fn sign_with_subkey(desk: &Desk, cert: &Cert) {
    let subkey = cert.keys().subkeys().secret().next().unwrap();
    let key = subkey.key().clone().into_keypair().unwrap();
    let signature = stream(&desk.read(RYDE), |message| {
        Signer::new(message, key)
            .unwrap()
            .detached()
            .build()
            .unwrap()
    });
    desk.write(SIG, signature);
}

#[test]
fn a_version_6_signature_fails() {
    let desk = Desk::sealed();
    let builder = CertBuilder::new()
        .set_profile(Profile::RFC9580)
        .unwrap()
        .set_cipher_suite(CipherSuite::P256);
    let (cert, _) = builder.add_signing_subkey().generate().unwrap();
    sign_with_subkey(&desk, &cert);
    cert.serialize(&mut std::fs::File::create(desk.path("six.pub")).unwrap())
        .unwrap();
    desk.check("--public-key six.pub --keep-going")
        .is(READ_ANYWAY, &["RDE_NOT_RFC_4880: version 6 signature"]);
}

#[test]
fn only_a_designated_revoker_revokes_anothers_key() {
    let desk = Desk::sealed();
    let new = || {
        CertBuilder::new()
            .set_cipher_suite(CipherSuite::P256)
            .add_signing_subkey()
    };
    let (revoker, _) = new().generate().unwrap();
    let (stranger, _) = new().generate().unwrap();
    let (cert, _) = new()
        .set_revocation_keys(vec![(&revoker).into()])
        .generate()
        .unwrap();
    sign_with_subkey(&desk, &cert);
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
