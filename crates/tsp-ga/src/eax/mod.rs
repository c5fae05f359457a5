//! The tuned genetic algorithm with edge assembly crossover.

mod entropy;
mod mating;
mod start;

use rayon::prelude::*;
use tsp_heuristics::with_fixed_edges;
use tsp_instance::{Cost, Distance, Interrupt, Problem, Random, Search, Statistics, Status, Tour, knob};
use tsp_localsearch::{ArrayTour, LocalSearch, Optimizer};
use tsp_operators::{Change, EdgeCounts, Links};

use self::entropy::EntropySteps;
use self::mating::{Generation, Nursery, Stage};
use self::start::wandering_tour;
use crate::workspaces::Workspaces;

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
/// after Nagata and Kobayashi (2013).
#[derive(Debug)]
pub struct EaxGa<D> {
    problem: Problem<D>,
    seed: u64,
    population: usize,
    children: usize,
    local_search: LocalSearch,
    guests: Vec<Tour>,
    members: Vec<Member>,
    links: Vec<Links>,
    costs: Vec<Cost>,
    counts: EdgeCounts,
    entropy: EntropySteps,
    stage: Stage,
    unit: f64,
    generation: u64,
    evaluations: u64,
    stalled: u32,
    nurseries: Workspaces<Nursery>,
}

impl<D: Distance> EaxGa<D> {
    /// A run with a population of 100.
    pub fn new(problem: Problem<D>, seed: u64) -> Self {
        Self {
            counts: EdgeCounts::new(problem.city_count()),
            problem,
            seed,
            population: 100,
            children: knob!("KIDS2", 10) as usize,
            local_search: LocalSearch::ALL[knob!("LS", 3) as usize],
            guests: Vec::new(),
            members: Vec::new(),
            links: Vec::new(),
            costs: Vec::new(),
            entropy: EntropySteps::new(0),
            stage: Stage::Global,
            unit: 0.0,
            generation: 0,
            evaluations: 0,
            stalled: 0,
            nurseries: Workspaces::default(),
        }
    }

    /// Sets how many tours the population starts with: two at least.
    #[must_use]
    pub fn population(self, population: usize) -> Self {
        Self { population: population.max(2), ..self }
    }

    /// Sets how many children a pair has in the second stage.
    #[must_use]
    pub fn children(self, children: usize) -> Self {
        Self { children, ..self }
    }

    /// Adds a tour found elsewhere. It joins the population for the second stage, when it can no
    /// longer crowd out the others.
    #[must_use]
    pub fn guest(mut self, tour: Tour) -> Self {
        self.guests.push(tour);
        self
    }

    fn admit(&mut self, order: ArrayTour, links: Links, cost: Cost) {
        self.counts.add_tour(order.cities());
        self.links.push(links);
        self.costs.push(cost);
        self.members.push(Member { order, ..Member::default() });
    }

    /// Makes some more of the first tours.
    fn populate(&mut self, interrupt: &Interrupt) {
        let Self { problem, seed, local_search, .. } = &*self;
        let make = |optimizer: &mut Optimizer, index: usize| {
            let start = (!interrupt.is_due()).then(|| wandering_tour(problem, &mut Random::stream(*seed, 0, index as u64)))?;
            optimizer.load_around(start.cities(), start.cities().iter().copied());
            optimizer.descend(problem, interrupt);
            let tour = optimizer.is_local_optimum().then(|| optimizer.tour())?;
            Some((ArrayTour::new(tour.cities()), Links::new(tour.cities()), problem.tour_cost(tour.cities())))
        };
        let missing = (self.members.len()..self.population).into_par_iter().with_max_len(1);
        let made: Vec<_> = missing.map_init(|| Optimizer::new(*local_search), make).collect();
        for (order, links, cost) in made.into_iter().map_while(|member| member) {
            self.admit(order, links, cost);
            self.evaluations += 1;
        }
        if self.members.len() == self.population {
            self.unit = self.problem.candidates().typical_step(self.problem.instance()) as f64;
            self.stage = Stage::Local { price: knob!("T0", 0.15) * self.unit };
            self.entropy = EntropySteps::new(self.population + self.guests.len());
        }
    }

    /// Mates each member with the next along a random cycle. Returns whether all have mated.
    fn mate_all(&mut self, interrupt: &Interrupt) -> bool {
        let number = self.generation + 1;
        let mut cycle: Vec<usize> = (0..self.members.len()).collect();
        Random::stream(self.seed, number, u64::MAX).shuffle(&mut cycle);
        let mut mates = vec![0; cycle.len()];
        for (place, &member) in cycle.iter().enumerate() {
            mates[member] = cycle[(place + 1) % cycle.len()];
        }
        let Self { problem, links, costs, counts, entropy, nurseries, .. } = self;
        let (stage, children, unit) = (self.stage, self.children, self.unit);
        let generation = Generation { problem, links, costs, counts, entropy, stage, children, unit };
        self.members.par_iter_mut().enumerate().with_max_len(1).for_each(|(index, member)| {
            if member.children.is_none() && !interrupt.is_due() {
                let random = &mut Random::stream(self.seed, number, index as u64);
                member.children = Some(nurseries.with(Nursery::default, |nursery| {
                    generation.mate([index, mates[index]], &mut member.order, &mut member.change, nursery, random, interrupt)
                }));
            }
        });
        self.members.iter().all(|member| member.children.is_some())
    }

    /// Shows every member's change to the others.
    fn commit(&mut self) {
        for ((member, links), cost) in self.members.iter_mut().zip(&mut self.links).zip(&mut self.costs) {
            links.apply(&member.change);
            self.counts.apply(&member.change);
            *cost -= member.change.gain();
            member.change.clear();
            self.evaluations += member.children.take().unwrap_or(0);
        }
        self.generation += 1;
    }

    fn advance_stage(&mut self) -> Status {
        let has_converged = self.costs.iter().all(|&cost| cost == self.costs[0]);
        match self.stage {
            Stage::Local { price } if !has_converged && self.stalled < knob!("ST1", 6) as u32 && price > knob!("T1", 0.01) * self.unit => {
                self.stage = Stage::Local { price: price * knob!("COOL", 0.88) };
            }
            Stage::Local { .. } => {
                for tour in std::mem::take(&mut self.guests) {
                    let cities = tour.cities();
                    self.admit(ArrayTour::new(cities), Links::new(cities), self.problem.tour_cost(cities));
                }
                (self.stage, self.stalled) = (Stage::Global, 0);
            }
            Stage::Global if has_converged || self.stalled >= knob!("ST2", 6) as u32 => return Status::Finished,
            Stage::Global => {}
        }
        Status::Running
    }

    fn best_member(&self) -> Option<(Cost, usize)> {
        let current = |(index, member): (usize, &Member)| (self.costs[index] - member.change.gain(), index);
        self.members.iter().enumerate().map(current).min()
    }
}

impl<D: Distance> Search for EaxGa<D> {
    fn step(&mut self, interrupt: &Interrupt) -> Status {
        if self.members.len() < self.population {
            self.populate(interrupt);
            return Status::Running;
        }
        let before = self.costs.iter().copied().min();
        if !self.mate_all(interrupt) {
            return Status::Running;
        }
        self.commit();
        self.stalled = if self.costs.iter().copied().min() < before { 0 } else { self.stalled + 1 };
        self.advance_stage()
    }

    fn best_cost(&self) -> Cost {
        self.best_member().map_or_else(|| self.problem.tour_cost(self.best_tour().cities()), |(cost, _)| cost)
    }

    fn best_tour(&self) -> Tour {
        match self.best_member() {
            Some((_, index)) => Tour::new(self.members[index].order.cities().to_vec()).expect("children are tours"),
            None => with_fixed_edges(self.problem.instance(), Tour::in_order(self.problem.city_count())),
        }
    }

    fn statistics(&self) -> Statistics {
        Statistics::new(self.generation, self.evaluations).with_population(self.costs.iter().copied())
    }

    fn diversity(&self) -> Option<f64> {
        Some(self.counts.entropy() / self.problem.city_count() as f64)
    }
}
