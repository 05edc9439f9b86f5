//! The temporary folder in which a test builds its files and runs programs.

use std::cell::Cell;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::{BY_REGISTRY, NAME, Outcome, PUBLIC, RYDE, SECRET, TO_AGENT, XML, text};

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
            .env_remove("CLICOLOR_FORCE")
            .env_remove("COLUMNS");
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
