//! Which round comes next, and how large it is.
//!
//! The profile picks the lists of stages. The *opening* runs once, and the *pass* is repeated. The budget
//! sizes each pass and says when to stop. If a time limit is too short for a pass, the *fallback* runs.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use tsp_heuristics::Purpose;
use tsp_instance::Timetable;

use super::params::Params;
use super::profile::{Kind, Profile};
use super::round::{Round, Size, Stage};

/// How much `auto` may do.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Budget {
    /// A fixed effort that depends only on the instance.
    Standard,
    /// Ever larger passes, until a rule such as a target stops the search.
    Open,
    /// All the time until `deadline`. Only this budget reads the clock.
    Until {
        deadline: Instant,
        /// The time that the neighbour lists and the greedy tour took.
        preparation: Duration,
    },
}

/// What the rounds so far have shown.
#[derive(Debug, Clone, Copy)]
pub(super) struct History {
    pub last: Round,
    pub descent_time: Duration,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Schedule {
    pub params: Params,
    profile: Profile,
    opening: &'static [Stage],
    pass: &'static [Stage],
    fallback: &'static [Stage],
    budget: Budget,
    /// The number of threads in all processes.
    pub workers: usize,
}

impl Schedule {
    pub fn new(profile: Profile, budget: Budget, workers: usize) -> Self {
        use Stage::{Beam, BeamDescent, Coarse, Descent, Evolve, Kicks, MeanCosts};
        let params = Params::of(&profile);
        // Neither regions nor kicks can change the order of the clusters, so it is settled before them.
        let coarsens = params.coarsens(&profile);
        let (opening, pass): (&[Stage], &[Stage]) = match profile.kind {
            Kind::Clustered if coarsens => (&[Descent, Coarse], &[Evolve]),
            Kind::Even | Kind::Clustered => (&[Descent], &[Evolve]),
            Kind::Matrix => (&[Descent, BeamDescent], &[Beam, Evolve]),
            Kind::NearlySymmetric => (&[Descent], &[MeanCosts, Evolve]),
        };
        let fallback: &[Stage] =
            if coarsens { &[Descent, Coarse, Kicks] } else { &[Descent, Kicks] };
        Self { params, profile, opening, pass, fallback, budget, workers }
    }

    /// The round after `last`. If that begins a pass, `size_of_pass` sizes it, or returns `None` to stop.
    fn after(&self, last: Round, size_of_pass: impl FnOnce() -> Option<Size>) -> Option<Round> {
        // A search that fell back to kicks may be resumed with more time, and then it needs its opening.
        let last_stage = if last.stage == Stage::Kicks { Stage::Descent } else { last.stage };
        Some(match (next_in(self.opening, last_stage), next_in(self.pass, last_stage)) {
            (Some(stage), _) => self.outside_pass(stage),
            (_, Some(stage)) => Round { stage, size: last.size },
            (None, None) => Round { stage: self.pass[0], size: size_of_pass()? },
        })
    }

    fn outside_pass(&self, stage: Stage) -> Round {
        let population = if stage == Stage::Coarse { self.params.coarse_population } else { 0 };
        Round { stage, size: Size::whole(population) }
    }

    /// The rounds of the standard budget, after the descent.
    pub fn standard_rounds(&self) -> VecDeque<Round> {
        let Params { standard_members, standard_percents, .. } = self.params;
        let mut sizes = standard_percents.iter().map(|it| self.size(standard_members * it / 100));
        let descent = Round::without_population(Stage::Descent);
        std::iter::successors(Some(descent), |&last| self.after(last, || sizes.next()))
            .skip(1)
            .collect()
    }

    /// The next round. `standard` is the next of the standard rounds, which a checkpoint stores.
    pub fn next(&self, history: History, standard: Option<Round>) -> Option<Round> {
        match self.budget {
            Budget::Standard => standard,
            Budget::Open => self.after(history.last, || Some(self.grown(history.last))),
            Budget::Until { deadline, preparation } => {
                let descent = history.descent_time.min(preparation * self.params.max_descent_ratio);
                let remaining = deadline.saturating_duration_since(Instant::now());
                self.next_in_time(history, remaining.div_duration_f64(preparation + descent))
            }
        }
    }

    /// The next round under a time limit. `start_ups` is the remaining time divided by the start-up time.
    fn next_in_time(&self, history: History, start_ups: f64) -> Option<Round> {
        let params = &self.params;
        if start_ups < params.min_start_ups {
            return Some(
                self.outside_pass(
                    next_in(self.fallback, history.last.stage).unwrap_or(Stage::Kicks),
                ),
            );
        }
        let members = (start_ups * params.members_per_start_up * self.workers as f64) as usize;
        let is_first_pass = !self.pass.contains(&history.last.stage);
        let has_time_for_pilot = members > params.pilot_ratio * params.first_population;
        if is_first_pass && has_time_for_pilot {
            return self.after(history.last, || Some(self.grown(history.last)));
        }
        let mut regions = self.regions(members);
        if regions > self.workers {
            regions -= regions % self.workers;
        }
        let expected = members.max(history.last.size.population).max(params.first_population);
        let population = self.allowed(params.estimate_margin * expected, regions);
        self.after(history.last, || Some(Size { population, regions }))
    }

    /// The size of the next pass, when passes grow without end.
    fn grown(&self, last: Round) -> Size {
        if self.pass.contains(&last.stage) {
            self.size(last.size.population * self.params.growth_percent / 100)
        } else {
            self.size(self.params.first_population)
        }
    }

    /// The size that comes nearest to having this `population`.
    fn size(&self, population: usize) -> Size {
        let regions = self.regions(population);
        Size { population: self.allowed(population, regions), regions }
    }

    /// The population that is nearest to `wanted` and fits in memory, for each of so many `regions`.
    fn allowed(&self, wanted: usize, regions: usize) -> usize {
        let Params { min_population, max_population, .. } = self.params;
        wanted
            .min(self.max_work() * regions / self.profile.cities)
            .clamp(min_population, max_population)
    }

    /// The number of regions for a `population`: enough to fit in memory, and none too small.
    fn regions(&self, population: usize) -> usize {
        if !self.profile.has_points() {
            return 1;
        }
        let (params, cities) = (&self.params, self.profile.cities);
        let population = population.min(params.max_population);
        let wanted = cities / (params.region_cities_per_member * population).max(1);
        let needed = (cities * population).div_ceil(self.max_work());
        wanted.max(needed).min(cities / params.min_region_cities).max(1)
    }

    /// The population of each region, and the number of regions in a batch. Under a time limit, every
    /// worker gets the same number of them.
    pub fn batch(&self, population: usize) -> Size {
        let multiple = if self.is_timed() { self.workers } else { 1 };
        Size { population, regions: self.params.regions_per_batch.next_multiple_of(multiple) }
    }

    /// How thorough an ascent a region's `population` is worth.
    pub fn purpose(&self, population: usize) -> Purpose {
        let is_brief = self.expected(population) <= self.params.max_population_for_brief_ascent;
        if is_brief { Purpose::ShortSearch } else { Purpose::Search }
    }

    pub fn seam_reach(&self, population: usize) -> usize {
        self.expected(population).isqrt().min(self.params.max_seam_reach)
    }

    /// Under a time limit, a round's `population` is only a maximum.
    fn expected(&self, population: usize) -> usize {
        if self.is_timed() { population / self.params.estimate_margin } else { population }
    }

    /// The time that a round has from now, if there is a time limit.
    pub fn timetable(&self) -> Option<Timetable> {
        let Budget::Until { deadline, .. } = self.budget else { return None };
        Some(Timetable::until(deadline).share_of_rest(self.params.round_share))
    }

    fn max_work(&self) -> usize {
        if self.is_timed() { self.params.max_timed_work } else { self.params.max_work }
    }

    fn is_timed(&self) -> bool {
        matches!(self.budget, Budget::Until { .. })
    }
}

fn next_in(stages: &[Stage], last: Stage) -> Option<Stage> {
    stages.iter().copied().skip_while(|&stage| stage != last).nth(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    const KINDS: [Kind; 4] = [Kind::Even, Kind::Clustered, Kind::Matrix, Kind::NearlySymmetric];

    fn schedule(cities: usize, kind: Kind, budget: Budget) -> Schedule {
        let profile = Profile {
            kind,
            cities,
            is_small: false,
            has_many_ties: false,
            can_coarsen: kind == Kind::Clustered,
        };
        Schedule::new(profile, budget, 2)
    }

    fn after(last: Round) -> History {
        History { last, descent_time: Duration::ZERO }
    }

    fn rounds(next: impl Fn(Round) -> Option<Round>, count: usize) -> Vec<Round> {
        let descent = Round::without_population(Stage::Descent);
        std::iter::successors(next(descent), |&last| next(last)).take(count).collect()
    }

    fn stages(rounds: &[Round]) -> Vec<Stage> {
        rounds.iter().map(|round| round.stage).collect()
    }

    #[test]
    fn rounds_grow_and_stay_within_memory() {
        for cities in [100, 13_000, 39_999, 100_000, 1_000_000, 10_000_000] {
            let schedule = schedule(cities, Kind::Even, Budget::Open);
            let rounds = rounds(|last| schedule.next(after(last), None), 30);
            assert!(rounds.is_sorted_by_key(|round| round.size.population), "{rounds:?}");
            assert!(rounds[29].size.population > 5 * rounds[0].size.population, "{cities}");
            for Round { size, .. } in rounds {
                assert!(size.population * cities / size.regions <= schedule.params.max_work);
            }
        }
    }

    #[test]
    fn every_budget_runs_the_same_stages_in_the_same_order() {
        for (kind, cities) in KINDS.into_iter().zip([5000, 100_000, 1000, 1000]) {
            let schedule = schedule(cities, kind, Budget::Open);
            let standard = Vec::from(schedule.standard_rounds());
            let open = rounds(|last| schedule.next(after(last), None), standard.len());
            let timed = rounds(|last| schedule.next_in_time(after(last), 100.0), standard.len());
            assert_eq!(standard.last().unwrap().stage, Stage::Evolve);
            assert_eq!([stages(&open), stages(&timed)], [stages(&standard), stages(&standard)]);
        }
    }

    #[test]
    fn in_a_matrix_beam_search_and_populations_take_turns() {
        use Stage::{Beam, BeamDescent, Evolve};
        let schedule = schedule(1000, Kind::Matrix, Budget::Open);
        let rounds = rounds(|last| schedule.next(after(last), None), 5);
        assert_eq!(stages(&rounds), [BeamDescent, Beam, Evolve, Beam, Evolve]);
        assert_eq!(rounds[1].size, rounds[2].size);
    }

    #[test]
    fn the_remaining_time_decides_between_kicks_one_round_and_a_pilot() {
        let schedule = schedule(8000, Kind::Even, Budget::Open);
        let descent = after(Round::without_population(Stage::Descent));
        let [short, medium, long] = [0.5, 2.0 * schedule.params.min_start_ups, 1e5]
            .map(|it| schedule.next_in_time(descent, it).unwrap());
        assert_eq!(stages(&[short, medium, long]), [Stage::Kicks, Stage::Evolve, Stage::Evolve]);
        let after_pilot = schedule.next_in_time(after(long), 1e5).unwrap();
        assert!(long.size.population < medium.size.population);
        assert!(medium.size.population < after_pilot.size.population);
    }

    #[test]
    fn clusters_get_their_shape_before_regions_and_kicks_and_after_a_resumed_fallback() {
        let schedule = schedule(100_000, Kind::Clustered, Budget::Open);
        let short = rounds(|last| schedule.next_in_time(after(last), 0.5), 2);
        let open = rounds(|last| schedule.next(after(last), None), 2);
        assert!(open[0].stage == Stage::Coarse && open[1].size.regions > 1);
        assert_eq!(stages(&short), [Stage::Coarse, Stage::Kicks]);
        assert_eq!(schedule.next(after(short[1]), None).unwrap().stage, Stage::Coarse);
    }
}
