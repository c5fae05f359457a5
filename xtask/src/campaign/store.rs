//! Where a campaign's records are: `records/SUITE.SIZE.jsonl`, or `SUITE.SIZE.I-of-N.jsonl` for a shard.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::record::{self, Record};
use super::suite::{Size, Suite};

#[derive(Debug)]
pub struct Store {
    folder: PathBuf,
}

impl Store {
    pub fn new(out: &Path) -> Self {
        Self { folder: out.join("records") }
    }

    pub fn file(&self, suite: &str, size: Size, shard: Option<(usize, usize)>) -> PathBuf {
        let shard = shard.map_or(String::new(), |(index, count)| format!(".{index}-of-{count}"));
        self.folder.join(format!("{suite}.{}{shard}.jsonl", size.name()))
    }

    /// Where a copy of a user's suite is kept, so that the folder is all that `tables` needs.
    pub fn copy_of(&self, suite: &str) -> PathBuf {
        self.folder.join(format!("{suite}.toml"))
    }

    pub fn suite(&self, name: &str) -> Result<Suite> {
        let copy = self.copy_of(name);
        Suite::read(&if copy.exists() { copy } else { Suite::built_in_path(name) })
    }

    /// The files of each suite at each size.
    pub fn contents(&self) -> BTreeMap<(String, Size), Vec<PathBuf>> {
        let mut paths: Vec<PathBuf> = self
            .folder
            .read_dir()
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path())
            .collect();
        paths.sort();
        let mut contents: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for path in paths {
            let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            if let [suite, size, .., "jsonl"] = name.split('.').collect::<Vec<_>>()[..]
                && let Some(size) = [Size::Quick, Size::Default, Size::Full]
                    .into_iter()
                    .find(|it| it.name() == size)
            {
                contents.entry((suite.to_owned(), size)).or_default().push(path);
            }
        }
        contents
    }

    /// The newest record of each run, from all shards, by its job's key.
    pub fn records(&self, suite: &str, size: Size) -> Result<BTreeMap<String, Record>> {
        newest(&self.contents().remove(&(suite.to_owned(), size)).unwrap_or_default())
    }
}

pub fn newest(files: &[PathBuf]) -> Result<BTreeMap<String, Record>> {
    let mut records = Vec::new();
    for file in files {
        records.extend(record::read(file)?);
    }
    records.sort_by_key(|record| record.date);
    Ok(records.into_iter().map(|record| (record.job.key(), record)).collect())
}
