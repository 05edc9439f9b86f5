//! The fuzz target for scripts and for the older suites' configurations.

use super::Icann;
use super::script::Script;
use crate::Error;
use crate::epp::config::{self, RunOptions};
use crate::epp::plan::runner::dry_run;
use crate::support::settings::Settings;

/// Takes a script, or a configuration in TOML or in ICANN's XML. A first line `# ID` chooses one
/// case, so that a small configuration can be complete. Nothing may panic.
pub fn configuration(bytes: &[u8]) {
    let _ = plan_and_print(bytes);
}

/// This does what `Suite::plan` does, but does not declare every suite's keys, which is slow.
fn plan_and_print(bytes: &[u8]) -> Result<(), Error> {
    let text = String::from_utf8_lossy(bytes);
    let case = text.lines().next().and_then(|line| line.strip_prefix("# "));
    let options = RunOptions {
        cases: Vec::from_iter(case.map(str::to_owned)),
        is_dry: true,
        ..RunOptions::default()
    };
    let mut settings = Settings::empty();
    let plan = if bytes.starts_with(b"format") {
        Script::parse(&text)?.plan(&mut settings, &options)?
    } else {
        let file = tempfile::NamedTempFile::new().expect("there is a temporary folder");
        std::fs::write(&file, bytes).expect("it can be written");
        settings = config::load(&[file.path().to_owned()], &[], |_| "Epp")?;
        Icann::Pdt.plan(&mut settings, &options)?
    };
    settings.finish()?;
    dry_run(&plan);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::plan_and_print;

    #[test]
    fn a_script_and_a_configuration_among_the_seeds_are_accepted() {
        plan_and_print(include_bytes!(
            "../../../fuzz/seeds/configuration/script.toml"
        ))
        .unwrap();
        plan_and_print(include_bytes!(
            "../../../fuzz/seeds/configuration/DomCreate03.toml"
        ))
        .unwrap();
    }
}
