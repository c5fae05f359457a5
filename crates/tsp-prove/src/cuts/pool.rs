//! A pool of cuts that were useful once, and may be useful again in another round or branch.

use std::collections::{HashSet, VecDeque};
use std::sync::Arc;

use super::cut::Cut;

/// The oldest cuts are dropped when the pool's cuts have more than this many members in total. A
/// member takes 24 bytes.
const MAX_MEMBERS: usize = 100_000;

#[derive(Debug, Default)]
pub struct Pool {
    in_order: VecDeque<Arc<Cut>>,
    known: HashSet<Arc<Cut>>,
    members: usize,
}

impl Pool {
    pub fn add(&mut self, cut: &Arc<Cut>) {
        if !self.known.insert(Arc::clone(cut)) {
            return;
        }
        self.members += cut.members().len();
        self.in_order.push_back(Arc::clone(cut));
        while self.members > MAX_MEMBERS
            && let Some(oldest) = self.in_order.pop_front()
        {
            self.members -= oldest.members().len();
            self.known.remove(&oldest);
        }
    }

    pub fn cuts(&self) -> impl Iterator<Item = &Arc<Cut>> {
        self.in_order.iter()
    }
}
