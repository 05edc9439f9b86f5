//! Protected keys in gpg-agent: given passphrases, prompts, and the lack of either.

use super::*;
use crate::support::keys::BEFORE;
use crate::support::packing::listing;

const LOCKED: &str = "gnupg:locked@test.example";
const BATCH: &str = "batch out --suite pdt --format json --as-of 2026-01-04 --jobs 3";

/// Three TLDs' deposits to a key with the passphrase `100%sure`. The prompt gives `answer`, and
/// adds a line to the file `prompts`.
fn locked_desk(answer: &str) -> Desk {
    let desk = Desk::new();
    desk.gpg(&format!(
        "{BEFORE} --passphrase 100%sure --quick-gen-key locked@test.example rsa2048 sign,encr never"
    ));
    for tld in ["example", "second", "third"] {
        let stem = NAME.replace("example", tld);
        let xml = edit(XML, "tld>example<", &format!("tld>{tld}<"));
        desk.tar(&stem, &xml);
        desk.encrypt(&stem, "-r locked@test.example");
    }
    desk.write("prompts", "");
    let prompts = desk.path("prompts");
    let pinentry = format!(
        "echo OK; while read -r command rest; do case $command in
            GETPIN) echo asked >> '{}'; sleep 0.2; printf '%s\\n' {answer};;
            *) echo OK;;
        esac; done",
        prompts.display()
    );
    write_program(&desk, "pinentry", &pinentry);
    let option = format!("pinentry-program {}", desk.path("pinentry").display());
    restart_agent(&desk, &option);
    desk
}

const ENTERS: &str = "'D 100%25sure' OK";
const CANCELS: &str = "'ERR 83886179 Operation cancelled'";

fn batch_arguments() -> String {
    format!("{BATCH} {PUBLIC} --secret-key {LOCKED} --notifications notices --agent-name Agent")
}

/// Runs the batch on a terminal. Both of its outputs come as the standard output.
fn batch_on_terminal(desk: &Desk) -> Outcome {
    let line = format!("'{}' {}", env!("CARGO_BIN_EXE_rdecheck"), batch_arguments());
    Outcome::of(desk.command("script", "-qec").args([&line, "/dev/null"]))
}

fn prompts(desk: &Desk) -> usize {
    text(&desk.read("prompts")).lines().count()
}

fn has_notices(desk: &Desk) -> bool {
    desk.path("notices").exists() && !listing(desk, "notices").is_empty()
}

#[test]
fn without_a_terminal_the_passphrase_must_be_given() {
    let desk = locked_desk(ENTERS);
    let batch = || desk.rdecheck(&batch_arguments());
    Outcome::of(&mut batch()).refuses("--passphrase-file");
    Outcome::of(batch().env("RDECHECK_PASSPHRASE", "guess")).refuses("the passphrase is wrong");
    assert!(!has_notices(&desk));

    let outcome = Outcome::of(batch().env("RDECHECK_PASSPHRASE", "100%sure"));
    assert_eq!(outcome.exit, 0, "{}{}", outcome.stdout, outcome.stderr);
    // The agent remembers it.
    assert_eq!(Outcome::of(&mut batch()).exit, 0);
    assert_eq!(prompts(&desk), 0);
}

#[test]
fn pack_takes_a_passphrase_file_and_leaves_nothing_after_a_wrong_one() {
    let desk = locked_desk(ENTERS);
    let pack = format!(
        "pack {NAME}.xml --out packed --as-of 2026-01-04 --agent-key {LOCKED} \
        --signing-key {LOCKED} --passphrase-file phrase"
    );
    desk.write("phrase", "guess\n");
    Outcome::of(&mut desk.rdecheck(&pack)).refuses("the passphrase is wrong");
    assert!(listing(&desk, "packed").is_empty());
    desk.write("phrase", "100%sure \r\n");
    assert_eq!(Outcome::of(&mut desk.rdecheck(&pack)).exit, 0);

    restart_agent(&desk, "no-allow-loopback-pinentry");
    Outcome::of(desk.rdecheck(&pack).arg("--force")).refuses("no-allow-loopback-pinentry");
}

#[test]
fn parallel_jobs_share_one_prompt() {
    let desk = locked_desk(ENTERS);
    let outcome = batch_on_terminal(&desk);
    assert_eq!(outcome.exit, 0, "{}", outcome.stdout);
    assert_eq!(prompts(&desk), 1);
}

#[test]
fn a_cancelled_prompt_ends_the_run() {
    let desk = locked_desk(CANCELS);
    let outcome = batch_on_terminal(&desk);
    assert_eq!(outcome.exit, 2, "{}", outcome.stdout);
    assert!(
        outcome.stdout.contains("was cancelled"),
        "{}",
        outcome.stdout
    );
    assert_eq!(prompts(&desk), 1);
    assert!(!has_notices(&desk));
}

#[test]
fn a_failed_signature_keeps_the_secret_key_unused() {
    let desk = locked_desk(ENTERS);
    // Any use of the locked key would end the run with exit code 2.
    let keys = format!("--public-key {LOCKED} --secret-key {LOCKED}");
    assert_eq!(
        Outcome::of(&mut desk.rdecheck(&format!("{BATCH} {keys}"))).exit,
        1
    );
    let forced = format!("{BATCH} {keys} --keep-going");
    Outcome::of(&mut desk.rdecheck(&forced)).refuses("the key is locked");
}

#[test]
fn a_locked_key_is_no_obstacle_where_another_opens_the_deposit() {
    let desk = locked_desk(ENTERS);
    desk.encrypt(NAME, "-R locked@test.example -R agent@demo.example");
    desk.validate(&format!("{RYDE} {PUBLIC} --secret-key {LOCKED} {SECRET}"))
        .is(PASSES, &[]);
}

#[test]
fn unpack_and_a_sealed_chain_end_with_the_error_of_the_agent() {
    let desk = locked_desk(ENTERS);
    let keys = format!("{PUBLIC} --secret-key {LOCKED}");
    let differential = edit(XML, r#"type="FULL""#, r#"type="DIFF" prevId="20260104001""#);
    let next_day = edit(
        &differential,
        "watermark>2026-01-04",
        "watermark>2026-01-05",
    );
    desk.write("next.xml", next_day);
    let pack =
        format!("pack next.xml --as-of 2026-01-05 --after {RYDE} --out o {PACK_IN_GNUPG} {keys}");
    Outcome::of(&mut desk.rdecheck(&pack)).refuses("the key is locked");

    let mut unpack = desk.rdecheck(&format!("unpack {RYDE} --out opened {keys}"));
    let member = format!("opened/{NAME}.xml");
    Outcome::of(&mut unpack).refuses("the key is locked");
    assert!(!desk.path(&member).exists());
    let outcome = Outcome::of(unpack.env("RDECHECK_PASSPHRASE", "100%sure"));
    assert_eq!(outcome.exit, 0, "{}", outcome.stderr);
    assert_eq!(text(&desk.read(&member)), XML);
}
