//! Black-box tests of the commands on deposits, which the real gpg and tar build.

mod archive;
mod batch;
#[path = "../kit/capped.rs"]
mod capped;
mod chain;
mod codes;
mod content;
mod csv;
mod daily;
mod demo;
mod encryption;
mod envelope_only;
mod fast;
mod faults;
mod formats;
mod gnupg;
mod gzip;
mod integrity;
mod interfaces;
mod keys;
mod kinds;
#[path = "../kit/mod.rs"]
mod kit;
mod limits;
mod mixups;
mod names;
mod nightly;
mod notifications;
mod output;
mod pack;
mod pack_after;
mod packets;
mod page;
mod piped;
mod profile;
mod properties;
mod rst2;
#[path = "../kit/sealing.rs"]
mod sealing;
mod signatures;
mod source;
mod suites;
mod support;
mod syntax;
mod text;
mod unpack;
