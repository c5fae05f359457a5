//! Saving a run, even in the middle of a generation.

use std::borrow::Cow;

use tsp_instance::{City, Distance, Search, Snapshot, SnapshotReader, Statistics};
use tsp_localsearch::ArrayTour;
use tsp_operators::{Change, Links};

use super::EaxGa;
use super::member::Member;

impl<D: Distance> EaxGa<D> {
    pub(super) fn save_state(&self, snapshot: &mut Snapshot) {
        self.statistics().save(snapshot);
        self.schedule.save(snapshot);
        snapshot.push_lists(self.guest.iter().map(|(_, tour)| tour.cities()));
        snapshot.push(self.members.len() as u64);
        for (index, (member, order)) in self.members.iter().zip(self.all_orders()).enumerate() {
            snapshot.push_optional(member.children);
            if member.children.is_some() {
                snapshot.push_cities(self.tour_of(index, &Change::default()).cities());
            }
            snapshot.push_cities(&order);
        }
    }

    /// Each member's order, from the process that owns it.
    fn all_orders(&self) -> Vec<Cow<'_, [City]>> {
        let mut orders: Vec<Cow<'_, [City]>> =
            self.members.iter().map(|member| member.order.cities().into()).collect();
        let restore = |order: &mut Cow<'_, [City]>, reader: &mut SnapshotReader<'_>| {
            reader.cities(self.problem.city_count()).map(|it| *order = it.into())
        };
        self.team.complete(&mut orders, |order, message| message.push_cities(order), restore);
        orders
    }

    pub(super) fn restore_state(&mut self, reader: &mut SnapshotReader<'_>) -> Option<()> {
        let (cities, done) = (self.problem.city_count(), Statistics::restore(reader)?);
        (self.generation, self.evaluations) = (done.generations, done.evaluations);
        self.schedule.restore(reader)?;
        let guest = reader.tours(cities)?.pop();
        self.guest = guest.map(|tour| (self.problem.tour_cost(tour.cities()), tour));
        for index in 0..reader.count(usize::MAX)? {
            let children = reader.optional()?;
            self.admit(&[reader.tour(cities)?]);
            if children.is_some() {
                let order = ArrayTour::new(reader.tour(cities)?.cities());
                let (old, new) = (&self.links[index], &Links::new(order.cities()));
                let change = Change::between(old, new, |city| city, &self.problem);
                self.members[index] = Member { order, change, children };
            }
        }
        Some(())
    }
}
