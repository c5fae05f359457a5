//! Starting a population of the EAX genetic algorithm, on a whole instance or on a reduced one.

use tsp_ga::InitialTourCache;
use tsp_heuristics::{AlphaNearness, Purpose};
use tsp_instance::{Cost, Instance, Interrupt, Problem, Timetable, Tour};

use super::params::Params;
use crate::ranks::Ranks;
use crate::reduce::{Coarsened, Reduction};
use crate::searches::{EaxRun, EaxSearch, step_until};

/// What a Held-Karp ascent has found out about an instance.
pub(super) struct Ascent {
    /// The instance, with candidates by alpha-nearness.
    pub problem: Problem,
    pub penalties: Vec<f32>,
    /// The initial tours that have been made with these candidates, if rounds share them.
    pub initial_tours: Option<InitialTourCache>,
    bound: Option<f64>,
    is_clustered: bool,
}

impl Ascent {
    /// Whether a tour of this `cost` is so near the lower bound that beam search suits the instance.
    pub fn is_tight(&self, cost: Cost, params: &Params) -> bool {
        let instance = self.problem.instance();
        let typical_edge = self.problem.candidates().typical_step(instance) as f64;
        let gap = self.bound.map_or(f64::INFINITY, |bound| cost as f64 - bound) / typical_edge;
        gap / (instance.city_count().max(params.min_cities_for_gap) as f64) < params.tight_gap
    }
}

/// The settings of one population. Each method returns `None` if it is interrupted.
#[derive(Clone)]
pub(super) struct PopulationSettings {
    pub seed: u64,
    /// With a timetable, this is the maximum.
    pub size: usize,
    pub timetable: Option<Timetable>,
    pub ranks: Ranks,
    pub params: Params,
}

impl PopulationSettings {
    /// The same population, with only this `share` of the remaining time.
    pub fn within(&self, share: f64) -> Self {
        let timetable = self.timetable.map(|timetable| timetable.share_of_rest(share));
        Self { timetable, ..self.clone() }
    }

    pub fn ascend(
        &self,
        instance: &Instance,
        purpose: Purpose,
        interrupt: &Interrupt,
    ) -> Option<Ascent> {
        let timetable = self.within(self.params.ascent_share).timetable;
        let AlphaNearness { candidates, penalties, bound, is_clustered } =
            AlphaNearness::new(instance, purpose, timetable, interrupt)?;
        let problem = Problem::with_candidates(instance.clone(), candidates);
        Some(Ascent { problem, penalties, initial_tours: None, bound, is_clustered })
    }

    /// Starts the search. It takes in the `best` tour so far only late, so that this tour does not take
    /// the population over. Among clusters, the initial tours follow those of a coarse instance.
    pub fn start(
        &self,
        ascent: &Ascent,
        best: Option<Tour>,
        interrupt: &Interrupt,
    ) -> Option<Box<dyn EaxSearch>> {
        let Params { min_cities_to_coarsen, coarse_generations, .. } = self.params;
        let mut coarse_tours = None;
        if ascent.is_clustered && Coarsened::suits(ascent.problem.instance(), min_cities_to_coarsen)
        {
            let coarse = Coarsened::new(&ascent.problem, self.seed);
            let search = self.evolve_coarse(&coarse, None, coarse_generations, interrupt)?;
            coarse_tours = Some(coarse.into_coarse_tours(search.tours()));
        }
        let Self { seed, size, timetable, ranks, .. } = self.within(1.0);
        Some(ascent.problem.clone().specialize(EaxRun {
            seed,
            population: size,
            children: None,
            initial_tour: best,
            ranks,
            initial_tour_cache: ascent.initial_tours.clone().filter(|_| coarse_tours.is_none()),
            coarse_tours,
            timetable,
        }))
    }

    /// Evolves a population on the `coarse` instance for at most this many `generations`. Clusters may
    /// contain clusters, so the instance may be coarsened again.
    pub fn evolve_coarse(
        &self,
        coarse: &Coarsened,
        best: Option<Tour>,
        generations: u64,
        interrupt: &Interrupt,
    ) -> Option<Box<dyn EaxSearch>> {
        let mut population =
            Self { ranks: Ranks::default(), ..self.within(self.params.coarse_share) };
        population.params.min_cities_to_coarsen = self.params.min_cities_to_coarsen_again;
        if coarse.instance().city_count() < self.params.min_cities_to_coarsen_again {
            // The coarsest instance settles the longest edges of all, and takes only milliseconds.
            population.timetable = None;
            population.size = self.params.coarse_population;
        }
        let ascent = population.ascend(coarse.instance(), Purpose::Search, interrupt)?;
        let mut search = population.start(&ascent, best, interrupt)?;
        step_until(search.as_mut(), generations, interrupt)?;
        Some(search)
    }
}
