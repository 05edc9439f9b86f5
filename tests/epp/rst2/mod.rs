//! The suites of RST v2.0.

mod sandbox;
mod domains;
mod service;
mod support;
