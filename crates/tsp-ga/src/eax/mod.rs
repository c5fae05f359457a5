//! The fast genetic algorithm, which is built on edge assembly crossover (EAX).
//!
//! Start reading at `EaxGa::next_generation`. A *member* is one tour of the population, stored as
//! *links* (each city's two neighbours). The links do not change during a generation. Instead, each
//! member collects the edges that it drops and takes in a *change*, and all changes are applied
//! when the generation ends. The matings can therefore run in any order, or in parallel, with the
//! same result.
//!
//! | modules | subject |
//! | --- | --- |
//! | `start` | making the initial population |
//! | `nearest_neighbor`, `coarse_tours`, `tour_cache` | the sources of its tours |
//! | `mating`, `member` | what one pair of parents does in a generation |
//! | `schedule`, `clock` | which stage the run is in, and when it ends |
//! | `entropy`, `scale` | how much diversity a child costs, and the unit of its price |
//! | `state`, `workers` | checkpoints, and dividing the work among threads and processes |

mod clock;
mod coarse_tours;
mod entropy;
mod mating;
mod member;
mod nearest_neighbor;
mod scale;
mod schedule;
mod start;
mod state;
mod tour_cache;
mod workers;

use tsp_core::{
    Cost, Distance, Interrupt, Interrupted, Problem, Random, Search, Snapshot, SnapshotReader,
    Statistics, Status, Team, Timetable, Tour,
};
use tsp_heuristics::{is_small, with_fixed_edges};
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
pub use self::tour_cache::InitialTourCache;
use self::workers::Workers;
use crate::workspaces::Workspaces;
use crate::{GaError, parallel};

/// The number of the random stream that pairs the members. Each mating uses a member's index as its
/// stream number, so the two cannot collide.
const PAIRING_STREAM: u64 = u64::MAX;
/// The generation number that selects the random streams of the final merge.
const FINAL_MERGE_STREAM: u64 = u64::MAX;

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

/// Where the shortest tour found so far is stored.
enum Best<'a> {
    Member { index: usize, cost: Cost },
    Initial(&'a InitialTour),
    NoneYet,
}

/// The two-stage genetic algorithm with edge assembly crossover and entropy-preserving replacement,
/// after Nagata and Kobayashi (2013). The problem must be symmetric, and may have fixed edges.
///
/// The tours mate in random pairs, and a tour can be replaced only by its own children. A child is
/// kept if its gain in length exceeds the price of the edge entropy (the diversity) that the
/// population loses by it. The price falls with each generation. In the first stage, each AB-cycle
/// makes one child of the parent that it shortens. In the second stage, each child is made from a
/// block of AB-cycles. Each child counts as one evaluation. [`tsp_operators::eax`] explains these
/// terms.
///
/// The algorithm works best with [`alpha_candidates`](tsp_heuristics::alpha_candidates), and with
/// cities numbered in [`hilbert_order`](tsp_heuristics::hilbert_order). Each tour takes 8 bytes of
/// memory per city.
///
/// ```
/// use tsp_core::{Pattern, Problem, Search};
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
    /// The caller's initial tour, which is held here until it joins the population.
    initial: Option<InitialTour>,
    coarse_tours: Option<CoarseTours>,
    initial_tour_cache: Option<InitialTourCache>,
    members: Vec<Member>,
    /// The members' tours as they were when the generation began.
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
    /// The default number of tours in the population.
    pub const DEFAULT_POPULATION: usize = 100;

    /// Creates a run, which the caller advances with [`Search::step`].
    ///
    /// # Errors
    /// Fails if the problem is asymmetric or has fewer than three cities.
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

    /// Sets how many tours the population starts with. The minimum is two.
    #[must_use]
    pub fn population(self, population: usize) -> Self {
        Self { population: population.max(2), ..self }
    }

    /// Sets how many children a pair has in the second stage. The default is 10, plus one for every
    /// ten AB-cycles that the pair has.
    #[must_use]
    pub fn children(self, children: usize) -> Self {
        Self { children: Some(children), ..self }
    }

    /// Adds `tour`, which must visit the problem's cities and contain its fixed edges. The tour
    /// joins the population late in the second stage, when it can no longer crowd out the other
    /// tours.
    #[must_use]
    pub fn initial_tour(self, tour: Tour) -> Self {
        Self { initial: Some(InitialTour::new(tour, &self.problem)), ..self }
    }

    /// Divides the matings among the processes of `team`, which send each other only the changes.
    #[must_use]
    pub fn team(mut self, team: Team) -> Self {
        self.workers.team = team;
        self
    }

    /// Makes the run fit into the `timetable`, with a smaller population if necessary.
    #[doc(hidden)]
    #[must_use]
    pub fn timetable(self, timetable: Option<Timetable>) -> Self {
        let cities = self.problem.city_count();
        Self { clock: timetable.map(|timetable| Clock::new(timetable, cities)), ..self }
    }

    /// Builds the initial population by expanding `coarse_tours`.
    #[doc(hidden)]
    #[must_use]
    pub fn coarse_tours(self, coarse_tours: Option<CoarseTours>) -> Self {
        Self { coarse_tours, ..self }
    }

    /// Takes the initial population from a cache, which must have been filled for the same problem
    /// and the same candidates.
    #[doc(hidden)]
    #[must_use]
    pub fn initial_tour_cache(self, initial_tour_cache: Option<InitialTourCache>) -> Self {
        Self { initial_tour_cache, ..self }
    }

    /// Returns the members' tours as they were when the generation began.
    #[doc(hidden)]
    pub fn tours(&self) -> Vec<Tour> {
        self.links.iter().map(|links| tour_of(links, self.problem.city_count())).collect()
    }

    /// Returns the links of the best tour so far.
    fn best_links(&self) -> Links {
        match self.best() {
            Best::Member { index, .. } => self.newest_links(index),
            Best::Initial(_) | Best::NoneYet => Links::new(self.best_tour().cities()),
        }
    }

    /// Returns a member's links, including the changes that it has made in this generation.
    fn newest_links(&self, member: usize) -> Links {
        let mut links = self.links[member].clone();
        links.apply(&self.members[member].change);
        links
    }

    /// Runs one generation, or finishes the one that an earlier step left incomplete.
    fn next_generation(&mut self, interrupt: &Interrupt) -> Result<(), Interrupted> {
        // Pair the members at random. If their number is odd, one of them does not mate.
        let number = self.generation + 1;
        let mut shuffled: Vec<usize> = (0..self.members.len()).collect();
        Random::stream(self.seed, number, PAIRING_STREAM).shuffle(&mut shuffled);

        // Mate each pair. Both parents take edges from each other.
        self.mate(shuffled.as_chunks().0, self.schedule.stage(), number, interrupt)?;

        // Replace the parents by the accepted children.
        let best_costs = self.best_costs();
        self.commit_changes();
        self.generation = number;

        // Lower the price, move to the next stage, or end the run.
        let has_improved = self.best_costs() != best_costs;
        let has_converged = self.costs.iter().all(|&cost| cost == self.costs[0]);
        let pace = match &mut self.clock {
            Some(clock) => self.workers.leaders_pace(clock.pace()),
            None => Pace::Untimed,
        };
        self.schedule.advance(has_improved, has_converged, pace);
        if let Some(initial) = self.initial.take_if(|_| self.schedule.make_room_for_initial(pace)) {
            self.admit(&[initial.tour]);
        }
        if pace == Pace::Over {
            self.final_merge(interrupt);
        }
        Ok(())
    }

    /// Combines the members' improvements in one tour, for a run that must end early.
    ///
    /// It works like a knockout tournament: the members of each pair take every improvement from
    /// each other, and the shorter one goes on to the next round.
    fn final_merge(&mut self, interrupt: &Interrupt) {
        let mut interrupt = interrupt.clone();
        interrupt.set_pause(None);
        let stage = Stage { cycle_set: CycleSet::Single, price: 0.0 };
        let mut left: Vec<usize> = (0..self.members.len()).collect();
        while left.len() > 1 && !self.workers.any(interrupt.is_due()) {
            let (pairs, odd) = left.as_chunks();
            let _ = self.mate(pairs, stage, FINAL_MERGE_STREAM, &interrupt);
            self.commit_changes();
            let shorter = |&[a, b]: &[usize; 2]| if self.costs[b] < self.costs[a] { b } else { a };
            left = odd.iter().copied().chain(pairs.iter().map(shorter)).collect();
        }
    }

    /// Mates those `pairs` that have not mated yet, using the random streams of generation
    /// `number`.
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
                let mut take = |number: usize| std::mem::take(&mut members[number]);
                is_new.then(|| Pair { numbers, members: numbers.map(&mut take) })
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
        self.entropy.extend_to(self.members.len());
    }

    /// Applies every member's change to the links, costs and edge counts that the others read.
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

    /// Returns the lowest cost without the caller's initial tour, and the lowest cost with it. Both
    /// are tracked because members that catch up with the initial tour are making progress, even
    /// while that tour is still the best.
    fn best_costs(&self) -> (Option<Cost>, Option<Cost>) {
        let without_initial = self.costs.iter().take(self.population).copied().min();
        (without_initial, self.costs.iter().copied().min())
    }

    /// Finds the shortest tour, including the changes of an unfinished generation. In a tie, the
    /// member with the lowest index wins.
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

/// Returns the tour with these `links`. It always starts at city 0 and runs in the same direction.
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
