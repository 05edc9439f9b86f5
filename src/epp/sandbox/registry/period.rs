//! The periods for which domains are registered (RFC 5731 §2.5).

use chrono::{DateTime, Months, Utc};

use super::Registry;
use super::reply::{Refusal, against_policy, refuse};
use crate::epp::protocol::{DOMAIN, Node, ResultCode};

impl Registry {
    /// Adds the `period` of a command to a date, and refuses a result that is too far ahead.
    pub(super) fn extend_expiry(
        &self,
        from: DateTime<Utc>,
        object: &Node,
        default_years: u8,
    ) -> Result<DateTime<Utc>, Refusal> {
        let period = match object.at("period") {
            Some(period) => parse_period(period)?,
            None => years(default_years),
        };
        let expiry = from + period;
        let maximum = self.policy.most_years;
        if expiry > self.now + years(maximum) {
            return Err(against_policy(format!(
                "a registration may run for at most {maximum} years"
            )));
        }
        Ok(expiry)
    }
}

fn parse_period(period: &Node) -> Result<Months, Refusal> {
    let Ok(count @ 1..=99) = period.text.parse::<u8>() else {
        return Err(refuse(
            ResultCode::VALUE_RANGE_ERROR,
            "a period must be 1 to 99",
        ));
    };
    match period.get("unit") {
        Some("m") => Ok(Months::new(count.into())),
        _ => Ok(years(count)),
    }
}

pub(super) fn years(count: u8) -> Months {
    Months::new(u32::from(count) * 12)
}

/// Applies `Lapse::FractionalPeriod` to a frame, before the schemas see it.
pub fn round_period_down(frame: &mut Node) {
    frame.walk(&mut |node| {
        if node.is(DOMAIN, "period")
            && let Some(point) = node.text.find('.')
        {
            node.text.truncate(point);
        }
    });
}
