//! Block2 (Nagata and Kobayashi 2013): a large E-set that leaves few subtours.
//!
//! Walk along parent A, skip the shared edges, and note the AB-cycle of each remaining edge. Where
//! two different cycles follow each other, they are in *contact*. A contact between a chosen cycle
//! and one that is not chosen is a *switch*, because there the child switches from one parent's
//! edges to the other's. Nagata and Kobayashi call such a place a C-vertex.
//!
//! ```text
//! cycles along A   P   Q   P   Q   R   S   R   S    switches        P --3-- Q
//!                                                                   |       |
//! E-set {P}        B | A | B | A   A   A   A   A |     4            1       1
//! E-set {P, Q}     B   B   B   B | A   A   A   A |     2            |       |
//!                                                                   S --3-- R
//! ```
//!
//! A subtour cannot consist of one parent's edges alone, so it has at least two switches. Few
//! switches therefore mean few subtours, and exactly two mean a whole tour. In the example, {P, Q}
//! takes one *block* of the tour from B.
//!
//! The drawing on the right is the graph of the cycles, with their numbers of contacts. The
//! switches are the contacts that leave the chosen set, and a tabu search minimises their number.
//! The search always keeps one cycle, the *centre*. Each move adds or removes one other cycle,
//! which is then *tabu* and may not move again for some rounds.

use tsp_core::Random;
use tsp_localsearch::ArrayTour;

use super::cut::{Cut, position_after_edge};
use super::cycles::AbCycles;

/// A cycle stays tabu for a random number of rounds from 1 to this, as in Nagata's program.
const MAX_TABU_ROUNDS: usize = 10;
/// The search ends after this many consecutive moves without a better set. Nagata's program waits
/// for 20. This smaller value is not tuned.
const PATIENCE: usize = 5;
/// A set with this many switches leaves one tour, so it cannot be improved.
const SWITCHES_OF_ONE_BLOCK: i32 = 2;

/// A cycle in the graph of contacts.
#[derive(Debug, Clone, Copy, Default)]
struct Node {
    /// The index at which its neighbours start in [`Blocks::contacts`].
    start: u32,
    degree: u32,
    /// How many of the cycle's contacts are with chosen cycles.
    chosen_contacts: i32,
    is_chosen: bool,
    /// Whether the cycle is in [`Blocks::listed`].
    is_listed: bool,
    /// The last round in which the cycle is tabu.
    tabu_until: usize,
}

impl Node {
    /// Returns how the number of switches changes if this cycle is added or removed.
    fn switch_change(&self) -> i32 {
        // When the cycle is added, its contacts with chosen cycles stop being switches, and all its
        // other contacts become switches.
        let on_choosing = self.degree as i32 - 2 * self.chosen_contacts;
        if self.is_chosen { -on_choosing } else { on_choosing }
    }
}

/// The graph of which cycles follow each other along A, and the state of a search in it.
#[derive(Debug, Clone, Default)]
pub(super) struct Blocks {
    nodes: Vec<Node>,
    /// Each cycle's neighbours, once for each time that they follow each other.
    contacts: Vec<u32>,
    /// A's edges in the cycles, in A's order, each tagged with its cycle.
    along_a: Vec<Cut>,
    /// The cycles that the search has touched, by choosing them or a neighbour of theirs. The
    /// centre comes first.
    listed: Vec<u32>,
    switches: i32,
}

impl Blocks {
    /// Builds the graph for the `cycles` of a pair whose parent A is `tour`.
    pub fn prepare(&mut self, cycles: &AbCycles, tour: &ArrayTour) {
        self.along_a.clear();
        self.nodes.clear();
        self.listed.clear();
        let mut start = 0;
        for cycle in 0..cycles.count() {
            let cities = cycles.get(cycle);
            let cut = |&[a, b]: &[u32; 2]| {
                let (position, _) = position_after_edge(tour, a, b);
                Cut::new(position, cycle as u32)
            };
            self.along_a.extend(cities.as_chunks().0.iter().map(cut));
            self.nodes.push(Node { start, ..Node::default() });
            // Each of the cycle's edges in A has at most two contacts, which is one per city.
            start += cities.len() as u32;
        }
        self.along_a.sort_unstable();
        self.contacts.resize(start as usize, 0);
        self.record_contacts();
    }

    fn record_contacts(&mut self) {
        let Some(last) = self.along_a.last() else { return };
        let mut previous = last.tag();
        for cut in &self.along_a {
            let cycle = cut.tag();
            if cycle != previous {
                for (from, to) in [(cycle, previous), (previous, cycle)] {
                    let node = &mut self.nodes[from as usize];
                    self.contacts[(node.start + node.degree) as usize] = to;
                    node.degree += 1;
                }
            }
            previous = cycle;
        }
    }

    /// Fills `e_set` with the best set found around the cycle `centre`.
    pub fn grow(
        &mut self,
        cycles: &AbCycles,
        centre: usize,
        random: &mut Random,
        e_set: &mut Vec<u32>,
    ) {
        self.choose_first_set(cycles, centre, random);
        let mut fewest = i32::MAX;
        let mut stalled = 0;
        for round in 1.. {
            if self.switches < fewest {
                fewest = self.switches;
                stalled = 0;
                e_set.clear();
                e_set.extend(
                    self.listed.iter().filter(|&&cycle| self.nodes[cycle as usize].is_chosen),
                );
            }
            stalled += 1;
            if stalled > PATIENCE || fewest <= SWITCHES_OF_ONE_BLOCK {
                break;
            }
            if let Some(cycle) = self.best_move(round, fewest) {
                self.toggle(cycle);
                self.nodes[cycle as usize].tabu_until = round + 1 + random.below(MAX_TABU_ROUNDS);
            }
        }
    }

    /// Chooses the `centre`, and each smaller cycle in contact with it with probability 1/2.
    fn choose_first_set(&mut self, cycles: &AbCycles, centre: usize, random: &mut Random) {
        self.reset();
        self.list(centre as u32);
        self.toggle(centre as u32);
        for index in 1..self.listed.len() {
            let cycle = self.listed[index];
            if cycles.get(cycle as usize).len() < cycles.get(centre).len() && random.below(2) == 0 {
                self.toggle(cycle);
            }
        }
    }

    /// Returns the cycle whose addition or removal leaves the fewest switches. The cycle must be in
    /// the set or in contact with it. A tabu cycle is allowed only if moving it beats the `fewest`
    /// switches so far.
    fn best_move(&self, round: usize, fewest: i32) -> Option<u32> {
        const FORBIDDEN: i64 = i64::MAX;
        // A move's key has its change in the high half and its cycle in the low half. The smallest
        // key is therefore the best move, and it can be found without a branch.
        let key = |&cycle: &u32| {
            let node = &self.nodes[cycle as usize];
            let change = node.switch_change();
            let touches_set = node.is_chosen | (node.chosen_contacts > 0);
            let may_move = (round > node.tabu_until) | (self.switches + change < fewest);
            let key = i64::from(change) << 32 | i64::from(cycle);
            std::hint::select_unpredictable(touches_set & may_move, key, FORBIDDEN)
        };
        match self.listed[1..].iter().map(key).min() {
            None | Some(FORBIDDEN) => None,
            Some(key) => Some(key as u32),
        }
    }

    /// Empties the set. Only the listed cycles have been touched.
    fn reset(&mut self) {
        for cycle in self.listed.drain(..) {
            let node = &mut self.nodes[cycle as usize];
            *node = Node { start: node.start, degree: node.degree, ..Node::default() };
        }
        self.switches = 0;
    }

    fn list(&mut self, cycle: u32) {
        let node = &mut self.nodes[cycle as usize];
        if !node.is_listed {
            node.is_listed = true;
            self.listed.push(cycle);
        }
    }

    /// Adds `cycle` to the set if it is absent, and removes it otherwise.
    fn toggle(&mut self, cycle: u32) {
        let node = &mut self.nodes[cycle as usize];
        self.switches += node.switch_change();
        node.is_chosen = !node.is_chosen;
        let step = if node.is_chosen { 1 } else { -1 };
        for contact in node.start..node.start + node.degree {
            let neighbor = self.contacts[contact as usize];
            self.nodes[neighbor as usize].chosen_contacts += step;
            self.list(neighbor);
        }
    }
}
