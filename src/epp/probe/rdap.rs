//! RDAP's domain lookup (RFC 9082, RFC 9083), where it stands in for Whois.

use serde_json::Value;
use ureq::tls::{RootCerts, TlsConfig, TlsProvider};

use super::{Listing, Probes, Unmet};
use crate::epp::failure::Failure;
use crate::epp::protocol::wire_name;
use crate::report::catalogue::epp::RDAP_FAILED;
use crate::words::{duration, size};

pub(super) fn look_up(base: &str, domain: &str, probes: &Probes) -> Result<Listing, Unmet> {
    let url = format!("{}/domain/{domain}", base.trim_end_matches('/'));
    let failure = |cause: String| Failure::new(&RDAP_FAILED, format!("{url} {cause}"));
    let unusable =
        |cause: String| Unmet::NotYet(failure(format!("gave no usable answer: {cause}")));
    let failed = |error: ureq::Error| match error {
        ureq::Error::Timeout(_) => Unmet::TooSlow(failure(format!(
            "took longer than {}",
            duration(probes.timeout)
        ))),
        ureq::Error::BodyExceedsLimit(limit) => unusable(format!(
            "it is longer than {} (limit answer-size)",
            size(limit)
        )),
        other => unusable(other.to_string()),
    };
    let tls = TlsConfig::builder()
        .provider(TlsProvider::NativeTls)
        .root_certs(RootCerts::PlatformVerifier)
        .build();
    // Only the configured server is asked: no proxy from the environment, and no redirect.
    let config = ureq::Agent::config_builder()
        .tls_config(tls)
        .proxy(None)
        .max_redirects(0)
        .http_status_as_error(false);
    let agent = config
        .timeout_global(Some(probes.timeout))
        .build()
        .new_agent();
    let mut response = agent
        .get(&url)
        .header("Accept", "application/rdap+json")
        .call()
        .map_err(failed)?;
    match response.status().as_u16() {
        404 => return Ok(Listing::Absent),
        200 => {}
        status => return Err(unusable(format!("its HTTP status is {status}"))),
    }
    let body = response
        .body_mut()
        .with_config()
        .limit(probes.answer_size)
        .read_to_vec()
        .map_err(failed)?;
    let object: Value =
        serde_json::from_slice(&body).map_err(|_| unusable("it is not JSON".to_owned()))?;
    if !["ldhName", "unicodeName"].iter().any(|name| {
        object[name]
            .as_str()
            .is_some_and(|name| wire_name(name) == domain)
    }) {
        return Err(unusable("it is not about this domain".to_owned()));
    }
    // RFC 9083 §5.3: each member of secureDNS is optional.
    let secure = &object["secureDNS"];
    let has_records = ["dsData", "keyData"]
        .iter()
        .any(|member| secure[member].get(0).is_some());
    Ok(
        if secure["delegationSigned"].as_bool().unwrap_or(has_records) {
            Listing::Signed
        } else {
            Listing::Unsigned
        },
    )
}
