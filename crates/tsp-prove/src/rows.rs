//! Turns a cut into a sparse row of the linear programme.
//!
//! Each vertex has a degree equation, which says that its edges add up to 2. Subtracting a multiple
//! of that equation from a cut changes the cut's entries, but not which solutions satisfy it. The
//! multiples, or *shifts*, are chosen to make many entries zero.

use std::sync::Arc;

use crate::cuts::{Cut, Places};
use crate::graph::{Edge, Vertex};
use crate::lists::Lists;
use crate::lp::Entry;

const SWEEPS: usize = 2;

#[derive(Debug, Clone)]
pub struct CutRow {
    pub cut: Arc<Cut>,
    /// The shift of each member of the cut.
    pub shifts: Arc<[i8]>,
    /// The number of consecutive solutions in which the cut was not binding.
    pub idle: u32,
}

impl CutRow {
    pub fn right_side(&self) -> f64 {
        let shifted: i32 = self.shifts.iter().map(|&shift| 2 * i32::from(shift)).sum();
        f64::from(self.cut.right_side() - shifted)
    }
}

/// Scratch space that holds every vertex's place and shift for one row at a time.
pub struct RowMaker {
    places: Places,
    shifts: Vec<i32>,
}

impl RowMaker {
    pub fn new(vertices: usize) -> Self {
        Self { places: Places::new(vertices), shifts: vec![0; vertices] }
    }

    /// Returns the row for `cut`, and its entries for the edges in `neighbors`.
    pub fn row(&mut self, cut: Arc<Cut>, neighbors: &Lists<(Vertex, u32)>) -> (CutRow, Vec<Entry>) {
        // With no shifts, the nonzero entries are on the boundaries of the cut's sets. With the
        // depths as shifts, they are inside the sets. Start from whichever is sparser.
        let mut on_boundaries = 0;
        let mut inside = 0;
        self.set_shifts(&cut, cut.members().iter().map(|(_, place)| place.depth()));
        let shifts = &mut self.shifts;
        self.places.for_each_edge(&cut, neighbors, |[a, b], _, coefficient| {
            on_boundaries += usize::from(coefficient != 0);
            inside += usize::from(coefficient != shifts[a as usize] + shifts[b as usize]);
        });
        if on_boundaries < inside {
            self.clear_shifts(&cut);
        }
        self.improve_shifts(&cut, neighbors);

        let mut entries = Vec::new();
        let shifts = &self.shifts;
        self.places.for_each_edge(&cut, neighbors, |[a, b], column, coefficient| {
            let entry = coefficient - shifts[a as usize] - shifts[b as usize];
            if entry != 0 {
                entries.push((column, f64::from(entry)));
            }
        });
        let shifts =
            cut.members().iter().map(|&(vertex, _)| shifts[vertex as usize] as i8).collect();
        self.clear_shifts(&cut);
        (CutRow { cut, shifts, idle: 0 }, entries)
    }

    /// Returns the entries of `row` for new `edges`, whose columns start at `column`.
    pub fn entries(&mut self, row: &CutRow, edges: &[Edge], column: u32) -> Vec<Entry> {
        self.set_shifts(&row.cut, row.shifts.iter().map(|&shift| shift.into()));
        let shifts = &self.shifts;
        let entries = self.places.with(&row.cut, |places| {
            let entry = |&Edge(a, b): &Edge| {
                let [a, b] = [a as usize, b as usize];
                f64::from(places[a].coefficient(places[b]) - shifts[a] - shifts[b])
            };
            (column..).zip(edges.iter().map(entry)).filter(|entry| entry.1 != 0.0).collect()
        });
        self.clear_shifts(&row.cut);
        entries
    }

    /// Gives each member in turn the shift that makes the most entries at it zero.
    fn improve_shifts(&mut self, cut: &Cut, neighbors: &Lists<(Vertex, u32)>) {
        let shifts = &mut self.shifts;
        let mut proposals = Vec::new();
        self.places.with(cut, |places| {
            for &(vertex, place) in (0..SWEEPS).flat_map(|_| cut.members()) {
                proposals.clear();
                proposals.extend(neighbors[vertex as usize].iter().map(|&(other, _)| {
                    place.coefficient(places[other as usize]) - shifts[other as usize]
                }));
                let votes =
                    |shift: i32| proposals.iter().filter(|&&proposal| proposal == shift).count();
                let shift = &mut shifts[vertex as usize];
                let mut max_votes = votes(*shift);
                for &proposal in &proposals {
                    if 2 * max_votes < proposals.len()
                        && votes(proposal) > max_votes
                        && i8::try_from(proposal).is_ok()
                    {
                        max_votes = votes(proposal);
                        *shift = proposal;
                    }
                }
            }
        });
    }

    fn set_shifts(&mut self, cut: &Cut, shifts: impl Iterator<Item = i32>) {
        for (&(vertex, _), shift) in cut.members().iter().zip(shifts) {
            self.shifts[vertex as usize] = shift;
        }
    }

    fn clear_shifts(&mut self, cut: &Cut) {
        self.set_shifts(cut, std::iter::repeat(0));
    }
}
