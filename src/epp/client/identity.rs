//! Reads keys and certificates in the forms that registries hand out.

use openssl::asn1::Asn1Time;
use openssl::bn::BigNum;
use openssl::ec::{EcGroup, EcKey};
use openssl::error::ErrorStack;
use openssl::hash::MessageDigest;
use openssl::nid::Nid;
use openssl::pkcs12::{ParsedPkcs12_2, Pkcs12};
use openssl::pkey::{PKey, Private};
use openssl::provider::Provider;
use openssl::x509::{X509, X509Name, X509Req};

use crate::support::userfile;

const SIGNING_REQUEST: &str =
    "holds a certificate signing request; give the certificate that was issued for it";
const NO_CERTIFICATE: &str = "holds no certificate";
const NO_KEY: &str = "holds no private key; give the key too, in the same file or in a list of two";

/// A client's key, its certificate, and the rest of its chain.
#[derive(Clone)]
pub(crate) struct Identity {
    pub(super) key: PKey<Private>,
    pub(super) certificate: X509,
    pub(super) chain: Vec<X509>,
}

impl Identity {
    /// Reads PKCS#12, or a key and certificates in PEM or DER, from one file or from several.
    /// The error says what is wrong with the files.
    pub fn read(files: &[Vec<u8>], password: &str) -> Result<Self, &'static str> {
        // OpenSSL's bindings panic on a password with NUL.
        if password.contains('\0') {
            return Err(wrong_password(password));
        }
        let mut key = None;
        let mut chain = Vec::new();
        for bytes in files {
            let pem = tidy_pem(bytes);
            if let Ok(bundle) = Pkcs12::from_der(bytes) {
                let bundle = open_bundle(&bundle, password)?;
                key = key.or(bundle.pkey);
                chain.extend(bundle.cert);
                chain.extend(bundle.ca.into_iter().flatten());
            } else if pem.contains("PRIVATE KEY-----") {
                key = Some(pem_key(&pem, password)?);
            } else {
                key = key.or(der_key(bytes, password));
            }
            chain.extend(certificates(bytes));
        }
        if chain.is_empty() && has_signing_request(files) {
            return Err(SIGNING_REQUEST);
        }
        let key = key.ok_or(NO_KEY)?;
        let is_own = |certificate: &X509| {
            certificate
                .public_key()
                .is_ok_and(|public| public.public_eq(&key))
        };
        match chain.iter().position(is_own) {
            Some(own) => Ok(Self {
                key,
                certificate: chain.remove(own),
                chain,
            }),
            None if chain.is_empty() => Err(NO_CERTIFICATE),
            None if has_signing_request(files) => Err(SIGNING_REQUEST),
            None => Err("holds a key that matches none of its certificates"),
        }
    }

    /// A new key, with a self-signed certificate for the subject of `original`.
    pub(super) fn imitate(original: Option<&Self>) -> Result<Self, ErrorStack> {
        let mut own_name = X509Name::builder()?;
        own_name.append_entry_by_text("CN", "rdecheck")?;
        let own_name = own_name.build();
        let name = original.map_or(&*own_name, |its| its.certificate.subject_name());
        let curve = EcGroup::from_curve_name(Nid::X9_62_PRIME256V1)?;
        let key = PKey::from_ec_key(EcKey::generate(&curve)?)?;
        let mut builder = X509::builder()?;
        builder.set_serial_number(&*BigNum::from_u32(1)?.to_asn1_integer()?)?;
        builder.set_subject_name(name)?;
        builder.set_issuer_name(name)?;
        builder.set_pubkey(&key)?;
        builder.set_not_before(&*Asn1Time::from_unix(0)?)?;
        builder.set_not_after(&*Asn1Time::days_from_now(1)?)?;
        builder.sign(&key, MessageDigest::sha256())?;
        Ok(Self {
            key,
            certificate: builder.build(),
            chain: Vec::new(),
        })
    }
}

/// The certificates in some files. If there are files, they must hold at least one.
pub(crate) fn trusted_certificates(files: &[Vec<u8>]) -> Result<Vec<X509>, &'static str> {
    let trusted: Vec<X509> = files.iter().flat_map(|bytes| certificates(bytes)).collect();
    if files.is_empty() || !trusted.is_empty() {
        Ok(trusted)
    } else if has_signing_request(files) {
        Err(SIGNING_REQUEST)
    } else {
        Err(NO_CERTIFICATE)
    }
}

fn open_bundle(bundle: &Pkcs12, password: &str) -> Result<ParsedPkcs12_2, &'static str> {
    // Older bundles use RC2, which OpenSSL 3 keeps in a provider of its own.
    let with_legacy_ciphers = |_| {
        let _provider = Provider::try_load(None, "legacy", true)?;
        bundle.parse2(password)
    };
    bundle
        .parse2(password)
        .or_else(with_legacy_ciphers)
        .map_err(|_| wrong_password(password))
}

fn pem_key(pem: &str, password: &str) -> Result<PKey<Private>, &'static str> {
    match PKey::private_key_from_pem_passphrase(pem.as_bytes(), password.as_bytes()) {
        Ok(key) => Ok(key),
        Err(_) if pem.contains("ENCRYPTED") => Err(wrong_password(password)),
        Err(_) => Err("holds a damaged key"),
    }
}

fn der_key(bytes: &[u8], password: &str) -> Option<PKey<Private>> {
    PKey::private_key_from_der(bytes)
        .or_else(|_| PKey::private_key_from_pkcs8_passphrase(bytes, password.as_bytes()))
        .ok()
}

fn wrong_password(password: &str) -> &'static str {
    if password.is_empty() {
        "is encrypted, and no password is set"
    } else {
        "cannot be opened with the given password"
    }
}

/// The certificates in a file of PEM or DER.
fn certificates(bytes: &[u8]) -> Vec<X509> {
    if let Ok(only) = X509::from_der(bytes) {
        return vec![only];
    }
    let pem = tidy_pem(bytes).replace(" TRUSTED CERTIFICATE-", " CERTIFICATE-");
    X509::stack_from_pem(pem.as_bytes()).unwrap_or_default()
}

/// Whether one of the files holds a certificate signing request, in PEM or DER.
fn has_signing_request(files: &[Vec<u8>]) -> bool {
    files.iter().any(|bytes| {
        X509Req::from_der(bytes).is_ok() || tidy_pem(bytes).contains("CERTIFICATE REQUEST-----")
    })
}

/// PEM as OpenSSL wants it, from whatever an editor or a mail program made of it.
fn tidy_pem(bytes: &[u8]) -> String {
    let text =
        userfile::decode(bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes).into_owned());
    let mut pem = String::new();
    for line in text.lines() {
        let line = line.trim_matches(|c: char| c == '>' || c.is_whitespace());
        if line.is_empty() {
            continue;
        }
        pem += line;
        pem.push('\n');
        // An empty line must follow the headers of an encrypted key.
        if line.starts_with("DEK-Info") {
            pem.push('\n');
        }
    }
    pem
}
