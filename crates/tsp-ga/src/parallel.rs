//! Parallel loops.
//!
//! These functions take their task as a `dyn` reference, so that rayon's code is compiled once
//! instead of once for each algorithm and metric. Each task is large enough that the cost of the
//! indirect call is negligible.

use rayon::prelude::*;

/// Calls `task` with each item and its index, in parallel.
pub(crate) fn for_each<T: Send>(items: &mut [T], task: &(dyn Fn(usize, &mut T) + Sync)) {
    items.par_iter_mut().enumerate().with_max_len(1).for_each(|(index, item)| task(index, item));
}

/// Collects the results of `task` for each index below `count`. Returns `None` if any call does.
pub(crate) fn try_map<T: Send>(
    count: usize,
    task: &(dyn Fn(usize) -> Option<T> + Sync),
) -> Option<Vec<T>> {
    (0..count).into_par_iter().map(task).collect()
}

type ChunkTask<'a, T> = &'a (dyn Fn(usize, &mut [T]) -> Option<u64> + Sync);

/// Calls `task` with each chunk of `size` items and the index of the chunk's first item, and sums
/// the results. Returns `None` if any call does.
pub(crate) fn try_sum<T: Send>(
    items: &mut [T],
    size: usize,
    task: ChunkTask<'_, T>,
) -> Option<u64> {
    items.par_chunks_mut(size).enumerate().map(|(index, chunk)| task(index * size, chunk)).sum()
}
