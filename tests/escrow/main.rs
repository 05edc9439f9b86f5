//! Black-box tests of `rdecheck validate`, on deposits that the real gpg and tar build.

mod archive;
mod batch;
mod content;
mod demo;
mod encryption;
mod formats;
mod interfaces;
mod keys;
mod kit;
mod names;
mod output;
mod pack;
mod packets;
mod profile;
mod signatures;
