//! The tours that a published algorithm evolves, and the making of children in parallel.

use tsp_instance::{Distance, Interrupt, Problem, Random};
use tsp_operators::Individual;

use crate::parallel;
use crate::workspaces::Workspaces;

/// A parallel task makes children of about this many cities in all, to be worth handing out.
const CITIES_IN_TASK: usize = 1000;

#[derive(Debug)]
pub(crate) struct Population<D> {
    pub problem: Problem<D>,
    pub seed: u64,
    pub members: Vec<Individual>,
    /// Where children are made. Between generations it only holds memory to reuse.
    pub children: Vec<Individual>,
    /// Generations completed.
    pub generation: u64,
    pub evaluations: u64,
    /// Generations in a row in which no child beat the member of its family.
    pub barren_generations: u32,
}

/// What the maker of one child sees.
pub(crate) struct Family<'a, D> {
    pub number: usize,
    pub problem: &'a Problem<D>,
    pub members: &'a [Individual],
    pub random: Random,
}

impl<D: Distance> Population<D> {
    /// The generator for the coming generation's choices that belong to no one family.
    pub fn random(&self) -> Random {
        Random::stream(self.seed, self.generation + 1, u64::MAX)
    }

    /// Has `make` fill each of `count` children and say how many evaluations that took.
    ///
    /// If `interrupt` comes first, it returns nothing, and the generation can be begun again.
    pub fn breed<W: Send>(
        &mut self,
        count: usize,
        interrupt: &Interrupt,
        (workspaces, create): (&Workspaces<W>, impl Fn() -> W + Sync),
        make: impl Fn(&mut Family<'_, D>, &mut W, &mut Individual) -> u64 + Sync,
    ) -> Option<()> {
        let Self { problem, seed, members, children, generation, .. } = self;
        children.resize_with(count, Individual::default);
        let size = CITIES_IN_TASK.div_ceil(problem.city_count());
        let task = |first: usize, children: &mut [Individual]| {
            workspaces.with(&create, |workspace| {
                let raise = |(number, child): (usize, &mut Individual)| {
                    let random = Random::stream(*seed, *generation + 1, number as u64);
                    let evaluations =
                        make(&mut Family { number, problem, members, random }, workspace, child);
                    (!interrupt.is_due()).then_some(evaluations)
                };
                if interrupt.is_due() {
                    None
                } else {
                    (first..).zip(children).map(raise).sum::<Option<u64>>()
                }
            })
        };
        self.evaluations += parallel::try_sum(children, size, &task)?;
        Some(())
    }
}
