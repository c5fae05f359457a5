//! Defines a crossover outside the library, and prints its progress next to that of OX.
//!
//! Run it with `cargo run --release -p tsp-ga --example own_crossover`.

use tsp_core::{Cost, Distance, Pattern, Problem, Random, Search};
use tsp_ga::Ga;
use tsp_operators::Gene;
use tsp_operators::crossover::{Crossover, Order, Parents};

/// The child is the first parent, with one random span sorted into the second parent's order.
#[derive(Default)]
struct SpanOrder {
    /// The position of each city in the second parent.
    places: Vec<usize>,
}

impl<D: Distance> Crossover<D> for SpanOrder {
    fn cross(
        &mut self,
        _: &Problem<D>,
        [first, second]: Parents<'_>,
        child: &mut [Gene],
        random: &mut Random,
    ) -> Option<Cost> {
        self.places.resize(second.len(), 0);
        for (place, &city) in second.iter().enumerate() {
            self.places[city as usize] = place;
        }
        let one_end = random.below(child.len());
        let other_end = random.below(child.len());
        let span = one_end.min(other_end)..=one_end.max(other_end);
        child.copy_from_slice(first);
        child[span].sort_unstable_by_key(|&city| self.places[city as usize]);
        // The gain is not known, so the GA measures the child.
        None
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let problem = Problem::new(Pattern::Uniform.generate(60, 0)?);
    for (name, ga) in [
        ("span order", Ga::new().crossover(SpanOrder::default)),
        ("ox", Ga::new().crossover(Order::default)),
    ] {
        let mut search = ga.start(problem.clone(), 0)?;
        search.run_while(|search| {
            let generations = search.statistics().generations;
            if generations.is_multiple_of(250) {
                println!("{name}, generation {generations}: {}", search.best_cost());
            }
            generations < 1000
        });
    }
    Ok(())
}
