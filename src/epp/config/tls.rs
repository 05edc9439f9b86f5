//! The inputs that hold a server's certificate and the client's key.

use super::RunOptions;
use crate::epp::client::identity::{self, Identity};
use crate::epp::client::tls::Tls;
use crate::epp::protocol::dnssec;
use crate::support::limits::Limits;
use crate::support::settings::Settings;
use crate::support::userfile;

pub(super) const KEYS: &[&str] = &[
    "ClientKeyPairPem",
    "ClientKeyPairBase64",
    "ServerCertificatePem",
    "ServerCertificateBase64",
    "ClientKeyPairPwd",
    "ClientCertificate",
];

/// The keys that each of several clients has.
pub(crate) const CLIENT_KEYS: [&str; 3] = [
    "ClientKeyPairPem",
    "ClientKeyPairBase64",
    "ClientKeyPairPwd",
];

/// How the keys of one client start and end, as in `EppClientKeyPairPem2`.
#[derive(Clone, Copy)]
pub(crate) struct ClientKeys<'a> {
    pub prefix: &'a str,
    pub suffix: &'a str,
}

impl ClientKeys<'_> {
    pub fn are_set(self, settings: &Settings) -> bool {
        settings.has(&self.key("Pem")) || settings.has(&self.key("Base64"))
    }

    fn key(self, form: &str) -> String {
        format!("{}ClientKeyPair{form}{}", self.prefix, self.suffix)
    }
}

/// Gives nothing in a dry run, and after a fault that leaves no TLS to be had.
pub(super) fn read(settings: &mut Settings, prefix: &str, options: &RunOptions) -> Option<Tls> {
    read_with(settings, prefix, ClientKeys { prefix, suffix: "" }, options)
}

/// The same for one of several clients.
pub(crate) fn read_with(
    settings: &mut Settings,
    prefix: &str,
    client: ClientKeys<'_>,
    options: &RunOptions,
) -> Option<Tls> {
    let key = |name: &str| format!("{prefix}{name}");
    let server_key = |form: &str| format!("{prefix}ServerCertificate{form}");
    let client_files = read_files(settings, |form| client.key(form), &options.limits);
    let server_files = read_files(settings, server_key, &options.limits);
    let password = settings.text(&client.key("Pwd")).unwrap_or_default();
    let wants_certificate = settings.flag(&key("ClientCertificate"));
    // A dry run needs no TLS, and ICANN's sample files hold placeholders here.
    if options.is_dry {
        return None;
    }

    let client_key = client.key("Pem");
    if wants_certificate == Some(true) && client_files.is_empty() {
        settings.require(&client_key);
    }
    let mut identity = None;
    if wants_certificate != Some(false) && !client_files.is_empty() {
        match Identity::read(&client_files, &password) {
            Ok(read) => identity = Some(read),
            Err(complaint) => settings.fault(&client_key, complaint),
        }
    }
    let trusted = identity::trusted_certificates(&server_files).unwrap_or_else(|complaint| {
        settings.fault(&key("ServerCertificatePem"), complaint);
        Vec::new()
    });
    match Tls::new(identity, trusted, options.leniency) {
        Ok(tls) => Some(tls),
        Err(stack) => {
            let reason = stack
                .errors()
                .first()
                .and_then(|error| error.reason())
                .unwrap_or("unknown");
            let complaint = format!("cannot be used ({reason}); --allow-old-tls allows weak ones");
            settings.fault(&client_key, &complaint);
            None
        }
    }
}

/// The contents of the files under the key for `Pem`, and of the value under that for `Base64`.
fn read_files(
    settings: &mut Settings,
    key_for: impl Fn(&str) -> String,
    limits: &Limits,
) -> Vec<Vec<u8>> {
    let mut files = Vec::new();
    let key = key_for("Pem");
    let texts = settings.texts(&key).unwrap_or_default();
    for (text, path) in texts.into_iter().zip(settings.paths(&key)) {
        // A value from the environment may be the PEM itself. If it were taken for a path, the
        // message about the missing file would print the key.
        if text.contains("-----BEGIN") {
            files.push(text.into_bytes());
            continue;
        }
        match userfile::key(&path, limits) {
            Ok(bytes) => files.push(bytes),
            Err(error) => settings.fault(&key, &format!("cannot be read: {error}")),
        }
    }
    let key = key_for("Base64");
    if let Some(text) = settings.text(&key) {
        match dnssec::base64(&text) {
            Some(bytes) => files.push(bytes),
            None => settings.fault(&key, "is not Base64"),
        }
    }
    files
}
