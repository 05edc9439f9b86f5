//! The suites of RST v2.0.

mod sandbox;
mod service;
mod support;
