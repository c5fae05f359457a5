//! The record of one run. Records are stored as JSON Lines, and each is appended when its run ends.

use std::collections::BTreeMap;
use std::fs::{File, OpenOptions};
use std::io::{ErrorKind, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use super::plan::Job;

pub const VERSION: u32 = 1;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub version: u32,
    #[serde(flatten)]
    pub job: Job,
    #[serde(flatten)]
    pub outcome: Outcome,
    pub optimum: Option<f64>,
    pub seconds: f64,
    pub commit: String,
    pub cpu: String,
    /// When the run ended, in seconds since the Unix epoch.
    pub date: u64,
}

/// The result of a probe. A curve is a list of points, each of which pairs a number of evaluations
/// or generations with a value.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    pub length: f64,
    pub generations: u64,
    pub evaluations: u64,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub measures: BTreeMap<String, f64>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub curves: BTreeMap<String, Vec<(u64, f64)>>,
}

/// The contents of a record file. A last line without a newline is ignored, because the process was
/// killed while writing it.
#[derive(Default)]
struct Contents {
    records: Vec<Record>,
    /// The length of the file up to the end of its last complete line.
    complete_bytes: usize,
}

fn parse_line(line: &[u8]) -> Result<Record> {
    let value: serde_json::Value = serde_json::from_slice(line)?;
    ensure!(value["version"] == VERSION, "this release reads records of version {VERSION} only");
    Ok(serde_json::from_value(value)?)
}

fn parse(text: &[u8]) -> Result<Contents> {
    let complete_bytes = text.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
    let mut records = Vec::new();
    for (number, line) in (1..).zip(text[..complete_bytes].split(|&byte| byte == b'\n')) {
        if !line.trim_ascii().is_empty() {
            records.push(parse_line(line).with_context(|| format!("line {number}"))?);
        }
    }
    Ok(Contents { records, complete_bytes })
}

fn load(path: &Path) -> Result<Contents> {
    let contents = match std::fs::read(path) {
        Ok(text) => parse(&text),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(Contents::default()),
        Err(error) => Err(error.into()),
    };
    contents.with_context(|| format!("cannot read {}", path.display()))
}

/// Reads the records in the file at `path`. A missing file counts as empty.
pub fn read(path: &Path) -> Result<Vec<Record>> {
    Ok(load(path)?.records)
}

fn line(record: &Record) -> Vec<u8> {
    let mut line = serde_json::to_vec(record).expect("a record is plain data");
    line.push(b'\n');
    line
}

pub fn write_all<'a>(path: &Path, records: impl IntoIterator<Item = &'a Record>) -> Result<()> {
    crate::project::write_atomically(path, &records.into_iter().flat_map(line).collect::<Vec<u8>>())
}

/// A record file that is open for appending.
#[derive(Debug)]
pub struct Log(File);

impl Log {
    /// Opens or creates the file, and removes an incomplete last line.
    pub fn open(path: &Path) -> Result<Self> {
        let complete_bytes = load(path)?.complete_bytes;
        let open = || -> Result<File> {
            if let Some(folder) = path.parent() {
                std::fs::create_dir_all(folder)?;
            }
            // On Windows, a handle that was opened for appending cannot truncate the file.
            let file = OpenOptions::new().create(true).write(true).truncate(false).open(path)?;
            file.set_len(complete_bytes as u64)?;
            Ok(OpenOptions::new().append(true).open(path)?)
        };
        open().map(Self).with_context(|| format!("cannot write {}", path.display()))
    }

    pub fn append(&mut self, record: &Record) -> Result<()> {
        self.0.write_all(&line(record)).context("cannot append a record")
    }
}
