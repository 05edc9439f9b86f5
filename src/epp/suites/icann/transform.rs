//! A change to one object: its commands, and what must be seen before and after them.

use std::time::Duration;

use crate::epp::plan::ExpectedInfo;
use crate::epp::probe::Claim;
use crate::epp::protocol::commands::Command;
use crate::epp::protocol::{Node, ResultCode};

pub(super) const HOUR: Duration = Duration::from_secs(3600);
pub(super) const DAY: Duration = Duration::from_secs(24 * 3600);

/// What most cases do. The planner adds what each suite wants around the commands.
pub(super) struct Transform {
    pub requests: Vec<Request>,
    /// The `info` command for the object, which `srsgw` sends to both servers.
    pub info: Node,
    pub info_before: ExpectedInfo,
    pub info_after: ExpectedInfo,
    /// It is there if the case is a `Work::PublishedTransform`.
    pub publication: Option<Publication>,
}

/// A command with the result codes that it may have.
pub(super) struct Request {
    pub command: Node,
    pub codes: &'static [ResultCode],
}

/// What DNS and Whois must say of a domain.
pub(super) struct Publication {
    pub domain: String,
    pub before: Vec<Claim>,
    pub after: Vec<Claim>,
    /// The time that the document allows for `after` to come true.
    pub within: Duration,
}

/// Why a case does not apply to this registry. A case says so before it reads its inputs, since it
/// needs none of them then.
pub(super) struct Inapplicable(pub String);

impl Transform {
    /// One command on an object that exists before and after, and is not looked for in public.
    pub fn new(request: Request, info: &impl Command) -> Self {
        Self {
            requests: vec![request],
            info: info.to_node(),
            info_before: ExpectedInfo::Present,
            info_after: ExpectedInfo::Present,
            publication: None,
        }
    }
}

impl Request {
    /// The server may carry it out at once, or leave it pending.
    pub fn new(command: Node) -> Self {
        Self {
            command,
            codes: &[ResultCode::SUCCESS, ResultCode::PENDING],
        }
    }

    /// The server must carry it out at once.
    pub fn at_once(command: Node) -> Self {
        Self {
            command,
            codes: &[ResultCode::SUCCESS],
        }
    }
}
