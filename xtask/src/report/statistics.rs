//! Means, spreads and the two tests behind the claims.

use tsp_instance::Random;

const SHUFFLES: usize = 20_000;

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The sample standard deviation, if there are two values.
pub fn deviation(values: &[f64]) -> Option<f64> {
    let mean = mean(values);
    let squares: f64 = values.iter().map(|value| (value - mean) * (value - mean)).sum();
    (values.len() > 1).then(|| (squares / (values.len() - 1) as f64).sqrt())
}

/// The 95% confidence interval of the mean, by Student's t.
pub fn confidence_interval(values: &[f64]) -> Option<(f64, f64)> {
    const QUANTILES: [f64; 9] = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262];
    let (deviation, freedom) = (deviation(values)?, values.len() as f64 - 1.0);
    let expansion = 1.96 + 2.372 / freedom + 3.1 / (freedom * freedom);
    let reach = QUANTILES.get(values.len() - 2).unwrap_or(&expansion) * deviation
        / (values.len() as f64).sqrt();
    Some((mean(values) - reach, mean(values) + reach))
}

/// The rank-sum test within strata (van Elteren 1960), by shuffling with a fixed seed.
///
/// Each stratum has two samples. It returns the one-sided p-values that the first is lower, and higher.
pub fn rank_test(strata: &[[Vec<f64>; 2]]) -> (f64, f64) {
    let midranks = |[first, second]: &[Vec<f64>; 2]| {
        let all = [&first[..], second].concat();
        let rank = |value: &f64| {
            all.iter()
                .map(|other| usize::from(other < value) + usize::from(other <= value))
                .sum::<usize>()
        };
        (first.len(), all.iter().map(rank).collect::<Vec<_>>())
    };
    let mut ranked: Vec<_> = strata.iter().map(midranks).collect();
    let score = |ranked: &[(usize, Vec<usize>)]| -> f64 {
        ranked
            .iter()
            .map(|(first, ranks)| {
                ranks[..*first].iter().sum::<usize>() as f64 / (ranks.len() + 1) as f64
            })
            .sum()
    };
    let (observed, random) = (score(&ranked), &mut Random::new(0));
    let (mut as_low, mut as_high) = (1.0, 1.0);
    for _ in 1..SHUFFLES {
        ranked.iter_mut().for_each(|(_, ranks)| random.shuffle(ranks));
        let shuffled = score(&ranked);
        as_low += f64::from(shuffled <= observed + 1e-9);
        as_high += f64::from(shuffled >= observed - 1e-9);
    }
    (as_low / SHUFFLES as f64, as_high / SHUFFLES as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rank_test_matches_counting() {
        // One of the 20 ways to choose three from six is this extreme.
        let (lower, higher) = rank_test(&[[vec![1.0, 2.0, 3.0], vec![4.0, 5.0, 6.0]]]);
        assert!((lower - 0.05).abs() < 0.005 && higher == 1.0);
        // Four pairs, each on its own scale, are a sign test.
        let pairs = [1.0, 10.0, 100.0, 1000.0].map(|scale| [vec![2.0 * scale], vec![scale]]);
        assert!((rank_test(&pairs).1 - 1.0 / 16.0).abs() < 0.005);
        assert_eq!(rank_test(&[[vec![1.0; 5], vec![1.0; 5]]]), (1.0, 1.0));
    }

    #[test]
    fn confidence_intervals_match_the_t_table() {
        assert_eq!(confidence_interval(&[1.0]), None);
        assert!((confidence_interval(&[1.0, 2.0, 3.0]).unwrap().1 - 4.484).abs() < 1e-3);
        let values: Vec<f64> = (0..21).map(f64::from).collect();
        let reach = 2.086 * deviation(&values).unwrap() / 21f64.sqrt();
        assert!((confidence_interval(&values).unwrap().1 - 10.0 - reach).abs() < 1e-2);
    }
}
