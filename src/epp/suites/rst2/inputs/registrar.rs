//! A registrar's account at one server: its credentials, its data model and its key.

use std::ops::RangeInclusive;

use super::server_keys::{PRIMARY, RegistrarKeys, ServerKeys};
use crate::epp::client::tls::Tls;
use crate::epp::config::policy::DataModel;
use crate::epp::config::{RunOptions, tls};
use crate::support::settings::Settings;

/// The lengths of a registrar's id, and the least of a password (RFC 5730 §4).
const ID_LENGTH: RangeInclusive<usize> = 3..=16;
const SHORTEST_PASSWORD: usize = 6;

pub(crate) struct Registrar {
    pub id: String,
    pub password: String,
    /// It is never `PerRegistrar`.
    pub data_model: DataModel,
    tls: Option<Tls>,
}

impl Registrar {
    pub fn tls(&self) -> &Tls {
        self.tls.as_ref().expect("the inputs were checked")
    }

    pub(super) fn read(
        settings: &mut Settings,
        server: &ServerKeys,
        keys: &RegistrarKeys,
        server_model: Option<DataModel>,
        options: &RunOptions,
    ) -> Self {
        settings.require(keys.id);
        let id = settings.parsed(keys.id, "3 to 16 characters long", |text| {
            ID_LENGTH
                .contains(&text.chars().count())
                .then(|| text.to_owned())
        });
        settings.require(keys.password);
        let password = settings.text(keys.password);
        if (password.as_ref()).is_some_and(|text| text.chars().count() < SHORTEST_PASSWORD) {
            settings.fault(keys.password, "has fewer than 6 characters");
        }
        settings.parsed(keys.certificate, "a file's name without a folder", |name| {
            (!name.starts_with('.') && !name.contains(['/', '\0'])).then_some(())
        });
        let own_model = settings.parsed(keys.data_model, "minimum or maximum", |text| {
            text.parse()
                .ok()
                .filter(|model| *model != DataModel::PerRegistrar)
        });
        let data_model = match server_model {
            Some(DataModel::PerRegistrar) => {
                settings.require(keys.data_model);
                own_model
            }
            other => other,
        };
        Self {
            id: id.unwrap_or_default(),
            password: password.unwrap_or_default(),
            data_model: data_model.unwrap_or(DataModel::PerRegistrar),
            tls: read_tls(settings, server, keys, options),
        }
    }
}

/// A registrar without a key of its own at the gateway has the one that it has at the primary.
/// The second registrar has the first one's if it has none at all.
fn read_tls(
    settings: &mut Settings,
    server: &ServerKeys,
    registrar: &RegistrarKeys,
    options: &RunOptions,
) -> Option<Tls> {
    let client = |prefix, suffix| tls::ClientKeys { prefix, suffix };
    let choices = [
        client(server.prefix, registrar.suffix),
        client(PRIMARY.prefix, registrar.suffix),
        client(server.prefix, ""),
        client(PRIMARY.prefix, ""),
    ];
    let given = choices.into_iter().find(|keys| keys.are_set(settings));
    let wants_certificate = settings.flag(&format!("{}ClientCertificate", server.prefix));
    if given.is_none() && wants_certificate != Some(false) {
        let complaint =
            "is missing; set it to a file with the first registrar's key and certificate";
        settings.fault("EppClientKeyPairPem", complaint);
    }
    tls::read_with(
        settings,
        server.prefix,
        given.unwrap_or(choices[0]),
        options,
    )
}

pub(super) fn check_they_differ(
    settings: &mut Settings,
    keys: &ServerKeys,
    [first, second]: &[Registrar; 2],
    model: Option<DataModel>,
) {
    let [first_keys, second_keys] = &keys.registrars;
    if !first.id.is_empty() && first.id == second.id {
        settings.fault(
            second_keys.id,
            &format!("must differ from {}", first_keys.id),
        );
    }
    // A model that is missing or wrong has been reported, and stands here as `PerRegistrar`.
    if model == Some(DataModel::PerRegistrar)
        && first.data_model == second.data_model
        && first.data_model != DataModel::PerRegistrar
    {
        let complaint = format!("must differ from {}", first_keys.data_model);
        settings.fault(second_keys.data_model, &complaint);
    }
}
