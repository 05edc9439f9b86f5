//! Measures rdecheck beside gpg, tar and xmllint.
//!
//! `docs/performance.md` has the method.

mod archive;
mod commands;
mod deposits;
mod floor;
mod inputs;
mod objects;
mod random;
mod registry;
mod small;
mod tables;
mod targets;
mod timing;

use std::process::ExitCode;

use inputs::Inputs;

fn main() -> ExitCode {
    // The floor is timed as a process like the others, so this program runs itself for it.
    let arguments: Vec<String> = std::env::args().collect();
    let succeeded = match &arguments[..] {
        [_, mode, deposit] if mode == "floor" => {
            floor::open(deposit, &commands::secret_key()).is_ok_and(|length| length > 0)
        }
        _ => benchmark(),
    };
    if succeeded {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}

/// Returns whether every target is met.
fn benchmark() -> bool {
    let parts: &[fn(&Inputs) -> bool] = match &*std::env::var("ONLY").unwrap_or_default() {
        "" => &[deposits::measure, small::measure, archive::measure],
        "deposits" => &[deposits::measure, small::measure],
        "archive" => &[archive::measure],
        other => {
            eprintln!("ONLY is {other}, but the parts are deposits and archive.");
            return false;
        }
    };
    eprintln!("The first run makes the deposits, which takes some minutes.");
    let inputs = Inputs::new();
    let met: Vec<bool> = parts.iter().map(|measure| measure(&inputs)).collect();
    !met.contains(&false)
}
