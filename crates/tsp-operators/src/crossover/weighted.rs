//! The variant of heuristic crossover that chooses among the parents' edges at random.

use tsp_core::{City, Cost, Distance, Problem, Random};

use super::{Crossover, Parents};
use crate::scratch::Unvisited;
use crate::{Gene, Links};

/// The form of HX whose results match those of Tsai, Yang, Tsai and Kao (2003), who cite Grefenstette
/// (1987) for it. It takes O(n).
///
/// The child leaves each city by one of the parents' four edges there, in either direction, that
/// leads to an unvisited city. The probability of each edge is proportional to 1 / cost. At a dead
/// end, the child jumps to a random city.
#[derive(Debug, Clone, Default)]
pub(super) struct WeightedHeuristic {
    links: [Links; 2],
    unvisited: Unvisited,
}

impl WeightedHeuristic {
    #[inline]
    fn next<D: Distance>(&self, problem: &Problem<D>, city: City, random: &mut Random) -> City {
        let ([a, b], [c, d]) = (self.links[0].neighbors(city), self.links[1].neighbors(city));
        let mut open = [0; 4];
        let mut count = 0;
        for next in [a, b, c, d] {
            open[count] = next;
            count += usize::from(self.unvisited.contains(next));
        }
        match open[..count] {
            [] => self.unvisited.any(&mut |cities| random.below(cities)),
            [only] => only,
            [one, other] if one == other => one,
            _ => draw(problem, city, &open[..count], random),
        }
    }
}

/// Draws one of the `choices`. An edge whose cost is zero or negative is weighted as if it cost 1.
fn draw<D: Distance>(
    problem: &Problem<D>,
    city: City,
    choices: &[City],
    random: &mut Random,
) -> City {
    let mut ends = [0.0; 4];
    let mut total = 0.0;
    for (end, &next) in ends.iter_mut().zip(choices) {
        total += 1.0 / problem.cost(city, next).max(1) as f64;
        *end = total;
    }
    let pointer = random.unit() * total;
    choices[ends[..choices.len() - 1].iter().filter(|&&end| end <= pointer).count()]
}

impl<D: Distance> Crossover<D> for WeightedHeuristic {
    fn cross(
        &mut self,
        problem: &Problem<D>,
        parents: Parents<'_>,
        child: &mut [Gene],
        random: &mut Random,
    ) -> Option<Cost> {
        self.links[0].assign(parents[0]);
        self.links[1].assign(parents[1]);
        self.cross_again(problem, parents, child, random)
    }

    fn cross_again(
        &mut self,
        problem: &Problem<D>,
        _: Parents<'_>,
        child: &mut [Gene],
        random: &mut Random,
    ) -> Option<Cost> {
        self.unvisited.reset(child.len());
        child[0] = random.below(child.len()) as City;
        for place in 1..child.len() {
            self.unvisited.remove(child[place - 1]);
            child[place] = self.next(problem, child[place - 1], random);
        }
        None
    }
}
