//! The tuned genetic algorithm with edge assembly crossover.

mod entropy;
mod mating;
mod schedule;
mod start;

use std::borrow::Cow;

use tsp_heuristics::with_fixed_edges;
use tsp_instance::{
    City, Cost, Distance, Interrupt, Problem, Random, Search, Snapshot, SnapshotReader, Statistics,
    Status, Team, Tour,
};
use tsp_localsearch::{ArrayTour, LocalSearch, Optimizer};
use tsp_operators::selection::RandomPairing;
use tsp_operators::{Change, EdgeCounts, Links};

use self::entropy::EntropySteps;
use self::mating::{Generation, Nursery};
use self::schedule::{Schedule, Stage};
use self::start::wandering_tour;
use crate::parallel;
use crate::workspaces::Workspaces;

const CHILDREN: usize = 10;
/// Each thread makes first tours of about this many cities in all before they are taken in.
const CITIES_IN_BATCH: usize = 100_000;

/// The part of a tour that only its own mating touches.
#[derive(Debug, Default)]
struct Member {
    /// Empty if another process owns the member.
    order: ArrayTour,
    /// What it has changed in this generation, which the others do not see yet.
    change: Change,
    /// How many children it has had in this generation, once it has mated.
    children: Option<u64>,
}

impl Member {
    fn save_change(&self, message: &mut Snapshot) {
        message.push(self.children.map_or(0, |children| children + 1));
        self.change.save(message);
    }

    fn restore_change(&mut self, reader: &mut SnapshotReader<'_>, cities: usize) -> Option<()> {
        (self.children, self.change) =
            (reader.number()?.checked_sub(1), Change::restore(reader, cities)?);
        Some(())
    }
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
    team: Team,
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
            team: Team::default(),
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

    /// Shares the members among the processes of `team`, which exchange only their changes.
    #[must_use]
    pub fn team(self, team: Team) -> Self {
        Self { team, ..self }
    }

    fn admit(&mut self, cities: &[City]) {
        self.counts.add_tour(cities);
        self.links.push(Links::new(cities));
        self.costs.push(self.problem.tour_cost(cities));
        let order = ArrayTour::new(if self.team.owns(self.members.len()) { cities } else { &[] });
        self.members.push(Member { order, ..Member::default() });
        self.entropy.cover(self.members.len());
    }

    /// Makes the first tours, or as many as there is time for.
    fn populate(&mut self, interrupt: &Interrupt) {
        let cities = self.problem.city_count();
        // The processes must agree on a batch, whatever their numbers of threads.
        let workers = if self.team.size() == 1 {
            rayon::current_num_threads()
        } else {
            64 * self.team.size()
        };
        while self.members.len() < self.population {
            let first = self.members.len();
            let mut batch: Vec<Option<Tour>> =
                vec![
                    None;
                    (self.population - first).min(workers * CITIES_IN_BATCH.div_ceil(cities))
                ];
            parallel::for_each(&mut batch, &|index, tour| {
                if self.team.owns(index) && !interrupt.is_due() {
                    let start = wandering_tour(
                        &self.problem,
                        first + index,
                        &mut Random::stream(self.seed, 0, (first + index) as u64),
                    );
                    let mut optimizer = Optimizer::new(LocalSearch::ThreeOpt);
                    optimizer.load_around(start.cities(), start.cities().iter().copied());
                    optimizer.descend(&self.problem, interrupt);
                    *tour = optimizer.is_local_optimum().then(|| optimizer.tour());
                }
            });
            let save = |tour: &Option<Tour>, message: &mut Snapshot| {
                message.push_lists(tour.iter().map(Tour::cities))
            };
            self.team.complete(&mut batch, save, |tour, reader| {
                reader.tours(cities).map(|mut it| *tour = it.pop())
            });
            for tour in batch {
                let Some(tour) = tour else { return };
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
        parallel::for_each(&mut self.members, &|index, member| {
            if self.team.owns(index) && member.children.is_none() && !interrupt.is_due() {
                let (parents, random) = (
                    [index, pairing.mate_of(index)],
                    &mut Random::stream(self.seed, number, index as u64),
                );
                member.children = nurseries.with(Nursery::default, |nursery| {
                    generation.mate(parents, &mut member.order, &mut member.change, nursery, random)
                });
            }
        });
        let cities = self.problem.city_count();
        self.team.complete(&mut self.members, Member::save_change, |member, reader| {
            member.restore_change(reader, cities)
        });
        self.members.iter().all(|member| member.children.is_some())
    }

    /// Shows every member's change to the others. Returns whether the best tour got shorter.
    fn commit(&mut self) -> bool {
        let before = self.costs.iter().copied().min();
        let Self { members, links, counts, .. } = self;
        parallel::both(
            &mut || members.iter().for_each(|member| counts.apply(&member.change)),
            &mut || parallel::for_each(links, &|index, links| links.apply(&members[index].change)),
        );
        for (member, cost) in self.members.iter_mut().zip(&mut self.costs) {
            *cost -= member.change.gain();
            member.change.clear();
            self.evaluations += member.children.take().unwrap_or(0);
        }
        self.generation += 1;
        self.costs.iter().copied().min() < before
    }

    /// The cost and the number of the shortest member.
    fn best_member(&self) -> Option<(Cost, usize)> {
        self.members
            .iter()
            .zip(&self.costs)
            .map(|(member, cost)| cost - member.change.gain())
            .zip(0..)
            .min()
    }

    /// A member's tour with a `change`, written in a way that does not depend on who owns it.
    fn tour_of(&self, member: usize, change: &Change) -> Tour {
        let (mut links, mut cities) =
            (self.links[member].clone(), vec![0; self.problem.city_count()]);
        links.apply(change);
        links.store(0, &mut cities);
        Tour::new(cities).expect("children are tours")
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
        let costs = self
            .guests
            .iter()
            .map(|&(cost, _)| cost)
            .chain(self.best_member().map(|(cost, _)| cost));
        costs.min().unwrap_or_else(|| self.problem.tour_cost(self.best_tour().cities()))
    }

    fn best_tour(&self) -> Tour {
        match (self.best_member(), self.guests.iter().min_by_key(|&(cost, _)| cost)) {
            (member, Some((cost, guest))) if member.is_none_or(|(own, _)| *cost < own) => {
                guest.clone()
            }
            (Some((_, member)), _) => self.tour_of(member, &self.members[member].change),
            _ => {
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
        let mut orders: Vec<Cow<'_, [City]>> =
            self.members.iter().map(|member| member.order.cities().into()).collect();
        let restore = |order: &mut Cow<'_, [City]>, reader: &mut SnapshotReader<'_>| {
            reader.cities(self.problem.city_count()).map(|it| *order = it.into())
        };
        self.team.complete(&mut orders, |order, message| message.push_cities(order), restore);
        for (index, (member, order)) in self.members.iter().zip(orders).enumerate() {
            snapshot.push(member.children.map_or(0, |children| children + 1));
            if member.children.is_some() {
                snapshot.push_cities(self.tour_of(index, &Change::default()).cities());
            }
            snapshot.push_cities(&order);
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
