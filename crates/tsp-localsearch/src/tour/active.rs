//! The cities that a local search has yet to look at.
//!
//! A city around which no move was found is not looked at again until one of its edges changes
//! (Bentley 1992). Its *don't-look bit* is then on. The other cities are *active*.

use std::collections::VecDeque;

use tsp_core::City;

#[derive(Debug, Clone, Default)]
pub(crate) struct ActiveCities {
    /// The active cities, in the order in which they will be examined.
    queue: VecDeque<City>,
    is_active: Vec<bool>,
}

impl ActiveCities {
    /// Makes room for this many `cities`, of which none is active.
    pub fn reset(&mut self, cities: usize) {
        self.queue.clear();
        self.is_active.clear();
        self.is_active.resize(cities, false);
    }

    #[inline]
    pub fn push(&mut self, city: City) {
        let is_active = &mut self.is_active[city as usize];
        if !*is_active {
            *is_active = true;
            self.queue.push_back(city);
        }
    }

    #[inline]
    pub fn pop(&mut self) -> Option<City> {
        let city = self.queue.pop_front()?;
        self.is_active[city as usize] = false;
        Some(city)
    }

    #[inline]
    pub fn clear(&mut self) {
        while self.pop().is_some() {}
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.queue.is_empty()
    }

    pub fn to_vec(&self) -> Vec<City> {
        self.queue.iter().copied().collect()
    }
}
