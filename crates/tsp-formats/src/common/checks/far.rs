//! Detects a few cities that are far from all the others, as happens when geocoding fails.
//!
//! The cities are ranked by their distance from the middle. The last few are outliers if they are
//! many times as far out as any of the rest. A smaller gap is enough if a known mistake, such as
//! swapped coordinates, explains it.

use super::globe::place;
use super::{city_name, median, row, sample};
use crate::{City, Input, Instance, Length, Warning};

const SAMPLED_CITIES: usize = 1000;
const SAMPLED_ROWS: usize = 9;
const MAX_NAMED: usize = 3;
/// If the distant cities number more than this and more than 1% of all, they count as a region of
/// their own, unless a mistake explains them.
const MAX_UNEXPLAINED: usize = 3;
/// An outlier that a mistake explains must be this many times as far out as the rest.
const MIN_EXPLAINED_GAP: f64 = 3.0;
/// Among fewer cities than this, so small a gap and its explanation often come about by chance.
const MIN_CITIES_FOR_SMALL_GAP: usize = 6;
/// These are the gaps for an outlier with no explanation. A depot is often ten times as far out as
/// its town is wide, so that gap counts only if the unit is known and the distance is long.
const MIN_GAP_WITH_UNIT: f64 = 10.0;
const MIN_GAP_WITHOUT_UNIT: f64 = 100.0;
/// The distance that counts as long, in each unit that an input may have.
const LONG_DISTANCES: [(&str, f64); 4] = [("km", 100.0), ("m", 100e3), ("mi", 60.0), ("s", 7200.0)];
const KM_PER_DEGREE: f64 = 111.2;

pub(super) fn check(input: &Input) -> Option<Warning> {
    let instance = &input.instance;
    let space = Space::of(input)?;
    let mut outliers = outliers(&space, instance);
    if outliers.is_empty() {
        outliers.extend(at_zero(input, &space));
    }
    let describe = |&(city, mistake): &(City, Option<Mistake>)| {
        let position = space.position(city).map(|[first, second, _]| (first, second));
        let position =
            position.map_or(String::new(), |(a, b)| format!(" at {}, {}", short(a), short(b)));
        format!("{}{position}{}", city_name(instance, city), mistake.map_or("", Mistake::remark))
    };
    let mut names: Vec<String> = outliers.iter().take(MAX_NAMED).map(describe).collect();
    if outliers.len() > MAX_NAMED {
        names.push(format!("and {} more", outliers.len() - MAX_NAMED));
    }
    let subject = match outliers.len() {
        0 => return None,
        1 => "one place is".to_owned(),
        count => format!("{count} places are"),
    };
    Some(Warning::doubt(format!("{subject} far from all the others: {}", names.join("; "))))
}

/// Rounds away the noise that is left by converting minutes to degrees.
fn short(value: f64) -> f64 {
    format!("{value:.6}").parse().unwrap_or(value)
}

/// Returns the outliers in the order of the input, each with the mistake that would explain it.
fn outliers(space: &Space<'_>, instance: &Instance) -> Vec<(City, Option<Mistake>)> {
    let cities = instance.city_count();
    let sampled = sample(instance, SAMPLED_CITIES).map(|city| space.distance_out(city));
    let near = MIN_EXPLAINED_GAP * median(sampled).unwrap_or(0.0);
    let mut radius: f64 = 0.0;
    let mut outer = Vec::new();
    for city in 0..cities as City {
        match space.distance_out(city) {
            distance if distance > near => outer.push((distance, city)),
            distance => radius = radius.max(distance),
        }
    }
    outer.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));

    for (rank, &(distance, _)) in outer.iter().enumerate() {
        let beyond = &outer[rank..];
        let rest = cities - beyond.len();
        if radius > 0.0 && distance >= MIN_EXPLAINED_GAP * radius && rest > beyond.len().max(2) {
            let are_few = beyond.len() <= MAX_UNEXPLAINED.max(cities / 100);
            let outlier = |&(distance, city): &(f64, City)| {
                let mistake = space.mistake(city, radius);
                let is_outlier = space.is_outlier(distance, radius, mistake.is_some(), rest);
                (is_outlier && (are_few || mistake.is_some())).then_some((city, mistake))
            };
            let mut outliers: Vec<_> = beyond.iter().filter_map(outlier).collect();
            if !outliers.is_empty() {
                outliers.sort_unstable_by_key(|&(city, _)| city);
                return outliers;
            }
        }
        radius = distance;
    }
    Vec::new()
}

/// Returns the places at 0, 0. That point is in the open sea, so they are outliers without any gap,
/// provided that the other cities are real places elsewhere.
fn at_zero(input: &Input, space: &Space<'_>) -> Vec<(City, Option<Mistake>)> {
    /// No land is within this many degrees of 0, 0.
    const SEA: f64 = 3.0;
    if !matches!(space, Space::Globe { .. }) {
        return Vec::new();
    }
    let mut found = Vec::new();
    let mut has_decimals = false;
    for city in 0..input.instance.city_count() as City {
        let degrees = place(input, city).unwrap_or_default();
        if degrees == [0.0; 2] {
            found.push((city, Some(Mistake::Zero)));
        } else if degrees.iter().all(|value| value.abs() < SEA) {
            return Vec::new();
        }
        has_decimals |= degrees.iter().any(|value| value.fract() != 0.0);
    }
    if has_decimals { found } else { Vec::new() }
}

#[derive(Debug, Clone, Copy)]
enum Mistake {
    Zero,
    Swapped,
    Sign,
}

impl Mistake {
    fn remark(self) -> &'static str {
        match self {
            Self::Zero => ", which often means that no position was found",
            Self::Swapped => ", whose coordinates may be swapped",
            Self::Sign => ", which may have a wrong sign",
        }
    }
}

/// Where the cities are, and where their middle is.
enum Space<'a> {
    /// `km_east` is the length of a degree of longitude at the middle.
    Globe {
        input: &'a Input,
        middle: [f64; 3],
        km_east: f64,
    },
    Plane {
        points: &'a [[f64; 3]],
        middle: [f64; 3],
    },
    /// A routing service's matrix that comes with no places.
    Roads {
        instance: &'a Instance,
        middle: City,
        long_distance: f64,
    },
}

impl<'a> Space<'a> {
    fn of(input: &'a Input) -> Option<Self> {
        let instance = &input.instance;
        let cities = sample(instance, SAMPLED_CITIES);
        if place(input, 0).is_some() {
            let places = cities.filter_map(|city| place(input, city));
            let along = |axis: usize| median(places.clone().map(|place| place[axis]));
            let middle = [along(0)?, along(1)?, 0.0];
            let km_east = KM_PER_DEGREE * middle[0].to_radians().cos();
            return Some(Self::Globe { input, middle, km_east });
        }
        if let Some(points) = instance.points() {
            let along = |axis: usize| median(cities.clone().map(|it| points[it as usize][axis]));
            return Some(Self::Plane { points, middle: [along(0)?, along(1)?, along(2)?] });
        }
        let (_, long_distance) =
            LONG_DISTANCES.into_iter().find(|&(unit, _)| input.unit == Some(unit))?;
        let with_reach = |city: City| Some((median(row(instance, city))?, city));
        let reaches = sample(instance, SAMPLED_ROWS).filter_map(with_reach);
        let (_, middle) = reaches.min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(Self::Roads { instance, middle, long_distance })
    }

    fn position(&self, city: City) -> Option<[f64; 3]> {
        match self {
            Self::Globe { input, .. } => place(input, city).map(|[north, east]| [north, east, 0.0]),
            Self::Plane { points, .. } => Some(points[city as usize]),
            Self::Roads { .. } => None,
        }
    }

    /// How far `city` is from the middle.
    fn distance_out(&self, city: City) -> f64 {
        match *self {
            Self::Roads { instance, middle, .. } => {
                instance.leg(middle, city).map_or(0.0, Length::as_f64)
            }
            _ => self.position(city).map_or(0.0, |position| self.distance_to(position)),
        }
    }

    /// Returns the distance from the middle. The globe is treated as flat around the middle, which
    /// is quick, and accurate enough to find a gap.
    fn distance_to(&self, position: [f64; 3]) -> f64 {
        let steps = match *self {
            Self::Globe { middle, km_east, .. } => {
                let east = (position[1] - middle[1]).abs() % 360.0;
                [(position[0] - middle[0]) * KM_PER_DEGREE, east.min(360.0 - east) * km_east, 0.0]
            }
            Self::Plane { middle, .. } => [0, 1, 2].map(|axis| position[axis] - middle[axis]),
            Self::Roads { .. } => [0.0; 3],
        };
        (steps[0] * steps[0] + steps[1] * steps[1] + steps[2] * steps[2]).sqrt()
    }

    /// Returns a mistake whose correction would bring `city` among the rest, which are within
    /// `radius` of the middle.
    fn mistake(&self, city: City, radius: f64) -> Option<Mistake> {
        let [a, b, height] = self.position(city)?;
        let is_among_rest = |[a, b]: [f64; 2]| self.distance_to([a, b, height]) <= 1.5 * radius;
        if [a, b] == [0.0; 2] {
            Some(Mistake::Zero)
        } else if is_among_rest([b, a]) {
            Some(Mistake::Swapped)
        } else {
            [[-a, b], [a, -b], [-a, -b]].into_iter().any(is_among_rest).then_some(Mistake::Sign)
        }
    }

    fn is_outlier(&self, distance: f64, radius: f64, is_explained: bool, rest: usize) -> bool {
        let [(_, kilometres), (_, metres), ..] = LONG_DISTANCES;
        let is_gap_wide = distance >= MIN_GAP_WITH_UNIT * radius
            || is_explained && rest >= MIN_CITIES_FOR_SMALL_GAP;
        match *self {
            Self::Globe { .. } => distance >= kilometres && is_gap_wide,
            Self::Roads { long_distance, .. } => distance >= long_distance && is_gap_wide,
            // On a plane, only map coordinates in metres put the origin this far from a region.
            Self::Plane { .. } => {
                distance >= MIN_GAP_WITHOUT_UNIT * radius
                    || is_explained && is_gap_wide && distance >= metres
            }
        }
    }
}
