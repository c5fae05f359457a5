//! Allocation that returns an error when memory runs out, where a normal allocation would abort.

use crate::InstanceError;

/// Checks that `bytes` can be allocated. Call it before an allocation that cannot return an error.
#[doc(hidden)]
pub fn check_available(bytes: usize) -> Result<(), InstanceError> {
    let mut trial: Vec<u8> = Vec::new();
    trial.try_reserve_exact(bytes).map_err(|_| InstanceError::OutOfMemory)?;
    // Without this, the optimiser would remove the unused allocation.
    std::hint::black_box(&trial);
    Ok(())
}

/// Makes room for `more` items. The vector grows by an eighth and does not double, because spare
/// capacity counts against a memory limit too.
#[inline]
#[doc(hidden)]
pub fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<(), InstanceError> {
    if items.capacity() - items.len() >= more {
        return Ok(());
    }
    items.try_reserve_exact(more + items.len() / 8).map_err(|_| InstanceError::OutOfMemory)
}

/// Appends `item`, or returns an error if memory runs out.
#[inline]
#[doc(hidden)]
pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<(), InstanceError> {
    reserve(items, 1)?;
    items.push(item);
    Ok(())
}
