//! Measures rdecheck beside `gpg | tar | xmllint` and the floor. `docs/performance.md` has the method.

mod floor;
mod inputs;
mod registry;

use std::process::{ExitCode, Stdio};
use std::time::Instant;

use inputs::{Inputs, ROOT};
use registry::{DAY, Layout};

const DOMAINS: u64 = 200_000;
const ROUNDS: usize = 5;

/// The median time of a command, and the most memory that it took.
#[derive(Clone, Copy)]
struct Measure {
    seconds: f64,
    megabytes: f64,
}

fn main() -> ExitCode {
    let secret = format!("{ROOT}/keys/demo-agent.secret.asc");
    if let [_, mode, deposit] = &std::env::args().collect::<Vec<String>>()[..]
        && mode == "floor"
    {
        return ExitCode::from(u8::from(
            !floor::open(deposit, &secret).is_ok_and(|length| length > 0),
        ));
    }
    eprintln!("Making the deposits, which takes some minutes the first time.");
    let inputs = Inputs::new();
    let options = format!(
        "--as-of {DAY} --public-key '{ROOT}/keys/demo-registry.public.asc' --secret-key '{secret}'"
    );
    let rdecheck =
        |arguments: String| format!("'{}' {arguments} {options}", env!("CARGO_BIN_EXE_rdecheck"));
    let validate = |folder: String| rdecheck(format!("validate {folder}"));
    let layout = |name: &str, layout: Layout| validate(inputs.own(name, DOMAINS, layout));
    let (deposit, many, this) = (
        inputs.reference(DOMAINS),
        inputs.many(200, 100),
        std::env::current_exe().expect("this program has a path"),
    );
    let pipeline = format!(
        "gpg -q --verify {deposit}/*.sig {deposit}/*.ryde && gpg -qd {deposit}/*.ryde | tar xO | xmllint --noout --sax --schema all.xsd -"
    );
    let [
        pipeline,
        floor,
        usual,
        _,
        _,
        large,
        xml,
        csv,
        one_line,
        default,
        header_last,
        small,
        one_job,
        two_jobs,
    ] = measure(
        &inputs,
        [
            (
                "gpg | tar | xmllint",
                format!("bash -o pipefail -c '{pipeline}'"),
            ),
            (
                "the floor",
                format!("'{}' floor {deposit}/*.ryde", this.display()),
            ),
            ("rdecheck", validate(deposit.clone())),
            ("rdecheck --jobs 1", validate(format!("{deposit} --jobs 1"))),
            (
                "rdecheck --no-fast-path",
                validate(format!("{deposit} --no-fast-path")),
            ),
            (
                "rdecheck, ten times the domains",
                validate(inputs.reference(DOMAINS * 10)),
            ),
            ("layout: indented XML", layout("indented", Layout::Indented)),
            ("layout: CSV", layout("csv", Layout::Csv)),
            ("layout: one line", layout("one-line", Layout::OneLine)),
            (
                "layout: default namespaces",
                layout("default", Layout::DefaultNamespaces),
            ),
            (
                "layout: header last",
                layout("header-last", Layout::HeaderLast),
            ),
            ("one small deposit", validate(format!("{many}/tld0"))),
            (
                "200 small deposits, one job",
                rdecheck(format!("batch {many} --jobs 1")),
            ),
            (
                "200 small deposits, two jobs",
                rdecheck(format!("batch {many} --jobs 2")),
            ),
        ],
    );
    let slowest_layout = one_line
        .seconds
        .max(default.seconds)
        .max(header_last.seconds);
    let targets = [
        (
            "speed over the pipeline's",
            pipeline.seconds / usual.seconds,
            3.0..=f64::MAX,
        ),
        ("memory, MB", usual.megabytes, 0.0..=150.0),
        (
            "memory at ten times the domains, MB",
            large.megabytes,
            0.0..=600.0,
        ),
        (
            "time at ten times the domains",
            large.seconds / usual.seconds,
            0.0..=12.0,
        ),
        ("time of CSV over XML", csv.seconds / xml.seconds, 0.0..=1.0),
        (
            "time of the slowest XML layout",
            slowest_layout / xml.seconds,
            0.0..=1.5,
        ),
        (
            "speed of two jobs over one",
            one_job.seconds / two_jobs.seconds,
            1.7..=f64::MAX,
        ),
        ("one small deposit, ms", small.seconds * 1000.0, 0.0..=100.0),
    ];
    println!(
        "\n{:38}{:>8.2}  the goal is 2",
        "time over the floor's",
        usual.seconds / floor.seconds
    );
    for (name, figure, target) in &targets {
        let bound = if *target.start() > 0.0 {
            format!("at least {}", target.start())
        } else {
            format!("at most {}", target.end())
        };
        println!(
            "{name:38}{figure:>8.2}  {bound}: {}",
            if target.contains(figure) {
                "met"
            } else {
                "MISSED"
            }
        );
    }
    ExitCode::from(u8::from(
        targets
            .iter()
            .any(|(_, figure, target)| !target.contains(figure)),
    ))
}

/// Runs the commands in turn, round after round. Each must end with 0, which for rdecheck is `pass`.
fn measure<const N: usize>(inputs: &Inputs, commands: [(&str, String); N]) -> [Measure; N] {
    let once = |(name, command): &(&str, String)| {
        let started = Instant::now();
        let output = inputs
            .shell(&format!("exec time -f %M {command}"))
            .stdout(Stdio::null())
            .output()
            .expect("bash runs");
        let (seconds, errors) = (
            started.elapsed().as_secs_f64(),
            String::from_utf8_lossy(&output.stderr),
        );
        // With --sax, xmllint's exit code does not tell.
        assert!(
            output.status.success()
                && errors.contains("- validates") == command.contains("xmllint"),
            "{name} did not pass: {command}\n{errors}"
        );
        let kibibytes: f64 = errors
            .lines()
            .last()
            .and_then(|line| line.parse().ok())
            .expect("GNU time gives the memory");
        Measure {
            seconds,
            megabytes: kibibytes * 1024.0 / 1e6,
        }
    };
    let rounds: Vec<[Measure; N]> = (1..=ROUNDS)
        .inspect(|round| eprintln!("Round {round} of {ROUNDS}"))
        .map(|_| commands.each_ref().map(once))
        .collect();
    println!("{:38}{:>8}{:>8}", "", "seconds", "MB");
    std::array::from_fn(|index| {
        let mut times: Vec<f64> = rounds.iter().map(|round| round[index].seconds).collect();
        times.sort_by(f64::total_cmp);
        let (seconds, megabytes) = (
            times[ROUNDS / 2],
            rounds
                .iter()
                .map(|round| round[index].megabytes)
                .fold(0.0, f64::max),
        );
        println!("{:38}{seconds:>8.3}{megabytes:>8.0}", commands[index].0);
        Measure { seconds, megabytes }
    })
}
