//! Times shell commands, and measures their memory with GNU time.

use std::process::Stdio;
use std::time::Instant;

use crate::inputs::Inputs;

const ROUNDS: usize = 5;

/// The time of a command, and the most memory that it took.
#[derive(Clone, Copy)]
pub struct Measure {
    pub seconds: f64,
    pub megabytes: f64,
}

/// The commands to compare, and what has been measured of them.
#[derive(Default)]
pub struct Timings {
    commands: Vec<Timed>,
}

/// Stands for a command that was added to [`Timings`].
#[derive(Clone, Copy)]
pub struct CommandId(usize);

struct Timed {
    name: &'static str,
    command: String,
    rounds: Vec<Measure>,
}

impl Timings {
    /// Adds a command. It must exit with 0, which for rdecheck means `pass`.
    pub fn add(&mut self, name: &'static str, command: String) -> CommandId {
        self.commands.push(Timed {
            name,
            command,
            rounds: Vec::new(),
        });
        CommandId(self.commands.len() - 1)
    }

    /// Runs the commands in turn, round after round, and prints a table.
    pub fn run(&mut self, inputs: &Inputs) {
        for round in 1..=ROUNDS {
            eprintln!("Round {round} of {ROUNDS}");
            for timed in &mut self.commands {
                timed.run_once(inputs);
            }
        }
        println!("{:38}{:>8}{:>8}", "", "seconds", "MB");
        for timed in &self.commands {
            let Measure { seconds, megabytes } = timed.summary();
            println!("{:38}{seconds:>8.3}{megabytes:>8.0}", timed.name);
        }
    }

    pub fn seconds(&self, id: CommandId) -> f64 {
        self.commands[id.0].summary().seconds
    }

    pub fn megabytes(&self, id: CommandId) -> f64 {
        self.commands[id.0].summary().megabytes
    }

    /// How many times as long `one` took as `other`.
    pub fn ratio(&self, one: CommandId, other: CommandId) -> f64 {
        self.seconds(one) / self.seconds(other)
    }
}

impl Timed {
    fn run_once(&mut self, inputs: &Inputs) {
        let Self { name, command, .. } = self;
        let started = Instant::now();
        let output = inputs
            .shell(&format!("exec time -f %M {command}"))
            .stdout(Stdio::null())
            .output()
            .expect("bash runs");
        let seconds = started.elapsed().as_secs_f64();
        let errors = String::from_utf8_lossy(&output.stderr);
        // With --sax, xmllint's exit code does not say whether the file is valid.
        let is_valid = errors.contains("- validates") == command.contains("xmllint");
        assert!(
            output.status.success() && is_valid,
            "{name} did not pass: {command}\n{errors}"
        );
        let last_line = errors.lines().last().unwrap_or_default();
        let kibibytes: f64 = last_line.parse().expect("GNU time gives the memory");
        let megabytes = kibibytes * 1024.0 / 1e6;
        self.rounds.push(Measure { seconds, megabytes });
    }

    /// The median time, and the most memory of any round.
    fn summary(&self) -> Measure {
        let mut times: Vec<f64> = self.rounds.iter().map(|round| round.seconds).collect();
        times.sort_by(f64::total_cmp);
        let memory = self.rounds.iter().map(|round| round.megabytes);
        Measure {
            seconds: times[times.len() / 2],
            megabytes: memory.fold(0.0, f64::max),
        }
    }
}
