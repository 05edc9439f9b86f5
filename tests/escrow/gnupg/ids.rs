//! How a key in GnuPG is named, on the command line, in the file of TLDs and in the library.

use rdecheck::escrow::{self, Options};

use super::*;
use crate::support::keys::generate;
use crate::support::packing::pack;

#[test]
fn a_key_is_named_as_gpg_prints_it() {
    let desk = desk_with_secrets();
    let [primary, subkey] = &fingerprints(&desk, "agent@demo.example")[..] else {
        panic!("the demo key has one subkey");
    };
    let groups: Vec<String> = primary.as_bytes().chunks(4).map(text).collect();
    for id in [
        primary.clone(),
        subkey.to_lowercase(),
        format!("0x{primary}"),
        format!("{}  {}", groups[..5].join(" "), groups[5..].join(" ")),
        primary[24..].to_owned(),
        format!("0x{}", &subkey[24..]),
        "Agent@Demo.Example".to_owned(),
        "<agent@demo.example>".to_owned(),
    ] {
        let mut command = desk.rdecheck(&format!(
            "validate out --suite pdt --format json --as-of 2026-01-04 {PUBLIC_IN_GNUPG}"
        ));
        command.args(["--secret-key", &format!("gnupg:{id}")]);
        Outcome::of(&mut command).is(PASSES, &[]);
    }
}

#[test]
fn an_id_must_name_one_key_whole() {
    let desk = Desk::sealed();
    let with = |id: &str| desk.validate(&format!("out --public-key gnupg:{id}"));
    for id in ["gistry@demo.example", "registry@demo", "0123456789ABCDEF"] {
        with(id).refuses(&format!("gnupg:{id}: there is no such key in"));
    }
    let first = &fingerprints(&desk, "registry@demo.example")[0];
    for id in ["", "registry", "--version", &first[32..]] {
        with(id).refuses("not a fingerprint, a long key id or an e-mail address");
    }
    let second = generate(&desk, "second", "nistp256", "never");
    desk.gpg(&format!("--quick-add-uid {second} registry@demo.example"));
    let ambiguous = with("registry@demo.example");
    for words in ["matches 2 keys", first, &second] {
        ambiguous.refuses(words);
    }
}

#[test]
fn a_public_key_is_no_secret_key() {
    let desk = Desk::sealed();
    let words = "gnupg:agent@demo.example: GnuPG has only the public key";
    desk.validate(&format!("out {SECRET_IN_GNUPG}"))
        .refuses(words);
    let keys = "--agent-key gnupg:agent@demo.example --signing-key gnupg:agent@demo.example";
    pack(&desk, XML, keys).refuses(words);
}

#[test]
fn the_file_of_tlds_takes_ids_beside_paths() {
    let desk = desk_with_secrets();
    desk.rename("keys/demo-agent.public.asc", "gnupg:x");
    desk.validate(&format!("out {PUBLIC} {SECRET} --agent-key ./gnupg:x"))
        .is(PASSES, &[]);
    desk.write("etc/gnupg:y", desk.read("gnupg:x"));
    desk.write(
        "etc/tlds.toml",
        r#"[tld.example]
        public-key = "gnupg:registry@demo.example"
        secret-key = "gnupg:agent@demo.example"
        agent-key = ["./gnupg:y", "gnupg:agent@demo.example"]"#,
    );
    let batch = "batch out --suite pdt --format json --as-of 2026-01-04 --config etc/tlds.toml";
    Outcome::of(&mut desk.rdecheck(batch)).is(PASSES, &[]);

    desk.write(
        "etc/tlds.toml",
        "[tld.example]\nsecret-key = 'gnupg:absent@demo.example'",
    );
    let unknown = Outcome::of(&mut desk.rdecheck(batch));
    unknown.refuses("tlds.toml:2:");
    unknown.refuses("tld.example.secret-key cannot be used: gnupg:absent@demo.example");
}

#[test]
fn the_library_reads_the_prefix_too() {
    let mut options = Options::default();
    options.secret_keys = vec!["gnupg:nobody".into()];
    let error = escrow::validate(&["testdata/example.xml"], &options).unwrap_err();
    assert!(
        error
            .to_string()
            .starts_with("gnupg:nobody: this is not a fingerprint")
    );
}
