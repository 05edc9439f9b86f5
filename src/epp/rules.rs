//! The rules of the EPP suites. Where ICANN's v2.0 tests have a code for a fault, it is used.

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
pub(crate) fn remedy_for_refusal(code: u16) -> Option<&'static str> {
    Some(match code {
        2000 | 2101 => {
            "The server lacks this command. Check that this is the right server, and that it implements the command for this kind of object."
        }
        2001 => {
            "The server could not parse the command. Check its URIs, schema locations and extensions; --dry-run prints the frames."
        }
        2002 => {
            "The server takes the command as out of sequence. Check that the session is still logged in, and that the login named every URI that the command uses."
        }
        2003 => {
            "The registry wants a value that the command lacks, such as a contact or an extension. Add it to the case's inputs."
        }
        2004 => {
            "A value is outside the registry's range. Check the period, the dates and the numbers in the case's inputs."
        }
        2005 => {
            "A value is not in the form that the registry wants. Check how the case's inputs are written."
        }
        2100 => "The server must accept EPP version 1.0.",
        2102 => {
            "The server lacks an option that the command uses. Check the language, and whether it has host objects or host attributes."
        }
        2103 => {
            "The server does not accept an extension. Check its URI against the greeting, and that the login names it."
        }
        2104 => "The registrar's account cannot pay for the command. Give it credit.",
        2105 => "The domain cannot be renewed at present. Choose one that can.",
        2106 => {
            "The object cannot be transferred at present. Choose one that another registrar sponsors, and that is past any lock after its creation or last transfer."
        }
        2200 | 2501 => {
            "Check the id and the password, and that the client's certificate and address belong to this account."
        }
        2201 => {
            "This registrar may not do that. Check who sponsors the object, and the account's rights."
        }
        2202 => {
            "The object's password is wrong. Check the authInfo in the case's inputs, and its ROID if it is a contact's."
        }
        2300 => {
            "A transfer is pending already, perhaps from an earlier run. Cancel it, or choose another object."
        }
        2301 => "No transfer is pending. Have another registrar request one first.",
        2302 => {
            "The object exists already. A run changes the registry, so the next needs fresh names and ids."
        }
        2303 => {
            "The object, or one that the command refers to, does not exist. Create it first; an earlier run may have deleted it."
        }
        2304 => {
            "A status of the object forbids the command. Remove the status, or choose another object."
        }
        2305 => {
            "Another object depends on this one. Remove the link, or choose an object that is not in use."
        }
        2306 => {
            "A value breaks the registry's policy. Check the case's inputs against that policy, and against what an earlier run has changed."
        }
        2307 => {
            "The server does not offer this kind of object. Check the object URIs against the greeting; without host objects, leave EppNsHostUri out."
        }
        2308 => {
            "The command breaks the registry's policy on data management. Check the contact data and its disclosure against that policy."
        }
        2400 | 2500 => {
            "The server failed internally. Look in its log for the clTRID of the transcript."
        }
        2502 => "The account has too many open sessions. Close the others, or raise the limit.",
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

pub(crate) static PROPAGATION: &[&Rule] = &[
    &PRECONDITION,
    &DNS_FAILED,
    &WHOIS_FAILED,
    &RDAP_FAILED,
    &NOT_IN_DNS,
    &GLUE_WRONG,
    &DS_WRONG,
    &NOT_IN_WHOIS,
    &NOT_IN_RDAP,
    &PROPAGATED,
];

pub(crate) static PRECONDITION: Rule = Rule {
    code: "EPP_PRECONDITION_FAILED",
    severity: Severity::Error,
    statement: "Before the commands, DNS and Whois do not yet show what the case is about to change.",
    source: "The case's own section",
    remedy: "Use a fresh name, or undo what an earlier run did.",
    cases: &[],
};

pub(crate) static DNS_FAILED: Rule = Rule {
    code: "INTEGRATION_DNS_QUERY_FAILED",
    severity: Severity::Error,
    statement: "The TLD's name server answers.",
    source: "The case's own section",
    remedy: "Check DnsGlueRecord1, and that the server is authoritative for the TLD.",
    cases: &[],
};

pub(crate) static WHOIS_FAILED: Rule = Rule {
    code: "EPP_WHOIS_QUERY_FAILED",
    severity: Severity::Error,
    statement: "Whois answers each query within 10 seconds. A refusal, such as a rate limit, is no answer.",
    source: "ICANN RST EPP §6.6",
    remedy: "Check WhoisIPv4Port43, and that the server does not limit this client's rate.",
    cases: &[],
};

pub(crate) static RDAP_FAILED: Rule = Rule {
    code: "INTEGRATION_RDAP_REQUEST_FAILED",
    severity: Severity::Error,
    statement: "RDAP, where it stands in for Whois, answers each query within 10 seconds.",
    source: "RFC 9082 §3.1.3",
    remedy: "Check RdapBaseUrl, and that the server does not limit this client's rate.",
    cases: &[],
};

pub(crate) static NOT_IN_DNS: Rule = Rule {
    code: "INTEGRATION_DOMAIN_NOT_PRESENT_IN_DNS",
    severity: Severity::Error,
    statement: "The zone delegates the domain to its name servers in time.",
    source: "ICANN RST EPP §6.4",
    remedy: "Check the generation and distribution of the zone.",
    cases: &[],
};

pub(crate) static GLUE_WRONG: Rule = Rule {
    code: "INTEGRATION_EXPECTED_GLUE_NOT_OBSERVED",
    severity: Severity::Error,
    statement: "The referral has exactly the glue addresses that were sent, IPv4 and IPv6, in time.",
    source: "ICANN RST EPP §8.4",
    remedy: "Publish A and AAAA records for each subordinate name server.",
    cases: &[],
};

pub(crate) static DS_WRONG: Rule = Rule {
    code: "EPP_DS_RECORDS_NOT_OBSERVED",
    severity: Severity::Error,
    statement: "The zone has exactly the DS records that were sent, or those of the keys that were sent, in time.",
    source: "ICANN RST EPP §10.4, §21.4",
    remedy: "Check how DS records get from the registry into the zone.",
    cases: &[],
};

pub(crate) static NOT_IN_WHOIS: Rule = Rule {
    code: "EPP_WHOIS_NOT_UPDATED",
    severity: Severity::Error,
    statement: "Whois shows the new domain, or shows it as signed, in time.",
    source: "ICANN RST EPP §6.4, §21.4",
    remedy: "Check how Whois gets the registry's data.",
    cases: &[],
};

pub(crate) static NOT_IN_RDAP: Rule = Rule {
    code: "INTEGRATION_DOMAIN_NOT_PRESENT_IN_RDAP",
    severity: Severity::Error,
    statement: "RDAP, where it stands in for Whois, shows the new domain, or shows it as signed, in time.",
    source: "ICANN RST EPP §6.4, §21.4",
    remedy: "Check how RDAP gets the registry's data.",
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

pub(crate) static SCRIPT: &[&Rule] = &[&FIELD_DIFFERS, &DEVIATION, &KEEP_ALIVE_BROKEN, &TIME_LIMIT];

pub(crate) static FIELD_DIFFERS: Rule = Rule {
    code: "EPP_RESPONSE_FIELD_DIFFERS",
    severity: Severity::Error,
    statement: "A response has the values that the test document prints.",
    source: "The case's own section",
    remedy: "Check the registry's answer in the transcript, or override the test's data under [Variables].",
    cases: &[],
};

pub(crate) static DEVIATION: Rule = Rule {
    code: "EPP_CLIENT_DEVIATION",
    severity: Severity::Error,
    statement: "Under the examiner, the client sends each step's command with its data, in order, as the right account.",
    source: ".org acceptance criteria §1.6; .ДЕТИ OT&E §1.5",
    remedy: "Correct the client, and start the test again from its first step.",
    cases: &[],
};

pub(crate) static KEEP_ALIVE_BROKEN: Rule = Rule {
    code: "EPP_KEEP_ALIVE_BROKEN",
    severity: Severity::Error,
    statement: "The client keeps its session open for 30 minutes, with hello at intervals under 10.",
    source: ".org acceptance criteria §2.7.1",
    remedy: "Send hello every few minutes, and nothing else until the time is up.",
    cases: &[],
};

pub(crate) static TIME_LIMIT: Rule = Rule {
    code: "EPP_TIME_LIMIT_EXCEEDED",
    severity: Severity::Error,
    statement: "The test ends within its time limit, counted from the first connection.",
    source: ".org acceptance criteria §1.6; .ДЕТИ OT&E §1.5",
    remedy: "Start the test again, and run it without long pauses.",
    cases: &[],
};
