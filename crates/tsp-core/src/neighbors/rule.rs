//! The rules that choose a city's neighbours.

use super::bounds::Bounds;
use super::kdtree::{Found, KdTree};
use crate::{City, Cost, Instance};

/// How a city's neighbours are chosen.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum CandidateRule {
    /// Chooses this many of the nearest cities.
    Nearest(usize),
    /// Chooses this many cities. It takes an equal number of the nearest cities from each quadrant
    /// around the city, or from each octant in three dimensions, and fills the list with the
    /// nearest of the rest. Unlike the nearest cities alone, these include edges that leave a
    /// cluster (Miller and Pekny 1995). Without coordinates, it is the same as `Nearest`.
    Quadrant(usize),
}

impl Default for CandidateRule {
    fn default() -> Self {
        // This gives two neighbours in each quadrant, and two more. The value is not tuned.
        Self::Quadrant(10)
    }
}

impl CandidateRule {
    pub(super) fn width(self, instance: &Instance) -> usize {
        let (Self::Nearest(wanted) | Self::Quadrant(wanted)) = self;
        wanted.min(instance.city_count() - 1)
    }

    /// Pushes the neighbours of `city` onto `list`. `tree` is present if the instance has
    /// coordinates.
    pub(super) fn choose(
        self,
        instance: &Instance,
        tree: Option<&KdTree>,
        city: City,
        list: &mut Vec<City>,
    ) {
        let width = self.width(instance);
        match (tree, self) {
            (Some(tree), Self::Quadrant(_)) => nearest_by_sector(tree, city, width, list),
            (Some(tree), Self::Nearest(_)) => nearest(tree, city, width, list),
            (None, _) if instance.sparse_road_count().is_some() => {
                cheapest_roads(instance, city, width, list);
            }
            (None, _) => cheapest_in_row(instance, city, width, list),
        }
    }
}

fn nearest(tree: &KdTree, city: City, width: usize, list: &mut Vec<City>) {
    let mut found = vec![Found::default(); width];
    list.extend(
        tree.nearest_within(city, &Bounds::EVERYWHERE, &mut found).iter().map(|found| found.city),
    );
}

/// Pushes an equal number of the nearest cities from each sector (quadrant or octant), and then the
/// nearest of the rest.
fn nearest_by_sector(tree: &KdTree, city: City, width: usize, list: &mut Vec<City>) {
    let centre = tree.point(city);
    let sector_count = if tree.is_flat() { 4 } else { 8 };
    let share = width / sector_count;
    let mut buffer = vec![Found::default(); width + share];
    let (all_buffer, sector_buffer) = buffer.split_at_mut(width);
    let nearest = tree.nearest_within(city, &Bounds::EVERYWHERE, all_buffer);
    for sector in (0..sector_count).map(|number| sector(centre, number)) {
        let start = list.len();
        let inside =
            nearest.iter().map(|found| found.city).filter(|&c| sector.contains(tree.point(c)));
        list.extend(inside.take(share));
        // Most sectors can be filled from the nearest cities overall, and need no search of their
        // own.
        if list.len() - start < share {
            list.truncate(start);
            list.extend(
                tree.nearest_within(city, &sector, sector_buffer).iter().map(|found| found.city),
            );
        }
    }
    for &Found { city: other, .. } in nearest {
        if list.len() < width && !list.contains(&other) {
            list.push(other);
        }
    }
    // A city at the same point lies in no sector, so it must replace an entry if the sectors have
    // filled the list.
    let duplicates = nearest.iter().take(sector_count).filter(|it| tree.point(it.city) == centre);
    for (sector, duplicate) in duplicates.enumerate() {
        if share * sector_count == width && !list.contains(&duplicate.city) {
            list[(sector + 1) * share - 1] = duplicate.city;
        }
    }
}

/// Returns one of eight disjoint octants around a point, none of which contains the point itself.
/// The first four are the quadrants of the point's horizontal plane, together with the space above
/// them.
///
/// Each quadrant takes one of the four half-axes, so that a grid's neighbours are spread evenly.
///
/// ```text
/// 1 1 0
/// 2 . 0
/// 2 3 3
/// ```
#[inline]
fn sector([x, y, z]: [f64; 3], number: usize) -> Bounds {
    const FAR: f64 = f64::INFINITY;
    let ([west, south], [east, north]) = match number % 4 {
        0 => ([x.next_up(), y], [FAR, FAR]),
        1 => ([-FAR, y.next_up()], [x, FAR]),
        2 => ([-FAR, -FAR], [x.next_down(), y]),
        _ => ([x, -FAR], [FAR, y.next_down()]),
    };
    let (bottom, top) = if number < 4 { (z, FAR) } else { (-FAR, z.next_down()) };
    Bounds { low: [west, south, bottom], high: [east, north, top] }
}

/// Works like [`cheapest_in_row`], for a sparse graph. If the city has too few roads, the list is
/// padded with missing roads.
fn cheapest_roads(instance: &Instance, city: City, width: usize, list: &mut Vec<City>) {
    let cities = instance.city_count() as City;
    let no_road = instance.no_road_cost().unwrap_or(Cost::MAX);
    let cost = |other: City| instance.cost(city, other);
    list.extend(instance.possible_successors(city).filter(|&other| cost(other) < no_road));
    list.sort_unstable_by_key(|&other| (cost(other), other < city, other));
    list.truncate(width);
    let others = || (city + 1..cities).chain(0..city);
    let missing = others().filter(|&other| cost(other) == no_road);
    let forbidden = others().filter(|&other| cost(other) > no_road);
    let room = width - list.len();
    list.extend(missing.chain(forbidden).take(room));
}

/// Pushes the nearest cities according to the distance matrix, in O(n) time.
fn cheapest_in_row(instance: &Instance, city: City, width: usize, list: &mut Vec<City>) {
    let mut row = vec![0; instance.city_count()];
    instance.kernel().write_row(city, &mut row, |cost| cost);
    let mut cheapest: Vec<(Cost, City)> = Vec::with_capacity(width + 1);
    let mut limit = Cost::MAX;
    // Ties go to the cities that follow `city`. Otherwise every list would name the same few
    // cities.
    for (first, part) in [(city + 1, &row[city as usize + 1..]), (0, &row[..city as usize])] {
        for (other, &cost) in (first..).zip(part) {
            if cost < limit {
                let place = cheapest.iter().rposition(|kept| kept.0 <= cost).map_or(0, |it| it + 1);
                cheapest.insert(place, (cost, other));
                cheapest.truncate(width);
                limit = cheapest.get(width - 1).map_or(Cost::MAX, |last| last.0);
            }
        }
    }
    list.extend(cheapest.iter().map(|&(_, other)| other));
}
