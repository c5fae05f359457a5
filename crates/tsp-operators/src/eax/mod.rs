//! Edge assembly crossover, EAX (Nagata and Kobayashi 1997, 2013), with a method for each step.
//!
//! Use [`Brood`] to look at many children of two parents and keep the best. For one child at a time,
//! [`EdgeAssembly`](crate::crossover::EdgeAssembly) is simpler. Costs must be symmetric.
//!
//! # Terms
//!
//! ```text
//!   parent A            parent B
//!                     +-------------+
//! 0-----------5       0           5 |
//!  \         /        |          /| |
//!   1       4         | 1-------4 | |
//!  /         \        |/          | |
//! 2-----------3       2           3-+
//! ```
//!
//! An **AB-cycle** is a closed walk that takes an edge of A and an edge of B in turn. The edges that
//! the parents do not share always split into AB-cycles. Here they share 1-2 and 4-5, and the other
//! eight edges make two:
//!
//! ```text
//!   cycle X             cycle Y
//! 0-----A-----5       0-----A-----1
//! |           |       |           |
//! B           B       B           B
//! |           |       |           |
//! 2-----A-----3       3-----A-----4
//! ```
//!
//! An **E-set** is the set of AB-cycles that makes one child. [`CycleSet`] names the ways to choose it.
//!
//! The **intermediate solution** is A with its own edges in the E-set replaced by B's. Every city
//! still has two edges, but they may form several closed loops, which are called **subtours**.
//!
//! **Merging** turns the subtours into one tour. It repeatedly joins the smallest subtour to
//! another by the cheapest exchange of two edges. Only this step brings in edges that neither
//! parent has.
//!
//! ```text
//! A with the E-set {X}      the child: 0-1 and 4-5
//! has two subtours          are replaced by 0-5 and 1-4
//!
//! 0           5             0-----------5
//! |\         /|             |           |
//! | 1       4 |             | 1-------4 |
//! |/         \|             |/         \|
//! 2           3             2           3
//! ```
//!
//! # Steps
//!
//! | Nagata and Kobayashi's step | method | source file |
//! | --- | --- | --- |
//! | split the union of A and B into AB-cycles | [`Brood::pair`] | `cycles.rs` |
//! | choose an E-set | [`Brood::begin_child`] | `e_sets.rs`, `blocks.rs` |
//! | apply it to A | [`Brood::begin_child`] | `assembly.rs` |
//! | find the subtours and merge them | [`Brood::finish_child`] | `subtours.rs`, `merge.rs` |
//! | replace A by a child | [`Brood::adopt`] | `reorder.rs` |
//!
//! Most children are discarded, so a child is stored only as a [`Change`](crate::Change) to A, and
//! no tour is copied for it. The caller decides which child to keep. The genetic algorithm that
//! does so is in `tsp-ga`.
//!
//! # Example
//!
//! The parents in the drawings have a child that is shorter than both.
//!
//! ```
//! use tsp_core::{Instance, Metric, Problem, Random};
//! use tsp_localsearch::ArrayTour;
//! use tsp_operators::crossover::CycleSet;
//! use tsp_operators::eax::Brood;
//! use tsp_operators::{Change, Links};
//!
//! let points = [[0., 0.], [40., 30.], [0., 60.], [120., 60.], [80., 30.], [120., 0.]];
//! let problem = Problem::new(Instance::from_points(points, Metric::Euc2d)?);
//! let a = [0, 1, 2, 3, 4, 5];
//! let b = [0, 2, 1, 4, 5, 3];
//! assert_eq!([problem.tour_cost(&a), problem.tour_cost(&b)], [440, 394]);
//!
//! let mut random = Random::new(0);
//! let mut order = ArrayTour::new(&a);
//! let mut brood = Brood::new();
//! brood.pair(&order, &Links::new(&a), &Links::new(&b), CycleSet::Single, &mut random);
//!
//! // One child for X and one for Y. Each must gain more than the best so far.
//! let mut best = Change::default();
//! while brood.begin_child(&problem, &mut random).is_some() {
//!     if let Some(child) = brood.finish_child(&problem, &order, Some(best.gain() + 1)) {
//!         best.assign(child);
//!     }
//! }
//! brood.adopt(&mut order, &best);
//!
//! assert_eq!(best.gain(), 60);
//! assert_eq!(problem.tour_cost(order.cities()), 380);
//! assert_eq!(Links::new(order.cities()), Links::new(&[0, 5, 3, 4, 1, 2]));
//! # Ok::<(), tsp_core::InstanceError>(())
//! ```

mod assembly;
mod blocks;
mod brood;
mod couple;
mod cut;
mod cycle_set;
mod cycles;
mod e_sets;
mod longer_edges;
mod merge;
mod reorder;
mod subtours;

pub use self::brood::Brood;
#[doc(hidden)]
pub use self::couple::Couple;
pub use self::cycle_set::CycleSet;
