//! Every tuned number of `auto`, with where it came from.
//!
//! *Work* is a population times its cities: a round's time and memory are close to proportional to
//! it. A *judgement* is a number with no recorded measurement behind it, though `auto` as a whole was
//! tuned on the instances that `docs/performance.md` names.
//!
//! Checkpoints store what these numbers decided, so any of them may be retuned.

use std::ops::{Range, RangeInclusive};
use std::time::Duration;

use tsp_instance::CandidateRule;

use super::kind::Kind;

// The size of a round.

/// The most work that is in memory for one population. At 8 bytes each, it is about 100 MB.
pub const MOST_IN_MEMORY: usize = 12_000_000;
/// Under a time limit, even points with few ties are not cut up for memory's sake, and get this much: 720 MB with
/// their first tours. In 120 s on two threads, E100k.0 ended 0.005% above its record as a whole, 0.010% in two regions and
/// 0.015% in four. Two chip layouts, full of ties, did better in regions.
pub const MOST_IN_WHOLE: usize = 60_000_000;
/// Points have many ties if the two nearest neighbours of one in this many are equally far. A judgement.
pub const CITIES_FOR_TIE: usize = 4;
/// Both ends are judgements, and the clock may stop short of the lower.
pub const POPULATIONS: RangeInclusive<usize> = 6..=1500;

/// With no limit given: this many members in all, as long as that is no more than this much work.
/// They are judgements of how long a user will wait.
const STANDARD_MEMBERS: usize = 400;
const STANDARD_WORK: usize = 6_000_000;
/// With no more edges to choose than this, one round is enough.
pub const LARGEST_SMALL: usize = 250;

/// On 1,000 uniform instances of 100 cities, 14 tours were longer with half as many members, and 6 with three quarters.
pub fn small_population(cities: usize) -> usize {
    (90 + cities.min(2 * LARGEST_SMALL) / 2).min(10 + cities * 3 / 2)
}

/// The populations of the standard effort's rounds. Enough members make three rounds, of 20%, 30% and
/// 50%. That split is a judgement. An instance that `is_thinned` pays for its outlines with members.
pub fn standard_populations(cities: usize, fewest: usize, is_thinned: bool) -> Vec<usize> {
    let mut members = (STANDARD_WORK / cities).clamp(fewest, STANDARD_MEMBERS);
    let has_three_rounds = members >= STANDARD_MEMBERS / 2;
    if is_thinned {
        members = members * THINNED_PERCENT / 100;
    }
    if has_three_rounds { vec![members / 5, members * 3 / 10, members / 2] } else { vec![members] }
}

/// A region's population up to this size has a brief ascent, which otherwise would take a quarter of its time.
pub const LARGEST_SHORT_SEARCH: usize = 60;
/// So many rounds in a row share their first tours, which saves each later one a third of its time.
pub const ROUNDS_FOR_STOCK: u64 = 8;
/// Up to here, a target is likely to be the optimum.
pub const LARGEST_FOR_OPTIMUM: usize = 8000;

/// The populations of the rounds when there is time for many.
pub struct Growth {
    pub first: usize,
    /// Each population, as a percentage of the one before.
    pub percent: usize,
}

/// On a small instance, a target is likely to be the optimum, which many middling rounds reach
/// soonest. On a large one, it is likely to be some way above, which one large enough round does.
/// The numbers are judgements.
pub fn growth(cities: usize) -> Growth {
    if cities <= LARGEST_FOR_OPTIMUM {
        return Growth { first: 55, percent: 130 };
    }
    Growth { first: if cities <= LARGEST_WITH_LARGE_REGIONS { 20 } else { 12 }, percent: 200 }
}

// Sharing out a time limit. A *first tour* is the time that the neighbours, the greedy tour and its
// descent have taken. The shares are judgements.

/// A round's timetable is this share of the time left. The rest is for its last step to end in.
pub const ROUND_SHARE: f64 = 0.98;
/// A round's set-up gives way to kicks after this share of that.
pub const SET_UP_SHARE: f64 = 0.75;
/// The most that an ascent, the outlines, and a population on mean costs take of the time that is left.
pub const ASCENT_SHARE: f64 = 0.35;
pub const OUTLINE_SHARE: f64 = 0.15;
pub const UNDIRECTED_SHARE: f64 = 0.6;

/// The least time for a population, in first tours. With less, kicks gave the shorter tour on some of 16
/// instances of all kinds, at limits from 0.01 to 2 s. On a million points they were 0.2% ahead at 2.9, and on four
/// million level at 4.5.
pub fn first_tours_for_population(kind: Kind) -> f64 {
    match kind {
        Kind::Even | Kind::NearlySymmetric => 4.5,
        Kind::Matrix => 6.0,
        Kind::Clustered => 8.0,
    }
}

/// A descent counts as no more than this many times the rest, since a resumed one may have been timed on
/// another machine. A judgement.
pub const LONGEST_DESCENT: u32 = 4;
/// The least time for a population of doubled cities after one on mean costs. A judgement.
pub const FIRST_TOURS_FOR_DIRECTED: f64 = 30.0;
/// The members that one thread evolves in the time of a first tour: about 3 on 10,000 uniform points,
/// and fewer on more.
pub const MEMBERS_FOR_FIRST_TOUR: f64 = 2.0;
/// The clock may make a population this many times as large as that guess. A judgement.
pub const GUESS_MARGIN: usize = 4;
/// If there is time for this many times a small population, that goes first, so that an interrupt
/// finds a good tour. A judgement.
pub const PILOT_RATIO: usize = 10;

// Clusters, tuned on C31k.0 and C100k.0.

/// With fewer cities, outlines gained nothing.
pub const FEWEST_TO_THIN: usize = 2000;
/// A thinned instance is thinned again down to this. With 2,000, one run in three on a map with far
/// outliers took them in an order that was 1.2% longer.
pub const FEWEST_TO_THIN_AGAIN: usize = 200;
/// Of 3, 4, 6 and 10, this gave the shortest tours in the same time.
pub const CITIES_IN_GROUP: usize = 4;
/// A thinned instance has one population, so it is no larger than a region may be.
pub const MOST_GROUPS: usize = 30_000;
/// Outlines are taken after this many generations, when they are good and still differ. A judgement.
pub const OUTLINE_GENERATIONS: u64 = 14;
/// The population that settles the shape before regions, unless a time limit allows more. A judgement.
pub const OUTLINE_POPULATION: usize = 32;
/// The share of the standard members that leaves time for the outlines.
const THINNED_PERCENT: usize = 72;

// Matrices, tuned on the seven kinds that `docs/performance.md` names.

/// Costs are nearly symmetric if the two ways of the short edges differ by this share of their sum, less
/// the base cost. With distances times a factor within 2%, a population on mean costs is 0.2% ahead of one
/// on doubled cities. Within 10%, which is near this share, it is 0.15% behind but four times as quick.
pub const MOST_ASYMMETRY: f64 = 0.06;
/// A tour is *tight* within this many typical steps of the bound, for each city. Random costs, bits and
/// strings are so after a narrow beam's descent, features and flow shops after a population, and cranes never.
pub const TIGHT_GAP: f64 = 0.003;
/// A small instance's gap is shared among this many cities, since it shrinks less than they do. A judgement.
pub const FEWEST_FOR_GAP: usize = 300;
/// A small matrix's beam search has one in this many of its population's time. A judgement.
pub const SMALL_BEAM_DIVISOR: usize = 8;
/// The widths of the first descent and of the kicks. Of 15 to 300, the second reached the optimum soonest.
pub const NARROW_BEAM: usize = 6;
pub const WIDE_BEAM: usize = 50;
/// Beam search makes this many paths in about the time that a population takes for one unit of work.
pub const PATHS_FOR_WORK: u64 = 30;

// Regions. A number with no measurement is a judgement.

/// More evenly spread cities than this are cut into small regions.
pub const LARGEST_WITH_LARGE_REGIONS: usize = 200_000;

/// The numbers that go with the size of an instance's regions.
#[derive(Debug, Clone)]
pub struct Grain {
    /// The fewest cities in a region.
    pub fewest_cities: usize,
    /// The same for each member, so that the borders do not become the limit of a large population.
    pub cities_for_member: usize,
    /// The regions in a batch. It is fixed, so that the threads do not decide the result.
    pub batch: usize,
    pub fewest_standard_members: usize,
    /// The time in which the descent is Lin-Kernighan's, in units of the neighbours and the greedy tour.
    /// With less it would not end, and with more a population is sure to follow.
    pub preparations_for_lk: Range<f64>,
}

impl Grain {
    pub fn of(kind: Kind, cities: usize) -> Self {
        if kind == Kind::Even && cities > LARGEST_WITH_LARGE_REGIONS {
            // On 300,000 uniform points, 24 members took 19 s in regions of 4,000 and 32 s in the large
            // ones, for a tour that was 0.05% longer. So these have more members.
            return Self {
                fewest_cities: 3000,
                cities_for_member: 120,
                batch: 512,
                fewest_standard_members: 32,
                preparations_for_lk: 1.5..12.0,
            };
        }
        // Small regions freeze too much of the tour's large-scale shape: in 7 s, pla85900 ended 0.21%
        // above the optimum with these, and 0.56% with 4,000 cities in each.
        Self {
            fewest_cities: 20_000,
            cities_for_member: 400,
            batch: 16,
            fewest_standard_members: 24,
            preparations_for_lk: 1.5..50.0,
        }
    }
}

/// Above this, the neighbours would take most of the memory: 1.2 GB for ten million cities.
pub const LARGEST_WITH_ALL_NEIGHBORS: usize = 4_000_000;

/// The neighbours that so many `cities` begin with. Regions find their own.
pub fn candidate_rule(cities: usize) -> CandidateRule {
    let is_narrow = cities > LARGEST_WITH_ALL_NEIGHBORS;
    // With 5, the tour of ten million after 300 s was 0.2% longer.
    if is_narrow { CandidateRule::Quadrant(8) } else { CandidateRule::default() }
}

/// How many candidate edges a seam reaches beyond the cities that have one into another region. On
/// E100k.0 in twelve regions, with 40 members, 3 ended 0.175% above the best known and 8 at 0.127%.
pub fn seam_reach(population: usize) -> usize {
    population.isqrt().min(16)
}

/// Seams with no more cities than this are left out.
pub const FEWEST_IN_SEAMS: usize = 100;

/// A batch pauses for a new preview this often, which is enough for a progress bar.
pub const PREVIEW_INTERVAL: Duration = Duration::from_secs(1);
/// A preview is made on one thread, so the work until the next is at least this many times as long:
/// they take 1% of the time at most.
pub const WORK_FOR_EACH_PREVIEW: u32 = 100;
/// A region that works past the pause looks this often whether it still should. It is several matings.
pub const OVERTIME: Duration = Duration::from_millis(50);
