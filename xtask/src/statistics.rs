//! Summary statistics, confidence intervals, and the rank test that judges a paper's claims.

use statrs::distribution::{ContinuousCDF, Normal, StudentsT};
use statrs::statistics::{Data, OrderStatistics, Statistics};
use tsp_instance::Random;

/// With this many shuffles, a p-value near the threshold of 0.025 has a standard error of √(0.025 ×
/// 0.975 / 20,000), which is about 0.001.
const SHUFFLES: usize = 20_000;
/// A score further than this many standard deviations from its mean is more extreme than any
/// shuffle would give, so the shuffling is skipped.
const MAX_Z_TO_SHUFFLE: f64 = 6.0;
/// A two-sided 95% confidence interval ends at this quantile.
const UPPER_QUANTILE: f64 = 0.975;
/// Two scores this close differ only by rounding.
const SCORE_EPSILON: f64 = 1e-9;

pub fn percent_above(value: f64, reference: f64) -> f64 {
    if value == reference { 0.0 } else { 100.0 * (value - reference) / reference.abs() }
}

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    values.geometric_mean()
}

/// Returns the sample standard deviation, or `None` for fewer than two values.
pub fn deviation(values: &[f64]) -> Option<f64> {
    (values.len() >= 2).then(|| values.std_dev())
}

/// The sample quantile for a `share` from 0 to 1, as R and NumPy define it by default.
///
/// `Data::quantile` uses another definition, which gives wider bands for small samples.
pub fn quantile(values: &[f64], share: f64) -> f64 {
    let mut data = Data::new(values.to_vec());
    let position = share * (values.len() - 1) as f64;
    let below = data.order_statistic(position.floor() as usize + 1);
    let above = data.order_statistic(position.ceil() as usize + 1);
    below + position.fract() * (above - below)
}

#[derive(Debug, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

/// Returns Student's 95% confidence interval for the mean, or `None` for fewer than two values.
pub fn confidence_interval(values: &[f64]) -> Option<Interval> {
    let deviation = deviation(values)?;
    let margin = t_quantile(values.len() - 1) * deviation / (values.len() as f64).sqrt();
    Some(Interval { low: mean(values) - margin, high: mean(values) + margin })
}

/// Returns the 95% confidence interval for the proportion of ones in a sample of ones and zeros
/// (Wilson 1927). Unlike Student's interval, it does not shrink to a point when all values are
/// equal.
pub fn proportion_interval(values: &[f64]) -> Option<Interval> {
    if values.is_empty() {
        return None;
    }
    let share = mean(values);
    let weight = Normal::standard().inverse_cdf(UPPER_QUANTILE).powi(2) / values.len() as f64;
    let centre = (share + weight / 2.0) / (1.0 + weight);
    let margin = (weight * (share * (1.0 - share) + weight / 4.0)).sqrt() / (1.0 + weight);
    Some(Interval { low: centre - margin, high: centre + margin })
}

fn t_quantile(degrees_of_freedom: usize) -> f64 {
    StudentsT::new(0.0, 1.0, degrees_of_freedom as f64)
        .expect("there is at least one degree of freedom")
        .inverse_cdf(UPPER_QUANTILE)
}

/// Two samples that may be compared with each other, such as two variants' runs on one instance.
#[derive(Debug, Default)]
pub struct Stratum {
    pub first: Vec<f64>,
    pub second: Vec<f64>,
}

#[derive(Debug, PartialEq)]
pub struct RankTest {
    /// The one-sided p-value that the first samples are lower than the second.
    pub p_lower: f64,
    pub p_higher: f64,
    /// The number of standard deviations by which the first samples' rank sum exceeds its expected
    /// value.
    pub z: f64,
}

/// The ranks of a stratum's values. Those of the first sample come first.
struct Ranked {
    ranks: Vec<usize>,
    first_count: usize,
}

impl Ranked {
    /// Tied values share their mean rank. A rank r is stored as 2r - 1, which is always an integer.
    fn new(stratum: &Stratum) -> Self {
        let all = [&stratum.first[..], &stratum.second].concat();
        let mut ranks = Vec::new();
        for value in &all {
            let below = all.iter().filter(|&other| other < value).count();
            let up_to = all.iter().filter(|&other| other <= value).count();
            ranks.push(below + up_to);
        }
        Self { ranks, first_count: stratum.first.len() }
    }

    /// The first sample's rank sum, with van Elteren's weight.
    fn score(&self) -> f64 {
        let sum: usize = self.ranks[..self.first_count].iter().sum();
        sum as f64 / (self.ranks.len() + 1) as f64
    }

    /// The mean of the score over all permutations. The mean of the stored ranks equals their
    /// count.
    fn expected_score(&self) -> f64 {
        let count = self.ranks.len() as f64;
        self.first_count as f64 * count / (count + 1.0)
    }

    /// The variance of the score over all permutations. It is 0 if all values are tied.
    fn variance(&self) -> f64 {
        let (count, drawn) = (self.ranks.len() as f64, self.first_count as f64);
        let squares: f64 = self.ranks.iter().map(|&rank| (rank as f64 - count).powi(2)).sum();
        let of_sum = squares * drawn * (count - drawn) / (count * (count - 1.0));
        of_sum / (count + 1.0).powi(2)
    }
}

/// Runs the stratified rank-sum test (van Elteren 1960) as a permutation test with a fixed seed.
///
/// If the samples come from the same distribution, every permutation of a stratum's ranks is as
/// likely as the observed one. The p-value is the fraction of permutations that are at least as
/// extreme as the observed one.
pub fn rank_test(strata: &[Stratum]) -> RankTest {
    let mut ranked: Vec<Ranked> = strata.iter().map(Ranked::new).collect();
    ranked.retain(|stratum| stratum.variance() > 0.0);
    let observed: f64 = ranked.iter().map(Ranked::score).sum();
    let expected: f64 = ranked.iter().map(Ranked::expected_score).sum();
    let variance: f64 = ranked.iter().map(Ranked::variance).sum();
    let z = if ranked.is_empty() { 0.0 } else { (observed - expected) / variance.sqrt() };
    let min_p = 1.0 / SHUFFLES as f64;
    if z < -MAX_Z_TO_SHUFFLE {
        return RankTest { p_lower: min_p, p_higher: 1.0, z };
    } else if z > MAX_Z_TO_SHUFFLE {
        return RankTest { p_lower: 1.0, p_higher: min_p, z };
    }

    let mut random = Random::new(0);
    // The observed permutation counts as one of the shuffles.
    let mut as_low = 1;
    let mut as_high = 1;
    for _ in 1..SHUFFLES {
        for stratum in &mut ranked {
            random.shuffle(&mut stratum.ranks);
        }
        let shuffled: f64 = ranked.iter().map(Ranked::score).sum();
        if shuffled <= observed + SCORE_EPSILON {
            as_low += 1;
        }
        if shuffled >= observed - SCORE_EPSILON {
            as_high += 1;
        }
    }
    let share = |count: usize| count as f64 / SHUFFLES as f64;
    RankTest { p_lower: share(as_low), p_higher: share(as_high), z }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stratum(first: &[f64], second: &[f64]) -> Stratum {
        Stratum { first: first.to_vec(), second: second.to_vec() }
    }

    #[test]
    fn the_rank_test_matches_counting() {
        // One of the 20 ways to choose three from six is this extreme.
        let apart = rank_test(&[stratum(&[1.0, 2.0, 3.0], &[4.0, 5.0, 6.0])]);
        assert!((apart.p_lower - 0.05).abs() < 0.005 && apart.p_higher == 1.0);
        // Mann and Whitney's U is 0, with the mean 4.5 and the variance 5.25.
        assert!((apart.z + 4.5 / 5.25f64.sqrt()).abs() < 1e-9);
        // Four strata of one pair each amount to a sign test, whatever their scales.
        let pairs = [1.0, 10.0, 100.0, 1000.0].map(|scale| stratum(&[2.0 * scale], &[scale]));
        assert!((rank_test(&pairs).p_higher - 1.0 / 16.0).abs() < 0.005);
        let tied = rank_test(&[stratum(&[1.0; 5], &[1.0; 5])]);
        assert_eq!(tied, RankTest { p_lower: 1.0, p_higher: 1.0, z: 0.0 });
    }

    #[test]
    fn a_proportion_has_wilsons_interval() {
        // For 20 of 20, the tables give 0.839 to 1.
        let Interval { low, high } = proportion_interval(&[1.0; 20]).unwrap();
        assert!((low - 0.839).abs() < 1e-3 && (high - 1.0).abs() < 1e-9);
    }

    #[test]
    fn a_quantile_interpolates_between_two_values() {
        assert_eq!(
            [0.0, 0.25, 1.0].map(|share| quantile(&[30.0, 10.0, 20.0], share)),
            [10.0, 15.0, 30.0]
        );
    }

    #[test]
    fn t_quantiles_match_the_published_table() {
        let table = [(1, 12.706), (2, 4.303), (9, 2.262), (10, 2.228), (30, 2.042), (1000, 1.962)];
        for (degrees_of_freedom, published) in table {
            assert!((t_quantile(degrees_of_freedom) - published).abs() < 5e-4, "{published}");
        }
    }

    #[test]
    fn confidence_intervals_match_the_t_table() {
        assert_eq!(confidence_interval(&[1.0]), None);
        assert!((confidence_interval(&[1.0, 2.0, 3.0]).unwrap().high - 4.484).abs() < 1e-3);
        let values: Vec<f64> = (0..21).map(f64::from).collect();
        let margin = 2.086 * deviation(&values).unwrap() / 21f64.sqrt();
        assert!((confidence_interval(&values).unwrap().high - 10.0 - margin).abs() < 1e-2);
    }
}
