//! The commands in the agents' manual work, morning after morning.

use std::os::unix::fs::PermissionsExt;

use super::*;

const MANUAL: &str = include_str!("../../../docs/agents.md");
/// The manual's folder, for which the desk stands.
const HOME: &str = "/srv/escrow";

/// The manual's first block of code in a language.
fn block(language: &str) -> &'static str {
    let (_, rest) = MANUAL.split_once(&format!("```{language}\n")).unwrap();
    rest.split_once("```").unwrap().0
}

/// What cron hands to the shell: the line after its five times, up to a `%` without a backslash.
fn cron_command() -> String {
    let command = block("crontab").splitn(6, ' ').last().unwrap();
    assert_eq!(command.lines().count(), 1);
    assert!(!command.replace("\\%", "").contains('%'));
    command.replace("\\%", "%")
}

fn install(desk: &Desk, name: &str, script: &str) {
    let file = format!("bin/{name}");
    desk.write(&file, format!("#!/bin/sh\n{script}\n"));
    fs::set_permissions(desk.path(&file), fs::Permissions::from_mode(0o755)).unwrap();
}

fn agents_desk() -> Desk {
    let desk = Desk::new();
    desk.write("tlds.toml", block("toml"));
    for key in ["example", "deti-2025", "deti-2026"] {
        let registry = desk.read("keys/demo-registry.public.asc");
        desk.write(&format!("keys/{key}.asc"), registry);
    }
    desk.write("agent-secret.asc", desk.read("keys/demo-agent.secret.asc"));
    desk.write("agent.asc", desk.read("keys/demo-agent.public.asc"));
    let profile = include_str!("../../../testdata/released/0.1.0/profile/extension.xsd");
    desk.write("profiles/deti/extension.xsd", profile);
    fs::create_dir(desk.path("reports")).unwrap();
    std::os::unix::fs::symlink("out", desk.path("archive")).unwrap();
    let binary = env!("CARGO_BIN_EXE_rdecheck");
    install(
        &desk,
        "rdecheck",
        &format!(r#"exec '{binary}' "$@" --as-of "$TODAY""#),
    );
    install(
        &desk,
        "send-to-icann",
        r#"test -s "$1" && basename "$1" .notification.xml"#,
    );
    desk
}

fn shell(desk: &Desk, today: u32, script: &str) -> String {
    let home = desk.path("").display().to_string();
    let path = format!("{home}/bin:{}", std::env::var("PATH").unwrap());
    let mut command = desk.command("sh", "-c");
    command.arg(script.replace(HOME, &home));
    command.env("PATH", path);
    command.env("TODAY", format!("2026-01-{today:02}"));
    let outcome = Outcome::of(&mut command);
    assert_eq!(outcome.stderr, "");
    outcome.stdout
}

#[test]
fn the_cron_line_and_the_script_send_each_notification_once() {
    let desk = agents_desk();
    fulls(&desk, [4]);
    diffs(&desk, [5]);
    let_settle(&desk);
    let tuesday = shell(&desk, 6, &cron_command());
    assert!(
        tuesday.ends_with("PASS  2 deposits: 2 passed\n"),
        "{tuesday}"
    );
    assert_eq!(
        shell(&desk, 6, block("sh")),
        "example_2026-01-04_full_R0\nexample_2026-01-05_diff_R0\n"
    );

    let wednesday = shell(&desk, 7, &cron_command());
    assert!(
        wednesday.ends_with("FAIL  2 deposits: 2 passed; 1 missing day\n"),
        "{wednesday}"
    );
    // The TLD file's second TLD has sent nothing, and still has its line.
    assert!(wednesday.contains("\nxn--d1acj3b "), "{wednesday}");
    assert_eq!(shell(&desk, 7, block("sh")), "example_2026-01-06_missing\n");
    assert_eq!(shell(&desk, 7, block("sh")), "");

    let reports = listing(&desk, "reports");
    let kept = text(&desk.read(&format!("reports/{}", reports.last().unwrap())));
    assert!(without_time(&kept).ends_with(&wednesday));
}
