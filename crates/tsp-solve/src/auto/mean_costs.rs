//! A population on the mean costs of the two directions, seen as a search of the doubled problem.

use tsp_instance::{
    Cost, Interrupt, Problem, Search, Snapshot, SnapshotReader, Statistics, Status, Tour,
};

use crate::reduce::{MeanCosts, Reduction};
use crate::searches::EaxSearch;

pub(super) struct MeanCostSearch {
    problem: Problem,
    mean_costs: MeanCosts,
    search: Box<dyn EaxSearch>,
    best: Tour,
    best_cost: Cost,
}

impl MeanCostSearch {
    pub fn new(
        problem: Problem,
        mean_costs: MeanCosts,
        search: Box<dyn EaxSearch>,
        best: Tour,
    ) -> Self {
        Self { best_cost: problem.tour_cost(best.cities()), problem, mean_costs, search, best }
    }
}

impl Search for MeanCostSearch {
    fn step(&mut self, interrupt: &Interrupt) -> Status {
        let status = self.search.step(interrupt);
        // A member that is a little longer on the mean costs may be the shortest in one direction.
        for member in self.search.tours() {
            if let Some((tour, cost)) = self.mean_costs.lift(member)
                && cost < self.best_cost
            {
                self.best = tour;
                self.best_cost = cost;
            }
        }
        status
    }

    fn best_cost(&self) -> Cost {
        self.best_cost
    }

    fn best_tour(&self) -> Tour {
        self.best.clone()
    }

    fn statistics(&self) -> Statistics {
        let Statistics { generations, evaluations, .. } = self.search.statistics();
        Statistics::new(generations, evaluations)
    }

    fn diversity(&self) -> Option<f64> {
        self.search.diversity()
    }

    fn save(&self, snapshot: &mut Snapshot) {
        snapshot.push_cities(self.best.cities());
        self.search.save(snapshot);
    }

    fn restore_unless_interrupted(
        &mut self,
        reader: &mut SnapshotReader<'_>,
        interrupt: &Interrupt,
    ) -> Option<()> {
        self.best = reader.tour(self.problem.city_count())?;
        self.best_cost = self.problem.tour_cost(self.best.cities());
        self.search.restore_unless_interrupted(reader, interrupt)
    }
}
