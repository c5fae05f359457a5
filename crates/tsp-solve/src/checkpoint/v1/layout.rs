//! Recomputes a round's regions as release 0.1.0 did. A version 1 state stores only how many of
//! them are finished.

use tsp_instance::{CandidateRule, Candidates, Random};

use crate::{City, Instance, Interrupt};

const NEIGHBORS: CandidateRule = CandidateRule::Quadrant(10);
const SEAM_REACH: usize = 3;
const CITIES_IN_SEAM_PIECE: usize = 5000;
const MIN_SEAM_CITIES: usize = 100;

pub(super) struct Layout {
    /// The pieces of the seams, and then the regions that cover the cities.
    pub regions: Vec<Vec<City>>,
    pub seam_pieces: usize,
}

impl Layout {
    /// Returns `None` if the instance has no points, or `interrupt` fires first.
    pub fn new(
        instance: &Instance,
        count: usize,
        seed: u64,
        interrupt: &Interrupt,
    ) -> Option<Self> {
        let (points, random) = (instance.points()?, &mut Random::new(seed));
        let candidates = Candidates::unless_interrupted(instance, NEIGHBORS, interrupt)?;
        let cities: Vec<City> = (0..points.len() as City).collect();
        let cover = partition(points, &cities, count, random);
        let seams = seams(&cities, &candidates, &cover);
        let seam_pieces =
            seams.len().saturating_sub(MIN_SEAM_CITIES).div_ceil(CITIES_IN_SEAM_PIECE);
        let mut regions = partition(points, &seams, seam_pieces, random);
        regions.extend(cover);
        Some(Self { regions, seam_pieces })
    }
}

fn seams(cities: &[City], candidates: &Candidates, regions: &[Vec<City>]) -> Vec<City> {
    let mut homes = vec![0; cities.len()];
    for (home, region) in regions.iter().enumerate() {
        region.iter().for_each(|&city| homes[city as usize] = home);
    }
    let around = |city: City| candidates.cities(city).iter().map(|&other| other as usize);
    let crosses = |&city: &City| around(city).any(|other| homes[other] != homes[city as usize]);
    let mut is_near: Vec<bool> = cities.iter().map(crosses).collect();
    for _ in 0..SEAM_REACH {
        let reaches = |&city: &City| is_near[city as usize] || around(city).any(|it| is_near[it]);
        is_near = cities.iter().map(reaches).collect();
    }
    cities.iter().copied().filter(|&city| is_near[city as usize]).collect()
}

fn partition(
    points: &[[f64; 3]],
    cities: &[City],
    count: usize,
    random: &mut Random,
) -> Vec<Vec<City>> {
    let tangent = random.unit();
    let [cosine, sine] =
        [1.0 - tangent * tangent, 2.0 * tangent].map(|value| value / (1.0 + tangent * tangent));
    let turn = |&city: &City| {
        let [x, y, z] = points[city as usize];
        ([x * cosine - y * sine, x * sine + y * cosine, z], city)
    };
    let mut regions = Vec::with_capacity(count);
    if count > 0 {
        split(&mut cities.iter().map(turn).collect::<Vec<_>>(), count, &mut regions);
    }
    regions
}

fn split(cities: &mut [([f64; 3], City)], count: usize, regions: &mut Vec<Vec<City>>) {
    if count == 1 {
        let mut region: Vec<City> = cities.iter().map(|&(_, city)| city).collect();
        region.sort_unstable();
        return regions.push(region);
    }
    let widths = [0, 1, 2].map(|axis| {
        let values = || cities.iter().map(|(point, _)| point[axis]);
        values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
    });
    let axis =
        (1..3).fold(0, |widest, axis| if widths[axis] > widths[widest] { axis } else { widest });
    let cut = cities.len() * (count / 2) / count;
    cities.select_nth_unstable_by(cut, |a, b| a.0[axis].total_cmp(&b.0[axis]).then(a.1.cmp(&b.1)));
    let (near, far) = cities.split_at_mut(cut);
    split(near, count / 2, regions);
    split(far, count - count / 2, regions);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Metric;

    /// The layout also depends on `Random` and on the candidate rule, which live outside this
    /// frozen module. This test detects changes to them.
    #[test]
    fn the_regions_are_those_of_the_release() {
        let points = (0..3000u32).map(|city| [city * city % 1009, city * 31 % 997].map(f64::from));
        let instance = Instance::from_points(points, Metric::Euc2d).unwrap();
        let layout = Layout::new(&instance, 3, 7, &Interrupt::new()).unwrap();
        let sums: Vec<City> = layout.regions.iter().map(|region| region.iter().sum()).collect();
        assert_eq!(
            (layout.seam_pieces, sums),
            (1, vec![2_402_618, 1_493_973, 1_489_169, 1_515_358])
        );
    }
}
