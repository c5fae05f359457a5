//! The initial population.

use std::collections::HashSet;

use tsp_core::{City, Interrupt, Interrupted, Random, Tour};
use tsp_heuristics::Construction;
use tsp_localsearch::{LocalSearch, Optimizer};
use tsp_operators::Individual;

use super::{AnyProblem, Population};
use crate::parallel;

/// How the initial population is made.
pub(super) struct InitialPopulation {
    pub size: usize,
    pub construction: Construction,
    /// The user's initial tours, which become the first members.
    pub given_tours: Vec<Tour>,
}

impl InitialPopulation {
    /// Constructs the members, and improves each by `local_search`.
    ///
    /// If the work is interrupted, the tours made so far are left in `population.children`.
    pub fn build(
        &self,
        problem: &dyn AnyProblem,
        local_search: LocalSearch,
        population: &mut Population,
        interrupt: &Interrupt,
    ) -> Result<(), Interrupted> {
        let Population { seed, children: tours, .. } = population;
        tours.resize_with(self.size, Individual::default);
        self.construct(problem, tours, *seed, interrupt)?;
        for (member, given) in tours.iter_mut().zip(&self.given_tours) {
            member.assign(given.cities(), problem.tour_cost(given.cities()));
        }
        if local_search != LocalSearch::None {
            for_each_member(tours, interrupt, &|_, member| {
                improve(problem, member, local_search, interrupt);
            })?;
        }
        population.replace_all();
        Ok(())
    }

    fn construct(
        &self,
        problem: &dyn AnyProblem,
        tours: &mut [Individual],
        seed: u64,
        interrupt: &Interrupt,
    ) -> Result<(), Interrupted> {
        let build = |construction: Construction, number: usize, member: &mut Individual| {
            let random = &mut Random::stream(seed, 0, number as u64);
            if let Ok(tour) = problem.construct(construction, random, interrupt) {
                member.assign(tour.cities(), problem.tour_cost(tour.cities()));
            }
        };
        for_each_member(tours, interrupt, &|number, member| {
            build(self.construction, number, member);
        })?;

        // A heuristic can produce only a few different tours. Duplicates add no new edges, so they
        // are replaced by random tours.
        if self.construction != Construction::Random {
            let is_symmetric = problem.instance().is_symmetric();
            let mut seen = HashSet::new();
            for (number, member) in tours.iter_mut().enumerate() {
                let is_new = seen.insert(canonical(member.cities(), is_symmetric));
                if !is_new {
                    build(Construction::Random, number, member);
                }
                interrupt.check()?;
            }
        }
        Ok(())
    }
}

/// Runs `task` on the `members` in parallel, until `interrupt` is due.
fn for_each_member(
    members: &mut [Individual],
    interrupt: &Interrupt,
    task: &(dyn Fn(usize, &mut Individual) + Sync),
) -> Result<(), Interrupted> {
    parallel::for_each(members, &|number, member| {
        if !interrupt.is_due() {
            task(number, member);
        }
    });
    interrupt.check()
}

fn improve(
    problem: &dyn AnyProblem,
    member: &mut Individual,
    local_search: LocalSearch,
    interrupt: &Interrupt,
) {
    let mut optimizer = Optimizer::new(local_search);
    optimizer.load(member.cities());
    problem.descend(&mut optimizer, interrupt);
    let tour = optimizer.tour();
    member.assign(tour.cities(), problem.tour_cost(tour.cities()));
}

/// Returns a form of the tour that is the same for all its rotations, and also for its reversal if
/// the costs are symmetric.
fn canonical(cities: &[City], is_symmetric: bool) -> Vec<City> {
    let mut cities = cities.to_vec();
    let first = cities.iter().position(|&city| city == 0).expect("a tour has every city");
    cities.rotate_left(first);
    if is_symmetric && cities[1] > cities[cities.len() - 1] {
        cities[1..].reverse();
    }
    cities
}
