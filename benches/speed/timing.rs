//! Times shell commands, and measures their memory with GNU time.

use std::process::Stdio;
use std::time::Instant;

use crate::inputs::Inputs;

const ROUNDS: usize = 9;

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

/// How a command must end, so that no figure is that of a run which has gone wrong.
#[derive(Clone, Copy)]
pub enum Expected {
    /// With the exit code 0, which for rdecheck means `pass`.
    Success,
    /// With the exit code 1, which for rdecheck means `fail`.
    Failure,
    /// With these words on standard error. With `--sax`, xmllint's exit code does not give its verdict.
    Words(&'static str),
}

struct Timed {
    name: &'static str,
    command: String,
    expected: Expected,
    rounds: Vec<Measure>,
}

impl Timings {
    /// Adds a command that must succeed.
    pub fn add(&mut self, name: &'static str, command: String) -> CommandId {
        self.add_expecting(name, command, Expected::Success)
    }

    pub fn add_expecting(
        &mut self,
        name: &'static str,
        command: String,
        expected: Expected,
    ) -> CommandId {
        self.commands.push(Timed {
            name,
            command,
            expected,
            rounds: Vec::new(),
        });
        CommandId(self.commands.len() - 1)
    }

    /// Runs the commands in turn, round after round, and prints a table.
    pub fn run(&mut self, inputs: &Inputs) {
        for _ in 0..ROUNDS {
            for timed in &mut self.commands {
                timed.run_once(inputs);
            }
        }
        println!("\n{:44}{:>8}{:>8}", "", "seconds", "MB");
        for timed in &self.commands {
            let Measure { seconds, megabytes } = timed.summary();
            println!("{:44}{seconds:>8.3}{megabytes:>8.0}", timed.name);
        }
    }

    pub fn seconds(&self, id: CommandId) -> f64 {
        self.commands[id.0].summary().seconds
    }

    pub fn megabytes(&self, id: CommandId) -> f64 {
        self.commands[id.0].summary().megabytes
    }

    /// How many times as long `one` took as `other`: the median of their ratios in each round.
    pub fn ratio(&self, one: CommandId, other: CommandId) -> f64 {
        let pairs = self.commands[one.0]
            .rounds
            .iter()
            .zip(&self.commands[other.0].rounds);
        median(pairs.map(|(one, other)| one.seconds / other.seconds))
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
        let is_as_expected = match self.expected {
            Expected::Success => output.status.success(),
            Expected::Failure => output.status.code() == Some(1),
            Expected::Words(words) => errors.contains(words),
        };
        assert!(is_as_expected, "{name} went wrong: {command}\n{errors}");
        let last_line = errors.lines().last().unwrap_or_default();
        let kibibytes: f64 = last_line.parse().expect("GNU time gives the memory");
        let megabytes = kibibytes * 1024.0 / 1e6;
        self.rounds.push(Measure { seconds, megabytes });
    }

    /// The median time, and the most memory of any round.
    fn summary(&self) -> Measure {
        let memory = self.rounds.iter().map(|round| round.megabytes);
        Measure {
            seconds: median(self.rounds.iter().map(|round| round.seconds)),
            megabytes: memory.fold(0.0, f64::max),
        }
    }
}

fn median(figures: impl Iterator<Item = f64>) -> f64 {
    let mut figures: Vec<f64> = figures.collect();
    figures.sort_by(f64::total_cmp);
    figures[figures.len() / 2]
}
