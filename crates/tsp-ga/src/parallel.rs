//! Parallel loops.
//!
//! They take their task by `dyn`, so that rayon's machinery is compiled once and not again for each
//! algorithm and metric. A task is far too large for the call to matter.

use rayon::prelude::*;

/// Calls `task` with each item and its place, in parallel.
pub(crate) fn for_each<T: Send>(items: &mut [T], task: &(dyn Fn(usize, &mut T) + Sync)) {
    items.par_iter_mut().enumerate().with_max_len(1).for_each(|(index, item)| task(index, item));
}

/// What `task` gives for each number below `count`, unless it gives nothing for one.
pub(crate) fn try_map<T: Send>(
    count: usize,
    task: &(dyn Fn(usize) -> Option<T> + Sync),
) -> Option<Vec<T>> {
    (0..count).into_par_iter().map(task).collect()
}

type ChunkTask<'a, T> = &'a (dyn Fn(usize, &mut [T]) -> Option<u64> + Sync);

/// The sum of what `task` gives for each chunk and its first item's place, unless it gives nothing for one.
pub(crate) fn try_sum<T: Send>(
    items: &mut [T],
    size: usize,
    task: ChunkTask<'_, T>,
) -> Option<u64> {
    items.par_chunks_mut(size).enumerate().map(|(index, chunk)| task(index * size, chunk)).sum()
}
