//! The cheapest way to join a subtour to another.
//!
//! A *join* removes an edge (a, b) of the subtour and an edge (c, d) outside it, and adds (a, c)
//! and (b, d). Its cost is the cost of the added edges minus that of the removed ones.
//!
//! ```text
//! .--- a     c ---.          .--- a-----c ---.
//! |    |     |    |    =>    |               |
//! '--- b     d ---'          '--- b-----d ---'
//! ```
//!
//! As in Nagata and Kobayashi's method, a is a city of the subtour, here called a *member*, and c
//! is one of a's few candidates. Each has two neighbours, so the pair gives four joins. Unlike
//! their method, this one tries a large subtour only along its *border*, which consists of the
//! members that have a near candidate outside the subtour.
//!
//! The constants here are not tuned, except where a measurement is given.

use tsp_core::{Candidates, City, Cost, Distance, Problem};

use super::longer_edges::LongerEdges;
use crate::Links;

/// A subtour of up to this many cities has few possible joins, so all its members are tried.
const MAX_SMALL_SUBTOUR: usize = 12;
/// A member is on the border if any of this many of its first candidates is outside the subtour.
const BORDER_CANDIDATES: usize = 8;
/// A *narrow* search tries only this many candidates of each member, in a small and in a large
/// subtour respectively. It is 10% faster overall, and on 14 instances its tours were equally
/// short.
const NARROW_WIDTH_SMALL: usize = 8;
const NARROW_WIDTH_LARGE: usize = 5;

/// A move that replaces the edges (a, b) inside a subtour and (c, d) outside it by (a, c) and (b,
/// d).
#[derive(Debug, Clone, Copy)]
pub(super) struct Join {
    pub cities: [City; 4],
    pub cost: Cost,
}

/// One subtour, and the memory to search for its cheapest join.
#[derive(Debug, Clone, Default)]
pub(super) struct JoinSearch {
    /// The subtour's cities, which the caller fills in.
    pub members: Vec<City>,
    /// Optional bounds that the caller maintains. With them, the same join is found sooner.
    pub longer_edges: LongerEdges,
    /// Whether the search is narrow: see [`NARROW_WIDTH_SMALL`].
    pub is_narrow: bool,
    /// For each city, whether it is in `members`. All entries are false between searches.
    is_member: Vec<bool>,
    border: Vec<City>,
}

impl JoinSearch {
    /// Finds the cheapest join that connects a member to one of its candidates, if it costs less
    /// than `limit`. If there is no `limit` and no candidate gives a join, all cities are tried.
    pub fn cheapest<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        links: &Links,
        limit: Option<Cost>,
    ) -> Option<Join> {
        let limit = limit.unwrap_or(Cost::MAX);
        self.is_member.resize(problem.city_count(), false);
        self.mark_members(true);
        let mut best = Join { cities: [0; 4], cost: limit };
        if self.longer_edges.are_known() {
            self.try_with_pruning(problem, links, &mut best);
        } else {
            self.try_all(problem, links, &mut best);
        }
        if best.cost == Cost::MAX {
            self.try_everywhere(problem, links, &mut best);
        }
        self.mark_members(false);
        if best.cost < limit { Some(best) } else { None }
    }

    /// Works like a narrow [`Self::cheapest`], when `members` is only a sample of the subtour.
    /// `is_inside` says whether a city is in the whole subtour.
    #[inline(never)]
    pub fn cheapest_of_sample<D: Distance>(
        &mut self,
        problem: &Problem<D>,
        links: &Links,
        limit: Cost,
        is_inside: impl Fn(City) -> bool,
    ) -> Option<Join> {
        self.is_member.resize(problem.city_count(), false);
        self.mark_members(true);
        let mut best = Join { cities: [0; 4], cost: limit };
        if self.find_border::<NARROW_WIDTH_LARGE>(problem.candidates()) {
            for &a in &self.border {
                let inside = edges_at(problem, links, a);
                let longer = inside[0].1.max(inside[1].1);
                for (c, cost) in problem.candidates().of(a).take(NARROW_WIDTH_LARGE) {
                    if is_too_far(cost, longer, &best) {
                        break;
                    }
                    if !self.is_member[c as usize] && !is_inside(c) {
                        try_pair(problem, links, (a, inside), (c, cost), &mut best);
                    }
                }
            }
        }
        self.mark_members(false);
        if best.cost < limit { Some(best) } else { None }
    }

    /// Tries every member of a small subtour, or the border of a large one.
    #[inline(always)]
    fn try_all<D: Distance>(&mut self, problem: &Problem<D>, links: &Links, best: &mut Join) {
        let candidates = problem.candidates();
        let is_large = self.members.len() > MAX_SMALL_SUBTOUR
            && if self.is_narrow {
                self.find_border::<NARROW_WIDTH_LARGE>(candidates)
            } else {
                self.find_border::<BORDER_CANDIDATES>(candidates)
            };
        let width = match (self.is_narrow, is_large) {
            (false, _) => usize::MAX,
            (true, false) => NARROW_WIDTH_SMALL,
            (true, true) => NARROW_WIDTH_LARGE,
        };
        let to_try = if is_large { &self.border } else { &self.members };
        for &a in to_try {
            let inside = edges_at(problem, links, a);
            let longer = inside[0].1.max(inside[1].1);
            for (c, cost) in candidates.of(a).take(width) {
                if is_large && is_too_far(cost, longer, best) {
                    break;
                }
                if !self.is_member[c as usize] {
                    try_pair(problem, links, (a, inside), (c, cost), best);
                }
            }
        }
    }

    /// Finds the same join as [`Self::try_all`], but skips the joins that cannot beat the `best`.
    #[inline(never)]
    fn try_with_pruning<D: Distance>(&self, problem: &Problem<D>, links: &Links, best: &mut Join) {
        let Self { members, longer_edges, is_member, .. } = self;
        let candidates = problem.candidates();
        let is_on_border = |a| is_on_border::<BORDER_CANDIDATES>(candidates, is_member, a);
        let is_large = members.len() > MAX_SMALL_SUBTOUR
            && members.iter().any(|&a| is_on_border(a) == Some(true));
        for &a in members {
            if longer_edges.min_cost_at(a) >= best.cost {
                continue;
            }
            for (c, cost) in candidates.of(a) {
                if is_large && is_too_far(cost, longer_edges.at(a), best) {
                    break;
                }
                if longer_edges.min_cost_with_edge(a, c, cost) >= best.cost || is_member[c as usize]
                {
                    continue;
                }
                if is_large && is_on_border(a) == Some(false) {
                    break;
                }
                try_pair(problem, links, (a, edges_at(problem, links, a)), (c, cost), best);
            }
        }
    }

    #[inline(always)]
    fn mark_members(&mut self, mark: bool) {
        for &city in &self.members {
            self.is_member[city as usize] = mark;
        }
    }

    /// Lists the border. Returns false if it is empty, or a member has too few candidates to tell.
    #[inline]
    fn find_border<const NEAR: usize>(&mut self, candidates: &Candidates) -> bool {
        self.border.resize(self.members.len(), 0);
        let mut count = 0;
        for &city in &self.members {
            let Some(is_on_border) = is_on_border::<NEAR>(candidates, &self.is_member, city) else {
                return false;
            };
            // Every member is written, but only one on the border is counted. This avoids a branch.
            self.border[count] = city;
            count += usize::from(is_on_border);
        }
        self.border.truncate(count);
        count > 0
    }

    /// Handles a subtour whose candidates all lie inside it, such as a whole cluster. One end of
    /// its longest edge that is not fixed is tried against all the cities outside.
    #[cold]
    fn try_everywhere<D: Distance>(&self, problem: &Problem<D>, links: &Links, best: &mut Join) {
        let edges = self.members.iter().flat_map(|&a| links.neighbors(a).map(|b| (a, b)));
        let free = edges.filter(|&(a, b)| !problem.is_fixed(a, b));
        let Some((a, _)) = free.max_by_key(|&(a, b)| (problem.cost(a, b), a)) else { return };
        let inside = edges_at(problem, links, a);
        for c in (0..problem.city_count() as City).filter(|&c| !self.is_member[c as usize]) {
            try_pair(problem, links, (a, inside), (c, problem.cost(a, c)), best);
        }
    }
}

/// Returns whether `city` is on the border, or `None` if it has too few candidates to tell.
#[inline(always)]
fn is_on_border<const NEAR: usize>(
    candidates: &Candidates,
    is_member: &[bool],
    city: City,
) -> Option<bool> {
    let near = candidates.cities(city).first_chunk::<NEAR>()?;
    let is_interior = near.iter().fold(true, |all, &other| all & is_member[other as usize]);
    Some(!is_interior)
}

/// Returns whether a candidate is too far away to be worth trying. A join that beats the `best` has
/// one end at which the added edge exceeds the removed one by less than half the best cost.
#[inline(always)]
fn is_too_far(added: Cost, removed: Cost, best: &Join) -> bool {
    added - removed >= best.cost.max(0) / 2
}

/// Returns the two neighbours of `city`, each with the cost of the edge to it.
#[inline(always)]
fn edges_at<D: Distance>(problem: &Problem<D>, links: &Links, city: City) -> [(City, Cost); 2] {
    let [one, other] = links.neighbors(city);
    [(one, problem.cost(city, one)), (other, problem.cost(city, other))]
}

/// Tries the four joins that add the edge (a, c).
#[inline(always)]
fn try_pair<D: Distance>(
    problem: &Problem<D>,
    links: &Links,
    (a, inside): (City, [(City, Cost); 2]),
    (c, a_to_c): (City, Cost),
    best: &mut Join,
) {
    for (d, c_to_d) in edges_at(problem, links, c) {
        for (b, a_to_b) in inside {
            let partial = a_to_c - a_to_b - c_to_d;
            if problem.may_cost_under(b, d, best.cost.saturating_sub(partial)) {
                let cost = partial + problem.cost(b, d);
                if cost < best.cost && !problem.is_fixed(a, b) && !problem.is_fixed(c, d) {
                    *best = Join { cities: [a, b, c, d], cost };
                }
            }
        }
    }
}
