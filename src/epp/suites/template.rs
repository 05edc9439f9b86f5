//! The commented configuration that `epp init` writes, put together from the parts that a suite has.

use crate::epp::suites::{Icann, Suite};

const PARTS: &str = include_str!("../../../suites/init.txt");

pub(crate) fn template(suite: &Suite) -> String {
    let part = |name: &str, prefix: &str| {
        let text = PARTS
            .split("\n== ")
            .find_map(|part| part.strip_prefix(name)?.strip_prefix('\n'));
        text.expect("every part is in the file")
            .replace("{Epp}", prefix)
            .replace("{TLD}", prefix.trim_end_matches("Epp"))
            + "\n"
    };
    let parts: &[(&str, &str)] = match suite {
        Suite::Icann(Icann::Rst) => &[
            ("server", "Epp"),
            ("login", "Epp"),
            ("dns", ""),
            ("whois", "Epp"),
            ("cases", "Epp"),
            ("extensions", ""),
        ],
        Suite::Icann(Icann::Pdt) => &[
            ("server", "Epp"),
            ("login", "Epp"),
            ("dns", ""),
            ("whois", "Epp"),
            ("cases", "Epp"),
            ("pdt", ""),
        ],
        Suite::Icann(Icann::Tldsrs) => &[
            ("server", "TLDSRSEpp"),
            ("login", "TLDSRSEpp"),
            ("whois", "TLDSRSEpp"),
            ("cases", "TLDSRSEpp"),
        ],
        Suite::Icann(Icann::Srsgw) => &[
            ("server", "TLDSRSEpp"),
            ("login", "TLDSRSEpp"),
            ("server", "SRSGwEpp"),
            ("login", "SRSGwEpp"),
            ("country", ""),
            ("cases", "SRSGwEpp"),
        ],
        Suite::Script(_) => &[("server", "Epp"), ("accounts", "")],
    };
    let mut text = part("head", "").replace("{suite}", suite.name());
    text.extend(
        parts
            .iter()
            .chain(&[("nodes", "")])
            .map(|(name, prefix)| part(name, prefix)),
    );
    if let Suite::Script(script) = suite {
        text += &part("variables", "");
        text.extend(
            script
                .variables()
                .map(|(name, value)| format!("# {name} = {}\n", toml::Value::from(value))),
        );
    }
    text.trim_end().to_owned() + "\n"
}
