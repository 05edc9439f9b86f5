//! Examines the certificates that a server has presented, one demand at a time.

use openssl::error::ErrorStack;
use openssl::stack::Stack;
use openssl::x509::store::X509StoreBuilder;
use openssl::x509::verify::X509VerifyFlags;
use openssl::x509::{X509, X509StoreContext, X509VerifyResult};

use super::tls::alternative_names;

/// A server's own certificate, and then the others that it has sent.
pub(crate) struct Chain(Vec<X509>);

/// Whom a chain leads to, whatever its dates and names are.
pub(crate) enum Trust {
    /// One of the system's CAs.
    Public,
    /// A certificate that the user has given.
    Private,
    /// A trusted CA, but only through a certificate that the user has and the server did not send.
    Incomplete,
    /// Nobody that is trusted, for this reason.
    Unknown(X509VerifyResult),
}

impl Chain {
    /// It gives nothing if there is no certificate.
    pub(super) fn new(certificates: Vec<X509>) -> Option<Self> {
        (!certificates.is_empty()).then_some(Self(certificates))
    }

    pub fn certificates(&self) -> &[X509] {
        &self.0
    }

    /// Whether the server has sent only its own certificate, although another has issued that.
    pub fn lacks_issuer(&self) -> bool {
        matches!(&self.0[..], [only] if !is_self_issued(only))
    }

    /// The host names and addresses in the server's `subjectAltName`.
    pub fn names(&self) -> Vec<String> {
        alternative_names(&self.0[0])
    }

    /// A wildcard stands for the whole first label, and for no more (RFC 9525 §6.3).
    pub fn is_for(&self, name: &str) -> bool {
        let wildcard = name
            .split_once('.')
            .map(|(_, parent)| format!("*.{parent}"));
        self.names().iter().any(|its| {
            let its = its.to_ascii_lowercase();
            its == name || Some(its) == wildcard
        })
    }

    /// `given` has the certificates that the user trusts.
    pub fn trust(&self, given: &[X509]) -> Result<Trust, ErrorStack> {
        let roots: Vec<X509> = given
            .iter()
            .filter(|its| is_self_issued(its))
            .cloned()
            .collect();
        let with_system_roots = || {
            let mut store = store(&[])?;
            store.set_default_paths()?;
            Ok::<_, ErrorStack>(store)
        };
        let verdict = self.verify(with_system_roots()?, &[])?;
        if verdict == X509VerifyResult::OK {
            return Ok(Trust::Public);
        }
        if self.verify(store(&roots)?, &[])? == X509VerifyResult::OK {
            return Ok(Trust::Private);
        }
        for store in [store(&roots)?, with_system_roots()?] {
            if self.verify(store, given)? == X509VerifyResult::OK {
                return Ok(Trust::Incomplete);
            }
        }
        // The user may have given the server's own certificate, or a CA that is no root.
        let mut anchors = store(given)?;
        anchors.set_flags(X509VerifyFlags::PARTIAL_CHAIN)?;
        if self.verify(anchors, &[])? == X509VerifyResult::OK {
            return Ok(Trust::Private);
        }
        Ok(Trust::Unknown(verdict))
    }

    /// `more` may serve as intermediates, beside those that the server has sent.
    fn verify(
        &self,
        store: X509StoreBuilder,
        more: &[X509],
    ) -> Result<X509VerifyResult, ErrorStack> {
        let mut intermediates = Stack::new()?;
        for certificate in self.0.iter().chain(more) {
            intermediates.push(certificate.clone())?;
        }
        X509StoreContext::new()?.init(&store.build(), &self.0[0], &intermediates, |context| {
            context.verify_cert()?;
            Ok(context.error())
        })
    }
}

fn store(trusted: &[X509]) -> Result<X509StoreBuilder, ErrorStack> {
    let mut store = X509StoreBuilder::new()?;
    store.set_flags(X509VerifyFlags::NO_CHECK_TIME)?;
    for certificate in trusted {
        store.add_cert(certificate.clone())?;
    }
    Ok(store)
}

fn is_self_issued(certificate: &X509) -> bool {
    let order = certificate
        .issuer_name()
        .try_cmp(certificate.subject_name());
    order.is_ok_and(|order| order.is_eq())
}
