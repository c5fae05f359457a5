//! What a tour has done in the present generation.

use tsp_operators::Change;

#[derive(Debug, Default)]
pub(super) struct Member {
    /// What it has changed, which the others do not see yet.
    pub change: Change,
    /// How many children it has had, once it has mated.
    pub children: Option<u64>,
}

impl Member {
    pub fn has_mated(&self) -> bool {
        self.children.is_some()
    }
}

/// Two members that mate, which are lent to it for the time.
#[derive(Debug)]
pub(super) struct Pair {
    /// Their numbers in the population.
    pub numbers: [usize; 2],
    pub members: [Member; 2],
}
