//! epp-17: all of the server's addresses show the same objects.

use crate::epp::protocol::commands::{self, Command, contact, domain, host};
use crate::epp::protocol::{Node, ResultCode, fields};
use crate::epp::suites::rst2::{Account, Case, Context, Outcome, Stop, Tlds, domains};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "epp-17",
    summary: "Each of the server's addresses gives the same answer to info",
    rules: &[&INCONSISTENT, &ONE_ADDRESS],
    tables: &[],
    tlds: Tlds::First,
    run,
};

const SOURCE: &str = "ICANN RST v2.0, epp-17";

fn run(context: &mut Context<'_>) -> Outcome {
    let account = context.needs_contacts().unwrap_or(Account::First);
    let addresses = context.addresses(account)?;
    let first = addresses[0];
    context.step(format!("creating a domain at {first}"));
    context.use_address(account, first);
    let created = domains::create(context, account)?;
    let mut originals = Vec::new();
    for query in queries(context, &created) {
        let original = info(context, account, &query)?;
        originals.push((query, original));
    }
    if addresses.len() == 1 {
        let message = format!("only {first} can be reached, so there is nothing to compare");
        context.report(&ONE_ADDRESS, message);
    }
    for address in &addresses[1..] {
        context.use_address(account, *address);
        for (query, original) in &originals {
            let step = format!("{} at {address}", commands::describe(query));
            context.attempt(step, |context| {
                let other = info(context, account, query)?;
                for difference in fields::differences(original, &other) {
                    let path = &difference.path;
                    let [there, here] = difference.values.map(|values| fields::show(path, &values));
                    let message = format!(
                        "{path} is {here} here, but {there} at {first}; ICANN wants the same"
                    );
                    context.report(&INCONSISTENT, message);
                }
                Ok(())
            })?;
        }
    }
    Ok(())
}

/// An info for the domain, and for each object that was made for it.
fn queries(context: &Context<'_>, created: &domain::Create) -> Vec<Node> {
    let mut queries = vec![domain::Info::of(&created.name).to_node()];
    let contacts = [
        &created.registrant,
        &created.admin,
        &created.tech,
        &created.billing,
    ];
    for id in contacts.into_iter().flatten() {
        queries.push(contact::Info { id: id.clone() }.to_node());
    }
    if context.needs_host_objects().is_ok() {
        for server in &created.name_servers {
            let name = server.name.clone();
            queries.push(host::Info { name }.to_node());
        }
    }
    queries
}

/// The `infData` of an answer that has the code 1000.
fn info(context: &mut Context<'_>, account: Account, query: &Node) -> Outcome<Node> {
    let answer = context.send(account, query)?;
    if !context.expect_code(&answer, &[ResultCode::SUCCESS], &INCONSISTENT) {
        return Err(Stop::Reported);
    }
    let data = answer.result_data().find(|data| data.local == "infData");
    data.cloned().map(Node::without_xsi).ok_or_else(|| {
        let message = format!("{}; ICANN wants <infData>", answer.describe());
        Stop::failed(&INCONSISTENT, message)
    })
}

static INCONSISTENT: Rule = Rule {
    code: "EPP_SERVICE_PORT_NOT_CONSISTENT",
    severity: Severity::Error,
    statement: "Each address answers an info on a new object with 1000, and with the same infData.",
    source: SOURCE,
    remedy: "Serve all addresses from the same database, with no replication delay.",
    cases: &[],
};

static ONE_ADDRESS: Rule = Rule {
    code: "EPP_NOTHING_TO_COMPARE",
    severity: Severity::Note,
    statement: "The report says so if the server has only one address that can be reached.",
    source: SOURCE,
    remedy: "",
    cases: &[],
};
