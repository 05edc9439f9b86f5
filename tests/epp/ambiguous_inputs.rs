//! Inputs and options that could be misread or passed over without a word.

use crate::kit::{Desk, text};
use crate::rig::run;

#[test]
fn a_float_is_a_time_but_no_text() {
    let desk = Desk::new();
    let dry_run = |suite: &str, inputs: &str| {
        desk.write("inputs.toml", inputs);
        run(
            &desk,
            &format!("--suite {suite} --config inputs.toml --dry-run"),
        )
    };
    for (suite, inputs) in [
        ("deti", "[Variables]\nc1-voice = +7.4951234560"),
        ("rst", "EppConCreate01Voice = +7.4951234560"),
        ("rst", "EppMandatoryExtensions = [1.10]"),
    ] {
        dry_run(suite, inputs).refuses("put it in quotes");
    }
    assert!(
        dry_run("deti", "[Variables]\nc1-voice = '+7.4951234560'")
            .stdout
            .contains(">+7.4951234560<")
    );
    let outcome = dry_run("deti", "Timeout = 2.5\nKeepAlive = 0.5\nTimeLimit = 90.5");
    assert_eq!(outcome.exit, 0, "{}", outcome.stderr);
}

#[test]
fn a_dry_run_goes_where_output_says() {
    let desk = Desk::new();
    let outcome = run(&desk, "--suite rst --sandbox --dry-run --output frames.txt");
    assert_eq!(outcome.exit, 0);
    assert_eq!(outcome.stdout, "");
    assert!(text(&desk.read("frames.txt")).contains("<login>"));
}
