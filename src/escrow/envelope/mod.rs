//! The layers around a deposit's files: signatures, parts, encryption and tar.

pub(crate) mod algorithms;
pub(crate) mod archive;
mod cipher;
mod curves;
pub(crate) mod decrypt;
mod framing;
mod magic;
mod metered;
pub(crate) mod parts;
mod session;
pub(crate) mod signature;
mod text;
pub(crate) mod validity;

pub(crate) use magic::Magic;
pub(crate) use metered::Metered;
