//! Crossing two members in whichever representation the crossover needs.
//!
//! Members are always kept as *paths*: the cities in order. For a crossover that works on other
//! genes, the parents are encoded once, and each child is decoded.

use tsp_core::{City, Cost, Distance, Problem, Random};
use tsp_operators::crossover::{Crossover, Parents};
use tsp_operators::{Codec, Gene, Individual, Representation};

/// A crossover, together with the buffers in which it makes children.
pub(super) struct Breeder<D> {
    crossover: Box<dyn Crossover<D>>,
    /// The encoded genes, or `None` if the crossover works on paths.
    encoding: Option<Encoding>,
    /// The latest child, as a path.
    candidate: Vec<City>,
}

impl<D: Distance> Breeder<D> {
    pub fn new(crossover: Box<dyn Crossover<D>>) -> Self {
        let encoding = Encoding::unless_path(crossover.representation());
        Self { crossover, encoding, candidate: Vec::new() }
    }

    /// Makes this many `children`, writes the shortest to `best`, and returns its cost.
    pub fn best_child(
        &mut self,
        problem: &Problem<D>,
        parents: [&Individual; 2],
        children: usize,
        best: &mut Vec<City>,
        random: &mut Random,
    ) -> Cost {
        let paths = [parents[0].cities(), parents[1].cities()];
        if let Some(encoding) = &mut self.encoding {
            encoding.encode(paths, random);
        }
        let mut best_cost = Cost::MAX;
        for number in 0..children {
            self.candidate.resize(problem.city_count(), 0);
            let mut cross = |parents: Parents<'_>, child: &mut [Gene]| match number {
                0 => self.crossover.cross(problem, parents, child, random),
                _ => self.crossover.cross_again(problem, parents, child, random),
            };
            let gain = match &mut self.encoding {
                None => cross(paths, &mut self.candidate),
                Some(Encoding { codec, parents: [first, second], child }) => {
                    let gain = cross([first, second], child);
                    codec.decode(child, &mut self.candidate);
                    gain
                }
            };
            let cost = match gain {
                Some(gain) => parents[0].cost() - gain,
                None => problem.tour_cost(&self.candidate),
            };
            if cost < best_cost {
                best_cost = cost;
                std::mem::swap(best, &mut self.candidate);
            }
        }
        best_cost
    }
}

/// The genes of the parents and of a child, in a representation other than the path.
struct Encoding {
    codec: Codec,
    parents: [Vec<Gene>; 2],
    child: Vec<Gene>,
}

impl Encoding {
    fn unless_path(representation: Representation) -> Option<Self> {
        if representation == Representation::Path {
            return None;
        }
        let codec = Codec::new(representation);
        Some(Self { codec, parents: [Vec::new(), Vec::new()], child: Vec::new() })
    }

    /// Encodes the parents, and makes room for their child.
    fn encode(&mut self, paths: [&[City]; 2], random: &mut Random) {
        for (genes, path) in self.parents.iter_mut().zip(paths) {
            genes.resize(path.len(), 0);
            self.codec.encode(path, genes, random);
        }
        self.child.resize(paths[0].len(), 0);
    }
}
