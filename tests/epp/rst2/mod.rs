//! The suites of RST v2.0.

mod service;
mod support;
