//! Setting up a population, for the whole instance or for a region.

use tsp_ga::InitialTourCache;
use tsp_heuristics::{AlphaNearness, Purpose};
use tsp_instance::{Cost, Instance, Interrupt, Problem, Timetable, Tour};

use super::searches::{EaxRun, EaxSearch};
use super::thinning::Thinned;
use super::tuning::{ASCENT_SHARE, FEWEST_FOR_GAP, OUTLINE_GENERATIONS, OUTLINE_SHARE};
use crate::ranks::Ranks;

/// A problem with candidates by alpha-nearness, and what else the ascent has found out.
pub(super) struct Refined {
    pub problem: Problem,
    pub penalties: Vec<f32>,
    /// The first tours that have been made with these candidates, if rounds share them.
    pub stock: Option<InitialTourCache>,
    bound: Option<f64>,
    is_clustered: bool,
}

impl Refined {
    /// It takes a share of the `timetable`, and gives up if `interrupt` comes first.
    pub fn new(
        instance: &Instance,
        purpose: Purpose,
        timetable: Option<Timetable>,
        interrupt: &Interrupt,
    ) -> Option<Self> {
        let timetable = timetable.map(|timetable| timetable.share_of_rest(ASCENT_SHARE));
        let AlphaNearness { candidates, penalties, bound, is_clustered } =
            AlphaNearness::new(instance, purpose, timetable, interrupt)?;
        let problem = Problem::with_candidates(instance.clone(), candidates);
        Some(Self { problem, penalties, stock: None, bound, is_clustered })
    }

    /// How far a tour of this `cost` is above the ascent's bound, in typical steps for each city.
    pub fn gap(&self, cost: Cost) -> f64 {
        let instance = self.problem.instance();
        let unit = self.problem.candidates().typical_step(instance) as f64;
        let gap = self.bound.map_or(f64::INFINITY, |bound| cost as f64 - bound);
        gap / unit / instance.city_count().max(FEWEST_FOR_GAP) as f64
    }
}

/// The settings of one population.
#[derive(Clone)]
pub(super) struct Evolution {
    pub seed: u64,
    /// Under a timetable, it is the most.
    pub population: usize,
    pub timetable: Option<Timetable>,
    pub ranks: Ranks,
    /// The fewest clustered cities whose first tours follow outlines.
    pub fewest_to_thin: usize,
}

impl Evolution {
    /// The search, which takes in the `best` tour so far, unless `interrupt` comes first.
    pub fn start(
        self,
        refined: &Refined,
        best: Option<Tour>,
        interrupt: &Interrupt,
    ) -> Option<Box<dyn EaxSearch>> {
        let instance = refined.problem.instance();
        let mut outlines = None;
        if refined.is_clustered && Thinned::suits(instance, self.fewest_to_thin) {
            let thinned = Thinned::new(instance);
            let search =
                thinned.evolve(self.within(OUTLINE_SHARE), OUTLINE_GENERATIONS, interrupt)?;
            outlines = Some(thinned.outlines(search.tours()));
        }
        let Self { seed, population, timetable, ranks, .. } = self.within(1.0);
        Some(refined.problem.clone().specialize(EaxRun {
            seed,
            population,
            children: None,
            initial_tour: best,
            ranks,
            stock: refined.stock.clone().filter(|_| outlines.is_none()),
            outlines,
            timetable,
        }))
    }

    /// The same, in this `share` of the time that is left.
    pub fn within(&self, share: f64) -> Self {
        let timetable = self.timetable.map(|timetable| timetable.share_of_rest(share));
        Self { timetable, ..self.clone() }
    }
}
