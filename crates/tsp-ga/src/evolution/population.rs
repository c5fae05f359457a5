//! The population of a published algorithm, and the code that makes its children in parallel.
//!
//! - A *member* is a tour of the current generation.
//! - A *family* makes one child. There are as many families as members, and family `i` goes with
//!   member `i` wherever a paper pairs a child with a parent.
//! - A *workspace* is the scratch memory that a thread makes its children in.
//!
//! A family reads only the members, writes only its child, and has its own random stream. The
//! families can therefore run in any order, on any number of threads, and produce the same
//! children. Only under steady-state survival do they run one after another.

use tsp_core::{Interrupt, Interrupted, Random, Statistics};
use tsp_operators::survival::{Survival, Survivors};
use tsp_operators::{EdgeCounts, Individual};

use crate::parallel;
use crate::workspaces::Workspaces;

/// Each parallel task makes children with about this many cities in total, so that it is worth the
/// overhead of scheduling. This value is not tuned, and no result depends on it.
const CITIES_PER_TASK: usize = 1000;

#[derive(Debug)]
pub(crate) struct Population {
    pub city_count: usize,
    pub seed: u64,
    pub members: Vec<Individual>,
    /// The buffers for the children. Each is empty or has its true cost, even after an interrupt.
    pub children: Vec<Individual>,
    survivors: Survivors,
    /// Under steady-state survival, the index of the member that each child of this generation
    /// replaced, if any.
    places: Vec<Option<usize>>,
    /// The number of completed generations.
    pub generation: u64,
    pub evaluations: u64,
    /// The number of consecutive generations in which no child was shorter than the member of its
    /// family. HSGA's stop rule uses it.
    pub generations_without_better_child: u32,
}

/// The inputs for making one child, and the buffer that receives the child.
pub(crate) struct Family<'a> {
    pub number: usize,
    pub members: &'a [Individual],
    pub random: &'a mut Random,
    pub child: &'a mut Individual,
}

/// The outcome of making one child under steady-state survival.
pub(crate) struct Turn {
    pub evaluations: u64,
    /// The index of the member that the child was swapped with, or `None` if the child was dropped.
    pub place: Option<usize>,
}

impl Population {
    pub fn new(city_count: usize, seed: u64) -> Self {
        Self {
            city_count,
            seed,
            members: Vec::new(),
            children: Vec::new(),
            survivors: Survivors::default(),
            places: Vec::new(),
            generation: 0,
            evaluations: 0,
            generations_without_better_child: 0,
        }
    }

    /// Returns the random generator for those choices of the next generation that do not belong to
    /// a single family.
    pub fn random(&self) -> Random {
        const NO_FAMILY: u64 = u64::MAX;
        Random::stream(self.seed, self.generation + 1, NO_FAMILY)
    }

    /// Calls `make_child` for each family. It must fill in the child, and return how many
    /// evaluations that took.
    ///
    /// If the work is interrupted, no evaluations are counted, and the generation can be restarted.
    pub fn breed<W: Send>(
        &mut self,
        workspaces: &Workspaces<W>,
        interrupt: &Interrupt,
        make_child: impl Fn(Family<'_>, &mut W) -> u64 + Sync,
    ) -> Result<(), Interrupted> {
        let Self { city_count, seed, members, children, generation, .. } = self;
        let task = |first: usize, children: &mut [Individual]| {
            if interrupt.is_due() {
                return None;
            }
            workspaces.with(|workspace| {
                let mut evaluations = 0;
                for (number, child) in (first..).zip(children) {
                    let random = &mut Random::stream(*seed, *generation + 1, number as u64);
                    evaluations += make_child(Family { number, members, random, child }, workspace);
                    // This check comes last because an interrupt may have left the child
                    // unfinished.
                    if interrupt.is_due() {
                        return None;
                    }
                }
                Some(evaluations)
            })
        };
        children.resize_with(members.len(), Individual::default);
        let children_per_task = CITIES_PER_TASK.div_ceil(*city_count);
        let evaluations = parallel::try_sum(children, children_per_task, &task);
        self.evaluations += evaluations.ok_or(Interrupted)?;
        Ok(())
    }

    /// Works like [`Self::breed`], but runs the families one after another, and `take_turn` may
    /// swap its child with a member. If the work is interrupted, all those swaps are undone.
    pub fn breed_in_turn(
        &mut self,
        interrupt: &Interrupt,
        mut take_turn: impl FnMut(usize, &mut [Individual], &mut Individual, &mut Random) -> Turn,
    ) -> Result<(), Interrupted> {
        let Self { seed, members, children, places, generation, .. } = self;
        let random = &mut Random::stream(*seed, *generation + 1, 0);
        children.resize_with(members.len(), Individual::default);
        places.clear();
        let mut evaluations = 0;
        for (number, child) in children.iter_mut().enumerate() {
            let turn = take_turn(number, members, child, random);
            evaluations += turn.evaluations;
            places.push(turn.place);
            if interrupt.is_due() {
                self.undo_turns();
                return Err(Interrupted);
            }
        }
        self.evaluations += evaluations;
        Ok(())
    }

    fn undo_turns(&mut self) {
        for (child, place) in self.children.iter_mut().zip(&self.places).rev() {
            if let Some(place) = *place {
                std::mem::swap(&mut self.members[place], child);
            }
        }
    }

    /// Makes the next generation from the members and the children just bred.
    pub fn replace(&mut self, rule: Survival) {
        self.survivors.replace(rule, &mut self.members, &mut self.children);
    }

    /// Makes the children just bred the next generation.
    pub fn replace_all(&mut self) {
        std::mem::swap(&mut self.members, &mut self.children);
    }

    pub fn statistics(&self) -> Statistics {
        Statistics::new(self.generation, self.evaluations)
            .with_population(self.members.iter().map(Individual::cost))
    }

    pub fn entropy_per_city(&self) -> f64 {
        let mut counts = EdgeCounts::new(self.city_count);
        for member in &self.members {
            counts.add_tour(member.cities());
        }
        counts.entropy() / self.city_count as f64
    }
}
