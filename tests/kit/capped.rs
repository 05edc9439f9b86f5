//! Runs the binary under the limits of the operating system, so that a runaway ends as a failure.

use std::process::Command;

use crate::kit::Desk;

/// The binary with 512 MiB of address space and a minute of CPU time, which no load on the
/// machine uses up.
pub fn capped(desk: &Desk, arguments: &str) -> Command {
    let mut command = after(desk, "ulimit -v 524288 && ulimit -t 60", arguments);
    // Threads and glibc's arenas take address space by the number of cores.
    command
        .env("MALLOC_ARENA_MAX", "1")
        .env("RAYON_NUM_THREADS", "2");
    command
}

/// The binary, in a shell that has run `prelude`.
pub fn after(desk: &Desk, prelude: &str, arguments: &str) -> Command {
    let mut command = desk.command("sh", "-c");
    command.arg(format!("ulimit -c 0 && {prelude} && exec \"$0\" \"$@\""));
    command
        .arg(env!("CARGO_BIN_EXE_rdecheck"))
        .args(arguments.split_whitespace());
    command
}
