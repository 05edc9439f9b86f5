//! `rdecheck epp`, run as its users run it, against servers on loopback.

mod ambiguous_inputs;
#[path = "../kit/capped.rs"]
mod capped;
mod icann;
mod json_limits;
#[allow(dead_code, reason = "the kit also builds deposits")]
#[path = "../kit/mod.rs"]
mod kit;
mod limits;
mod page;
mod probes;
mod rig;
mod rst2;
mod scripts;
mod source_lines;
mod stub;
mod wire;
