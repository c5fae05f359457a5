//! The `notices` command collects the licences of the crates that are compiled into `tsp` and the
//! Python package.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use crate::project;

/// The platforms that `release.yml` builds for. A single notices file covers all of them.
const TARGETS: [&str; 5] = [
    "x86_64-unknown-linux-gnu",
    "aarch64-unknown-linux-gnu",
    "x86_64-apple-darwin",
    "aarch64-apple-darwin",
    "x86_64-pc-windows-msvc",
];

/// The name of a licence file begins with one of these, in any letter case.
const LICENCE_NAMES: [&str; 6] =
    ["license", "licence", "unlicense", "copying", "copyright", "notice"];

const INTRODUCTION: &str = "\
The tsp command and the Python package tsp-solve contain code from the Rust crates below, some of
it on one platform only. The list is followed by their licence files. A text that several crates
share is given once.
";

#[derive(Debug, clap::Args)]
pub struct Notices {
    /// The file to write [default: LICENSE-THIRD-PARTY, which wheels then include]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

impl Notices {
    pub fn run(self) -> Result<()> {
        let out = self.out.unwrap_or_else(|| project::root().join("LICENSE-THIRD-PARTY"));
        let packages = shipped_packages()?;
        project::write_atomically(&std::path::absolute(&out)?, notices(&packages)?.as_bytes())?;
        println!("{} has the licences of {} crates", out.display(), packages.len());
        Ok(())
    }
}

#[derive(Debug, Deserialize)]
struct Metadata {
    packages: Vec<Package>,
}

#[derive(Debug, Deserialize)]
struct Package {
    name: String,
    version: String,
    license: Option<String>,
    /// Where the package was downloaded from. The workspace's own crates have no source.
    source: Option<String>,
    manifest_path: PathBuf,
}

impl Package {
    /// The package's name and version, as `cargo tree` prints them.
    fn title(&self) -> String {
        format!("{} v{}", self.name, self.version)
    }
}

/// Lists the third-party crates in a release. `cargo metadata` gives each crate's location, but it
/// resolves features for the whole workspace and so lists too many. `cargo tree` decides which of
/// them are shipped.
fn shipped_packages() -> Result<Vec<Package>> {
    let mut arguments = vec!["tree", "--package=tsp-cli", "--package=tsp-python"];
    arguments.extend(["--edges=normal,no-proc-macro", "--prefix=none", "--no-dedupe"]);
    arguments.extend(TARGETS.iter().flat_map(|target| ["--target", target]));
    let tree = cargo_output(&arguments)?;
    let shipped: BTreeSet<String> =
        tree.lines().map(|line| line.split(' ').take(2).collect::<Vec<_>>().join(" ")).collect();

    let Metadata { mut packages } =
        serde_json::from_str(&cargo_output(&["metadata", "--format-version=1"])?)?;
    packages.retain(|package| package.source.is_some() && shipped.contains(&package.title()));
    ensure!(!packages.is_empty(), "`cargo tree` listed no third-party crate");
    Ok(packages)
}

fn cargo_output(arguments: &[&str]) -> Result<String> {
    let output = project::cargo().args(arguments).args(["--locked", "--color=never"]).output()?;
    ensure!(output.status.success(), "`cargo {}` failed", arguments[0]);
    Ok(String::from_utf8(output.stdout)?)
}

fn notices(packages: &[Package]) -> Result<String> {
    let mut page = format!("{INTRODUCTION}\n");
    let mut origins_by_text: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for package in packages {
        let title = package.title();
        page += &format!("{title}: {}\n", package.license.as_deref().unwrap_or("see its files"));
        let folder = package.manifest_path.parent().context("a manifest has no folder")?;
        let files = licence_files(folder)?;
        ensure!(!files.is_empty(), "{title} has no licence file in {}", folder.display());
        for file in files {
            let text = String::from_utf8_lossy(&fs::read(&file)?).replace("\r\n", "\n");
            let origin = format!("{title}: {}", file.strip_prefix(folder)?.display());
            origins_by_text.entry(text.trim_matches('\n').to_owned()).or_default().push(origin);
        }
    }
    let mut sections: Vec<_> =
        origins_by_text.into_iter().map(|(text, origins)| (origins.join("\n"), text)).collect();
    sections.sort();
    let rule = "=".repeat(80);
    for (origins, text) in sections {
        page += &format!("\n{rule}\n{origins}\n{rule}\n\n{text}\n");
    }
    Ok(page)
}

/// Subfolders are searched too, because a crate may bundle another project's code under its own
/// licence.
fn licence_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().to_lowercase();
        if entry.file_type()?.is_dir() {
            files.extend(licence_files(&entry.path())?);
        } else if LICENCE_NAMES.iter().any(|start| name.starts_with(start)) {
            files.push(entry.path());
        }
    }
    files.sort();
    Ok(files)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn package(root: &Path, name: &str, files: &[(&str, &str)]) -> Package {
        for (file, text) in files {
            project::write_atomically(&root.join(name).join(file), text.as_bytes()).unwrap();
        }
        Package {
            name: name.to_owned(),
            version: "1.0.0".to_owned(),
            license: Some("MIT".to_owned()),
            source: None,
            manifest_path: root.join(name).join("Cargo.toml"),
        }
    }

    #[test]
    fn every_licence_is_given_and_a_shared_one_only_once() {
        let root = tempfile::tempdir().unwrap();
        let page = notices(&[
            package(root.path(), "one", &[("LICENSE", "Shared\n"), ("src/lib.rs", "Code")]),
            package(root.path(), "two", &[("license-mit", "Shared\r\n"), ("c/COPYING", "Nested")]),
        ])
        .unwrap();
        assert!(page.contains("one v1.0.0: MIT\ntwo v1.0.0: MIT\n"), "{page}");
        assert!(page.contains("one v1.0.0: LICENSE\ntwo v1.0.0: license-mit\n"), "{page}");
        assert_eq!(["Shared", "Nested", "Code"].map(|text| page.matches(text).count()), [1, 1, 0]);
    }

    #[test]
    fn a_crate_with_no_licence_file_is_an_error() {
        let root = tempfile::tempdir().unwrap();
        let error = notices(&[package(root.path(), "bare", &[("README.md", "")])]).unwrap_err();
        assert!(error.to_string().starts_with("bare v1.0.0 has no licence file"), "{error}");
    }
}
