//! The passwords of domains and contacts (RFC 5731 §2.6, RFC 5733 §2.8).

use super::record::Record;
use super::reply::{Refusal, refuse, required};
use crate::epp::protocol::{Node, ResultCode};

/// Reads the password that a create must have.
pub(super) fn initial_password(create: &Node) -> Result<String, Refusal> {
    read_password(required(create.at("authInfo"), "authInfo")?)
}

/// Reads the password that an update sets. `<null>` removes the password, which leaves it empty.
pub(super) fn changed_password(auth_info: &Node) -> Result<String, Refusal> {
    if auth_info.at("null").is_some() {
        return Ok(String::new());
    }
    read_password(auth_info)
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

fn read_password(auth_info: &Node) -> Result<String, Refusal> {
    match auth_info.value("pw") {
        Some(password) => Ok(password.to_owned()),
        None => Err(refuse(
            ResultCode::UNIMPLEMENTED_OPTION,
            "authInfo holds only a pw here",
        )),
    }
}
