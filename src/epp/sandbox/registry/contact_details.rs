//! A contact's addresses and numbers, and the values that they may have (RFC 5733 §2.3 to §2.6).

use super::lapse::Lapse;
use super::reply::{Refusal, missing, refuse, required};
use super::rules::Rules;
use crate::epp::protocol::{Node, ResultCode, fields};
use crate::support::country::is_country;
use crate::support::email::is_email;

/// The elements that say how to reach a contact, in the schema's order.
pub(super) const ADDRESS_ELEMENTS: [&str; 4] = ["postalInfo", "voice", "fax", "email"];

/// The most bytes before the @ of an e-mail address (RFC 5321 §4.5.3.1.1).
const LONGEST_LOCAL_PART: usize = 64;

/// Reads the details of a create.
pub(super) fn initial_details(create: &Node, rules: Rules<'_>) -> Result<Node, Refusal> {
    check_postal_types(create)?;
    // In an update an empty number removes the old one. Here it can only be a mistake.
    let mut numbers = create.all("voice").chain(create.all("fax"));
    if rules.policy.strict_values && numbers.any(is_empty) {
        return Err(bad_syntax("a telephone number must not be empty"));
    }
    let mut details = Node::new("contact:details");
    change_details(&mut details, create, rules)?;
    Ok(details)
}

fn check_postal_types(create: &Node) -> Result<(), Refusal> {
    let mut addresses = create.all("postalInfo");
    if let Some(first) = addresses.next()
        && let Some(second) = addresses.next()
        && first.get("type") == second.get("type")
    {
        return Err(bad_syntax("two addresses have the same type"));
    }
    Ok(())
}

/// Replaces the details that a `create` or a `chg` names. An empty element removes its value.
pub(super) fn change_details(
    details: &mut Node,
    change: &Node,
    rules: Rules<'_>,
) -> Result<(), Refusal> {
    for new in &change.children {
        if !ADDRESS_ELEMENTS.contains(&new.local.as_str()) && new.local != "disclose" {
            continue;
        }
        let is_replaced = |old: &Node| old.local == new.local && old.get("type") == new.get("type");
        let position = details.children.iter().position(is_replaced);
        let old = position.map(|index| details.children.remove(index));
        if new.local == "postalInfo" {
            let merged = merge_postal_info(old.as_ref(), new)?;
            check_postal_values(&merged, rules)?;
            details.children.push(merged);
        } else if !is_empty(new) {
            details.children.push(new.clone());
        }
    }
    check_email(required(details.value("email"), "email")?, rules)
}

fn check_email(email: &str, rules: Rules<'_>) -> Result<(), Refusal> {
    let Some((local_part, _)) = email.rsplit_once('@') else {
        return Err(bad_syntax("an e-mail address must contain an @"));
    };
    let is_valid = is_email(email) && local_part.len() <= LONGEST_LOCAL_PART;
    if rules.policy.strict_values && !is_valid {
        return Err(bad_syntax(format!("{email} is not an e-mail address")));
    }
    Ok(())
}

fn check_postal_values(postal_info: &Node, rules: Rules<'_>) -> Result<(), Refusal> {
    if rules.policy.strict_values {
        let country = required(postal_info.value("addr/cc"), "cc")?;
        if !is_country(&country.to_ascii_uppercase()) {
            let reason = format!("\"{country}\" is not a country code of ISO 3166-1");
            return Err(refuse(ResultCode::VALUE_RANGE_ERROR, reason));
        }
    }
    let name = postal_info.value("name").unwrap_or_default();
    if rules.has(Lapse::NoApostrophe) && name.contains('\'') {
        return Err(bad_syntax("a name must not contain an apostrophe"));
    }
    Ok(())
}

/// Completes a `postalInfo` with the parts that it leaves unchanged, and checks the result.
fn merge_postal_info(old: Option<&Node>, new: &Node) -> Result<Node, Refusal> {
    let mut merged = new.clone();
    merged.children.clear();
    for local in ["name", "org", "addr"] {
        let old_part = old.and_then(|old| old.at(local));
        if let Some(part) = new.at(local).or(old_part)
            && !is_empty(part)
        {
            merged.children.push(part.clone());
        }
    }
    if merged.at("name").is_none() || merged.at("addr").is_none() {
        return Err(missing("the name or the address"));
    }
    let is_ascii = fields::flatten(&merged)
        .iter()
        .all(|(_, value)| value.is_ascii());
    if merged.get("type") == Some("int") && !is_ascii {
        return Err(bad_syntax("an address of the type int must be in ASCII"));
    }
    Ok(merged)
}

fn is_empty(element: &Node) -> bool {
    element.text.is_empty() && element.children.is_empty()
}

fn bad_syntax(reason: impl Into<String>) -> Refusal {
    refuse(ResultCode::VALUE_SYNTAX_ERROR, reason)
}
