//! The sandbox for RST v2.0: its models, its faults, and the rules that no case reaches.

mod client;
mod faults;
mod models;
mod rules;
