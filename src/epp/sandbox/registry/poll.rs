//! Each account's queue of service messages (RFC 5730 §2.9.2.3).

use std::collections::VecDeque;

use chrono::{DateTime, Utc};

use super::Registry;
use super::reply::{Outcome, Reply, refuse, required, timestamp};
use crate::epp::protocol::{Node, ResultCode};

#[derive(Clone)]
pub(super) struct Message {
    id: String,
    queued: DateTime<Utc>,
    text: &'static str,
    data: Node,
}

impl Registry {
    /// Adds a message to an account's queue.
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
        match poll.get("op") {
            Some("ack") => acknowledge(queue, required(poll.get("msgID"), "msgID")?),
            _ => Ok(first_message(queue)),
        }
    }
}

fn first_message(queue: &VecDeque<Message>) -> Reply {
    let Some(message) = queue.front() else {
        return Reply::code(ResultCode::NO_MESSAGES);
    };
    let element = queue_element(queue, &message.id)
        .leaf("qDate", timestamp(message.queued))
        .leaf("msg", message.text);
    Reply {
        code: ResultCode::MESSAGE_WAITING,
        queue: Some(element),
        ..Reply::data(message.data.clone())
    }
}

fn acknowledge(queue: &mut VecDeque<Message>, id: &str) -> Outcome {
    let Some(index) = queue.iter().position(|message| message.id == id) else {
        let reason = format!("the queue has no message {id}");
        return Err(refuse(ResultCode::OBJECT_DOES_NOT_EXIST, reason));
    };
    queue.remove(index);
    let mut reply = Reply::success();
    if !queue.is_empty() {
        reply.queue = Some(queue_element(queue, id));
    }
    Ok(reply)
}

fn queue_element(queue: &VecDeque<Message>, id: &str) -> Node {
    Node::new("msgQ")
        .attribute("count", queue.len())
        .attribute("id", id)
}
