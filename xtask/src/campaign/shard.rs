//! Divides a campaign's runs among machines that do not communicate.

use anyhow::{Context, Result, ensure};

use super::plan::Planned;

/// This limit only serves to catch typing mistakes.
const MAX_SHARDS: usize = 100_000;
/// Every run counts as at least this long, so that runs with an estimate of zero are also spread
/// evenly.
const MIN_RUN_SECONDS: f64 = 1e-3;

/// Shard `number` of `count`. The first shard is number 1.
#[derive(Debug, Clone, Copy)]
pub struct Shard {
    pub number: usize,
    pub count: usize,
}

impl Shard {
    pub fn parse(text: &str) -> Result<Self> {
        let (number, count) = text.split_once('/').context("expected I/N, such as 2/8")?;
        let shard = Self { number: number.parse()?, count: count.parse()? };
        ensure!(
            (1..=shard.count).contains(&shard.number) && shard.count <= MAX_SHARDS,
            "I must be from 1 to N, and N at most {MAX_SHARDS}"
        );
        Ok(shard)
    }

    /// Returns this shard's runs. The runs are assigned from the most expensive down, each to the
    /// shard with the lowest load so far.
    ///
    /// The assignment depends only on the suites, so every machine computes the same one.
    pub fn share_of(self, mut all: Vec<Planned<'_>>) -> Vec<Planned<'_>> {
        all.sort_by(|a, b| b.estimate().total_cmp(&a.estimate()));
        let mut loads = vec![0.0f64; self.count];
        let mut share = Vec::new();
        for planned in all {
            let lightest = (0..self.count)
                .min_by(|&a, &b| loads[a].total_cmp(&loads[b]))
                .expect("there is a shard");
            loads[lightest] += planned.estimate().max(MIN_RUN_SECONDS);
            if lightest + 1 == self.number {
                share.push(planned);
            }
        }
        share
    }
}
