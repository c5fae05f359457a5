//! What a member of the population has done in the current generation.

use tsp_operators::Change;

#[derive(Debug, Default)]
pub(super) struct Member {
    /// The edges that the member has changed. Other members do not see them until the generation
    /// ends.
    pub change: Change,
    /// How many children the member has had, or `None` if it has not mated yet.
    pub children: Option<u64>,
}

impl Member {
    pub fn has_mated(&self) -> bool {
        self.children.is_some()
    }
}

/// Two members that mate. They are moved out of the population for the duration of the mating.
#[derive(Debug)]
pub(super) struct Pair {
    /// The members' indices in the population.
    pub numbers: [usize; 2],
    pub members: [Member; 2],
}
