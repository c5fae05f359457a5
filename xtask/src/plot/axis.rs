//! The range, ticks and labels of an axis.
//!
//! `plotters` has a different type for each kind of axis, but a chart picks the kind at run time.
//! We also choose the ticks ourselves, so that a numeric axis begins and ends on a labelled tick.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use plotters::coord::types::RangedCoordf64;

/// An axis is divided into about this many steps at most.
const MAX_STEPS: usize = 6;
/// If the ends of a logarithmic axis differ by more than this factor, only powers of ten get a tick.
const MAX_RATIO_FOR_MINOR_TICKS: f64 = 300.0;

#[derive(Clone)]
pub struct Axis {
    range: Range<f64>,
    is_log: bool,
    ticks: Vec<f64>,
    /// The labels for the positions 0, 1, 2 and so on. A numeric axis has none.
    names: Vec<String>,
}

impl Axis {
    /// An axis that covers all the `values` that it can show.
    pub fn numeric(values: impl Iterator<Item = f64>, is_log: bool) -> Self {
        let shown: Vec<f64> =
            values.filter(|&value| value.is_finite() && (!is_log || value > 0.0)).collect();
        let low = shown.iter().copied().reduce(f64::min).unwrap_or(1.0);
        let high = shown.iter().copied().reduce(f64::max).unwrap_or(1.0);
        let ticks = if is_log { log_ticks(low, high) } else { linear_ticks(low, high) };
        Self { range: ticks[0]..ticks[ticks.len() - 1], is_log, ticks, names: Vec::new() }
    }

    /// An axis with one position for each of the `names`, and a small margin at both ends.
    pub fn categorical(names: &[String]) -> Self {
        let labelled = (0..names.len()).step_by(names.len().div_ceil(MAX_STEPS));
        Self {
            range: -0.3..names.len() as f64 - 0.7,
            is_log: false,
            ticks: labelled.map(|index| index as f64).collect(),
            names: names.to_vec(),
        }
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    /// A logarithmic axis has no zero, so it draws zero at its lower end.
    fn map(&self, &value: &f64, limits: (i32, i32)) -> i32 {
        let Range { start, end } = self.range;
        let scale = |value: f64| if self.is_log { value.max(start).ln() } else { value };
        RangedCoordf64::from(scale(start)..scale(end)).map(&scale(value), limits)
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { Vec::new() } else { self.ticks.clone() }
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, &tick: &f64) -> String {
        self.names.get(tick as usize).cloned().unwrap_or_else(|| tick_label(tick))
    }
}

/// Each of the `digits` times each power of ten that a chart may need, in increasing order.
fn round_numbers(digits: &[f64]) -> Vec<f64> {
    let mut numbers = Vec::new();
    for power in -9..19 {
        numbers.extend(digits.iter().map(|digit| digit * 10f64.powi(power)));
    }
    numbers
}

/// Two or more round numbers that span `low` to `high`.
fn log_ticks(low: f64, high: f64) -> Vec<f64> {
    let is_wide = high / low > MAX_RATIO_FOR_MINOR_TICKS;
    let all = round_numbers(if is_wide { &[1.0] } else { &[1.0, 2.0, 5.0] });
    let first = all.iter().rposition(|&tick| tick <= low).unwrap_or(0).min(all.len() - 2);
    let last = all.iter().position(|&tick| tick >= high).unwrap_or(0).max(first + 1);
    all[first..=last].to_vec()
}

/// Two or more multiples of a round step that span `low` to `high`.
fn linear_ticks(low: f64, high: f64) -> Vec<f64> {
    let span = if high > low { high - low } else { 1.0 };
    let steps = round_numbers(&[1.0, 2.0, 5.0]);
    let step = steps.into_iter().find(|step| span / step <= MAX_STEPS as f64).unwrap_or(span);
    let first = (low / step).floor() as i64;
    let last = ((high / step).ceil() as i64).max(first + 1);
    (first..=last).map(|tick| tick as f64 * step).collect()
}

fn tick_label(value: f64) -> String {
    let (value, unit) = match value.abs() {
        1e6.. => (value / 1e6, "M"),
        1e3.. => (value / 1e3, "k"),
        _ => (value, ""),
    };
    let digits = format!("{value:.6}");
    format!("{}{unit}", digits.trim_end_matches('0').trim_end_matches('.'))
}
