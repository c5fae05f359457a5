//! Scratch memory for parallel work.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A pool of scratch memory that tasks borrow from, so that it needs only one copy per thread.
///
/// Which copy a task gets depends on timing, so no result may depend on what a copy holds.
pub(crate) struct Workspaces<T> {
    idle: Mutex<Vec<Box<T>>>,
    create: Box<dyn Fn() -> T + Send + Sync>,
}

impl<T: Default + 'static> Default for Workspaces<T> {
    fn default() -> Self {
        Self::new(T::default)
    }
}

impl<T> Workspaces<T> {
    pub fn new(create: impl Fn() -> T + Send + Sync + 'static) -> Self {
        Self { idle: Mutex::default(), create: Box::new(create) }
    }

    /// Runs `task` with an idle workspace, or with a new one if none is idle. The lock is not held
    /// while the task runs.
    pub fn with<R>(&self, task: impl FnOnce(&mut T) -> R) -> R {
        let idle = self.idle().pop();
        let mut workspace = idle.unwrap_or_else(|| Box::new((self.create)()));
        let result = task(&mut workspace);
        self.idle().push(workspace);
        result
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Box<T>>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<T> std::fmt::Debug for Workspaces<T> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Workspaces").finish_non_exhaustive()
    }
}
