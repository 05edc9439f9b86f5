//! Input that points to another file or to a server is not followed.

use std::net::TcpListener;

use super::*;

#[test]
fn no_entity_or_schema_location_is_followed() {
    let desk = Desk::new();
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    desk.write("private", "9995");
    let url = format!("http://{}/", listener.local_addr().unwrap());
    let laughs: String = (1..30)
        .map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10)))
        .collect();
    for doctype in [
        format!("SYSTEM '{url}'"),
        format!("[<!ENTITY % outer SYSTEM '{url}'> %outer;]"),
        "[<!ENTITY e29 SYSTEM 'private'>]".to_owned(),
        format!("[<!ENTITY e0 '9'>{laughs}]"),
    ] {
        let xml = edit(
            XML,
            "<rde:deposit",
            &format!("<!DOCTYPE rde:deposit {doctype}><rde:deposit"),
        );
        validate_xml(&desk, &edit(&xml, "9995", "&e29;"), "--suite pdt").is(
            (1, "skip skip blocked fail"),
            &["RDE_XML_PARSE_ERROR: DOCTYPE"],
        );
    }
    let hints = format!(
        "<gurid xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' xsi:noNamespaceSchemaLocation='{url}' \
         xsi:schemaLocation='urn:ietf:params:xml:ns:rdeRegistrar-1.0 {url} urn:other private'>"
    );
    validate_xml(&desk, &edit(XML, "<gurid>", &hints), "--suite pdt").is(PLAIN_PASSES, &[]);
    let include = "<include xmlns='http://www.w3.org/2001/XInclude' href='private' parse='text'/>";
    assert_eq!(validate_xml(&desk, &edit(XML, "9995", include), "").exit, 1);
    assert!(listener.accept().is_err());
}

#[test]
fn no_member_of_a_tar_is_followed_or_written() {
    let desk = Desk::new();
    desk.write("outside.xml", XML);
    let outside = desk.path("out/written").display().to_string();
    for (kind, name, words) in [
        (tar::EntryType::Symlink, "link.xml", "is a link"),
        (tar::EntryType::Link, "link.xml", "is a link"),
        (tar::EntryType::Char, "device.xml", "is a device"),
        (tar::EntryType::Block, "device.xml", "is a device"),
        (tar::EntryType::Regular, "keys/../out/written", "leads out"),
        (tar::EntryType::Regular, &outside, "leads out"),
    ] {
        let mut header = tar::Header::new_gnu();
        header.set_entry_type(kind);
        header.set_size(0);
        header.set_link_name("outside.xml").unwrap();
        // `set_path` refuses a path that leads out, so the name is written as bytes.
        for (slot, byte) in header.as_old_mut().name.iter_mut().zip(name.bytes()) {
            *slot = byte;
        }
        header.set_cksum();
        desk.write("any.tar", [header.as_bytes(), &[0; 1024][..]].concat());
        validate(&desk, "any.tar --suite pdt").is(
            (1, "skip fail blocked blocked"),
            &[
                &format!("RDE_INVALID_ARCHIVE: {words}"),
                "RDE_MISSING_FILES",
            ],
        );
    }
    assert_eq!(listing(&desk, "out"), [""; 0]);
}
