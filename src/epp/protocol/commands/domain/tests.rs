//! Tests of the commands on domains, and of the answer to info.

use super::*;
use crate::epp::protocol::ResultCode;
use crate::epp::protocol::commands::testing::valid_fields;
use crate::epp::protocol::dnssec::Ds;
use crate::epp::protocol::message::Response;

fn server() -> NameServer {
    NameServer {
        name: "NS.one.example".to_owned(),
        addresses: vec!["192.0.2.1".parse().unwrap()],
    }
}

#[test]
fn only_host_attributes_carry_addresses() {
    let create = |host_model| Create {
        name: "one.example".to_owned(),
        host_model,
        name_servers: vec![server()],
        ..Create::default()
    };
    let as_objects = valid_fields(&create(HostModel::Objects));
    assert_eq!(
        as_objects[1..],
        [
            "create/create/ns/hostObj=NS.one.example",
            "create/create/authInfo/pw="
        ]
    );
    let as_attributes = valid_fields(&create(HostModel::Attributes));
    assert_eq!(
        as_attributes[2],
        "create/create/ns/hostAttr/hostAddr=192.0.2.1"
    );
}

#[test]
fn a_registrys_extension_joins_the_dnssec_data() {
    let ds = Ds {
        key_tag: 1,
        algorithm: 13,
        digest_type: 2,
        digest: vec![0xab],
    };
    let update = Update {
        name: "one.example".to_owned(),
        add_dnssec: vec![DnssecData::Ds(ds, None)],
        ..Update::default()
    };
    let command = update.with_extensions(vec![Node::named("urn:example:a", "own")]);
    let fields = valid_fields(&command);
    assert_eq!(
        fields[4..],
        ["extension/update/add/dsData/digest=AB", "extension/own="]
    );
}

#[test]
fn a_transfer_names_its_operation_and_whose_password_it_has() {
    let auth_info = AuthInfo {
        password: "secret".to_owned(),
        roid: Some("C1-EXAMPLE".to_owned()),
    };
    let transfer = Transfer {
        operation: TransferOperation::Request,
        name: "one.example".to_owned(),
        period: Some(Period::Months(12)),
        auth_info: Some(auth_info),
    };
    assert_eq!(
        valid_fields(&transfer),
        [
            "transfer/@op=request",
            "transfer/transfer/name=one.example",
            "transfer/transfer/period=12",
            "transfer/transfer/period/@unit=m",
            "transfer/transfer/authInfo/pw=secret",
            "transfer/transfer/authInfo/pw/@roid=C1-EXAMPLE"
        ]
    );
}

#[test]
fn info_gives_the_name_servers_under_either_model() {
    for model in [HostModel::Objects, HostModel::Attributes] {
        let data = Node::new("domain:infData").with_all(name_servers(&[server()], model));
        let response = Response {
            code: ResultCode::SUCCESS,
            node: Node::new("response").with(Node::new("resData").with(data)),
        };
        assert_eq!(
            InfoData::read(&response).unwrap().name_servers,
            ["ns.one.example"]
        );
    }
}

#[test]
fn an_update_has_its_parts_in_the_schemas_order() {
    let update = Update {
        add_statuses: vec!["clientHold".to_owned()],
        add_name_servers: vec![server()],
        remove_statuses: vec!["clientRenewProhibited".to_owned()],
        registrant: Some("holder".to_owned()),
        password: Some("secret".to_owned()),
        ..Update::of("one.example")
    };
    let fields = valid_fields(&update);
    assert!(fields.contains(&"update/update/rem/status/@s=clientRenewProhibited".to_owned()));
    assert!(fields.contains(&"update/update/chg/authInfo/pw=secret".to_owned()));
}

#[test]
fn info_reads_each_form_of_a_time_and_of_a_digest() {
    let ds = Node::new("secDNS:dsData")
        .leaf("keyTag", "007")
        .leaf("alg", 13)
        .leaf("digestType", 2)
        .leaf("digest", "aB");
    for time in [
        "2028-02-29T23:00:00Z",
        "2028-02-29T23:00:00.0Z",
        "2028-03-01T01:00:00+02:00",
        "2028-02-29T23:00:00",
    ] {
        let data = Node::new("domain:infData").leaf("exDate", time);
        let dnssec = Node::new("secDNS:infData").with(ds.clone());
        let node = Node::new("response")
            .with(Node::new("resData").with(data))
            .with(Node::new("extension").with(dnssec));
        let code = ResultCode::SUCCESS;
        let info = InfoData::read(&Response { code, node }).unwrap();
        assert_eq!(info.expires.unwrap().to_string(), "2028-02-29 23:00:00 UTC");
        assert_eq!(info.dnssec[0].to_string(), "DS 7 13 2 AB");
    }
}
