//! What `rst2` demands of the CSV model alone.

use super::*;

#[test]
fn rde_15_compares_is_required_with_the_data_model() {
    let stated = |new: &str| sound().manifest("fRegistrant isRequired=\"true\"", new);
    let absent = stated("fRegistrant");
    let optional = stated("fRegistrant isRequired=\"false\"");
    rst2(absent.clone(), "maximum")
        .fails(&["RDE_ISREQUIRED_ATTRIBUTE_IS_ABSENT manifest"])
        .at("fRegistrant");
    rst2(optional.clone(), "maximum")
        .fails(&["RDE_ISREQUIRED_ATTRIBUTE_IS_FALSE manifest"])
        .at("fRegistrant");
    rst2(sound(), "per-registrar")
        .fails(&["RDE_ISREQUIRED_ATTRIBUTE_IS_TRUE manifest"])
        .at("fRegistrant");
    rst2(absent, "per-registrar").passes();
    rst2(optional, "per-registrar").passes();
}

#[test]
fn rde_10_holds_registrars_to_what_the_xml_schema_demands() {
    let third = |row: &str| {
        let deposit = sound().manifest("csvRegistrar-1.0\">2<", "csvRegistrar-1.0\">3<");
        deposit.change("registrar.csv", |rows| {
            format!("{rows}{row},9997,ok,Bern,CH,\n")
        })
    };
    let short = third("rw,West").manifest("csvRegistrar:fId/", "csvRegistrar:fId type=\"token\"/");
    rst2(short, "maximum").fails(&["RDE_REGISTRAR_HAS_INVALID_ID registrar.csv:3:fId"]);
    let long = third(&format!("reg-west,{}", "W".repeat(256)));
    rst2(long, "maximum").fails(&["RDE_REGISTRAR_HAS_INVALID_NAME registrar.csv:3:fName"]);
    let nameless = third("reg-west,").manifest(
        "csvRegistrar:fName/",
        "csvRegistrar:fName isRequired=\"0\"/",
    );
    rst2(nameless, "maximum").fails(&[
        "RDE_REGISTRAR_HAS_MISSING_NAME registrar.csv:3",
        "RDE_REGISTRAR_HAS_INVALID_NAME registrar.csv:3:fName",
    ]);
}

#[test]
fn registrars_known_by_iana_id_alone_pass_but_for_rde_10() {
    let deposit = (["domain", "host", "contact"]
        .into_iter()
        .fold(sound(), by_gurid))
    .edit("domain.csv", "reg-north", "")
    .put("domainTransfer.csv", "")
    .put("contactTransfer.csv", "")
    .manifest("<csvRegistrar:fId/>", "")
    .change("registrar.csv", |rows| {
        rows.replace("reg-north,", "").replace("reg-south,", "")
    });
    deposit.check().passes();
    rst2(deposit, "maximum").fails(&[
        "RDE_REGISTRAR_HAS_MISSING_ID registrar.csv:1",
        "RDE_REGISTRAR_HAS_MISSING_ID registrar.csv:2",
    ]);
}
