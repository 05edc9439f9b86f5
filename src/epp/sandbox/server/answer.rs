//! Sends a greeting or a response, with any fault that it is to have.

use std::io::{self, Write};
use std::thread::sleep;
use std::time::Duration;

use crate::epp::protocol::message::{self, Response};
use crate::epp::protocol::{Node, ResultCode, frame};
use crate::epp::sandbox::state::ResponseFault;

/// The pause after each byte under `ResponseFault::Drip`.
const DRIP_PAUSE: Duration = Duration::from_millis(200);

pub(super) struct Answer {
    pub message: Node,
    pub fault: Option<ResponseFault>,
}

/// What becomes of the connection after an answer.
#[derive(PartialEq)]
pub(super) enum Connection {
    KeepOpen,
    Close,
}

impl Answer {
    pub fn without_fault(message: Node) -> Self {
        Self {
            message,
            fault: None,
        }
    }

    pub fn send(mut self, stream: &mut impl Write) -> io::Result<Connection> {
        let connection = self.connection_afterwards();
        self.corrupt_message();
        let bytes = frame::encode(&message::document(self.message));
        match self.fault {
            Some(ResponseFault::Stall) => {}
            Some(ResponseFault::Drip) => {
                for byte in bytes {
                    stream.write_all(&[byte])?;
                    sleep(DRIP_PAUSE);
                }
            }
            Some(ResponseFault::Close) => stream.write_all(&bytes[..bytes.len() / 2])?,
            Some(ResponseFault::Oversize) => stream.write_all(&u32::MAX.to_be_bytes())?,
            _ => stream.write_all(&bytes)?,
        }
        Ok(connection)
    }

    fn connection_afterwards(&self) -> Connection {
        let ends_session = Response::read(&self.message).is_ok_and(|response| {
            response.code == ResultCode::SESSION_ENDED || response.code.is_fatal()
        });
        match self.fault {
            Some(ResponseFault::Close) => Connection::Close,
            // The client is to wait in vain, even for the answer to its logout.
            Some(ResponseFault::Stall) => Connection::KeepOpen,
            _ if ends_session => Connection::Close,
            _ => Connection::KeepOpen,
        }
    }

    /// Applies the faults that concern the XML, and not the way in which it is sent.
    fn corrupt_message(&mut self) {
        match self.fault {
            Some(ResponseFault::Invalid) => self.message.children.push(Node::new("surplus")),
            Some(ResponseFault::WrongTransactionId) => self.message.walk(&mut |node| {
                if node.local == "clTRID" {
                    node.text.push('x');
                }
            }),
            _ => {}
        }
    }
}
