//! EPP's test cases: a client that runs them, a registry to rehearse on, and an examiner.

pub(crate) mod client;
pub(crate) mod config;
pub(crate) mod examiner;
mod expectation;
mod failure;
pub(crate) mod plan;
mod probe;
mod protocol;
mod result_data;
mod rules;
pub(crate) mod runner;
pub(crate) mod sandbox;
pub(crate) mod suites;
