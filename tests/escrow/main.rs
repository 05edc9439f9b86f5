//! Black-box tests of the commands on deposits, which the real gpg and tar build.

mod archive;
mod batch;
mod chain;
mod content;
mod csv;
mod demo;
mod encryption;
mod fast;
mod formats;
mod integrity;
mod interfaces;
mod keys;
#[path = "../kit/mod.rs"]
mod kit;
mod names;
mod output;
mod pack;
mod packets;
mod profile;
mod properties;
mod rst2;
mod signatures;
