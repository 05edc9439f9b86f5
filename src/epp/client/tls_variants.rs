//! Other TLS settings for the same server, with which a case tests that server.

use super::Failure;
use super::chain::Chain;
use super::identity::Identity;
use super::tls::{Leniency, TLS_FAILED, Tls};
use crate::epp::protocol::DeadlineStream;

impl Tls {
    pub fn without_certificate(&self) -> Result<Self, Failure> {
        self.with(None, self.leniency)
    }

    /// With a new key, and a certificate that has the names of the true one but signs itself.
    pub fn with_imitated_certificate(&self) -> Result<Self, Failure> {
        let imitation = Identity::imitate(self.identity.as_ref()).map_err(cannot_be_set_up)?;
        self.with(Some(imitation), self.leniency)
    }

    pub fn has_same_certificate(&self, other: &Self) -> bool {
        let certificate = |tls: &Self| tls.identity.clone().map(|its| its.certificate);
        certificate(self) == certificate(other)
    }

    /// Makes a handshake only to see the server's certificates, whatever is wrong with them.
    pub fn fetch_chain(&self, stream: DeadlineStream, name: &str) -> Result<Chain, Failure> {
        let leniency = Leniency {
            skip_verification: true,
            allow_old_tls: true,
        };
        let stream = self
            .with(self.identity.clone(), leniency)?
            .connect(stream, name)?;
        let presented = stream.ssl().peer_cert_chain().into_iter().flatten();
        Chain::new(presented.map(ToOwned::to_owned).collect())
            .ok_or_else(|| Failure::new(&TLS_FAILED, "the server has presented no certificate"))
    }

    fn with(&self, identity: Option<Identity>, leniency: Leniency) -> Result<Self, Failure> {
        Self::new(identity, self.trusted.clone(), leniency).map_err(cannot_be_set_up)
    }
}

fn cannot_be_set_up(error: openssl::error::ErrorStack) -> Failure {
    Failure::new(
        &TLS_FAILED,
        format!("TLS cannot be set up on this machine: {error}"),
    )
}
