//! The RFCs' rules in the sandbox, as one script with a case for each row of a table.

use super::*;

const START: &str = r#"
format = 1
name = "rules"
extensions = ["secDNS", "rgp"]
account = [{ id = "one", password = "password-1" }, { id = "two", password = "password-2" }]
seed = [
  { send = "contact create", with = "<id>holder</id>${contact}", days-ago = 500 },
  { send = "domain create", with = "<name>renewed.test</name>${auth}", days-ago = 380 },
  { send = "domain create", with = "<name>gone.test</name>${auth}", days-ago = 200 },
  { send = "domain create", with = "<name>late.test</name>${auth}", days-ago = 200 },
  { send = "domain create", with = "<name>old.test</name>${auth}", days-ago = 200 },
  { send = "domain create", as = "two", with = "<name>moved.test</name>${auth}", days-ago = 200 },
  { send = "domain delete", with = "<name>gone.test</name>", days-ago = 36 },
  { send = "domain delete", with = "<name>late.test</name>", days-ago = 32 },
  { send = "domain transfer request", with = "<name>moved.test</name>${auth}", days-ago = 6 },
]

[fragments]
a = "<name>a.test</name>"
old = "<name>old.test</name>"
host = "<name>ns.a.test</name>"
auth = "<authInfo><pw>right-pw</pw></authInfo>"
wrong = "<authInfo><pw>wrong-pw</pw></authInfo>"
ns = "<ns><hostObj>ns.a.test</hostObj></ns>"
contact = """<postalInfo type='int'><name>Hostmaster</name><addr><city>Town</city><cc>SE</cc></addr></postalInfo>
<email>a@example.net</email>${auth}"""
locks = """<status s='clientUpdateProhibited'/><status s='clientDeleteProhibited'/>
<status s='clientRenewProhibited'/><status s='clientTransferProhibited'/>"""
ds = """<secDNS:dsData><secDNS:keyTag>7</secDNS:keyTag><secDNS:alg>13</secDNS:alg>
<secDNS:digestType>2</secDNS:digestType><secDNS:digest>AB</secDNS:digest></secDNS:dsData>"""
key = """<secDNS:keyData><secDNS:flags>257</secDNS:flags><secDNS:protocol>3</secDNS:protocol>
<secDNS:alg>13</secDNS:alg><secDNS:pubKey>AQID</secDNS:pubKey></secDNS:keyData>"""
add-ds = "<secDNS:update><secDNS:add>${ds}</secDNS:add></secDNS:update>"
add-key = "<secDNS:update><secDNS:add>${key}</secDNS:add></secDNS:update>"
rem-ds = "<secDNS:update><secDNS:rem>${ds}</secDNS:rem></secDNS:update>"
only-key = """<secDNS:update><secDNS:rem><secDNS:all>true</secDNS:all></secDNS:rem>
<secDNS:add>${key}</secDNS:add></secDNS:update>"""
restore = "<rgp:update><rgp:restore op='request'/></rgp:update>"
report = """<rgp:update><rgp:restore op='report'><rgp:report><rgp:preData>a</rgp:preData><rgp:postData>a</rgp:postData>
<rgp:delTime>2026-01-01T00:00:00Z</rgp:delTime><rgp:resTime>2026-01-02T00:00:00Z</rgp:resTime>
<rgp:resReason>a slip</rgp:resReason><rgp:statement>true</rgp:statement></rgp:report></rgp:restore></rgp:update>"""
"#;

/// Account | command | its content | result code | further keys of the step.
const STEPS: &str = r#"
# transfer-unanswered
one | domain info | <name>moved.test</name> | 1000 | expect = { clID = "one", "rgpStatus/@s" = "transferPeriod" }
one | poll req | | 1301 | expect = { trStatus = "serverApproved", "msgQ/@count" = 1 }, capture = { id = "msgQ/@id" }
two | poll ack | ${id} | 2303
one | poll ack | ${id} | 1000
one | poll req | | 1300
# create
one | domain create | ${a}<registrant>nobody</registrant>${auth} | 2303
one | domain create | ${a}${ns}${auth} | 2303
one | domain create | ${a}<period unit='y'>11</period>${auth} | 2306
one | domain check | ${a}${old} | 1000 | expect = { available = "a.test", unavailable = "old.test" }
one | domain create | ${a}<registrant>holder</registrant>${auth} | 1000 | capture = { expiry = "exDate" }
two | domain create | <name>A.TEST</name>${auth} | 2302
one | domain info | ${a} | 1000 | expect = { "status/@s" = "inactive", "rgpStatus/@s" = "addPeriod", pw = "right-pw" }
# sponsorship
two | domain info | ${a} | 1000 | expect = { pw = [], registrant = [] }
two | domain info | ${a}${auth} | 1000 | expect = { pw = [], registrant = "holder" }
two | domain info | ${a}${wrong} | 2202
two | domain update | ${a}<chg>${wrong}</chg> | 2201
two | domain renew | ${a}<curExpDate>${expiry|date}</curExpDate> | 2201
two | domain delete | ${a} | 2201
two | host create | ${host}<addr>192.0.2.1</addr> | 2201
two | contact info | <id>holder</id> | 2201
two | contact delete | <id>holder</id> | 2201
# links
one | host create | <name>ns.absent.test</name><addr>192.0.2.1</addr> | 2303
one | host create | <name>ns.example.net</name><addr>192.0.2.1</addr> | 2306
one | host create | ${host}<addr ip='v6'>192.0.2.1</addr> | 2005
one | host create | ${host}<addr>192.0.2.1</addr> | 1000
one | domain update | ${a}<add>${ns}</add> | 1000
one | host info | ${host} | 1000 | expect = { "status/@s" = ["ok", "linked"] }
one | contact info | <id>holder</id> | 1000 | expect = { "status/@s" = ["ok", "linked"] }
one | host delete | ${host} | 2305
one | contact delete | <id>holder</id> | 2305
one | domain delete | ${a} | 2305
one | host update | ${host}<chg><name>dns.a.test</name></chg> | 1000
one | domain info | ${a} | 1000 | expect = { "status/@s" = "ok", hostObj = "dns.a.test", host = "dns.a.test" }
# statuses
one | domain update | ${a}<add><status s='serverHold'/></add> | 2306
one | domain update | ${a}<add>${locks}</add> | 1000
one | domain update | ${a}<chg>${wrong}</chg> | 2304
one | domain renew | ${a}<curExpDate>${expiry|date}</curExpDate> | 2304
one | domain delete | ${a} | 2304
two | domain transfer request | ${a}${auth} | 2304
one | domain update | ${a}<rem>${locks}</rem> | 1000
one | domain update | ${a}<add>${ns}<status s='clientHold'/></add> | 2303
one | domain info | ${a} | 1000 | expect = { "status/@s" = "ok" }
# renewal
one | domain renew | ${a}<curExpDate>${expiry|date}</curExpDate> | 1000 | expect = { exDate = "${expiry|+1y}" }
one | domain renew | ${a}<curExpDate>${expiry|date}</curExpDate> | 2306
one | domain info | <name>renewed.test</name> | 1000 | expect = { "rgpStatus/@s" = "autoRenewPeriod" }
# dnssec
one | domain update | ${a} | 1000 | extension = "${add-ds}"
one | domain update | ${a} | 2306 | extension = "${add-ds}"
one | domain update | ${a} | 2306 | extension = "${add-key}"
one | domain info | ${a} | 1000 | expect = { keyTag = 7, pubKey = [] }
one | domain update | ${a} | 1000 | extension = "${only-key}"
one | domain update | ${a} | 2303 | extension = "${rem-ds}"
one | domain info | ${a} | 1000 | expect = { keyTag = [], pubKey = "AQID" }
# transfer
one | domain transfer approve | ${a} | 2301
one | domain transfer request | ${a}${auth} | 2106
two | domain transfer request | ${a} | 2003
two | domain transfer request | ${a}${wrong} | 2202
two | domain transfer request | ${a}${auth} | 1001 | expect = { trStatus = "pending", reID = "two", acID = "one" }
two | domain transfer request | ${a}${auth} | 2300
one | poll req | | 1301 | expect = { trStatus = "pending", name = "a.test" }
one | domain info | ${a} | 1000 | expect = { "status/@s" = "pendingTransfer" }
one | domain update | ${a}<chg>${wrong}</chg> | 2304
two | domain transfer approve | ${a} | 2201
one | domain transfer cancel | ${a} | 2201
one | domain transfer reject | ${a} | 1000 | expect = { trStatus = "clientRejected" }
two | domain transfer request | ${a}${auth} | 1001
two | domain transfer cancel | ${a} | 1000 | expect = { trStatus = "clientCancelled" }
two | domain transfer request | ${a}${auth} | 1001
one | domain transfer approve | ${a} | 1000 | expect = { exDate = "${expiry|+2y}" }
one | domain transfer query | ${a} | 1000 | expect = { trStatus = "clientApproved" }
two | host info | <name>dns.a.test</name> | 1000 | expect = { clID = "two" }
two | contact transfer request | <id>holder</id>${auth} | 1001
one | contact transfer approve | <id>holder</id> | 1000
two | contact update | <id>holder</id><chg><email>b@example.net</email></chg> | 1000
two | contact info | <id>holder</id> | 1000 | expect = { clID = "two", email = "b@example.net", city = "Town" }
# grace
one | domain create | <name>brief.test</name>${auth} | 1000
one | domain delete | <name>brief.test</name> | 1000
one | domain info | <name>brief.test</name> | 2303
one | domain update | ${old}<chg/> | 2304 | extension = "${restore}"
one | domain delete | ${old} | 1001
one | domain info | ${old} | 1000 | expect = { "rgpStatus/@s" = "redemptionPeriod" }
one | domain update | ${old}<chg>${wrong}</chg> | 2304
one | domain update | ${old}<chg/> | 2304 | extension = "${report}"
two | domain update | ${old}<chg/> | 2201 | extension = "${restore}"
one | domain update | ${old}<chg/> | 1000 | extension = "${restore}", expect = { "rgpStatus/@s" = "pendingRestore" }
one | domain update | ${old}<chg/> | 1000 | extension = "${report}"
one | domain info | ${old} | 1000 | expect = { "status/@s" = "inactive", "rgpStatus/@s" = [] }
one | domain info | <name>late.test</name> | 1000 | expect = { "rgpStatus/@s" = "pendingDelete" }
one | domain update | <name>late.test</name><chg/> | 2304 | extension = "${restore}"
one | domain info | <name>gone.test</name> | 2303
"#;

/// Builds the script, with one case for each row of `STEPS`.
pub fn script() -> String {
    let mut script = START.to_owned();
    let mut topic = "";
    for (number, line) in STEPS.lines().enumerate().skip(1) {
        if let Some(heading) = line.strip_prefix("# ") {
            topic = heading;
            continue;
        }
        let cells: Vec<&str> = line.split(" |").map(str::trim).collect();
        let [account, send, with, code, more @ ..] = &cells[..] else {
            panic!("{line}")
        };
        let more: String = more.iter().map(|keys| format!(", {keys}")).collect();
        script += &format!(
            "[[case]]\nid = '{topic}-{number}'\n\
             steps = [{{ as = '{account}', send = '{send}', with = \"{with}\", code = {code}{more} }}]\n"
        );
    }
    script
}

#[test]
fn the_sandbox_keeps_the_rules() {
    let desk = Desk::new();
    let script = script();
    desk.write("rules.toml", &script);
    let outcome = run(&desk, "--suite rules.toml --sandbox --keep-going");
    assert_eq!(outcome.faults(), [&serde_json::Value::Null; 0]);
    assert_all_pass(&outcome, script.matches("[[case]]").count());
}
