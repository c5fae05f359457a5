//! The search that each stage runs.

use tsp_ga::InitialTourCache;
use tsp_heuristics::Purpose;
use tsp_instance::{Interrupt, Problem, Random, Search, Status, Tour};
use tsp_localsearch::{BeamSearch, LocalSearch};

use super::Auto;
use super::long_edges::with_stepping_stones;
use super::mean_costs::MeanCostSearch;
use super::partition::Partition;
use super::population::{Ascent, PopulationSettings};
use super::regions::Regions;
use super::round::Stage;
use crate::reduce::{Coarsened, MeanCosts, Reduction};
use crate::searches::ChainedRun;

impl Auto {
    /// Makes the search of the current round. Returns `None` if it is interrupted.
    pub(super) fn set_up(&mut self, interrupt: &Interrupt) -> Option<Box<dyn Search>> {
        let params = self.schedule.params;
        Some(match self.round.stage {
            Stage::Descent => descent(&self.problem, params.descent, self.best.clone()),
            Stage::Coarse => {
                // The clock may decide this tour, so all ranks use the leader's.
                let start = self.ranks.leaders_value(self.lifted_coarse_tour(interrupt))?;
                descent(&self.problem, params.descent, start)
            }
            Stage::BeamDescent => self.beam_descent(interrupt)?,
            Stage::Beam => self.beam(interrupt)?,
            Stage::MeanCosts => self.on_mean_costs(interrupt)?,
            Stage::Evolve if self.round.size.regions == 1 => self.evolve_whole(interrupt)?,
            Stage::Evolve => self.evolve_regions(),
            Stage::Kicks => self.kicks(u64::MAX),
        })
    }

    /// The same, without the work whose result a snapshot will supply.
    pub(super) fn set_up_to_restore(&mut self, interrupt: &Interrupt) -> Option<Box<dyn Search>> {
        match self.round.stage {
            Stage::Coarse => {
                Some(descent(&self.problem, self.schedule.params.descent, self.best.clone()))
            }
            Stage::Evolve if self.round.size.regions > 1 => {
                Some(self.regions(&self.best, Partition::default()))
            }
            _ => self.set_up(interrupt),
        }
    }

    fn round_seed(&self) -> u64 {
        Random::stream(self.seed, self.round_index, 0).bits()
    }

    fn population(&self) -> PopulationSettings {
        PopulationSettings {
            seed: self.round_seed(),
            size: self.round.size.population,
            timetable: self.schedule.timetable(),
            ranks: self.ranks.clone(),
            params: self.schedule.params,
        }
    }

    /// The ascent on the whole instance, which runs when a round first needs it.
    fn ascent(&mut self, interrupt: &Interrupt) -> Option<&mut Ascent> {
        if self.ascent.is_none() {
            let mut population = self.population();
            // Every rank runs the same beam search, so their candidates must not depend on the clock.
            population.timetable = population.timetable.filter(|_| self.ranks.count() == 1);
            self.ascent = population.ascend(self.problem.instance(), Purpose::Search, interrupt);
        }
        self.ascent.as_mut()
    }

    fn evolve_whole(&mut self, interrupt: &Interrupt) -> Option<Box<dyn Search>> {
        let cache_index = self.round_index / self.schedule.params.rounds_per_cache;
        let seed = Random::stream(self.seed, cache_index, 1).bits();
        let cache = &mut self.ascent(interrupt)?.initial_tours;
        if cache.as_ref().is_none_or(|cache| cache.seed() != seed) {
            *cache = Some(InitialTourCache::new(seed));
        }
        Some(self.population().start(self.ascent.as_ref()?, Some(self.best.clone()), interrupt)?)
    }

    fn evolve_regions(&self) -> Box<dyn Search> {
        let size = self.round.size;
        let random = &mut Random::new(self.round_seed());
        let start = with_stepping_stones(&self.problem, &self.best);
        let reach = self.schedule.seam_reach(size.population);
        self.regions(&start, Partition::new(&self.problem, size.regions, reach, random))
    }

    fn regions(&self, start: &Tour, partition: Partition) -> Box<dyn Search> {
        Box::new(Regions::new(
            self.problem.clone(),
            start,
            self.population(),
            self.schedule,
            partition,
        ))
    }

    fn lifted_coarse_tour(&self, interrupt: &Interrupt) -> Option<Tour> {
        let coarse = Coarsened::new(&self.problem, self.round_seed());
        let best = Some(coarse.reduce(&self.best));
        let search = self.population().evolve_coarse(&coarse, best, u64::MAX, interrupt)?;
        Some(coarse.lift(search.best_tour()))
    }

    fn on_mean_costs(&mut self, interrupt: &Interrupt) -> Option<Box<dyn Search>> {
        let population = self.population().within(self.schedule.params.mean_costs_share);
        let mean_costs = MeanCosts::new(&self.problem);
        if self.mean_cost_ascent.is_none() {
            self.mean_cost_ascent =
                population.ascend(mean_costs.instance(), Purpose::Search, interrupt);
        }
        let best = Some(mean_costs.reduce(&self.best));
        let search = population.start(self.mean_cost_ascent.as_ref()?, best, interrupt)?;
        Some(Box::new(MeanCostSearch::new(
            self.problem.clone(),
            mean_costs,
            search,
            self.best.clone(),
        )))
    }

    fn beam_descent(&mut self, interrupt: &Interrupt) -> Option<Box<dyn Search>> {
        let best = self.best.clone();
        // With the ascent's candidates, 3-opt does most of the work far sooner than the beam.
        let mut three_opt = descent(&self.ascent(interrupt)?.problem, LocalSearch::ThreeOpt, best);
        if three_opt.step(interrupt) != Status::Finished {
            return None;
        }
        self.beam_search(&three_opt.best_tour(), self.schedule.params.narrow_beam, 0)
    }

    fn beam(&mut self, interrupt: &Interrupt) -> Option<Box<dyn Search>> {
        self.ascent(interrupt)?;
        if !self.is_tight() {
            return Some(self.kicks(0));
        }
        let params = &self.schedule.params;
        let work = (self.round.size.population * self.problem.city_count()) as u64;
        self.beam_search(&self.best, params.wide_beam, params.paths_per_work * work)
    }

    fn beam_search(&self, start: &Tour, width: usize, patience: u64) -> Option<Box<dyn Search>> {
        let Ascent { problem, penalties, .. } = self.ascent.as_ref()?;
        Some(Box::new(BeamSearch::new(
            problem,
            penalties,
            start,
            width,
            patience,
            self.round_seed(),
        )))
    }

    fn kicks(&self, kicks: u64) -> Box<dyn Search> {
        let params = &self.schedule.params;
        let descends = kicks > 0 && params.kicks != params.descent;
        let start = self.best.clone();
        let run = ChainedRun { method: params.kicks, start, seed: self.seed, kicks, descends };
        // In a matrix, the nearest cities may be poor candidates.
        let ascent = self.ascent.as_ref().filter(|_| self.problem.instance().points().is_none());
        ascent.map_or(&self.problem, |ascent| &ascent.problem).clone().specialize(run)
    }
}

fn descent(problem: &Problem, method: LocalSearch, start: Tour) -> Box<dyn Search> {
    problem.clone().specialize(ChainedRun::descent(method, start))
}
