//! Makes the benchmark's deposits with tar and gpg, once. They stay in the work folder.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::registry::{Registry, day};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
pub const GPG: &str = "gpg --batch --quiet --yes --trust-model always --rfc4880";
/// Beside a deposit, this file holds the size of its content.
const SIZE_FILE: &str = "size";

pub struct Inputs {
    pub folder: PathBuf,
}

#[derive(Clone, Copy)]
pub enum Cipher {
    Aes256,
    TripleDes,
    Cast5,
}

impl Cipher {
    /// As gpg calls it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Aes256 => "AES256",
            Self::TripleDes => "3DES",
            Self::Cast5 => "CAST5",
        }
    }
}

impl Inputs {
    pub fn new() -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("bench");
        fs::create_dir_all(folder.join("gnupg")).expect("the work folder can be made");
        let inputs = Self { folder };
        inputs.run(&format!(
            "chmod 700 gnupg && gpg --batch --quiet --import '{ROOT}'/keys/demo-*.secret.asc"
        ));
        let driver = schema_of_all_imports();
        fs::write(inputs.folder.join("all.xsd"), driver).expect("the work folder can be written");
        inputs
    }

    /// A shell in the work folder, whose gpg has the demo keys.
    pub fn shell(&self, script: &str) -> Command {
        let mut command = Command::new("bash");
        command
            .args(["-o", "pipefail", "-c", script])
            .current_dir(&self.folder)
            .env("GNUPGHOME", self.folder.join("gnupg"));
        command
    }

    pub fn run(&self, script: &str) {
        assert!(
            self.shell(script)
                .status()
                .is_ok_and(|status| status.success()),
            "failed: {script}"
        );
    }

    /// The folder with the schema of the benchmark's extension.
    pub fn schemas(&self) -> String {
        format!("'{ROOT}/benches/speed'")
    }

    /// A registry's full deposit as a plain file. Gives the file's name.
    pub fn plain(&self, name: &str, registry: &Registry<'_>) -> String {
        let file = format!("{name}.xml");
        if !self.folder.join(&file).exists() {
            let draft = self.folder.join("draft.xml");
            registry
                .write_full(&draft)
                .expect("the work folder can be written");
            self.run(&format!("mv draft.xml {file}"));
        }
        file
    }

    /// A registry's full deposit, signed and encrypted. Gives its folder's name.
    pub fn sealed(&self, folder: &str, registry: &Registry<'_>, cipher: Cipher) -> String {
        let stem = format!("{}_{}_full_S1_R0", registry.tld, day(0));
        self.seal(folder, &stem, cipher, |path| registry.write_full(path));
        folder.to_owned()
    }

    /// The differential deposits of the days after the full one. Gives their folder's name.
    pub fn differentials(&self, registry: &Registry<'_>, days: u64) -> String {
        let folder = "differentials";
        for number in 1..=days {
            let stem = format!("{}_{}_diff_S1_R0", registry.tld, day(number));
            self.seal(folder, &stem, Cipher::Aes256, |path| {
                registry.write_differential(path, number)
            });
        }
        folder.to_owned()
    }

    /// A folder of small deposits, each of another TLD.
    pub fn many(&self, folder: &str, deposits: u64, domains: u64) -> String {
        for tld in (0..deposits).map(|number| format!("tld{number}")) {
            let registry = Registry::new(&tld, domains);
            self.sealed(&format!("{folder}/{tld}"), &registry, Cipher::Aes256);
        }
        folder.to_owned()
    }

    /// The bytes of XML and CSV in a sealed deposit.
    pub fn plain_size(&self, folder: &str) -> f64 {
        let size = fs::read_to_string(self.folder.join(folder).join(SIZE_FILE));
        let size = size.expect("the deposit has been made");
        size.trim().parse().expect("wc gives a number")
    }

    /// Makes a signed and encrypted deposit of what `write` writes, unless it is there already.
    fn seal(
        &self,
        folder: &str,
        stem: &str,
        cipher: Cipher,
        write: impl FnOnce(&Path) -> io::Result<()>,
    ) {
        let signature = format!("{folder}/{stem}.sig");
        if self.folder.join(&signature).exists() {
            return;
        }
        self.run(&format!("rm -rf plain && mkdir -p plain {folder}"));
        write(&self.folder.join(format!("plain/{stem}.xml")))
            .expect("the work folder can be written");
        let ryde = format!("{folder}/{stem}.ryde");
        let measure = format!("cat plain/* | wc -c >{folder}/{SIZE_FILE}");
        let tar = "(cd plain && shopt -s nullglob && tar -cf - *.xml *.csv)";
        let encrypt = format!(
            "{GPG} --compress-algo ZIP --cipher-algo {} --set-filename {stem}.tar \
            -r agent@demo.example -o {ryde} -e",
            cipher.name()
        );
        let sign =
            format!("{GPG} --digest-algo SHA256 -u registry@demo.example -o {signature} -b {ryde}");
        self.run(&format!(
            "{measure} && {tar} | {encrypt} && {sign} && rm -r plain"
        ));
    }
}

impl Drop for Inputs {
    fn drop(&mut self) {
        let _ = self.shell("gpgconf --kill all").status();
    }
}

/// A schema for xmllint that imports every bundled one.
fn schema_of_all_imports() -> String {
    let mut imports = String::new();
    let files = fs::read_dir(format!("{ROOT}/schemas")).expect("the schemas are there");
    for file in files.flatten() {
        let path = file.path();
        if let Some(namespace) = target_namespace(&path) {
            let location = path.display();
            imports +=
                &format!("<import namespace=\"{namespace}\" schemaLocation=\"{location}\"/>");
        }
    }
    format!("<schema xmlns=\"http://www.w3.org/2001/XMLSchema\">{imports}</schema>")
}

fn target_namespace(schema: &Path) -> Option<String> {
    if schema.extension()? != "xsd" {
        return None;
    }
    let text = fs::read_to_string(schema).ok()?;
    let (_, rest) = text.split_once("targetNamespace=\"")?;
    let (namespace, _) = rest.split_once('"')?;
    Some(namespace.to_owned())
}
