//! The part of a tour that only its own mating touches.

use tsp_instance::{Snapshot, SnapshotReader};
use tsp_localsearch::ArrayTour;
use tsp_operators::Change;

#[derive(Debug, Default)]
pub(super) struct Member {
    /// Empty if another process owns the member.
    pub order: ArrayTour,
    /// What it has changed in this generation, which the others do not see yet.
    pub change: Change,
    /// How many children it has had in this generation, once it has mated.
    pub children: Option<u64>,
}

impl Member {
    pub fn save_change(&self, message: &mut Snapshot) {
        message.push_optional(self.children);
        self.change.save(message);
    }

    pub fn restore_change(&mut self, reader: &mut SnapshotReader<'_>, cities: usize) -> Option<()> {
        (self.children, self.change) = (reader.optional()?, Change::restore(reader, cities)?);
        Some(())
    }
}
