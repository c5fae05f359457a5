//! Which round comes next, and how large it is.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use tsp_heuristics::Purpose;
use tsp_instance::{Problem, Timetable};
use tsp_localsearch::LocalSearch;

use super::kind::{Kind, has_many_ties};
use super::round::{Batch, Round};
use super::thinning::Thinned;
use super::tuning::{
    self, FIRST_TOURS_FOR_DIRECTED, GUESS_MARGIN, Grain, LARGEST_SHORT_SEARCH, LARGEST_SMALL,
    LONGEST_DESCENT, MEMBERS_FOR_FIRST_TOUR, MOST_IN_MEMORY, MOST_IN_WHOLE, OUTLINE_POPULATION,
    PILOT_RATIO, POPULATIONS, ROUND_SHARE, SET_UP_SHARE, SMALL_BEAM_DIVISOR,
};

const OUTLINE: Round = Round::Outline { population: OUTLINE_POPULATION };

/// How much `auto` may do.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Budget {
    /// An effort that depends on the instance alone.
    Standard,
    /// Until something else stops it, most likely a target: small rounds first.
    Open,
    /// All the time until `deadline`. Only this plan reads the clock.
    Until {
        deadline: Instant,
        /// What the neighbours and the first tour took.
        preparation: Duration,
    },
}

/// What the rounds so far have shown.
#[derive(Debug, Clone, Copy)]
pub(super) struct Past {
    pub last: Round,
    /// The time that the descent took.
    pub descent: Duration,
    /// Whether the best tour is so near the bound that beam search suits the instance.
    pub is_tight: bool,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Plan {
    cities: usize,
    is_small: bool,
    can_thin: bool,
    /// Whether one population of limited size is better than larger ones in regions.
    stays_whole: bool,
    /// On such a path, the descent of Lin-Kernighan takes over twice as long as on a round trip.
    is_vast_path: bool,
    kind: Kind,
    budget: Budget,
    /// The threads of all processes.
    workers: usize,
}

impl Plan {
    pub fn new(problem: &Problem, kind: Kind, budget: Budget, workers: usize) -> Self {
        let instance = problem.instance();
        let can_thin = kind == Kind::Clustered && Thinned::suits(instance, tuning::FEWEST_TO_THIN);
        let is_small = instance.free_edge_count() <= LARGEST_SMALL;
        let is_timed = matches!(budget, Budget::Until { .. });
        let cities = instance.city_count();
        let is_vast = cities > tuning::LARGEST_WITH_LARGE_REGIONS;
        let stays_whole = is_timed && kind == Kind::Even && !is_vast && !has_many_ties(problem);
        let is_vast_path = is_vast && instance.free_city().is_some();
        Self { cities, is_small, can_thin, stays_whole, is_vast_path, kind, budget, workers }
    }

    pub fn workers(&self) -> usize {
        self.workers
    }

    /// Lin-Kernighan gives the shorter tour, which matters if it may be the last and has time to end.
    pub fn descent(&self) -> LocalSearch {
        let may_be_last = match self.budget {
            Budget::Standard => false,
            Budget::Until { .. } if self.is_vast_path => false,
            Budget::Open => self.kind.has_points() && self.cities > tuning::LARGEST_FOR_OPTIMUM,
            Budget::Until { deadline, preparation } => {
                let left = deadline.saturating_duration_since(Instant::now());
                let suits_lk = self.grain().preparations_for_lk;
                !self.kind.has_points() || suits_lk.contains(&left.div_duration_f64(preparation))
            }
        };
        // With few neighbours, 3-opt leaves too many of the greedy tour's long edges.
        let has_few_neighbors = self.cities > tuning::LARGEST_WITH_ALL_NEIGHBORS;
        if may_be_last || has_few_neighbors { self.kicks() } else { LocalSearch::ThreeOpt }
    }

    /// From a long edge, every chain of Lin-Kernighan's runs to its full depth, and that is slow.
    pub fn kicks(&self) -> LocalSearch {
        if self.kind == Kind::Clustered { LocalSearch::ThreeOpt } else { LocalSearch::Lk }
    }

    /// How much of an ascent a region's `population` is worth.
    pub fn purpose(&self, population: usize) -> Purpose {
        let is_short = self.kind == Kind::Even && self.likely(population) <= LARGEST_SHORT_SEARCH;
        if is_short { Purpose::ShortSearch } else { Purpose::Search }
    }

    pub fn seam_reach(&self, population: usize) -> usize {
        tuning::seam_reach(self.likely(population))
    }

    /// Against the clock, a round's `population` is only a limit.
    fn likely(&self, population: usize) -> usize {
        if self.is_timed() { population / GUESS_MARGIN } else { population }
    }

    /// The time that a round has, from now.
    pub fn timetable(&self) -> Option<Timetable> {
        let Budget::Until { deadline, .. } = self.budget else { return None };
        Some(Timetable::until(deadline).share_of_rest(ROUND_SHARE))
    }

    /// When to give up a round's set-up for kicks, since too little time would be left for the round.
    pub fn set_up_deadline(&self) -> Option<Instant> {
        Some(Instant::now() + self.timetable()?.time_until(SET_UP_SHARE))
    }

    /// The next round. `standard` is the standard effort's.
    pub fn after(&self, past: Past, standard: Option<Round>) -> Option<Round> {
        match self.budget {
            Budget::Standard => standard,
            Budget::Open => Some(self.next_larger(past.last)),
            Budget::Until { deadline, preparation } => {
                let left = deadline.saturating_duration_since(Instant::now());
                let descent = past.descent.min(preparation * LONGEST_DESCENT);
                let first_tours = left.div_duration_f64(preparation + descent);
                Some(self.next_in_time(past, first_tours))
            }
        }
    }

    /// The next of rounds that grow without end.
    fn next_larger(&self, last: Round) -> Round {
        let growth = tuning::growth(self.cities);
        let population = match last {
            Round::Descent if self.kind == Kind::Matrix => return Round::Beam { effort: 0 },
            Round::Descent if self.needs_outline(growth.first) => return OUTLINE,
            Round::Outline { .. } => return self.round_of(growth.first),
            Round::Beam { effort: population @ 1.. } | Round::Undirected { population } => {
                return self.round_of(population);
            }
            Round::Evolve { population, .. } => population * growth.percent / 100,
            Round::Descent | Round::Kicks | Round::Beam { .. } => growth.first,
        };
        self.round_before(self.fit(population, 1)).unwrap_or(self.round_of(population))
    }

    /// In a matrix, another kind of search takes turns with the populations.
    fn round_before(&self, population: usize) -> Option<Round> {
        match self.kind {
            Kind::Even | Kind::Clustered => None,
            Kind::Matrix => Some(Round::Beam { effort: population }),
            Kind::NearlySymmetric => Some(Round::Undirected { population }),
        }
    }

    /// The next round, when the time left is that of this many `first_tours` with their descents.
    fn next_in_time(&self, past: Past, first_tours: f64) -> Round {
        // A rough guess, which only sets the size of the regions and a limit. The clock does the rest.
        let members = (first_tours * MEMBERS_FOR_FIRST_TOUR * self.workers as f64) as usize;
        let has_time = first_tours >= tuning::first_tours_for_population(self.kind);
        let first = tuning::growth(self.cities).first;
        let mut regions = self.regions(members);
        if regions > self.workers {
            regions -= regions % self.workers;
        }
        let largest = |wanted: usize| self.fit(GUESS_MARGIN * wanted.max(members), regions);
        let evolve = |wanted: usize| Round::Evolve { population: largest(wanted), regions };
        let has_time_for_pilot = members > PILOT_RATIO * first;
        match (self.kind, past.last) {
            (Kind::Clustered, Round::Descent) if self.can_thin && (regions > 1 || !has_time) => {
                Round::Outline { population: self.fit(members, 1).max(OUTLINE_POPULATION) }
            }
            (_, Round::Descent) if !has_time => Round::Kicks,
            (Kind::Matrix, Round::Descent | Round::Beam { effort: 0 }) => {
                self.next_larger(past.last)
            }
            (Kind::Matrix, _) if past.is_tight => self.next_larger(past.last),
            (Kind::Even | Kind::Clustered, _) if !has_time => Round::Kicks,
            (Kind::NearlySymmetric, Round::Descent | Round::Evolve { .. }) => {
                Round::Undirected { population: largest(first) }
            }
            (Kind::NearlySymmetric, Round::Undirected { population })
                if first_tours < FIRST_TOURS_FOR_DIRECTED =>
            {
                Round::Undirected { population }
            }
            (_, Round::Evolve { population, .. }) => evolve(population),
            _ if has_time_for_pilot => self.round_of(first),
            _ => evolve(first),
        }
    }

    /// Regions keep the large-scale shape that they are given, so that comes first.
    fn needs_outline(&self, population: usize) -> bool {
        self.can_thin && self.regions(population) > 1
    }

    /// The round that comes nearest to having this `population`.
    fn round_of(&self, population: usize) -> Round {
        let regions = self.regions(population);
        Round::Evolve { population: self.fit(population, regions), regions }
    }

    /// The nearest population to `wanted` that is allowed, in each of so many `regions`.
    fn fit(&self, wanted: usize, regions: usize) -> usize {
        let memory = if self.stays_whole { MOST_IN_WHOLE } else { MOST_IN_MEMORY };
        let most = (memory * regions / self.cities).min(*POPULATIONS.end());
        wanted.min(most).max(*POPULATIONS.start())
    }

    /// Against the clock, a batch has the same number of regions for each worker.
    pub fn batch(&self, population: usize) -> Batch {
        let regions = self.grain().batch;
        Batch {
            population,
            regions: if self.is_timed() { regions.next_multiple_of(self.workers) } else { regions },
        }
    }

    fn grain(&self) -> Grain {
        Grain::of(self.kind, self.cities)
    }

    fn is_timed(&self) -> bool {
        matches!(self.budget, Budget::Until { .. })
    }

    /// The rounds of the standard effort, after the descent.
    pub fn standard_rounds(&self) -> VecDeque<Round> {
        let populations = if self.is_small {
            vec![tuning::small_population(self.cities)]
        } else {
            let fewest = self.grain().fewest_standard_members;
            tuning::standard_populations(self.cities, fewest, self.can_thin)
        };
        let mut rounds = VecDeque::new();
        if self.needs_outline(populations[0]) {
            rounds.push_back(OUTLINE);
        }
        match self.kind {
            Kind::NearlySymmetric => {
                let undirected =
                    populations.iter().map(|&population| Round::Undirected { population });
                rounds.extend(undirected);
                rounds.push_back(self.round_of(populations[populations.len() - 1]));
            }
            Kind::Matrix if self.is_small => {
                let beam = Round::Beam { effort: populations[0] / SMALL_BEAM_DIVISOR };
                rounds.extend([
                    Round::Beam { effort: 0 },
                    beam,
                    self.round_of(populations[0]),
                    beam,
                ]);
            }
            Kind::Matrix => {
                rounds.push_back(Round::Beam { effort: 0 });
                for &effort in &populations {
                    rounds.extend([Round::Beam { effort }, self.round_of(effort)]);
                }
                rounds.push_back(Round::Beam { effort: populations[0] });
            }
            _ => rounds.extend(populations.iter().map(|&population| self.round_of(population))),
        }
        rounds
    }

    /// How many regions a `population` needs: enough to fit in memory, and none too small.
    fn regions(&self, population: usize) -> usize {
        let population = population.min(*POPULATIONS.end());
        if !self.kind.has_points() {
            return 1;
        }
        let Grain { fewest_cities, cities_for_member, .. } = self.grain();
        let wanted = self.cities / fewest_cities.max(cities_for_member * population);
        let needed =
            if self.stays_whole { 1 } else { (self.cities * population).div_ceil(MOST_IN_MEMORY) };
        wanted.max(needed).min(self.cities / fewest_cities).max(1)
    }
}

#[cfg(test)]
mod tests {
    use tsp_instance::{Instance, Pattern};

    use super::*;

    fn plan(cities: usize, kind: Kind, budget: Budget) -> Plan {
        let problem = Problem::new(Pattern::Uniform.generate(5, 0).unwrap());
        let can_thin = kind == Kind::Clustered;
        Plan { cities, is_small: false, can_thin, ..Plan::new(&problem, kind, budget, 2) }
    }

    fn after(last: Round) -> Past {
        Past { last, descent: Duration::ZERO, is_tight: false }
    }

    #[test]
    fn rounds_grow_and_stay_within_memory() {
        for cities in [100, 13_000, 39_999, 100_000, 1_000_000, 10_000_000] {
            let (mut round, mut last) = (Round::Descent, 0);
            for _ in 0..30 {
                round = plan(cities, Kind::Even, Budget::Open).after(after(round), None).unwrap();
                let Round::Evolve { population, regions } = round else { panic!("{round:?}") };
                assert!(population >= last && population * cities / regions <= MOST_IN_MEMORY);
                last = population;
            }
            assert!(last >= 150, "{cities}");
        }
    }

    #[test]
    fn under_a_long_limit_only_points_with_many_ties_are_cut_into_regions() {
        let timed = Budget::Until { deadline: Instant::now(), preparation: Duration::ZERO };
        let round_on = |instance: Instance| {
            let plan = Plan::new(&Problem::new(instance), Kind::Even, timed, 2);
            let pilot = Round::Evolve { population: 20, regions: 5 };
            Plan { cities: 100_000, ..plan }.next_in_time(after(pilot), 300.0)
        };
        let [uniform, lattice] =
            [Pattern::Uniform, Pattern::Lattice].map(|it| it.generate(400, 0).unwrap());
        assert_eq!(round_on(uniform), Round::Evolve { population: 600, regions: 1 });
        assert!(matches!(round_on(lattice.with_free_city()), Round::Evolve { regions: 4, .. }));
        assert!(matches!(round_on(lattice), Round::Evolve { regions: 4, .. }));
    }

    #[test]
    fn in_a_matrix_beam_search_and_populations_take_turns() {
        let plan = plan(1000, Kind::Matrix, Budget::Open);
        let next = |&round: &Round| plan.after(after(round), None);
        let rounds: Vec<_> = std::iter::successors(next(&Round::Descent), next).take(5).collect();
        let beam = |effort| Round::Beam { effort };
        let evolve = |population| Round::Evolve { population, regions: 1 };
        assert_eq!(rounds, [beam(0), beam(55), evolve(55), beam(71), evolve(71)]);
    }

    #[test]
    fn the_time_left_decides_between_kicks_one_round_and_a_pilot() {
        let plan = plan(8000, Kind::Even, Budget::Open);
        let first = |first_tours| plan.next_in_time(after(Round::Descent), first_tours);
        let evolve = |population| Round::Evolve { population, regions: 1 };
        assert_eq!([2.0, 30.0, 3000.0].map(first), [Round::Kicks, evolve(480), evolve(55)]);
    }

    #[test]
    fn clusters_get_their_shape_before_they_are_cut_into_regions() {
        let standard = plan(100_000, Kind::Clustered, Budget::Standard);
        let rounds = standard.standard_rounds();
        assert!(matches!(Vec::from(rounds)[..], [OUTLINE, Round::Evolve { regions: 5, .. }]));
        assert_eq!(standard.next_larger(Round::Descent), OUTLINE);
        assert!(matches!(standard.next_in_time(after(Round::Descent), 9.0), Round::Outline { .. }));
    }
}
