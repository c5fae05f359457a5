//! The search of each kind of round.

use tsp_ga::InitialTourCache;
use tsp_heuristics::Purpose;
use tsp_instance::{Interrupt, Random, Search, Status, Tour};
use tsp_localsearch::{BeamSearch, LocalSearch};

use super::evolution::{Evolution, Refined};
use super::layout::Layout;
use super::long_edges::with_stepping_stones;
use super::regions::Regions;
use super::round::Round;
use super::thinning::Thinned;
use super::tuning::{
    FEWEST_TO_THIN, NARROW_BEAM, OUTLINE_SHARE, PATHS_FOR_WORK, ROUNDS_FOR_STOCK, UNDIRECTED_SHARE,
    WIDE_BEAM,
};
use super::undirected::{Undirected, undirected, without_direction};
use super::{Auto, ChainedRun};

impl Auto {
    /// The round's search, unless `interrupt` comes first.
    pub(super) fn set_up(&mut self, interrupt: &Interrupt) -> Option<Box<dyn Search>> {
        Some(match self.round {
            Round::Descent => {
                // The clock may decide the method, so the leader's holds for all.
                self.descent_method = self.ranks.leaders_value(self.plan.descent());
                self.descent(self.descent_method, self.best.clone())
            }
            Round::Kicks => self.kicks(u64::MAX),
            Round::Outline { population } => {
                // The clock may decide the outline, so the leader's holds for all.
                let start = self.ranks.leaders_value(self.outlined_tour(population, interrupt))?;
                self.descent(LocalSearch::ThreeOpt, start)
            }
            Round::Beam { effort } => {
                self.refine(interrupt)?;
                self.beam(effort, interrupt)?
            }
            Round::Undirected { population } => self.undirected(population, interrupt)?,
            Round::Evolve { population, regions: 1 } => {
                self.refine(interrupt)?;
                self.renew_stock();
                let refined = self.refined.as_ref()?;
                self.evolution(population).start(refined, Some(self.best.clone()), interrupt)?
            }
            Round::Evolve { population, regions } => {
                let random = &mut Random::new(self.round_seed());
                let start = with_stepping_stones(&self.problem, &self.best);
                let reach = self.plan.seam_reach(population);
                self.over_regions(
                    &start,
                    population,
                    Layout::new(&self.problem, regions, reach, random),
                )
            }
        })
    }

    /// The same, less what a snapshot will supply.
    pub(super) fn set_up_to_restore(&mut self, interrupt: &Interrupt) -> Option<Box<dyn Search>> {
        match self.round {
            Round::Outline { .. } => Some(self.descent(LocalSearch::ThreeOpt, self.best.clone())),
            Round::Evolve { population, regions: 2.. } => {
                Some(self.over_regions(&self.best, population, Layout::default()))
            }
            _ => self.set_up(interrupt),
        }
    }

    fn round_seed(&self) -> u64 {
        Random::stream(self.seed, self.number, 0).bits()
    }

    fn descent(&self, method: LocalSearch, start: Tour) -> Box<dyn Search> {
        let run = ChainedRun { method, start, seed: self.seed, kicks: 0, descends: true };
        self.problem.clone().specialize(run)
    }

    /// With the run's own seed, these are the kicks that `clk` would make after the same descent.
    fn kicks(&self, kicks: u64) -> Box<dyn Search> {
        let method = self.plan.kicks();
        let descends = kicks > 0 && method != self.descent_method;
        let run = ChainedRun { method, start: self.best.clone(), seed: self.seed, kicks, descends };
        // In a matrix, the nearest cities may be far from the best.
        let refined = self.refined.as_ref().filter(|_| self.problem.instance().points().is_none());
        refined.map_or(&self.problem, |refined| &refined.problem).clone().specialize(run)
    }

    fn refine(&mut self, interrupt: &Interrupt) -> Option<()> {
        if self.refined.is_none() {
            // Ranks make the same beam search each, so their candidates must not depend on the clock.
            let timetable = self.plan.timetable().filter(|_| self.ranks.count() == 1);
            self.refined =
                Some(Refined::new(self.problem.instance(), Purpose::Search, timetable, interrupt)?);
        }
        Some(())
    }

    /// A few rounds in a row share their first tours.
    fn renew_stock(&mut self) {
        let seed = Random::stream(self.seed, self.number / ROUNDS_FOR_STOCK, 1).bits();
        if let Some(Refined { stock, .. }) = &mut self.refined
            && stock.as_ref().is_none_or(|stock| stock.seed() != seed)
        {
            *stock = Some(InitialTourCache::new(seed));
        }
    }

    fn beam(&self, effort: usize, interrupt: &Interrupt) -> Option<Box<dyn Search>> {
        let refined = self.refined.as_ref().expect("it has been refined");
        let (width, patience) = match effort {
            0 => (NARROW_BEAM, 0),
            _ if self.is_tight() => {
                (WIDE_BEAM, PATHS_FOR_WORK * (effort * self.problem.city_count()) as u64)
            }
            _ => return Some(self.kicks(0)),
        };
        let mut start = self.best.clone();
        if effort == 0 {
            // Under the penalties, 3-opt does most of the work far sooner.
            let run = ChainedRun {
                method: LocalSearch::ThreeOpt,
                start,
                seed: 0,
                kicks: 0,
                descends: true,
            };
            let mut descent = refined.problem.clone().specialize(run);
            if descent.step(interrupt) != Status::Finished {
                return None;
            }
            start = descent.best_tour();
        }
        let Refined { problem, penalties, .. } = refined;
        Some(Box::new(BeamSearch::new(
            problem,
            penalties,
            &start,
            width,
            patience,
            self.round_seed(),
        )))
    }

    fn evolution(&self, population: usize) -> Evolution {
        let timetable = self.plan.timetable();
        Evolution {
            seed: self.round_seed(),
            population,
            timetable,
            ranks: self.ranks.clone(),
            fewest_to_thin: FEWEST_TO_THIN,
        }
    }

    fn undirected(&mut self, population: usize, interrupt: &Interrupt) -> Option<Box<dyn Search>> {
        let evolution = self.evolution(population).within(UNDIRECTED_SHARE);
        if self.undirected.is_none() {
            let instance = undirected(self.problem.instance());
            self.undirected =
                Some(Refined::new(&instance, Purpose::Search, evolution.timetable, interrupt)?);
        }
        let search = evolution.start(
            self.undirected.as_ref()?,
            Some(without_direction(&self.best)),
            interrupt,
        )?;
        Some(Box::new(Undirected::new(self.problem.clone(), search, self.best.clone())))
    }

    fn outlined_tour(&self, population: usize, interrupt: &Interrupt) -> Option<Tour> {
        let thinned = Thinned::new(self.problem.instance());
        let evolution = self.evolution(population).within(OUTLINE_SHARE);
        let best = thinned.evolve(evolution, u64::MAX, interrupt)?.best_tour();
        let random = &mut Random::new(self.round_seed());
        Some(thinned.outlines(vec![best]).expand(&self.problem, 0, 0.0, random))
    }

    fn over_regions(&self, start: &Tour, population: usize, layout: Layout) -> Box<dyn Search> {
        Box::new(Regions::new(
            self.problem.clone(),
            start,
            self.round_seed(),
            self.ranks.clone(),
            self.plan,
            population,
            layout,
        ))
    }
}
