//! The rules of the EPP suites. Where ICANN's v2.0 tests have a code for a fault, it is used.

use crate::epp::protocol::ResultCode;
use crate::report::{Rule, Severity};

pub(crate) static SESSION: &[&Rule] = &[
    &NAME_UNRESOLVED,
    &UNREACHABLE,
    &TLS_FAILED,
    &CERTIFICATE_REJECTED,
    &NO_GREETING,
    &TIMED_OUT,
    &CONNECTION_CLOSED,
    &FRAME_LENGTH,
    &FRAME_MALFORMED,
    &FRAME_INVALID,
    &SURPLUS_RESULT,
    &RESULT_DATA,
    &EXTENSION_NOT_NAMED,
    &TRANSACTION_ID,
    &LOGIN_FAILED,
    &COMMAND_FAILED,
    &COMMAND_SUCCEEDED,
    &OTHER_RESULT,
    &VERIFICATION_OFF,
    &OLD_TLS,
    &TIME_CHANGED,
];

pub(crate) static NAME_UNRESOLVED: Rule = Rule {
    code: "EPP_DNS_RESOLUTION_ERROR",
    severity: Severity::Error,
    statement: "The server's name has an address of the family under test.",
    source: "ICANN RST EPP §5",
    remedy: "Correct the name, or give the address itself.",
    cases: &[],
};

pub(crate) static UNREACHABLE: Rule = Rule {
    code: "EPP_SERVICE_PORT_UNREACHABLE",
    severity: Severity::Error,
    statement: "The server accepts a TCP connection from the node.",
    source: "RFC 5734 §2",
    remedy: "Check the address and port, and that the firewall admits the node.",
    cases: &[],
};

pub(crate) static TLS_FAILED: Rule = Rule {
    code: "EPP_TLS_CONNECTION_ERROR",
    severity: Severity::Error,
    statement: "The server speaks TLS 1.2 or later, and accepts the client's certificate.",
    source: "RFC 5734 §9",
    remedy: "Check the port and the client certificate; --allow-old-tls admits older versions.",
    cases: &[],
};

pub(crate) static CERTIFICATE_REJECTED: Rule = Rule {
    code: "EPP_TLS_UNTRUSTED_CERTIFICATE",
    severity: Severity::Error,
    statement: "The server's certificate is the one in EppServerCertificatePem, or is issued for the server by a CA there or, without that file, by one of the system's.",
    source: "RFC 5734 §9",
    remedy: "Give the server's certificate or its CA as EppServerCertificatePem, and the name in it as EppServerName.",
    cases: &[],
};

pub(crate) static NO_GREETING: Rule = Rule {
    code: "EPP_NO_GREETING_RECEIVED",
    severity: Severity::Error,
    statement: "The server sends a greeting on connection, and in answer to hello.",
    source: "RFC 5730 §2.4",
    remedy: "Check that this is the EPP port, and that the server accepts the client's certificate and address.",
    cases: &[],
};

pub(crate) static TIMED_OUT: Rule = Rule {
    code: "EPP_OPERATION_TIMED_OUT",
    severity: Severity::Error,
    statement: "Each operation ends within 30 seconds.",
    source: "ICANN RST EPP §5.6",
    remedy: "Find what the server was waiting for; its log has the clTRID of the transcript.",
    cases: &[],
};

pub(crate) static CONNECTION_CLOSED: Rule = Rule {
    code: "EPP_CONNECTION_CLOSED",
    severity: Severity::Error,
    statement: "The server answers each command with a whole frame, and closes only after logout.",
    source: "RFC 5734 §2, §4",
    remedy: "Look in the server's log for why it closed the connection.",
    cases: &[],
};

pub(crate) static FRAME_LENGTH: Rule = Rule {
    code: "EPP_INVALID_FRAME_LENGTH",
    severity: Severity::Error,
    statement: "A frame's length counts its own four bytes, and stays within the limit frame-size.",
    source: "RFC 5734 §4",
    remedy: "Check the server's framing or, if frames are really that large, raise --limit frame-size.",
    cases: &[],
};

pub(crate) static FRAME_MALFORMED: Rule = Rule {
    code: "EPP_XML_PARSE_ERROR",
    severity: Severity::Error,
    statement: "A frame is well-formed XML, and is the EPP message that is due.",
    source: "RFC 5730 §2",
    remedy: "See the frame in the transcript that --log writes.",
    cases: &[],
};

pub(crate) static FRAME_INVALID: Rule = Rule {
    code: "EPP_SCHEMA_VALIDATION_ERROR",
    severity: Severity::Error,
    statement: "A frame is valid by the RFCs' schemas. An extension without a schema here is not judged.",
    source: "RFC 5730 §4",
    remedy: "See the frame in the transcript that --log writes.",
    cases: &[],
};

pub(crate) static SURPLUS_RESULT: Rule = Rule {
    code: "EPP_SURPLUS_RESULT",
    severity: Severity::Error,
    statement: "A response that reports a success has only one result.",
    source: "RFC 5730 §2.6",
    remedy: "Send one result for a success, and only error codes for a failure.",
    cases: &[],
};

pub(crate) static RESULT_DATA: Rule = Rule {
    code: "EPP_RESULT_DATA_MISSING",
    severity: Severity::Error,
    statement: "The response to a successful create, renew, transfer or info has creData, renData, trnData or infData for the command's object.",
    source: "RFC 5731 to 5733 §3",
    remedy: "Return that element in resData, also with the result code 1001.",
    cases: &[],
};

pub(crate) static EXTENSION_NOT_NAMED: Rule = Rule {
    code: "EPP_EXTENSION_NOT_IN_LOGIN",
    severity: Severity::Warning,
    statement: "A command uses only extensions that the session's login has named.",
    source: "RFC 5730 §2.9.1.1",
    remedy: "Name the extension at login: in EppExtUri-1 and so on, or under extensions in a script. A script names only those that the greeting offers.",
    cases: &[],
};

pub(crate) static TRANSACTION_ID: Rule = Rule {
    code: "EPP_CLTRID_NOT_ECHOED",
    severity: Severity::Error,
    statement: "A response repeats its command's clTRID.",
    source: "RFC 5730 §2.6",
    remedy: "Copy the command's clTRID into the response's trID.",
    cases: &[],
};

pub(crate) static LOGIN_FAILED: Rule = Rule {
    code: "EPP_LOGIN_ERROR",
    severity: Severity::Error,
    statement: "Login ends with the result code 1000. A password that is refused is not sent again, and the cases that need it are blocked.",
    source: "ICANN RST EPP §5.4",
    remedy: "Check the id and password, and that the server offers every URI that the login names.",
    cases: &[],
};

pub(crate) static COMMAND_FAILED: Rule = Rule {
    code: "EPP_UNEXPECTED_COMMAND_FAILURE",
    severity: Severity::Error,
    statement: "A command that should succeed ends with a result code that the case allows.",
    source: "The case's own section",
    remedy: "Check the server's reason against the case's inputs.",
    cases: &[],
};

pub(crate) static COMMAND_SUCCEEDED: Rule = Rule {
    code: "EPP_UNEXPECTED_COMMAND_SUCCESS",
    severity: Severity::Error,
    statement: "A command that should be refused is refused.",
    source: "The case's own section",
    remedy: "Check that the registry's objects and policy are as the case assumes.",
    cases: &[],
};

pub(crate) static OTHER_RESULT: Rule = Rule {
    code: "EPP_UNEXPECTED_RESULT_CODE",
    severity: Severity::Error,
    statement: "A success or a refusal has the very code that the case names.",
    source: "The case's own section",
    remedy: "Answer with the code that the test document prints.",
    cases: &[],
};

pub(crate) static VERIFICATION_OFF: Rule = Rule {
    code: "EPP_TLS_NOT_VERIFIED",
    severity: Severity::Warning,
    statement: "The report says so if --insecure has turned off the check of the server's certificate.",
    source: "RFC 5734 §9",
    remedy: "Give EppServerCertificatePem instead.",
    cases: &[],
};

pub(crate) static OLD_TLS: Rule = Rule {
    code: "EPP_OLD_TLS_ALLOWED",
    severity: Severity::Warning,
    statement: "The report says so if --allow-old-tls has admitted TLS before 1.2 and weak keys.",
    source: "RFC 8996",
    remedy: "Bring the server to TLS 1.2 or later.",
    cases: &[],
};

pub(crate) static TIME_CHANGED: Rule = Rule {
    code: "EPP_TIME_SHORTENED",
    severity: Severity::Note,
    statement: "The report says so where a wait, a timeout or a keep-alive was shorter than the document has it.",
    source: "The case's own section",
    remedy: "",
    cases: &[],
};

/// What to do about a command that was refused with one of the codes of RFC 5730 §3.
pub(crate) fn remedy_for_refusal(code: ResultCode) -> Option<&'static str> {
    Some(match code {
        ResultCode::UNKNOWN_COMMAND | ResultCode::UNIMPLEMENTED_COMMAND => {
            "The server lacks this command. Check that this is the right server, and that it implements the command for this kind of object."
        }
        ResultCode::SYNTAX_ERROR => {
            "The server could not parse the command. Check its URIs, schema locations and extensions; --dry-run prints the frames."
        }
        ResultCode::USE_ERROR => {
            "The server takes the command as out of sequence. Check that the session is still logged in, and that the login named every URI that the command uses."
        }
        ResultCode::PARAMETER_MISSING => {
            "The registry wants a value that the command lacks, such as a contact or an extension. Add it to the case's inputs."
        }
        ResultCode::VALUE_RANGE_ERROR => {
            "A value is outside the registry's range. Check the period, the dates and the numbers in the case's inputs."
        }
        ResultCode::VALUE_SYNTAX_ERROR => {
            "A value is not in the form that the registry wants. Check how the case's inputs are written."
        }
        ResultCode::UNIMPLEMENTED_VERSION => "The server must accept EPP version 1.0.",
        ResultCode::UNIMPLEMENTED_OPTION => {
            "The server lacks an option that the command uses. Check the language, and whether it has host objects or host attributes."
        }
        ResultCode::UNIMPLEMENTED_EXTENSION => {
            "The server does not accept an extension. Check its URI against the greeting, and that the login names it."
        }
        ResultCode::BILLING_FAILURE => {
            "The registrar's account cannot pay for the command. Give it credit."
        }
        ResultCode::NOT_RENEWABLE => {
            "The domain cannot be renewed at present. Choose one that can."
        }
        ResultCode::NOT_TRANSFERABLE => {
            "The object cannot be transferred at present. Choose one that another registrar sponsors, and that is past any lock after its creation or last transfer."
        }
        ResultCode::AUTHENTICATION_ERROR | ResultCode::AUTHENTICATION_ERROR_AND_CLOSING => {
            "Check the id and the password, and that the client's certificate and address belong to this account."
        }
        ResultCode::AUTHORIZATION_ERROR => {
            "This registrar may not do that. Check who sponsors the object, and the account's rights."
        }
        ResultCode::INVALID_AUTH_INFO => {
            "The object's password is wrong. Check the authInfo in the case's inputs, and its ROID if it is a contact's."
        }
        ResultCode::PENDING_TRANSFER => {
            "A transfer is pending already, perhaps from an earlier run. Cancel it, or choose another object."
        }
        ResultCode::NOT_PENDING_TRANSFER => {
            "No transfer is pending. Have another registrar request one first."
        }
        ResultCode::OBJECT_EXISTS => {
            "The object exists already. A run changes the registry, so the next needs fresh names and ids."
        }
        ResultCode::OBJECT_DOES_NOT_EXIST => {
            "The object, or one that the command refers to, does not exist. Create it first; an earlier run may have deleted it."
        }
        ResultCode::STATUS_PROHIBITS => {
            "A status of the object forbids the command. Remove the status, or choose another object."
        }
        ResultCode::ASSOCIATION_PROHIBITS => {
            "Another object depends on this one. Remove the link, or choose an object that is not in use."
        }
        ResultCode::POLICY_ERROR => {
            "A value breaks the registry's policy. Check the case's inputs against that policy, and against what an earlier run has changed."
        }
        ResultCode::UNIMPLEMENTED_OBJECT => {
            "The server does not offer this kind of object. Check the object URIs against the greeting; without host objects, leave EppNsHostUri out."
        }
        ResultCode::DATA_POLICY_VIOLATION => {
            "The command breaks the registry's policy on data management. Check the contact data and its disclosure against that policy."
        }
        ResultCode::COMMAND_FAILED | ResultCode::FAILED_AND_CLOSING => {
            "The server failed internally. Look in its log for the clTRID of the transcript."
        }
        ResultCode::SESSION_LIMIT_EXCEEDED => {
            "The account has too many open sessions. Close the others, or raise the limit."
        }
        _ => return None,
    })
}

pub(crate) static CONNECTIVITY: &[&Rule] = &[&FEW_NODES, &CONNECTED];

pub(crate) static FEW_NODES: Rule = Rule {
    code: "EPP_TOO_FEW_NODES",
    severity: Severity::Warning,
    statement: "ICANN connects from at least five nodes, with one in each of its five regions.",
    source: "ICANN RST EPP §1.2",
    remedy: "Add nodes under [Nodes], each a source address or a SOCKS5 proxy.",
    cases: &[],
};

pub(crate) static CONNECTED: Rule = Rule {
    code: "EPP_CONNECTED",
    severity: Severity::Note,
    statement: "The report names each node and address that logged in, with the TLS version.",
    source: "ICANN RST EPP §5",
    remedy: "",
    cases: &[],
};

pub(crate) static GREETING: &[&Rule] = &[&EXTENSION_MISSING, &EXTENSIONS_ASSUMED];

pub(crate) static EXTENSION_MISSING: Rule = Rule {
    code: "EPP_GREETING_MISSING_EXTURI",
    severity: Severity::Error,
    statement: "The greeting lists each mandatory extension.",
    source: "ICANN RST EPP §23",
    remedy: "List the extension under svcExtension.",
    cases: &[],
};

pub(crate) static EXTENSIONS_ASSUMED: Rule = Rule {
    code: "EPP_MANDATORY_EXTENSIONS_ASSUMED",
    severity: Severity::Note,
    statement: "The report says so if the extensions of the login stood in for those of the Registry Agreement.",
    source: "ICANN RST EPP §23.3",
    remedy: "",
    cases: &[],
};

pub(crate) static PROPAGATED: Rule = Rule {
    code: "EPP_PROPAGATED",
    severity: Severity::Note,
    statement: "The report says how long each change took to show.",
    source: "The case's own section",
    remedy: "",
    cases: &[],
};

pub(crate) static GATEWAY: &[&Rule] = &[&INFO_DIFFERS, &UPDATE_PENDING, &ALREADY_DELEGATED];

pub(crate) static INFO_DIFFERS: Rule = Rule {
    code: "SRSGW_INFO_DIFFERS",
    severity: Severity::Error,
    statement: "The TLD's server and the gateway give the same result code, resData and extension for info.",
    source: "ICANN RST EPP §1.6.2",
    remedy: "Make the gateway answer a transform only once the TLD's registry has it.",
    cases: &[],
};

pub(crate) static UPDATE_PENDING: Rule = Rule {
    code: "SRSGW_UPDATE_PENDING",
    severity: Severity::Warning,
    statement: "A gateway answers the update of a host or a contact with 1000. The document's outcome allows 1001, and its steps do not.",
    source: "ICANN RST EPP §52, §53",
    remedy: "Complete the update before answering, since ICANN may hold to the steps.",
    cases: &[],
};

pub(crate) static ALREADY_DELEGATED: Rule = Rule {
    code: "EPP_PRECONDITION_FAILED",
    severity: Severity::Error,
    statement: "Before the update, the domain does not have the name servers that are to be added.",
    source: "ICANN RST EPP §43.4",
    remedy: "Use fresh names, or undo what an earlier run did.",
    cases: &[],
};

pub(crate) static ADDRESS: &[&Rule] = &[&RIR_FAILED, &OTHER_COUNTRY, &LOCATED];

pub(crate) static RIR_FAILED: Rule = Rule {
    code: "SRSGW_RIR_QUERY_FAILED",
    severity: Severity::Warning,
    statement: "All five RIRs are asked. If one refuses or does not answer, the case cannot pass.",
    source: "ICANN RST EPP §40.8",
    remedy: "Check the RirWhois settings, and run the case again.",
    cases: &[],
};

pub(crate) static OTHER_COUNTRY: Rule = Rule {
    code: "SRSGW_ADDRESS_IN_OTHER_COUNTRY",
    severity: Severity::Error,
    statement: "The most specific network around each of the gateway's addresses is registered in the expected country.",
    source: "ICANN RST EPP §40.4",
    remedy: "Have the network's country corrected at its RIR, or correct SRSGwCountry.",
    cases: &[],
};

pub(crate) static LOCATED: Rule = Rule {
    code: "SRSGW_ADDRESS_LOCATED",
    severity: Severity::Note,
    statement: "The report names the network and the RIR that place each address.",
    source: "ICANN RST EPP §40.8",
    remedy: "",
    cases: &[],
};

pub(crate) static FIELD_DIFFERS: Rule = Rule {
    code: "EPP_RESPONSE_FIELD_DIFFERS",
    severity: Severity::Error,
    statement: "A response has the values that the test document prints.",
    source: "The case's own section",
    remedy: "Check the registry's answer in the transcript, or override the test's data under [Variables].",
    cases: &[],
};
