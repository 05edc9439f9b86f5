//! How a run deals with time, with servers that refuse, and with its transcripts.

mod accounts;
mod deadlines;
mod dns;
mod refusals;
mod transcripts;

use std::io::{Read, Write};
use std::net::TcpListener;

use crate::kit::{Desk, Outcome, text};
use crate::rig::{Served, all_pass, run};

fn rehearse(desk: &Desk, arguments: &str) -> Outcome {
    run(desk, &format!("--suite rst --sandbox {arguments}"))
}

/// The address of a server that gives each request the next answer, and then repeats the last.
fn in_turn(answers: &[&str]) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    let answers: Vec<String> = answers.iter().map(ToString::to_string).collect();
    std::thread::spawn(move || {
        let turns = answers.iter().chain(answers.last().into_iter().cycle());
        for (mut stream, answer) in listener.incoming().flatten().zip(turns) {
            let _ = stream.read(&mut [0; 4096]);
            let _ = stream.write_all(answer.as_bytes());
        }
    });
    address
}

/// The transcript `log/NAME.log`.
fn transcript(desk: &Desk, name: &str) -> String {
    text(&desk.read(&format!("log/{name}.log")))
}

#[track_caller]
fn has_in_order(text: &str, parts: &[&str]) {
    let mut rest = text;
    for part in parts {
        match rest.split_once(part) {
            Some((_, after)) => rest = after,
            None => panic!("no {part} in its place in {text}"),
        }
    }
}
