//! Makes the benchmark's deposits with tar and gpg, once. They stay in the work folder.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::registry::{DAY, Layout, Registry};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

pub struct Inputs {
    pub folder: PathBuf,
    /// A program that writes the reference deposit, in place of our own registry.
    pub generator: Option<String>,
}

impl Inputs {
    pub fn new() -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("bench");
        fs::create_dir_all(folder.join("gnupg")).expect("the work folder can be made");
        let inputs = Self {
            folder,
            generator: std::env::var("GENERATOR")
                .ok()
                .filter(|path| !path.is_empty()),
        };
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

    /// The deposit that the targets are stated for. Gives its folder's name.
    pub fn reference(&self, domains: u64) -> String {
        let Some(generator) = &self.generator else {
            return self.own("indented", domains, Layout::Indented);
        };
        let write = |path: &Path| {
            self.run(&format!(
                "python3 '{generator}' --domains {domains} --date {DAY} >'{}'",
                path.display()
            ))
        };
        self.seal(format!("reference-{domains}"), "example", write)
    }

    /// A deposit of our own registry. Gives its folder's name.
    pub fn own(&self, name: &str, domains: u64, layout: Layout) -> String {
        self.of_registry(
            format!("{name}-{domains}"),
            &Registry {
                tld: "example",
                domains,
            },
            layout,
        )
    }

    /// A folder of small deposits, each of another TLD.
    pub fn many(&self, folder: &str, deposits: u64, domains: u64) -> String {
        for tld in (0..deposits).map(|number| format!("tld{number}")) {
            self.of_registry(
                format!("{folder}/{tld}"),
                &Registry { tld: &tld, domains },
                Layout::Indented,
            );
        }
        folder.to_owned()
    }

    fn of_registry(&self, folder: String, registry: &Registry<'_>, layout: Layout) -> String {
        self.seal(folder, registry.tld, |path| {
            registry
                .write(path, layout)
                .expect("the work folder can be written")
        })
    }

    /// Makes a signed and encrypted deposit of what `write` writes, unless it is there already.
    fn seal(&self, folder: String, tld: &str, write: impl FnOnce(&Path)) -> String {
        let stem = format!("{tld}_{DAY}_full_S1_R0");
        if !self.folder.join(format!("{folder}/{stem}.sig")).exists() {
            self.run(&format!("rm -rf plain && mkdir -p plain {folder}"));
            write(&self.folder.join(format!("plain/{stem}.xml")));
            let gpg = "gpg --batch --quiet --yes --trust-model always";
            let ryde = format!("{folder}/{stem}.ryde");
            let encrypt = format!(
                "{gpg} --rfc4880 --compress-algo ZIP --set-filename {stem}.tar \
                -r agent@demo.example -o {ryde} -e"
            );
            let sign = format!(
                "{gpg} --digest-algo SHA256 -u registry@demo.example -o {folder}/{stem}.sig -b {ryde}"
            );
            let tar = "(cd plain && shopt -s nullglob && tar -cf - *.xml *.csv)";
            self.run(&format!("{tar} | {encrypt} && {sign} && rm -r plain"));
        }
        folder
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
