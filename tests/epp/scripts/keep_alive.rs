//! The keep-alive under the examiner.

use std::time::Duration;

use super::client::Client;
use super::*;

const CASES: &str = "--suite org --case org-2.2.2,org-2.7.1,org-2.7.2";
const POLL: &str = "<poll op='req'/>";

type Deed = fn(&mut Client);

#[test]
fn a_broken_keep_alive_fails() {
    let rows: [(&str, Deed, &str); 4] = [
        (
            "30m",
            |client| assert_eq!(client.command(POLL), 1301),
            "the next command came after",
        ),
        (
            "30m",
            |client| assert_eq!(client.command("<logout/>"), 1500),
            "the next command came after",
        ),
        ("30m", Client::hello, "the session ended after"),
        (
            "0s",
            |client| assert_eq!(client.command(POLL), 1301),
            "hello",
        ),
    ];
    for (time, deed, words) in rows {
        let mut examiner = examiner("", &format!("{CASES} --keep-alive {time}"));
        deed(&mut Client::logged_in(&examiner));
        ends(
            &examiner.finish(),
            1,
            "1 pass, 1 fail, 1 blocked",
            &[format!("org-2.7.1 EPP_KEEP_ALIVE_BROKEN: {words}")],
        );
    }
}

#[test]
fn silence_breaks_it() {
    let mut examiner = examiner("", &format!("{CASES} --keep-alive 1s"));
    let _silent = Client::logged_in(&examiner);
    ends(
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
    ends(&examiner.finish(), 3, "1 pass, 2 skip", NO_FAULTS);

    let mut examiner = super::examiner("", &format!("{CASES} --keep-alive 0s"));
    let (mut other, mut own) = (Client::connect(&examiner), Client::logged_in(&examiner));
    other.hello();
    own.command(POLL);
    drop((own, other));
    ends(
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
    all_pass(&examiner.finish(), 3);
}
