//! The tuned genetic algorithm with edge assembly crossover.
//!
//! Start at `EaxGa::next_generation`. A *member* is one tour of the population. Mates read each
//! other's *links* (each city's two neighbours), which stand still for a whole generation, while each
//! gathers its own *change* (the edges that it drops and takes).
//! So the matings can run in any order, or in parallel, with the same result.
//!
//! | file | what it has |
//! | --- | --- |
//! | `start`, `coarse_tours` | the first population |
//! | `mating` | what one pair does, in each of the two stages |
//! | `schedule`, `clock` | which stage it is, and when the run ends |
//! | `entropy`, `scale` | what a child costs in diversity, and the unit of its price |
//! | `state`, `workers` | checkpoints, and sharing the work out |

mod clock;
mod coarse_tours;
mod entropy;
mod mating;
mod member;
mod scale;
mod schedule;
mod start;
mod state;
mod workers;

use tsp_heuristics::{is_small, with_fixed_edges};
use tsp_instance::{
    Cost, Distance, Interrupt, Interrupted, Problem, Random, Search, Snapshot, SnapshotReader,
    Statistics, Status, Timetable, Tour,
};
use tsp_operators::crossover::CycleSet;
use tsp_operators::eax::Couple;
use tsp_operators::{EdgeCounts, Links};

use self::clock::{Clock, Pace};
pub use self::coarse_tours::CoarseTours;
use self::entropy::EntropySteps;
use self::mating::Generation;
use self::member::{Member, Pair};
use self::scale::LocalScale;
use self::schedule::{Schedule, Stage};
pub use self::start::InitialTourCache;
use self::workers::Workers;
use crate::workspaces::Workspaces;
use crate::{GaError, parallel};

/// The random stream of a generation's pairing. The members' streams have their own numbers.
const PAIRING_STREAM: u64 = u64::MAX;
/// Stands for the generation in the random streams of a harvest.
const HARVEST_STREAM: u64 = u64::MAX;

#[derive(Debug)]
struct InitialTour {
    tour: Tour,
    cost: Cost,
}

impl InitialTour {
    fn new<D: Distance>(tour: Tour, problem: &Problem<D>) -> Self {
        Self { cost: problem.tour_cost(tour.cities()), tour }
    }
}

/// Where the shortest tour so far is.
enum Best<'a> {
    Member { index: usize, cost: Cost },
    Initial(&'a InitialTour),
    NoneYet,
}

/// The two-stage genetic algorithm with edge assembly crossover and entropy-preserving replacement,
/// after Nagata and Kobayashi (2013). The problem must be symmetric, and may have fixed edges.
///
/// The tours mate in random pairs, and only its own children replace a tour. A child is kept if the
/// length that it gains beats a falling price for the population's edge entropy that it loses. In the
/// first stage, every AB-cycle is a child of the parent that it shortens. In the second, some blocks of
/// them are. Each child is one evaluation.
///
/// It does best with [`alpha_candidates`](tsp_heuristics::alpha_candidates), and with cities
/// numbered in [`hilbert_order`](tsp_heuristics::hilbert_order). A tour takes 8 bytes for each city.
///
/// ```
/// use tsp_instance::{Pattern, Problem, Search};
///
/// let problem = Problem::new(Pattern::Lattice.generate(100, 0)?);
/// let mut search = tsp_ga::EaxGa::new(problem, 0)?.population(30);
/// search.run_while(|_| true);
/// assert_eq!(search.best_cost(), 100_000);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct EaxGa<D> {
    problem: Problem<D>,
    seed: u64,
    workers: Workers,
    population: usize,
    children: Option<usize>,
    /// The initial tour, until it joins the members.
    initial: Option<InitialTour>,
    coarse_tours: Option<CoarseTours>,
    initial_tour_cache: Option<InitialTourCache>,
    members: Vec<Member>,
    /// The members as their mates see them.
    links: Vec<Links>,
    costs: Vec<Cost>,
    counts: EdgeCounts,
    entropy: EntropySteps,
    scale: LocalScale,
    schedule: Schedule,
    clock: Option<Clock>,
    generation: u64,
    evaluations: u64,
    workspaces: Workspaces<Couple>,
}

impl<D: Distance> EaxGa<D> {
    /// The population unless another is set.
    pub const DEFAULT_POPULATION: usize = 100;

    /// The run, to be stepped.
    ///
    /// # Errors
    /// If the problem is asymmetric or has fewer than three cities.
    pub fn new(problem: Problem<D>, seed: u64) -> Result<Self, GaError> {
        GaError::unless_symmetric(&problem, "edge assembly")?;
        if problem.city_count() < 3 {
            return Err(GaError::TooFewCities(3));
        }
        Ok(Self {
            counts: EdgeCounts::new(problem.city_count()),
            schedule: Schedule::new(is_small(problem.instance())),
            clock: None,
            scale: LocalScale::new(&problem),
            workers: Workers::new(problem.city_count()),
            problem,
            seed,
            population: Self::DEFAULT_POPULATION,
            children: None,
            initial: None,
            coarse_tours: None,
            initial_tour_cache: None,
            members: Vec::new(),
            links: Vec::new(),
            costs: Vec::new(),
            entropy: EntropySteps::default(),
            generation: 0,
            evaluations: 0,
            workspaces: Workspaces::default(),
        })
    }

    /// Sets how many tours the population starts with: two at least.
    #[must_use]
    pub fn population(self, population: usize) -> Self {
        Self { population: population.max(2), ..self }
    }

    /// Sets how many children a pair has in the second stage, in place of 10 and one more for every
    /// ten of its AB-cycles.
    #[must_use]
    pub fn children(self, children: usize) -> Self {
        Self { children: Some(children), ..self }
    }

    /// Adds `tour`, which must be of the problem's cities and have its fixed edges. It joins the
    /// population late in the second stage, when it can no longer crowd out the others.
    #[must_use]
    pub fn initial_tour(self, tour: Tour) -> Self {
        Self { initial: Some(InitialTour::new(tour, &self.problem)), ..self }
    }

    /// Has the run fit the `timetable`, with a smaller population if need be.
    #[doc(hidden)]
    #[must_use]
    pub fn timetable(self, timetable: Option<Timetable>) -> Self {
        let cities = self.problem.city_count();
        Self { clock: timetable.map(|timetable| Clock::new(timetable, cities)), ..self }
    }

    /// Has the first tours follow `coarse_tours`.
    #[doc(hidden)]
    #[must_use]
    pub fn coarse_tours(self, coarse_tours: Option<CoarseTours>) -> Self {
        Self { coarse_tours, ..self }
    }

    /// Takes the first tours from `initial_tour_cache`, which must be for this problem and its candidates.
    #[doc(hidden)]
    #[must_use]
    pub fn initial_tour_cache(self, initial_tour_cache: Option<InitialTourCache>) -> Self {
        Self { initial_tour_cache, ..self }
    }

    /// The members as they were when the generation began.
    #[doc(hidden)]
    pub fn tours(&self) -> Vec<Tour> {
        self.links.iter().map(|links| tour_of(links, self.problem.city_count())).collect()
    }

    /// The links of the best tour so far.
    #[doc(hidden)]
    pub fn best_links(&self) -> Links {
        match self.best() {
            Best::Member { index, .. } => self.newest_links(index),
            Best::Initial(_) | Best::NoneYet => Links::new(self.best_tour().cities()),
        }
    }

    /// A member with what it has changed in this generation.
    fn newest_links(&self, member: usize) -> Links {
        let mut links = self.links[member].clone();
        links.apply(&self.members[member].change);
        links
    }

    /// One generation, or what an earlier step has left of it.
    fn next_generation(&mut self, interrupt: &Interrupt) -> Result<(), Interrupted> {
        // Pair: at random. Of an odd number, one sits out.
        let number = self.generation + 1;
        let mut shuffled: Vec<usize> = (0..self.members.len()).collect();
        Random::stream(self.seed, number, PAIRING_STREAM).shuffle(&mut shuffled);

        // Mate: each takes from the other.
        self.mate(shuffled.as_chunks().0, self.schedule.stage(), number, interrupt)?;

        // Replace: the chosen children become the population.
        let records = self.records();
        self.commit_changes();
        self.generation = number;

        // Advance: lower the price, change the stage, or end.
        let has_improved = self.records() != records;
        let has_converged = self.costs.iter().all(|&cost| cost == self.costs[0]);
        let pace = match &mut self.clock {
            Some(clock) => self.workers.leaders_pace(clock.pace()),
            None => Pace::Free,
        };
        self.schedule.advance(has_improved, has_converged, pace);
        if let Some(initial) = self.initial.take_if(|_| self.schedule.make_room_for_initial(pace)) {
            self.admit(&[initial.tour]);
        }
        if pace == Pace::Over {
            self.harvest(interrupt);
        }
        Ok(())
    }

    /// Gathers the members' gains in one, for a run that must end early. It is a knock-out: each pair takes
    /// whatever gains from each other, and the shorter goes on.
    fn harvest(&mut self, interrupt: &Interrupt) {
        let mut interrupt = interrupt.clone();
        interrupt.set_pause(None);
        let stage = Stage { cycle_set: CycleSet::Single, price: 0.0 };
        let mut left: Vec<usize> = (0..self.members.len()).collect();
        while left.len() > 1 && !self.workers.any(interrupt.is_due()) {
            let (pairs, odd) = left.as_chunks();
            let _ = self.mate(pairs, stage, HARVEST_STREAM, &interrupt);
            self.commit_changes();
            let shorter = |&[a, b]: &[usize; 2]| if self.costs[b] < self.costs[a] { b } else { a };
            left = odd.iter().copied().chain(pairs.iter().map(shorter)).collect();
        }
    }

    /// Mates those of the `pairs` that have yet to, with the random streams of generation `number`.
    fn mate(
        &mut self,
        pairs: &[[usize; 2]],
        stage: Stage,
        number: u64,
        interrupt: &Interrupt,
    ) -> Result<(), Interrupted> {
        let generation = Generation {
            problem: &self.problem,
            links: &self.links,
            costs: &self.costs,
            counts: &self.counts,
            entropy: &self.entropy,
            scale: &self.scale,
            stage,
            blocks: self.children,
            interrupt,
        };
        let members = &mut self.members;
        let mut pairs: Vec<Pair> = pairs
            .iter()
            .filter_map(|&numbers| {
                let is_new = numbers.iter().all(|&number| !members[number].has_mated());
                let mut lend = |number: usize| std::mem::take(&mut members[number]);
                is_new.then(|| Pair { numbers, members: numbers.map(&mut lend) })
            })
            .collect();
        self.workers.mate_each(&mut pairs, &|pair| {
            if interrupt.is_due() || interrupt.is_pause_due() {
                return;
            }
            let random = &mut Random::stream(self.seed, number, pair.numbers[0] as u64);
            self.workspaces.with(|couple| generation.mate(pair, couple, random));
        });
        let have_all_mated = pairs.iter().all(|pair| pair.members[0].has_mated());
        for pair in pairs {
            for (number, member) in pair.numbers.into_iter().zip(pair.members) {
                members[number] = member;
            }
        }
        if have_all_mated { Ok(()) } else { Err(Interrupted) }
    }

    /// Adds `tours` to the population.
    fn admit(&mut self, tours: &[Tour]) {
        let prepare = |index: usize| {
            let cities = tours[index].cities();
            Some((Links::new(cities), self.problem.tour_cost(cities)))
        };
        let first = self.links.len();
        for (links, cost) in
            parallel::try_map(tours.len(), &prepare).expect("every tour is prepared")
        {
            self.members.push(Member::default());
            self.links.push(links);
            self.costs.push(cost);
        }
        self.counts.add_all(&self.links[first..]);
        self.entropy.cover(self.members.len());
    }

    /// Shows every member's change to the others.
    fn commit_changes(&mut self) {
        let Self { members, links, counts, .. } = self;
        let changes: Vec<_> = members.iter().map(|member| &member.change).collect();
        counts.apply_all(&changes);
        parallel::for_each(links, &|index, links| links.apply(changes[index]));
        for (member, cost) in self.members.iter_mut().zip(&mut self.costs) {
            *cost -= member.change.gain();
            member.change.clear();
            self.evaluations += member.children.take().unwrap_or(0);
        }
    }

    /// The least cost without the initial tour, and with it. Members that gain on the initial tour
    /// are making progress, even while it is still the best.
    fn records(&self) -> (Option<Cost>, Option<Cost>) {
        let without_initial = self.costs.iter().take(self.population).copied().min();
        (without_initial, self.costs.iter().copied().min())
    }

    /// It counts the changes of an unfinished generation. The first member wins a tie.
    fn best(&self) -> Best<'_> {
        let cost_of = |index: usize| self.costs[index] - self.members[index].change.gain();
        let shortest = (0..self.members.len()).min_by_key(|&index| cost_of(index));
        match (shortest, &self.initial) {
            (Some(index), Some(initial)) if initial.cost < cost_of(index) => Best::Initial(initial),
            (Some(index), _) => Best::Member { index, cost: cost_of(index) },
            (None, Some(initial)) => Best::Initial(initial),
            (None, None) => Best::NoneYet,
        }
    }
}

/// The tour with these `links`, always written from city 0 and in the same direction.
fn tour_of(links: &Links, city_count: usize) -> Tour {
    let mut cities = vec![0; city_count];
    links.store(0, &mut cities);
    Tour::new(cities).expect("children are tours")
}

impl<D: Distance> Search for EaxGa<D> {
    fn step(&mut self, interrupt: &Interrupt) -> Status {
        let work = if self.members.len() < self.population {
            self.populate(interrupt)
        } else if self.schedule.is_over() {
            Ok(())
        } else {
            self.next_generation(interrupt)
        };
        match work {
            Ok(()) if self.schedule.is_over() => Status::Finished,
            Err(Interrupted) if interrupt.pause().is_some() => Status::Paused,
            Ok(()) | Err(Interrupted) => Status::Running,
        }
    }

    fn best_cost(&self) -> Cost {
        match self.best() {
            Best::Member { cost, .. } => cost,
            Best::Initial(initial) => initial.cost,
            Best::NoneYet => self.problem.tour_cost(self.best_tour().cities()),
        }
    }

    fn best_tour(&self) -> Tour {
        let cities = self.problem.city_count();
        match self.best() {
            Best::Member { .. } => tour_of(&self.best_links(), cities),
            Best::Initial(initial) => initial.tour.clone(),
            Best::NoneYet => with_fixed_edges(self.problem.instance(), Tour::in_order(cities)),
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
        self.save_state(snapshot);
    }

    fn restore(&mut self, reader: &mut SnapshotReader<'_>) -> Option<()> {
        self.restore_state(reader, &Interrupt::new())
    }

    fn restore_unless_interrupted(
        &mut self,
        reader: &mut SnapshotReader<'_>,
        interrupt: &Interrupt,
    ) -> Option<()> {
        self.restore_state(reader, interrupt)
    }
}
