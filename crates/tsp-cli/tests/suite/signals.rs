//! A signal ends the process, and loses nothing.
#![cfg(unix)]

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command};
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::files::with_instance;
use crate::{Outcome, rescued, shell, terminal, tsp};

/// A search whose target is out of reach, and which shows by its checkpoint that it has begun.
const ENDLESS: &str = "tsp solve a.tsp --target 1 --checkpoint a.save --checkpoint-interval 0";

/// A process that does not outlive a failed test.
struct Run(Child);

impl Run {
    fn start(command: &mut Command) -> Self {
        // If the tests run under `nohup`, this keeps the child from inheriting that.
        signal_hook::flag::register(signal_hook::consts::SIGHUP, Arc::default()).unwrap();
        Self(command.spawn().unwrap())
    }

    fn until_written(mut self, file: &Path) -> Self {
        wait_until(|| {
            assert_eq!(self.0.try_wait().unwrap(), None);
            file.exists()
        });
        self
    }

    fn send(&self, signal: &str) {
        let kill = format!("kill -s {signal} {}", self.0.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    /// Sends `signal`, and returns the exit code. It reads none of the output.
    fn end_with(&mut self, signal: &str) -> Option<i32> {
        self.send(signal);
        wait_until(|| self.0.try_wait().unwrap().is_some());
        self.0.wait().unwrap().code()
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// The limit only turns a hang into a failure.
fn wait_until(mut is_done: impl FnMut() -> bool) {
    let began = Instant::now();
    while !is_done() {
        assert!(began.elapsed() < Duration::from_secs(120), "it hangs");
        std::thread::sleep(Duration::from_millis(5));
    }
}

fn eval(folder: &Path, tour: &str) -> Outcome {
    tsp(folder, &format!("eval a.tsp {tour} --json"))
}

#[test]
fn a_signal_still_writes_the_best_tour() {
    for (signal, code) in [("HUP", 129), ("INT", 130), ("TERM", 143)] {
        let folder = with_instance(300);
        let script = "exec tsp solve a.tsp --target 1 -v --json -o a.tour --checkpoint a.save";
        let mut run = Run::start(&mut shell(folder.path(), script));
        let mut log = BufReader::new(run.0.stderr.take().unwrap()).lines();
        assert!(log.any(|line| line.unwrap().contains("a round has ended")));
        assert_eq!(run.end_with(signal), Some(code));
        let answer: serde_json::Value =
            serde_json::from_reader(run.0.stdout.take().unwrap()).unwrap();
        assert_eq!(answer["stop_reason"], "interrupted");
        assert_eq!(eval(folder.path(), "a.tour").json()["length"], answer["length"]);
        let resume = format!("solve a.tsp --json --resume a.save --target {}", answer["length"]);
        assert_eq!(tsp(folder.path(), &resume).json()["tour"], answer["tour"]);
    }
}

#[test]
fn a_hang_up_keeps_the_tour_though_the_terminal_has_gone() {
    for output in ["-o a.tour", "-o a.tour -v", "--json"] {
        let folder = with_instance(300);
        let (screen, device) = terminal();
        let mut command = shell(folder.path(), &format!("exec {ENDLESS} {output}"));
        command.env("TERM", "xterm").stdout(device.try_clone().unwrap()).stderr(device);
        let mut run = Run::start(&mut command).until_written(&folder.path().join("a.save"));
        drop(screen);
        assert_eq!(run.end_with("HUP"), Some(129), "{output}");
        let tour = if output == "--json" { &rescued(folder.path())[0] } else { "a.tour" };
        assert_eq!(eval(folder.path(), tour).json()["cities"], 300);
    }
}

#[test]
fn a_signal_that_ends_the_whole_pipeline_keeps_the_tour() {
    let folder = with_instance(300);
    let mut command = shell(folder.path(), &format!("exec {ENDLESS} -o -"));
    let mut run = Run::start(&mut command).until_written(&folder.path().join("a.save"));
    drop(run.0.stdout.take());
    assert_eq!(run.end_with("INT"), Some(130));
    assert_eq!(eval(folder.path(), &rescued(folder.path())[0]).json()["cities"], 300);
}

#[test]
fn under_nohup_the_search_goes_on_after_a_hang_up() {
    let folder = with_instance(300);
    let checkpoint = folder.path().join("a.save");
    let mut command = shell(folder.path(), &format!("exec nohup {ENDLESS}"));
    let mut run = Run::start(&mut command).until_written(&checkpoint);
    run.send("HUP");
    // A search that stops saves twice more at most.
    for _ in 0..4 {
        std::fs::remove_file(&checkpoint).unwrap();
        run = run.until_written(&checkpoint);
    }
    assert_eq!(run.end_with("TERM"), Some(143));
}

#[test]
fn a_fifo_with_no_reader_holds_up_neither_the_files_nor_the_end() {
    let folder = with_instance(30);
    let script = "mkfifo fifo; exec tsp solve a.tsp -o fifo --trace a.csv";
    let mut run =
        Run::start(&mut shell(folder.path(), script)).until_written(&folder.path().join("a.csv"));
    assert_eq!(run.end_with("TERM"), Some(143));
    assert_eq!(eval(folder.path(), &rescued(folder.path())[0]).json()["cities"], 30);
}

#[test]
fn a_checkpoint_that_nobody_reads_does_not_cost_the_tour() {
    let folder = with_instance(300);
    let script = "mkfifo a.save; exec tsp solve a.tsp --checkpoint a.save -o a.tour -v";
    let mut run = Run::start(&mut shell(folder.path(), script));
    let mut log = BufReader::new(run.0.stderr.take().unwrap()).lines();
    assert!(log.any(|line| line.unwrap().contains("neighbours")));
    assert_eq!(run.end_with("TERM"), Some(143));
    assert_eq!(eval(folder.path(), "a.tour").json()["cities"], 300);
}

#[test]
fn a_pipe_that_is_not_read_does_not_hold_up_the_end() {
    let folder = tempfile::tempdir().unwrap();
    // The labels make the answer longer than any pipe holds.
    let label = "x".repeat(50_000);
    let rows: String = (0..30).map(|city| format!("{label}{city},{city},{}\n", city % 7)).collect();
    std::fs::write(folder.path().join("a.tsp"), format!("name,x,y\n{rows}")).unwrap();
    let script = "exec tsp solve a.tsp --json -o a.tour 2>&1";
    let mut run =
        Run::start(&mut shell(folder.path(), script)).until_written(&folder.path().join("a.tour"));
    assert_eq!(run.end_with("TERM"), Some(143));
    assert_eq!(eval(folder.path(), "a.tour").json()["cities"], 30);
}

/// Checks that SIGINT ends `run` as an interruption.
fn assert_interrupted(mut run: Run) {
    assert_eq!(run.end_with("INT"), Some(130));
    let said = std::io::read_to_string(run.0.stderr.take().unwrap()).unwrap();
    assert!(said.contains("interrupted before") && !said.contains("--time-limit"), "{said}");
}

#[test]
fn a_signal_before_there_is_a_tour_is_an_interruption() {
    let folder = tempfile::tempdir().unwrap();
    // A generalised Petersen graph of 6k + 5 spokes has no tour, and no quick proof of that.
    let spokes = 41;
    let edges = |i: usize| {
        let (inner, next, next_inner) = (spokes + i, (i + 1) % spokes, spokes + (i + 2) % spokes);
        format!("{i},{next}\n{i},{inner}\n{inner},{next_inner}\n")
    };
    let rows: String = (0..spokes).map(edges).collect();
    std::fs::write(folder.path().join("a.tsp"), format!("from,to\n{rows}")).unwrap();
    let mut command = shell(folder.path(), &format!("exec {ENDLESS} --time-limit 600"));
    assert_interrupted(Run::start(&mut command).until_written(&folder.path().join("a.save")));
}

#[test]
fn a_signal_ends_the_reading_even_in_a_job_that_began_by_ignoring_it() {
    let folder = tempfile::tempdir().unwrap();
    assert!(crate::sh(folder.path(), "mkfifo a.csv").stderr.is_empty());
    let script = "trap '' INT; exec tsp solve a.csv --revisit";
    let run = Run::start(&mut shell(folder.path(), script));
    // Opening waits for the command to begin reading, which goes on while this stays open.
    let _writer = std::fs::File::create(folder.path().join("a.csv")).unwrap();
    assert_interrupted(run);
}
