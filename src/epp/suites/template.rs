//! The commented configuration that `epp init` writes, put together from the parts that a suite has.

use super::{Icann, Suite};

const PARTS: &str = include_str!("../../../suites/init.txt");

pub(crate) fn template(suite: &Suite) -> String {
    let mut parts = vec![part("head").replace("{suite}", suite.name())];
    match suite {
        Suite::Rst2(rst2) => return rst2.template(),
        Suite::Icann(icann) => {
            parts.extend(services(*icann));
            parts.push(icann.template());
            parts.push(part("nodes"));
        }
        Suite::Script(script) => {
            let mut variables = part("variables") + "\n";
            for (name, value) in script.variables() {
                variables += &format!("# {name} = {}\n", toml::Value::from(value));
            }
            parts.extend([
                part_for("server", "Epp"),
                part("accounts"),
                part("nodes"),
                variables,
            ]);
        }
    }
    parts.join("\n").trim_end().to_owned() + "\n"
}

/// The parts for the servers that a suite talks to.
fn services(suite: Icann) -> Vec<String> {
    let server = |suite: Icann| {
        [
            part_for("server", suite.prefix()),
            part_for("login", suite.prefix()),
        ]
        .join("\n")
    };
    let whois = part_for("whois", suite.prefix());
    match suite {
        Icann::Rst | Icann::Pdt => vec![server(suite), part("dns"), whois],
        Icann::Tldsrs => vec![server(suite), whois],
        Icann::Srsgw => vec![server(Icann::Tldsrs), server(suite)],
    }
}

fn part(name: &str) -> String {
    let text = PARTS
        .split("\n== ")
        .find_map(|part| part.strip_prefix(name)?.strip_prefix('\n'));
    text.expect("every part is in the file").to_owned()
}

/// A part with a suite's prefix filled in.
fn part_for(name: &str, prefix: &str) -> String {
    part(name)
        .replace("{Epp}", prefix)
        .replace("{TLD}", prefix.trim_end_matches("Epp"))
}
