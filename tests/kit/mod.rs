//! Builds deposits with gpg and tar, runs the binary, and compares its report with what is expected.
//!
//! Arguments are given as one string and split at white space. Paths are relative to the desk.

use std::cell::Cell;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

/// A sound full deposit, and the stem of its files.
pub const XML: &str = include_str!("../../testdata/example.xml");
pub const NAME: &str = "example_2026-01-04_full_S1_R0";
pub const RYDE: &str = "out/example_2026-01-04_full_S1_R0.ryde";
pub const SIG: &str = "out/example_2026-01-04_full_S1_R0.sig";

/// Options of rdecheck: the demo keys.
pub const PUBLIC: &str = "--public-key keys/demo-registry.public.asc";
pub const SECRET: &str = "--secret-key keys/demo-agent.secret.asc";
/// Options of gpg: the demo keys.
pub const TO_AGENT: &str = "-r agent@demo.example";
pub const BY_REGISTRY: &str = "-u registry@demo.example";

/// An exit code, and the status of each case in order.
pub type Ending = (i32, &'static str);
pub const PASSES: Ending = (0, "pass pass pass pass");
pub const UNOPENED: Ending = (3, "pass skip skip skip");
pub const NAME_FAILS: Ending = (1, "fail blocked blocked blocked");
pub const VERIFY_FAILS: Ending = (1, "pass fail blocked blocked");
pub const PLAIN_PASSES: Ending = (0, "skip skip pass pass");
pub const PLAIN_FAILS: Ending = (1, "skip skip pass fail");

/// `xml` with the first `old` replaced, which must be there.
#[track_caller]
pub fn edit(xml: &str, old: &str, new: &str) -> String {
    assert!(xml.contains(old), "no {old} to replace");
    xml.replacen(old, new, 1)
}

/// The line on which `text` first stands.
#[track_caller]
pub fn line_of(xml: &str, text: &str) -> u64 {
    1 + xml[..xml.find(text).expect("the text is there")]
        .matches('\n')
        .count() as u64
}

/// A temporary folder with the demo keys in `keys/`, sealed files in `out/`, and its own GnuPG home.
pub struct Desk {
    root: tempfile::TempDir,
    gpg_started: Cell<bool>,
}

impl Desk {
    pub fn new() -> Self {
        let desk = Self {
            root: tempfile::tempdir().unwrap(),
            gpg_started: Cell::new(false),
        };
        for key in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("keys")).unwrap() {
            let key = key.unwrap();
            desk.write(
                &format!("keys/{}", key.file_name().display()),
                fs::read(key.path()).unwrap(),
            );
        }
        fs::create_dir(desk.path("out")).unwrap();
        desk
    }

    /// A desk with the sound deposit in `RYDE` and `SIG`, and its `.xml` and `.tar` at the top.
    pub fn sealed() -> Self {
        let desk = Self::new();
        desk.seal(NAME, XML);
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root.path().join(name)
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// Writes a file, and makes its folder.
    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn rename(&self, from: &str, to: &str) {
        fs::rename(self.path(from), self.path(to)).unwrap();
    }

    pub fn remove(&self, name: &str) {
        fs::remove_file(self.path(name)).unwrap();
    }

    /// A program that runs in the desk, untouched by the caller's keys and colour settings.
    pub fn command(&self, program: &str, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command
            .args(arguments.split_whitespace())
            .current_dir(self.root.path());
        command
            .env("GNUPGHOME", self.path("gnupg"))
            .env("COPYFILE_DISABLE", "1");
        command
            .env_remove("RDECHECK_PASSPHRASE")
            .env_remove("CLICOLOR_FORCE");
        command
    }

    /// Runs a tool that must be installed and must succeed, for its standard output.
    #[track_caller]
    pub fn tool(&self, program: &str, arguments: &str) -> Vec<u8> {
        let output = self.command(program, arguments).output();
        let output = output.unwrap_or_else(|error| panic!("the tests need {program}: {error}"));
        assert!(
            output.status.success(),
            "{program} {arguments}: {}",
            text(&output.stderr)
        );
        output.stdout
    }

    /// Runs gpg, which holds the demo keys. Its clock stands at 2026-01-04 unless `arguments` set it.
    #[track_caller]
    pub fn gpg(&self, arguments: &str) -> Vec<u8> {
        if !self.gpg_started.replace(true) {
            self.write(
                "gnupg/gpg-agent.conf",
                "s2k-count 65536\ndisable-scdaemon\n",
            );
            self.gpg("--import keys/demo-registry.secret.asc keys/demo-agent.public.asc");
        }
        let always = "--batch --yes --no-tty --trust-model always --pinentry-mode loopback --passphrase= \
                      --disable-dirmngr --faked-system-time 20260104T000000!";
        self.tool("gpg", &format!("{always} {arguments}"))
    }

    /// Writes `STEM.xml`, and archives it as `STEM.tar`.
    pub fn tar(&self, stem: &str, xml: &str) {
        self.write(&format!("{stem}.xml"), xml);
        self.tool("tar", &format!("-cf {stem}.tar {stem}.xml"));
    }

    /// Signs `out/STEM.ryde`. `options` name the signer.
    pub fn sign(&self, stem: &str, options: &str) {
        self.gpg(&format!(
            "{options} -o out/{stem}.sig --detach-sign out/{stem}.ryde"
        ));
    }

    /// Encrypts `STEM.tar` to `out/STEM.ryde`, which the registry signs. `options` name the recipient.
    pub fn encrypt(&self, stem: &str, options: &str) {
        self.gpg(&format!(
            "{options} -o out/{stem}.ryde --encrypt {stem}.tar"
        ));
        self.sign(stem, BY_REGISTRY);
    }

    /// Archives, encrypts and signs with the demo keys.
    pub fn seal(&self, stem: &str, xml: &str) {
        self.tar(stem, xml);
        self.encrypt(stem, TO_AGENT);
    }

    /// Puts `bytes` in `RYDE`, with a good signature.
    pub fn deliver(&self, bytes: impl AsRef<[u8]>) {
        self.write(RYDE, bytes);
        self.sign(NAME, BY_REGISTRY);
    }

    /// The binary under test.
    pub fn rdecheck(&self, arguments: &str) -> Command {
        self.command(env!("CARGO_BIN_EXE_rdecheck"), arguments)
    }

    /// Validates by the `pdt` suite, as of the deposit's day.
    pub fn validate(&self, arguments: &str) -> Outcome {
        let always = "validate --suite pdt --format json --as-of 2026-01-04";
        Outcome::of(&mut self.rdecheck(&format!("{always} {arguments}")))
    }

    /// Validates `out/` as the agent does, with the TLD and both demo keys.
    pub fn check(&self, more: &str) -> Outcome {
        self.validate(&format!("out --tld example {PUBLIC} {SECRET} {more}"))
    }

    /// Validates `xml` as the plain file `NAME.xml`.
    pub fn check_xml(&self, xml: impl AsRef<[u8]>, more: &str) -> Outcome {
        self.write(&format!("{NAME}.xml"), xml);
        self.validate(&format!("{NAME}.xml {more}"))
    }
}

impl Drop for Desk {
    fn drop(&mut self) {
        if self.gpg_started.get() {
            let _ = self.command("gpgconf", "--kill gpg-agent").output();
        }
    }
}

/// What a run of the binary left behind.
pub struct Outcome {
    pub exit: i32,
    pub stdout: String,
    pub stderr: String,
    /// The report, or null if the output is not JSON.
    pub json: Value,
}

impl Outcome {
    pub fn of(command: &mut Command) -> Self {
        let Output {
            status,
            stdout,
            stderr,
        } = command.output().unwrap();
        let (exit, json) = (
            status.code().expect("no signal"),
            serde_json::from_slice(&stdout),
        );
        Self {
            exit,
            stdout: text(&stdout),
            stderr: text(&stderr),
            json: json.unwrap_or_default(),
        }
    }

    /// The cases of all runs.
    pub fn cases(&self) -> impl Iterator<Item = &Value> {
        items(&self.json["runs"]).flat_map(|run| items(&run["cases"]))
    }

    /// One field of every case, joined by spaces.
    pub fn each_case(&self, field: &str) -> String {
        self.cases()
            .filter_map(|case| case[field].as_str())
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// The errors and warnings.
    pub fn faults(&self) -> Vec<&Value> {
        self.findings()
            .filter(|finding| finding["severity"] != "note")
            .collect()
    }

    /// Asserts the ending, and exactly these errors and warnings in this order. Since rules share
    /// codes, each is written `CODE: words of its message`, or `CODE` alone.
    #[track_caller]
    pub fn is(&self, ending: Ending, faults: &[&str]) -> &Self {
        let found = self.faults();
        let same = found.len() == faults.len() && found.iter().zip(faults).all(|(a, b)| fits(a, b));
        let (exit, statuses) = (self.exit, self.each_case("status"));
        let found: Vec<String> = found
            .iter()
            .map(|f| format!("{}: {}", f["code"], f["message"]))
            .collect();
        assert!(
            same && (exit, &*statuses) == ending,
            "expected {ending:?} {faults:?}\n   found ({exit}, {statuses:?}) [{}]\n{} {}",
            found.join(", "),
            self.each_case("reason"),
            self.stderr,
        );
        self
    }

    /// Asserts a note, written as for `is`.
    #[track_caller]
    pub fn notes(&self, note: &str) -> &Self {
        let found = self
            .findings()
            .any(|finding| finding["severity"] == "note" && fits(finding, note));
        assert!(found, "no note {note} in {}", self.stdout);
        self
    }

    /// Asserts that a case did not run, for a reason with these words.
    #[track_caller]
    pub fn because(&self, words: &str) -> &Self {
        assert!(
            self.each_case("reason").contains(words),
            "no reason {words} in {}",
            self.stdout
        );
        self
    }

    /// Asserts that the tool could not run, gave no report, and said these words.
    #[track_caller]
    pub fn refuses(&self, words: &str) {
        assert_eq!((self.exit, &*self.stdout), (2, ""), "{}", self.stderr);
        assert!(self.stderr.contains(words), "no {words} in {}", self.stderr);
    }

    fn findings(&self) -> impl Iterator<Item = &Value> {
        self.cases().flat_map(|case| items(&case["findings"]))
    }
}

fn fits(finding: &Value, expected: &str) -> bool {
    let (code, words) = expected.split_once(": ").unwrap_or((expected, ""));
    finding["code"] == code
        && finding["message"]
            .as_str()
            .is_some_and(|message| message.contains(words))
}

fn items(array: &Value) -> impl Iterator<Item = &Value> {
    array.as_array().into_iter().flatten()
}

pub fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}
