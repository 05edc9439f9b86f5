//! Makes and edits keys with gpg.

use crate::kit::{Desk, text};

/// An option of gpg that sets its clock to before the deposit's day.
pub const BEFORE: &str = "--faked-system-time 20260101T000000!";

/// Makes a signing key on 2026-01-01, exports it to `NAME.pub`, and gives its fingerprint.
pub fn generate(desk: &Desk, name: &str, algorithm: &str, expiry: &str) -> String {
    let status = format!(
        "{BEFORE} --status-fd 1 --quick-gen-key {name}@test.example {algorithm} sign {expiry}"
    );
    let status = text(&desk.gpg(&status));
    let created = status
        .lines()
        .find_map(|line| line.strip_prefix("[GNUPG:] KEY_CREATED P "))
        .unwrap();
    desk.gpg(&format!("-o {name}.pub --export {created}"));
    created.to_owned()
}

/// Makes a key with an encryption subkey, exports it to `NAME.sec`, and gives its fingerprint.
pub fn generate_recipient(desk: &Desk, name: &str, algorithm: &str) -> String {
    let key = generate(desk, name, "nistp256", "never");
    desk.gpg(&format!("--quick-add-key {key} {algorithm} encr never"));
    desk.gpg(&format!("-o {name}.sec --export-secret-keys {key}"));
    key
}

/// Answers gpg's key editor on a day of January 2026.
pub fn edit_key(desk: &Desk, key: &str, day: u8, answers: &str) {
    desk.write("answers", answers);
    desk.gpg(&format!(
        "--faked-system-time 202601{day:02}T000000! --command-file answers --edit-key {key}"
    ));
}
