//! Measures the commands on large deposits, and holds them to their targets.

use crate::commands::{self, validate};
use crate::inputs::{Cipher, Inputs};
use crate::registry::{Content, Layout, Registry};
use crate::targets::{at_least, at_most};
use crate::timing::{Expected, Timings};

const DOMAINS: u64 = 200_000;
const DIFFERENTIALS: u64 = 6;

/// The deposit that the others are compared with.
const USUAL: Registry<'_> = Registry::new("example", DOMAINS);

/// Returns whether every target is met.
pub fn measure(inputs: &Inputs) -> bool {
    let groups = [
        sound, faulty, ciphers, chain, pack, layouts, contents, large,
    ];
    let met: Vec<bool> = groups.iter().map(|group| group(inputs)).collect();
    !met.contains(&false)
}

fn sound(inputs: &Inputs) -> bool {
    let deposit = inputs.sealed("usual", &USUAL, Cipher::Aes256);
    let mut timings = Timings::default();
    let floor = timings.add("the floor", commands::floor(&deposit));
    let gpg = timings.add("gpg -d", commands::decrypt(&deposit));
    let usual = timings.add("rdecheck", validate(&deposit));
    let one_thread = timings.add("with one thread", validate(&format!("{deposit} --jobs 1")));
    let pipeline = timings.add_expecting(
        "gpg | tar | xmllint",
        commands::pipeline(&deposit),
        Expected::Words("- validates"),
    );
    timings.run(inputs);
    println!(
        "{:44}{:>8.2}",
        "time over the floor's",
        timings.ratio(usual, floor)
    );
    at_most(1.5, "time over gpg -d", timings.ratio(usual, gpg))
        & at_least(
            1.75,
            "speed of two threads over one",
            timings.ratio(one_thread, usual),
        )
        & at_least(
            3.0,
            "speed over the pipeline's",
            timings.ratio(pipeline, usual),
        )
        & at_most(150.0, "memory, MB", timings.megabytes(usual))
}

fn faulty(inputs: &Inputs) -> bool {
    let registry = USUAL.with(Content::BadDates);
    let deposit = inputs.sealed("bad-dates", &registry, Cipher::Aes256);
    let mut timings = Timings::default();
    let own = timings.add_expecting(
        "a bad date in every object",
        validate(&deposit),
        Expected::Failure,
    );
    let pipeline = timings.add_expecting(
        "the same in gpg | tar | xmllint",
        commands::pipeline(&deposit),
        Expected::Words("- fails to validate"),
    );
    timings.run(inputs);
    at_most(
        0.5,
        "time over the pipeline's",
        timings.ratio(own, pipeline),
    )
}

fn ciphers(inputs: &Inputs) -> bool {
    let mut is_met = true;
    for cipher in [Cipher::TripleDes, Cipher::Cast5] {
        let name = cipher.name();
        let deposit = inputs.sealed(name, &USUAL, cipher);
        let mut timings = Timings::default();
        let own = timings.add(name, validate(&deposit));
        let gpg = timings.add("the same in gpg -d", commands::decrypt(&deposit));
        timings.run(inputs);
        is_met &= at_most(1.5, "time over gpg -d", timings.ratio(own, gpg));
    }
    is_met
}

fn chain(inputs: &Inputs) -> bool {
    let full = inputs.sealed("usual", &USUAL, Cipher::Aes256);
    let later = inputs.differentials(&USUAL, DIFFERENTIALS);
    let last_day = crate::registry::day(DIFFERENTIALS);
    let validate =
        |folders: &str| commands::rdecheck_as_of(last_day, &format!("validate {folders}"));
    let mut timings = Timings::default();
    let alone = timings.add("a full deposit", validate(&full));
    let week = timings.add(
        "and six differential ones",
        validate(&format!("{full} {later}")),
    );
    timings.run(inputs);
    at_most(
        1.15,
        "time over the full deposit's",
        timings.ratio(week, alone),
    )
}

fn pack(inputs: &Inputs) -> bool {
    let file = inputs.plain("usual", &USUAL);
    let mut timings = Timings::default();
    let own = timings.add("pack", commands::pack(&file));
    let gpg = timings.add("tar | gpg -e", commands::tar_and_encrypt(&file));
    timings.run(inputs);
    at_most(0.75, "time over tar | gpg -e", timings.ratio(own, gpg))
}

/// The same objects, written in other ways.
fn layouts(inputs: &Inputs) -> bool {
    let mut timings = Timings::default();
    let mut add = |name: &'static str, layout: Layout| {
        let deposit = inputs.sealed(name, &USUAL.written(layout), Cipher::Aes256);
        timings.add(name, validate(&deposit))
    };
    let usual = add("usual", Layout::Indented);
    let csv = add("csv", Layout::Csv);
    let others = [
        ("one-line", Layout::OneLine),
        ("default-namespaces", Layout::DefaultNamespaces),
        ("header-last", Layout::HeaderLast),
    ]
    .map(|(name, layout)| (name, add(name, layout)));
    timings.run(inputs);
    let mut is_met = at_most(1.0, "time of CSV over XML", timings.ratio(csv, usual));
    for (name, other) in others {
        is_met &= at_most(1.3, &format!("time, {name}"), timings.ratio(other, usual));
    }
    is_met
}

/// Registries whose objects hold less or more.
fn contents(inputs: &Inputs) -> bool {
    let mut timings = Timings::default();
    let mut add = |name: &'static str, content: Content| {
        let deposit = inputs.sealed(name, &USUAL.with(content), Cipher::Aes256);
        let command = validate(&format!("{deposit} --schemas {}", inputs.schemas()));
        (timings.add(name, command), inputs.plain_size(&deposit))
    };
    let (usual, usual_size) = add("usual", Content::Thick);
    let others = [
        ("no-contacts", Content::NoContacts),
        ("extended-element", Content::ExtendedElement),
        ("extended-type", Content::ExtendedType),
    ]
    .map(|(name, content)| (name, add(name, content)));
    timings.run(inputs);
    let mut is_met = true;
    for (name, (other, size)) in others {
        let per_byte = timings.ratio(other, usual) * usual_size / size;
        is_met &= at_most(1.3, &format!("time per byte, {name}"), per_byte);
    }
    is_met
}

fn large(inputs: &Inputs) -> bool {
    let deposit = inputs.sealed("usual", &USUAL, Cipher::Aes256);
    let registry = Registry::new(USUAL.tld, 10 * DOMAINS);
    let large_deposit = inputs.sealed("large", &registry, Cipher::Aes256);
    let mut timings = Timings::default();
    let usual = timings.add("200,000 domains", validate(&deposit));
    let large = timings.add("2,000,000 domains", validate(&large_deposit));
    timings.run(inputs);
    at_most(
        12.0,
        "time at ten times the domains",
        timings.ratio(large, usual),
    ) & at_most(
        600.0,
        "memory at ten times the domains, MB",
        timings.megabytes(large),
    )
}
