//! The suites of RST v2.0.

mod contacts;
mod domains;
mod hosts;
mod rewriting;
mod sandbox;
mod service;
mod support;
