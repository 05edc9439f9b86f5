//! Measures rdecheck beside `gpg | tar | xmllint` and the floor.
//!
//! `docs/performance.md` has the method.

mod archive;
mod floor;
mod inputs;
mod objects;
mod random;
mod registry;
mod tables;
mod timing;

use std::process::ExitCode;

use inputs::{Inputs, ROOT};
use registry::{DAY, Layout};
use timing::{CommandId, Timings};

const DOMAINS: u64 = 200_000;
const SMALL_DEPOSITS: u64 = 200;
const DOMAINS_IN_A_SMALL_DEPOSIT: u64 = 100;

fn main() -> ExitCode {
    // The floor is timed as a process like the others, so this program runs itself for it.
    let arguments: Vec<String> = std::env::args().collect();
    let succeeded = match &arguments[..] {
        [_, mode, deposit] if mode == "floor" => {
            floor::open(deposit, &secret_key()).is_ok_and(|length| length > 0)
        }
        _ => benchmark(),
    };
    if succeeded {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}

/// Returns whether every target is met.
fn benchmark() -> bool {
    let parts: &[fn(&Inputs) -> bool] = match &*std::env::var("ONLY").unwrap_or_default() {
        "" => &[measure_deposits, archive::measure],
        "deposits" => &[measure_deposits],
        "archive" => &[archive::measure],
        other => {
            eprintln!("ONLY is {other}, but the parts are deposits and archive.");
            return false;
        }
    };
    let inputs = Inputs::new();
    let met: Vec<bool> = parts.iter().map(|measure| measure(&inputs)).collect();
    !met.contains(&false)
}

fn measure_deposits(inputs: &Inputs) -> bool {
    eprintln!("Making the deposits, which takes some minutes the first time.");
    let mut timings = Timings::default();
    let commands = Commands::add_to(&mut timings, inputs);
    timings.run(inputs);
    let over_floor = timings.ratio(commands.usual, commands.floor);
    let name = "time over the floor's";
    println!("\n{name:38}{over_floor:>8.2}  the goal is 2");
    commands.check_targets(&timings)
}

/// The commands that the targets are about.
struct Commands {
    pipeline: CommandId,
    floor: CommandId,
    usual: CommandId,
    large: CommandId,
    indented: CommandId,
    csv: CommandId,
    other_layouts: [CommandId; 3],
    small: CommandId,
    one_job: CommandId,
    two_jobs: CommandId,
}

impl Commands {
    fn add_to(timings: &mut Timings, inputs: &Inputs) -> Self {
        let deposit = inputs.reference(DOMAINS);
        let many = inputs.many("many", SMALL_DEPOSITS, DOMAINS_IN_A_SMALL_DEPOSIT);
        let validate = |arguments: &str| rdecheck(&format!("validate {arguments}"));
        let batch = |jobs: u32| rdecheck(&format!("batch {many} --jobs {jobs}"));
        let layout = |name: &str, layout: Layout| validate(&inputs.own(name, DOMAINS, layout));

        let pipeline = timings.add("gpg | tar | xmllint", pipeline_command(&deposit));
        let floor = timings.add("the floor", floor_command(&deposit));
        let usual = timings.add("rdecheck", validate(&deposit));
        timings.add(
            "rdecheck --jobs 1",
            validate(&format!("{deposit} --jobs 1")),
        );
        timings.add(
            "rdecheck --no-fast-path",
            validate(&format!("{deposit} --no-fast-path")),
        );
        Self {
            pipeline,
            floor,
            usual,
            large: timings.add(
                "rdecheck, ten times the domains",
                validate(&inputs.reference(DOMAINS * 10)),
            ),
            indented: timings.add("layout: indented XML", layout("indented", Layout::Indented)),
            csv: timings.add("layout: CSV", layout("csv", Layout::Csv)),
            other_layouts: [
                timings.add("layout: one line", layout("one-line", Layout::OneLine)),
                timings.add(
                    "layout: default namespaces",
                    layout("default", Layout::DefaultNamespaces),
                ),
                timings.add(
                    "layout: header last",
                    layout("header-last", Layout::HeaderLast),
                ),
            ],
            small: timings.add("one small deposit", validate(&format!("{many}/tld0"))),
            one_job: timings.add("200 small deposits, one job", batch(1)),
            two_jobs: timings.add("200 small deposits, two jobs", batch(2)),
        }
    }

    /// Prints a line for each target, and returns whether all are met.
    fn check_targets(&self, timings: &Timings) -> bool {
        let speed = timings.ratio(self.pipeline, self.usual);
        let memory = timings.megabytes(self.usual);
        let large_memory = timings.megabytes(self.large);
        let large_time = timings.ratio(self.large, self.usual);
        let csv_time = timings.ratio(self.csv, self.indented);
        let layout_times = self
            .other_layouts
            .map(|layout| timings.ratio(layout, self.indented));
        let slowest_layout = layout_times.into_iter().fold(0.0, f64::max);
        let two_jobs_speed = timings.ratio(self.one_job, self.two_jobs);
        let small_time = timings.seconds(self.small) * 1000.0;
        let met = [
            at_least(3.0, "speed over the pipeline's", speed),
            at_most(150.0, "memory, MB", memory),
            at_most(600.0, "memory at ten times the domains, MB", large_memory),
            at_most(12.0, "time at ten times the domains", large_time),
            at_most(1.0, "time of CSV over XML", csv_time),
            at_most(1.5, "time of the slowest XML layout", slowest_layout),
            at_least(1.7, "speed of two jobs over one", two_jobs_speed),
            at_most(100.0, "one small deposit, ms", small_time),
        ];
        !met.contains(&false)
    }
}

fn at_least(bound: f64, name: &str, figure: f64) -> bool {
    print_target(name, figure, &format!("at least {bound}"), figure >= bound)
}

fn at_most(bound: f64, name: &str, figure: f64) -> bool {
    print_target(name, figure, &format!("at most {bound}"), figure <= bound)
}

fn print_target(name: &str, figure: f64, target: &str, is_met: bool) -> bool {
    let verdict = if is_met { "met" } else { "MISSED" };
    println!("{name:38}{figure:>8.2}  {target}: {verdict}");
    is_met
}

fn secret_key() -> String {
    format!("{ROOT}/keys/demo-agent.secret.asc")
}

fn rdecheck(arguments: &str) -> String {
    rdecheck_as_of(DAY, arguments)
}

fn rdecheck_as_of(day: &str, arguments: &str) -> String {
    let program = env!("CARGO_BIN_EXE_rdecheck");
    let public_key = format!("{ROOT}/keys/demo-registry.public.asc");
    let keys = format!(
        "--public-key '{public_key}' --secret-key '{}'",
        secret_key()
    );
    format!("'{program}' {arguments} --as-of {day} {keys}")
}

fn pipeline_command(deposit: &str) -> String {
    let verify = format!("gpg -q --verify {deposit}/*.sig {deposit}/*.ryde");
    let decrypt = format!("gpg -qd {deposit}/*.ryde");
    let validate = "xmllint --noout --sax --schema all.xsd -";
    format!("bash -o pipefail -c '{verify} && {decrypt} | tar xO | {validate}'")
}

fn floor_command(deposit: &str) -> String {
    let program = std::env::current_exe().expect("this program has a path");
    format!("'{}' floor {deposit}/*.ryde", program.display())
}
