//! A table of our figures beside the published ones.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, bail};

use super::layout::{Pick, Table};
use super::results::Results;
use super::statistics::{deviation, mean};
use crate::markdown;

/// For a suite with no table of its own: one for each experiment, with variants down and instances across.
pub fn plain_tables(results: &Results<'_>) -> Vec<Table> {
    let mut tables: Vec<Table> = Vec::new();
    for job in results.runs.iter().map(|(planned, _)| &planned.job) {
        let pick =
            |tags: &[String]| Pick { label: tags.join(", "), tags: tags.to_vec(), statistic: None };
        let of = pick(std::slice::from_ref(&job.experiment));
        if tables.last().is_none_or(|table| table.of.tags != of.tags) {
            let title =
                format!("{}: % above the optimum, or else the shortest tour found", job.experiment);
            tables.push(Table {
                title,
                protocol: String::new(),
                of,
                rows: vec![],
                columns: vec![],
                published: vec![],
                decimals: None,
            });
        }
        let table = tables.last_mut().expect("one was just added");
        for (headings, tags) in [
            (&mut table.rows, &job.variant[..]),
            (&mut table.columns, std::slice::from_ref(&job.instance)),
        ] {
            if !headings.iter().any(|heading| heading.tags == tags) {
                headings.push(pick(tags));
            }
        }
    }
    tables
}

pub fn render(table: &Table, results: &Results<'_>) -> Result<String> {
    let mut grid = markdown::Table::new(
        [""].into_iter().chain(table.columns.iter().map(|column| column.label.as_str())),
    );
    let (mut counts, mut instances, mut left_out) = (BTreeSet::new(), Vec::new(), Vec::new());
    for (index, row) in table.rows.iter().enumerate() {
        let (mut cells, mut is_planned) = (vec![row.label.clone()], false);
        for (place, column) in table.columns.iter().enumerate() {
            let pick = table.of.and(row).and(column);
            let published = table.published.get(index).and_then(|row| row[place].shown());
            let runs = if pick.statistic().is_empty() { Vec::new() } else { results.picked(&pick) };
            let made: Vec<_> = runs.iter().flatten().collect();
            is_planned |= !runs.is_empty();
            counts.extend((!made.is_empty()).then_some(made.len()));
            instances.extend(made.iter().map(|record| record.job.instance.as_str()));
            let ours = match (runs.len(), made.len()) {
                (0, _) => None,
                (_, 0) => Some("not run".to_owned()),
                _ => Some(
                    cell(&pick, table.decimals.unwrap_or(2), results)
                        .with_context(|| format!("in the table `{}`", table.title))?,
                ),
            };
            let parts: Vec<String> =
                ours.into_iter().chain(published.map(|figure| format!("*({figure})*"))).collect();
            cells.push(parts.join(" "));
        }
        if is_planned { grid.row(cells) } else { left_out.push(row.label.as_str()) }
    }
    let mut seen = BTreeSet::new();
    instances.retain(|&instance| seen.insert(instance));
    let mut notes = vec![match (counts.first(), counts.last()) {
        (Some(least), Some(most)) if least < most => {
            format!("Runs in each cell: {least} to {most}, on {}.", instances.join(", "))
        }
        (Some(count), _) => format!("Runs in each cell: {count}, on {}.", instances.join(", ")),
        _ => "Not run.".to_owned(),
    }];
    notes.extend(
        (!left_out.is_empty()).then(|| format!("Left out at this size: {}.", left_out.join("; "))),
    );
    notes.extend((!table.protocol.is_empty()).then(|| table.protocol.trim().to_owned()));
    Ok(format!("### {}\n\n{grid}\n{}\n", table.title, notes.join("\n")))
}

/// A statistic is a measure, perhaps followed by `.min`, `.max`, `.count` or `.best`.
/// Otherwise it is the mean.
fn cell(pick: &Pick, decimals: usize, results: &Results<'_>) -> Result<String> {
    let (measure, summary) = pick.statistic().split_once('.').unwrap_or((pick.statistic(), "mean"));
    let values: Vec<f64> =
        results.records(pick).filter_map(|record| results.measure(record, measure)).collect();
    if values.is_empty() {
        return Ok("not measured".to_owned());
    }
    let is_count = !["gap", "gain", "seconds"].iter().any(|name| measure.starts_with(name));
    let decimals = if mean(&values).abs() >= 100.0 {
        0
    } else if is_count {
        decimals.min(1)
    } else {
        decimals
    };
    let show = |value: f64| format!("{:.decimals$}", if value.abs() < 1e-9 { 0.0 } else { value });
    Ok(match summary {
        "mean" => {
            show(mean(&values))
                + &deviation(&values).map_or(String::new(), |spread| format!(" ± {}", show(spread)))
        }
        "min" => show(values.iter().copied().fold(f64::MAX, f64::min)),
        "max" => show(values.iter().copied().fold(f64::MIN, f64::max)),
        "best" => best_variant(pick, measure, results),
        "count" => format!("{} of {}", values.iter().sum::<f64>(), values.len()),
        _ => bail!("`.{summary}` is not .min, .max, .count or .best"),
    })
}

/// The labels, beyond those picked, of the variant with the lowest mean.
fn best_variant(pick: &Pick, measure: &str, results: &Results<'_>) -> String {
    let mut variants: BTreeMap<Vec<&str>, Vec<f64>> = BTreeMap::new();
    for record in results.records(pick) {
        let labels = record.job.variant.iter().filter(|label| !pick.tags.contains(label));
        variants
            .entry(labels.map(String::as_str).collect())
            .or_default()
            .extend(results.measure(record, measure));
    }
    let best = variants.into_iter().min_by(|a, b| mean(&a.1).total_cmp(&mean(&b.1)));
    best.map_or_else(String::new, |(labels, _)| labels.join(", "))
}
