//! The `rdecheck` command.

fn main() -> std::process::ExitCode {
    rdecheck::cli::main()
}
