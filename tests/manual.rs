//! The manual's examples give the output that it shows, and its links lead somewhere.
//!
//! An example is a `console` block. A line that starts with `$ ` is a command, and the lines below it
//! are its output. A line with only `…` stands for any number of lines that are left out.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const FENCE: &str = "```";
const OMISSION: &str = "…\n";

/// The pages that are only for look-up. Every other page is a guide, and must start with an example.
const REFERENCE_PAGES: &[&str] = &[
    "CHANGELOG.md",
    "CONTRIBUTING.md",
    "SECURITY.md",
    "architecture.md",
    "epp-readings.md",
    "glossary.md",
    "limits.md",
    "performance.md",
    "reference.md",
    "rst2-readings.md",
    "rules.md",
    "script-format.md",
];

#[test]
fn every_guide_starts_with_an_example() {
    for page in pages().iter().filter(|page| page.is_guide()) {
        let (introduction, _) = page.text.split_once("\n## ").expect("a guide has sections");
        assert!(
            !examples(introduction).is_empty(),
            "{} has no console block before its first section",
            page.name()
        );
    }
}

#[test]
fn every_example_shows_real_output() {
    for page in pages() {
        // The examples of a page share a folder, since one may read what another has written.
        let folder = tempfile::tempdir().unwrap();
        for name in ["keys", "testdata"] {
            std::os::unix::fs::symlink(Path::new(ROOT).join(name), folder.path().join(name))
                .unwrap();
        }
        for example in examples(&page.text) {
            let output = run(&example.command, folder.path());
            assert!(
                is_shown_by(&output, &example.output),
                "{}: {}\nThe page shows:\n{}\nThe output is:\n{output}",
                page.name(),
                example.command,
                example.output
            );
        }
    }
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    for page in pages() {
        for link in page.links() {
            let (file, anchor) = link.split_once('#').unwrap_or((&link, ""));
            let target = match file {
                "" => page.path.clone(),
                _ => page.path.with_file_name(file),
            };
            assert!(target.exists(), "{} links to {link}", page.name());
            assert!(
                anchor.is_empty() || Page::read(target).has_anchor(anchor),
                "{} links to {link}, which is no heading",
                page.name()
            );
        }
    }
}

#[test]
fn only_an_omission_lets_a_page_leave_lines_out() {
    let output = "one\ntwo\nthree\n";
    for shown in [output, "…\nthree\n", "one\n…\n", "…\ntwo\n…\nthree\n"] {
        assert!(is_shown_by(output, shown), "{shown}");
    }
    for shown in ["", "one\n", "three\n", "…\nwo\n…\n", "…\ntwo\n…\none\n…\n"] {
        assert!(!is_shown_by(output, shown), "{shown}");
    }
}

struct Page {
    path: PathBuf,
    text: String,
}

/// The Markdown files at the top and in `docs/`.
fn pages() -> Vec<Page> {
    ["", "docs"]
        .into_iter()
        .flat_map(|folder| fs::read_dir(Path::new(ROOT).join(folder)).unwrap())
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .map(Page::read)
        .collect()
}

impl Page {
    fn read(path: PathBuf) -> Self {
        let text = fs::read_to_string(&path).unwrap();
        Self { path, text }
    }

    fn name(&self) -> &str {
        self.path.file_name().unwrap().to_str().unwrap()
    }

    fn is_guide(&self) -> bool {
        !REFERENCE_PAGES.contains(&self.name())
    }

    /// The text outside the blocks of code.
    fn prose(&self) -> String {
        self.text.split(FENCE).step_by(2).collect()
    }

    fn links(&self) -> Vec<String> {
        self.prose()
            .split("](")
            .skip(1)
            .map(|rest| rest.split_once(')').unwrap().0.to_owned())
            .collect()
    }

    fn has_anchor(&self, anchor: &str) -> bool {
        self.prose()
            .lines()
            .filter(|line| line.starts_with('#'))
            .any(|heading| anchor_of(heading) == anchor)
    }
}

/// Markdown viewers write a heading in lower case, with hyphens for spaces and without punctuation.
fn anchor_of(heading: &str) -> String {
    let title = heading.trim_start_matches('#').trim();
    let mut anchor = title.to_lowercase().replace(' ', "-");
    anchor.retain(|character| character.is_alphanumeric() || "-_".contains(character));
    anchor
}

struct Example {
    command: String,
    output: String,
}

fn examples(text: &str) -> Vec<Example> {
    let text = text.replace("\\\n", "");
    text.split(FENCE)
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.strip_prefix("console"))
        .flat_map(|block| {
            let block = block.trim_end();
            block.split("\n$ ").skip(1)
        })
        .map(|lines| {
            let mut lines = lines.lines();
            Example {
                command: lines.next().unwrap().to_owned(),
                output: lines.map(|line| format!("{line}\n")).collect(),
            }
        })
        .collect()
}

/// What a terminal would show of a shell command: standard output and standard error together.
fn run(command: &str, folder: &Path) -> String {
    let binaries = Path::new(env!("CARGO_BIN_EXE_rdecheck")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let output = Command::new("sh")
        .args(["-c", &format!("exec 2>&1; {command}")])
        .current_dir(folder)
        .env("PATH", path)
        .env_remove("CLICOLOR_FORCE")
        .env_remove("COLUMNS")
        .env_remove("RDECHECK_PASSPHRASE")
        .output()
        .unwrap();
    String::from_utf8(output.stdout).unwrap()
}

/// Whether `output` is `shown`, with any whole lines in place of each omission.
fn is_shown_by(output: &str, shown: &str) -> bool {
    let passages: Vec<String> = shown.split(OMISSION).map(regex::escape).collect();
    let pattern = format!("^{}$", passages.join("(?:.*\n)*"));
    regex::Regex::new(&pattern).unwrap().is_match(output)
}
