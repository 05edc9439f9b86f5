//! Files that are given in the wrong place, and paths as people name them.

use crate::kit::*;
use crate::support::packing::pack;
use crate::support::utf16_le;

const AGENT: &str = "keys/demo-agent.public.asc";

/// Runs `batch` by the `pdt` suite, with a JSON report.
fn batch(desk: &Desk, arguments: &str) -> Outcome {
    Outcome::of(&mut desk.rdecheck(&format!(
        "batch --suite pdt --format json --as-of 2026-01-04 {arguments}"
    )))
}

#[test]
fn a_named_pipe_is_refused_with_the_way_to_pipe_a_deposit() {
    let desk = Desk::new();
    desk.tool("mkfifo", "pipe");
    desk.validate("pipe")
        .refuses("pipe: not a regular file; to check a plain deposit from a pipe");
}

#[test]
fn a_public_key_is_no_secret_one() {
    let desk = Desk::sealed();
    desk.write(
        "tlds.toml",
        format!("[tld.example]\nsecret-key = '{AGENT}'"),
    );
    batch(&desk, "out --config tlds.toml").refuses("this is a public key");
    batch(&desk, &format!("out --secret-key {AGENT}")).refuses("this is a public key");
    pack(
        &desk,
        XML,
        &format!("--agent-key {AGENT} --signing-key keys/demo-registry.public.asc"),
    )
    .refuses("this is a public key");
}

#[test]
fn a_key_is_no_deposit() {
    let desk = Desk::new();
    desk.write("binary.gpg", desk.gpg("--export registry@demo.example"));
    for key in [AGENT, "keys/demo-agent.secret.asc", "binary.gpg"] {
        desk.validate(key).refuses("this is a key, not a deposit");
        batch(&desk, key).refuses("this is a key, not a deposit");
        let keys = format!("--agent-key {AGENT} --signing-key keys/demo-registry.secret.asc");
        Outcome::of(&mut desk.rdecheck(&format!("pack {key} --out out {keys}")))
            .refuses("this is a key, not a deposit");
    }
}

#[test]
fn a_registrars_deposit_fails_as_such_and_alone() {
    let desk = Desk::sealed();
    let files = [
        "full_1.csv.gz.gpg",
        "full_1.csv.gz.gpg.sig",
        "hdl_1.csv",
        "hash.txt",
    ]
    .map(|end| format!("other/1234_RDE_2026-01-04_{end}"));
    for file in &files {
        desk.write(file, desk.read(RYDE));
    }
    let faults = ["RDE_INVALID_FILENAME: a registrar's deposit"; 4];
    for path in files.iter().map(String::as_str).chain(["other"]) {
        assert_eq!(
            desk.validate(path).is(NAME_FAILS, &faults).json["runs"][0]["subject"],
            "1234_RDE_2026-01-04"
        );
    }
    batch(&desk, "other").is(NAME_FAILS, &faults);
    for file in &files {
        desk.rename(file, &file.replace("other", "out"));
    }
    batch(&desk, &format!("out {PUBLIC} {SECRET}")).is(
        (1, "fail blocked blocked blocked pass pass pass pass"),
        &faults,
    );
}

#[test]
fn paths_may_have_spaces_and_cyrillic() {
    let desk = Desk::new();
    let home = "мои файлы";
    let at = |name: &str| format!("{home}/{name}");
    desk.write(&at("вклад за день.xml"), XML);
    desk.rename("keys", &at("все ключи"));
    let key = |name: &str| at(&format!("все ключи/demo-{name}.asc"));
    let mut pack = desk.rdecheck("pack --as-of 2026-01-04");
    pack.args([
        &at("вклад за день.xml"),
        "--out",
        &at("к отправке"),
        "--report",
        &at("отчёт 1.xml"),
    ]);
    pack.args([
        "--agent-key",
        &key("agent.public"),
        "--signing-key",
        &key("registry.secret"),
    ]);
    assert_eq!(Outcome::of(&mut pack).exit, 0);

    let mut validate = desk.rdecheck("validate --as-of 2026-01-04");
    validate.args([
        &at("к отправке"),
        "--report",
        &at("отчёт 1.xml"),
        "--output",
        &at("итог 1.txt"),
    ]);
    validate.args([
        "--public-key",
        &key("registry.public"),
        "--secret-key",
        &key("agent.secret"),
    ]);
    assert_eq!(Outcome::of(&mut validate).exit, 0);
    assert!(!desk.read(&at("итог 1.txt")).is_empty());

    let tables = "\u{feff}[tld.example]\r\nPublic_Key = ' все ключи/demo-registry.public.asc '\r\n\
                  secret-key = ['все ключи/demo-agent.secret.asc']\r\n";
    desk.write(&at("мои зоны.toml"), utf16_le(tables));
    let mut batch = desk.rdecheck("batch --as-of 2026-01-04");
    assert_eq!(
        Outcome::of(batch.args([&at("к отправке"), "--config", &at("мои зоны.toml")])).exit,
        0
    );
}
