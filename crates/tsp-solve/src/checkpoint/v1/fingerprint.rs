//! The fingerprint of version 1: a hash of the costs that release 0.1.0 made of the user's numbers.

use crate::{City, Instance, Length, Metric};

const MAX_TOUR_COST: f64 = (1u64 << 57) as f64;
const MAX_TABLE_COST: f64 = (1u64 << 50) as f64;
const MAX_POINTS_COST: f64 = (1u64 << 40) as f64;
const MAX_GLOBE_DISTANCE: f64 = 1.01 * (std::f64::consts::PI * 6371.0088);

/// Computes FNV-1a over 64-bit numbers instead of bytes. Returns `None` if release 0.1.0 rejected
/// the instance.
pub(crate) fn fingerprint(instance: &Instance) -> Option<u64> {
    let mut hash = 0xcbf2_9ce4_8422_2325_u64;
    let mut add =
        |number: u64| hash = (hash.rotate_left(29) ^ number).wrapping_mul(0x0000_0100_0000_01b3);
    add(instance.city_count() as u64);
    if let Some((points, metric)) = instance.points().zip(instance.metric()) {
        add(scale_of_points(points, metric).to_bits());
        metric.name().bytes().for_each(|byte| add(byte.into()));
        points.iter().flatten().for_each(|value| add(value.to_bits()));
    } else {
        let scaling = Scaling::of_table(instance)?;
        add(scaling.scale.to_bits());
        legs(instance).for_each(|leg| add(scaling.cost(leg).cast_unsigned()));
    }
    for &(a, b) in instance.fixed_edges().edges() {
        add(u64::from(a) << 32 | u64::from(b));
    }
    Some(hash)
}

fn scale_of_points(points: &[[f64; 3]], metric: Metric) -> f64 {
    let longest = match metric {
        Metric::Haversine => MAX_GLOBE_DISTANCE,
        Metric::Euclidean => {
            let [x, y, z] = [0, 1, 2].map(|axis| {
                let values = || points.iter().map(|point| point[axis]);
                values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
            });
            3f64.sqrt() * (x * x + y * y + z * z).sqrt()
        }
        _ => return 1.0,
    };
    if longest == 0.0 || !longest.is_finite() {
        return 1.0;
    }
    let room = MAX_POINTS_COST.min(MAX_TOUR_COST / 2.0 / points.len() as f64);
    2f64.powi((room / longest).log2().floor() as i32)
}

/// The table, row by row, with zeros on its diagonal.
fn legs(instance: &Instance) -> impl Iterator<Item = Option<Length>> + '_ {
    let cities = instance.city_count() as City;
    (0..cities).flat_map(move |from| (0..cities).map(move |to| instance.leg(from, to)))
}

struct Scaling {
    scale: f64,
    no_road: i64,
}

impl Scaling {
    fn of_table(instance: &Instance) -> Option<Self> {
        let (mut longest, mut is_whole, mut has_gaps) = (0f64, true, false);
        legs(instance).for_each(|leg| match leg.map(Length::as_f64) {
            Some(length) => {
                longest = longest.max(length.abs());
                is_whole &= length as i64 as f64 == length;
            }
            None => has_gaps = true,
        });
        // Such a table was not scaled, whether it was given as integers or as reals.
        if is_whole && !has_gaps {
            return Some(Self { scale: 1.0, no_road: 0 });
        }
        let cities = instance.city_count();
        let penalty_factor = if has_gaps { 2 * cities as i64 + 1 } else { 1 };
        let room = MAX_TOUR_COST / 2.0 / cities as f64 / penalty_factor as f64;
        let finest = room.min(MAX_TABLE_COST) / longest;
        if finest < 1.0 {
            return None;
        }
        let roads = || legs(instance).flatten().map(Length::as_f64);
        let is_exact = |scale: &f64| roads().all(|road| (road * scale).round() / scale == road);
        let mut decimals =
            (0..10).map(|places| 10f64.powi(places)).filter(|scale| *scale <= finest);
        let binary = 2f64.powi(finest.log2().floor().min(1000.0) as i32);
        let scale = decimals.find(is_exact).unwrap_or(binary);
        Some(Self { scale, no_road: ((longest * scale).round() as i64).max(1) * penalty_factor })
    }

    fn cost(&self, leg: Option<Length>) -> i64 {
        match leg {
            Some(Length::Integer(length)) if self.scale == 1.0 => length,
            Some(length) => (length.as_f64() * self.scale).round() as i64,
            None => self.no_road,
        }
    }
}
