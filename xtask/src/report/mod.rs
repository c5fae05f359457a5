//! The `tables` command generates pages and plots from records.
//!
//! Each suite gets a page with the verdicts on its claims, its tables and its plots. All three
//! select their runs with a [`Pick`](crate::campaign::layout::Pick).

mod agreement;
mod charts;
mod claims;
mod index;
mod page;
mod results;
mod tables;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use self::index::{Entry, ProtocolShare};
use self::page::Page;
use self::results::Results;
use crate::campaign::check::check;
use crate::campaign::plan::plan;
use crate::campaign::store::Store;
use crate::campaign::suite::{PAPERS, Size, Suite};
use crate::project::{self, write_atomically};

#[derive(Debug, clap::Args)]
pub struct Tables {
    /// The folder that contains `records`; the pages are written there too [default: docs/results]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

impl Tables {
    pub fn run(self) -> Result<()> {
        write(&self.out.unwrap_or_else(|| project::root().join("docs/results")), None)
    }
}

/// Writes an index, and a page for each suite that has records in `out`. A page shows the largest
/// size that has records.
pub fn write(out: &Path, just_run: Option<Size>) -> Result<()> {
    let store = Store::new(out);
    // The keys are sorted by size, so collecting them keeps the largest size of each suite.
    let largest: BTreeMap<String, Size> = store.contents().into_keys().collect();
    let mut suites: Vec<_> = largest.into_iter().collect();
    ensure!(!suites.is_empty(), "there are no records in {}", out.join("records").display());
    suites.sort_by_key(|(name, _)| PAPERS.iter().position(|paper| paper == name));
    let mut entries = Vec::new();
    for (name, size) in suites {
        if just_run.is_some_and(|just_run| just_run != size) {
            eprintln!(
                "{name}: the page shows the {} size, which is the largest that has records here",
                size.name()
            );
        }
        entries.push(write_suite(&store.suite(&name)?, size, &store, out)?);
    }
    write_atomically(&out.join("README.md"), index::render(&entries).as_bytes())?;
    println!("the pages are in {}", out.display());
    Ok(())
}

/// Writes the suite's page, and returns its entry in the index.
fn write_suite(suite: &Suite, size: Size, store: &Store, out: &Path) -> Result<Entry> {
    check(suite)?;
    let planned = plan(suite, size)?;
    let records = store.records(&suite.name, size)?;
    let results = Results::new(&planned, &records);
    let findings: Vec<_> =
        suite.claims.iter().map(|claim| claims::judge(claim, &results)).collect();
    let agreement = Page { suite, size, results: &results, findings: &findings }.write(out)?;
    Ok(Entry {
        link: format!("[{}]({}.md)", suite.title(), suite.name),
        is_comparison: suite.comparison,
        size: size.name(),
        runs_made: results.all_records().count(),
        runs_planned: planned.len(),
        verdicts: findings.iter().map(|finding| finding.verdict).collect(),
        agreement,
        protocol: protocol_share(suite, &results)?,
    })
}

/// Runs are matched by name, so a run counts even if its budget is smaller than at the full size.
fn protocol_share(suite: &Suite, results: &Results<'_>) -> Result<ProtocolShare> {
    let made: BTreeSet<String> = results.all_records().map(|record| record.job.name()).collect();
    let mut in_paper = plan(suite, Size::Full)?;
    in_paper.retain(|planned| !planned.experiment.extra);
    let made = in_paper.iter().filter(|planned| made.contains(&planned.job.name())).count();
    Ok(ProtocolShare { made, in_paper: in_paper.len() })
}
