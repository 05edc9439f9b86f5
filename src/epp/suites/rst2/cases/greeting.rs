//! epp-02: the greeting at each of the server's addresses.

use std::sync::LazyLock;

use chrono::{DateTime, TimeDelta, Utc};
use regex::Regex;

use crate::epp::protocol::{
    CONTACT, DOMAIN, HOST, LAUNCH, LOGIN_SECURITY, Node, RGP, SEC_DNS, SECURE_AUTH_INFO,
};
use crate::epp::suites::rst2::inputs::TestPlan;
use crate::epp::suites::rst2::{Account, Case, Context, Outcome, Tlds};
use crate::report::{Rule, Severity};
use crate::support::words::{clip, duration, list, quote};
use crate::xml::ietf;

pub(super) static CASE: Case = Case {
    id: "epp-02",
    summary: "The greeting is valid, and offers all mandatory extensions and no unregistered ones",
    rules: &[
        &SERVER_ID,
        &SERVER_DATE,
        &VERSION,
        &INVALID_LANGUAGE,
        &NO_ENGLISH,
        &UNREGISTERED_OBJECT,
        &NEEDLESS_OBJECT,
        &MISSING_OBJECT,
        &UNREGISTERED_EXTENSION,
        &MISSING_EXTENSION,
        &MISSING_RECOMMENDED,
    ],
    tables: &[],
    tlds: Tlds::First,
    run,
};

const SOURCE: &str = "ICANN RST v2.0, epp-02";
const CLOCK_TOLERANCE: TimeDelta = TimeDelta::seconds(30);
const RECOMMENDED: [&str; 4] = [
    SECURE_AUTH_INFO,
    ietf!("epp:unhandled-namespaces-1.0"),
    LOGIN_SECURITY,
    ietf!("changePoll-1.0"),
];

/// A tag that starts with the code of a language (RFC 5646 §2.1).
static LANGUAGE: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new("^[A-Za-z]{2,3}(-[A-Za-z0-9]{1,8})*$").expect("the pattern is valid")
});

fn run(context: &mut Context<'_>) -> Outcome {
    let tls = context.inputs.registrar(Account::First).tls();
    for address in context.addresses(Account::First)? {
        context.attempt(format!("the greeting at {address}"), |context| {
            let before = Utc::now();
            let session = context.connect(address, tls)?;
            let greeting = &session.greeting().node;
            check_server_id(context, greeting);
            check_date(context, greeting, before);
            let menu = greeting.at("svcMenu").cloned().unwrap_or_default();
            check_version(context, &menu);
            check_languages(context, &menu);
            check_objects(context, &texts(&menu, "objURI"));
            let extensions = menu.at("svcExtension").cloned().unwrap_or_default();
            check_extensions(context, &texts(&extensions, "extURI"));
            Ok(())
        })?;
    }
    Ok(())
}

fn check_server_id(context: &mut Context<'_>, greeting: &Node) {
    let id = greeting.value("svID").unwrap_or_default();
    if !(3..=64).contains(&id.chars().count()) {
        let message = format!(
            "<svID> is {}; ICANN wants a name of 3 to 64 characters",
            quote(id)
        );
        context.report(&SERVER_ID, message);
    }
}

/// The greeting was made at some time between `before` and now.
fn check_date(context: &mut Context<'_>, greeting: &Node, before: DateTime<Utc>) {
    let text = greeting.value("svDate").unwrap_or_default();
    let parsed = DateTime::parse_from_rfc3339(text);
    let fault = match parsed.map(|date| date.to_utc()) {
        Ok(date) => {
            let error = (before - date).max(date - Utc::now());
            if error <= CLOCK_TOLERANCE {
                return;
            }
            let error = error.to_std().unwrap_or_default();
            format!("{} off this machine's clock", duration(error))
        }
        Err(_) => "not a date and time with a time zone".to_owned(),
    };
    let message = format!(
        "<svDate> is {}, which is {fault}; ICANN wants the time to within 30 seconds",
        quote(text)
    );
    context.report(&SERVER_DATE, message);
}

fn check_version(context: &mut Context<'_>, menu: &Node) {
    let versions = texts(menu, "version");
    if versions != ["1.0"] {
        let message = format!("<version> is {}; ICANN wants 1.0, once", show(&versions));
        context.report(&VERSION, message);
    }
}

fn check_languages(context: &mut Context<'_>, menu: &Node) {
    let languages = texts(menu, "lang");
    for language in languages.iter().filter(|tag| !LANGUAGE.is_match(tag)) {
        let message = format!("<lang> is {}; ICANN wants a language code", quote(language));
        context.report(&INVALID_LANGUAGE, message);
    }
    if !languages.iter().any(|tag| tag.eq_ignore_ascii_case("en")) {
        let message = format!("<lang> is {}; ICANN wants en among them", show(&languages));
        context.report(&NO_ENGLISH, message);
    }
}

fn check_objects(context: &mut Context<'_>, uris: &[&str]) {
    let namespaces = &context.inputs.namespaces;
    for uri in uris
        .iter()
        .filter(|uri| !namespaces.objects.contains(**uri))
    {
        let message = format!(
            "{} is not an object mapping {}",
            clip(uri),
            namespaces.origin()
        );
        context.report(&UNREGISTERED_OBJECT, message);
    }
    let mappings = [
        (DOMAIN, true),
        (HOST, context.needs_host_objects().is_ok()),
        (CONTACT, context.needs_contacts().is_ok()),
    ];
    for (uri, is_needed) in mappings {
        if is_needed && !uris.contains(&uri) {
            context.report(
                &MISSING_OBJECT,
                format!("the greeting lacks the <objURI> {uri}"),
            );
        }
        if !is_needed && uris.contains(&uri) {
            let message = format!(
                "{uri} is offered, but the inputs say that the registry has no such objects"
            );
            context.report(&NEEDLESS_OBJECT, message);
        }
    }
}

fn check_extensions(context: &mut Context<'_>, uris: &[&str]) {
    let namespaces = &context.inputs.namespaces;
    for uri in uris
        .iter()
        .filter(|uri| !namespaces.extensions.contains(**uri))
    {
        let message = format!("{} is not an extension {}", clip(uri), namespaces.origin());
        context.report(&UNREGISTERED_EXTENSION, message);
    }
    let mut mandatory = vec![SEC_DNS, RGP];
    if context.inputs.plan != TestPlan::ProviderChange {
        mandatory.push(LAUNCH);
    }
    for uri in mandatory.iter().filter(|uri| !uris.contains(uri)) {
        context.report(
            &MISSING_EXTENSION,
            format!("the greeting lacks the <extURI> {uri}"),
        );
    }
    for uri in RECOMMENDED.iter().filter(|uri| !uris.contains(uri)) {
        context.report(
            &MISSING_RECOMMENDED,
            format!("the greeting lacks the <extURI> {uri}"),
        );
    }
}

fn texts<'a>(parent: &'a Node, local: &'a str) -> Vec<&'a str> {
    parent.all(local).map(|node| node.text.as_str()).collect()
}

fn show(texts: &[&str]) -> String {
    match texts {
        [] => "absent".to_owned(),
        _ => list(texts.iter().map(|text| quote(text)), "and"),
    }
}

static SERVER_ID: Rule = Rule {
    code: "EPP_GREETING_SVID_INVALID",
    severity: Severity::Error,
    statement: "The greeting's svID names the server, in 3 to 64 characters.",
    source: SOURCE,
    remedy: "Put the server's name in svID.",
    cases: &[],
};

static SERVER_DATE: Rule = Rule {
    code: "EPP_GREETING_SVDATE_INVALID",
    severity: Severity::Error,
    statement: "The greeting's svDate is within 30 seconds of the true time.",
    source: SOURCE,
    remedy: "Send the current time in UTC. Synchronize both the server's clock and this machine's with NTP.",
    cases: &[],
};

static VERSION: Rule = Rule {
    code: "EPP_GREETING_VERSION_INVALID",
    severity: Severity::Error,
    statement: "The greeting has one version, which is 1.0.",
    source: SOURCE,
    remedy: "Send a single version element with 1.0.",
    cases: &[],
};

static INVALID_LANGUAGE: Rule = Rule {
    code: "EPP_GREETING_INVALID_LANG",
    severity: Severity::Error,
    statement: "Each lang of the greeting is a language tag.",
    source: SOURCE,
    remedy: "Write each language as RFC 5646 does, such as en or fr-CA.",
    cases: &[],
};

static NO_ENGLISH: Rule = Rule {
    code: "EPP_GREETING_MISSING_EN_LANG",
    severity: Severity::Error,
    statement: "The greeting offers the language en.",
    source: SOURCE,
    remedy: "Add a lang element with just en.",
    cases: &[],
};

static UNREGISTERED_OBJECT: Rule = Rule {
    code: "EPP_GREETING_UNEXPECTED_OBJURI",
    severity: Severity::Error,
    statement: "Each objURI of the greeting is a registered object mapping.",
    source: SOURCE,
    remedy: "Remove the URI, or register it with IANA. If it was registered recently, give ICANN's current list with --epp-extensions.",
    cases: &[],
};

static NEEDLESS_OBJECT: Rule = Rule {
    code: "EPP_GREETING_UNEXPECTED_OBJURI",
    severity: Severity::Warning,
    statement: "The greeting offers hosts and contacts only if the registry has them.",
    source: SOURCE,
    remedy: "Remove the URI, or correct epp.hostModel or general.registryDataModel.",
    cases: &[],
};

static MISSING_OBJECT: Rule = Rule {
    code: "EPP_GREETING_MISSING_OBJURI",
    severity: Severity::Error,
    statement: "The greeting offers domains. It offers hosts and contacts too, if the registry has them.",
    source: SOURCE,
    remedy: "Add the URI, or correct epp.hostModel or general.registryDataModel.",
    cases: &[],
};

static UNREGISTERED_EXTENSION: Rule = Rule {
    code: "EPP_GREETING_UNEXPECTED_EXTURI",
    severity: Severity::Error,
    statement: "Each extURI of the greeting is a registered extension.",
    source: SOURCE,
    remedy: "Remove the URI, or register it with IANA. If it was registered recently, give ICANN's current list with --epp-extensions.",
    cases: &[],
};

static MISSING_EXTENSION: Rule = Rule {
    code: "EPP_GREETING_MISSING_EXTURI",
    severity: Severity::Error,
    statement: "The greeting offers secDNS-1.1 and rgp-1.0. It offers launch-1.0 too, unless the test plan is StandardRSPChangeTest.",
    source: SOURCE,
    remedy: "Implement the extension, and list it in svcExtension.",
    cases: &[],
};

static MISSING_RECOMMENDED: Rule = Rule {
    code: "EPP_GREETING_RECOMMENDED_EXTENSION_MISSING",
    severity: Severity::Warning,
    statement: "The greeting offers the extensions of RFC 8590, 8807, 9038 and 9154.",
    source: SOURCE,
    remedy: "Consider offering the extension. ICANN recommends it, but does not require it.",
    cases: &[],
};
