//! Locates a campaign's records. They are in `records/SUITE.SIZE.jsonl`, or in
//! `records/SUITE.SIZE.I-of-N.jsonl` for a shard.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::record::{self, Record};
use super::shard::Shard;
use super::suite::{Size, Suite};

#[derive(Debug)]
pub struct Store {
    folder: PathBuf,
}

impl Store {
    pub fn new(out: &Path) -> Self {
        Self { folder: out.join("records") }
    }

    pub fn file(&self, suite: &str, size: Size, shard: Option<Shard>) -> PathBuf {
        let shard = match shard {
            Some(Shard { number, count }) => format!(".{number}-of-{count}"),
            None => String::new(),
        };
        self.folder.join(format!("{suite}.{}{shard}.jsonl", size.name()))
    }

    /// Returns the path of the copy of a user's suite. With that copy, `tables` needs nothing
    /// outside the output folder.
    pub fn copy_of(&self, suite: &str) -> PathBuf {
        self.folder.join(format!("{suite}.toml"))
    }

    pub fn suite(&self, name: &str) -> Result<Suite> {
        let copy = self.copy_of(name);
        Suite::read(&if copy.exists() { copy } else { Suite::built_in_path(name) })
    }

    /// Lists the record files by suite and size.
    pub fn contents(&self) -> BTreeMap<(String, Size), Vec<PathBuf>> {
        let mut paths = Vec::new();
        if let Ok(entries) = self.folder.read_dir() {
            paths.extend(entries.flatten().map(|entry| entry.path()));
        }
        paths.sort();
        let mut contents: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for path in paths {
            if let Some(key) = suite_and_size(&path) {
                contents.entry(key).or_default().push(path);
            }
        }
        contents
    }

    /// Returns the newest record of each run over all shards, indexed by the job's key.
    pub fn records(&self, suite: &str, size: Size) -> Result<BTreeMap<String, Record>> {
        newest(&self.contents().remove(&(suite.to_owned(), size)).unwrap_or_default())
    }
}

/// Parses the name of a record file. Returns `None` for any other file.
fn suite_and_size(path: &Path) -> Option<(String, Size)> {
    let name = path.file_name()?.to_string_lossy();
    let parts: Vec<&str> = name.split('.').collect();
    let [suite, size_name, .., "jsonl"] = parts[..] else { return None };
    let size = Size::ALL.into_iter().find(|size| size.name() == size_name)?;
    Some((suite.to_owned(), size))
}

/// Returns the newest record of each run in the `files`, indexed by the job's key.
pub fn newest(files: &[PathBuf]) -> Result<BTreeMap<String, Record>> {
    let mut records = Vec::new();
    for file in files {
        records.extend(record::read(file)?);
    }
    records.sort_by_key(|record| record.date);
    Ok(records.into_iter().map(|record| (record.job.key(), record)).collect())
}
