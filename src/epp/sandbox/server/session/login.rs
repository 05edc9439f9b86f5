//! The login: services, password and certificate (RFC 5730 §2.9.1.1, RFC 5734 §9, RFC 8807).

use super::Session;
use crate::epp::protocol::message::service_uris;
use crate::epp::protocol::{LOGIN_SECURITY, Node, ResultCode};
use crate::epp::sandbox::registry::{Outcome, Refusal, Reply, refuse, required};
use crate::epp::sandbox::server::certificates::is_good_for;
use crate::epp::sandbox::state::Fault;

/// The connection is closed after this many failed logins (RFC 5730 §2.9.1.1).
const MAX_FAILED_LOGINS: u8 = 3;

/// What stands in place of a password that is in the extension (RFC 8807 §3.2).
const SEE_EXTENSION: &str = "[LOGIN-SECURITY]";

impl Session<'_> {
    pub(super) fn login(&mut self, login: &Node, extensions: Option<&Node>) -> Outcome {
        let id = required(login.value("clID"), "clID")?;
        let services = required(login.at("svcs"), "svcs")?;
        self.check_services(services)?;
        let language = login.value("options/lang").unwrap_or_default();
        if !language.to_lowercase().starts_with("en") {
            return Err(refuse(
                ResultCode::UNIMPLEMENTED_OPTION,
                "the only language is en",
            ));
        }

        let password = self.password("pw", login, extensions)?.unwrap_or_default();
        let new_password = self.password("newPW", login, extensions)?;
        if !self.has_certificate_of(id) {
            return Err(self.fail_login("the certificate does not belong to this id"));
        }
        let state = &self.server.state;
        if !state.change(|registry| registry.authenticate(id, password, new_password)) {
            return Err(self.fail_login("the id or the password is wrong"));
        }
        self.account = Some(id.to_owned());
        self.known_uris = service_uris(services).map(str::to_owned).collect();
        Ok(Reply::success())
    }

    /// Reads `pw` or `newPW`, from the login itself or from the extension of RFC 8807.
    fn password<'n>(
        &self,
        local: &str,
        login: &'n Node,
        extensions: Option<&'n Node>,
    ) -> Result<Option<&'n str>, Refusal> {
        let plain = login.value(local);
        if !self.server.state.policy().login_security {
            return Ok(plain);
        }
        let security = extensions.and_then(|all| all.find(LOGIN_SECURITY, "loginSec"));
        let extended = security.and_then(|security| security.value(local));
        if plain == Some(SEE_EXTENSION) {
            required(extended, &format!("loginSec:{local}"))?;
        } else if extended.is_some() {
            let reason = format!("with loginSec:{local}, {local} must be {SEE_EXTENSION}");
            return Err(refuse(ResultCode::VALUE_SYNTAX_ERROR, reason));
        }
        if extended == Some(SEE_EXTENSION) {
            let reason = format!("{SEE_EXTENSION} is not allowed as a password");
            return Err(refuse(ResultCode::POLICY_ERROR, reason));
        }
        Ok(extended.or(plain))
    }

    fn has_certificate_of(&self, id: &str) -> bool {
        if self.server.state.has_fault(&Fault::AnyCertificate) {
            return true;
        }
        let certificate = self.certificate.as_deref();
        certificate.is_some_and(|certificate| is_good_for(certificate, id))
    }

    fn fail_login(&mut self, reason: &str) -> Refusal {
        self.failed_logins += 1;
        let code = if self.failed_logins < MAX_FAILED_LOGINS {
            ResultCode::AUTHENTICATION_ERROR
        } else {
            ResultCode::AUTHENTICATION_ERROR_AND_CLOSING
        };
        refuse(code, reason)
    }

    /// Refuses a login that names an object or an extension which the registry lacks.
    fn check_services(&self, services: &Node) -> Result<(), Refusal> {
        let policy = self.server.state.policy();
        let extension_uris = policy.extension_uris();
        for uri in service_uris(services) {
            if policy.object_uris().contains(&uri) || extension_uris.contains(&uri) {
                continue;
            }
            let is_object = services
                .all("objURI")
                .any(|object| object.text.starts_with(uri));
            let code = if is_object {
                ResultCode::UNIMPLEMENTED_OBJECT
            } else {
                ResultCode::UNIMPLEMENTED_EXTENSION
            };
            return Err(refuse(code, format!("{uri} is not offered")));
        }
        Ok(())
    }
}
