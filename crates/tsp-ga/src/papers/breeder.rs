//! Crossing two members, whatever representation the crossover needs.

use tsp_instance::{City, Cost, Distance, Problem, Random};
use tsp_operators::crossover::Crossover;
use tsp_operators::{Codec, Gene, Individual, Representation};

/// A crossover with the memory to write its parents as genes and read its children back.
pub(super) struct Breeder<D> {
    crossover: Box<dyn Crossover<D>>,
    codec: Codec,
    parents: [Vec<Gene>; 2],
    genes: Vec<Gene>,
    sibling: Vec<City>,
}

impl<D: Distance> Breeder<D> {
    pub fn new(crossover: Box<dyn Crossover<D>>) -> Self {
        let codec = Codec::new(crossover.representation());
        Self {
            crossover,
            codec,
            parents: Default::default(),
            genes: Vec::new(),
            sibling: Vec::new(),
        }
    }

    /// Makes `child` the shortest of this many `children`, and returns its cost.
    pub fn best_child(
        &mut self,
        problem: &Problem<D>,
        parents: [&Individual; 2],
        children: usize,
        child: &mut Vec<City>,
        random: &mut Random,
    ) -> Cost {
        let cities = problem.city_count();
        let is_path = self.crossover.representation() == Representation::Path;
        if !is_path {
            for (genes, parent) in self.parents.iter_mut().zip(parents) {
                genes.resize(cities, 0);
                self.codec.encode(parent.cities(), genes, random);
            }
        }
        let written = if is_path {
            parents.map(Individual::cities)
        } else {
            self.parents.each_ref().map(Vec::as_slice)
        };
        self.genes.resize(cities, 0);
        let mut best = Cost::MAX;
        for number in 0..children {
            self.sibling.resize(cities, 0);
            let genes = if is_path { &mut self.sibling } else { &mut self.genes };
            let gain = if number == 0 {
                self.crossover.cross(problem, written, genes, random)
            } else {
                self.crossover.cross_again(problem, written, genes, random)
            };
            if !is_path {
                self.codec.decode(&self.genes, &mut self.sibling);
            }
            let cost = gain
                .map_or_else(|| problem.tour_cost(&self.sibling), |gain| parents[0].cost() - gain);
            if cost < best {
                best = cost;
                std::mem::swap(child, &mut self.sibling);
            }
        }
        best
    }
}
