//! The suites of RST v2.0.

mod sandbox;
mod domains;
mod contacts;
mod rewriting;
mod service;
mod hosts;
mod support;
