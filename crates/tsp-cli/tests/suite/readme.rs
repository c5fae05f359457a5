//! The commands in the READMEs and the tutorials. The READMEs' Rust code is run as documentation
//! tests, and the tutorials quote theirs from the examples.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::tsp;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// Reads a file of the project, with Unix line endings on every system.
fn read(file: impl AsRef<Path>) -> String {
    fs::read_to_string(root().join(file)).unwrap().replace("\r\n", "\n")
}

/// Lists a folder of the project. The list is empty if the folder does not exist.
fn entries(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let entries = fs::read_dir(root().join(folder)).into_iter().flatten();
    entries.map(|entry| entry.unwrap().path()).collect()
}

/// Returns the contents of a page's code blocks in one language.
fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    let fence = format!("```{language}\n");
    page.split(fence.as_str()).skip(1).map(|rest| rest.split("```").next().unwrap()).collect()
}

fn commands(page: &str) -> Vec<&str> {
    blocks(page, "sh").into_iter().flat_map(str::lines).collect()
}

fn data_files() -> Vec<PathBuf> {
    entries("data").into_iter().filter(|path| path.is_file()).collect()
}

/// Makes a working directory with a copy of `data`, so that commands do not write to the checkout.
fn folder_with_data() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let data = folder.path().join("data");
    fs::create_dir(&data).unwrap();
    for file in data_files() {
        fs::copy(&file, data.join(file.file_name().unwrap())).unwrap();
    }
    folder
}

/// Runs a command that must succeed without a warning, and returns what it prints.
fn run(folder: &Path, arguments: &str) -> String {
    let outcome = tsp(folder, arguments);
    assert_eq!((outcome.code, outcome.stderr.as_str()), (Some(0), ""), "tsp {arguments}");
    outcome.stdout
}

#[test]
fn every_command_in_the_readmes_works() {
    let folder = folder_with_data();
    let (mut solved, checks) = (0, read(".ci/run"));
    let readmes = read("README.md") + &read("crates/tsp-cli/README.md");
    for command in commands(&readmes) {
        if let Some(arguments) = command.strip_prefix("tsp ") {
            solved += usize::from(run(folder.path(), arguments).contains("length"));
        } else if let Some(path) = command.strip_prefix("cargo install --locked --path ") {
            assert!(read(format!("{path}/Cargo.toml")).contains("name = \"tsp\""), "{command}");
        } else {
            assert!(checks.contains(command), "nothing runs `{command}`");
        }
    }
    assert!(solved >= 5);
}

#[test]
fn the_readme_shows_what_its_first_example_prints() {
    let readme = read("README.md");
    let first = commands(&readme).into_iter().find_map(|line| line.strip_prefix("tsp ")).unwrap();
    let timeless = |text: &str| -> Vec<String> {
        text.lines().filter(|line| !line.starts_with("time")).map(str::to_owned).collect()
    };
    assert_eq!(timeless(&run(&root(), first)), timeless(blocks(&readme, "text")[0]));
}

#[test]
fn the_tsp_commands_in_the_tutorials_work_and_print_what_is_shown() {
    let mut solved = 0;
    for tutorial in entries("docs/tutorials") {
        let (page, folder) = (read(&tutorial), folder_with_data());
        let mut printed = String::new();
        for arguments in commands(&page).into_iter().filter_map(|line| line.strip_prefix("tsp ")) {
            printed += &run(folder.path(), arguments);
            solved += usize::from(arguments.starts_with("solve"));
        }
        for shown in blocks(&page, "text").into_iter().flat_map(str::lines) {
            assert!(printed.lines().any(|line| line == shown), "`{shown}` is not in:\n{printed}");
        }
    }
    assert!(solved >= 5);
}

#[test]
fn the_tutorials_quote_the_examples_and_the_data_exactly() {
    let tutorials: String = entries("docs/tutorials").into_iter().map(read).collect();
    let examples = entries("crates").into_iter().flat_map(|path| entries(path.join("examples")));
    let sources: Vec<String> = examples.chain(data_files()).map(read).collect();
    for language in ["rust", "csv"] {
        let quotes = blocks(&tutorials, language);
        assert!(!quotes.is_empty());
        for quote in quotes {
            assert!(sources.iter().any(|source| source.contains(quote)), "no file has:\n{quote}");
        }
    }
    assert!(tutorials.contains(&read("data/crossovers.toml")));
}
