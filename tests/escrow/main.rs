//! Black-box tests of `rdecheck validate`, on deposits that the real gpg and tar build.

mod archive;
mod content;
mod demo;
mod encryption;
mod keys;
mod kit;
mod names;
mod output;
mod packets;
mod profile;
mod signatures;
