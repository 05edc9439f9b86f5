//! The suites of RST v2.0.

mod clean_up;
mod connectivity;
mod contacts;
mod domains;
mod hosts;
mod inputs;
mod models;
mod rewriting;
mod runner;
mod sandbox;
mod service;
mod support;
