//! The rules of the EPP suites. Where ICANN's v2.0 tests have a code for a fault, it is used.

rules! { SESSION:
    NAME_UNRESOLVED = EPP_DNS_RESOLUTION_ERROR, Error, "ICANN RST EPP §5",
        "The server's name has an address of the family under test.",
        "Correct the name, or give the address itself.";
    UNREACHABLE = EPP_SERVICE_PORT_UNREACHABLE, Error, "RFC 5734 §2",
        "The server accepts a TCP connection from the node.",
        "Check the address and port, and that the firewall admits the node.";
    TLS_FAILED = EPP_TLS_CONNECTION_ERROR, Error, "RFC 5734 §9",
        "The server speaks TLS 1.2 or later, and accepts the client's certificate.",
        "Check the port and the client certificate; --allow-old-tls admits older versions.";
    CERTIFICATE_REJECTED = EPP_TLS_UNTRUSTED_CERTIFICATE, Error, "RFC 5734 §9",
        "The server's certificate is the one in EppServerCertificatePem, or is issued for the server by a CA there or, without that file, by one of the system's.",
        "Give the server's certificate or its CA as EppServerCertificatePem, and the name in it as EppServerName.";
    NO_GREETING = EPP_NO_GREETING_RECEIVED, Error, "RFC 5730 §2.4",
        "The server sends a greeting on connection, and in answer to hello.",
        "Check that this is the EPP port, and that the server accepts the client's certificate and address.";
    TIMED_OUT = EPP_OPERATION_TIMED_OUT, Error, "ICANN RST EPP §5.6",
        "Each operation ends within 30 seconds.",
        "Find what the server was waiting for; its log has the clTRID of the transcript.";
    CONNECTION_CLOSED = EPP_CONNECTION_CLOSED, Error, "RFC 5734 §2, §4",
        "The server answers each command with a whole frame, and closes only after logout.",
        "Look in the server's log for why it closed the connection.";
    FRAME_LENGTH = EPP_INVALID_FRAME_LENGTH, Error, "RFC 5734 §4",
        "A frame's length counts its own four bytes, and stays within the limit frame-size.",
        "Check the server's framing or, if frames are really that large, raise --limit frame-size.";
    FRAME_MALFORMED = EPP_XML_PARSE_ERROR, Error, "RFC 5730 §2",
        "A frame is well-formed XML, and is the EPP message that is due.",
        "See the frame in the transcript that --log writes.";
    FRAME_INVALID = EPP_SCHEMA_VALIDATION_ERROR, Error, "RFC 5730 §4",
        "A frame is valid by the RFCs' schemas. An extension without a schema here is not judged.",
        "See the frame in the transcript that --log writes.";
    SURPLUS_RESULT = EPP_SURPLUS_RESULT, Error, "RFC 5730 §2.6",
        "A response that reports a success has only one result.",
        "Send one result for a success, and only error codes for a failure.";
    RESULT_DATA = EPP_RESULT_DATA_MISSING, Error, "RFC 5731 to 5733 §3",
        "The response to a successful create, renew, transfer or info has creData, renData, trnData or infData for the command's object.",
        "Return that element in resData, also with the result code 1001.";
    EXTENSION_NOT_NAMED = EPP_EXTENSION_NOT_IN_LOGIN, Warning, "RFC 5730 §2.9.1.1",
        "A command uses only extensions that the session's login has named.",
        "Name the extension at login: in EppExtUri-1 and so on, or under extensions in a script. A script names only those that the greeting offers.";
    TRANSACTION_ID = EPP_CLTRID_NOT_ECHOED, Error, "RFC 5730 §2.6",
        "A response repeats its command's clTRID.",
        "Copy the command's clTRID into the response's trID.";
    LOGIN_FAILED = EPP_LOGIN_ERROR, Error, "ICANN RST EPP §5.4",
        "Login ends with the result code 1000. A password that is refused is not sent again, and the cases that need it are blocked.",
        "Check the id and password, and that the server offers every URI that the login names.";
    COMMAND_FAILED = EPP_UNEXPECTED_COMMAND_FAILURE, Error, "The case's own section",
        "A command that should succeed ends with a result code that the case allows.",
        "Check the server's reason against the case's inputs.";
    COMMAND_SUCCEEDED = EPP_UNEXPECTED_COMMAND_SUCCESS, Error, "The case's own section",
        "A command that should be refused is refused.",
        "Check that the registry's objects and policy are as the case assumes.";
    OTHER_RESULT = EPP_UNEXPECTED_RESULT_CODE, Error, "The case's own section",
        "A success or a refusal has the very code that the case names.",
        "Answer with the code that the test document prints.";
    VERIFICATION_OFF = EPP_TLS_NOT_VERIFIED, Warning, "RFC 5734 §9",
        "The report says so if --insecure has turned off the check of the server's certificate.",
        "Give EppServerCertificatePem instead.";
    OLD_TLS = EPP_OLD_TLS_ALLOWED, Warning, "RFC 8996",
        "The report says so if --allow-old-tls has admitted TLS before 1.2 and weak keys.",
        "Bring the server to TLS 1.2 or later.";
    TIME_CHANGED = EPP_TIME_SHORTENED, Note, "The case's own section",
        "The report says so where a wait, a timeout or a keep-alive was shorter than the document has it.",
        "";
}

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

rules! { CONNECTIVITY:
    FEW_NODES = EPP_TOO_FEW_NODES, Warning, "ICANN RST EPP §1.2",
        "ICANN connects from at least five nodes, with one in each of its five regions.",
        "Add nodes under [Nodes], each a source address or a SOCKS5 proxy.";
    CONNECTED = EPP_CONNECTED, Note, "ICANN RST EPP §5",
        "The report names each node and address that logged in, with the TLS version.",
        "";
}

rules! { GREETING:
    EXTENSION_MISSING = EPP_GREETING_MISSING_EXTURI, Error, "ICANN RST EPP §23",
        "The greeting lists each mandatory extension.",
        "List the extension under svcExtension.";
    EXTENSIONS_ASSUMED = EPP_MANDATORY_EXTENSIONS_ASSUMED, Note, "ICANN RST EPP §23.3",
        "The report says so if the extensions of the login stood in for those of the Registry Agreement.",
        "";
}

rules! { PROPAGATION:
    PRECONDITION = EPP_PRECONDITION_FAILED, Error, "The case's own section",
        "Before the commands, DNS and Whois do not yet show what the case is about to change.",
        "Use a fresh name, or undo what an earlier run did.";
    DNS_FAILED = INTEGRATION_DNS_QUERY_FAILED, Error, "The case's own section",
        "The TLD's name server answers.",
        "Check DnsGlueRecord1, and that the server is authoritative for the TLD.";
    WHOIS_FAILED = EPP_WHOIS_QUERY_FAILED, Error, "ICANN RST EPP §6.6",
        "Whois answers each query within 10 seconds. A refusal, such as a rate limit, is no answer.",
        "Check WhoisIPv4Port43, and that the server does not limit this client's rate.";
    RDAP_FAILED = INTEGRATION_RDAP_REQUEST_FAILED, Error, "RFC 9082 §3.1.3",
        "RDAP, where it stands in for Whois, answers each query within 10 seconds.",
        "Check RdapBaseUrl, and that the server does not limit this client's rate.";
    NOT_IN_DNS = INTEGRATION_DOMAIN_NOT_PRESENT_IN_DNS, Error, "ICANN RST EPP §6.4",
        "The zone delegates the domain to its name servers in time.",
        "Check the generation and distribution of the zone.";
    GLUE_WRONG = INTEGRATION_EXPECTED_GLUE_NOT_OBSERVED, Error, "ICANN RST EPP §8.4",
        "The referral has exactly the glue addresses that were sent, IPv4 and IPv6, in time.",
        "Publish A and AAAA records for each subordinate name server.";
    DS_WRONG = EPP_DS_RECORDS_NOT_OBSERVED, Error, "ICANN RST EPP §10.4, §21.4",
        "The zone has exactly the DS records that were sent, or those of the keys that were sent, in time.",
        "Check how DS records get from the registry into the zone.";
    NOT_IN_WHOIS = EPP_WHOIS_NOT_UPDATED, Error, "ICANN RST EPP §6.4, §21.4",
        "Whois shows the new domain, or shows it as signed, in time.",
        "Check how Whois gets the registry's data.";
    NOT_IN_RDAP = INTEGRATION_DOMAIN_NOT_PRESENT_IN_RDAP, Error, "ICANN RST EPP §6.4, §21.4",
        "RDAP, where it stands in for Whois, shows the new domain, or shows it as signed, in time.",
        "Check how RDAP gets the registry's data.";
    PROPAGATED = EPP_PROPAGATED, Note, "The case's own section",
        "The report says how long each change took to show.",
        "";
}

rules! { GATEWAY:
    INFO_DIFFERS = SRSGW_INFO_DIFFERS, Error, "ICANN RST EPP §1.6.2",
        "The TLD's server and the gateway give the same result code, resData and extension for info.",
        "Make the gateway answer a transform only once the TLD's registry has it.";
    UPDATE_PENDING = SRSGW_UPDATE_PENDING, Warning, "ICANN RST EPP §52, §53",
        "A gateway answers the update of a host or a contact with 1000. The document's outcome allows 1001, and its steps do not.",
        "Complete the update before answering, since ICANN may hold to the steps.";
    ALREADY_DELEGATED = EPP_PRECONDITION_FAILED, Error, "ICANN RST EPP §43.4",
        "Before the update, the domain does not have the name servers that are to be added.",
        "Use fresh names, or undo what an earlier run did.";
}

rules! { ADDRESS:
    RIR_FAILED = SRSGW_RIR_QUERY_FAILED, Warning, "ICANN RST EPP §40.8",
        "All five RIRs are asked. If one refuses or does not answer, the case cannot pass.",
        "Check the RirWhois settings, and run the case again.";
    OTHER_COUNTRY = SRSGW_ADDRESS_IN_OTHER_COUNTRY, Error, "ICANN RST EPP §40.4",
        "The most specific network around each of the gateway's addresses is registered in the expected country.",
        "Have the network's country corrected at its RIR, or correct SRSGwCountry.";
    LOCATED = SRSGW_ADDRESS_LOCATED, Note, "ICANN RST EPP §40.8",
        "The report names the network and the RIR that place each address.",
        "";
}

rules! { SCRIPT:
    FIELD_DIFFERS = EPP_RESPONSE_FIELD_DIFFERS, Error, "The case's own section",
        "A response has the values that the test document prints.",
        "Check the registry's answer in the transcript, or override the test's data under [Variables].";
    DEVIATION = EPP_CLIENT_DEVIATION, Error, ".org acceptance criteria §1.6; .ДЕТИ OT&E §1.5",
        "Under the examiner, the client sends each step's command with its data, in order, as the right account.",
        "Correct the client, and start the test again from its first step.";
    KEEP_ALIVE_BROKEN = EPP_KEEP_ALIVE_BROKEN, Error, ".org acceptance criteria §2.7.1",
        "The client keeps its session open for 30 minutes, with hello at intervals under 10.",
        "Send hello every few minutes, and nothing else until the time is up.";
    TIME_LIMIT = EPP_TIME_LIMIT_EXCEEDED, Error, ".org acceptance criteria §1.6; .ДЕТИ OT&E §1.5",
        "The test ends within its time limit, counted from the first connection.",
        "Start the test again, and run it without long pauses.";
}
