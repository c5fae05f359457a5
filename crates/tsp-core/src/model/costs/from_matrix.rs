//! Converts a user's matrix of distances to a matrix of costs.

use std::sync::Arc;

use super::Costs;
use super::scaling::Scaling;
use super::tiers::{Tiers, dominating_factor};
use crate::model::distance::SparseTable;
use crate::model::general::General;
use crate::model::kernel::Kernel;
use crate::model::matrix::{Distances, Numbers};
use crate::model::memory::check_available;
use crate::{City, Cost, InstanceError, Length};

/// The number of rows that are sampled to estimate the base cost. This value is not tuned.
const SAMPLED_ROWS: usize = 9;

impl Costs {
    pub fn of_matrix(distances: Distances<'_>) -> Result<Self, InstanceError> {
        let cities = distances.city_count();
        let tiers = Tiers::of(&distances);
        let scaling = Scaling::new(&distances, &tiers);

        let mut largest = scaling.largest_cost(&distances, &tiers);
        let mut no_road = None;
        if tiers.has_missing_roads {
            largest = largest.max(1) * dominating_factor(cities) as Cost;
            no_road = Some(largest);
        }

        let roads = distances.sparse_roads().cloned();
        let kernel = match roads.clone() {
            Some(roads) => {
                let costs = distances.roads().map(|distance| scaling.cost(distance)).collect();
                Kernel::General(General::from_distance(SparseTable {
                    roads,
                    costs,
                    no_road: largest,
                }))
            }
            None => table(&distances, &tiers, &scaling, largest)?,
        };
        let stand_in = tiers.min_stand_in.map(|least| scaling.cost(Length::Real(least)));
        Ok(Self {
            base: base_cost(&kernel, cities, stand_in.or(no_road)),
            kernel,
            scale: scaling.per_unit,
            largest,
            symmetric: distances.is_symmetric(),
            is_whole: tiers.are_whole,
            no_road,
            stand_in,
            roads,
            unrounded: (!scaling.is_exact).then(|| Arc::new(distances.into_owned())),
        })
    }
}

/// Builds the table of costs for all pairs. A missing road costs `largest`.
fn table(
    distances: &Distances<'_>,
    tiers: &Tiers,
    scaling: &Scaling,
    largest: Cost,
) -> Result<Kernel, InstanceError> {
    let cities = distances.city_count();
    check_available(cities * cities * Kernel::bytes_per_cell(largest))?;
    let index = |from: City, to: City| from as usize * cities + to as usize;
    Ok(match distances.numbers() {
        // The two commonest cases need no test for a missing road in each cell.
        Numbers::Whole(cells) if scaling.is_identity() && !tiers.has_missing_roads => {
            Kernel::table(cities, largest, |from, to| cells[index(from, to)])
        }
        Numbers::Real(cells) if !tiers.has_missing_roads => {
            Kernel::table(cities, largest, |from, to| {
                scaling.cost(Length::Real(cells[index(from, to)]))
            })
        }
        _ => Kernel::table(cities, largest, |from, to| {
            let distance = distances.get(from as usize, to as usize);
            distance.map_or(largest, |distance| scaling.cost(distance))
        }),
    })
}

/// Returns the median, over a few cities, of the cost of the second cheapest outgoing edge. The
/// cheapest edge is skipped because the matrix may have a column of zeros.
fn base_cost(kernel: &Kernel, cities: usize, no_road: Option<Cost>) -> Cost {
    let second_cheapest = |from: usize| {
        let others = (0..cities).filter(|&to| to != from);
        let mut costs: Vec<Cost> = others.map(|to| kernel.cost(from as City, to as City)).collect();
        costs.sort_unstable();
        costs.get(1).copied().filter(|&cost| no_road.is_none_or(|no_road| cost < no_road))
    };
    let rows = (0..cities).step_by(cities.div_ceil(SAMPLED_ROWS));
    let mut sample: Vec<Cost> = rows.filter_map(second_cheapest).collect();
    sample.sort_unstable();
    sample.get(sample.len() / 2).copied().unwrap_or(0)
}
