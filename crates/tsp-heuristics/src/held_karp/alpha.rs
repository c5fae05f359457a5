//! Alpha-nearness (Helsgaun 2000): how much heavier the minimum 1-tree gets if it must have an
//! edge.
//!
//! Adding an edge to the tree closes a cycle, so the heaviest other edge of that cycle, the
//! *bottleneck*, is removed. Alpha is the difference of their weights, so it is 0 for the tree's
//! own edges.
//!
//! ```text
//! a --2-- b --7-- c --3-- d      an edge (a, d) of weight 8 displaces (b, c): its alpha is 8 - 7
//! ```
//!
//! An edge at the special city displaces the heavier of that city's two edges.

use tsp_core::{Candidates, City, Instance, Interrupt, Interrupted};

use super::bottlenecks::Bottlenecks;
use super::one_tree::Graph;

/// Checking this seldom makes reading the clock cheap compared with the ranking. This value is not
/// tuned.
const EDGES_PER_INTERRUPT_CHECK: usize = 4096;

/// An entry in a city's list.
#[derive(Debug, Clone, Copy)]
pub(super) struct Neighbor {
    pub alpha: f32,
    pub city: City,
}

impl Neighbor {
    pub const EMPTY: Self = Self { alpha: f32::INFINITY, city: 0 };
}

/// Returns, for each city, the `width` edges of `graph` with the lowest alpha under `penalties`.
pub(super) fn most_promising(
    instance: &Instance,
    graph: &Graph,
    penalties: &[f32],
    bottlenecks: &Bottlenecks,
    width: usize,
    interrupt: &Interrupt,
) -> Result<Candidates, Interrupted> {
    let width = width.min(instance.city_count() - 1);
    let mut lists = vec![Neighbor::EMPTY; instance.city_count() * width];
    for (index, edge) in graph.edges().enumerate() {
        let [a, b] = edge.ends;
        // No move adds a fixed edge, so it comes last.
        let alpha = if edge.is_fixed() {
            f32::MAX
        } else {
            (edge.weight(penalties) - bottlenecks.displaced_by(a, b)).clamp(0.0, f32::MAX)
        };
        for (from, to) in [(a, b), (b, a)] {
            insert_sorted(
                &mut lists[from as usize * width..][..width],
                Neighbor { alpha, city: to },
            );
        }
        if index % EDGES_PER_INTERRUPT_CHECK == 0 {
            interrupt.check()?;
        }
    }
    let candidates = Candidates::from_fn(instance, width, interrupt, |city, list| {
        let neighbors = &lists[city as usize * width..][..width];
        list.extend(neighbors.iter().map(|neighbor| neighbor.city));
    });
    candidates.ok_or(Interrupted)
}

/// Inserts `neighbor` into the sorted `list`, after any entries of equal alpha. The last entry
/// drops out.
#[inline]
pub(super) fn insert_sorted(list: &mut [Neighbor], neighbor: Neighbor) {
    let mut place = list.len();
    while place > 0 && neighbor.alpha < list[place - 1].alpha {
        place -= 1;
        let displaced = std::mem::replace(&mut list[place], neighbor);
        if let Some(next) = list.get_mut(place + 1) {
            *next = displaced;
        }
    }
}
