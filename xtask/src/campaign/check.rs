//! Checks a suite's tables, plots and claims for mistakes before any run starts.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};

use super::layout::{Claim, Pick, Plot, Table};
use super::plan::plan;
use super::suite::{Size, Suite};

pub fn check(suite: &Suite) -> Result<()> {
    let path = suite.path.display();
    let known = tags_of_runs(suite)?;
    for tag in picks(suite).into_iter().flat_map(|pick| &pick.tags) {
        ensure!(known.contains(tag), "{path}: no run has the tag `{tag}`");
    }
    for group in suite.group_settings.keys() {
        ensure!(suite.groups.contains_key(group), "{path}: there is no group `{group}`");
    }
    for Table { title, rows, columns, published, .. } in &suite.tables {
        let fits =
            published.len() == rows.len() && published.iter().all(|row| row.len() == columns.len());
        ensure!(
            fits || published.is_empty(),
            "{path}: `published` must have one value for each row and column of the table `{title}`"
        );
    }
    for Claim { text, lower, than, factor, at_most, at_least, .. } in &suite.claims {
        let bounds = at_most.iter().chain(at_least).count();
        let is_comparison = !lower.is_empty() && !than.is_empty() && bounds == 0;
        let is_bound = lower.is_empty() && than.is_empty() && factor.is_none() && bounds == 1;
        ensure!(
            is_comparison || is_bound,
            "{path}: the claim `{text}` needs either `lower` and `than`, or `at-most`, or `at-least`"
        );
    }
    for Plot { name, series, published, .. } in &suite.plots {
        ensure!(
            published.is_empty() || published.len() == series.len(),
            "{path}: `published` must have one list of points for each series of the plot `{name}`"
        );
        ensure!(
            name.chars().all(|c| c.is_alphanumeric() || c == '-'),
            "{path}: the plot name `{name}` may contain only letters, digits and hyphens"
        );
    }
    Ok(())
}

/// Collects the tags of all runs at all sizes.
fn tags_of_runs(suite: &Suite) -> Result<BTreeSet<String>> {
    let mut tags = BTreeSet::new();
    for size in Size::ALL {
        for planned in plan(suite, size)? {
            tags.extend(planned.tags().map(str::to_owned));
        }
    }
    Ok(tags)
}

fn picks(suite: &Suite) -> Vec<&Pick> {
    let mut picks = Vec::new();
    for table in &suite.tables {
        picks.push(&table.of);
        picks.extend(&table.rows);
        picks.extend(&table.columns);
    }
    for plot in &suite.plots {
        picks.push(&plot.of);
        picks.extend(&plot.series);
    }
    for claim in &suite.claims {
        picks.push(&claim.of);
        picks.extend(&claim.lower);
        picks.extend(&claim.than);
        picks.extend(&claim.each);
    }
    for reason in &suite.reasons {
        picks.extend(&reason.cells);
    }
    picks
}
