//! Converts the user's distances to the integer *weights* that a proof adds up, and back.
//!
//! Integer distances are converted exactly. A constant is subtracted from each, and the results are
//! divided by their greatest common divisor, which does not change the order of tours. Real
//! distances are scaled and rounded down, with an error far below [`TOLERANCE`].

use tsp_core::{City, Instance, Interrupt, Length, Tour};

pub type Weight = i128;

/// With real distances, no tour is shorter than a proven one by more than this share of its
/// *magnitude*. That is the sum of the absolute values of its legs, or the absolute value of the
/// most negative distance if that is larger.
const TOLERANCE: f64 = 1e-9;
/// A tour of real distances weighs about 2 to this power.
const TOUR_WEIGHT_BITS: i32 = 52;
/// Scaled distances are capped at this value. A tour that uses a capped one cannot beat a tour for
/// which [`Units::suits`] holds.
const SATURATION: Weight = 1 << 82;

/// Statistics from one pass over all distances.
#[derive(Debug, Clone, Copy)]
pub struct DistanceStats {
    min: f64,
    max: f64,
    /// The median of the distances to the cities' nearest neighbours.
    short_leg: Length,
    /// Whether the distances are whole numbers.
    is_whole: bool,
    /// The smallest distance. This field and those below are meaningful only for integer distances.
    min_integer: Weight,
    max_integer: Weight,
    /// The second-largest distinct distance.
    second_largest: Option<Weight>,
    /// The greatest common divisor of the differences between all distances except the largest.
    divisor: Weight,
}

impl DistanceStats {
    /// Returns `None` if it is interrupted, or if the instance has no road at all.
    pub fn of(instance: &Instance, interrupt: &Interrupt) -> Option<Self> {
        let is_whole = instance.is_whole();
        let mut stats: Option<Self> = None;
        let mut nearest = vec![Length::Real(f64::INFINITY); instance.city_count()];
        for from in 0..instance.city_count() as City {
            let ends = instance.possible_successors(from);
            for to in ends.filter(|&to| to > from || !instance.is_symmetric()) {
                let Some(leg) = instance.leg(from, to) else { continue };
                stats.get_or_insert_with(|| Self::of_one(leg, is_whole)).add(leg);
                if instance.free_city().is_some_and(|free| free == from || free == to) {
                    continue;
                }
                for end in [from, to] {
                    if leg.as_f64() < nearest[end as usize].as_f64() {
                        nearest[end as usize] = leg;
                    }
                }
            }
            if interrupt.is_due() {
                return None;
            }
        }
        let mut stats = stats?;
        nearest.retain(|leg| leg.as_f64().is_finite());
        nearest.sort_by(|a, b| a.as_f64().total_cmp(&b.as_f64()));
        if let Some(&median) = nearest.get(nearest.len() / 2) {
            stats.short_leg = median;
        }
        Some(stats)
    }

    fn of_one(leg: Length, is_whole: bool) -> Self {
        let [min, max] = [leg.as_f64(); 2];
        let [min_integer, max_integer] = [to_integer(leg); 2];
        Self {
            min,
            max,
            short_leg: leg,
            is_whole,
            min_integer,
            max_integer,
            second_largest: None,
            divisor: 0,
        }
    }

    #[inline]
    fn add(&mut self, leg: Length) {
        self.min = self.min.min(leg.as_f64());
        self.max = self.max.max(leg.as_f64());
        if !self.is_whole || to_integer(leg) == self.max_integer {
            return;
        }
        let lesser = to_integer(leg).min(self.max_integer);
        self.max_integer = self.max_integer.max(to_integer(leg));
        self.min_integer = self.min_integer.min(lesser);
        let second_largest = self.second_largest.unwrap_or(lesser);
        if self.divisor != 1 {
            self.divisor = greatest_common_divisor(self.divisor, lesser - second_largest);
        }
        self.second_largest = Some(second_largest.max(lesser));
    }

    /// Returns a cap for the distances, and the greatest common divisor of their differences after
    /// capping.
    ///
    /// The largest distance is often a stand-in for a missing road. It can be lowered, as long as
    /// it outweighs any difference between two tours that avoid it.
    fn ceiling_and_divisor(&self, legs: Weight) -> (Weight, Weight) {
        let Some(second_largest) = self.second_largest else { return (self.max_integer, 1) };
        let divisor = self.divisor.max(1);
        let enough = second_largest + legs * (second_largest - self.min_integer) + divisor;
        if enough < self.max_integer {
            return (enough, divisor);
        }
        (self.max_integer, greatest_common_divisor(self.divisor, self.max_integer - second_largest))
    }
}

#[derive(Debug, Clone, Copy)]
enum Kind {
    Integer,
    /// Distances are multiplied by both `factors` in turn, since the product of the factors may
    /// overflow an `f64`.
    Real {
        magnitude: f64,
        factors: [f64; 2],
    },
}

#[derive(Debug, Clone, Copy)]
pub struct Units {
    kind: Kind,
    stats: DistanceStats,
    legs: Weight,
    ceiling: Weight,
    /// The scaled `short_leg` of the statistics. It is subtracted from every distance.
    offset: Weight,
    divisor: Weight,
}

impl Units {
    /// Chooses units that are fine enough for the `best` tour, which must take no missing road.
    /// Without one, it chooses units that can represent every tour.
    pub fn new(instance: &Instance, stats: DistanceStats, best: Option<&Tour>) -> Self {
        let cities = instance.city_count();
        let legs: Vec<Length> = best.iter().flat_map(|tour| legs_of(instance, tour)).collect();
        let fits = |distance: f64| distance.abs() <= i64::MAX as f64;
        let all_fit = match best {
            Some(_) => legs.iter().all(|leg| fits(leg.as_f64())),
            None => fits(stats.max),
        };
        let mut units = Self {
            kind: Kind::Integer,
            stats,
            legs: cities as Weight,
            ceiling: SATURATION,
            offset: 0,
            divisor: 1,
        };
        if stats.is_whole && fits(stats.min) && all_fit {
            (units.ceiling, units.divisor) = stats.ceiling_and_divisor(units.legs);
        } else {
            let longest = cities as f64 * stats.max.abs();
            let sum = if best.is_some() { sum_of_magnitudes(&legs) } else { longest };
            let magnitude = sum.max(-stats.min).min(f64::MAX);
            let power =
                if magnitude > 0.0 { TOUR_WEIGHT_BITS - magnitude.log2() as i32 } else { 0 };
            let factors = [power / 2, power - power / 2].map(|half| 2f64.powi(half));
            units.kind = Kind::Real { magnitude, factors };
        }
        units.offset = units.scaled(stats.short_leg);
        units
    }

    /// Whether these units are fine enough to prove `tour` optimal: exactly if that is possible,
    /// and otherwise to within the tolerance.
    pub fn suits(&self, instance: &Instance, tour: &Tour) -> bool {
        let Kind::Real { magnitude, .. } = self.kind else { return true };
        match Self::new(instance, self.stats, Some(tour)).kind {
            Kind::Integer => false,
            Kind::Real { magnitude: own, .. } => own >= magnitude / 2.0,
        }
    }

    #[inline]
    pub fn weight(&self, leg: Length) -> Weight {
        let difference = self.scaled(leg) - self.offset;
        if self.divisor == 1 { difference } else { difference / self.divisor }
    }

    /// The tolerance of a proof in the user's unit. It covers one [`Self::step`] and the rounding
    /// errors.
    pub fn tolerance(&self) -> f64 {
        match self.kind {
            Kind::Integer => 0.0,
            Kind::Real { magnitude, .. } => magnitude * TOLERANCE / 2.0,
        }
    }

    /// A weight that no tour exceeds.
    pub fn heaviest_tour(&self) -> Weight {
        self.legs * ((self.extremes()[1] - self.offset) / self.divisor)
    }

    /// How much lighter than the best tour another must be, to count as shorter.
    pub fn step(&self) -> Weight {
        match self.kind {
            Kind::Integer => 1,
            // The step is 0.4 of the tolerance. Half of the tolerance allows for the best tour's
            // magnitude to halve, and a tenth is for rounding.
            Kind::Real { magnitude, factors: [first, second] } => {
                ((magnitude * first * second * 0.4 * TOLERANCE) as Weight).max(1)
            }
        }
    }

    /// Converts a lower bound on tour weights to a lower bound on tour lengths.
    pub fn min_length(&self, weight: Weight) -> Length {
        let lightest = self.legs * ((self.extremes()[0] - self.offset) / self.divisor);
        let total = weight.max(lightest) * self.divisor + self.legs * self.offset;
        // A real length is a sum of floats, so the bound must allow for their rounding errors.
        let noise = self.legs as f64 * f64::EPSILON;
        match (self.kind, i64::try_from(total)) {
            (Kind::Integer, Ok(length)) => Length::Integer(length),
            (Kind::Integer, Err(_)) => Length::Real(total as f64 - noise * (total as f64).abs()),
            (Kind::Real { magnitude, factors: [first, second] }, _) => {
                Length::Real(total as f64 / first / second - noise * magnitude)
            }
        }
    }

    #[inline]
    fn scaled(&self, leg: Length) -> Weight {
        let scaled = match self.kind {
            Kind::Integer => to_integer(leg),
            Kind::Real { factors: [first, second], .. } => {
                rounded_down(leg.as_f64() * first * second)
            }
        };
        scaled.min(self.ceiling)
    }

    /// Returns the smallest and the largest distance, scaled.
    fn extremes(&self) -> [Weight; 2] {
        let DistanceStats { min, max, min_integer, .. } = self.stats;
        match self.kind {
            Kind::Integer => [min_integer, self.ceiling],
            Kind::Real { .. } => [min, max].map(|it| self.scaled(Length::Real(it))),
        }
    }
}

fn legs_of<'a>(instance: &'a Instance, tour: &'a Tour) -> impl Iterator<Item = Length> + 'a {
    tour.edges().filter_map(|(from, to)| instance.leg(from, to))
}

fn sum_of_magnitudes(legs: &[Length]) -> f64 {
    legs.iter().map(|leg| leg.as_f64().abs()).sum()
}

#[inline]
fn to_integer(leg: Length) -> Weight {
    match leg {
        Length::Integer(distance) => distance.into(),
        Length::Real(distance) => (distance as Weight).clamp(-SATURATION, SATURATION),
    }
}

/// Rounds down through `i64` where it can, because converting to 64 bits is one instruction, and
/// converting to 128 bits is a function call.
#[inline]
fn rounded_down(value: f64) -> Weight {
    if value.abs() >= i64::MAX as f64 {
        return value as Weight;
    }
    let truncated = value as i64;
    (truncated - i64::from(truncated as f64 > value)).into()
}

fn greatest_common_divisor(mut a: Weight, mut b: Weight) -> Weight {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a.abs()
}
