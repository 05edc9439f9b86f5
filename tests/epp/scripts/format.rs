//! A user's own script: the manual's example, what `expect` accepts, and the messages for mistakes.

use super::*;
use crate::kit::edit;

/// The script that the manual shows.
fn example() -> &'static str {
    let manual = include_str!("../../../docs/script-format.md");
    let start = manual
        .find("format = 1\nname")
        .expect("the manual has an example");
    manual[start..].split("```").next().unwrap()
}

fn run_own(script: &str) -> Outcome {
    run(&desk_with(script), "--suite own.toml --sandbox")
}

#[test]
fn the_manuals_example_passes_the_sandbox_and_the_examiner() {
    assert_all_pass(&run_own(example()), 5);
    let mut examiner = examiner(example(), "--suite own.toml");
    assert_all_pass(&examiner.run("--suite own.toml"), 5);
    assert_all_pass(&examiner.finish(), 5);
}

#[test]
fn a_script_may_be_saved_as_windows_saves_it() {
    let text = format!("\u{feff}{}", example().replace('\n', "\r\n"));
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let desk = Desk::new();
    desk.write("own.toml", utf16);
    assert_all_pass(&run(&desk, "--suite own.toml --sandbox"), 5);
}

#[test]
fn expect_wants_exactly_the_values_in_any_order_and_spelling() {
    let rows = [
        ("addr = ['2001:DB8:0::1', '192.0.2.1']", "pass"),
        ("addr = '192.0.2.1'", "fail"),
        ("addr = ['192.0.2.1', '192.0.2.1']", "fail"),
        ("'infData/name' = 'NS.A.example'", "pass"),
        ("clID = '${first}'", "pass"),
        ("clID = 'FIRST'", "fail"),
        ("roid = '*'", "pass"),
        ("upDate = '*'", "fail"),
        ("upDate = []", "pass"),
        ("crDate = '${made|date}'", "pass"),
        ("crDate = '${made|+1y}'", "fail"),
    ];
    let mut script = format!(
        "{SCRIPT_HEADER}[[seed]]\nsend = 'domain create'\nwith = '<name>a.example</name><authInfo><pw>secret</pw></authInfo>'\n\
         [[case]]\nid = 'make'\n[[case.steps]]\nsend = 'host create'\ncapture.made = 'crDate'\n\
         with = '<name>ns.a.example</name><addr>192.0.2.1</addr><addr ip=\"v6\">2001:db8::1</addr>'\n"
    );
    for (number, (expect, _)) in rows.iter().enumerate() {
        script += &format!(
            "[[case]]\nid = 'c{number}'\n[[case.steps]]\nsend = 'host info'\nwith = '<name>ns.a.example</name>'\nexpect.{expect}\n"
        );
    }
    let outcome = run(
        &desk_with(&script),
        "--suite own.toml --sandbox --keep-going",
    );
    let statuses = rows.map(|(_, status)| status).join(" ");
    assert_eq!(
        outcome.each_case("status"),
        format!("pass {statuses}"),
        "{}{}",
        outcome.stdout,
        outcome.stderr
    );
    assert!(
        outcome
            .faults()
            .iter()
            .all(|fault| fault["code"] == "EPP_RESPONSE_FIELD_DIFFERS")
    );
}

#[test]
fn a_mistake_in_a_step_is_named_with_its_place() {
    for (step, words) in [
        (
            "send = 'domain register'",
            "\"domain register\" is not a command such as",
        ),
        (
            "send = 'domain info', with = '<name>a'",
            "its XML is not well-formed",
        ),
        (
            "send = 'domain info', with = 'a.example'",
            "its XML has text outside any element",
        ),
        (
            "send = 'domain info', with = '<name>${nmae}</name>'",
            "${nmae} is not a variable",
        ),
        (
            "send = 'poll ack', with = '${id}', capture.id = 'msgQ/@id'",
            "${id} is not a variable",
        ),
        (
            "send = 'poll ack', with = '${now|+1m}'",
            "${now|+1m}: only a captured value takes a filter",
        ),
        ("send = 'poll req', as = 'third'", "third is not an account"),
        (
            "send = 'poll req', code = 130",
            "code must be a result code",
        ),
        ("send = 'poll req', code = []", "code must be a result code"),
        (
            "send = 'poll req', expect.voice = +1.5555550100",
            "the value of voice must be a text in quotes",
        ),
        (
            "send = 'poll req', extension = '<rgp:x/>'",
            "poll req takes no key \"extension\"",
        ),
        (
            "send = 'poll req', days-ago = 1",
            "poll req takes no key \"days-ago\"",
        ),
        ("send = 'login', code = 2200", "login takes no key \"code\""),
        (
            "send = 'poll req', also = [{ send = 'poll req', code = 1300 }]",
            "poll req under also takes no key \"code\"",
        ),
        (
            "send = 'poll req', also = [{ send = 'logout' }]",
            "logout cannot be used under also",
        ),
        (
            "send = 'keep-alive', with = 'long'",
            "\"long\" is not a time",
        ),
    ] {
        run_own(&format!(
            "{SCRIPT_HEADER}[[case]]\nid = 'a'\nsteps = [{{ send = 'login' }}, {{ {step} }}]"
        ))
        .refuses(&format!(": case a, step 2: {words}"));
    }
}

#[test]
fn a_mistake_in_the_rest_is_named_too() {
    let script =
        format!("{SCRIPT_HEADER}# top\n[[case]]\nid = 'a'\nsteps = [{{ send = 'login' }}]\n# end");
    for (old, new, words) in [
        ("format = 1", "", "a script must start with format = 1"),
        (
            "format = 1",
            "format = 2",
            "format 2 needs a newer version of rdecheck",
        ),
        ("send =", "sned =", "own.toml:8:12: unknown field `sned`"),
        ("\"second\"", "\"first\"", "two accounts have the id first"),
        (
            "id = 'a'",
            "id = 'a/b'",
            "case a/b: a case needs steps, and a unique id",
        ),
        (
            "# end",
            "[[case]]\nid = 'A'\nsteps = [{ send = 'logout' }]",
            "case A: a case needs steps, and a unique id",
        ),
        (
            "# top",
            "time-limit = 'soon'",
            "time-limit: \"soon\" is not a time",
        ),
        (
            "# top",
            "variables.voice = +1.5555550100",
            "the variable voice must be a text in quotes",
        ),
        (
            "# top",
            "variables.hosts = ['a', 'b']",
            "the variable hosts must be a text in quotes",
        ),
        (
            "# top",
            "variables.a = '${a}'\nseed = [{ send = 'poll ack', with = '${a}' }]",
            "seed 1: ${a} refers to itself",
        ),
        (
            "# top",
            "seed = [{ send = 'login' }]",
            "seed 1: login cannot be used as a seed",
        ),
        (
            "# top",
            "seed = [{ send = 'host delete', with = '<name>a.example</name>' }]",
            "a.example does not exist",
        ),
        (
            "# top",
            "implied.'domain create' = '<a/><b/>'",
            "implied domain create: it must be one element",
        ),
        (
            "# top",
            "section = [{ id = 'b' }]",
            "a section names b, which is not a case",
        ),
        (
            "# top",
            "registry.default-yaers = 2",
            "unknown field `default-yaers`",
        ),
        (
            "'login' }",
            "'login', optional = true }, { send = 'keep-alive', with = '1s' }",
            "case a: a connect or keep-alive step cannot be optional",
        ),
    ] {
        run_own(&edit(&script, old, new)).refuses(words);
    }
    run_own(SCRIPT_HEADER).refuses("the script own has no case");
    sandbox_run("--suite missing.toml").refuses("missing.toml");
    sandbox_run("--suite ogr").refuses("\"ogr\" is not a suite");
}
