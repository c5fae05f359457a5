//! The history of a search, which the command and the Python package record.

use std::io::{self, Write};

use crate::Progress;

#[doc(hidden)]
#[derive(Debug)]
pub struct Row {
    pub generation: u64,
    pub evaluations: u64,
    pub seconds: f64,
    pub best: f64,
    pub mean: Option<f64>,
    pub diversity: Option<f64>,
}

/// The history of a search, with one row per generation. A search without a population gets one row
/// per improvement.
#[doc(hidden)]
#[derive(Debug, Default)]
pub struct Trace(Vec<Row>);

#[doc(hidden)]
impl Trace {
    pub fn record(&mut self, progress: &Progress<'_>) {
        let generation = progress.generations();
        let best = progress.best_length();
        let mean = progress.mean_length();
        let is_new =
            |last: &Row| best < last.best || mean.is_some() && generation > last.generation;
        if self.0.last().is_none_or(is_new) {
            self.0.push(Row {
                generation,
                evaluations: progress.evaluations(),
                seconds: progress.elapsed().as_secs_f64(),
                best,
                mean,
                diversity: progress.diversity(),
            });
        }
    }

    pub fn rows(&self) -> &[Row] {
        &self.0
    }

    /// Writes the rows as CSV.
    pub fn write(&self, sink: &mut dyn Write) -> io::Result<()> {
        writeln!(sink, "generation,evaluations,seconds,best,mean,diversity")?;
        for Row { generation, evaluations, seconds, best, mean, diversity } in &self.0 {
            let [mean, diversity] =
                [mean, diversity].map(|cell| cell.map_or(String::new(), |v| v.to_string()));
            writeln!(sink, "{generation},{evaluations},{seconds:.6},{best},{mean},{diversity}")?;
        }
        Ok(())
    }
}
