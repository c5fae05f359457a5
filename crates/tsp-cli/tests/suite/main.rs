//! Tests of the `tsp` command, run as a user would.

mod cases;
mod cluster;
mod escapes;
mod files;
mod formats;
mod messages;
mod readme;
mod released;
mod signals;
mod stored;
mod streams;
mod tsplib;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

struct Outcome {
    code: Option<i32>,
    stdout: String,
    stderr: String,
}

impl From<Output> for Outcome {
    fn from(output: Output) -> Self {
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { code: output.status.code(), stdout, stderr }
    }
}

impl Outcome {
    fn json(&self) -> serde_json::Value {
        assert_eq!(self.code, Some(0), "{}", self.stderr);
        serde_json::from_str(&self.stdout).unwrap()
    }
}

fn cases() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases")
}

fn command(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tsp"));
    command.args(arguments.split_whitespace()).current_dir(folder);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn tsp_with_input(folder: &Path, arguments: &str, input: &str) -> Outcome {
    let mut child = command(folder, arguments).spawn().unwrap();
    // A command that fails early does not read it.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    child.wait_with_output().unwrap().into()
}

fn tsp(folder: &Path, arguments: &str) -> Outcome {
    tsp_with_input(folder, arguments, "")
}

fn rows(table: &str) -> Vec<Vec<&str>> {
    table
        .lines()
        .filter(|row| !row.starts_with('#'))
        .skip(1)
        .map(|row| row.split('\t').collect())
        .collect()
}

/// A shell that runs `script`, in which `tsp` is the command under test.
#[cfg(unix)]
fn shell(folder: &Path, script: &str) -> Command {
    let binaries = Path::new(env!("CARGO_BIN_EXE_tsp")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let mut command = Command::new("sh");
    command.args(["-c", script]).env("PATH", path).current_dir(folder);
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

#[cfg(unix)]
fn sh(folder: &Path, script: &str) -> Outcome {
    shell(folder, script).output().unwrap().into()
}

/// A new terminal: the side that shows what is written, and the side to give to a program.
#[cfg(unix)]
fn terminal() -> (std::fs::File, std::fs::File) {
    use rustix::fs::{Mode, OFlags, open};
    use rustix::pty::{grantpt, ptsname, unlockpt};

    let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
    let screen = open("/dev/ptmx", flags, Mode::empty()).unwrap();
    grantpt(&screen).unwrap();
    unlockpt(&screen).unwrap();
    let device = open(ptsname(&screen, Vec::new()).unwrap(), flags, Mode::empty()).unwrap();
    (screen.into(), device.into())
}

/// The tours that have been rescued into `folder`.
#[cfg(unix)]
fn rescued(folder: &Path) -> Vec<String> {
    let names = folder.read_dir().unwrap().map(|entry| entry.unwrap().file_name());
    let names = names.map(|name| name.into_string().unwrap());
    names.filter(|name| name.starts_with("tsp-rescued-")).collect()
}
