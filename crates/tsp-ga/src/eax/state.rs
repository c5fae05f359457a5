//! Saving and restoring a run, which is possible even in the middle of a generation.

use tsp_core::{Distance, Interrupt, Search, Snapshot, SnapshotReader, Statistics, Tour};
use tsp_operators::{Change, Links};

use super::member::Member;
use super::{EaxGa, InitialTour, tour_of};

impl<D: Distance> EaxGa<D> {
    pub(super) fn save_state(&self, snapshot: &mut Snapshot) {
        let cities = self.problem.city_count();
        self.statistics().save(snapshot);
        self.schedule.save(snapshot);
        snapshot.push_lists(self.initial.iter().map(|initial| initial.tour.cities()));
        snapshot.push(self.members.len() as u64);
        for (index, member) in self.members.iter().enumerate() {
            snapshot.push_optional(member.children);
            // The tour from the start of the generation is needed too, to rebuild the edge counts.
            snapshot.push_cities(tour_of(&self.links[index], cities).cities());
            if member.has_mated() {
                snapshot.push_cities(tour_of(&self.newest_links(index), cities).cities());
            }
        }
    }

    pub(super) fn restore_state(
        &mut self,
        reader: &mut SnapshotReader<'_>,
        interrupt: &Interrupt,
    ) -> Option<()> {
        let done = Statistics::restore(reader)?;
        self.generation = done.generations;
        self.evaluations = done.evaluations;
        self.schedule.restore(reader)?;
        let initial = reader.tours(self.problem.city_count())?.pop();
        self.initial = initial.map(|tour| InitialTour::new(tour, &self.problem));
        for index in 0..reader.count(usize::MAX)? {
            if interrupt.is_due() {
                return None;
            }
            let children = reader.optional()?;
            self.admit(&[self.read_tour(reader)?]);
            if children.is_some() {
                let new = Links::new(self.read_tour(reader)?.cities());
                let change = Change::between(&self.links[index], &new, |city| city, &self.problem);
                self.members[index] = Member { change, children };
            }
        }
        // The timetable may have limited the population to fewer members than were asked for.
        if self.generation > 0 || self.members.iter().any(Member::has_mated) {
            self.population = self.population.min(self.members.len());
        }
        Some(())
    }

    /// Reads the next tour. Returns `None` if it is invalid or lacks a fixed edge.
    fn read_tour(&self, reader: &mut SnapshotReader<'_>) -> Option<Tour> {
        let tour = reader.tour(self.problem.city_count())?;
        let instance = self.problem.instance();
        let is_valid =
            instance.fixed_edges().is_empty() || instance.missing_fixed_edge(&tour).is_none();
        is_valid.then_some(tour)
    }
}
