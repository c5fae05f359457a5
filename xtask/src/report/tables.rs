//! Renders a table of our figures beside the published ones.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, bail};

use super::agreement::{Agreement, is_comparable, is_near, is_percentage};
use super::results::Results;
use crate::campaign::layout::{Figure, Pick, Reason, Table};
use crate::campaign::record::Record;
use crate::markdown;
use crate::statistics::{deviation, mean};

/// A value below this is rounding error. It is shown as 0, to avoid printing "-0.00".
const EPSILON: f64 = 1e-9;

/// Builds the tables for a suite that defines none. Each experiment gets one, with a row for each
/// variant and a column for each instance.
pub fn plain_tables(results: &Results<'_>) -> Vec<Table> {
    let mut tables = Vec::new();
    for runs in results.runs.chunk_by(|a, b| a.planned.job.experiment == b.planned.job.experiment) {
        let experiment = &runs[0].planned.job.experiment;
        let mut table = Table {
            title: format!(
                "{experiment}: % above the optimum, or above the shortest tour found if that is unknown"
            ),
            of: Pick::tagged(std::slice::from_ref(experiment)),
            ..Table::default()
        };
        for run in runs {
            let job = &run.planned.job;
            add_heading(&mut table.rows, &job.variant);
            add_heading(&mut table.columns, std::slice::from_ref(&job.instance));
        }
        tables.push(table);
    }
    tables
}

fn add_heading(headings: &mut Vec<Pick>, tags: &[String]) {
    if !headings.iter().any(|heading| heading.tags == tags) {
        headings.push(Pick::tagged(tags));
    }
}

/// The facts for the notes below a table.
#[derive(Default)]
struct Notes<'a> {
    /// The distinct numbers of runs that the cells are based on.
    counts: BTreeSet<usize>,
    /// The instances, in the order in which they first appear.
    instances: Vec<&'a str>,
    /// The rows for which this size plans no run.
    left_out: Vec<&'a str>,
}

impl<'a> Notes<'a> {
    fn add_cell(&mut self, records: &[&'a Record]) {
        self.counts.insert(records.len());
        for record in records {
            let instance = record.job.instance.as_str();
            if !self.instances.contains(&instance) {
                self.instances.push(instance);
            }
        }
    }

    fn render(&self, protocol: &str) -> String {
        let instances = self.instances.join(", ");
        let mut lines = vec![match (self.counts.first(), self.counts.last()) {
            (Some(min), Some(max)) if min < max => {
                format!("Runs in each cell: {min} to {max}, on {instances}.")
            }
            (Some(count), _) => format!("Runs in each cell: {count}, on {instances}."),
            _ => "Not run.".to_owned(),
        }];
        if !self.left_out.is_empty() {
            lines.push(format!(
                "These rows are not run at this size: {}.",
                self.left_out.join("; ")
            ));
        }
        if !protocol.is_empty() {
            lines.push(protocol.trim().to_owned());
        }
        lines.join("\n")
    }
}

/// A table as text, and how its cells compare with the published ones.
pub struct Rendered {
    pub text: String,
    pub agreement: Agreement,
}

pub fn render(table: &Table, reasons: &[Reason], results: &Results<'_>) -> Result<Rendered> {
    let labels = table.columns.iter().map(|column| column.label.as_str());
    let mut grid = markdown::Table::new([""].into_iter().chain(labels));
    let mut notes = Notes::default();
    let mut agreement = Agreement::default();
    for (row_index, row) in table.rows.iter().enumerate() {
        let mut cells = vec![row.label.clone()];
        let mut is_planned = false;
        for (column_index, column) in table.columns.iter().enumerate() {
            let pick = table.of.and(row).and(column);
            let ours = our_figure(&pick, table.decimals.unwrap_or(2), results, &mut notes)
                .with_context(|| format!("in the table `{}`", table.title))?;
            is_planned |= ours.is_some();
            let published = table.published.get(row_index).map(|row| &row[column_index]);
            let mark = match published {
                Some(&Figure::Number(number)) if !number.is_nan() && !table.extra => {
                    let value = ours.as_ref().and_then(|ours| ours.value);
                    compare(&pick, value, number, reasons, &mut agreement)
                }
                _ => String::new(),
            };
            cells.push(cell(ours.map(|ours| ours.text), published.and_then(Figure::shown)) + &mark);
        }
        if is_planned {
            grid.row(cells);
        } else {
            notes.left_out.push(&row.label);
        }
    }
    let text = format!("### {}\n\n{grid}\n{}\n", table.title, notes.render(&table.protocol));
    Ok(Rendered { text, agreement })
}

/// Adds the cell to `agreement`. If our figure is far from the published one, returns the mark to
/// show: the number of the reason, or a question mark.
fn compare(
    cell: &Pick,
    ours: Option<f64>,
    published: f64,
    reasons: &[Reason],
    agreement: &mut Agreement,
) -> String {
    if !is_comparable(cell.statistic()) {
        return String::new();
    }
    let Some(ours) = ours else {
        agreement.not_run += 1;
        return String::new();
    };
    if is_near(ours, published, cell.statistic()) {
        agreement.near += 1;
        String::new()
    } else if let Some(index) = reasons.iter().position(|reason| reason.covers(cell)) {
        agreement.explained += 1;
        format!(" **[{}]**", index + 1)
    } else {
        agreement.unexplained += 1;
        " **[?]**".to_owned()
    }
}

fn cell(ours: Option<String>, published: Option<String>) -> String {
    match (ours, published) {
        (Some(ours), Some(published)) => format!("{ours} *({published})*"),
        (Some(ours), None) => ours,
        (None, Some(published)) => format!("*({published})*"),
        (None, None) => String::new(),
    }
}

/// Our part of a cell, which comes before the published figure.
struct Ours {
    text: String,
    /// The number that the text shows, if it is a mean, a minimum or a maximum.
    value: Option<f64>,
}

impl Ours {
    fn words(text: impl Into<String>) -> Self {
        Self { text: text.into(), value: None }
    }
}

/// Returns `None` if the cell only quotes a published figure, or if no run is planned for it.
fn our_figure<'a>(
    pick: &Pick,
    decimals: usize,
    results: &Results<'a>,
    notes: &mut Notes<'a>,
) -> Result<Option<Ours>> {
    if pick.statistic().is_empty() || results.picked(pick).is_empty() {
        return Ok(None);
    }
    let records: Vec<&Record> = results.records(pick).collect();
    if records.is_empty() {
        return Ok(Some(Ours::words("not run")));
    }
    notes.add_cell(&records);
    Ok(Some(summarize(pick, decimals, results)?))
}

/// A statistic is the name of a measure, optionally followed by `.min`, `.max`, `.count` or
/// `.best`. Without a suffix, it is the measure's mean.
fn summarize(pick: &Pick, decimals: usize, results: &Results<'_>) -> Result<Ours> {
    let (measure, summary) = pick.statistic().split_once('.').unwrap_or((pick.statistic(), "mean"));
    let values = results.values(pick, measure);
    if values.is_empty() {
        return Ok(Ours::words("not measured"));
    }
    let is_count = !is_percentage(measure) && measure != "seconds";
    let decimals = if mean(&values).abs() >= 100.0 {
        0
    } else if is_count {
        decimals.min(1)
    } else {
        decimals
    };
    let show = |value: f64| {
        let value = if value.abs() < EPSILON { 0.0 } else { value };
        format!("{value:.decimals$}")
    };
    let plain = |value: f64| Ours { text: show(value), value: Some(value) };
    Ok(match summary {
        "mean" => {
            let mut ours = plain(mean(&values));
            if let Some(deviation) = deviation(&values) {
                ours.text += &format!(" ± {}", show(deviation));
            }
            ours
        }
        "min" => plain(values.iter().copied().fold(f64::MAX, f64::min)),
        "max" => plain(values.iter().copied().fold(f64::MIN, f64::max)),
        "best" => Ours::words(best_variant(pick, measure, results)),
        "count" => Ours::words(format!("{} of {}", values.iter().sum::<f64>(), values.len())),
        _ => bail!("`.{summary}` is not .min, .max, .count or .best"),
    })
}

/// Names the variant with the lowest mean, leaving out the labels that the pick already fixes.
fn best_variant(pick: &Pick, measure: &str, results: &Results<'_>) -> String {
    let mut variants: BTreeMap<Vec<&str>, Vec<f64>> = BTreeMap::new();
    for record in results.records(pick) {
        let labels = record.job.variant.iter().filter(|label| !pick.tags.contains(label));
        variants
            .entry(labels.map(String::as_str).collect())
            .or_default()
            .extend(results.measure(record, measure));
    }
    let best = variants.into_iter().min_by(|(_, a), (_, b)| mean(a).total_cmp(&mean(b)));
    best.map_or_else(String::new, |(labels, _)| labels.join(", "))
}
