//! Helpers for the checkout and the machine: paths, Cargo, Git and the processor's name.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is inside the workspace")
}

/// Returns a Cargo command that runs in the checkout and shows its messages.
pub fn cargo() -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.current_dir(root()).stderr(std::process::Stdio::inherit());
    command
}

/// Builds `tsp` in release mode, and returns the path of the executable.
pub fn build_tsp() -> Result<PathBuf> {
    let mut command = cargo();
    command.args([
        "build",
        "--release",
        "--quiet",
        "--package",
        "tsp-cli",
        "--message-format=json-render-diagnostics",
    ]);
    let output = command.output()?;
    ensure!(output.status.success(), "cannot build tsp");
    let messages =
        serde_json::Deserializer::from_slice(&output.stdout).into_iter::<serde_json::Value>();
    let mut built = None;
    for message in messages.flatten() {
        if let Some(path) = message["executable"].as_str() {
            built = Some(PathBuf::from(path));
        }
    }
    built.context("cargo did not report the path of the executable")
}

/// Returns the processor's model name on Linux, and its architecture elsewhere.
pub fn processor() -> String {
    let details = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = details.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    model.map_or(std::env::consts::ARCH, |(_, name)| name.trim()).to_owned()
}

/// Writes the whole file or leaves it untouched, and creates its folder if necessary.
pub fn write_atomically(path: &Path, contents: &[u8]) -> Result<()> {
    let write = || -> Result<()> {
        let folder = path.parent().context("the path has no parent folder")?;
        std::fs::create_dir_all(folder)?;
        let mut temporary =
            tempfile::Builder::new().make_in(folder, |path| std::fs::File::create_new(path))?;
        temporary.write_all(contents)?;
        temporary.persist(path)?;
        Ok(())
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}

/// Returns the hash of the current commit, with `-dirty` appended if the solver's code has
/// uncommitted changes.
pub fn commit() -> String {
    let Some(hash) = git(&["rev-parse", "--short=10", "HEAD"]) else {
        return "unknown".to_owned();
    };
    let changes = git(&["status", "--porcelain", "--", "crates", "Cargo.toml", "Cargo.lock"]);
    let is_dirty = changes.is_some_and(|changes| !changes.is_empty());
    if is_dirty { hash + "-dirty" } else { hash }
}

/// Returns Git's output, or `None` if Git is missing or fails.
fn git(arguments: &[&str]) -> Option<String> {
    let output = Command::new("git").args(arguments).current_dir(root()).output().ok()?;
    if !output.status.success() {
        return None;
    }
    Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}
