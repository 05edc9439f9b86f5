//! The keep-alive under the examiner.

use std::time::Duration;

use super::client::Client;
use super::*;

const CASES: &str = "--suite org --case org-2.2.2,org-2.7.1,org-2.7.2";
const POLL: &str = "<poll op='req'/>";

fn poll(client: &mut Client) {
    assert_eq!(client.command(POLL), 1301);
}

fn log_out(client: &mut Client) {
    assert_eq!(client.command("<logout/>"), 1500);
}

#[test]
fn a_broken_keep_alive_fails() {
    assert_breaks_keep_alive("30m", poll, "the next command came after");
    assert_breaks_keep_alive("30m", log_out, "the next command came after");
    assert_breaks_keep_alive("30m", Client::hello, "the session ended after");
    assert_breaks_keep_alive("0s", poll, "hello");
}

/// Asserts that a client which logs in, acts and disconnects fails a keep-alive of this length.
#[track_caller]
fn assert_breaks_keep_alive(length: &str, act: fn(&mut Client), words: &str) {
    let mut examiner = examiner("", &format!("{CASES} --keep-alive {length}"));
    act(&mut Client::logged_in(&examiner));
    let fault = format!("org-2.7.1 EPP_KEEP_ALIVE_BROKEN: {words}");
    assert_report(&examiner.finish(), 1, "1 pass, 1 fail, 1 blocked", &[fault]);
}

#[test]
fn silence_breaks_it() {
    let mut examiner = examiner("", &format!("{CASES} --keep-alive 1s"));
    let _silent = Client::logged_in(&examiner);
    assert_report(
        &examiner.finish(),
        1,
        "1 pass, 1 fail, 1 blocked",
        &["org-2.7.1 EPP_KEEP_ALIVE_BROKEN: no hello came"],
    );
}

#[test]
fn other_sessions_may_come_and_go_but_their_hellos_do_not_count() {
    let mut examiner = examiner("", &format!("{CASES} --keep-alive 30m"));
    let _own = Client::logged_in(&examiner);
    assert_eq!(Client::logged_in(&examiner).command("<logout/>"), 1500);
    examiner.stop();
    assert_report(&examiner.finish(), 3, "1 pass, 2 skip", NO_FAULTS);

    let mut examiner = super::examiner("", &format!("{CASES} --keep-alive 0s"));
    let mut other = Client::connect(&examiner);
    let mut own = Client::logged_in(&examiner);
    other.hello();
    own.command(POLL);
    drop(own);
    drop(other);
    assert_report(
        &examiner.finish(),
        1,
        "1 pass, 1 fail, 1 blocked",
        &["org-2.7.1 EPP_KEEP_ALIVE_BROKEN: no hello"],
    );
}

#[test]
fn the_time_may_run_out_between_the_last_hello_and_the_next_command() {
    let mut examiner = examiner("", &format!("{CASES} --keep-alive 200ms"));
    let mut client = Client::logged_in(&examiner);
    client.hello();
    std::thread::sleep(Duration::from_millis(200));
    client.command(POLL);
    drop(client);
    assert_all_pass(&examiner.finish(), 3);
}
