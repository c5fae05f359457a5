//! A cut as a row of the linear programme, with few entries.
//!
//! Each vertex has an equation: its edges add up to 2. Taking any multiple of that from a cut changes nothing
//! but its entries. The multiples, or *shifts*, are chosen to make many of those zero.

use std::sync::Arc;

use crate::cuts::{Cut, Places};
use crate::graph::{Edge, Vertex};
use crate::lists::Lists;
use crate::lp::Entry;

const SWEEPS: usize = 2;

#[derive(Debug, Clone)]
pub struct CutRow {
    pub cut: Arc<Cut>,
    /// For each member of the cut.
    pub shifts: Arc<[i8]>,
    /// For how many solutions in a row it has not been binding.
    pub idle: u32,
}

impl CutRow {
    pub fn least(&self) -> f64 {
        let shifted: i32 = self.shifts.iter().map(|&shift| 2 * i32::from(shift)).sum();
        f64::from(self.cut.least() - shifted)
    }
}

/// Room for every vertex's place and shift in one row at a time.
pub struct RowMaker {
    places: Places,
    shifts: Vec<i32>,
}

impl RowMaker {
    pub fn new(vertices: usize) -> Self {
        Self { places: Places::new(vertices), shifts: vec![0; vertices] }
    }

    /// The row for `cut`, and its entries for the edges that make these `neighbors`.
    pub fn row(&mut self, cut: Arc<Cut>, neighbors: &Lists<(Vertex, u32)>) -> (CutRow, Vec<Entry>) {
        // With no shifts the entries are on the sets' borders, and with the depths they are inside.
        let mut on_borders = 0;
        let mut inside = 0;
        self.set_shifts(&cut, cut.members().iter().map(|(_, place)| place.depth()));
        let shifts = &mut self.shifts;
        self.places.for_each_edge(&cut, neighbors, |[a, b], _, coefficient| {
            on_borders += usize::from(coefficient != 0);
            inside += usize::from(coefficient != shifts[a as usize] + shifts[b as usize]);
        });
        if on_borders < inside {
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

    /// The entries of a `row` for more `edges`, of which the first has this `column`.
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

    /// Gives each member in turn the shift that clears the most of its edges.
    fn improve_shifts(&mut self, cut: &Cut, neighbors: &Lists<(Vertex, u32)>) {
        let shifts = &mut self.shifts;
        let mut wishes = Vec::new();
        self.places.with(cut, |places| {
            for &(vertex, place) in (0..SWEEPS).flat_map(|_| cut.members()) {
                wishes.clear();
                wishes.extend(neighbors[vertex as usize].iter().map(|&(other, _)| {
                    place.coefficient(places[other as usize]) - shifts[other as usize]
                }));
                let votes = |shift: i32| wishes.iter().filter(|&&wish| wish == shift).count();
                let shift = &mut shifts[vertex as usize];
                let mut most = votes(*shift);
                for &wish in &wishes {
                    if 2 * most < wishes.len() && votes(wish) > most && i8::try_from(wish).is_ok() {
                        most = votes(wish);
                        *shift = wish;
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
