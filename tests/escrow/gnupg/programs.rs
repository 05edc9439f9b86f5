//! What GnuPG's programs are given, and what their absence or their configuration does.

use super::*;
use crate::support::packing::pack;

fn validate() -> String {
    format!("validate out --as-of 2026-01-04 {PUBLIC_IN_GNUPG} {SECRET_IN_GNUPG}")
}

/// Puts a script in front of a program, and returns the PATH on which it is found first.
fn wrap(desk: &Desk, program: &str, first: &str) -> String {
    let body = format!("{first}\nPATH=${{PATH#*:}} exec {program} \"$@\"");
    write_program(desk, &format!("bin/{program}"), &body);
    let path = std::env::var("PATH").unwrap();
    format!("{}:{path}", desk.path("bin").display())
}

#[test]
fn a_missing_gpg_or_agent_is_an_error() {
    let desk = desk_with_secrets();
    Outcome::of(desk.rdecheck(&validate()).env("PATH", desk.path("out")))
        .refuses("gpg is not on the PATH");
    restart_agent(&desk, "");
    let path = wrap(&desk, "gpgconf", r#"[ "$1" = --launch ] && exit 1"#);
    Outcome::of(desk.rdecheck(&validate()).env("PATH", path))
        .refuses("gpg-agent cannot be started");
    assert_eq!(Outcome::of(&mut desk.rdecheck(&validate())).exit, 0);
}

#[test]
fn gpg_only_exports_and_lists_and_no_log_has_the_session_key() {
    let desk = desk_with_secrets();
    let path = wrap(&desk, "gpg", r#"echo "$@" >> calls"#);
    let outcome = Outcome::of(desk.rdecheck(&validate()).arg("-vvv").env("PATH", path));
    assert_eq!(outcome.exit, 0, "{}", outcome.stderr);
    for call in text(&desk.read("calls")).lines() {
        assert!(call.contains("--export --") || call.contains("--list-keys"));
        assert!(call.contains("--no-options") && call.contains("--disable-dirmngr"));
    }
    assert!(
        !outcome
            .stderr
            .to_uppercase()
            .contains(&session_key(&desk).hex)
    );
}

#[test]
fn gpg_conf_changes_nothing() {
    let desk = desk_with_secrets();
    write_program(
        &desk,
        "dirmngr",
        &format!("touch '{}'", desk.path("asked").display()),
    );
    let options = format!(
        "armor\ntextmode\ndefault-key agent@demo.example\nencrypt-to registry@demo.example\n\
        digest-algo SHA1\npersonal-digest-preferences SHA1\noutput stolen\nno-such-option\n\
        auto-key-locate wkd,keyserver\nauto-key-retrieve\ndirmngr-program {}\n",
        desk.path("dirmngr").display()
    );
    desk.write("gnupg/gpg.conf", options);
    assert_eq!(
        pack(&desk, XML, &format!("{PACK_IN_GNUPG} --force")).exit,
        0
    );
    desk.validate(&format!("out {PUBLIC_IN_GNUPG} {SECRET_IN_GNUPG}"))
        .is(PASSES, &[]);
    desk.validate("out --public-key gnupg:absent@demo.example")
        .refuses("no such key");
    assert!(!desk.path("asked").exists());

    desk.remove("gnupg/gpg.conf");
    let signature = text(&desk.gpg(&format!("--list-packets {SIG}")));
    assert!(signature.contains("sigclass 0x00") && signature.contains("digest algo 8"));
    let message = text(&desk.gpg(&format!("--list-only --list-packets {RYDE}")));
    assert_eq!(message.matches(":pubkey enc packet:").count(), 1);
}
