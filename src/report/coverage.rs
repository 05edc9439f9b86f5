//! Whether a check has looked at everything, and if not, why.

/// How much of its work a check has done, whatever it found.
///
/// A lack of errors is a pass only if everything was looked at. So each stage returns its
/// coverage beside its findings, and `Case::new` makes a status of the two. Each text is the
/// reason that the report shows.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Coverage {
    /// Everything was checked.
    Done,
    /// The case does not apply. It is skipped, and the run can still pass.
    Inapplicable(String),
    /// The case applies, but an input such as a key is lacking. It is skipped, and the run is
    /// incomplete.
    Unable(String),
    /// An earlier fault kept the case from running to its end.
    Blocked(String),
}

impl Coverage {
    /// Why not everything was checked.
    pub(super) fn into_reason(self) -> Option<String> {
        match self {
            Self::Done => None,
            Self::Inapplicable(reason) | Self::Unable(reason) | Self::Blocked(reason) => {
                Some(reason)
            }
        }
    }
}
