//! Decides whether our figures agree with the published ones.

use std::ops::AddAssign;

/// Two figures are near if neither is more than this many times the other.
const MAX_RATIO: f64 = 2.0;
/// Two percentages are also near if they differ by no more than this.
const MAX_PERCENTAGE_POINTS: f64 = 1.0;

/// Returns whether a statistic can fairly be compared with the published one. Times depend on the
/// machine, evaluations are a budget that we chose, and published counts are out of a different
/// number of runs.
pub fn is_comparable(statistic: &str) -> bool {
    let (measure, summary) = statistic.split_once('.').unwrap_or((statistic, "mean"));
    !matches!(measure, "" | "seconds" | "evaluations") && !matches!(summary, "count" | "best")
}

pub fn is_percentage(statistic: &str) -> bool {
    statistic.starts_with("gap") || statistic.starts_with("gain")
}

pub fn is_near(ours: f64, published: f64, statistic: &str) -> bool {
    let is_within_factor = (1.0 / MAX_RATIO..=MAX_RATIO).contains(&(ours / published));
    let allowed = if is_percentage(statistic) { MAX_PERCENTAGE_POINTS } else { 0.0 };
    is_within_factor || (ours - published).abs() <= allowed
}

/// Counts of the table cells that have a published figure to compare with.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Agreement {
    pub not_run: usize,
    pub near: usize,
    /// Cells that are far from the published figure, for a reason that the suite gives.
    pub explained: usize,
    pub unexplained: usize,
}

impl Agreement {
    pub fn run(self) -> usize {
        self.near + self.explained + self.unexplained
    }
}

impl AddAssign for Agreement {
    fn add_assign(&mut self, other: Self) {
        self.not_run += other.not_run;
        self.near += other.near;
        self.explained += other.explained;
        self.unexplained += other.unexplained;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn near_is_within_a_factor_of_two_or_one_point() {
        for (ours, published, statistic, expected) in [
            (20.0, 10.0, "gap", true),
            (20.1, 10.0, "gap", false),
            (4.9, 10.0, "gap", false),
            (0.9, 0.0, "gap", true),
            (0.5, -0.4, "gain-on-other", true),
            (-3.0, 3.0, "gap", false),
            (0.9, 0.1, "parts", false),
            (0.0, 0.0, "parts", true),
        ] {
            assert_eq!(is_near(ours, published, statistic), expected, "{ours} and {published}");
        }
    }
}
