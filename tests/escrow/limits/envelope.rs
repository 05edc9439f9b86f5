//! The limits on parts, keys, compression and the tar.

use super::*;

/// Encrypts and signs OpenPGP packets as the deposit in `out/`.
fn deliver(desk: &Desk, packets: &[u8]) {
    desk.write(RYDE, encrypted(packets));
    desk.write(SIG, signature(&desk.read(RYDE)));
}

#[test]
fn expansion_and_nested_compression_are_limited() {
    let desk = Desk::new();
    let sound = tar(&[(MEMBER, XML.as_bytes())]);
    deliver(
        &desk,
        &compressed(&zlib(&literal(&[sound.clone(), vec![0; 4 * MIB]].concat()))),
    );
    exceeds(
        &validate(&desk, "out --limit expanded-size=1M"),
        "expanded-size",
    );
    assert_eq!(validate(&desk, "out --limit expanded-size=5M").exit, 0);

    let nested = |depth| (0..depth).fold(literal(&sound), |inner, _| compressed(&zlib(&inner)));
    deliver(&desk, &nested(20));
    exceeds(&validate(&desk, "out"), "compression-depth");
    deliver(&desk, &nested(3));
    is_lifted(&desk, "out", "compression-depth", "3", 0);
}

#[test]
fn the_members_of_a_tar_and_their_headers_are_limited() {
    let desk = Desk::new();
    let names: Vec<String> = (0..10_000).map(|index| index.to_string()).collect();
    let mut members = vec![(MEMBER, XML.as_bytes())];
    members.extend(names.iter().map(|name| (&**name, &[][..])));
    desk.write("many.tar", tar(&members));
    is_lifted(&desk, "many.tar", "tar-members", "10001", 0);
    desk.write(
        "long.tar",
        tar(&[members[0], (&"n".repeat(3 * MIB / 2), b"")]),
    );
    is_lifted(&desk, "long.tar", "value-size", "2M", 1);
}

#[test]
fn parts_are_limited() {
    let desk = Desk::new();
    for part in 1..=10_001 {
        desk.write(&RYDE.replace("S1", &format!("S{part}")), "");
    }
    is_lifted(&desk, "out", "parts", "10001", 1);
}

#[test]
fn key_and_signature_files_are_limited() {
    let desk = Desk::new();
    deliver(&desk, &literal(&tar(&[(MEMBER, XML.as_bytes())])));
    validate(&desk, "out --agent-key /dev/zero").refuses("the limit key-size, which is 16 MiB");
    let letter =
        ("x".repeat(MIB) + "\n").repeat(16) + &text(&desk.read("keys/demo-agent.public.asc"));
    desk.write("letter", letter);
    validate(&desk, "out --agent-key letter").refuses("limit key-size");
    assert_eq!(
        validate(&desk, "out --agent-key letter --limit key-size=17M").exit,
        0
    );
    desk.write(SIG, vec![b'x'; 16 * MIB + 1]);
    exceeds(&validate(&desk, "out"), "key-size");
}
