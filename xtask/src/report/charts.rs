//! Builds a chart from a suite's description of a plot and the recorded runs.

use std::collections::{BTreeMap, BTreeSet};

use super::results::Results;
use crate::campaign::layout::{Pick, Plot};
use crate::plot::{Chart, Point, Series, Spread};
use crate::statistics::{mean, quantile};

/// The band around a line excludes this fraction of the runs on each side.
const TAIL: f64 = 0.1;

pub const LEGEND: &str = "Each line is the mean of its runs, and its band spans their 10th to 90th percentile. \
                          Rings mark published values.";

pub fn chart(plot: &Plot, results: &Results<'_>) -> Chart {
    let mut instances = BTreeSet::new();
    let mut series = Vec::new();
    for (index, line) in plot.series.iter().enumerate() {
        let pick = plot.of.and(line);
        instances.extend(results.records(&pick).map(|record| &*record.job.instance));
        let mut means = Vec::new();
        let mut band = Vec::new();
        for (x, values) in values_by_x(&pick, results) {
            let x = x as f64;
            means.push(Point { x, y: mean(&values) });
            band.push(Spread {
                x,
                low: quantile(&values, TAIL),
                high: quantile(&values, 1.0 - TAIL),
            });
        }
        let published = plot.published.get(index).into_iter().flatten();
        let marks = published.map(|&[x, y]| Point { x, y }).collect();
        series.push(Series::new(&line.label, means).with_band(band).with_marks(marks));
    }
    Chart {
        title: format!("{} ({})", plot.title, Vec::from_iter(instances).join(", ")),
        x: plot.x.clone(),
        y: plot.y.clone(),
        log_y: plot.log,
        series,
        ..Chart::default()
    }
}

/// Groups the points of the runs' curves by x. An x is left out if only some of the runs have it,
/// so that every mean covers the same number of runs.
fn values_by_x(pick: &Pick, results: &Results<'_>) -> BTreeMap<u64, Vec<f64>> {
    let mut by_x: BTreeMap<u64, Vec<f64>> = BTreeMap::new();
    for record in results.records(pick) {
        for (x, y) in results.curve(record, pick.statistic()) {
            by_x.entry(x).or_default().push(y);
        }
    }
    let runs = by_x.values().map(Vec::len).max().unwrap_or(0);
    by_x.retain(|_, values| values.len() == runs);
    by_x
}
