//! Means, spreads and the two tests behind the claims.

use statrs::distribution::{ContinuousCDF, Normal, StudentsT};
use statrs::statistics::{Data, OrderStatistics, Statistics};
use tsp_instance::Random;

/// At the threshold of 0.025, this gives a p-value a standard error of √(0.025 × 0.975 / 20,000), or 0.001.
const SHUFFLES: usize = 20_000;
/// A score this many standard deviations from its mean is more extreme than any shuffle would give.
const BEYOND_DOUBT: f64 = 6.0;
/// A two-sided 95% confidence interval ends at this quantile.
const UPPER_QUANTILE: f64 = 0.975;
/// Two scores this close differ only by rounding.
const ROUNDING: f64 = 1e-9;

pub fn percent_above(value: f64, reference: f64) -> f64 {
    if value == reference { 0.0 } else { 100.0 * (value - reference) / reference.abs() }
}

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    values.geometric_mean()
}

/// The sample standard deviation, if there are two values.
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

/// The 95% confidence interval of the mean, by Student's t, if there are two values.
pub fn confidence_interval(values: &[f64]) -> Option<Interval> {
    let deviation = deviation(values)?;
    let margin = t_quantile(values.len() - 1) * deviation / (values.len() as f64).sqrt();
    Some(Interval { low: mean(values) - margin, high: mean(values) + margin })
}

/// The 95% confidence interval of the share of ones among ones and zeros (Wilson 1927). Unlike
/// Student's, it does not shrink to a point when all are alike.
pub fn share_interval(values: &[f64]) -> Option<Interval> {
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
    /// By how many standard deviations their ranks are higher than chance would have them.
    pub z: f64,
}

/// A stratum's values as ranks, with those of the first sample in front.
struct Ranked {
    ranks: Vec<usize>,
    in_first: usize,
}

impl Ranked {
    /// Ties share their mean rank. Each number here is twice that, less one, which keeps it whole.
    fn new(stratum: &Stratum) -> Self {
        let all = [&stratum.first[..], &stratum.second].concat();
        let mut ranks = Vec::new();
        for value in &all {
            let below = all.iter().filter(|&other| other < value).count();
            let up_to = all.iter().filter(|&other| other <= value).count();
            ranks.push(below + up_to);
        }
        Self { ranks, in_first: stratum.first.len() }
    }

    /// The first sample's rank sum, with van Elteren's weight.
    fn score(&self) -> f64 {
        let sum: usize = self.ranks[..self.in_first].iter().sum();
        sum as f64 / (self.ranks.len() + 1) as f64
    }

    /// The mean of the score over all dealings. That of a rank is the number of ranks.
    fn expected_score(&self) -> f64 {
        let count = self.ranks.len() as f64;
        self.in_first as f64 * count / (count + 1.0)
    }

    /// The variance of the score over all dealings. It is 0 if all values tie.
    fn variance(&self) -> f64 {
        let (count, drawn) = (self.ranks.len() as f64, self.in_first as f64);
        let squares: f64 = self.ranks.iter().map(|&rank| (rank as f64 - count).powi(2)).sum();
        let of_sum = squares * drawn * (count - drawn) / (count * (count - 1.0));
        of_sum / (count + 1.0).powi(2)
    }
}

/// The rank-sum test within strata (van Elteren 1960), by shuffling with a fixed seed.
///
/// If the samples do not differ, any dealing of a stratum's ranks between them is as likely as the
/// observed one. A p-value is the share of dealings that are at least as extreme.
pub fn rank_test(strata: &[Stratum]) -> RankTest {
    let mut ranked: Vec<Ranked> = strata.iter().map(Ranked::new).collect();
    ranked.retain(|stratum| stratum.variance() > 0.0);
    let observed: f64 = ranked.iter().map(Ranked::score).sum();
    let expected: f64 = ranked.iter().map(Ranked::expected_score).sum();
    let variance: f64 = ranked.iter().map(Ranked::variance).sum();
    let z = if ranked.is_empty() { 0.0 } else { (observed - expected) / variance.sqrt() };
    let least = 1.0 / SHUFFLES as f64;
    if z < -BEYOND_DOUBT {
        return RankTest { p_lower: least, p_higher: 1.0, z };
    } else if z > BEYOND_DOUBT {
        return RankTest { p_lower: 1.0, p_higher: least, z };
    }

    let mut random = Random::new(0);
    // The observed dealing counts as one.
    let mut as_low = 1;
    let mut as_high = 1;
    for _ in 1..SHUFFLES {
        for stratum in &mut ranked {
            random.shuffle(&mut stratum.ranks);
        }
        let shuffled: f64 = ranked.iter().map(Ranked::score).sum();
        if shuffled <= observed + ROUNDING {
            as_low += 1;
        }
        if shuffled >= observed - ROUNDING {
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
        // Four pairs, each on its own scale, are a sign test.
        let pairs = [1.0, 10.0, 100.0, 1000.0].map(|scale| stratum(&[2.0 * scale], &[scale]));
        assert!((rank_test(&pairs).p_higher - 1.0 / 16.0).abs() < 0.005);
        let tied = rank_test(&[stratum(&[1.0; 5], &[1.0; 5])]);
        assert_eq!(tied, RankTest { p_lower: 1.0, p_higher: 1.0, z: 0.0 });
    }

    #[test]
    fn a_share_has_wilsons_interval() {
        // For 20 of 20, the tables give 0.839 to 1.
        let Interval { low, high } = share_interval(&[1.0; 20]).unwrap();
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
