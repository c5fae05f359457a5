//! Crosses two permutations. These operators need no distances.

use tsp_operators::crossover::{Order, PartiallyMapped};

fn main() {
    let (first, second, mut child) = ([0, 1, 2, 3, 4, 5, 6], [6, 4, 2, 0, 5, 3, 1], [0; 7]);
    Order::default().cross_at([&first, &second], 2..=4, &mut child);
    println!("ox:  {child:?}");
    PartiallyMapped::default().cross_at([&first, &second], 2..=4, &mut child);
    println!("pmx: {child:?}");
}
