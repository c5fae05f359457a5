//! Cutting the cities into compact regions of equal size, and the seams between them.
//!
//! ```text
//!   +-------#|#-----------+
//!   |       #|#    B      |    A, B, C  the *cover*: regions that have every city once
//!   |       #|############|
//!   |   A   #|------------|    | and -  their borders
//!   |       #|############|
//!   |       #|#    C      |    #        the *seams*: the cities near a border, on either side
//!   +-------#|#-----------+
//! ```
//!
//! No region of the cover can change an edge that crosses a border. So the seams are cut into pieces
//! too, and those are solved first, as regions of their own.

use std::ops::Range;

use rayon::prelude::*;
use tsp_instance::{City, Problem, Random, Snapshot, SnapshotReader};

/// Seams with no more cities than this are not worth solving.
const MIN_SEAM_CITIES: usize = 100;
/// Edge assembly is not defined for fewer cities.
pub(super) const MIN_REGION_CITIES: usize = 3;

/// The regions of a round, in the order to solve them. Each has its cities in rising order.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Partition {
    pub regions: Vec<Vec<City>>,
    /// This many of the first regions are pieces of the seams.
    seam_pieces: usize,
}

impl Partition {
    /// Cuts the cities into `count` regions. Their seams reach this many candidate edges from a border.
    pub fn new(problem: &Problem, count: usize, reach: usize, random: &mut Random) -> Self {
        let points = problem.instance().points().expect("only points are cut into regions");
        let cover = cut_into_regions(points, 0..points.len() as City, count, random);
        let seams = seams(problem, &cover, reach);
        let seam_pieces =
            seams.len().saturating_sub(MIN_SEAM_CITIES).div_ceil(points.len().div_ceil(count));
        let mut regions = cut_into_regions(points, seams.into_iter(), seam_pieces, random);
        regions.extend(cover);
        Self { regions, seam_pieces }
    }

    /// Up to `max_regions` regions from `first` on that have no city in common.
    pub fn batch(&self, first: usize, max_regions: usize) -> Range<usize> {
        let end = if first < self.seam_pieces { self.seam_pieces } else { self.regions.len() };
        first..end.min(first + max_regions)
    }

    pub fn save(&self, snapshot: &mut Snapshot) {
        snapshot.push_lists(self.regions.iter().map(Vec::as_slice));
        snapshot.push(self.seam_pieces as u64);
    }

    pub fn restore(reader: &mut SnapshotReader<'_>, cities: usize) -> Option<Self> {
        let regions = (0..reader.number()?).map(|_| reader.cities(cities));
        let regions: Vec<Vec<City>> = regions.collect::<Option<_>>()?;
        let seam_pieces = reader.count(regions.len())?;
        let (seams, cover) = regions.split_at(seam_pieces);
        let is_valid = can_share_batch(seams, cities) && can_share_batch(cover, cities);
        is_valid.then_some(Self { regions, seam_pieces })
    }
}

/// Whether each of the `regions` can be solved, and no city is in two.
fn can_share_batch(regions: &[Vec<City>], cities: usize) -> bool {
    let mut is_taken = vec![false; cities];
    for region in regions {
        if region.len() < MIN_REGION_CITIES || !region.is_sorted() {
            return false;
        }
        for &city in region {
            if is_taken[city as usize] {
                return false;
            }
            is_taken[city as usize] = true;
        }
    }
    true
}

/// The cities that have a candidate in another region, and those within `reach` candidates of them.
fn seams(problem: &Problem, regions: &[Vec<City>], reach: usize) -> Vec<City> {
    let mut homes = vec![0; problem.city_count()];
    for (home, region) in (0u32..).zip(regions) {
        for &city in region {
            homes[city as usize] = home;
        }
    }
    let cities = 0..problem.city_count() as City;
    let around = |city: City| problem.candidates().cities(city).iter().map(|&other| other as usize);
    let crosses = |city: City| around(city).any(|other| homes[other] != homes[city as usize]);
    let mut is_near: Vec<bool> = cities.clone().into_par_iter().map(crosses).collect();
    for _ in 0..reach {
        let gets_near =
            |city: City| is_near[city as usize] || around(city).any(|other| is_near[other]);
        is_near = cities.clone().into_par_iter().map(gets_near).collect();
    }
    cities.filter(|&city| is_near[city as usize]).collect()
}

/// Splits `cities` into `count` regions. The cuts run at a random angle, so that one
/// round's borders lie inside the next round's regions.
fn cut_into_regions(
    points: &[[f64; 3]],
    cities: impl Iterator<Item = City>,
    count: usize,
    random: &mut Random,
) -> Vec<Vec<City>> {
    // The rotation has a rational form, because sine and cosine may differ between machines.
    let tangent = random.unit();
    let cosine = (1.0 - tangent * tangent) / (1.0 + tangent * tangent);
    let sine = 2.0 * tangent / (1.0 + tangent * tangent);
    let turn = |city: City| {
        let [x, y, z] = points[city as usize];
        Placed { point: [x * cosine - y * sine, x * sine + y * cosine, z], city }
    };
    let mut turned: Vec<_> = cities.map(turn).collect();
    if count > 0 { split(&mut turned, count) } else { Vec::new() }
}

struct Placed {
    point: [f64; 3],
    city: City,
}

/// Cuts across the widest axis, so that each side has cities for half of the `count` regions.
fn split(cities: &mut [Placed], count: usize) -> Vec<Vec<City>> {
    if count == 1 {
        let mut region: Vec<City> = cities.iter().map(|placed| placed.city).collect();
        region.sort_unstable();
        return vec![region];
    }
    let axis = widest_axis(cities);
    let cut = cities.len() * (count / 2) / count;
    cities.select_nth_unstable_by(cut, |a, b| {
        a.point[axis].total_cmp(&b.point[axis]).then(a.city.cmp(&b.city))
    });
    let (near, far) = cities.split_at_mut(cut);
    let (mut regions, more) =
        rayon::join(|| split(near, count / 2), || split(far, count - count / 2));
    regions.extend(more);
    regions
}

fn widest_axis(cities: &[Placed]) -> usize {
    let mut low = cities[0].point;
    let mut high = low;
    for placed in cities {
        for axis in 0..3 {
            low[axis] = low[axis].min(placed.point[axis]);
            high[axis] = high[axis].max(placed.point[axis]);
        }
    }
    let mut widest = 0;
    for axis in 1..3 {
        if high[axis] - low[axis] > high[widest] - low[widest] {
            widest = axis;
        }
    }
    widest
}

#[cfg(test)]
mod tests {
    use tsp_instance::Pattern;

    use super::*;

    #[test]
    fn batches_are_disjoint_and_seams_hold_every_candidate_edge_between_regions() {
        let problem = Problem::new(Pattern::Uniform.generate(3000, 0).unwrap());
        let partition = Partition::new(&problem, 3, 3, &mut Random::new(0));
        let pieces = partition.seam_pieces;
        assert_eq!(
            (partition.batch(0, 16), partition.batch(pieces, 16)),
            (0..pieces, pieces..pieces + 3)
        );
        let mut covered = partition.regions[partition.seam_pieces..].concat();
        covered.sort_unstable();
        assert_eq!(covered, (0..3000).collect::<Vec<_>>());
        let has = |region: usize, city| partition.regions[region].binary_search(&city).is_ok();
        for region in pieces..pieces + 3 {
            for &city in &partition.regions[region] {
                let mut others = problem.candidates().cities(city).iter();
                assert!(
                    (0..pieces).any(|piece| has(piece, city))
                        || others.all(|&other| has(region, other))
                );
            }
        }
        assert!(partition.regions[0].len() < 2000);
    }
}
