//! Asks the five RIRs in which country a gateway's addresses are.

use crate::epp::client::route::Address;
use crate::epp::plan::runner::location;
use crate::epp::plan::{Action, Location, RirServer, Step, TestCase};
use crate::epp::probe::rir::RIRS;
use crate::epp::suites::icann::case::{Case, Lines, OwnSteps, Sections, Work};
use crate::epp::suites::icann::inputs::{COUNTRY_CODE, country_code};
use crate::epp::suites::icann::keys::Keys;
use crate::epp::suites::icann::planner::{MAIN_ACTOR, Planner};
use crate::epp::suites::icann::services::WHOIS_PORT;

pub(super) static CASE: Case = Case {
    name: "AddrVer",
    summary: "The gateway's addresses are registered in its country",
    sections: Sections {
        srsgw: Some(40),
        ..Sections::NONE
    },
    keys: &[Keys::Global(&[
        COUNTRY_KEY,
        "RirWhoisAfrinic",
        "RirWhoisApnic",
        "RirWhoisArin",
        "RirWhoisLacnic",
        "RirWhoisRipe",
    ])],
    work: Work::Lookup(OwnSteps {
        plan,
        rules: &[location::RULES],
    }),
    template: TEMPLATE,
    sandbox_inputs: Lines::NONE,
};

const COUNTRY_KEY: &str = "SRSGwCountry";

fn plan(planner: &mut Planner<'_>) -> TestCase {
    planner.settings.require(COUNTRY_KEY);
    let country = planner
        .settings
        .parsed(COUNTRY_KEY, COUNTRY_CODE, country_code);
    let location = Location {
        addresses: planner.server.addresses.clone(),
        country: country.unwrap_or_default(),
        rirs: read_rirs(planner),
    };
    TestCase {
        steps: vec![Step::new(MAIN_ACTOR, Action::Locate(location))],
        ..TestCase::default()
    }
}

/// The public servers are no default, so that no run asks an RIR unless its user has said so.
fn read_rirs(planner: &mut Planner<'_>) -> Vec<RirServer> {
    let settings = &mut *planner.settings;
    let mut rirs = Vec::new();
    for (name, public) in RIRS {
        let key = format!("RirWhois{name}");
        if !settings.has(&key) && !planner.options.is_dry {
            settings.fault(&key, &format!("is missing; the public server is {public}"));
        }
        let parse = |text: &str| Address::parse(text, WHOIS_PORT);
        if let Some(whois) = settings.parsed(&key, "a Whois server's name or address", parse) {
            rirs.push(RirServer { name, whois });
        }
    }
    rirs
}

const TEMPLATE: Lines = Lines::new(
    r#"
# The country that the gateway is meant to be in, and the five RIRs that are asked about it.
# `epp prepare` cannot fill these in.
SRSGwCountry = ""
# RirWhoisAfrinic = "whois.afrinic.net"
# RirWhoisApnic = "whois.apnic.net"
# RirWhoisArin = "whois.arin.net"
# RirWhoisLacnic = "whois.lacnic.net"
# RirWhoisRipe = "whois.ripe.net"
"#,
);
