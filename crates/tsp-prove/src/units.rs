//! From the user's distances to the whole-number *weights* that a proof adds up, and back.
//!
//! Whole distances lose nothing: a constant is taken off each, and the rest is divided by their common
//! divisor, which changes no tour's rank. Real ones are rounded down, far within [`TOLERANCE`].

use tsp_instance::{City, Instance, Interrupt, Length, Tour};

pub type Weight = i128;

/// With real distances, no tour is shorter than an optimal one by more than this share of its *magnitude*: the
/// sum of the sizes of its legs, or the size of the most negative distance if that is more.
const TOLERANCE: f64 = 1e-9;
/// A tour of real distances weighs about 2 to this power.
const BITS_OF_TOUR: i32 = 52;
/// A larger distance is lowered to this. No tour that takes one can beat a tour that the units suit.
const SATURATION: Weight = 1 << 82;

/// What one look at every distance has shown.
#[derive(Debug, Clone, Copy)]
pub struct Survey {
    least: f64,
    largest: f64,
    /// The median of the distances to the cities' nearest neighbours.
    short_leg: Length,
    /// Whether the distances are whole numbers.
    is_whole: bool,
    /// The rest are of use only if they are.
    least_whole: Weight,
    largest_whole: Weight,
    /// The largest distance below that.
    runner_up: Option<Weight>,
    /// The greatest common divisor of the differences between the distances up to the runner-up.
    divisor: Weight,
}

impl Survey {
    /// Nothing if it is interrupted, or there is no road at all.
    pub fn of(instance: &Instance, interrupt: &Interrupt) -> Option<Self> {
        let is_whole = instance.is_whole();
        let mut survey: Option<Self> = None;
        let mut nearest = vec![Length::Real(f64::INFINITY); instance.city_count()];
        for from in 0..instance.city_count() as City {
            let ends = instance.possible_successors(from);
            for to in ends.filter(|&to| to > from || !instance.is_symmetric()) {
                let Some(leg) = instance.leg(from, to) else { continue };
                survey.get_or_insert_with(|| Self::of_one(leg, is_whole)).add(leg);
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
        let mut survey = survey?;
        nearest.retain(|leg| leg.as_f64().is_finite());
        nearest.sort_by(|a, b| a.as_f64().total_cmp(&b.as_f64()));
        if let Some(&median) = nearest.get(nearest.len() / 2) {
            survey.short_leg = median;
        }
        Some(survey)
    }

    fn of_one(leg: Length, is_whole: bool) -> Self {
        let [least, largest] = [leg.as_f64(); 2];
        let [least_whole, largest_whole] = [whole(leg); 2];
        Self {
            least,
            largest,
            short_leg: leg,
            is_whole,
            least_whole,
            largest_whole,
            runner_up: None,
            divisor: 0,
        }
    }

    #[inline]
    fn add(&mut self, leg: Length) {
        self.least = self.least.min(leg.as_f64());
        self.largest = self.largest.max(leg.as_f64());
        if !self.is_whole || whole(leg) == self.largest_whole {
            return;
        }
        let lesser = whole(leg).min(self.largest_whole);
        self.largest_whole = self.largest_whole.max(whole(leg));
        self.least_whole = self.least_whole.min(lesser);
        let runner_up = self.runner_up.unwrap_or(lesser);
        if self.divisor != 1 {
            self.divisor = greatest_common_divisor(self.divisor, lesser - runner_up);
        }
        self.runner_up = Some(runner_up.max(lesser));
    }

    /// The most that a distance need count for, and the common divisor of the differences then.
    ///
    /// A stand-in for a missing road need only outweigh any difference between tours of the other distances.
    fn ceiling_and_divisor(&self, legs: Weight) -> (Weight, Weight) {
        let Some(runner_up) = self.runner_up else { return (self.largest_whole, 1) };
        let divisor = self.divisor.max(1);
        let enough = runner_up + legs * (runner_up - self.least_whole) + divisor;
        if enough < self.largest_whole {
            return (enough, divisor);
        }
        (self.largest_whole, greatest_common_divisor(self.divisor, self.largest_whole - runner_up))
    }
}

#[derive(Debug, Clone, Copy)]
enum Kind {
    Whole,
    /// Distances are multiplied by both `factors`, since their product may be beyond an `f64`.
    Real {
        magnitude: f64,
        factors: [f64; 2],
    },
}

#[derive(Debug, Clone, Copy)]
pub struct Units {
    kind: Kind,
    survey: Survey,
    legs: Weight,
    ceiling: Weight,
    /// The short leg, which weighs 0.
    offset: Weight,
    divisor: Weight,
}

impl Units {
    /// Units that suit the `best` tour, which takes no missing road, or every tour if there is none.
    pub fn new(instance: &Instance, survey: Survey, best: Option<&Tour>) -> Self {
        let cities = instance.city_count();
        let legs: Vec<Length> = best.iter().flat_map(|tour| legs_of(instance, tour)).collect();
        let fits = |distance: f64| distance.abs() <= i64::MAX as f64;
        let all_fit = match best {
            Some(_) => legs.iter().all(|leg| fits(leg.as_f64())),
            None => fits(survey.largest),
        };
        let mut units = Self {
            kind: Kind::Whole,
            survey,
            legs: cities as Weight,
            ceiling: SATURATION,
            offset: 0,
            divisor: 1,
        };
        if survey.is_whole && fits(survey.least) && all_fit {
            (units.ceiling, units.divisor) = survey.ceiling_and_divisor(units.legs);
        } else {
            let longest = cities as f64 * survey.largest.abs();
            let sum = if best.is_some() { sum_of_sizes(&legs) } else { longest };
            let magnitude = sum.max(-survey.least).min(f64::MAX);
            let power = if magnitude > 0.0 { BITS_OF_TOUR - magnitude.log2() as i32 } else { 0 };
            let factors = [power / 2, power - power / 2].map(|half| 2f64.powi(half));
            units.kind = Kind::Real { magnitude, factors };
        }
        units.offset = units.scaled(survey.short_leg);
        units
    }

    /// Whether a proof that `tour` is optimal would hold to the tolerance, or exactly if it can.
    pub fn suits(&self, instance: &Instance, tour: &Tour) -> bool {
        let Kind::Real { magnitude, .. } = self.kind else { return true };
        match Self::new(instance, self.survey, Some(tour)).kind {
            Kind::Whole => false,
            Kind::Real { magnitude: own, .. } => own >= magnitude / 2.0,
        }
    }

    #[inline]
    pub fn weight(&self, leg: Length) -> Weight {
        let difference = self.scaled(leg) - self.offset;
        if self.divisor == 1 { difference } else { difference / self.divisor }
    }

    /// The length of a step, and of the rounding beside it.
    pub fn tolerance(&self) -> f64 {
        match self.kind {
            Kind::Whole => 0.0,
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
            Kind::Whole => 1,
            // Half is for a tour's magnitude to fall by, and a tenth is for rounding.
            Kind::Real { magnitude, factors: [first, second] } => {
                ((magnitude * first * second * 0.4 * TOLERANCE) as Weight).max(1)
            }
        }
    }

    /// A length that no tour is below, if none is lighter than `weight`.
    pub fn least_length(&self, weight: Weight) -> Length {
        let lightest = self.legs * ((self.extremes()[0] - self.offset) / self.divisor);
        let total = weight.max(lightest) * self.divisor + self.legs * self.offset;
        // A length that is real is a sum of floats, with their rounding.
        let noise = self.legs as f64 * f64::EPSILON;
        match (self.kind, i64::try_from(total)) {
            (Kind::Whole, Ok(length)) => Length::Integer(length),
            (Kind::Whole, Err(_)) => Length::Real(total as f64 - noise * (total as f64).abs()),
            (Kind::Real { magnitude, factors: [first, second] }, _) => {
                Length::Real(total as f64 / first / second - noise * magnitude)
            }
        }
    }

    #[inline]
    fn scaled(&self, leg: Length) -> Weight {
        let scaled = match self.kind {
            Kind::Whole => whole(leg),
            Kind::Real { factors: [first, second], .. } => {
                rounded_down(leg.as_f64() * first * second)
            }
        };
        scaled.min(self.ceiling)
    }

    /// The least and the largest distance, scaled.
    fn extremes(&self) -> [Weight; 2] {
        let Survey { least, largest, least_whole, .. } = self.survey;
        match self.kind {
            Kind::Whole => [least_whole, self.ceiling],
            Kind::Real { .. } => [least, largest].map(|it| self.scaled(Length::Real(it))),
        }
    }
}

fn legs_of<'a>(instance: &'a Instance, tour: &'a Tour) -> impl Iterator<Item = Length> + 'a {
    tour.edges().filter_map(|(from, to)| instance.leg(from, to))
}

fn sum_of_sizes(legs: &[Length]) -> f64 {
    legs.iter().map(|leg| leg.as_f64().abs()).sum()
}

#[inline]
fn whole(leg: Length) -> Weight {
    match leg {
        Length::Integer(distance) => distance.into(),
        Length::Real(distance) => (distance as Weight).clamp(-SATURATION, SATURATION),
    }
}

/// A conversion to 64 bits is one instruction, and one to 128 is a call.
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
