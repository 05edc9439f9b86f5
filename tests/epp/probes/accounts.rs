//! A password that the server refuses is sent once.

use super::*;

/// Counts the logins in all transcripts.
fn logins(desk: &Desk) -> usize {
    all_transcripts(desk).matches("<login>").count()
}

fn cases_with(outcome: &Outcome, status: &str) -> usize {
    outcome.each_case("status").matches(status).count()
}

#[test]
fn every_suite_sends_a_refused_password_once() {
    // The cases that pass are those that need no login.
    for (suite, passed, blocked) in [
        ("rst --set EppLoginPwd=not-this-one", 1, 13),
        ("pdt --fault code:login=2501", 0, 13),
        ("tldsrs --fault code:login=2200", 0, 13),
        ("srsgw --set SRSGwEppLoginPwd=not-this-one", 1, 13),
        ("org --keep-going --fault code:login=2200", 1, 94),
    ] {
        let desk = Desk::new();
        let outcome = run(&desk, &format!("--sandbox --log log --suite {suite}"));
        let statuses = ["pass", "fail", "blocked"].map(|status| cases_with(&outcome, status));
        assert_eq!(statuses, [passed, 1, blocked], "{suite}");
        assert_eq!(outcome.exit, 1, "{suite}");
        assert_eq!(logins(&desk), 1, "{suite}");
        outcome.because("another try could lock the account");
    }
}

#[test]
fn it_is_not_tried_from_a_second_node() {
    let desk = Desk::new();
    let nodes = "--set Nodes.one.Source=127.0.0.1 --set Nodes.two.Source=127.0.0.1";
    let arguments = format!("--case EPPConnTest --log log --set EppServerIPv6= {nodes}");
    run_rst(&desk, &format!("{arguments} --fault code:login=2200"))
        .is(FAIL, &["EPP_LOGIN_ERROR", "EPP_TOO_FEW_NODES"]);
    assert_eq!(logins(&desk), 1);
}

#[test]
fn another_account_goes_on() {
    let desk = Desk::new();
    let mut script =
        "format = 1\nname = 'own'\naccount = [{ id = 'first', password = 'password-1' }, \
        { id = 'second', password = 'password-2' }]\n"
            .to_owned();
    for (number, account) in ["first", "second", "first"].iter().enumerate() {
        script += &format!(
            "[[case]]\nid = 'own-{number}'\ntitle = 'Log in'\nsteps = [{{ send = 'login', as = '{account}' }}]\n"
        );
    }
    desk.write("own.toml", script);
    run(
        &desk,
        "--suite own.toml --sandbox --keep-going --set EppLoginPwd=not-this-one",
    )
    .is((1, "fail pass blocked"), &["EPP_LOGIN_ERROR"])
    .because("the login as first was refused");
}

#[test]
fn a_login_that_fails_for_another_reason_blocks_nothing() {
    run_rst(
        &Desk::new(),
        "--case EPPDomRenew01,EPPDomDelete01 --fault code:login=2400",
    )
    .is((1, "fail fail"), &["EPP_LOGIN_ERROR"; 2]);
}
