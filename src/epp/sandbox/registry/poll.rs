//! Each account's queue of service messages (RFC 5730 §2.9.2.3).

use chrono::{DateTime, Utc};

use super::Registry;
use super::reply::{Outcome, Reply, refuse, required, stamp};
use crate::epp::protocol::Node;

#[derive(Clone)]
pub(super) struct Message {
    id: String,
    queued: DateTime<Utc>,
    text: &'static str,
    data: Node,
}

impl Registry {
    pub(super) fn notify(&mut self, account: &str, text: &'static str, data: Node) {
        self.serial += 1;
        let message = Message {
            id: self.serial.to_string(),
            queued: self.now,
            text,
            data,
        };
        self.queues
            .entry(account.to_owned())
            .or_default()
            .push_back(message);
    }

    pub(super) fn poll(&mut self, account: &str, poll: &Node) -> Outcome {
        let queue = self.queues.entry(account.to_owned()).or_default();
        let state = |count: usize, id: &str| {
            Node::new("msgQ")
                .attribute("count", count)
                .attribute("id", id)
        };
        if poll.get("op") != Some("ack") {
            return Ok(queue.front().map_or(Reply::code(1300), |first| {
                let state = state(queue.len(), &first.id)
                    .leaf("qDate", stamp(first.queued))
                    .leaf("msg", first.text);
                Reply {
                    code: 1301,
                    queue: Some(state),
                    ..Reply::data(first.data.clone())
                }
            }));
        }
        let id = required(poll.get("msgID"), "msgID")?;
        let index = queue
            .iter()
            .position(|message| message.id == id)
            .ok_or_else(|| refuse(2303, format!("the queue has no message {id}")))?;
        queue.remove(index);
        Ok(Reply {
            queue: (!queue.is_empty()).then(|| state(queue.len(), id)),
            ..Reply::code(1000)
        })
    }
}
