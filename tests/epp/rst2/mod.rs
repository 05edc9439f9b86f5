//! The suites of RST v2.0.

mod clean_up;
mod connectivity;
mod contacts;
mod deposits;
mod domains;
mod hosts;
mod inputs;
mod integration;
mod models;
mod rewriting;
mod runner;
mod sandbox;
mod service;
mod srsgw;
mod support;
