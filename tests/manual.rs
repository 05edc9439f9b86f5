//! The README's examples give the output that it shows, and the manual's links lead somewhere.

use std::fs;
use std::path::Path;
use std::process::Command;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[test]
fn the_readme_shows_real_output() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["keys", "testdata"] {
        std::os::unix::fs::symlink(Path::new(ROOT).join(name), folder.path().join(name)).unwrap();
    }
    let readme = include_str!("../README.md").replace("\\\n", "");
    let mut examples = Vec::new();
    for rest in readme.split("```console").skip(1) {
        let (block, _) = rest.split_once("```").unwrap();
        examples.extend(block.split("\n$ rdecheck ").skip(1));
    }
    assert_eq!(examples.len(), 6);
    for example in examples {
        let (arguments, shown) = example.split_once('\n').unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_rdecheck"));
        let output = command
            .args(arguments.split_whitespace())
            .current_dir(&folder)
            .env_remove("CLICOLOR_FORCE")
            .env_remove("COLUMNS")
            .output()
            .unwrap();
        let output = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        for passage in shown.split("…\n") {
            assert!(
                output.contains(passage),
                "{arguments}: no {passage} in {output}"
            );
        }
    }
}

#[test]
fn every_link_leads_to_a_file() {
    let pages = fs::read_dir(Path::new(ROOT).join("docs"))
        .unwrap()
        .map(|page| page.unwrap().path())
        .filter(|page| page.extension().is_some_and(|extension| extension == "md"));
    for page in pages.chain(["README.md", "SECURITY.md"].map(|name| Path::new(ROOT).join(name))) {
        for link in fs::read_to_string(&page).unwrap().split("](").skip(1) {
            let file = link.split([')', '#']).next().unwrap();
            assert!(
                page.with_file_name(file).exists(),
                "{page:?} links to {file}"
            );
        }
    }
}
