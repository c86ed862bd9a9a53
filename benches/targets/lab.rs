//! Timing commands in a temporary folder, and printing the results.

use std::fs::File;
use std::process::{Command, Stdio};
use std::time::Instant;

use tempfile::TempDir;

pub(crate) const GOS: &str = env!("CARGO_BIN_EXE_gos");

pub(crate) struct Lab(TempDir);

impl Lab {
    /// The folder starts with the files of `examples/` and `benches/`.
    pub(crate) fn new() -> Self {
        let lab = Self(TempDir::new().unwrap());
        for (folder, ending) in
            [("examples", "bup"), ("examples", "json"), ("benches", "bup"), ("benches", "lp"), ("benches", "c")]
        {
            for path in crate::support::files_in(folder, ending) {
                std::fs::copy(&path, lab.0.path().join(path.file_name().unwrap())).unwrap();
            }
        }
        lab
    }

    pub(crate) fn write(&self, name: &str, text: impl ToString) {
        std::fs::write(self.0.path().join(name), text.to_string()).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// The wall time in seconds. The output goes to the file `out`. A time-out is not a failure.
    pub(crate) fn time(&self, words: &[&str]) -> f64 {
        let out = self.0.path().join("out");
        let _ = std::fs::remove_file(&out);
        let mut command = Command::new(words[0]);
        command.args(&words[1..]).current_dir(&self.0).stdout(File::create(out).unwrap()).stderr(Stdio::null());
        let start = Instant::now();
        let status = command.status().unwrap_or_else(|error| panic!("cannot run {}: {error}", words[0]));
        let seconds = start.elapsed().as_secs_f64();
        assert!(matches!(status.code(), Some(0 | 3)), "{words:?} ended with {status}");
        seconds
    }

    /// The median time of each command. They take turns, so that a change in the machine's speed hits all alike.
    pub(crate) fn compare<const N: usize>(&self, rounds: usize, commands: [&[&str]; N]) -> [f64; N] {
        let times: Vec<_> = (0..rounds).map(|_| commands.map(|words| self.time(words))).collect();
        std::array::from_fn(|at| quantile(times.iter().map(|round| round[at]).collect(), 0.5))
    }

    /// The peak resident memory, in bytes.
    pub(crate) fn memory(&self, words: &[&str]) -> f64 {
        self.time(&[&["time", "--format=%M", "--output=peak"], words].concat());
        self.read("peak").trim().parse::<f64>().unwrap() * 1024.0
    }

    /// The clauses and the literals of the DIMACS that the last command wrote.
    pub(crate) fn written(&self) -> (f64, f64) {
        let text = self.read("out");
        let overhead = if text.contains("p wcnf") { 2 } else { 1 };
        let lengths =
            text.lines().filter(|line| !line.starts_with(['c', 'p'])).map(|line| line.split(' ').count() - overhead);
        lengths.fold((0.0, 0.0), |(clauses, literals), length| (clauses + 1.0, literals + length as f64))
    }
}

pub(crate) fn quantile(mut values: Vec<f64>, share: f64) -> f64 {
    values.sort_by(f64::total_cmp);
    values[((values.len() - 1) as f64 * share).round() as usize]
}

pub(crate) fn milliseconds(seconds: f64) -> String {
    format!("{:.*} ms", if seconds < 0.01 { 2 } else { usize::from(seconds < 0.1) }, seconds * 1e3)
}

pub(crate) fn heading() {
    println!("| what | measured | target | |\n|---|---|---|---|");
}

pub(crate) fn row(what: &str, measured: String, target: &str, is_met: bool) {
    println!(
        "| {what} | {measured} | {target} | {} |",
        if target.is_empty() {
            ""
        } else if is_met {
            "met"
        } else {
            "missed"
        }
    );
}
