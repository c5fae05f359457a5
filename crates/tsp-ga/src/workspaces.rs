//! Scratch memory for parallel work.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Scratch memory that tasks borrow, so that there are only as many copies as threads.
///
/// Which copy a task gets depends on timing, so no result may depend on what a copy holds.
#[derive(Debug)]
pub(crate) struct Workspaces<T>(Mutex<Vec<Box<T>>>);

impl<T> Default for Workspaces<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T> Workspaces<T> {
    pub fn with<R>(&self, create: impl FnOnce() -> T, task: impl FnOnce(&mut T) -> R) -> R {
        let idle = self.idle().pop();
        let mut workspace = idle.unwrap_or_else(|| Box::new(create()));
        let result = task(&mut workspace);
        self.idle().push(workspace);
        result
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Box<T>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
