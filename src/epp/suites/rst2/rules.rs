//! The rules that many cases share.

use crate::epp::client;
use crate::epp::config::conditions;
use crate::report::{Rule, Severity};

const SOURCE: &str = "ICANN RST v2.0, every EPP case";

/// The rules that a case can raise without listing them.
pub(super) fn common(case: &str) -> Vec<&'static Rule> {
    let mut rules = vec![
        &client::route::NAME_UNRESOLVED,
        &PORT_UNREACHABLE,
        &NO_PORT_REACHABLE,
        &client::tls::TLS_FAILED,
    ];
    // epp-01 reads no frame, and epp-02 sends none.
    if case != "epp-01" {
        rules.extend(client::FRAME_RULES);
        rules.push(&NOT_VALIDATED);
    }
    if !["epp-01", "epp-02"].contains(&case) {
        rules.extend([
            &LOGIN_REFUSED,
            &COMMAND_ERROR,
            &COMMAND_FAILED,
            &INVALID_EXTENSION,
            &OBJECT_REMAINS,
        ]);
        rules.extend(client::RESPONSE_RULES);
    }
    if case.starts_with("srsgw") {
        rules.push(&INVALID_GATEWAY_EXTENSION);
    }
    rules.push(&SEED);
    rules.extend(conditions::RULES);
    rules
}

/// Whether ICANN rates a rule CRITICAL, so that it cannot be ignored.
pub(super) fn is_critical(code: &str) -> bool {
    let codes = [
        client::route::NAME_UNRESOLVED.code,
        NO_PORT_REACHABLE.code,
        LOGIN_REFUSED.code,
        "EPP_MISSING_A_RECORDS",
    ];
    codes.contains(&code)
}

pub(super) static PORT_UNREACHABLE: Rule = Rule {
    code: "EPP_SERVICE_PORT_UNREACHABLE",
    severity: Severity::Warning,
    statement: "Each address of the server accepts a TCP connection.",
    source: SOURCE,
    remedy: "Check that the server listens on this address, that the firewall admits this machine, and that this machine has a route there.",
    cases: &[],
};

pub(super) static NO_PORT_REACHABLE: Rule = Rule {
    code: "EPP_NO_SERVICE_PORTS_REACHABLE",
    severity: Severity::Error,
    statement: "At least one address of the server accepts a TCP connection. Otherwise the later cases are blocked.",
    source: SOURCE,
    remedy: "Check the host name, the addresses and the port, and that the firewall admits this machine.",
    cases: &[],
};

pub(super) static LOGIN_REFUSED: Rule = Rule {
    code: "EPP_LOGIN_ERROR",
    severity: Severity::Error,
    statement: "Each registrar can log in. Otherwise the later cases are blocked, so that the account is not locked.",
    source: SOURCE,
    remedy: "Check the id and the password, that the client's certificate belongs to this account, and that epp-03 has not locked it.",
    cases: &[],
};

pub(super) static COMMAND_ERROR: Rule = Rule {
    code: "EPP_GENERIC_COMMAND_ERROR",
    severity: Severity::Error,
    statement: "The server never answers with 2400, even to a command that it should refuse.",
    source: SOURCE,
    remedy: "The server had an internal error. Search its log for the command's clTRID, which is in the transcript. Refuse an invalid command with a specific code, not with 2400.",
    cases: &[],
};

pub(super) static COMMAND_FAILED: Rule = Rule {
    code: "EPP_UNEXPECTED_COMMAND_FAILURE",
    severity: Severity::Error,
    statement: "The server accepts each valid command, including those that only create a case's test objects.",
    source: SOURCE,
    remedy: "Read the server's reason, and check that the inputs describe the server's policy.",
    cases: &[],
};

pub(super) static COMMAND_SUCCEEDED: Rule = Rule {
    code: "EPP_UNEXPECTED_COMMAND_SUCCESS",
    severity: Severity::Error,
    statement: "The server refuses a command that the case expects it to refuse.",
    source: "ICANN RST v2.0, the case's own section",
    remedy: "Refuse it with a result code of 2000 or higher, other than 2400.",
    cases: &[],
};

pub(super) static INVALID_EXTENSION: Rule = Rule {
    code: "EPP_INVALID_EXTENSION",
    severity: Severity::Error,
    statement: "epp.loginExtension is a valid <extension> element, whose extensions are registered and are in the greeting.",
    source: "ICANN RST v2.0, §2.9",
    remedy: "Correct the input, or leave it out if the server needs no extension.",
    cases: &[],
};

pub(super) static INVALID_GATEWAY_EXTENSION: Rule = Rule {
    code: "SRSGW_EPP_INVALID_EXTENSION",
    severity: Severity::Error,
    statement: "Each of the gateway's extension inputs is a valid <extension> element, whose extensions are registered and are in the greeting.",
    source: "ICANN RST v2.0, §2.9",
    remedy: "Correct the input, or leave it out if the gateway needs no extension.",
    cases: &[],
};

pub(super) static NOT_VALIDATED: Rule = Rule {
    code: "EPP_EXTENSION_NOT_VALIDATED",
    severity: Severity::Note,
    statement: "The report names each extension in a response that rdecheck could not validate, for lack of a schema. ICANN validates them all.",
    source: SOURCE,
    remedy: "Put the extension's schema in a folder, and give the folder with --schemas.",
    cases: &[],
};

pub(super) static OBJECT_REMAINS: Rule = Rule {
    code: "EPP_OBJECT_REMAINS",
    severity: Severity::Note,
    statement: "Each case deletes the objects that it created. The report lists any that remain.",
    source: "rdecheck",
    remedy: "",
    cases: &[],
};

pub(super) static SEED: Rule = Rule {
    code: "EPP_RANDOM_SEED",
    severity: Severity::Note,
    statement: "The report names the seed of the run's random names and values.",
    source: "rdecheck",
    remedy: "",
    cases: &[],
};
