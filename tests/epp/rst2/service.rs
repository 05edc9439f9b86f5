//! The cases on the service as a whole: epp-02, epp-03 and epp-17.

use super::support::{assert_codes, relayed, run};
use crate::rig::PASS;

#[test]
fn each_fault_of_a_greeting_has_its_code() {
    run("epp-02", "").is(PASS, &[]);
    let outcome = relayed("epp-02", "", |command, upstream| {
        let greeting = upstream.send(command);
        let mut parts = greeting.split("svID>");
        let server_id = format!("<svID>{}svID>", parts.nth(1).unwrap());
        greeting
            .replace(&server_id, "<svID> </svID>")
            .replace("<svDate>2", "<svDate>1")
            .replace("<version>", "<version>1.0</version><version>")
            .replace("<lang>en", "<lang>english")
            .replace("host-1.0", "host-2.0")
            .replace("launch-1.0", "launch-2.0")
            .replace("changePoll-1.0", "allocationToken-1.0")
    });
    let codes = [
        "EPP_GREETING_SVID_INVALID",
        "EPP_GREETING_SVDATE_INVALID",
        "EPP_GREETING_VERSION_INVALID",
        "EPP_GREETING_INVALID_LANG",
        "EPP_GREETING_MISSING_EN_LANG",
        "EPP_GREETING_UNEXPECTED_OBJURI",
        "EPP_GREETING_MISSING_OBJURI",
        "EPP_GREETING_UNEXPECTED_EXTURI",
        "EPP_GREETING_MISSING_EXTURI",
        "EPP_GREETING_RECOMMENDED_EXTENSION_MISSING",
        "EPP_SCHEMA_VALIDATION_ERROR",
    ];
    assert_codes(&outcome, "epp-02", &codes);
}
