//! Creates a contact, with an international address, a local one, or both.

use crate::epp::plan::ExpectedInfo;
use crate::epp::protocol::commands::contact::{self, Phone, PostalForm, PostalInfo};
use crate::epp::suites::icann::case::{Case, Lines, Sections, Work};
use crate::epp::suites::icann::inputs::{COUNTRY_CODE, CaseInputs, country_code};
use crate::epp::suites::icann::keys::Keys;
use crate::epp::suites::icann::transform::{Inapplicable, Request, Transform};

pub(super) static CASE: Case = Case {
    name: "ConCreate01",
    summary: "Create a contact",
    sections: Sections {
        rst: Some(16),
        pdt: Some(10),
        tldsrs: Some(32),
        srsgw: Some(49),
    },
    keys: &[
        Keys::Own(&["Id"]),
        Keys::Below("PInt", POSTAL_KEYS),
        Keys::Below("PLoc", POSTAL_KEYS),
        Keys::Own(&["Voice", "Fax", "Auth", "Email"]),
        Keys::Extensions,
    ],
    work: Work::Transform(build),
    template: TEMPLATE,
    sandbox_inputs: SANDBOX_INPUTS,
};

const POSTAL_KEYS: &[&str] = &[
    "Mand", "Street1", "Street2", "Street3", "Cc", "City", "Sp", "Pc", "Name", "Org",
];
const PHONE_NUMBER: &str = "a number such as +1.5555550100";

fn build(inputs: &mut CaseInputs<'_>) -> Result<Transform, Inapplicable> {
    let create = read_contact(inputs);
    let request = Request::new(inputs.extend(&create));
    Ok(Transform {
        info_before: ExpectedInfo::Absent,
        ..Transform::new(request, &contact::Info { id: create.id })
    })
}

pub(in crate::epp::suites::icann) fn read_contact(inputs: &mut CaseInputs<'_>) -> contact::Create {
    let id = inputs.id("Id");
    let mut postal_infos = Vec::new();
    postal_infos.extend(read_postal_info(
        &mut inputs.below("PInt"),
        PostalForm::International,
    ));
    postal_infos.extend(read_postal_info(
        &mut inputs.below("PLoc"),
        PostalForm::Local,
    ));
    if postal_infos.is_empty() {
        let complaint = format!(
            "or {} must be yes: a contact needs an address",
            inputs.key("PLocMand")
        );
        inputs.fault("PIntMand", &complaint);
    }
    contact::Create {
        id,
        postal_infos,
        voice: inputs
            .optional_if("Voice", PHONE_NUMBER, is_phone_number)
            .map(Phone::from),
        fax: inputs
            .optional_if("Fax", PHONE_NUMBER, is_phone_number)
            .map(Phone::from),
        password: inputs.optional("Auth").unwrap_or_default(),
        email: inputs.email("Email"),
    }
}

fn read_postal_info(inputs: &mut CaseInputs<'_>, form: PostalForm) -> Option<PostalInfo> {
    if !inputs.wants_address() {
        return None;
    }
    let streets = ["Street1", "Street2", "Street3"].map(|key| inputs.optional(key));
    Some(PostalInfo {
        form,
        streets: streets.into_iter().flatten().collect(),
        country: inputs
            .required_as("Cc", COUNTRY_CODE, country_code)
            .unwrap_or_default(),
        city: inputs.required("City"),
        province: inputs.optional("Sp"),
        postal_code: inputs.optional("Pc"),
        name: inputs.required("Name"),
        organization: inputs.optional("Org"),
    })
}

fn is_phone_number(text: &str) -> bool {
    let is_number = |part: &str| part.parse::<u64>().is_ok();
    text.strip_prefix('+')
        .and_then(|text| text.split_once('.'))
        .is_some_and(|(country, rest)| is_number(country) && is_number(rest))
}

const TEMPLATE: Lines = Lines::new(
    r#"
# Create a contact. A local address has the same ids with PLoc. Street1 and Auth may stay blank.
{Epp}ConCreate01Id = ""
{Epp}ConCreate01PIntMand = "yes"
{Epp}ConCreate01PIntName = ""
# {Epp}ConCreate01PIntOrg = "Example Registrar"
{Epp}ConCreate01PIntStreet1 = ""
# {Epp}ConCreate01PIntStreet2 = "Floor 2"
{Epp}ConCreate01PIntCity = ""
# {Epp}ConCreate01PIntSp = "Region"
# {Epp}ConCreate01PIntPc = "12345"
{Epp}ConCreate01PIntCc = ""
{Epp}ConCreate01PLocMand = "no"
# {Epp}ConCreate01Voice = "+1.5555550100"
# {Epp}ConCreate01Fax = "+1.5555550101"
{Epp}ConCreate01Email = ""
{Epp}ConCreate01Auth = ""
"#,
);

const SANDBOX_INPUTS: Lines = Lines::new(
    r#"
{Epp}ConCreate01Id = "new-contact"
{Epp}ConCreate01PIntMand = "yes"
{Epp}ConCreate01PIntName = "Hostmaster"
{Epp}ConCreate01PIntStreet1 = "1 Example Street"
{Epp}ConCreate01PIntCity = "Example City"
{Epp}ConCreate01PIntCc = "SE"
{Epp}ConCreate01PLocMand = "no"
{Epp}ConCreate01Voice = "+1.5555550100"
{Epp}ConCreate01Email = "hostmaster@example.net"
{Epp}ConCreate01Auth = "contact-secret"
"#,
);
