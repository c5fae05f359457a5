//! Held and Karp's 1-trees: a lower bound, and the best guide to which edges a short tour has.

mod alpha;
mod ascent;
mod dense;
mod one_tree;

use tsp_instance::{CandidateRule, Candidates, City, Cost, Instance, Interrupt, Problem, Tour};

use self::alpha::most_promising;
use self::ascent::Ascent;
use self::dense::DenseOneTree;
use self::one_tree::Graph;
use crate::HeuristicError;
use crate::greedy::greedy;

/// In units of the instance's typical step. Long first steps are what clusters need.
const FIRST_STEP: f32 = 2.0;
/// Above this, a search is limited by its time and not by its candidates, so they get less of it.
const LARGEST_THOROUGH: usize = 8000;
/// The last step of a bound is a 1-tree over all pairs of cities.
const MOST_CITIES_FOR_BOUND: usize = 40_000;

/// How much an ascent does. Each `decay` takes the step to under a hundredth of the first.
#[derive(Debug, Clone, Copy)]
struct Effort {
    /// The neighbours that are considered at all.
    pool: usize,
    /// The ascent runs on this many of each city's most promising edges, chosen afresh for each phase.
    climbing: usize,
    /// The candidates that a search gets.
    kept: usize,
    phases: usize,
    rounds: usize,
    decay: f32,
}

const THOROUGH: Effort =
    Effort { pool: 32, climbing: 6, kept: 12, phases: 2, rounds: 35, decay: 0.927 };
const QUICK: Effort = Effort { rounds: 18, decay: 0.87, ..THOROUGH };
/// A one-way table comes with half its edges fixed, and from scheduling it is full of ties. Its
/// penalties then take long to tell the edges apart.
const ONE_WAY: Effort =
    Effort { pool: 64, climbing: 20, kept: 24, phases: 8, rounds: 80, decay: 0.9918 };
const LARGEST_ONE_WAY: usize = 2000;
const FOR_BOUND: Effort = Effort { phases: 5, rounds: 200, decay: 0.993, ..THOROUGH };
const FOR_LARGE_BOUND: Effort = Effort { rounds: 150, decay: 0.98, ..QUICK };

/// An ascent with the graphs that it works on.
struct Relaxation<'a> {
    instance: &'a Instance,
    interrupt: &'a Interrupt,
    effort: Effort,
    tour: Tour,
    pool: Graph,
    ascent: Ascent,
}

impl<'a> Relaxation<'a> {
    fn new(instance: &'a Instance, effort: Effort, interrupt: &'a Interrupt) -> Option<Self> {
        let near = Candidates::unless_interrupted(
            instance,
            CandidateRule::Quadrant(effort.pool),
            interrupt,
        )?;
        let tour = greedy(instance, &near, interrupt)?;
        let ascent = Ascent::new(
            instance.city_count(),
            FIRST_STEP * near.typical_step(instance) as f32,
            effort.decay,
        );
        Some(Self {
            instance,
            interrupt,
            effort,
            pool: Graph::new(instance, &near, &tour),
            tour,
            ascent,
        })
    }

    fn candidates(&mut self, width: usize) -> Option<Candidates> {
        most_promising(
            self.instance,
            &mut self.pool,
            self.ascent.best_penalties(),
            width,
            self.interrupt,
        )
    }

    fn climb_one_phase(&mut self) -> Option<Candidates> {
        let candidates = self.candidates(self.effort.climbing)?;
        let mut graph = Graph::new(self.instance, &candidates, &self.tour);
        self.ascent.climb(self.instance, &mut graph, self.effort.rounds, self.interrupt)?;
        if self.instance.points().is_none() {
            self.refill_pool()?;
        }
        Some(candidates)
    }

    /// In a table, the edges that penalties make cheap can be anywhere, and need not be near at all.
    fn refill_pool(&mut self) -> Option<()> {
        let (instance, penalties) = (self.instance, self.ascent.best_penalties());
        let width = self.effort.pool.min(instance.city_count() - 1);
        let cheapest = Candidates::from_fn(instance, width, self.interrupt, |city, list| {
            let others = (0..instance.city_count() as City).filter(|&other| other != city);
            let weighed = |other: City| {
                (
                    instance.cost(city, other).saturating_add(penalties[other as usize] as Cost),
                    other.wrapping_sub(city),
                    other,
                )
            };
            let mut row: Vec<_> = others.map(weighed).collect();
            row.select_nth_unstable(width - 1);
            row[..width].sort_unstable();
            list.extend(row[..width].iter().map(|&(.., other)| other));
        })?;
        self.pool = Graph::new(instance, &cheapest, &self.tour);
        Some(())
    }
}

/// For each city, the 12 or more neighbours that would make the minimum 1-tree least dearer: alpha-nearness
/// (Helsgaun 2000). They come with the penalties of a short subgradient ascent.
///
/// They hold far more of a short tour's long edges than the nearest do. It takes O(n log n) with
/// coordinates, and gives up soon after `interrupt` is due. The instance must be symmetric.
///
/// ```
/// use tsp_instance::{Interrupt, Pattern, Problem};
///
/// let instance = Pattern::Clustered.generate(300, 0)?;
/// let candidates = tsp_heuristics::alpha_candidates(&instance, &Interrupt::new()).unwrap();
/// assert_eq!(Problem::with_candidates(instance, candidates).candidates().cities(0).len(), 12);
/// # Ok::<(), tsp_instance::InstanceError>(())
/// ```
pub fn alpha_candidates(instance: &Instance, interrupt: &Interrupt) -> Option<Candidates> {
    let is_one_way = instance.points().is_none()
        && 2 * instance.fixed_edges().edges().len() >= instance.city_count();
    let effort = match instance.city_count() {
        cities if cities <= THOROUGH.kept + 1 => {
            return Candidates::unless_interrupted(
                instance,
                CandidateRule::Nearest(cities),
                interrupt,
            );
        }
        ..=LARGEST_ONE_WAY if is_one_way => ONE_WAY,
        ..=LARGEST_THOROUGH => THOROUGH,
        _ => QUICK,
    };
    let mut relaxation = Relaxation::new(instance, effort, interrupt)?;
    for _ in 0..effort.phases {
        relaxation.climb_one_phase()?;
    }
    let penalties =
        relaxation.ascent.best_penalties().iter().map(|penalty| penalty.round() as Cost).collect();
    Some(relaxation.candidates(effort.kept)?.with_penalties(penalties))
}

/// A cost that no tour is below: the 1-tree bound (Held and Karp 1970), over all edges.
///
/// It is mostly within 1% or 2% of the optimum. It takes O(n²), and gives nothing if `interrupt`
/// comes before the first tree over all edges.
///
/// ```
/// let grid = tsp_instance::Pattern::Lattice.generate(100, 0)?;
/// assert_eq!(tsp_heuristics::lower_bound(&grid, &tsp_instance::Interrupt::new())?, Some(100_000));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the instance is asymmetric, or has more than 40,000 cities.
pub fn lower_bound(
    instance: &Instance,
    interrupt: &Interrupt,
) -> Result<Option<Cost>, HeuristicError> {
    let (cities, limit) = (instance.city_count(), MOST_CITIES_FOR_BOUND);
    if !instance.is_symmetric() {
        return Err(HeuristicError::NeedsSymmetry);
    } else if cities > limit {
        return Err(HeuristicError::TooManyCities { method: "bound", cities, limit });
    } else if cities <= 3 {
        return Ok(Some(Problem::new(instance.clone()).tour_cost(Tour::in_order(cities).cities())));
    }
    let effort = if cities <= LARGEST_THOROUGH { FOR_BOUND } else { FOR_LARGE_BOUND };
    let Some(mut relaxation) = Relaxation::new(instance, effort, interrupt) else {
        return Ok(None);
    };
    let phase = |_| {
        let problem = Problem::with_candidates(instance.clone(), relaxation.climb_one_phase()?);
        let (bound, edges) = problem.specialize(DenseOneTree {
            penalties: relaxation.ascent.best_penalties(),
            interrupt,
        })?;
        // Penalties that suit the sparse graph may make other edges cheap, so the next phase gets those too.
        relaxation.pool.extend(instance, edges);
        Some(bound)
    };
    Ok((0..effort.phases).map_while(phase).max())
}
