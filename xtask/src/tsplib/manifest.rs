//! The list of TSPLIB's files, with each one's number of cities, optimal length and checksum.

use std::sync::LazyLock;

use anyhow::{Context, Result};
use sha2::{Digest, Sha256};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Entry {
    pub file: String,
    pub cities: usize,
    pub optimum: i64,
    pub sha256: String,
}

impl Entry {
    fn parse(row: &str) -> Option<Self> {
        let fields: Vec<&str> = row.split('\t').collect();
        let [file, cities, optimum, sha256, _] = fields[..] else { return None };
        Some(Self {
            file: file.to_owned(),
            cities: cities.parse().ok()?,
            optimum: optimum.parse().ok()?,
            sha256: sha256.to_owned(),
        })
    }

    /// The instance's name. The file of an optimal tour has the same name as its instance.
    pub fn name(&self) -> &str {
        self.file.split('.').next().unwrap_or_default()
    }

    pub fn is_tour(&self) -> bool {
        self.file.ends_with(".tour")
    }

    pub fn matches(&self, contents: &[u8]) -> bool {
        sha256(contents) == self.sha256
    }
}

pub fn sha256(contents: &[u8]) -> String {
    Sha256::digest(contents).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The symmetric instances come first, then the asymmetric ones, each in order of size, and then
/// the optimal tours.
pub static MANIFEST: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let rows = include_str!("../../../data/tsplib.tsv").lines().filter(|row| !row.starts_with('#'));
    rows.skip(1).map(|row| Entry::parse(row).expect("the manifest is well formed")).collect()
});

pub fn instance(name: &str) -> Result<&'static Entry> {
    let found = MANIFEST.iter().find(|entry| entry.name() == name && !entry.is_tour());
    found.with_context(|| format!("TSPLIB has no instance named `{name}`"))
}
