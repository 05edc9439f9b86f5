//! Compares two RDAP responses as their canonical forms (RFC 8785) would compare.
//!
//! The order of members and the spelling of numbers and strings do not count. That of arrays does.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::words::clip;

const DATABASE_UPDATE: &str = "last update of RDAP database";

/// The first place at which the responses differ, with the value in each.
pub(super) fn difference(mut at_gateway: Value, mut at_primary: Value) -> Option<String> {
    remove_database_updates(&mut at_gateway);
    remove_database_updates(&mut at_primary);
    difference_at("$", Some(&at_gateway), Some(&at_primary))
}

fn remove_database_updates(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(remove_database_updates),
        Value::Object(members) => {
            if let Some(Value::Array(events)) = members.get_mut("events") {
                events.retain(|event| event["eventAction"] != DATABASE_UPDATE);
                if events.is_empty() {
                    members.remove("events");
                }
            }
            members.values_mut().for_each(remove_database_updates);
        }
        _ => {}
    }
}

fn difference_at(path: &str, gateway: Option<&Value>, primary: Option<&Value>) -> Option<String> {
    match (gateway, primary) {
        (Some(Value::Object(gateway)), Some(Value::Object(primary))) => {
            let names: BTreeSet<&String> = gateway.keys().chain(primary.keys()).collect();
            names.into_iter().find_map(|name| {
                let path = format!("{path}.{}", clip(name));
                difference_at(&path, gateway.get(name), primary.get(name))
            })
        }
        (Some(Value::Array(gateway)), Some(Value::Array(primary))) => {
            (0..gateway.len().max(primary.len())).find_map(|index| {
                let path = format!("{path}[{index}]");
                difference_at(&path, gateway.get(index), primary.get(index))
            })
        }
        // Every number is a double (RFC 8785 §3.2.2.3).
        (Some(Value::Number(gateway)), Some(Value::Number(primary)))
            if gateway.as_f64() == primary.as_f64() =>
        {
            None
        }
        _ if gateway == primary => None,
        _ => Some(format!(
            "{path} is {} at the gateway, but {} at the primary",
            show(gateway),
            show(primary)
        )),
    }
}

fn show(value: Option<&Value>) -> String {
    value.map_or("absent".to_owned(), |value| {
        clip(&value.to_string()).into_owned()
    })
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn spelling_and_the_order_of_members_do_not_count() {
        let one = serde_json::from_str(r#"{"a": 1.0, "b": "\u0041"}"#).unwrap();
        assert_eq!(difference(one, json!({"b": "A", "a": 1})), None);
    }

    #[test]
    fn the_order_of_an_array_counts() {
        let found = difference(json!({"status": ["a", "b"]}), json!({"status": ["b", "a"]}));
        let wanted = r#"$.status[0] is "a" at the gateway, but "b" at the primary"#;
        assert_eq!(found.unwrap(), wanted);
        assert!(difference(json!({"a": null}), json!({})).is_some());
        assert!(difference(json!([1]), json!([1, 1])).is_some());
    }

    #[test]
    fn only_the_database_update_is_exempt_at_any_depth() {
        let with = |action: &str, date: &str| json!({"entities": [{"events": [{"eventAction": action, "eventDate": date}]}]});
        assert_eq!(
            difference(with(DATABASE_UPDATE, "1"), with(DATABASE_UPDATE, "2")),
            None
        );
        assert!(difference(with("last changed", "1"), with("last changed", "2")).is_some());
    }
}
