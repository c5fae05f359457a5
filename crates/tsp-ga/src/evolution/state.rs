//! The part of a run that is independent of the metric, with the code to step, save and restore it.

use tsp_core::{Cost, Interrupt, Interrupted, Snapshot, SnapshotReader, Statistics, Status, Tour};
use tsp_heuristics::Construction;
use tsp_operators::Individual;

use super::initial::InitialPopulation;
use super::{Population, Scheme};
use crate::GaError;

/// The double bridge cuts four edges, so it needs this many cities.
const MIN_CITIES: usize = 4;

pub(super) struct State {
    pub scheme: Box<dyn Scheme>,
    pub initial: InitialPopulation,
    /// The population, which is empty until the first step has finished.
    pub population: Population,
    /// The shortest tour that any generation has had.
    best: Option<Individual>,
    /// A tour shorter than `best` from a generation that was interrupted. It is reported as the
    /// answer, but it is not saved and does not affect the search, because repeating the generation
    /// must give the same result as an uninterrupted run.
    best_unfinished: Option<Individual>,
    pub last_improvement: Statistics,
    /// The run finishes after this many generations in a row with no shorter tour.
    pub stall_limit: Option<u64>,
}

impl State {
    pub fn new(scheme: Box<dyn Scheme>, seed: u64, size: usize) -> Result<Self, GaError> {
        let instance = scheme.problem().instance();
        if instance.city_count() < MIN_CITIES {
            return Err(GaError::TooFewCities(MIN_CITIES));
        }
        if !instance.fixed_edges().is_empty() {
            return Err(GaError::FixedEdges);
        }
        Ok(Self {
            population: Population::new(instance.city_count(), seed),
            scheme,
            initial: InitialPopulation {
                size,
                construction: Construction::Random,
                given_tours: Vec::new(),
            },
            best: None,
            best_unfinished: None,
            last_improvement: Statistics::default(),
            stall_limit: None,
        })
    }

    pub fn step(&mut self, interrupt: &Interrupt) -> Status {
        let outcome = if self.population.members.is_empty() {
            self.populate(interrupt)
        } else {
            self.next_generation(interrupt)
        };
        self.keep_best();
        match outcome {
            // The next step begins the same work again.
            Err(Interrupted) => {
                self.keep_best_child();
                Status::Running
            }
            Ok(_) if self.has_stalled() => Status::Finished,
            Ok(status) => status,
        }
    }

    fn populate(&mut self, interrupt: &Interrupt) -> Result<Status, Interrupted> {
        let Self { scheme, initial, population, .. } = self;
        initial.build(scheme.problem(), scheme.local_search(), population, interrupt)?;
        population.evaluations = initial.size as u64;
        Ok(Status::Running)
    }

    fn next_generation(&mut self, interrupt: &Interrupt) -> Result<Status, Interrupted> {
        let status = self.scheme.next_generation(&mut self.population, interrupt)?;
        self.population.generation += 1;
        Ok(status)
    }

    fn keep_best(&mut self) {
        let to_beat = self.best.as_ref().map_or(Cost::MAX, Individual::cost);
        if let Some(shortest) = shortest_tour(&self.population.members, to_beat, &*self.scheme) {
            self.best.get_or_insert_default().assign(shortest.cities(), shortest.cost());
            self.last_improvement = self.population.statistics();
            self.best_unfinished.take_if(|child| child.cost() >= shortest.cost());
        }
    }

    fn keep_best_child(&mut self) {
        let to_beat = self.answer().map_or(Cost::MAX, Individual::cost);
        if let Some(shortest) = shortest_tour(&self.population.children, to_beat, &*self.scheme) {
            self.best_unfinished = Some(shortest.clone());
        }
    }

    fn answer(&self) -> Option<&Individual> {
        self.best_unfinished.as_ref().or(self.best.as_ref())
    }

    fn has_stalled(&self) -> bool {
        let stalled_for = self.population.generation - self.last_improvement.generations;
        self.stall_limit.is_some_and(|limit| stalled_for >= limit)
    }

    pub fn best_cost(&self) -> Cost {
        match self.answer() {
            Some(best) => best.cost(),
            None => self.scheme.problem().tour_cost(self.best_tour().cities()),
        }
    }

    /// Returns the best tour, or the cities in numerical order if no tour has been made yet.
    pub fn best_tour(&self) -> Tour {
        match self.answer() {
            Some(best) => Tour::new(best.cities().to_vec()).expect("the operators make tours"),
            None => Tour::in_order(self.population.city_count),
        }
    }

    /// Writes the state. The layout is part of the checkpoint format, so changing it requires a new
    /// format version.
    pub fn save(&self, snapshot: &mut Snapshot) {
        self.population.statistics().save(snapshot);
        self.last_improvement.save(snapshot);
        snapshot.push(self.population.generations_without_better_child.into());
        snapshot.push_lists(self.initial.given_tours.iter().map(Tour::cities));
        snapshot.push_lists(self.best.iter().map(Individual::cities));
        snapshot.push(self.population.members.len() as u64);
        for member in &self.population.members {
            snapshot.push(member.cost().cast_unsigned());
            snapshot.push_cities(member.cities());
        }
    }

    /// Reads back what `save` wrote. Returns `None` if the bytes are not a valid state for this
    /// run.
    pub fn restore(&mut self, reader: &mut SnapshotReader<'_>) -> Option<()> {
        let done = Statistics::restore(reader)?;
        self.last_improvement = Statistics::restore(reader)?;
        if self.last_improvement.generations > done.generations {
            return None;
        }
        self.population.generation = done.generations;
        self.population.evaluations = done.evaluations;
        self.population.generations_without_better_child = reader.number()?.try_into().ok()?;

        let city_count = self.population.city_count;
        self.initial.given_tours = reader.tours(city_count)?;
        self.best = reader.tours(city_count)?.pop().map(|tour| {
            Individual::new(tour.cities(), self.scheme.problem().tour_cost(tour.cities()))
        });
        for _ in 0..reader.number()? {
            let member = self.restore_member(reader)?;
            self.population.members.push(member);
        }
        Some(())
    }

    fn restore_member(&self, reader: &mut SnapshotReader<'_>) -> Option<Individual> {
        // The cost is recomputed, because another release may scale costs differently.
        let _saved_cost = reader.number()?;
        // Without Cleanup, a member need not be a tour.
        let cities = reader.cities(self.population.city_count)?;
        if cities.len() != self.population.city_count {
            return None;
        }
        let cost = self.scheme.problem().tour_cost(&cities) + self.scheme.penalty(&cities);
        Some(Individual::new(&cities, cost))
    }
}

/// Returns the shortest valid tour among `tours`, if it costs less than `to_beat`.
fn shortest_tour<'a>(
    tours: &'a [Individual],
    to_beat: Cost,
    scheme: &dyn Scheme,
) -> Option<&'a Individual> {
    let shorter = tours.iter().filter(|tour| tour.cost() < to_beat && !tour.cities().is_empty());
    shorter.filter(|tour| scheme.is_tour(tour.cities())).min_by_key(|tour| tour.cost())
}
