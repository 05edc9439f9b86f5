//! Fills in the cases' inputs. Those that name an object are replaced, and the others only if blank.

use crate::epp::protocol::{HostModel, is_within};
use crate::epp::suites::icann::Icann;
use crate::epp::suites::icann::inputs::CaseInputs;
use crate::epp::suites::rst2::Random;

pub(super) const EXPIRY_KEY: &str = "DomRenew01ExpDate";

/// The longest id then has 15 of the 16 characters that RFC 5730 §4.2 allows.
const TAG_LENGTH: usize = 8;
const PASSWORD_LENGTH: usize = 16;
const ROLE_KEYS: [&str; 3] = ["AdminId", "TechId", "BillingId"];

const POSTAL_ADDRESS: [(&str, &str); 5] = [
    ("Name", "Test Contact"),
    ("Street1", "1 Example Street"),
    ("City", "Stockholm"),
    ("Pc", "11122"),
    ("Cc", "SE"),
];

/// The names of one preparation, which all start with the same random tag.
pub(super) struct Names {
    tag: String,
    tld: String,
}

impl Names {
    pub fn fresh(tld: &str) -> Self {
        Self {
            tag: Random::unseeded().chars(TAG_LENGTH),
            tld: tld.to_owned(),
        }
    }

    pub fn domain(&self, purpose: &str) -> String {
        format!("{}-{purpose}.{}", self.tag, self.tld)
    }

    pub fn contact(&self, purpose: &str) -> String {
        format!("{}{purpose}", self.tag)
    }

    /// A host outside the TLD, below a name that RFC 2606 reserves.
    fn external_host(&self, label: &str) -> String {
        let parent = if is_within(&self.tld, "net") {
            "example.org"
        } else {
            "example.net"
        };
        format!("{label}.{}.{parent}", self.tag)
    }
}

/// `inputs` are those below the suite's prefix.
pub(super) fn fill(inputs: &mut CaseInputs<'_>, names: &Names) {
    fill_new_domains(inputs, names);
    fill_existing_domains(inputs, names);
    fill_contacts(inputs, names);
    if inputs.host_model == HostModel::Objects {
        let parent = names.domain("hosts");
        inputs.replace("HostDelete01Name", format!("delete.{parent}"));
        inputs.replace("HostUpdate01Name", format!("update.{parent}"));
        inputs.fill_blank("HostUpdate01Ipv4", "208.77.190.203");
    }
}

fn fill_new_domains(inputs: &mut CaseInputs<'_>, names: &Names) {
    let holder = names.contact("holder1");
    for (case, purpose) in [("DomCreate01", "new"), ("DomCreate03", "signed")] {
        let mut inputs = inputs.below(case);
        inputs.replace("Name", names.domain(purpose));
        inputs.replace("Ns01", names.external_host("ns1"));
        inputs.replace("Ns02", names.external_host("ns2"));
        inputs.fill_create(&holder);
    }
    inputs.below("DomCreate03").fill_dnssec();

    let mut inputs = inputs.below("DomCreate02");
    let domain = names.domain("glue");
    inputs.replace("Name", &domain);
    if inputs.suite == Icann::Pdt {
        inputs.fill_create(&holder);
    }
    for number in 1..=2 {
        let mut server = inputs.below(&format!("Ns0{number}"));
        server.replace("", format!("ns{number}.{domain}"));
        // Registries refuse the ranges for documentation, so these are from ICANN's own tests.
        if !server.has("Ipv4") && !server.has("Ipv6") {
            server.replace("Ipv4", format!("208.77.190.20{number}"));
            server.replace("Ipv6", format!("2602:800:900e:1257::{number}"));
        }
    }
}

fn fill_existing_domains(inputs: &mut CaseInputs<'_>, names: &Names) {
    inputs.replace("DomRenew01Name", names.domain("renew"));
    inputs.replace(EXPIRY_KEY, chrono::NaiveDate::default());
    inputs.fill_blank("DomRenew01PeriodValue", 1);
    inputs.replace("DomDelete01Name", names.domain("delete"));
    inputs.replace("DomUpdate01Name", names.domain("unsigned"));
    inputs.below("DomUpdate01").fill_dnssec();
    inputs.fill_blank("DomTransfer02Approve", "yes");
    for (case, purpose) in [("DomTransfer01", "incoming"), ("DomTransfer02", "outgoing")] {
        let mut inputs = inputs.below(case);
        inputs.replace("Name", names.domain(purpose));
        inputs.fill_blank("AuthInfo", password());
        // The password becomes the domain's own, so it is no contact's.
        inputs.replace("AuthRoid", "");
    }
}

fn fill_contacts(inputs: &mut CaseInputs<'_>, names: &Names) {
    inputs.replace("ConDelete01Id", names.contact("delete"));
    inputs.replace("ContactUpdate01Id", names.contact("update"));
    inputs.fill_blank("ContactUpdate01Email", "changed@example.net");

    let mut inputs = inputs.below("ConCreate01");
    inputs.replace("Id", names.contact("new"));
    inputs.fill_blank("Voice", "+1.5555550100");
    inputs.fill_blank("Email", "hostmaster@example.net");
    inputs.fill_blank("Auth", password());
    if !inputs.below("PLoc").wants_address() {
        inputs.fill_blank("PIntMand", "yes");
    }
    for form in ["PInt", "PLoc"] {
        let mut address = inputs.below(form);
        // Parts of two addresses would make a wrong one.
        if address.wants_address() && !address.has("City") {
            for (key, value) in POSTAL_ADDRESS {
                address.fill_blank(key, value);
            }
        }
    }
}

impl CaseInputs<'_> {
    pub(super) fn replace(&mut self, name: &str, value: impl ToString) {
        self.settings.set(&self.key(name), value.to_string().into());
    }

    pub(super) fn fill_blank(&mut self, name: &str, value: impl ToString) {
        if !self.has(name) {
            self.replace(name, value);
        }
    }

    /// Inputs that name a registrant also say which roles the registry wants. Others get all.
    fn fill_create(&mut self, holder: &str) {
        let has_roles = self.has("RegistrantId");
        for key in ROLE_KEYS {
            if !has_roles || self.has(key) {
                self.replace(key, holder);
            }
        }
        self.replace("RegistrantId", holder);
        self.fill_blank("PeriodValue", 1);
        self.fill_blank("AuthPw", password());
    }
}

fn password() -> String {
    Random::unseeded().password(PASSWORD_LENGTH)
}
