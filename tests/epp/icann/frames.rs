//! Responses that the sandbox would never give.

use super::*;
use crate::kit::edit;
use crate::stub::{document, response};

fn run_with_response(desk: &Desk, answer: String) -> Outcome {
    stub::epp(desk, answer, |_| ());
    run(desk, &format!("{REPEATABLE} --config stub.toml --log log"))
}

#[test]
fn a_sound_response_passes_with_extensions_or_surrounding_bytes() {
    let extension = "<e:extension><fee xmlns='urn:example:fee'><sum>1</sum></fee></e:extension>";
    let plain = response(&[1000], "");
    for answer in [
        response(&[1000], extension),
        format!("\u{feff}{plain}\r\n"),
        format!("{plain}\0"),
    ] {
        run_with_response(&Desk::new(), answer).is(PASS, &[]);
    }
}

#[test]
fn an_unsound_response_fails_with_its_cause() {
    let plain = response(&[1000], "");
    for (answer, fault) in [
        (
            response(&[1000, 1000], ""),
            "EPP_SURPLUS_RESULT: the results 1000 and 1000",
        ),
        (
            response(&[2005, 2306], ""),
            "EPP_UNEXPECTED_COMMAND_FAILURE: got 2005 and 2306",
        ),
        (
            edit(&plain, "<e:clTRID>ID</e:clTRID>", ""),
            "EPP_CLTRID_NOT_ECHOED: lacks",
        ),
        (
            edit(&plain, "<e:svTRID>stub-1</e:svTRID>", ""),
            "EPP_SCHEMA_VALIDATION_ERROR: svTRID",
        ),
        (
            edit(&plain, "epp-1.0", "epp-0.4"),
            "EPP_XML_PARSE_ERROR: not <epp>",
        ),
        (
            edit(&plain, "</e:epp>", ""),
            "EPP_XML_PARSE_ERROR: cannot be read",
        ),
        (
            format!("<!DOCTYPE epp>{plain}"),
            "EPP_XML_PARSE_ERROR: DOCTYPE",
        ),
        (
            document("<e:hello/>"),
            "EPP_XML_PARSE_ERROR: not a response",
        ),
        (String::new(), "EPP_INVALID_FRAME_LENGTH: no room"),
    ] {
        run_with_response(&Desk::new(), answer).is(FAIL, &[fault]);
    }
}

#[test]
fn an_error_beside_a_success_is_a_failure_and_a_surplus() {
    run_with_response(&Desk::new(), response(&[1000, 2306], "")).is(
        FAIL,
        &[
            "EPP_SURPLUS_RESULT: the results 1000 and 2306",
            "EPP_UNEXPECTED_COMMAND_FAILURE: expected 1000, got 1000 and 2306",
        ],
    );
}

#[test]
fn a_password_that_the_server_repeats_is_masked() {
    let desk = Desk::new();
    let outcome = run_with_response(
        &desk,
        edit(&response(&[2400], ""), "words", "open&amp;sesame is weak"),
    );
    outcome.is(FAIL, &["EPP_UNEXPECTED_COMMAND_FAILURE: ******** is weak"]);
    assert!(!text(&desk.read("log/EPPContactUpdate01.log")).contains("sesame"));
}

#[test]
fn the_limit_on_frames_can_be_changed() {
    rst("--case EPPExtensions --limit frame-size=100")
        .is(FAIL, &["EPP_INVALID_FRAME_LENGTH: beyond 100 bytes"]);
}
