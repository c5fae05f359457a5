//! Block2 (Nagata and Kobayashi 2013): a set of AB-cycles that is likely to leave few subtours.
//!
//! Along parent A, each removed edge belongs to a cycle. Wherever an edge of a chosen cycle is
//! followed by one of a cycle that is not chosen, the child switches between its parents, and there
//! are no more subtours than such switches. A tabu search makes them few.

use tsp_instance::Random;
use tsp_localsearch::ArrayTour;

use super::cycles::AbCycles;
use super::subtours::position_after_edge;

const LONGEST_TABU: usize = 10;
/// The search ends after this many moves in a row with no better set.
const PATIENCE: usize = 5;

#[derive(Debug, Clone, Copy, Default)]
struct Node {
    /// Where its neighbours are in [`Blocks::contacts`].
    start: u32,
    degree: u32,
    /// How many of its contacts are with chosen cycles.
    chosen_contacts: i32,
    is_chosen: bool,
    is_listed: bool,
    tabu_until: usize,
}

impl Node {
    /// How the number of switches changes if it is put in or taken out.
    fn switch_change(&self) -> i32 {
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
    along_a: Vec<u64>,
    /// The cycles that are or have been chosen or beside a chosen one. The centre is first.
    listed: Vec<u32>,
    switches: i32,
}

impl Blocks {
    pub fn prepare(&mut self, cycles: &AbCycles, tour: &ArrayTour) {
        self.along_a.clear();
        self.nodes.clear();
        self.listed.clear();
        let mut start = 0;
        for cycle in 0..cycles.count() {
            let cities = cycles.get(cycle);
            let key = |&[a, b]: &[u32; 2]| {
                u64::from(position_after_edge(tour, a, b).0) << 32 | cycle as u64
            };
            self.along_a.extend(cities.as_chunks().0.iter().map(key));
            self.nodes.push(Node { start, ..Node::default() });
            start += cities.len() as u32;
        }
        self.along_a.sort_unstable();
        self.contacts.resize(start as usize, 0);
        let mut previous = self.along_a.last().map_or(0, |&key| key as u32);
        for cycle in self.along_a.iter().map(|&key| key as u32) {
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

    /// Fills `set` with the best set found around the cycle `centre`.
    pub fn grow(
        &mut self,
        cycles: &AbCycles,
        centre: usize,
        random: &mut Random,
        set: &mut Vec<u32>,
    ) {
        self.reset();
        self.list(centre as u32);
        self.toggle(centre as u32);
        for index in 1..self.listed.len() {
            let cycle = self.listed[index];
            if cycles.get(cycle as usize).len() < cycles.get(centre).len() && random.below(2) == 0 {
                self.toggle(cycle);
            }
        }
        let (mut fewest, mut stalled) = (i32::MAX, 0);
        for round in 1.. {
            if self.switches < fewest {
                (fewest, stalled) = (self.switches, 0);
                set.clear();
                set.extend(
                    self.listed.iter().filter(|&&cycle| self.nodes[cycle as usize].is_chosen),
                );
            }
            stalled += 1;
            if stalled > PATIENCE || fewest <= 2 {
                break;
            }
            if let Some(cycle) = self.best_move(round, fewest) {
                self.toggle(cycle);
                self.nodes[cycle as usize].tabu_until = round + 1 + random.below(LONGEST_TABU);
            }
        }
    }

    /// A move that is tabu is allowed if it beats the `fewest` switches so far.
    fn best_move(&self, round: usize, fewest: i32) -> Option<u32> {
        let key = |&cycle: &u32| {
            let node = &self.nodes[cycle as usize];
            let change = node.switch_change();
            let is_allowed = (node.is_chosen | (node.chosen_contacts > 0))
                & ((round > node.tabu_until) | (self.switches + change < fewest));
            std::hint::select_unpredictable(
                is_allowed,
                i64::from(change) << 32 | i64::from(cycle),
                i64::MAX,
            )
        };
        self.listed[1..].iter().map(key).min().filter(|&key| key != i64::MAX).map(|key| key as u32)
    }

    fn reset(&mut self) {
        for cycle in self.listed.drain(..) {
            let node = &mut self.nodes[cycle as usize];
            *node = Node { start: node.start, degree: node.degree, ..Node::default() };
        }
        self.switches = 0;
    }

    fn list(&mut self, cycle: u32) {
        if !std::mem::replace(&mut self.nodes[cycle as usize].is_listed, true) {
            self.listed.push(cycle);
        }
    }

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
