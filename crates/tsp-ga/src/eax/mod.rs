//! The tuned genetic algorithm with edge assembly crossover.

mod entropy;
mod mating;
mod schedule;
mod start;

use rayon::prelude::*;
use tsp_heuristics::with_fixed_edges;
use tsp_instance::{
    City, Cost, Distance, Interrupt, Problem, Random, Search, Snapshot, SnapshotReader, Statistics,
    Status, Tour,
};
use tsp_localsearch::{ArrayTour, LocalSearch, Optimizer};
use tsp_operators::selection::RandomPairing;
use tsp_operators::{Change, EdgeCounts, Links};

use self::entropy::EntropySteps;
use self::mating::{Generation, Nursery};
use self::schedule::{Schedule, Stage};
use self::start::wandering_tour;
use crate::workspaces::Workspaces;

const CHILDREN: usize = 10;
/// One step makes first tours of about this many cities in all, on each thread.
const CITIES_IN_STEP: usize = 100_000;

/// The part of a tour that only its own mating touches.
#[derive(Debug, Default)]
struct Member {
    order: ArrayTour,
    /// What it has changed in this generation, which the others do not see yet.
    change: Change,
    /// How many children it has had in this generation, once it has mated.
    children: Option<u64>,
}

/// The two-stage genetic algorithm with edge assembly crossover and entropy-preserving replacement,
/// after Nagata and Kobayashi (2013). The problem must be symmetric, and may have fixed edges.
///
/// Each tour mates with the next along a random cycle, and only its own children replace it. A child
/// is judged by the length that it gains for each unit of the population's edge entropy that it
/// loses. In the first stage, every AB-cycle is a child, and all that beat a falling price are kept.
/// In the second, the best of some block2 children is. Each child is one evaluation.
///
/// It does best with [`alpha_candidates`](tsp_heuristics::alpha_candidates), and with cities
/// numbered in [`hilbert_order`](tsp_heuristics::hilbert_order). A tour takes 16 bytes for each city.
///
/// ```
/// use tsp_instance::{Interrupt, Pattern, Problem, Search, Status};
///
/// let problem = Problem::new(Pattern::Lattice.generate(100, 0)?);
/// let mut search = tsp_ga::EaxGa::new(problem, 0).population(30);
/// while search.step(&Interrupt::new()) == Status::Running {}
/// assert_eq!(search.best_cost(), 100_000);
/// # Ok::<(), tsp_instance::InstanceError>(())
/// ```
#[derive(Debug)]
pub struct EaxGa<D> {
    problem: Problem<D>,
    seed: u64,
    population: usize,
    children: usize,
    guests: Vec<(Cost, Tour)>,
    members: Vec<Member>,
    /// The members as their mates see them.
    links: Vec<Links>,
    costs: Vec<Cost>,
    counts: EdgeCounts,
    entropy: EntropySteps,
    schedule: Schedule,
    generation: u64,
    evaluations: u64,
    nurseries: Workspaces<Nursery>,
}

impl<D: Distance> EaxGa<D> {
    /// The population unless another is set.
    pub const DEFAULT_POPULATION: usize = 100;

    /// The run, to be stepped.
    ///
    /// # Panics
    /// If the problem is asymmetric or has fewer than three cities.
    pub fn new(problem: Problem<D>, seed: u64) -> Self {
        assert!(problem.instance().is_symmetric(), "edge assembly needs symmetric distances");
        assert!(problem.city_count() >= 3, "edge assembly needs three cities");
        Self {
            counts: EdgeCounts::new(problem.city_count()),
            schedule: Schedule::new(problem.candidates().typical_step(problem.instance()) as f64),
            problem,
            seed,
            population: Self::DEFAULT_POPULATION,
            children: CHILDREN,
            guests: Vec::new(),
            members: Vec::new(),
            links: Vec::new(),
            costs: Vec::new(),
            entropy: EntropySteps::default(),
            generation: 0,
            evaluations: 0,
            nurseries: Workspaces::default(),
        }
    }

    /// Sets how many tours the population starts with: two at least.
    #[must_use]
    pub fn population(self, population: usize) -> Self {
        Self { population: population.max(2), ..self }
    }

    /// Sets how many children a pair has in the second stage, in place of 10.
    #[must_use]
    pub fn children(self, children: usize) -> Self {
        Self { children, ..self }
    }

    /// Adds a tour found elsewhere. It joins the population for the second stage, when it can no
    /// longer crowd out the others.
    #[must_use]
    pub fn guest(mut self, tour: Tour) -> Self {
        self.guests.push((self.problem.tour_cost(tour.cities()), tour));
        self
    }

    fn admit(&mut self, cities: &[City]) {
        self.counts.add_tour(cities);
        self.links.push(Links::new(cities));
        self.costs.push(self.problem.tour_cost(cities));
        self.members.push(Member { order: ArrayTour::new(cities), ..Member::default() });
        self.entropy.cover(self.members.len());
    }

    /// Makes the first tours, or as many as there is time for.
    fn populate(&mut self, interrupt: &Interrupt) {
        let batch =
            rayon::current_num_threads() * CITIES_IN_STEP.div_ceil(self.problem.city_count());
        while self.members.len() < self.population && !interrupt.is_due() {
            let make = |optimizer: &mut Optimizer, index: usize| {
                let random = &mut Random::stream(self.seed, 0, index as u64);
                let start = (!interrupt.is_due()).then(|| wandering_tour(&self.problem, random))?;
                optimizer.load_around(start.cities(), start.cities().iter().copied());
                optimizer.descend(&self.problem, interrupt);
                optimizer.is_local_optimum().then(|| optimizer.tour())
            };
            let indices = self.members.len()..self.population.min(self.members.len() + batch);
            let made = indices
                .into_par_iter()
                .with_max_len(2)
                .map_init(|| Optimizer::new(LocalSearch::ThreeOpt), make);
            for tour in made.collect::<Vec<_>>().into_iter().map_while(|tour| tour) {
                self.admit(tour.cities());
                self.evaluations += 1;
            }
        }
    }

    /// Mates each member that has not yet mated in this generation. Returns whether all now have.
    fn mate_all(&mut self, interrupt: &Interrupt) -> bool {
        let (number, mut pairing) = (self.generation + 1, RandomPairing::default());
        pairing.redraw(self.members.len(), &mut Random::stream(self.seed, number, u64::MAX));
        let Self { problem, links, costs, counts, entropy, nurseries, .. } = self;
        let (stage, children) = (self.schedule.stage(), self.children);
        let generation =
            Generation { problem, links, costs, counts, entropy, stage, children, interrupt };
        self.members.par_iter_mut().enumerate().with_max_len(1).for_each(|(index, member)| {
            if member.children.is_none() && !interrupt.is_due() {
                let (parents, random) = (
                    [index, pairing.mate_of(index)],
                    &mut Random::stream(self.seed, number, index as u64),
                );
                member.children = nurseries.with(Nursery::default, |nursery| {
                    generation.mate(parents, &mut member.order, &mut member.change, nursery, random)
                });
            }
        });
        self.members.iter().all(|member| member.children.is_some())
    }

    /// Shows every member's change to the others. Returns whether the best tour got shorter.
    fn commit(&mut self) -> bool {
        let before = self.costs.iter().copied().min();
        let Self { members, links, counts, .. } = self;
        rayon::join(
            || members.iter().for_each(|member| counts.apply(&member.change)),
            || members.iter().zip(links).for_each(|(member, links)| links.apply(&member.change)),
        );
        for (member, cost) in self.members.iter_mut().zip(&mut self.costs) {
            *cost -= member.change.gain();
            member.change.clear();
            self.evaluations += member.children.take().unwrap_or(0);
        }
        self.generation += 1;
        self.costs.iter().copied().min() < before
    }

    /// Each member's and guest's cost and cities.
    fn tours(&self) -> impl Iterator<Item = (Cost, &[City])> {
        let members = self
            .members
            .iter()
            .zip(&self.costs)
            .map(|(member, cost)| (cost - member.change.gain(), member.order.cities()));
        members.chain(self.guests.iter().map(|(cost, tour)| (*cost, tour.cities())))
    }
}

impl<D: Distance> Search for EaxGa<D> {
    fn step(&mut self, interrupt: &Interrupt) -> Status {
        if self.members.len() < self.population {
            self.populate(interrupt);
        } else if !self.schedule.is_over() && self.mate_all(interrupt) {
            let has_improved = self.commit();
            self.schedule
                .advance(has_improved, self.costs.iter().all(|&cost| cost == self.costs[0]));
            if self.schedule.stage() == Stage::Global {
                std::mem::take(&mut self.guests)
                    .iter()
                    .for_each(|(_, tour)| self.admit(tour.cities()));
            }
        }
        if self.schedule.is_over() { Status::Finished } else { Status::Running }
    }

    fn best_cost(&self) -> Cost {
        self.tours()
            .map(|(cost, _)| cost)
            .min()
            .unwrap_or_else(|| self.problem.tour_cost(self.best_tour().cities()))
    }

    fn best_tour(&self) -> Tour {
        match self.tours().min_by_key(|&(cost, _)| cost) {
            Some((_, cities)) => Tour::new(cities.to_vec()).expect("children are tours"),
            None => {
                with_fixed_edges(self.problem.instance(), Tour::in_order(self.problem.city_count()))
            }
        }
    }

    fn statistics(&self) -> Statistics {
        Statistics::new(self.generation, self.evaluations)
            .with_population(self.costs.iter().copied())
    }

    fn diversity(&self) -> Option<f64> {
        Some(self.counts.entropy() / self.problem.city_count() as f64)
    }

    fn save(&self, snapshot: &mut Snapshot) {
        self.statistics().save(snapshot);
        self.schedule.save(snapshot);
        snapshot.push_lists(self.guests.iter().map(|(_, tour)| tour.cities()));
        snapshot.push(self.members.len() as u64);
        let mut as_seen = vec![0; self.problem.city_count()];
        for (member, links) in self.members.iter().zip(&self.links) {
            snapshot.push(member.children.map_or(0, |children| children + 1));
            if member.children.is_some() {
                links.store(0, &mut as_seen);
                snapshot.push_cities(&as_seen);
            }
            snapshot.push_cities(member.order.cities());
        }
    }

    fn restore(&mut self, reader: &mut SnapshotReader<'_>) -> Option<()> {
        let (cities, done) = (self.problem.city_count(), Statistics::restore(reader)?);
        (self.generation, self.evaluations) = (done.generations, done.evaluations);
        self.schedule.restore(reader)?;
        self.guests = reader
            .tours(cities)?
            .into_iter()
            .map(|tour| (self.problem.tour_cost(tour.cities()), tour))
            .collect();
        for index in 0..reader.count(usize::MAX)? {
            let children = reader.number()?.checked_sub(1);
            self.admit(reader.tour(cities)?.cities());
            if children.is_some() {
                let order = ArrayTour::new(reader.tour(cities)?.cities());
                let change = Change::between(
                    &self.links[index],
                    &Links::new(order.cities()),
                    |city| city,
                    &self.problem,
                );
                self.members[index] = Member { order, change, children };
            }
        }
        Some(())
    }
}
