//! Why gpg-agent did not do what it was asked, in words that say what to do about it.

use std::fmt::{self, Display};
use std::io;

use crate::Error;

// The codes of libgpg-error.
const BAD_PASSPHRASE: u16 = 11;
const NO_SECRET_KEY: u16 = 17;
const NOT_FOUND: u16 = 27;
const INVALID_DATA: u16 = 79;
const NO_PINENTRY: u16 = 85;
const BAD_PIN: u16 = 87;
const CANCELED: u16 = 99;
const DECRYPTION_FAILED: u16 = 152;
const NO_PASSPHRASE: u16 = 177;
const FULLY_CANCELED: u16 = 198;

pub(super) enum Refusal {
    NoSuchKey,
    /// The key needs a passphrase, and nobody can be asked for it.
    Locked,
    WrongPassphrase,
    Cancelled,
    /// The key is at hand, and the ciphertext does not decrypt with it.
    BadCiphertext,
    /// Anything else. The text is a whole clause.
    Other(String),
}

impl Refusal {
    /// Reads what follows `ERR` in the agent's answer: a number, and its meaning.
    pub fn parse(answer: &str) -> Self {
        let (number, meaning) = answer.split_once(' ').unwrap_or((answer, answer));
        // The upper bits only name the component that has failed.
        match number.parse::<u32>().unwrap_or_default() as u16 {
            NO_SECRET_KEY | NOT_FOUND => Self::NoSuchKey,
            NO_PINENTRY | NO_PASSPHRASE => Self::Locked,
            BAD_PASSPHRASE | BAD_PIN => Self::WrongPassphrase,
            CANCELED | FULLY_CANCELED => Self::Cancelled,
            INVALID_DATA | DECRYPTION_FAILED => Self::BadCiphertext,
            _ => Self::Other(format!("gpg-agent answered: {meaning}")),
        }
    }
}

impl Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::NoSuchKey => "gpg-agent does not have the secret key",
            Self::Locked => {
                "the key is locked or its card is absent, and no prompt can be shown: \
                give its passphrase with --passphrase-file or in RDECHECK_PASSPHRASE"
            }
            Self::WrongPassphrase => "the passphrase is wrong",
            Self::Cancelled => "the prompt for the passphrase was cancelled",
            Self::BadCiphertext => "gpg-agent does not accept the data",
            Self::Other(cause) => cause,
        })
    }
}

impl From<io::Error> for Refusal {
    fn from(error: io::Error) -> Self {
        Self::Other(format!("no answer from gpg-agent: {error}"))
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::Other(error.to_string())
    }
}
