//! Ways in which the relay makes the sandbox look like a faulty server of contacts and hosts.

use super::support::{Upstream, response};
use crate::kit::Outcome;

/// Whether a frame holds a command such as `host:create`.
pub fn is_command(frame: &str, name: &str) -> bool {
    frame.contains(&format!("<{name} "))
}

/// The XML with another text in each element of this name.
pub fn replace_texts(xml: &str, name: &str, text: &str) -> String {
    let end_tag = format!("</{name}>");
    let pieces = xml.split_inclusive(&end_tag).map(|piece| {
        let start = piece
            .strip_suffix(&end_tag)
            .and_then(|piece| piece.rsplit_once('>'));
        match start {
            Some((before, _)) => format!("{before}>{text}{end_tag}"),
            None => piece.to_owned(),
        }
    });
    pieces.collect()
}

/// The text of the first element of this name, which has no attributes.
pub fn text_of<'a>(xml: &'a str, name: &str) -> &'a str {
    let (_, rest) = xml.split_once(&format!("<{name}>")).unwrap();
    rest.split('<').next().unwrap()
}

/// Answers 1000 to whatever the sandbox refuses.
pub fn accept_all(command: &str, upstream: &mut Upstream) -> String {
    let answer = upstream.send(command);
    if answer.contains("<result code=\"2") {
        return response(command, 1000);
    }
    answer
}

/// Answers 1001 where the sandbox has created, updated or deleted this kind of object.
pub fn left_pending(command: &str, kind: &str, upstream: &mut Upstream) -> String {
    let answer = upstream.send(command);
    let is_transform = ["create", "update", "delete"]
        .iter()
        .any(|verb| is_command(command, &format!("{kind}:{verb}")));
    if is_transform {
        return answer.replace("code=\"1000\"", "code=\"1001\"");
    }
    answer
}

/// Gives each `avail` the wrong value, and refuses with 2306 where the sandbox has another code.
pub fn inverted_availability(command: &str, upstream: &mut Upstream) -> String {
    let answer = upstream.send(command);
    if answer.contains("<result code=\"2") {
        return response(command, 2306);
    }
    answer
        .replace("avail=\"1\"", "avail=\"false\"")
        .replace("avail=\"0\"", "avail=\"true\"")
}

#[track_caller]
pub fn assert_status(outcome: &Outcome, id: &str, status: &str) {
    let case = outcome.cases().find(|case| case["id"] == id);
    let case = case.unwrap_or_else(|| panic!("no case {id}: {}", outcome.stderr));
    assert_eq!(case["status"], status, "{case:#}");
}
