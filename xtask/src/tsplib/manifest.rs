//! What TSPLIB holds: each file's size in cities, its optimum and its checksum.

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
    /// The instance's name, which an optimal tour's file shares.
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

/// The instances from the smallest up, symmetric ones first, and then the optimal tours.
pub static MANIFEST: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let entry = |row: &str| {
        let [file, cities, optimum, sha256, _] =
            row.split('\t').collect::<Vec<_>>().try_into().ok()?;
        let (cities, optimum) = (cities.parse().ok()?, optimum.parse().ok()?);
        Some(Entry { file: file.to_owned(), cities, optimum, sha256: sha256.to_owned() })
    };
    let rows = include_str!("../../../data/tsplib.tsv").lines().filter(|row| !row.starts_with('#'));
    rows.skip(1).map(|row| entry(row).expect("the manifest is well formed")).collect()
});

pub fn instance(name: &str) -> Result<&'static Entry> {
    let found = MANIFEST.iter().find(|entry| entry.name() == name && !entry.is_tour());
    found.with_context(|| format!("TSPLIB has no instance named `{name}`"))
}
