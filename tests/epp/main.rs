//! `rdecheck epp`, run as its users run it, against servers on loopback.

mod icann;
#[allow(dead_code, reason = "the kit also builds deposits")]
#[path = "../kit/mod.rs"]
mod kit;
mod rig;
mod scripts;
