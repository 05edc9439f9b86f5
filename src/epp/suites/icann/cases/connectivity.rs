//! Logs in and out from every node, at every address of the server.

use crate::epp::client::route::{Address, Family, Route};
use crate::epp::config::Remark;
use crate::epp::config::nodes::REGIONS;
use crate::epp::plan::runner::steps;
use crate::epp::plan::{Action, Step, TestCase};
use crate::epp::suites::icann::Icann;
use crate::epp::suites::icann::case::{Case, Lines, OwnSteps, Sections, Work};
use crate::epp::suites::icann::planner::Planner;
use crate::report::{Coverage, Rule, Severity};
use crate::support::words::{count, list};

pub(super) static CASE: Case = Case {
    name: "ConnTest",
    summary: "Log in and out, over IPv4 and IPv6",
    sections: Sections {
        rst: Some(5),
        pdt: Some(2),
        tldsrs: Some(24),
        srsgw: Some(41),
    },
    keys: &[],
    work: Work::Session(OwnSteps {
        plan,
        rules: &[&[&FEW_NODES], steps::RULES],
    }),
    template: Lines::NONE,
    sandbox_inputs: Lines::NONE,
};

static FEW_NODES: Rule = Rule {
    code: "EPP_TOO_FEW_NODES",
    severity: Severity::Warning,
    statement: "ICANN connects from at least five nodes, with one in each of its five regions.",
    source: "ICANN RST EPP §1.2",
    remedy: "Add nodes under [Nodes], each a source address or a SOCKS5 proxy.",
    cases: &[],
};

fn plan(planner: &mut Planner<'_>) -> TestCase {
    let needs_all_regions = matches!(planner.suite, Icann::Rst | Icann::Pdt);
    let nodes = match &planner.server.node {
        Some(own) if !needs_all_regions => vec![own.clone()],
        _ if planner.nodes.is_empty() => vec![Route {
            name: "this machine".to_owned(),
            ..Route::default()
        }],
        _ => planner.nodes.clone(),
    };
    let mut case = TestCase {
        has_independent_actors: true,
        ..TestCase::default()
    };
    let addresses = planner.server.addresses.clone();
    for address in &addresses {
        note_unreachable(planner.suite, &nodes, address, &mut case);
        for node in nodes.iter().filter(|node| node.reaches(address)) {
            let actor = planner.actors.len();
            let name = format!("from {} to {address}", node.name);
            planner
                .actors
                .push(planner.server.actor_at(&name, node, Some(address)));
            case.steps.push(Step::new(actor, Action::Login(None)));
            case.steps.push(Step::new(actor, Action::Logout));
        }
    }
    // The other cases can do with IPv6 alone, but this one demands IPv4.
    let has_ipv4 = addresses.iter().any(|address| address.may_be(Family::V4));
    if !has_ipv4 && !planner.options.is_dry {
        let key = format!("{}ServerIPv4", planner.suite.prefix());
        planner.settings.require(&key);
    }
    if needs_all_regions {
        case.remarks.extend(check_regions(&nodes));
    }
    case
}

/// An address that no node reaches keeps the case from passing, unless it is a gateway's IPv6
/// address. One that only some nodes reach gets a warning.
fn note_unreachable(suite: Icann, nodes: &[Route], address: &Address, case: &mut TestCase) {
    let unable: Vec<&str> = nodes
        .iter()
        .filter(|node| !node.reaches(address))
        .map(|node| &*node.name)
        .collect();
    if unable.is_empty() {
        return;
    }
    let message = format!(
        "{} cannot reach {address}, for lack of a source address of that IP version",
        list(&unable, "and")
    );
    let is_demanded = suite != Icann::Srsgw || address.may_be(Family::V4);
    if unable.len() == nodes.len() && is_demanded {
        case.shortfall = Some(Coverage::Unable(message));
    } else {
        case.remarks.push(Remark::new(&FEW_NODES, message));
    }
}

fn check_regions(nodes: &[Route]) -> Option<Remark> {
    let missing: Vec<&str> = REGIONS
        .iter()
        .map(|region| region.code)
        .filter(|code| nodes.iter().all(|node| node.region != Some(code)))
        .collect();
    if missing.is_empty() {
        return None;
    }
    let too_few = if nodes.len() < REGIONS.len() {
        "fewer than ICANN's five nodes, and "
    } else {
        ""
    };
    let message = format!(
        "connected from {}: {too_few}none in the region {}",
        count(nodes.len() as u64, "node"),
        list(missing, "or")
    );
    Some(Remark::new(&FEW_NODES, message))
}
