//! The passwords of domains and contacts (RFC 5731 §2.6, RFC 5733 §2.8, RFC 9154).

use std::collections::BTreeSet;

use super::lapse::Lapse;
use super::record::Record;
use super::reply::{Refusal, refuse, required};
use super::request::Request;
use super::rules::Rules;
use crate::epp::protocol::{Node, ResultCode};

/// The entropy that RFC 9154 §4.1 asks of a password.
const LEAST_BITS: f64 = 128.0;
/// A password of that strength has more different characters than this, if it is random.
const LEAST_DIFFERENT_CHARACTERS: usize = 6;

/// Reads the password that a create must have.
pub(super) fn initial_password(create: &Request<'_>) -> Result<String, Refusal> {
    let auth_info = required(create.object.at("authInfo"), "authInfo")?;
    new_password(auth_info, create.rules)
}

/// Reads the password that an update sets. `<null>` removes the password, which leaves it empty.
pub(super) fn changed_password(auth_info: &Node, rules: Rules<'_>) -> Result<String, Refusal> {
    if auth_info.at("null").is_some() {
        return Ok(String::new());
    }
    new_password(auth_info, rules)
}

/// Returns whether a command has the object's password, and refuses one that has a wrong password.
///
/// With a `roid`, the password is that of one of the object's `contacts`. An empty password is
/// always wrong.
pub(super) fn is_authorised(
    object: &Node,
    own: &Record,
    contacts: &[&Record],
) -> Result<bool, Refusal> {
    let Some(auth_info) = object.at("authInfo") else {
        return Ok(false);
    };
    let password = read_password(auth_info)?;
    let named_roid = auth_info.at("pw").and_then(|pw| pw.get("roid"));
    let roid = named_roid.unwrap_or(&own.roid);
    let matches = |record: &Record| record.roid == roid && record.password == password;
    let is_known = matches(own) || contacts.iter().copied().any(matches);
    if password.is_empty() || !is_known {
        return Err(refuse(
            ResultCode::INVALID_AUTH_INFO,
            "the password is wrong",
        ));
    }
    Ok(true)
}

/// Under RFC 9154 a password is strong, or else it is empty, which leaves it unset (§5.1, §5.2).
fn new_password(auth_info: &Node, rules: Rules<'_>) -> Result<String, Refusal> {
    let password = read_password(auth_info)?;
    let must_be_strong = rules.policy.secure_auth_info && !rules.has(Lapse::WeakAuthInfo);
    if must_be_strong && !password.is_empty() && !is_strong(&password) {
        let reason = format!("a password must have at least {LEAST_BITS} bits of entropy");
        return Err(refuse(ResultCode::INVALID_AUTH_INFO, reason));
    }
    Ok(password)
}

/// Estimates the entropy from the length, and from the smallest usual alphabet that fits.
fn is_strong(password: &str) -> bool {
    let has = |is_kind: fn(char) -> bool| password.chars().any(is_kind);
    let alphabet_size: f64 = if has(|c| !c.is_ascii_alphanumeric()) {
        94.0
    } else if has(char::is_lowercase) && has(char::is_uppercase) {
        62.0
    } else if has(char::is_alphabetic) {
        36.0
    } else {
        10.0
    };
    let bits = password.chars().count() as f64 * alphabet_size.log2();
    let different: BTreeSet<char> = password.chars().collect();
    bits >= LEAST_BITS && different.len() >= LEAST_DIFFERENT_CHARACTERS
}

fn read_password(auth_info: &Node) -> Result<String, Refusal> {
    match auth_info.value("pw") {
        Some(password) => Ok(password.to_owned()),
        None => Err(refuse(
            ResultCode::UNIMPLEMENTED_OPTION,
            "this registry accepts only a pw in authInfo",
        )),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// RFC 9154 §4.1 works out 20 printable characters, or 25 letters and digits of one case.
    #[test]
    fn strength_starts_at_the_lengths_of_rfc_9154() {
        for shortest in ["aB3$eF6&hI9(kL2)nO5+", "a1b2c3d4e5f6g7h8i9j0k1l2m"] {
            assert!(is_strong(shortest), "{shortest}");
            assert!(!is_strong(&shortest[1..]), "{shortest}");
        }
        assert!(!is_strong(&"aB3$".repeat(10)));
    }
}
