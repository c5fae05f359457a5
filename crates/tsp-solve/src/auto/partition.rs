//! Cutting the cities into compact regions of equal size.

use tsp_instance::{City, Random};

/// Splits the cities into `count` regions, each in rising order. The cuts run at a random angle, so
/// that one round's borders lie inside the next round's regions.
pub(super) fn partition(points: &[[f64; 3]], count: usize, random: &mut Random) -> Vec<Vec<City>> {
    // A rational form of the rotation, since sine and cosine may differ between machines.
    let tangent = random.unit();
    let [cosine, sine] =
        [1.0 - tangent * tangent, 2.0 * tangent].map(|v| v / (1.0 + tangent * tangent));
    let turn = |(city, &[x, y, z]): (City, &[f64; 3])| {
        ([x * cosine - y * sine, x * sine + y * cosine, z], city)
    };
    let mut turned: Vec<_> = (0..).zip(points).map(turn).collect();
    let mut regions = Vec::with_capacity(count);
    split(&mut turned, count, &mut regions);
    regions
}

fn split(cities: &mut [([f64; 3], City)], count: usize, regions: &mut Vec<Vec<City>>) {
    if count == 1 {
        let mut region: Vec<City> = cities.iter().map(|&(_, city)| city).collect();
        region.sort_unstable();
        return regions.push(region);
    }
    let (mut low, mut high) = (cities[0].0, cities[0].0);
    for (point, _) in cities.iter() {
        for axis in 0..3 {
            (low[axis], high[axis]) = (low[axis].min(point[axis]), high[axis].max(point[axis]));
        }
    }
    let width = |axis: usize| high[axis] - low[axis];
    let axis =
        (1..3).fold(0, |widest, axis| if width(axis) > width(widest) { axis } else { widest });
    let cut = cities.len() * (count / 2) / count;
    cities.select_nth_unstable_by(cut, |a, b| a.0[axis].total_cmp(&b.0[axis]).then(a.1.cmp(&b.1)));
    let (near, far) = cities.split_at_mut(cut);
    split(near, count / 2, regions);
    split(far, count - count / 2, regions);
}
