//! Downloads TSPLIB's files, which the project is not allowed to redistribute.

mod archive;
mod download;
pub mod manifest;
mod source;
#[cfg(test)]
mod tests;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, ensure};

use self::manifest::{Entry, MANIFEST};
use self::source::Source;
use crate::project;

pub const HOW_TO_SUPPLY: &str = "To supply TSPLIB's files, set TSPLIB_DIR to a folder that holds them \
    unpacked, or run `cargo xtask fetch --source URL_OR_FOLDER`.";

/// Where to download from.
#[derive(Debug, Clone, clap::Args)]
pub struct Sources {
    /// Download only from this source: official, mirror, wheel, or the path or URL of a folder or
    /// an archive [default: official, then mirror, then wheel]
    #[arg(long, value_name = "SOURCE")]
    source: Option<String>,
    /// Give up on a download that takes longer than this
    #[arg(long, value_name = "SECONDS", default_value_t = 120)]
    download_timeout: u64,
}

#[derive(Debug, clap::Args)]
pub struct Fetch {
    #[command(flatten)]
    sources: Sources,
}

impl Fetch {
    pub fn run(self) -> Result<()> {
        let library = Library::locate();
        let missing = library.provide(MANIFEST.iter().collect(), &self.sources)?;
        let total = MANIFEST.len();
        let folder = library.folder.display();
        println!("{} of {total} files are in {folder}", total - missing.len());
        let names: Vec<&str> = missing.iter().map(|entry| entry.file.as_str()).collect();
        ensure!(missing.is_empty(), "missing: {}\n{HOW_TO_SUPPLY}", names.join(" "));
        Ok(())
    }
}

/// The folder of TSPLIB's files.
#[derive(Debug)]
pub struct Library {
    folder: PathBuf,
    /// Only the cache is ever written to.
    is_cache: bool,
}

impl Library {
    /// Uses the folder in `TSPLIB_DIR` if that is set, and otherwise the cache.
    pub fn locate() -> Self {
        match std::env::var_os("TSPLIB_DIR").filter(|folder| !folder.is_empty()) {
            Some(folder) => Self { folder: folder.into(), is_cache: false },
            None => Self { folder: project::root().join(".cache/tsplib"), is_cache: true },
        }
    }

    pub fn path(&self, entry: &Entry) -> PathBuf {
        self.folder.join(&entry.file)
    }

    /// Fetches the `wanted` files that are missing or damaged, and returns those that are still
    /// unavailable.
    pub fn provide<'a>(&self, wanted: Vec<&'a Entry>, sources: &Sources) -> Result<Vec<&'a Entry>> {
        let list =
            if self.is_cache { Source::named(sources.source.as_deref())? } else { Vec::new() };
        self.fill(wanted, &list, Duration::from_secs(sources.download_timeout))
    }

    /// Returns whether the file exists and has the right checksum.
    fn has_valid_copy(&self, entry: &Entry) -> bool {
        std::fs::read(self.path(entry)).is_ok_and(|found| entry.matches(&found))
    }

    /// Tries the `sources` in order. A source that fails is skipped, but failing to save a file is
    /// an error.
    fn fill<'a>(
        &self,
        mut missing: Vec<&'a Entry>,
        sources: &[Source],
        timeout: Duration,
    ) -> Result<Vec<&'a Entry>> {
        missing.retain(|entry| !self.has_valid_copy(entry));
        for source in sources {
            if missing.is_empty() {
                break;
            }
            eprintln!("fetching {} files from {source}", missing.len());
            let wanted: Vec<String> = missing.iter().map(|entry| entry.file.clone()).collect();
            let mut saving = Ok(());
            let outcome = source.fetch(&wanted, timeout, &mut |file, contents| {
                let Some(index) = missing.iter().position(|entry| entry.file == file) else {
                    return;
                };
                if !missing[index].matches(contents) {
                    eprintln!("  dropped {file}: its checksum is wrong");
                } else if saving.is_ok() {
                    saving = project::write_atomically(&self.path(missing.remove(index)), contents);
                }
            });
            saving?;
            if let Err(error) = outcome {
                eprintln!("  gave up on this source: {error:#}");
            }
        }
        Ok(missing)
    }
}
