//! The parameters of `auto`, and how the profile of an instance sets them.
//!
//! *Work* is the size of a population times its number of cities. The time and memory of a round are
//! nearly proportional to it. A value whose comment gives no measurement has not been tuned by itself.
//! Checkpoints store what the parameters decided, so any of them may change between releases.

use tsp_instance::CandidateRule;
use tsp_localsearch::LocalSearch;

use super::profile::{Kind, Profile};

/// Above this size, a target is usually some way above the optimum, so populations start small and double.
const MAX_MEDIUM_CITIES: usize = 8000;
/// Above this, evenly spread points are cut into many small regions.
const MAX_LARGE_CITIES: usize = 200_000;
/// Above this, the usual neighbour lists would take most of the memory: 1.2 GB for ten million cities.
const MAX_HUGE_CITIES: usize = 4_000_000;

#[derive(Debug, Clone, Copy)]
pub(super) struct Params {
    // Local search.
    pub descent: LocalSearch,
    pub kicks: LocalSearch,

    // The size of a population.
    pub min_population: usize,
    pub max_population: usize,
    /// The most work in one population. Each unit takes 8 bytes, and 4 more for the initial tours.
    pub max_work: usize,
    /// The same under a time limit, where one large population may take all the time.
    pub max_timed_work: usize,
    /// When populations grow, the first has this size, and each is `growth_percent` of the one before.
    pub first_population: usize,
    pub growth_percent: usize,
    /// With no limit given, the populations have this many members in all, and get these shares of them.
    pub standard_members: usize,
    pub standard_percents: &'static [usize],
    /// This many rounds in a row share their initial tours, which reaches the optimum about 7% sooner.
    pub rounds_per_cache: u64,

    // Under a time limit. Time is counted in *start-ups*: the time that the neighbour lists, the greedy
    // tour and its descent took together.
    /// With less time than this, kicks give a shorter tour than a population.
    pub min_start_ups: f64,
    /// One thread evolves about this many members in the time of one start-up.
    pub members_per_start_up: f64,
    /// The clock may make a population this many times as large as that estimate.
    pub estimate_margin: usize,
    /// If there is time for this many times the first population, that population runs as a pilot, so
    /// that an early interrupt finds a good tour.
    pub pilot_ratio: usize,
    /// A resumed descent may have been timed on a slower machine. So it counts as no more than this many
    /// times the time of the neighbour lists and the greedy tour.
    pub max_descent_ratio: u32,
    /// A round plans for this share of the remaining time, which leaves time for its last step.
    pub round_share: f64,
    /// A round whose set-up takes more than this share of its time gives way to kicks.
    pub set_up_share: f64,
    /// The largest shares of the remaining time for an ascent, a coarse instance and the mean costs.
    pub ascent_share: f64,
    pub coarse_share: f64,
    pub mean_costs_share: f64,

    // Clusters.
    /// Coarsening gained nothing on smaller instances.
    pub min_cities_to_coarsen: usize,
    /// A coarse instance is coarsened again down to this size. With 2,000, one run in three on a map with
    /// far outliers visited them in an order that was 1.2% longer.
    pub min_cities_to_coarsen_again: usize,
    /// Coarse tours are taken after this many generations, when they are good and still differ.
    pub coarse_generations: u64,
    /// The population of the coarse stage.
    pub coarse_population: usize,

    // Matrices.
    /// A tour is *tight* if it is within this many typical edges of the lower bound, for each city.
    /// Beam search helps only then.
    pub tight_gap: f64,
    /// The gap per city is computed as if the instance had at least this many cities.
    pub min_cities_for_gap: usize,
    /// The widths of the beam in its descent and in its kicks. Of 15 to 300, 50 reached the optimum soonest.
    pub narrow_beam: usize,
    pub wide_beam: usize,
    /// Beam search stops after this many fruitless paths for each unit of the population's work.
    pub paths_per_work: u64,

    // Regions.
    /// Small regions freeze too much of the tour's large-scale shape. In 7 s, pla85900 ended 0.21% above
    /// the optimum with 20,000 cities in each, and 0.56% with 4,000.
    pub min_region_cities: usize,
    /// A region has at least this many cities for each member, so that its borders do not limit a large
    /// population.
    pub region_cities_per_member: usize,
    /// The number of regions that are solved against the same tour. It does not depend on the number of
    /// threads, so neither does the result.
    pub regions_per_batch: usize,
    /// A region's population up to this size gets a brief ascent. A full one would take a quarter of its time.
    pub max_population_for_brief_ascent: usize,
    /// A seam reaches the square root of the population, in candidate edges, up to this. On E100k.0 with 40
    /// members, a reach of 3 ended 0.175% above the best known length, and a reach of 8 at 0.127%.
    pub max_seam_reach: usize,
}

impl Params {
    /// For a medium instance of evenly spread points.
    const DEFAULT: Self = Self {
        descent: LocalSearch::ThreeOpt,
        kicks: LocalSearch::Lk,

        min_population: 6,
        max_population: 1500,
        max_work: 12_000_000,
        max_timed_work: 12_000_000,
        first_population: 55,
        growth_percent: 130,
        standard_members: 400,
        standard_percents: &[20, 30, 50],
        rounds_per_cache: 8,

        min_start_ups: 4.5,
        members_per_start_up: 2.0,
        estimate_margin: 4,
        pilot_ratio: 10,
        max_descent_ratio: 4,
        round_share: 0.98,
        set_up_share: 0.75,
        ascent_share: 0.35,
        coarse_share: 0.15,
        mean_costs_share: 0.6,

        min_cities_to_coarsen: 2000,
        min_cities_to_coarsen_again: 200,
        coarse_generations: 14,
        coarse_population: 32,

        tight_gap: 0.003,
        min_cities_for_gap: 300,
        narrow_beam: 6,
        wide_beam: 50,
        paths_per_work: 30,

        min_region_cities: 20_000,
        region_cities_per_member: 400,
        regions_per_batch: 16,
        max_population_for_brief_ascent: 60,
        max_seam_reach: 16,
    };

    pub fn of(profile: &Profile) -> Self {
        let mut params = Self::DEFAULT;
        params.adapt_to_size(profile);
        params.adapt_to_kind(profile);
        params
    }

    /// Whether the instance gets a coarse stage.
    pub fn coarsens(&self, profile: &Profile) -> bool {
        profile.can_coarsen && profile.cities >= self.min_cities_to_coarsen
    }

    fn adapt_to_size(&mut self, profile: &Profile) {
        /// The work that is done when no limit is given, which decides how long the user waits.
        const STANDARD_WORK: usize = 6_000_000;
        const MIN_STANDARD_MEMBERS: usize = 24;
        let cities = profile.cities;
        let members = (STANDARD_WORK / cities).clamp(MIN_STANDARD_MEMBERS, self.standard_members);
        if profile.is_small || members < self.standard_members / 2 {
            self.standard_percents = &[100];
        }
        // With half as many members, 14 of 1,000 uniform instances of 100 cities got a longer tour.
        let small_members = (90 + cities.min(500) / 2).min(10 + cities * 3 / 2);
        self.standard_members = if profile.is_small { small_members } else { members };

        if cities > MAX_MEDIUM_CITIES {
            // Many medium rounds reach the optimum soonest, but one large enough round reaches a higher target.
            self.first_population = if cities > MAX_LARGE_CITIES { 12 } else { 20 };
            self.growth_percent = 200;
        }
        if cities > MAX_HUGE_CITIES {
            // With few neighbours, 3-opt leaves too many of the greedy tour's long edges.
            self.descent = LocalSearch::Lk;
        }
    }

    fn adapt_to_kind(&mut self, profile: &Profile) {
        match profile.kind {
            Kind::Even if profile.cities > MAX_LARGE_CITIES => {
                // On 300,000 uniform points, 24 members took 19 s in small regions and 32 s in large ones,
                // for a tour that was 0.05% longer. So small regions get more members.
                self.min_region_cities = 3000;
                self.region_cities_per_member = 120;
                self.regions_per_batch = 512;
                self.standard_members = 32;
            }
            // In 120 s on two threads, E100k.0 ended 0.005% above its record as a whole, and 0.015% in four
            // regions. Two chip layouts, which are full of ties, did better in regions.
            Kind::Even if !profile.has_many_ties => self.max_timed_work = 60_000_000,
            Kind::Even => {}
            Kind::Clustered => {
                // From a long edge, every Lin-Kernighan move runs to its full depth. Its kicks ended 0.4% behind.
                self.descent = LocalSearch::ThreeOpt;
                self.kicks = LocalSearch::ThreeOpt;
                if self.coarsens(profile) {
                    // The coarse tours take the rest of the time.
                    self.standard_members = self.standard_members * 72 / 100;
                }
            }
            // With the usual patience, small matrices took two to three times as long for the same tours.
            Kind::Matrix if profile.is_small => self.paths_per_work = 4,
            // Each pass has two populations.
            Kind::NearlySymmetric if !profile.is_small => self.standard_percents = &[50],
            Kind::Matrix | Kind::NearlySymmetric => {}
        }
    }
}

/// The neighbour lists that `auto` starts with. Regions find their own.
pub(crate) fn candidate_rule(cities: usize) -> CandidateRule {
    // With 5 neighbours, the tour of ten million cities after 300 s was 0.2% longer than with 8.
    if cities > MAX_HUGE_CITIES { CandidateRule::Quadrant(8) } else { CandidateRule::default() }
}
