//! Builds deposits with gpg and tar, runs the binary, and compares its report with what is expected.
//!
//! Arguments are given as one string and split at white space. Paths are relative to the desk.

mod desk;
mod outcome;
mod seen_codes;

pub use desk::Desk;
pub use outcome::*;

/// A sound full deposit, and the stem of its files.
pub const XML: &str = include_str!("../../testdata/example.xml");
pub const NAME: &str = "example_2026-01-04_full_S1_R0";
pub const RYDE: &str = "out/example_2026-01-04_full_S1_R0.ryde";
pub const SIG: &str = "out/example_2026-01-04_full_S1_R0.sig";

/// Options of rdecheck: the demo keys.
pub const PUBLIC: &str = "--public-key keys/demo-registry.public.asc";
pub const SECRET: &str = "--secret-key keys/demo-agent.secret.asc";
/// Options of gpg: the demo keys.
pub const TO_AGENT: &str = "-r agent@demo.example";
pub const BY_REGISTRY: &str = "-u registry@demo.example";

/// An exit code, and the status of each case in order.
pub type Ending = (i32, &'static str);
/// The four cases of `pdt` are the name, the envelope, the profile and the content.
pub const PASSES: Ending = (0, "pass pass pass pass");
/// No secret key was given, so only the name could be checked in full.
pub const UNOPENED: Ending = (3, "pass skip skip skip");
pub const NAME_FAILS: Ending = (1, "fail blocked blocked blocked");
pub const VERIFY_FAILS: Ending = (1, "pass fail blocked blocked");
/// A plain file has no name or envelope to check.
pub const PLAIN_PASSES: Ending = (0, "skip skip pass pass");
pub const PLAIN_FAILS: Ending = (1, "skip skip pass fail");

/// `xml` with the first `old` replaced, which must be there.
#[track_caller]
pub fn edit(xml: &str, old: &str, new: &str) -> String {
    assert!(xml.contains(old), "no {old} to replace");
    xml.replacen(old, new, 1)
}

/// The line on which `text` first stands.
#[track_caller]
pub fn line_of(xml: &str, text: &str) -> u64 {
    let start = xml.find(text).expect("the text is there");
    let lines_before = xml[..start].matches('\n').count();
    1 + lines_before as u64
}

/// Bytes as text, with a replacement character for what is not UTF-8.
pub fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}
